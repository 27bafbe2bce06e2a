"""What one topic measured: its checks, and the numbers and tables that it writes into VERIFICATION.md.

The page marks a place as `<!--topic.name-->...<!--/-->`. A place such as `topic.share-10-lifetimes` quotes
the check whose name begins so, in per cent, and `topic.number-...` quotes it as it is; of a check by `near`,
they quote the relative error.

Every comparison is written so that NaN misses.
"""

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

PLACE = re.compile(r"<!--(\w+)\.([\w-]+)-->.*?<!--/-->", re.DOTALL)

Value = TypeVar("Value")


class PageError(Exception):
    """The page's marked places and a topic's numbers do not match."""


def number(value: object, digits: int = 3) -> str:
    """A float to so many significant digits, with a short exponent. Anything else as it prints."""
    if not isinstance(value, float):
        return str(value)
    if value != 0 and not 1e-3 <= abs(value) < 1e5:
        return re.sub(r"(?:\.0)?e\+?(-?)0?", r"e\1", f"{value:.1e}")
    return f"{value:.0f}" if abs(value) >= 10**digits else f"{value:.{digits}g}"


def percent(share: float) -> str:
    return f"{number(100.0 * share, 2)}%"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(number, row)) + " |" for row in [header, *rows]]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n\n" + "\n".join(lines) + "\n\n"


def slug(what: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", what.lower()))


class Report:
    def __init__(self, topic: str) -> None:
        self.topic = topic
        self.misses: list[str] = []
        self.places: dict[str, str] = {}
        self._judged_misses = 0
        self._tables: set[str] = set()
        self._figures: dict[str, float] = {}

    def check(self, what: str, measured: object, expected: str, *, holds: bool, known: bool = False) -> None:
        """Prints a figure beside its expected value. `make verify` fails unless it holds."""
        verdict = "MISS" if not holds else "known" if known else "ok"
        if isinstance(measured, (int, float)):
            self._figures[slug(what)] = measured
        print(f"  {verdict:5}  {what}: {number(measured)}  (expected {expected})", flush=True)
        if not holds:
            self.misses.append(what)

    def at_most(self, what: str, measured: float, limit: float) -> None:
        self.check(what, measured, f"≤ {number(limit)}", holds=measured <= limit)

    def at_least(self, what: str, measured: float, limit: float) -> None:
        self.check(what, measured, f"≥ {number(limit)}", holds=measured >= limit)

    def between(self, what: str, measured: float, low: float, high: float) -> None:
        self.check(what, measured, f"{number(low)} to {number(high)}", holds=low <= measured <= high)

    def near(self, what: str, measured: float, expected: float, share: float) -> None:
        """Holds if `measured` is off by at most `share` of `expected`."""
        holds = abs(measured - expected) <= share * abs(expected)
        self.check(what, number(measured, 4), f"{number(expected, 4)} ± {percent(share)}", holds=holds)
        self._figures[slug(what)] = abs(measured / expected - 1)

    def disagreement(self, what: str, measured: float, wanted: str, recorded: float, margin: float) -> None:
        """A known failure to meet what is wanted. It misses if its size changes, for better or worse."""
        expected = f"{number(recorded)} ± {number(margin)}; wanted is {wanted}"
        self.check(what, measured, expected, holds=abs(measured - recorded) <= margin, known=True)

    def value(self, name: str, value: Value) -> Value:
        """Fills a place within a sentence. It must not open a line, where Markdown would take it for HTML."""
        self.places[name] = number(value)
        return value

    def verdict(self, name: str, words: str) -> None:
        """Fills a place with a conclusion, unless a check has missed since the last one was drawn."""
        self.places[name] = words if len(self.misses) == self._judged_misses else "**a check missed**"
        self._judged_misses = len(self.misses)

    def table(self, name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Prints a table. It also fills a place that stands on lines of its own, if the page has one."""
        self._tables.add(name)
        self.places[name] = markdown_table(header, rows)
        print(self.places[name].replace("\n\n", "\n").replace("\n", "\n        ").rstrip(), end="\n\n")

    def written_into(self, page: str) -> str:
        """The page with this topic's places filled, and all else as it was."""
        marked = {name for topic, name in PLACE.findall(page) if topic == self.topic}
        for name in marked:
            form, _, start = name.partition("-")
            found = [value for what, value in self._figures.items() if what.startswith(start)]
            if form in ("share", "number") and len(found) == 1:
                self.places[name] = (
                    percent(found[0]) if form == "share" else number(found[0], 3 if found[0] > 0.1 else 2)
                )
        if unmatched := (marked | self._tables) ^ self.places.keys():
            raise PageError(f"a place without a number, or the reverse: {', '.join(sorted(unmatched))}")

        def fill(place: re.Match[str]) -> str:
            topic, name = place.groups()
            return f"<!--{topic}.{name}-->{self.places[name]}<!--/-->" if topic == self.topic else place[0]

        return PLACE.sub(fill, page)
