"""Water bounces through jets and bubbles, and presses on the wall, as measured and with nothing fitted."""

import numpy as np

from analysis import largest, worst_energy_defect
from laboratory import signed
from laboratory_pictures import draw_sweep
from published import force_case, rows_of, water_case
from report import Report, percent
from runs import Runner, case

BALL = case(
    axisymmetric="yes", density=998, viscosity="1mPas", surface_tension="72mN/m", diameter="2mm", theta=160
)
SPEEDS = [k / 20 for k in range(4, 31)]


def median_size(errors: list[float]) -> float:
    return float(np.median(np.abs(errors)))


def check_bounces(runner: Runner, report: Report) -> None:
    rows = rows_of("water.csv")
    runs = runner.run_all(dict(enumerate(map(water_case, rows)))).values()
    table, widths, times = [], [], []
    for row, run in zip(rows, runs, strict=True):
        widest, time = run.result("widest") / run.number("diameter"), 1000 * run.result("contact_time")
        widths.append(widest / row["widest_over_diameter"] - 1)
        times.append(time / row["contact_time_ms"] - 1)
        spread = [f"{row['widest_over_diameter']:.2f}", f"{widest:.2f} ({signed(widths[-1])})"]
        contact = [f"{row['contact_time_ms']:.1f}", f"{time:.1f} ({signed(times[-1])})"]
        shed = percent(run.result("shed_volume") / run["volume"][0])
        table.append([row["diameter_mm"], row["speed"], *spread, *contact, shed])
    header = ["D, mm", "V, m/s", "Widest/D, measured", "Ours", "Contact in ms, measured", "Ours", "Shed"]
    report.table("bounces", header, table)
    report.at_most("Eight bounces: median error of the widest spread", median_size(widths), 0.02)
    # Round-off alone moves this by as much as the two figures after it show.
    report.disagreement(
        "Eight bounces: median error of the contact time", median_size(times), "≤ 0.1", 0.1, 0.025
    )
    for name, factor in (("nearly", 0.99), ("half", 0.5)):
        cases = [
            water_case(row).but(tau=factor * run.number("tau"), t_end="14ms")
            for row, run in zip(rows, runs, strict=True)
        ]
        again = zip(rows, runner.run_all(dict(enumerate(cases))).values(), strict=True)
        report.value(
            name,
            percent(
                median_size(
                    [1000 * run.result("contact_time") / row["contact_time_ms"] - 1 for row, run in again]
                )
            ),
        )


def check_forces(runner: Runner, report: Report) -> None:
    rows = rows_of("impact_force.csv")
    runs = runner.run_all(dict(enumerate(map(force_case, rows)))).values()
    errors = [
        run.result("peak_force")
        / (row["density"] * (row["speed"] * row["diameter"]) ** 2)
        / row["first_peak"]
        - 1
        for row, run in zip(rows, runs, strict=True)
    ]
    report.at_most("30 first peaks of the force: median error", median_size(errors), 0.04)
    report.value("forces", f"{signed(min(errors))} to {signed(max(errors))}")


def check_sweep(runner: Runner, report: Report) -> None:
    runs = runner.attempt_all({speed: BALL.but(impact_speed=speed) for speed in SPEEDS})
    bounced = [run.status == 0 and run.result("restitution") > 0 for run in runs.values()]
    report.at_least("The sweep: runs that bounce and finish", sum(bounced), len(SPEEDS))
    report.at_most(
        "The sweep: volume error", largest(run.worst("volume_error") for run in runs.values()), 1e-13
    )
    report.at_most("The sweep: energy defect", largest(map(worst_energy_defect, runs.values())), 1e-12)
    draw_sweep(runs)


def verify(runner: Runner, report: Report) -> None:
    check_bounces(runner, report)
    check_forces(runner, report)
    check_sweep(runner, report)
