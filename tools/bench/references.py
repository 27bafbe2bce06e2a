"""The histories against which errors are measured, from fine runs of pyoomph."""

from dataclasses import dataclass, replace

import numpy as np

from blocks import HalfBall
from entrants import Pyoomph
from history import ROUND, SPACE, Drop, History
from programs import Programs


@dataclass(frozen=True)
class Reference:
    history: History
    doubt: float  # its distance from one that is coarser in both mesh and step


def combined(short_steps: History, fine_mesh: History, neither: History) -> History:
    """The combination technique: a run with short steps, plus what a fine mesh changes at long steps."""
    change = np.interp(short_steps.t, neither.t, fine_mesh.z_centroid - neither.z_centroid)
    return History(short_steps.t, short_steps.z_centroid + change)


def reference(programs: Programs, drop: Drop) -> Reference:
    if drop.geometry == SPACE and drop.semi_axes == (1, 1, 1):
        drop = Drop(ROUND, drop.theta)
    if drop.geometry == SPACE:
        sizes = ((1, 2, 1, 1.25), (2, 3, 2, 1.75), (3, 4, 2, 2))
        base, coarser, finer = (replace(HalfBall(3, *cells), left=0) for cells in sizes)
        levels = [(coarser, 40, 100), (finer, 60, 200)]
    else:
        base, coarser, finer = (HalfBall(2, n, n, n, grading=2.5, left=0, box=0.4) for n in (6, 9, 12))
        levels = [(coarser, 60, 240), (finer, 120, 400)]
    settings = [run for mesh, few, many in levels for run in ((base, many), (mesh, few), (base, few))]
    runs = Pyoomph(newton_tolerance=1e-7).histories(programs, drop, settings)
    check, best = combined(*runs[:3]), combined(*runs[3:])
    return Reference(best, check.error(best))
