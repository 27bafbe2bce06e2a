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
    water_case,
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
    for what, column, limit in zip(QUANTITIES, errors[ohnesorge < 0.1].T, (0.015, 0.05, 0.07), strict=True):
        report.at_most(
            f"Simulated bounces with Oh under 0.1: worst error of the {what}", largest(abs(column)), limit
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
    rows = rows_of("impacts.csv")
    runs = runner.attempt_all(dict(enumerate(map(impact_case, rows))))
    table = []
    for row, run in zip(rows, runs.values(), strict=True):
        ours, viscosity = rebound(run), row["viscosity_mPas"]
        widest, contact = row["widest_over_diameter"], row["contact_time_ms"]
        time = 1000 * ours.contact_time
        our_time = cause(run) if math.isnan(time) else f"{time:.1f} ({signed(time / contact - 1)})"
        our_width = f"{ours.widest:.2f} ({signed(ours.widest / widest - 1)})"
        table.append([viscosity, row["speed"], f"{widest:.2f}", our_width, f"{contact:.1f}", our_time])
        name = f"{viscosity:g} mPa s at {row['speed']:g} m/s"
        if viscosity < 1:
            report.near("Water: widest spread", ours.widest, widest, 0.06)
            ending = "finishes" if run.status == 0 else cause(run)
            is_named = any(word in ending for word in ("finishes", "jet", "pinches off", "bubble"))
            report.check("Water: its jet", ending, "finishes, or names it", holds=is_named)
        elif viscosity < 100:
            report.near(f"{name}: widest spread", ours.widest, widest, 0.05)
            report.near(f"{name}: contact time in ms", time, contact, 0.17)
    header = ["μ, mPa s", "V, m/s", "Widest/D, measured", "Ours", "Contact in ms, measured", "Ours"]
    report.table("impacts", header, table)


def check_water(runner: Runner, report: Report) -> None:
    rows = rows_of("water.csv")
    runs = runner.attempt_all(dict(enumerate(map(water_case, rows)))).values()
    table, errors = [], []
    for row, run in zip(rows, runs, strict=True):
        ours, theirs = rebound(run).widest, row["widest_over_diameter"]
        errors.append(ours / theirs - 1)
        ending = "finishes" if run.status == 0 else cause(run)
        table.append(
            [row["diameter_mm"], row["speed"], f"{theirs:.2f}", f"{ours:.2f} ({signed(errors[-1])})", ending]
        )
    report.table("water", ["D, mm", "V, m/s", "Widest/D, measured", "Ours", "How the run ends"], table)
    report.at_most(
        "Eight water drops: median error of the widest spread", float(np.median(np.abs(errors))), 0.02
    )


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
    check_water(runner, report)
    check_spreading(runner, report)
