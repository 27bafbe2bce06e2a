"""The order in τ of both steps, their common limit, and steps chosen by `step_tolerance`."""

import itertools
import math

import numpy as np

from analysis import at_zero
from report import Report, number
from results import Array
from runs import Run, Runner, case

ALIKE_IN_SPACE = case(lumping=1, h_bulk="h", remesh="off")  # so that the schemes differ only in their steps
SMOOTH = ALIKE_IN_SPACE.but(theta=90, t_end=0.8, snapshot_every=0.8)
DROPS = {2: SMOOTH.but(semi_axes=(1.25, 0.8), h=0.1), 3: SMOOTH.but(semi_axes=(1.25, 1, 0.8), h=0.35)}
STEPS = (0.04, 0.02, 0.01, 0.005)
METHODS = {
    "paper": {"scheme": "consistent"},
    "paper, drift-free": {"scheme": "consistent", "tangential": "drift-free"},
    "midpoint": {"scheme": "midpoint"},
}
TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-5)
RELAXING = ALIKE_IN_SPACE.but(Re=1, theta=60, h=0.2, t_end=50, snapshot_every=50, tangential="drift-free")
SUDDEN = case(
    axisymmetric="yes", scheme="midpoint", h_line=0.02, beta_c=0, remesh="off", t_end=1, snapshot_every=1
)


def centroid(run: Run) -> Array:
    """Its height at the multiples of the longest step."""
    return run["z_centroid"][:: round(STEPS[0] / run.number("tau"))]


def distance(a: Array, b: Array) -> float:
    return float(np.abs(a - b).max())


def check_orders(runner: Runner, report: Report, dimension: int) -> list[list[object]]:
    drop = DROPS[dimension]
    runs = runner.run_all(
        {(name, tau): drop.but(tau=tau, **METHODS[name]) for name in METHODS for tau in STEPS}
    )
    z = {label: centroid(run) for label, run in runs.items()}
    rows: list[list[object]] = []
    for name in METHODS:
        changes = [distance(z[name, long], z[name, short]) for long, short in itertools.pairwise(STEPS)]
        order = math.log2(changes[-2] / changes[-1])
        report.at_least(f"{dimension}D, {name}: order in τ", order, 1.9 if name == "midpoint" else 0.9)
        rows.append([f"{dimension}D, {name}", *changes, order])
    paper, midpoint = np.array([z["paper, drift-free", tau] for tau in STEPS]), z["midpoint", STEPS[-1]]
    limit = np.array([at_zero(STEPS, heights) for heights in paper.T])
    left = distance(limit, midpoint) / distance(paper[-1], midpoint)
    report.at_most(f"{dimension}D: the share of the two steps' gap that is left as τ → 0", left, 0.05)
    return rows


def error_against(run: Run, reference: Run, column: str = "z_centroid") -> float:
    """The largest error at any step."""
    return distance(run[column], np.interp(run["t"], reference["t"], reference[column]))


def check_tolerances(runner: Runner, report: Report, scheme: str) -> list[object]:
    drop = DROPS[2].but(h=0.2)
    reference = runner.run(drop.but(scheme="midpoint", tau=0.0005))
    runs = runner.run_all({tol: drop.but(scheme=scheme, step_tolerance=tol) for tol in TOLERANCES})
    errors = np.array([error_against(run, reference) for run in runs.values()])
    gain = float((errors[1:-1] / errors[2:]).min())
    report.at_least(f"{scheme}: least gain from a tenth of the tolerance, from 1e-3 down", gain, 5)
    cells = (
        f"{error:.1e} in {run.last('step'):.0f} steps"
        for error, run in zip(errors, runs.values(), strict=True)
    )
    return [scheme, *cells]


def check_relaxation(runner: Runner, report: Report, scheme: str) -> None:
    """Ten times as many even steps must still be less accurate."""
    reference = runner.run(RELAXING.but(scheme="midpoint", step_tolerance=1e-6, tau=1e-4))
    chosen = runner.run(RELAXING.but(scheme=scheme, step_tolerance=1e-3))
    even = runner.run(RELAXING.but(scheme=scheme, tau=chosen.last("t") / (10 * chosen.last("step"))))
    ratio = error_against(even, reference) / error_against(chosen, reference)
    report.at_least(f"{scheme}: error of ten times as many even steps, over that of chosen ones", ratio, 1)


def check_sudden_start(runner: Runner, report: Report, theta: int) -> None:
    drop = SUDDEN.but(theta=theta)
    reference, chosen = runner.run(drop.but(tau=0.0005)), runner.run(drop.but(step_tolerance=3e-4))
    even = runner.run(drop.but(tau=1 / chosen.last("step")))
    footprint, height = (
        error_against(even, reference, column) / error_against(chosen, reference, column)
        for column in ("x_max", "z_centroid")
    )
    what = f"A sudden start toward {theta}°: error of even steps over that of chosen ones, in the"
    report.at_least(f"{what} footprint", footprint, 1)
    if theta == 60:
        report.disagreement(f"{what} centroid", height, "≥ 1", 0.55, 0.15)
    else:
        report.at_least(f"{what} centroid", height, 1)


def verify(runner: Runner, report: Report) -> None:
    rows = [row for dimension in DROPS for row in check_orders(runner, report, dimension)]
    report.table("orders", ["", *(f"τ {a} to {b}" for a, b in itertools.pairwise(STEPS)), "Order"], rows)
    rows = [check_tolerances(runner, report, scheme) for scheme in ("consistent", "midpoint")]
    report.table("tolerances", ["`step_tolerance`", *map(number, TOLERANCES)], rows)
    for scheme in ("consistent", "midpoint"):
        check_relaxation(runner, report, scheme)
    for theta in (60, 120):
        check_sudden_start(runner, report, theta)
    receding = runner.run(case(scheme="midpoint", theta=120, Re=20, g=1, tau=0.1, t_end=100, remesh="off"))
    report.at_most("midpoint, θ 120°, τ 0.1: kinetic energy at t = 100", receding.last("E_kin"), 1e-12)
