"""The measured contact angle against the line's speed, under the laws of Ren and E and of Cox and Voinov."""

import math
from collections.abc import Callable

import numpy as np

from analysis import cell_size, largest
from report import Report
from results import Array
from runs import Case, Run, Runner, case
from young_laplace import disc

MESH_SIZES = {2: (0.2, 0.1, 0.05), 3: (0.2, 0.15, 0.11)}
SPREADING = case(Re=10, g=0, beta_s=0.1, t_end=1, snapshot_every=1, remesh="off")
TIMES = np.linspace(0.3, 1, 8)  # the first steps turn the half ball's corner, which no mesh resolves

Law = Callable[[Run, Array], Array]


def ren_e(run: Run, speed: Array) -> Array:
    """cos θ = cos θ_Y − We β_c U"""
    young = math.radians(run.number("theta"))
    return np.asarray(np.arccos(math.cos(young) - run.number("We") * run.number("beta_c") * speed))


def cox_voinov(run: Run, speed: Array) -> Array:
    """θ³ = θ_Y³ + 9 Ca ln(L/λ), with Ca = We U / Re"""
    capillary = run.number("We") * speed / run.number("Re")
    young = math.radians(run.number("theta"))
    return np.asarray(np.cbrt(young**3 + 9 * capillary * math.log(run.number("cox_ratio"))))


def departures(run: Run, law: Law) -> tuple[Array, Array]:
    """In degrees at each of TIMES, how far the angle is from the law, and the law from Young's angle."""
    radius = (run["wetted"] / disc(run.dimension, 1)) ** (1 / (run.dimension - 1))
    predicted = np.degrees(law(run, np.diff(radius) / np.diff(run["t"])))
    expected = np.interp(TIMES, run["t"][1:], predicted)
    return np.interp(TIMES, run["t"], run["angle"]) - expected, expected - run.number("theta")


def check_law(runner: Runner, report: Report, name: str, law: Law, drop: Case) -> list[list[object]]:
    rows: list[list[object]] = []
    for dimension, sizes in MESH_SIZES.items():
        for theta, motion in ((60, "advancing"), (120, "receding")):
            runs = runner.run_all(
                {h: drop.but(dimension=dimension, theta=theta, h=h, tau=h / 6) for h in sizes}
            )
            errors, effects = zip(*(departures(run, law) for run in runs.values()), strict=True)
            limit = largest(np.abs(np.polyfit([cell_size(run) for run in runs.values()], errors, 1)[1]))
            what, effect = f"{name}, {dimension}D, {motion}", largest(np.abs(effects[-1]))
            report.at_most(f"{what}: error over effect as h → 0", limit / effect, 0.05)
            by_size = (f"{np.abs(error).max():.2f}°" for error in errors)
            rows.append([what, f"{effect:.1f}°", *by_size, f"{limit:.2f}°"])
    return rows


def verify(runner: Runner, report: Report) -> None:
    rows = check_law(runner, report, "Ren-E", ren_e, SPREADING.but(beta_c=2))
    rows += check_law(
        runner, report, "Cox-Voinov", cox_voinov, SPREADING.but(contact_law="cox-voinov", beta_c=0)
    )
    report.table("angles", ["", "Effect", "Error, coarse", "Medium", "Fine", "h → 0"], rows)
    report.verdict("verdict", "within 5% of each law's effect")
