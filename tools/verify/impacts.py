"""Drops that fall, land and spread, against theory and against the 3D solver."""

import math

import numpy as np

from analysis import largest, log_slope, smallest, worst_energy_defect
from report import Report, number
from runs import Run, Runner, case
from young_laplace import young_laplace

FALLING = case(axisymmetric="yes", release_height=1, impact_speed=0.5, theta=150, t_end=5)
BEAD = case(axisymmetric="yes", theta=180, release_height=0, Re=1, t_end="rest")
FILM = case(axisymmetric="yes", theta=0, g=0, Re=1, beta_s=100, step_tolerance=0.01, t_end=1e5)
IMPACT = case(theta=150, Re=10, g=0.1, impact_speed=1.5, t_end=1.2)
ON_SLOPE = IMPACT.but(dimension=3, tilt=30, t_end=2)


def check_fall(runner: Runner, report: Report) -> Run:
    run = runner.run(FALLING)
    flight = slice(0, int(np.argmax(run["gap"] == 0)))
    t, z = run["t"][flight], run["z_centroid"][flight]
    fallen = run.number("impact_speed") * t + run.number("g") * t**2 / 2
    report.at_most(
        "Free fall: error of the centroid's height, in radii", largest(abs(z[0] - fallen - z)), 1e-4
    )
    return run


def check_beads(runner: Runner, report: Report) -> list[Run]:
    """The reference cannot be integrated to 180° itself, so it stops a hundredth of a degree short."""
    runs = runner.run_all({bond: BEAD.but(g=bond) for bond in (0.1, 1, 10)})
    for bond, run in runs.items():
        exact = young_laplace(3, 179.99, bond, run.last("volume"))
        error = largest(abs(run.last(name) / getattr(exact, name) - 1) for name in ("height", "z_centroid"))
        report.at_most(f"At rest at 180°, Bo {bond}: error of height or centroid", error, 0.01)
    return list(runs.values())


def check_tanner(runner: Runner, report: Report) -> Run:
    run = runner.run(FILM)
    late = run["t"] >= run.last("t") / 10
    exponent = log_slope(list(run["t"][late]), list(run["x_max"][late]))
    report.between("At 0°: Tanner's exponent over the last decade", exponent, 0.08, 0.12)
    return run


def check_3d(runner: Runner, report: Report) -> list[Run]:
    runs = runner.run_all(
        {"axisymmetric": IMPACT.but(axisymmetric="yes"), "level": IMPACT.but(dimension=3), "slope": ON_SLOPE}
    )
    report.near(
        "3D against axisymmetric: widest spread",
        runs["level"].worst("width"),
        runs["axisymmetric"].worst("width"),
        0.03,
    )
    slope = runs["slope"]
    widest = int(slope["width"].argmax())
    report.value("slope", f"{number(slope.worst('width'))} at t = {slope['t'][widest]:.2f}")
    narrowest = smallest(slope["width"][widest:]) / (
        2 * math.pow(3 * slope.last("volume") / 4 / math.pi, 1 / 3)
    )
    report.at_most("On a slope of 30°: width after the recoil, in diameters", narrowest, 1)
    return list(runs.values())


def verify(runner: Runner, report: Report) -> None:
    runs = [check_fall(runner, report), *check_beads(runner, report), check_tanner(runner, report)]
    runs += check_3d(runner, report)
    report.at_most("Every run: volume error", largest(run.worst("volume_error") for run in runs), 1e-13)
    report.at_most("Every run: energy defect", largest(map(worst_energy_defect, runs)), 1e-12)
    report.at_least("Every run: least `D_contact`", smallest(smallest(run["D_contact"]) for run in runs), 0)
