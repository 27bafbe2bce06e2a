"""Bounces, impacts and slow spreading against published measurements, with nothing fitted."""

import math

import numpy as np

from analysis import largest
from laboratory_pictures import draw_bounces, draw_spreading
from published import (
    SQUALANE,
    SQUALANE_AREA,
    SQUALANE_TIME,
    Row,
    bounce_case,
    impact_case,
    rows_of,
    squalane_fit,
)
from rebound import Rebound, rebound
from report import Report
from results import Array
from runs import Run, Runner

QUANTITIES = ("widest radius, relative", "contact time, relative", "restitution")


def signed(share: float) -> str:
    return "none" if math.isnan(share) else f"{share:+.1%}"


def differences(rows: list[Row], ours: list[Rebound]) -> Array:
    """For each bounce, ours less theirs in each of `QUANTITIES`. Without a rebound the last two are NaN."""
    return np.array(
        [
            [
                b.widest / row["widest"] - 1,
                b.contact_time / row["contact_time"] - 1,
                b.restitution - row["restitution"],
            ]
            for row, b in zip(rows, ours, strict=True)
        ]
    )


def run_bounces(runner: Runner, rows: list[Row]) -> list[Run]:
    return list(runner.attempt_all(dict(enumerate(map(bounce_case, rows)))).values())


def check_simulated(runner: Runner, report: Report) -> None:
    rows = rows_of("rebound_simulated.csv")
    errors = differences(rows, [rebound(run) for run in run_bounces(runner, rows)])
    ohnesorge, weber = (np.array([row[key] for row in rows]) for key in ("Oh", "We"))
    table = []
    for value in np.unique(ohnesorge):
        chosen = ohnesorge == value
        low, high = errors[chosen].min(axis=0), errors[chosen].max(axis=0)
        shares = [f"{signed(low[i])} to {signed(high[i])}" for i in (0, 1)]
        webers = f"{weber[chosen].min():.2g} to {weber[chosen].max():.2g}"
        table.append([float(value), webers, int(chosen.sum()), *shares, f"{low[2]:+.3f} to {high[2]:+.3f}"])
    report.table("simulated", ["Oh", "We", "Bounces", "Widest", "Contact time", "Restitution"], table)
    thin, thick = (np.abs(errors[chosen]).max(axis=0) for chosen in (ohnesorge < 0.1, ohnesorge >= 0.1))
    name = "Simulated bounces with Oh under 0.1: worst error of the"
    report.disagreement(f"{name} {QUANTITIES[0]}", float(thin[0]), "≤ 0.015", 0.022, 0.003)
    report.at_most(f"{name} {QUANTITIES[1]}", float(thin[1]), 0.05)
    report.at_most(f"{name} {QUANTITIES[2]}", float(thin[2]), 0.07)
    report.disagreement(
        f"With a larger Oh: worst error of the {QUANTITIES[1]}", float(thick[1]), "≤ 0.05", 0.203, 0.02
    )


def check_measured(runner: Runner, report: Report) -> None:
    """A run that does not rebound counts in the median as an infinite error."""
    rows = rows_of("rebound_measured.csv")
    runs = run_bounces(runner, rows)
    ours = [rebound(run) for run in runs]
    errors = differences(rows, ours)
    sizes = np.nan_to_num(np.abs(errors), nan=math.inf)
    table = []
    for i, (key, limit) in enumerate({"widest": 0.025, "contact_time": 0.1, "restitution": 0.06}.items()):
        median = float(np.median(sizes[:, i]))
        report.at_most(f"Measured bounces: median error of the {QUANTITIES[i]}", median, limit)
        inside = sum(
            abs(getattr(b, key) - row[key]) <= row[f"{key}_error"] for row, b in zip(rows, ours, strict=True)
        )
        figures = np.nanmedian(errors[:, i]), np.nanmin(errors[:, i]), np.nanmax(errors[:, i])
        shown = [f"{x:+.3f}" if key == "restitution" else signed(x) for x in figures]
        table.append([QUANTITIES[i].partition(",")[0].capitalize(), *shown, f"{inside} of {len(rows)}"])
    report.table(
        "measured", ["Ours less theirs", "Median", "Least", "Largest", "Within their error bar"], table
    )
    lost = [
        f"We {row['We']:.2g} and Oh {row['Oh']:.2g} ({cause(run)})"
        for row, run, bounce in zip(rows, runs, ours, strict=True)
        if math.isnan(bounce.contact_time)
    ]
    report.value("lost", "; ".join(lost) or "none")
    draw_bounces(rows, ours)


def cause(run: Run) -> str:
    if run.status == 0:
        return "it stays on the wall"
    return run.message.removeprefix("error: ").partition(" near ")[0].partition(";")[0]


def check_impacts(runner: Runner, report: Report) -> None:
    """The thickest liquid runs at 180° too."""
    rows = rows_of("impacts.csv")
    cases = [*map(impact_case, rows), impact_case(rows[-1]).but(theta=180)]
    rows.append(rows[-1])
    runs = runner.attempt_all(dict(enumerate(cases)))
    table = []
    for row, run in zip(rows, runs.values(), strict=True):
        ours, viscosity = rebound(run), row["viscosity_mPas"]
        widest, contact = row["widest_over_diameter"], row["contact_time_ms"]
        time = 1000 * ours.contact_time
        our_time = cause(run) if math.isnan(time) else f"{time:.1f} ({signed(time / contact - 1)})"
        our_width = f"{ours.widest:.2f} ({signed(ours.widest / widest - 1)})"
        drop = [viscosity, row["speed"], f"{run.number('theta'):.0f}°"]
        table.append([*drop, f"{widest:.2f}", our_width, f"{contact:.1f}", our_time])
        name = f"{viscosity:g} mPa s at {row['speed']:g} m/s"
        if viscosity < 1:
            report.near("Water: widest spread", ours.widest, widest, 0.06)
        elif viscosity < 100:
            report.near(f"{name}: widest spread", ours.widest, widest, 0.05)
            report.near(f"{name}: contact time in ms", time, contact, 0.17)
        elif run.number("theta") < 180:
            report.disagreement(
                f"{name}: error of the widest spread", 1 - ours.widest / widest, "≤ 0.05", 0.11, 0.01
            )
            report.disagreement(f"{name}: bounces", int(not math.isnan(time)), "1", 0, 0)
    header = ["μ, mPa s", "V, m/s", "θ", "Widest/D, measured", "Ours", "Contact in ms, measured", "Ours"]
    report.table("impacts", header, table)


def check_spreading(runner: Runner, report: Report) -> None:
    runs = runner.run_all(
        {
            "Cox-Voinov law": SQUALANE.but(contact_law="cox-voinov", cox_ratio=10000),
            "Navier slip alone": SQUALANE,
        }
    )
    curves = {name: (run["t"] / SQUALANE_TIME, run["wetted"] / SQUALANE_AREA) for name, run in runs.items()}
    with_law, without = (largest(abs(area - squalane_fit(t))) for t, area in curves.values())
    report.at_most("Squalane with Cox-Voinov: largest error of A/A_f", report.value("cox", with_law), 0.13)
    report.value("slip", without)
    draw_spreading(curves)


def verify(runner: Runner, report: Report) -> None:
    check_simulated(runner, report)
    check_measured(runner, report)
    check_impacts(runner, report)
    check_spreading(runner, report)
