"""A disc holds a fed drop, a gradient moves one, and a stripe stretches one in any direction."""

import math

import numpy as np

from analysis import largest, worst_energy_defect
from report import Report
from results import LINE
from runs import Run, Runner, case

DISC = case(
    axisymmetric="yes",
    liquid="water",
    volume="1uL",
    theta="if(r<1.5mm,40,120)",
    flow_rate="0.5uL/s",
    t_end=36,
)
GRADIENT = case(g=0, Re=5, beta_s=0, beta_c=10, theta="90-8*x", scheme="midpoint", tau=0.1, t_end=40)
STRIPE = case(dimension=3, h=0.2, g=0, Re=2, t_end="rest")


def check_disc(runner: Runner, report: Report) -> Run:
    run = runner.run(DISC)
    held = np.abs(run["x_max"] / 1.5e-3 - 1) < 0.005
    report.between("A fed drop reaches the edge of a disc of 40° at the angle", run["angle"][held][0], 39, 41)
    report.between("It leaves it for the wall of 120° at", run["angle"][held][-1], 119, 121)
    report.at_most("Its failed steps", int("failed" in run.summary), 0)
    return run


def check_gradient(runner: Runner, report: Report) -> Run:
    run = runner.run(GRADIENT)
    front, rear = (math.cos(math.radians(90 - 8 * run.last(end))) for end in ("x_max", "x_min"))
    speed = float(np.diff(run["x_centroid"])[-1] / np.diff(run["t"])[-1])
    report.near(
        "A plane drop's speed on a gradient", speed, (front - rear) / (2 * run.number("beta_c")), 0.02
    )
    return run


def footprint(run: Run) -> tuple[float, float, float]:
    """Its direction in degrees, and its extent along that and across it."""
    snapshot = run.snapshot()
    line = snapshot.x[snapshot.place == LINE, :2]
    across, along = np.linalg.eigh(np.cov(line.T))[1].T
    direction = (math.degrees(math.atan2(along[1], along[0])) + 45) % 180 - 45
    return direction, float(np.ptp(line @ along)), float(np.ptp(line @ across))


def check_stripe(runner: Runner, report: Report) -> list[Run]:
    runs = runner.run_all(
        {
            turn: STRIPE.but(theta=f"if(abs(y*cos({turn}*pi/180)-x*sin({turn}*pi/180))<0.7,40,120)")
            for turn in (0, 30, 90)
        }
    )
    shapes = {turn: footprint(run) for turn, run in runs.items()}
    report.near("A 3D drop at rest on a stripe: its width", shapes[0][2], 1.4, 0.02)
    report.at_least("Its length over its width", shapes[0][1] / shapes[0][2], 2)
    off = largest(abs(shape[0] - turn) for turn, shape in shapes.items())
    report.at_most("With the stripe turned by 0°, 30° and 90°: error of its direction, in degrees", off, 1)
    report.at_most(
        "Change of its length", largest(abs(one[1] / shapes[0][1] - 1) for one in shapes.values()), 0.01
    )
    report.at_most("Steps until it is at rest", largest(run.last("step") for run in runs.values()), 200)
    return list(runs.values())


def verify(runner: Runner, report: Report) -> None:
    runs = [check_disc(runner, report), check_gradient(runner, report), *check_stripe(runner, report)]
    report.at_most("Every run: volume error", largest(run.worst("volume_error") for run in runs), 1e-12)
    report.at_most("Every run: energy defect", largest(map(worst_energy_defect, runs)), 1e-12)
