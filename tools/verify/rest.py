"""`t_end = rest` reaches the resting shape at every angle, and `step_tolerance` holds at low angles."""

import numpy as np

from analysis import largest
from hard_drops import shape_errors
from report import Report, number, percent
from runs import Run, Runner, case

DROPS = [
    *((theta, 0) for theta in (2, 5, 15, 45, 100, 135, 165, 175)),
    *((theta, 1) for theta in (10, 60, 120, 175)),
    *((theta, 10) for theta in (30, 150)),
]
SLIDING = case(t_end="rest", tilt=20)
TOLERANCE = 1e-3
CREEPING = {
    30: case(g=0, Re=2, h=0.2, theta=30, t_end=300),
    5: case(g=0, Re=2, h=0.2, theta=5, t_end=1e5),
    2: case(g=0, Re=2, h=0.2, theta=2, t_end=3e6),
}


def check_shapes(runner: Runner, report: Report) -> None:
    runs = runner.run_all({(theta, g): case(t_end="rest", theta=theta, g=g) for theta, g in DROPS})
    errors = {drop: shape_errors(run) for drop, run in runs.items()}
    report.table(
        "shapes",
        ["θ", "g", "Steps", "Time at rest", "Height", "Footprint"],
        [
            [f"{theta}°", g, len(run["t"]) - 1, run.last("t"), *map(percent, errors[theta, g])]
            for (theta, g), run in runs.items()
        ],
    )
    worst = largest(abs(error) for pair in errors.values() for error in pair)
    report.at_most("Resting shapes: error of height or footprint", worst, 0.02)


def check_sliding(runner: Runner, report: Report) -> None:
    run = runner.attempt(SLIDING)
    says_why = "no resting shape" in run.message and "slides" in run.message
    holds = run.status == 3 and says_why
    report.check("A sliding drop: exit status, with the cause named", run.status, "3", holds=holds)


def width_error(run: Run, reference: Run) -> float:
    """The largest relative error of the width, at any step."""
    return float(np.abs(run["width"] / np.interp(run["t"], reference["t"], reference["width"]) - 1).max())


def check_tolerance(runner: Runner, report: Report) -> None:
    rows = []
    for theta, drop in CREEPING.items():
        for scheme in ("consistent", "midpoint"):
            run = runner.run(drop.but(scheme=scheme, step_tolerance=TOLERANCE))
            tight = runner.run(drop.but(scheme=scheme, step_tolerance=TOLERANCE / 30))
            error, left = width_error(run, tight), shape_errors(run)[1]
            steps = f"{len(run['t']) - 1} and {len(tight['t']) - 1}"
            rows.append(
                [f"{theta}°", scheme, steps, f"{error:.1e}", number(run.last("width"), 4), percent(left)]
            )
            if theta < 30:
                report.at_most(f"θ {theta}°, {scheme}: error of the width on the way", error, 10 * TOLERANCE)
    header = ["θ", "Scheme", "Steps of the two runs", "Error on the way", "Last width", "Against the cap"]
    report.table("tolerance", header, rows)


def verify(runner: Runner, report: Report) -> None:
    check_shapes(runner, report)
    check_sliding(runner, report)
    check_tolerance(runner, report)
