"""400 impacts of water finish, and the borders between their outcomes hold when h is halved."""

from collections import Counter

import numpy as np

from report import Report
from runs import Case, Runner, case

Cell = tuple[int, int]

SPEEDS, ANGLES = np.linspace(0.1, 1.5, 20), np.linspace(20, 180, 20)
CELLS = [(i, j) for i in range(len(SPEEDS)) for j in range(len(ANGLES))]
LETTERS = {"deposition": "·", "partial rebound": "p", "rebound": "R", None: "?"}


def impact(cell: Cell) -> Case:
    drop = case(axisymmetric="yes", liquid="water", diameter="2mm")
    return drop.but(impact_speed=float(SPEEDS[cell[0]]), theta=float(ANGLES[cell[1]]))


def around(cell: Cell, *, diagonals: bool) -> list[Cell]:
    """The cell itself is among them."""
    apart = {other: (abs(other[0] - cell[0]), abs(other[1] - cell[1])) for other in CELLS}
    return [other for other, steps in apart.items() if (max(steps) if diagonals else sum(steps)) <= 1]


def on_finer_mesh(runner: Runner, coarse: dict[Cell, str | None]) -> dict[Cell, str | None]:
    """The cells beside a border, and then the neighbours of each that has changed."""
    fine: dict[Cell, str | None] = {}
    due = {cell for cell in CELLS if len({coarse[other] for other in around(cell, diagonals=False)}) > 1}
    while due:
        runs = runner.attempt_all(
            {cell: impact(cell).but(h="0.08mm", t_end="outcome") for cell in sorted(due)}
        )
        fine |= {cell: run.outcome for cell, run in runs.items()}
        changed = [cell for cell in due if fine[cell] != coarse[cell]]
        due = {other for cell in changed for other in around(cell, diagonals=False)} - fine.keys()
    return fine


def verify(runner: Runner, report: Report) -> None:
    runs = runner.attempt_all({cell: impact(cell) for cell in CELLS})
    print(*(f"  {impact(cell)}: {run.message}" for cell, run in runs.items() if run.status), sep="\n")
    report.at_least("Impacts that finish", sum(run.status == 0 for run in runs.values()), 398)
    unsure = [cell for cell, run in runs.items() if run.outcome is None]
    report.value("unsure", len(unsure))
    runs |= runner.attempt_all({cell: impact(cell).but(t_end="outcome") for cell in unsure})
    coarse = {cell: run.outcome for cell, run in runs.items()}
    print(f"  {Counter(coarse.values())}", flush=True)

    fine = on_finer_mesh(runner, coarse)
    for i, speed in reversed(list(enumerate(SPEEDS))):
        rows = (
            " ".join(LETTERS[known[i, j]] if (i, j) in known else " " for j in range(len(ANGLES)))
            for known in (coarse, fine)
        )
        print(f"  {speed:.2f} m/s ", *rows, sep="    ")
    stopped = [cell for cell, outcome in fine.items() if outcome is None]
    report.at_most("Finer runs that stop", len(stopped), 0)
    fine = {cell: outcome for cell, outcome in fine.items() if outcome}
    far = [
        cell for cell in fine if fine[cell] not in {coarse[other] for other in around(cell, diagonals=True)}
    ]
    report.value("refined", len(fine) + len(stopped))
    report.value("changed", sum(fine[cell] != coarse[cell] for cell in fine))
    report.at_most("Cells whose outcome moves by more than one cell", len(far), 0)
