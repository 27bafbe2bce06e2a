"""The histories against which errors are measured, from fine runs of pyoomph."""

from dataclasses import dataclass

import numpy as np

from entrants import Pyoomph
from history import AXISYMMETRIC, SPACE, Drop, History
from programs import Programs
from settings import half, quarter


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
        drop = Drop(AXISYMMETRIC, drop.theta)
    if drop.geometry == SPACE:
        sizes = ((1, 2, 1, 1.25), (2, 3, 2, 1.75), (3, 4, 2, 2))
        base, coarser, finer = (quarter(*cells) for cells in sizes)
        levels = [(coarser, 40, 100), (finer, 60, 200)]
    else:
        base, coarser, finer = (half(n, n, n, grading=2.5) for n in (6, 9, 12))
        levels = [(coarser, 60, 240), (finer, 120, 400)]
    settings = [run for mesh, few, many in levels for run in ((base, many), (mesh, few), (base, few))]
    runs = Pyoomph(newton_tolerance=1e-7).histories(programs, drop, settings)
    check, best = combined(*runs[:3]), combined(*runs[3:])
    return Reference(best, check.error(best))
