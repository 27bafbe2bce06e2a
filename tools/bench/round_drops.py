"""What the axisymmetric solver costs: beside the plane one, beside 3D, and for a bouncing drop."""

import math

from entrants import Edges, Sessile
from history import AXISYMMETRIC, PLANE, SPACE, Drop
from ladder import Ladder
from programs import REPEATS, Programs
from references import reference
from report import Report, number
from runs import case
from settings import OURS

EDGES = {PLANE: 0.1, AXISYMMETRIC: 0.0714}  # about as many cells
STEPS, TOLERANCE = 100, 1e-3
LUMPED = Ladder(Sessile(lumping=1), [(Edges(0.2), 10), (Edges(0.14), 14), (Edges(0.14), 16)])
BOUNCE = case(
    axisymmetric="yes",
    density=1200,
    viscosity="37mPas",
    surface_tension="67mN/m",
    diameter="2.3mm",
    impact_speed=0.55,
    theta=163,
)


def cost_of_a_step(programs: Programs, report: Report) -> None:
    rows = []
    for scheme in ("consistent", "midpoint"):
        keys = {"h_line": "off", "h_bulk": "h", "scheme": scheme, "tangential": "drift-free"}
        drops = {geometry: Drop(geometry).case(STEPS).but(h=h, **keys) for geometry, h in EDGES.items()}
        rounds = [
            {name: programs.clock(drop, 1).steps for name, drop in drops.items()} for _ in range(REPEATS)
        ]
        costs = {}
        for geometry, drop in drops.items():
            cells = int(programs.run(drop).results["cells"][0])
            per_step = min(seconds[geometry] for seconds in rounds) / STEPS
            costs[geometry] = per_step / cells
            rows.append((f"`{scheme}`", geometry, cells, 1e3 * per_step))
        report.at_most(
            f"An axisymmetric step over a plane one, per cell, `{scheme}`",
            costs[AXISYMMETRIC] / costs[PLANE],
            1.5,
        )
    report.table("steps", ["Scheme", "Geometry", "Cells", "Milliseconds a step"], rows)


def lead_over_3d(programs: Programs, report: Report) -> None:
    """3D gets its first rung that passes, unconfirmed, since the finer ones would take minutes."""
    exact, space = reference(programs, Drop(AXISYMMETRIC)).history, Drop(SPACE)
    ours = OURS[AXISYMMETRIC].finish(programs, Drop(AXISYMMETRIC), exact, TOLERANCE)
    for mesh, steps in LUMPED.rungs:
        (run,) = LUMPED.entrant.histories(programs, space, [(mesh, steps)])
        if run.error(exact) <= TOLERANCE:
            break
    lumped = LUMPED.entrant.clock(programs, space, mesh, steps)
    seconds = (ours.seconds.steps, ours.seconds.whole) if ours.seconds else (math.nan, math.nan)
    rows = [
        ("axisymmetric", ours.setting, number(ours.error, 2), *seconds),
        ("3D", LUMPED.entrant.describe(mesh, run), number(run.error(exact), 2), lumped.steps, lumped.whole),
    ]
    report.table("runs", ["", "Setting", "Error", "Steps, s", "Process, s"], rows)
    report.at_least(
        "Times sooner to 1e-3 than 3D with full lumping, the steps", lumped.steps / seconds[0], 50
    )
    report.at_least("The same, the whole process", lumped.whole / seconds[1], 50)


def measure(programs: Programs, report: Report) -> None:
    cost_of_a_step(programs, report)
    lead_over_3d(programs, report)
    bounce = programs.run(BOUNCE)
    report.value("bounce", f"{bounce.steps} steps on up to {bounce.results.worst('cells'):.0f} cells")
    report.at_most("The bounce on one core, seconds", bounce.seconds, 3)
