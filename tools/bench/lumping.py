"""Which `lumping` gives the midpoint step its smallest errors. Nothing here is timed."""

import math
import statistics

from analysis import strongest_mode
from entrants import Edges, Sessile
from history import AXISYMMETRIC, PLANE, SPACE, Drop
from programs import Programs
from references import reference
from report import Report
from runs import case

BLENDS = (0, 0.125, 0.25, 0.5, 1)
SPREADING = {PLANE: (0.33, 0.16), AXISYMMETRIC: (0.33, 0.16), SPACE: (0.4, 0.3)}  # h
STEPS = {PLANE: 60, AXISYMMETRIC: 60, SPACE: 28}
RINGING = {PLANE: (0.33, 0.16), AXISYMMETRIC: (0.33, 0.16), SPACE: (0.4,)}
FREE = case(theta=90, g=0, beta_s=0, beta_c=0, Re=3000, scheme="midpoint", h_line="off", remesh="off")
TAU, END, STRETCH = 0.08, 4.8, 1.01


def spreading_error(programs: Programs, geometry: str, h: float, blend: float) -> float:
    drop = Drop(geometry)
    (run,) = Sessile(blend).histories(programs, drop, [(Edges(h), STEPS[geometry])])
    return run.error(reference(programs, drop).history)


def frequency_error(programs: Programs, geometry: str, h: float, blend: float) -> float:
    """Relative to Rayleigh's frequency, once the midpoint rule's own lag in phase is taken out."""
    across = 1 if geometry == PLANE else 2
    shape = (math.pow(STRETCH, -1 / across),) * across + (STRETCH,)
    drop = FREE.but(
        semi_axes=shape, axisymmetric="yes" if geometry == AXISYMMETRIC else "no", h=h, lumping=blend
    )
    omega = strongest_mode(programs.run(drop.but(tau=TAU, t_end=END, snapshot_every=END)).results).omega
    return 2 / TAU * math.tan(omega * TAU / 2) / math.sqrt(6 if geometry == PLANE else 8) - 1


def excesses(rows: list[list[float]]) -> list[float]:
    """For each column, the geometric mean of its errors over the least of their rows."""
    shares = [[abs(error) / min(map(abs, row)) for error in row] for row in rows]
    return [statistics.geometric_mean(column) for column in zip(*shares, strict=True)]


def measure(programs: Programs, report: Report) -> None:
    header = ["`lumping`", *map(str, BLENDS)]
    for name, error, meshes in (
        ("spreading", spreading_error, SPREADING),
        ("ringing", frequency_error, RINGING),
    ):
        errors = {
            f"{geometry}, h = {h}": [error(programs, geometry, h, blend) for blend in BLENDS]
            for geometry, sizes in meshes.items()
            for h in sizes
        }
        rows = [[label, *(f"{1e3 * value:.2f}" for value in row)] for label, row in errors.items()]
        means = [f"{mean:.2f}" for mean in excesses(list(errors.values()))]
        report.table(name, header, [*rows, ["Times the row's least, geometric mean", *means]])
