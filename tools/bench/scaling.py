"""How time and memory grow with the mesh."""

import math

from programs import Programs, Timed
from report import Report, markdown_table
from runs import case

EDGES = {2: (0.04, 0.0126), 3: (0.2, 0.088)}  # about ten times the unknowns
STEPS = 10


def unknowns(run: Timed) -> int:
    """Those of velocity and pressure, the wall's included."""
    mesh = run.results.snapshot()
    return int(mesh.x.size) + len(set(mesh.cells.ravel().tolist()))


def measure(programs: Programs, report: Report) -> None:
    rows = []
    for dimension, edges in EDGES.items():
        drop = case(dimension=dimension, tau=0.01, t_end=0.01 * STEPS, snapshot_every=0.01 * STEPS)
        small, large = programs.quickest([(drop.but(h=h), 1) for h in edges])
        rows += [
            (f"{dimension}D", h, f"{unknowns(run):,}", run.per_step, run.megabytes)
            for h, run in zip(edges, (small, large), strict=True)
        ]
        decades = math.log10(unknowns(large) / unknowns(small))
        what = f"{dimension}D, ten times the unknowns: times the"
        growth = math.pow(large.per_step / small.per_step, 1 / decades)
        report.at_most(f"{what} time", report.value(f"{dimension}d", growth), 14)
        report.at_most(f"{what} memory", math.pow(large.megabytes / small.megabytes, 1 / decades), 12)
    print(markdown_table(["", "`h`", "Unknowns", "Seconds a step", "MB"], rows))
