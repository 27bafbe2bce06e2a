"""Seeded random impacts finish or stop for a physical reason."""

import math
import random

from analysis import largest, smallest, worst_energy_defect
from hard_drops import verify_endings
from report import Report
from runs import Case, Runner, case

COUNT = 300


def random_impact(seed: int) -> Case:
    """Every fifth is plane. The units are the ball's radius and its capillary time."""
    draw = random.Random(seed).random

    def between(low: float, high: float) -> float:
        return float(f"{low * (high / low) ** draw():.3g}")

    weber, ohnesorge, bond = between(0.1, 60), between(0.002, 1), between(0.01, 1)
    theta = 180 if draw() < 0.15 else round(180 * draw())
    ball = case(dimension=2) if seed % 5 == 0 else case(axisymmetric="yes")
    ball = ball.but(impact_speed=round(math.sqrt(weber), 3), Re=round(1 / ohnesorge, 2), g=bond, theta=theta)
    if draw() < 1 / 3:
        ball = ball.but(contact_law="cox-voinov")
    if draw() < 1 / 3 and theta < 180:
        band = round(20 * draw())
        ball = ball.but(theta_advancing=min(theta + band, 180), theta_receding=max(theta - band, 0))
    return ball.but(t_end=3, snapshot_every=3)


def verify(runner: Runner, report: Report) -> None:
    runs = runner.attempt_all({seed: random_impact(seed) for seed in range(COUNT)})
    verify_endings(runs, report, "endings")
    report.at_least("Impacts that finish", sum(run.status == 0 for run in runs.values()), 297)
    report.value("broken", sum(bool(run.events) for run in runs.values()))
    early = [seed for seed, run in runs.items() if run.last("t") * run.number("impact_speed") < 0.5]
    report.check("Impacts that stop before the ball has gone R/2", early or "none", "none", holds=not early)
    report.at_most("Worst volume error", largest(run.worst("volume_error") for run in runs.values()), 1e-13)
    report.at_most("Worst energy defect", largest(map(worst_energy_defect, runs.values())), 1e-12)
    least = smallest(smallest(run["D_contact"]) for run in runs.values())
    report.at_least("Least `D_contact` of a step", least, 0)
