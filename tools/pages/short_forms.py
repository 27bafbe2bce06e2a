"""Stands in for a program that a page calls: `short_forms.py PROGRAM WORDS...` runs it in its short form.

Each call adds a line of JSON to the file that PAGES_LOG names, so that no loop can hide a failure.
"""

import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

from excuses import DRY, SKIPPED, excuse_for

ROOT = Path(__file__).resolve().parents[2]
STEPS = 5


def histories() -> dict[Path, int]:
    """The number of lines in each history under the working folder."""
    counts = {}
    for folder, _, names in os.walk("."):
        if "history.csv" in names:
            path = Path(folder, "history.csv")
            counts[path] = path.read_bytes().count(b"\n")
    return counts


def run_briefly(words: list[str]) -> int:
    """A run gets the page's own words, and is stopped after a few steps, as a batch system would stop it."""
    environment = dict(os.environ)
    if words[:1] not in (["plot"], ["animate"]):
        environment["SESSILE_PYTHON"] = "none"  # a picture takes longer than these few steps
    before = histories()
    with subprocess.Popen([os.environ.get("SESSILE_PROGRAM", ROOT / "run"), *words], env=environment) as run:
        while run.poll() is None:
            time.sleep(0.05)
            if any(lines >= before.get(path, 2) + STEPS for path, lines in histories().items()):
                run.terminate()
                return 0 if run.wait() in (128 + signal.SIGTERM, -signal.SIGTERM) else run.returncode
        return run.returncode


def has_topic(target: str) -> bool:
    """Make takes any name after `verify-`, so the tool's own files are asked."""
    match = re.fullmatch(r"(verify|bench|figure)-(.+)", target)
    return not match or any(
        path.stem == match[2] or f'"{match[2]}"' in path.read_text(encoding="utf-8")
        for path in ROOT.glob(f"tools/{match[1]}*/*.py")
    )


def make(words: list[str], *, dry: bool) -> int:
    if dry:  # even a dry run probes the machine, and must not disturb the real build with what it finds
        if not all(map(has_topic, words)):
            print("there is no such topic", file=sys.stderr)
            return 2
        words = ["-n", f"BUILD={Path(os.environ['PAGES_LOG']).with_name('dry-build')}", *words]
    return subprocess.run(["make", "-C", ROOT, *words], check=False).returncode


def main(program: str, words: list[str]) -> int:
    os.environ["PATH"] = os.environ["PAGES_PATH"]  # without the stand-ins
    command = " ".join([program, *words])
    excuse, status = excuse_for(command, SKIPPED), 0
    if not excuse and program == "make":
        excuse = excuse_for(command, DRY)
        status = make(words, dry=excuse is not None)
    elif not excuse:
        status = run_briefly(words) if program == "./run" else subprocess.call([program, *words])
    with open(os.environ["PAGES_LOG"], "a", encoding="utf-8") as log:
        print(json.dumps({"command": command, "excuse": excuse, "status": status}), file=log)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
