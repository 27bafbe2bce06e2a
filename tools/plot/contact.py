"""The part of a run that is worth showing. After a long fall, that is its time near the wall."""

from dataclasses import dataclass

import numpy as np

from results import Results


@dataclass(frozen=True)
class Contact:
    start: float
    end: float
    reach: float = np.inf  # the widest gap that is shown
    touch: float = 0  # when the drop first meets the wall, if it falls from afar


def contact_of(run: Results) -> Contact:
    """The whole run, unless the drop is both near the wall and, at another time, over its own size away."""
    t = run["t"]
    whole = Contact(0, float(t[-1]))
    if not run.has("gap"):
        return whole
    gap, size = run["gap"], float(max(run["width"][0], run["height"][0] - run["gap"][0]))
    reach = size / 2
    near = np.flatnonzero(gap <= reach)
    if gap.max() <= size or not len(near):
        return whole

    def crossing(inside: int, outside: int) -> float:
        """A step in flight may be long, so the time is sought within it."""
        if not 0 <= outside < len(t):
            return float(t[inside])
        return float(np.interp(reach, gap[[inside, outside]], t[[inside, outside]]))

    touch = float(t[np.argmax(gap <= gap.min() + 1e-3 * size)]) if near[0] else 0
    return Contact(crossing(near[0], near[0] - 1), crossing(near[-1], near[-1] + 1), reach, touch)


def shown_times(run: Results) -> list[float]:
    """The times of the snapshots near the wall, or else of the nearest."""
    times, reach = run.snapshot_times, contact_of(run).reach
    if reach == np.inf:
        return times
    gaps = np.interp(times, run["t"], run["gap"])
    return [times[index] for index in np.flatnonzero(gaps <= max(reach, gaps.min()))]
