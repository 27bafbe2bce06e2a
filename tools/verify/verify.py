"""Measures the program against theory and against the paper's claims, and fills in VERIFICATION.md.

A topic is a module in this folder with a function `verify(runner: Runner, report: Report) -> None`.
"""

import argparse
import importlib
import sys
from pathlib import Path

from report import PageError, Report
from results import ResultsError
from runs import ROOT, RunError, Runner

PAGE = ROOT / "VERIFICATION.md"


def all_topics() -> list[str]:
    modules = sorted(Path(__file__).parent.glob("*.py"))
    return [module.stem for module in modules if "\ndef verify(" in module.read_text(encoding="utf-8")]


def misses_of(topic: str, runner: Runner) -> list[str]:
    """Runs one topic, writes its numbers whether or not they are as expected, and returns what missed."""
    module = importlib.import_module(topic)
    print(f"\n{topic}: {(module.__doc__ or '').splitlines()[0]}", flush=True)
    report = Report(topic)
    try:
        module.verify(runner, report)
        PAGE.write_text(report.written_into(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
    except (RunError, ResultsError, PageError, OSError) as error:
        print(f"  MISS  {error}", flush=True)
        report.misses.append(f"{error}; its part of {PAGE.name} is unchanged")
    return [f"{topic}: {what}" for what in report.misses]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(all_topics())}; all if none is given")
    Runner.add_options(parser)
    options = parser.parse_args()
    for topic in set(options.topics) - set(all_topics()):
        parser.error(f"there is no topic '{topic}'; choose from {', '.join(all_topics())}")
    runner = Runner.from_options(options)
    misses = [miss for topic in options.topics or all_topics() for miss in misses_of(topic, runner)]
    print(
        "\n  ".join([f"\n{len(misses)} missed:", *misses])
        if misses
        else "\nEvery check holds, and every known disagreement has its recorded size."
    )
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
