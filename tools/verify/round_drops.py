"""Axisymmetric drops on their half section: rest, ringing, the 3D solver, a hanging drop and hard drops."""

import math

import numpy as np

from analysis import at_zero, cell_size, largest, log_slope, strongest_mode, worst_energy_defect
from equilibria import shape_error
from hard_drops import ending, random_case, verify_endings
from oscillations import OMEGA, RATE, stretched
from report import Report
from results import Array
from runs import Run, Runner, case

MESH_SIZES = (0.2, 0.1, 0.05)
RESTING = case(axisymmetric="yes", t_end="rest", scheme="consistent", Re=1, remesh="off", step_tolerance=0.01)
MOVING = case(dimension=3, theta=90, g=3, Re=10, scheme="midpoint", tau=0.05, t_end=1.5, remesh="off")
SIZES_IN_3D = (0.35, 0.25, 0.18)
HANGING_VOLUME, HANGING_LIMIT = 2.456, 2.442
HANGING = case(
    axisymmetric="yes",
    semi_axes=(1, 1, HANGING_VOLUME / (2 * math.pi / 3)),
    contact_law="pinned",
    tilt=180,
    Re=1,
    t_end="rest",
)
RANDOM_COUNT = 100


def edge_at_line(run: Run) -> float:
    """The length of the surface edge that ends on the wall, in the last snapshot."""
    snapshot = run.snapshot()
    edges = snapshot.x[snapshot.surface]
    start, end = edges[edges[..., 1].min(axis=1).argmin()]
    return float(np.linalg.norm(end - start))


def check_resting(runner: Runner, report: Report) -> None:
    drops = [(theta, bond) for theta in (15, 60, 120, 165) for bond in (0, 2, 20)]
    runs = runner.run_all(
        {(theta, g, h): RESTING.but(theta=theta, g=g, h=h) for theta, g in drops for h in MESH_SIZES}
    )
    rows, orders_in_h, orders = [], [], []
    for theta, bond in drops:
        family = [runs[theta, bond, h] for h in MESH_SIZES]
        errors = [shape_error(run) for run in family]
        first = log_slope([run["cells"][0] ** -0.5 for run in family[1:]], errors[1:])
        orders_in_h.append(first)
        orders.append(log_slope([edge_at_line(run) for run in family[1:]], errors[1:]))
        rows.append([f"{theta}°", bond, *(f"{e:.1e}" for e in errors), f"{first:.2f}", f"{orders[-1]:.2f}"])
    sizes = [f"h {h}" for h in MESH_SIZES]
    report.table("resting", ["θ", "Bo", *sizes, "Order in h", "Order in the edge at the line"], rows)
    report.value("order-in-h", f"{min(orders_in_h):.2f}")
    report.at_least("Resting shapes: least order in the edge at the line", float(np.min(orders)), 1.8)


def check_ringing(runner: Runner, report: Report) -> None:
    mode = strongest_mode(runner.run(stretched(3).but(axisymmetric="yes", scheme="midpoint", tau=0.02)))
    report.near("Rayleigh's frequency", mode.omega, OMEGA[3], 0.005)
    report.near("Lamb's damping rate", mode.rate, RATE[3], 0.05)


def motion(run: Run) -> Array:
    """The centroid's height and the footprint's radius at every step, each over its first value."""
    z, wetted = run["z_centroid"], run["wetted"]
    return np.array([z / z[0], np.sqrt(wetted / wetted[0])])


def check_against_3d(runner: Runner, report: Report) -> None:
    halves = list(runner.run_all({h: MOVING.but(axisymmetric="yes", h=h) for h in MESH_SIZES}).values())
    wholes = list(runner.run_all({h: MOVING.but(h=h) for h in SIZES_IN_3D}).values())
    finest = motion(halves[-1])
    names = [f"Axisymmetric, h {h}" for h in MESH_SIZES[:-1]] + [f"3D, h {h}" for h in SIZES_IN_3D]
    runs = [*halves[:-1], *wholes]
    gaps = [np.abs(motion(run) - finest).max(axis=1) for run in runs]
    rows = [
        [n, int(run["cells"][0]), *(f"{g:.1e}" for g in gap)]
        for n, run, gap in zip(names, runs, gaps, strict=True)
    ]
    report.table("moving", ["Run", "Cells", "Centroid", "Footprint"], rows)

    def limit(family: list[Run], dimension: int) -> Array:
        squares = [math.pow(run["cells"][0], -2 / dimension) for run in family[-2:]]
        pairs = np.array([motion(run).ravel() for run in family[-2:]]).T
        return np.array([at_zero(squares, pair) for pair in pairs])

    order = log_slope([cell_size(run) for run in wholes], [gap.max() for gap in gaps[2:]])
    report.at_least("3D against axisymmetric: order at which their gap closes", order, 1.5)
    left = float(np.abs(limit(wholes, 3) - limit(halves, 2)).max())
    report.at_most("3D against axisymmetric: the gap that is left as h → 0", left, 0.002)


def check_hanging(runner: Runner, report: Report) -> None:
    runs = runner.attempt_all({share: HANGING.but(g=share * HANGING_LIMIT) for share in (0.98, 1.02)})
    for share, expected in ((0.98, "finishes"), (1.02, "drips")):
        found = "drips" if "it drips" in runs[share].message else ending(runs[share])
        report.check(f"Hanging drop at {share} of its limit", found, expected, holds=found == expected)


def check_random(runner: Runner, report: Report) -> None:
    runs = runner.attempt_all({seed: random_case(seed, is_round=True) for seed in range(RANDOM_COUNT)})
    verify_endings(runs, report, "random")
    volume_error = largest(run.worst("volume_error") for run in runs.values())
    report.at_most("Random drops: volume error", volume_error, 1e-13)
    report.at_most("Random drops: energy defect", largest(map(worst_energy_defect, runs.values())), 1e-12)


def verify(runner: Runner, report: Report) -> None:
    check_resting(runner, report)
    check_ringing(runner, report)
    check_against_3d(runner, report)
    check_hanging(runner, report)
    check_random(runner, report)
