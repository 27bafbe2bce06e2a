"""Puddles, films and beads keep a good mesh, and random drops finish or stop for a physical reason."""

import math
import random
import re
from collections import Counter

import numpy as np

from analysis import largest, smallest, worst_energy_defect
from report import Report, percent
from runs import Case, Run, Runner, case
from young_laplace import young_laplace

FLAT = case(Re=1, g=0)
IN_3D = case(dimension=3, Re=1, g=1)
RESTING = {
    "2D, θ 10°": FLAT.but(theta=10, tau=2, t_end=600),
    "2D, θ 24°": FLAT.but(theta=24, tau=0.5, t_end=100),
    "2D, θ 156°": FLAT.but(theta=156, tau=0.2, t_end=40),
    "2D, θ 170°": FLAT.but(theta=170, tau=0.2, t_end=60),
    "2D, θ 60°, g 10": FLAT.but(theta=60, g=10, tau=0.1, t_end=30),
    "2D, θ 150°, g 10": FLAT.but(theta=150, g=10, tau=0.05, t_end=15),
    "2D, θ 60°, g 100": FLAT.but(theta=60, g=100, step_tolerance=0.01, t_end=200),
    "2D, θ 150°, g 100": FLAT.but(theta=150, g=100, tau=0.02, t_end=15),
    "3D, θ 30°, g 1": IN_3D.but(theta=30, step_tolerance=0.01, t_end=30),
    "3D, θ 150°, g 1": IN_3D.but(theta=150, step_tolerance=0.01, t_end=15),
    "3D, θ 120°, g 10": IN_3D.but(theta=120, g=10, tau=0.1, t_end=6),
    "3D cube, θ 90°": case(mesh="data/meshes/cube.msh", Re=1, g=0, theta=90, tau=0.1, t_end=15),
}
ELLIPSOID = case("data/reference/paper_3d_60.ini", theta=120, remesh="auto")
RINGING = case(Re=1000, theta=60, t_end=20)
SLIDING = case(dimension=3, h=0.25, Re=2, theta=90, tilt=60, beta_s=1, beta_c=0.1, tau=0.1, t_end=36)

PHYSICAL_CAUSES = (
    "the surface touches itself",
    "the liquid film ruptures",
    "a neck of liquid pinches off",
    "a jet becomes thinner than the mesh resolves",
    "a cavity closes and traps a bubble",
    "the drop traps a bubble on the wall",
)


def random_case(seed: int, *, is_round: bool = False) -> Case:
    """Every sixth is 3D, unless all are axisymmetric. Each runs coarsely for a few response times."""
    draw = random.Random(seed).random  # the one method whose numbers Python promises to keep

    def between(low: float, high: float) -> float:
        return float(f"{low * (high / low) ** draw():.3g}")

    dimension = 3 if seed % 6 == 0 and not is_round else 2
    reynolds, g = between(0.01, 1000), between(0.1, 100) if draw() < 0.85 else 0.0
    response = max((1 + g) ** -0.5, 1 / (reynolds * (1 + g)))
    drop = case(axisymmetric="yes") if is_round else case(dimension=dimension)
    drop = drop.but(Re=reynolds, g=g, theta=round(10 + 160 * draw()))
    drop = drop.but(h=between(0.1, 0.25) if dimension == 2 else between(0.3, 0.4))
    drop = drop.but(tau=response * between(0.05, 1), t_end=response * (8 if dimension == 2 else 4))
    if draw() < 0.6:
        axes = tuple(between(0.6, 1.6) for _ in range(dimension))
        drop = drop.but(semi_axes=(axes[0], *axes) if is_round else axes)
    else:
        drop = drop.but(initial_theta=round(25 + 135 * draw()))
    if draw() < 0.25:
        drop = drop.but(step_tolerance=between(0.01, 0.03))
    return drop.but(scheme="midpoint" if draw() < 0.25 else "consistent", snapshot_every=8 * response)


def released(run: Run) -> float:
    return float(run["E"][0] - run["E"][-1])


def remesh_share(run: Run) -> float:
    return float(np.abs(run["D_remesh"]).sum()) / released(run)


def remeshing_count(run: Run) -> int:
    counted = re.search(r"(\d+) remeshing", run.summary)
    return int(counted[1]) if counted else 0


def remeshing_times(run: Run) -> list[float]:
    """Remeshing shows in the history as a change of the energy or of the number of cells."""
    return list(run["t"][1:][(run["D_remesh"][1:] != 0) | (np.diff(run["cells"]) != 0)])


def worst_cell(run: Run) -> float:
    return smallest(run["quality"])


def shape_errors(run: Run) -> tuple[float, float]:
    """The relative errors of the height and of the footprint's radius."""
    exact = young_laplace(run.dimension, run.number("theta"), run.number("g"), run.last("volume"))
    spread = math.pow(run.last("wetted") / exact.wetted, 1 / (run.dimension - 1))
    return run.last("height") / exact.height - 1, spread - 1


def verify_resting(runs: dict[str, Run], report: Report) -> None:
    errors = {name: shape_errors(run) for name, run in runs.items()}
    report.table(
        "resting",
        [
            "Drop",
            "Steps",
            "Remeshings",
            "Cells at rest",
            "Worst cell",
            "Height",
            "Footprint",
            "Remeshing energy",
        ],
        [
            [name, len(run["t"]) - 1, remeshing_count(run), int(run.last("cells")), worst_cell(run)]
            + [percent(share) for share in (*errors[name], remesh_share(run))]
            for name, run in runs.items()
        ],
    )
    for dimension, least_quality, tolerance in ((2, 0.2, 0.02), (3, 0.1, 0.03)):
        names = [name for name, run in runs.items() if run.dimension == dimension]
        quality = smallest(worst_cell(runs[name]) for name in names)
        report.at_least(f"Resting drops in {dimension}D: worst cell", quality, least_quality)
        error = largest(abs(error) for name in names for error in errors[name])
        report.at_most(f"Resting drops in {dimension}D: error of height or footprint", error, tolerance)
    left = largest(run.last("E_kin") / released(run) for run in runs.values())
    report.at_most("Resting drops: last kinetic energy over released energy", left, 1e-6)
    latest = largest(max(remeshing_times(run), default=0) / run.last("t") for run in runs.values())
    report.at_most("Resting drops: time of the last remeshing over t_end", latest, 0.75)


def verify_moving(runs: dict[str, Run], report: Report) -> None:
    report.at_least("The paper's ellipsoid at θ 120°: worst cell", worst_cell(runs["ellipsoid"]), 0.1)

    ringing = runs["ringing"]
    rising = np.diff(ringing["z_centroid"]) > 0
    last_peak = max(ringing["t"][1:-1][rising[:-1] & ~rising[1:]], default=0.0)
    report.at_least("Re 1000 to t = 20: time of the centroid's last peak", float(last_peak), 15)
    report.at_least("Re 1000 to t = 20: worst cell", worst_cell(ringing), 0.2)

    sliding = runs["sliding"]
    report.at_least("Sliding 3D drop: diameters travelled", sliding.last("x_centroid") / 2, 10)
    report.at_least("Sliding 3D drop: worst cell", worst_cell(sliding), 0.1)
    ratios = [line_ratio(sliding, t) for t in sliding.snapshot_times]
    report.at_most("Sliding 3D drop: longest over shortest edge of the contact line", largest(ratios), 5)


def line_ratio(run: Run, t: float) -> float:
    snapshot = run.snapshot(t)
    corners = snapshot.x[snapshot.surface]
    others = np.roll(corners, 1, axis=1)
    lengths = np.linalg.norm(corners - others, axis=2)[(corners[..., -1] == 0) & (others[..., -1] == 0)]
    return float(lengths.max() / lengths.min())


def ending(run: Run) -> str:
    if run.status == 0:
        return "finishes"
    return next((cause for cause in PHYSICAL_CAUSES if cause in run.message), "no physical cause")


def geometry(run: Run) -> str:
    return "Axisymmetric" if run.settings.get("axisymmetric") == "yes" else f"{run.dimension}D"


def verify_endings(runs: dict[int, Run], report: Report, place: str) -> None:
    """Counts how the runs of these seeds ended. Each must finish or name a physical cause."""
    counts = Counter((ending(run), geometry(run)) for run in runs.values())
    endings = sorted({end for end, _ in counts}, key=lambda end: (end != "finishes", end))
    kinds = sorted({kind for _, kind in counts})
    report.table(
        place, ["Ending", *kinds], [[end, *(counts[end, kind] for kind in kinds)] for end in endings]
    )
    unexplained = [seed for seed, run in runs.items() if ending(run) == "no physical cause"]
    report.check(
        "Random drops that stop with no physical cause", unexplained or "none", "none", holds=not unexplained
    )


def verify(runner: Runner, report: Report) -> None:
    resting = runner.run_all(RESTING)
    verify_resting(resting, report)
    moving = runner.run_all({"ellipsoid": ELLIPSOID, "ringing": RINGING, "sliding": SLIDING})
    verify_moving(moving, report)
    chosen = [*resting.values(), *moving.values()]
    report.at_most(
        "All of these: repair energy over released energy", largest(map(remesh_share, chosen)), 0.01
    )

    drawn = runner.attempt_all({seed: random_case(seed) for seed in range(200)})
    verify_endings(drawn, report, "random")
    runs = [*chosen, *drawn.values()]
    report.at_most("Every run: volume error", largest(run.worst("volume_error") for run in runs), 1e-13)
    report.at_most("Every run: energy defect", largest(map(worst_energy_defect, runs)), 1e-12)
