"""The three numbers by which an impact is reported, taken from a run's history."""

import math
from dataclasses import dataclass

import numpy as np

from results import Results

CONTACT_GAP = 0.02  # in radii of the ball


@dataclass(frozen=True)
class Rebound:
    """In the run's own units. The last two are NaN if the drop did not leave the wall."""

    widest: float  # the largest width over the ball's diameter
    contact_time: float
    restitution: float


def rebound(run: Results) -> Rebound:
    """For a ball that starts in contact, as Gabbard and others define it."""
    diameter, gap = run.number("diameter"), run["gap"]
    widest, limit = run.worst("width") / diameter, CONTACT_GAP * diameter / 2
    away = np.flatnonzero(gap > limit * (1 + 1e-9))
    if len(away) == 0:
        return Rebound(widest, math.nan, math.nan)
    step = slice(away[0] - 1, away[0] + 1)
    t, z, speed = (
        float(np.interp(limit, gap[step], run[c][step])) for c in ("t", "z_centroid", "z_velocity")
    )
    gravity = run.number("gravity" if run.in_si_units else "g")
    squared_speed = speed**2 + 2 * gravity * (z - run["z_centroid"][0])
    return Rebound(widest, t, math.sqrt(max(0, squared_speed)) / run.number("impact_speed"))
