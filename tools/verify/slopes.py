"""Drops on a slope: when one slides, and the forces on one that is pinned."""

import math

import numpy as np

from report import Report, number
from runs import Run, Runner, case

RECEDING, ADVANCING = 75, 105
HOLDING_FORCE = math.cos(math.radians(RECEDING)) - math.cos(math.radians(ADVANCING))  # at We = 1
LOADS = (0.9, 0.99, 1.01, 1.05, 1.1)  # the weight along the slope over the holding force
STICKY = case(
    theta_receding=RECEDING,
    theta_advancing=ADVANCING,
    theta=90,
    Re=1,
    beta_s=0.5,
    h=0.1,
    tau=0.2,
    remesh="off",
)
PINNED = case(dimension=3, contact_law="pinned", theta=90, Re=2, tilt=10, tau=0.25, t_end=10, remesh="off")


def final_speeds(run: Run) -> tuple[float, float]:
    """Of the rear and the front contact point, over the last tenth of the run."""
    start = -len(run["t"]) // 10
    rear, front = (run[x][-1] - run[x][start] for x in ("x_min", "x_max"))
    duration = run["t"][-1] - run["t"][start]
    return float(rear / duration), float(front / duration)


def check_threshold(runner: Runner, report: Report) -> None:
    volume = runner.run(STICKY.but(t_end=0)).last("volume")
    tilts = {load: math.degrees(math.asin(load * HOLDING_FORCE / volume)) for load in LOADS}
    runs = runner.run_all({load: STICKY.but(tilt=tilt, t_end=80) for load, tilt in tilts.items()})
    speeds = {load: final_speeds(run) for load, run in runs.items()}
    below, above = [load for load in LOADS if load < 1], [load for load in LOADS if load > 1]
    fastest = float(np.abs([speeds[load] for load in below]).max())
    report.at_most("Below the threshold: the contact points' final speed", fastest, 0)
    report.at_least(
        "Above it: their least final speed", float(np.min([speeds[load] for load in above])), 1e-4
    )
    threshold = float(np.polyfit([speeds[load][1] for load in above], above, 1)[1])
    report.near("The load at which the sliding speed extrapolates to zero", threshold, 1, 0.02)
    gaps = [runs[load].last("angle_front") - runs[load].last("angle_rear") for load in above]
    report.at_least(
        "Sliding: front angle less rear angle, in degrees", float(np.min(gaps)), 0.9 * (ADVANCING - RECEDING)
    )
    rows = [
        [
            load,
            f"{tilts[load]:.2f}°",
            *speeds[load],
            *(f"{run.last(a):.1f}°" for a in ("angle_rear", "angle_front")),
        ]
        for load, run in runs.items()
    ]
    report.table("loads", ["Load", "Slope", "Rear speed", "Front speed", "Rear angle", "Front angle"], rows)


def pull_over_weight(run: Run) -> float:
    rear, front = (math.cos(math.radians(run.last(angle))) for angle in ("angle_rear", "angle_front"))
    pull = math.pi / 2 * math.sqrt(run.last("wetted") / math.pi) * (rear - front) / run.number("We")
    return pull / (run.number("g") * run.last("volume") * math.sin(math.radians(run.number("tilt"))))


def check_sliding_water(runner: Runner, report: Report) -> None:
    run = runner.run(case("data/cases/water_slides.ini"))
    steady = run["t"] > run.last("t") / 2
    speed = float(np.polyfit(run["t"][steady], run["x_centroid"][steady], 1)[0])
    friction = run.number("line_friction") * speed / run.number("surface_tension")
    report.value("speed", number(1000 * speed))
    for end, threshold, sign in (("front", "theta_advancing", 1), ("rear", "theta_receding", -1)):
        angles = run[f"angle_{end}"][steady]
        by_law = math.degrees(math.acos(math.cos(math.radians(run.number(threshold))) - sign * friction))
        report.at_most(f"Sliding in 3D: the {end} angle's range, in degrees", float(np.ptp(angles)), 1.5)
        report.near(f"Sliding in 3D: the {end} angle", float(angles.mean()), round(by_law, 1), 0.03)


def verify(runner: Runner, report: Report) -> None:
    check_threshold(runner, report)
    runs = runner.run_all({h: PINNED.but(h=h) for h in (0.35, 0.25, 0.2)})
    report.value("pinned", ", ".join(f"{pull_over_weight(run):.3f} at h {h}" for h, run in runs.items()))
    report.near("Pinned in 3D: the line's pull over the weight", pull_over_weight(runs[min(runs)]), 1, 0.05)
    check_sliding_water(runner, report)
