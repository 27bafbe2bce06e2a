"""The flags of tools/make/probes.sh find headers and libraries wherever a prefix may keep them."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PROBES = Path(__file__).resolve().parents[2] / "tools/make/probes.sh"


class DepsPrefix(unittest.TestCase):
    def setUp(self) -> None:
        self.home = Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, self.home)

    def write(self, name: str, content: str) -> None:
        (self.home / name).parent.mkdir(parents=True, exist_ok=True)
        (self.home / name).write_text(content)

    def succeeds(self, prefix: str, command: str) -> bool:
        variables = {**os.environ, "DEPS_PREFIX": prefix, "HOME": str(self.home)}
        script = f'set -eu; . "$0"; {command}'
        done = subprocess.run(["sh", "-c", script, PROBES], cwd=self.home, env=variables, check=False)
        return done.returncode == 0

    def test_its_headers_win_over_the_systems_in_either_layout(self) -> None:
        for prefix, eigen, suitesparse in [("nested", "eigen3/", "suitesparse/"), ("flat", "", "")]:
            self.write(f"{prefix}/include/{eigen}Eigen/Core", "#define OURS 0\n")
            self.write(f"{prefix}/include/{suitesparse}cholmod.h", "#define OURS 0\n")
            self.write(f"{prefix}/include/doctest/doctest.h", "#define OURS 0\n")
            for header in ("Eigen/Core", "cholmod.h", "doctest/doctest.h"):
                assert self.succeeds(prefix, f"links {header} OURS"), (prefix, header)

    def test_its_libraries_are_found_in_lib_and_in_lib64(self) -> None:
        for folder in ("lib", "lib64"):
            self.write(f"with-{folder}/{folder}/libours.a", "!<arch>\n")
            for prefix in (f"with-{folder}", f"~/with-{folder}", f"{self.home}/with-{folder}/"):
                assert self.succeeds(prefix, "links cstddef 0 -lours"), prefix
        assert not self.succeeds("", "links cstddef 0 -lours")

    def test_the_systems_own_prefix_does_no_harm(self) -> None:
        assert self.succeeds("/usr/", "links cstdlib EXIT_SUCCESS")
