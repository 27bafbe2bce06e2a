"""What a midpoint step costs, and how much sooner it reaches a small time error than the paper's step."""

import math

from entrants import history_of
from history import PLANE, Drop, History
from programs import Programs
from report import Report
from runs import Case, RunError, case
from step import OPENING

COSTED = {
    "2D, the default case": case(h_bulk="h", t_end=2, snapshot_every=2),
    "3D, the paper's case": OPENING.but(snapshot_every=0.3),
}
ORDERS = {"consistent": 1, "midpoint": 2}
H, TOLERANCE, REFERENCE_STEPS = 0.1, 1e-4, 400


def drift_free(scheme: str, steps: int) -> Case:
    """Both schemes get the same lumping, so that they differ in their time error alone."""
    return (
        Drop(PLANE)
        .case(steps)
        .but(h=H, h_line="off", h_bulk="h", scheme=scheme, tangential="drift-free", lumping=1)
    )


def accurate_run(programs: Programs, scheme: str, reference: History) -> History:
    """Adds steps as the scheme's order predicts, until the error is just within the tolerance."""
    steps = 8
    for _ in range(8):
        run = history_of(programs, drift_free(scheme, steps))
        excess = run.error(reference) / TOLERANCE
        if excess <= 1:
            return run
        growth = 1.03 * math.pow(excess, 1 / ORDERS[scheme])
        steps = math.ceil(steps * min(growth, 30))  # an estimate from far away is a poor one
    raise RunError(f"the {scheme} scheme did not reach a time error of {TOLERANCE}")


def measure(programs: Programs, report: Report) -> None:
    for name, paper in COSTED.items():
        second, first = programs.quickest([(paper.but(scheme="midpoint"), 1), (paper, 1)])
        ratio = second.per_step / first.per_step
        report.at_most(f"Cost of a midpoint step over the paper's, {name}", ratio, 1.5)
    reference = history_of(programs, drift_free("midpoint", REFERENCE_STEPS))
    runs = {scheme: accurate_run(programs, scheme, reference) for scheme in ORDERS}
    timed = programs.quickest([(drift_free(scheme, run.steps), 1) for scheme, run in runs.items()])
    seconds = {scheme: run.seconds for scheme, run in zip(runs, timed, strict=True)}
    rows = [(f"`{scheme}`", run.steps, run.error(reference), seconds[scheme]) for scheme, run in runs.items()]
    report.table("runs", ["Scheme", "Steps", "Time error", "Seconds"], rows)
    report.value("reference", f"h = {H}, {REFERENCE_STEPS} steps")
    report.at_least("Times sooner to 1e-4", seconds["consistent"] / seconds["midpoint"], 20)
