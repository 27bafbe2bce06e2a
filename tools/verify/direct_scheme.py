"""Whether the direct scheme keeps a spurious velocity, over mesh size, time step, friction and end time."""

import numpy as np

from analysis import kinetic_peak, largest, smallest, worst_energy_defect
from experiments import BY_FRICTION, BY_STEP, ENERGY, STEPS, WALL_FRICTIONS
from report import Report, percent
from runs import Run, Runner

DIRECT = ENERGY.but(scheme="direct")
VARIANTS = {
    **{f"τ {tau}": BY_STEP["direct", tau] for tau in STEPS},
    **{f"β_s {beta}": BY_FRICTION["direct", beta] for beta in (0, 1)},
    **{f"h {h}": DIRECT.but(h=h) for h in (0.2, 0.05)},
    "Gmsh mesh, not symmetric": DIRECT.but(mesh="data/reference/half_disc.msh"),
    "θ 60°": DIRECT.but(theta=60),
    "g 10": DIRECT.but(g=10),
}
TIMES = (30, 60, 120)


def late_energy_change(run: Run) -> float:
    """Over the second half of the run."""
    return float(run["E"][-1] - run["E"][len(run["E"]) // 2])


def check_rest(runner: Runner, runs: dict[str, Run], report: Report) -> None:
    residual = largest(kinetic_peak(run, TIMES[-1]) for run in runs.values())
    report.at_most("Largest kinetic energy at the end", report.value("residual", residual), 1e-12)
    falling = largest(kinetic_peak(run, TIMES[-1]) / kinetic_peak(run, TIMES[-2]) for run in runs.values())
    report.at_most("That over its value at half the time", falling, 1)
    longer = runner.run(DIRECT.but(h=0.2, t_end=400))
    report.at_most("Kinetic energy at t = 400", report.value("longer", kinetic_peak(longer, 400)), 1e-24)
    report.at_least("Least late change of the energy", smallest(map(late_energy_change, runs.values())), 0)
    report.verdict("rest-verdict", "**not reproduced**")
    unslid = kinetic_peak(runner.run(ENERGY.but(tangential="drift-free")), TIMES[-1])
    report.at_most(
        "Consistent and drift-free: final kinetic energy", report.value("drift-free", unslid), 1e-20
    )


def check_final_energies(report: Report, name: str, runs: list[Run]) -> None:
    """The runs are in the order in which the paper's energies rise."""
    volumes, energies = ([run.last(column) for run in runs] for column in ("volume", "E"))
    report.value(name, ", ".join(f"{energy:.4f}" for energy in energies))
    report.at_least(f"By {name}: least gap between final energies", smallest(np.diff(energies)), 1e-4)
    report.at_least(
        "Their correlation with the final volume", float(np.corrcoef(volumes, energies)[0, 1]), 0.999
    )


def verify(runner: Runner, report: Report) -> None:
    runs = runner.run_all(VARIANTS)
    rows = [
        [
            name,
            *(kinetic_peak(run, t) for t in TIMES),
            late_energy_change(run),
            percent(run.last("volume_error")),
        ]
        for name, run in runs.items()
    ]
    header = ["Direct scheme", *(f"E_kin, t {t}" for t in TIMES), "Change of E, t 60 to 120", "Volume"]
    report.table("variants", header, rows)
    lost = [-run.last("volume_error") for run in runs.values()]
    report.value("lost", f"{percent(smallest(lost))} to {percent(largest(lost))}")
    defect = smallest(map(worst_energy_defect, runs.values()))
    report.at_least("Worst energy defect, in the run where it is least", report.value("defect", defect), 1e-8)
    report.verdict("law-verdict", "reproduced")
    check_final_energies(report, "step", [runs[f"τ {tau}"] for tau in reversed(STEPS)])
    check_final_energies(report, "friction", [runner.run(BY_FRICTION["direct", b]) for b in WALL_FRICTIONS])
    report.verdict("limit-verdict", "reproduced, but the cause is lost volume")
    check_rest(runner, runs, report)
