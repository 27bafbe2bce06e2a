"""tools/install-deps on a mock machine, whose PATH holds no real package manager, compiler or Python."""

import os
import pty
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "tools/install-deps"
PACKAGES = ["libeigen3-dev", "libsuitesparse-dev", "libopenblas-dev", "doctest-dev", "python3-matplotlib"]

# A package is installed if a file of its name lies in the current folder.
MOCKS = {
    "id": 'echo "$MOCK_USER"',
    "uname": "echo Linux",
    "sudo": 'echo sudo >> log; exec "$@"',
    "sleep": 'echo "sleep $1" >> log',
    "python3": "exit 1",
    "system-python": "[ -e python3-matplotlib ]",
    "apt-get": """echo "apt-get $*" >> log
        case $* in *update) [ "$(grep -c update log)" -gt "${MOCK_LOCKED:-0}" ] ||
          { echo "E: Could not get lock /var/lib/apt/lists/lock" >&2; exit 100; } ;; esac
        n=0; while [ $((n += 1)) -le 100 ]; do echo "Unpacking part $n"; done
        for word; do [ "$word" != "${MOCK_FAILS:-}" ] || { printf "E: no $word" >&2; exit 100; }; done
        for word; do case $word in *-dev | python3-*) : > "$word" ;; esac; done""",
    "g++": """case $1 in
          --version) exit ;;
          -print-file-name=*) [ -e libopenblas-dev ] && echo libopenblas-dev || echo bin/id; exit ;;
        esac
        read -r line
        case $line in
          *Eigen*) [ -e libeigen3-dev ] ;;
          *cholmod*) [ -e libsuitesparse-dev ] ;;
          *doctest*) [ -e doctest-dev ] ;;
        esac""",
}


class InstallDeps(unittest.TestCase):
    def setUp(self):
        self.machine = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.machine)
        self.bin = self.machine / "bin"
        self.bin.mkdir()
        for name, body in MOCKS.items():
            (self.bin / name).write_text(f"#!/bin/sh\n{body}\n")
            (self.bin / name).chmod(0o755)
        for name in ["awk", "dirname", "env", "grep", "mktemp", "readlink", "sed", "tail", "true"]:
            (self.bin / name).symlink_to(shutil.which(name))

    def run_without(self, lacking, *names, user=1000, typed=None, **variables):
        for package in PACKAGES:
            (self.machine / package).touch()
        for package in lacking:
            (self.machine / package).unlink()
        (self.machine / "log").write_text("")
        keyboard, terminal = pty.openpty()
        os.write(keyboard, (typed or "").encode())
        done = subprocess.run(
            [SCRIPT, *names],
            cwd=self.machine,
            env={
                "PATH": self.bin,
                "TMPDIR": self.machine,
                "SYSTEM_PYTHON": "system-python",
                "MOCK_USER": str(user),
                **variables,
            },
            stdin=subprocess.DEVNULL if typed is None else terminal,
            capture_output=True,
            text=True,
            timeout=60,
            check=False,
        )
        os.close(keyboard)
        os.close(terminal)
        self.said = done.stdout + done.stderr
        self.log = (self.machine / "log").read_text()
        self.lacking = [package for package in PACKAGES if not (self.machine / package).exists()]
        return done.returncode

    def test_nothing_is_said_or_installed_when_all_is_there(self):
        assert self.run_without([], user=0, INSTALL_DEPS="yes") == 0
        assert self.said == self.log == ""

    def test_root_gets_what_is_missing_and_no_more(self):
        for package in PACKAGES:
            assert self.run_without([package], user=0) == 0
            assert package in self.said and not self.lacking and "sudo" not in self.log
            assert [other for other in PACKAGES if other in self.log] == [package]

    def test_without_a_terminal_a_user_gets_the_command(self):
        assert self.run_without(PACKAGES) == 1
        assert f"sudo apt-get install {' '.join(PACKAGES)}\n" in self.said and self.log == ""

    def test_the_variable_decides_without_a_question(self):
        assert self.run_without(PACKAGES, INSTALL_DEPS="yes") == 0
        assert not self.lacking and "sudo" in self.log
        assert self.run_without(PACKAGES, user=0, typed="y\n", INSTALL_DEPS="no") == 1
        assert self.log == "" and "[Y/n]" not in self.said
        assert self.run_without(PACKAGES, user=0, INSTALL_DEPS="false") == 2
        assert self.log == "" and "'false'" in self.said

    def test_on_a_terminal_even_root_is_asked(self):
        for user in (0, 1000):
            for typed, status in [("y\n", 0), ("\n", 0), ("n\n", 1), ("why\n", 1), ("\x04", 1)]:
                assert self.run_without(["libeigen3-dev"], user=user, typed=typed) == status
                assert self.said.index("libeigen3-dev") < self.said.index("[Y/n]")
                assert (self.log == "") == (status == 1)

    def test_what_is_optional_never_stops_the_build(self):
        assert self.run_without(PACKAGES[2:]) == 0
        assert "no pictures" in self.said and "slower" in self.said
        assert self.run_without(PACKAGES, user=0, MOCK_FAILS="python3-matplotlib") == 0
        assert self.lacking == ["python3-matplotlib"]

    def test_what_is_asked_for_by_name_is_not_optional(self):
        assert self.run_without(["doctest-dev"], "doctest") == 1
        assert self.run_without(PACKAGES, "doctest", user=0) == 0
        assert len(self.lacking) == len(PACKAGES) - 1
        assert self.run_without([], "eigne") == 2

    def test_only_a_failure_to_install_what_is_needed_is_an_error(self):
        assert self.run_without(PACKAGES, user=0, MOCK_FAILS="update") == 0
        assert self.run_without(PACKAGES, user=0, MOCK_FAILS="libeigen3-dev") == 1
        assert "Cannot go on without: eigen." in self.said

    def test_the_package_manager_writes_to_a_log_and_the_user_sees_a_few_lines(self) -> None:
        assert self.run_without(PACKAGES, user=0) == 0
        (log,) = self.machine.glob("sessile-install.*")
        assert log.read_text().count("Unpacking") == 200
        assert str(log) in self.said and "Unpacking" not in self.said
        assert self.said.count("..... done\n") == 2 and len(self.said.splitlines()) <= 6

    def test_the_update_waits_two_minutes_for_its_lock_and_for_nothing_else(self) -> None:
        assert self.run_without(PACKAGES, user=0, MOCK_LOCKED="2") == 0
        assert self.log.count("update") == 3 and "failed" not in self.said
        assert self.run_without(PACKAGES, user=0, MOCK_LOCKED="999") == 0
        assert self.log.count("sleep 3\n") == 40 and "could not all be updated" in self.said
        assert self.run_without(PACKAGES, user=0, MOCK_FAILS="update") == 0
        assert "sleep" not in self.log

    def test_a_failure_shows_the_end_of_the_log(self) -> None:
        assert self.run_without(["libeigen3-dev"], user=0, MOCK_FAILS="libeigen3-dev") == 1
        assert "Unpacking part 100\n    E: no libeigen3-dev\n" in self.said
        assert "Unpacking part 50" not in self.said

    def test_a_prefix_that_does_not_exist_is_named(self) -> None:
        assert self.run_without([], user=0, DEPS_PREFIX="nowhere") == 2
        assert "DEPS_PREFIX names nowhere" in self.said and self.log == ""

    def test_other_systems_are_told_the_packages(self):
        (self.bin / "apt-get").unlink()
        assert self.run_without(PACKAGES[:2], user=0) == 1
        assert "dnf install eigen3-devel suitesparse-devel\n" in self.said

    def test_a_mistyped_compiler_is_named_and_nothing_is_installed(self):
        assert self.run_without([], user=0, CXX="clang+") == 2
        assert "CXX=clang+ " in self.said and self.log == ""
