"""Drops that dry or are fed, against exact solutions and against the weight of real drips."""

import math

import numpy as np

import popov
from analysis import largest, worst_energy_defect
from laboratory import signed
from report import Report
from runs import Run, Runner, case
from section import quadratic_basis

CAP = case(liquid="water", volume="1uL", humidity="40%", gravity=0, axisymmetric="yes")
ANGLES = (5, 15, 40, 90, 120, 150)
LIVES = ((5, 0), (40, 0), (90, 0), (140, 0), (10, 10), (60, 60), (140, 140), (80, 30), (120, 100), (40, 5))
LOOP = case(liquid="water", volume="3uL", axisymmetric="yes", theta_advancing=100, theta_receding=70)
TAP = case("data/cases/dripping.ini")


def constant_of(run: Run) -> float:
    vapour = run.number("vapour_density") * (1 - run.number("humidity"))
    return run.number("diffusivity") * vapour / run.number("density")


def check_rates(runner: Runner, report: Report) -> None:
    table = []
    for name, axisymmetric, limit in (("Axisymmetric", "yes", 0.005), ("3D", "no", 0.02)):
        drop = CAP.but(axisymmetric=axisymmetric, tau=1e-6, t_end=1e-6)
        errors = []
        for angle, run in runner.run_all({angle: drop.but(theta=angle) for angle in ANGLES}).items():
            theta = math.radians(angle)
            exact = math.pi * popov.base_radius(1e-9, theta) * constant_of(run) * popov.rate_factor(theta)
            errors.append(run["V_evaporated"][1] / run["t"][1] / exact - 1)
        table.append([name, *(f"{error:+.2%}" for error in errors)])
        report.at_most(f"{name}: error of a cap's rate", largest(map(abs, errors)), limit)
    report.table("rates", ["θ", *(f"{angle}°" for angle in ANGLES)], table)


def check_lifetimes(runner: Runner, report: Report) -> list[Run]:
    cases = {
        (first, last): CAP.but(theta_advancing=first, theta_receding=last)
        if last
        else CAP.but(initial_theta=first, contact_law="pinned")
        for first, last in LIVES
    }
    runs = runner.run_all(cases)
    errors = []
    for angles, run in runs.items():
        first, last = map(math.radians, angles)
        exact = popov.lifetime(first, last) * popov.base_radius(1e-9, first) ** 2 / constant_of(run)
        errors.append(run.result("lifetime") / exact - 1)
    report.at_most(f"{len(LIVES)} lifetimes: worst error", largest(map(abs, errors)), 0.01)
    report.at_most("Warnings of those runs", sum(len(run.warnings) for run in runs.values()), 0)
    return list(runs.values())


def outward_speed(run: Run, t: float, r: float) -> float:
    """The mean of the radial velocity over the depth. Simpson's rule is exact in each triangle."""
    snapshot = run.snapshot(t)
    flux = depth = 0.0
    for nodes in snapshot.nodes:
        side = snapshot.x[nodes[:3], 0] - r
        crossings = [
            (side[j] * np.eye(3)[i] - side[i] * np.eye(3)[j]) / (side[j] - side[i])
            for i, j in ((0, 1), (1, 2), (2, 0))
            if side[i] * side[j] < 0
        ]
        if len(crossings) == 2:
            points = np.array([crossings[0], (crossings[0] + crossings[1]) / 2, crossings[1]])
            length = abs((crossings[1] - crossings[0]) @ snapshot.x[nodes[:3], 1])
            flux += length * np.array([1, 4, 1]) / 6 @ quadratic_basis(points) @ snapshot.velocity[nodes, 0]
            depth += length
    return flux / depth


def check_coffee_ring(runner: Runner, report: Report) -> None:
    run = runner.run(CAP.but(initial_theta=5, contact_law="pinned"))
    radius, end = run.last("x_max"), run.result("lifetime")
    t = run.snapshot(end / 2).t
    errors = [
        outward_speed(run, t, r * radius)
        / (radius * ((1 - r * r) ** -0.5 - (1 - r * r)) / (4 * r * (end - t)))
        - 1
        for r in np.linspace(0.2, 0.8, 13) + 1e-6
    ]
    report.at_most("The flow of a coffee ring: worst error", largest(map(abs, errors)), 0.05)


def check_loop(runner: Runner, report: Report) -> list[Run]:
    filled = runner.run(LOOP.but(flow_rate="0.5uL/s", t_end=20))
    drained = runner.run(case(start=filled.folder, flow_rate="-0.5uL/s"))
    for run, name, sign in ((filled, "theta_advancing", 1), (drained, "theta_receding", -1)):
        moving = (sign * run["line_speed"] > 0) & (run["t"] > 0.5)
        report.at_most(
            f"Goniometer: error of `{name}`, in degrees",
            largest(abs(run["angle"][moving] - run.number(name))),
            1,
        )
    return [filled, drained]


def harkins_brown(run: Run) -> float:
    """The volume of a slow drip, in the fit of Lando and Oakley."""
    radius, volume = run.last("x_max"), 0.0
    for _ in range(50):
        x = radius / volume ** (1 / 3) if volume else 0.5
        factor = 0.14782 + 0.27896 * x - 0.166 * x * x
        volume = (
            radius * run.number("surface_tension") / (factor * run.number("density") * run.number("gravity"))
        )
    return volume


def check_drips(runner: Runner, report: Report) -> list[Run]:
    """A drip's volume is what flows in between two of them, satellites included."""
    taps = {r: TAP.but(semi_axes=(r / 1000,) * 3, flow_rate=r * 5e-10, t_end=170) for r in (1.2, 2, 3)}
    runs = runner.run_all(taps)
    errors = []
    for run in runs.values():
        times = run["t"][run["V_shed"] > 0.2 * harkins_brown(run)]
        errors.append(
            (times[1] - times[0]) * run.number("flow_rate") / harkins_brown(run) - 1
            if len(times) > 1
            else math.nan
        )
    report.value("drips", ", ".join(map(signed, errors)))
    report.at_most("Drips: worst error of the weight", largest(map(abs, errors)), 0.05)
    return list(runs.values())


def verify(runner: Runner, report: Report) -> None:
    check_rates(runner, report)
    runs = check_lifetimes(runner, report)
    check_coffee_ring(runner, report)
    runs += check_loop(runner, report) + check_drips(runner, report)
    report.at_most("Every run: volume error", largest(run.worst("volume_error") for run in runs), 1e-12)
    report.at_most("Every run: energy defect", largest(map(worst_energy_defect, runs)), 1e-12)
