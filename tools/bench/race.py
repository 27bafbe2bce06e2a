"""Time to a given error in the centroid's history, beside pyoomph, and whether the two programs agree."""

import math
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.axes import Axes

import style
from blocks import HalfBall
from entrants import Pyoomph
from history import AXISYMMETRIC, GEOMETRIES, PLANE, SPACE, Drop
from ladder import Finish, Ladder
from programs import Programs
from references import Reference, reference
from report import Report, markdown_table, number
from runs import ROOT
from settings import OURS, PEER, THEIRS

DROPS = [Drop(geometry, theta) for theta in (60, 120) for geometry in GEOMETRIES]
TOLERANCES = {"1e-3": 1e-3, "1e-4": 1e-4}
AGREEMENT = "Agreement"  # opens the checks whose miss fails the benchmark
PICTURE = ROOT / "tools/bench/race.png"
SESSILE, WHOLE, MIRRORED = "sessile", "pyoomph", "pyoomph, mirrored"
COLOURS = {SESSILE: style.BLUE, WHOLE: style.VERMILION, MIRRORED: style.GREY}


def ladders(geometry: str) -> dict[str, Ladder[Any]]:
    ours, theirs = OURS[geometry], THEIRS[geometry]
    if geometry == AXISYMMETRIC:
        return {SESSILE: ours, WHOLE: theirs}
    return {SESSILE: ours, WHOLE: Ladder(replace(PEER, unfolded=True), theirs.rungs), MIRRORED: theirs}


@dataclass(frozen=True)
class Race:
    drop: Drop
    reference: Reference
    finishes: dict[str, dict[str, Finish]]  # by tolerance and entrant
    finest: float  # the error of our last rung

    @staticmethod
    def run(programs: Programs, drop: Drop) -> "Race":
        exact, entrants = reference(programs, drop), ladders(drop.geometry)
        finishes = {
            label: {
                name: ladder.finish(programs, drop, exact.history, tolerance)
                for name, ladder in entrants.items()
            }
            for label, tolerance in TOLERANCES.items()
        }
        return Race(drop, exact, finishes, entrants[SESSILE].errors(programs, drop, exact.history)[-1])

    def seconds(self, label: str, name: str) -> float:
        """Of the steps alone. NaN, which misses every target, if the entrant has not finished."""
        finish = self.finishes[label].get(name)
        return finish.seconds.steps if finish and finish.seconds else math.nan

    def lead(self, label: str, name: str) -> float:
        return self.seconds(label, name) / self.seconds(label, SESSILE)

    def rows(self, label: str) -> list[list[object]]:
        rows: list[list[object]] = []
        for name, finish in self.finishes[label].items():
            clocked, lead = finish.seconds, self.lead(label, name)
            times = [number(clocked.steps, 2), number(clocked.whole, 2)] if clocked else ["not reached", ""]
            ratio = "" if name == SESSILE or math.isnan(lead) else number(lead, 2)
            rows.append(
                [self.drop, name, finish.setting, f"{finish.error:.1e}".replace("e-0", "e-"), *times, ratio]
            )
        return rows

    def leads(self, label: str) -> list[str]:
        """Over the whole drop in pyoomph, and over its mirrored part."""
        cells = []
        for name in (WHOLE, MIRRORED):
            ours, theirs = (not math.isnan(self.seconds(label, who)) for who in (SESSILE, name))
            alone = "only sessile" if ours else "only pyoomph" if theirs else "neither"
            cells.append(number(self.lead(label, name), 2) if ours and theirs else alone)
        return cells if MIRRORED in self.finishes[label] else [cells[0], ""]

    def check_agreement(self, report: Report) -> None:
        """A reference should be good to half of the least tolerance that a ladder can reach."""
        ours, theirs = (1e-3, 5e-4) if self.drop.geometry == SPACE else (3e-4, 5e-5)
        report.at_most(f"{AGREEMENT} of our finest run with the reference: {self.drop}", self.finest, ours)
        report.at_most(
            f"The reference's distance from a coarser one: {self.drop}", self.reference.doubt, theirs
        )


def draw_times(axes: Axes, races: list[Race], label: str) -> None:
    for offset, (name, colour) in zip((-0.22, 0, 0.22), COLOURS.items(), strict=True):
        seconds = [race.seconds(label, name) for race in races]
        axes.semilogx(seconds, [k + offset for k in range(len(races))], "o", color=colour, label=name)
        for k, race in enumerate(races):
            if name in race.finishes[label] and math.isnan(seconds[k]):
                place = axes.get_yaxis_transform()
                axes.text(
                    0.99,
                    k + offset,
                    "not reached",
                    color=colour,
                    transform=place,
                    ha="right",
                    va="center",
                    size=8,
                )
    axes.set_yticks(range(len(races)), [str(race.drop) for race in races])
    axes.set(
        title=f"To an error of {label}", xlabel="CPU time of the steps, s", ylim=(len(races) - 0.5, -0.5)
    )
    axes.margins(x=0.2)


def draw(races: list[Race]) -> None:
    figure = style.new_figure(9, 4.4)
    panels = figure.subplots(1, len(TOLERANCES), sharex=True, sharey=True)
    for label, axes in zip(TOLERANCES, panels, strict=True):
        draw_times(axes, races, label)
    panels[-1].legend(loc="lower left")
    style.save(figure, PICTURE, dpi=110)


def measure(programs: Programs, report: Report) -> None:
    races = [Race.run(programs, drop) for drop in DROPS]
    header = ["Drop", "Program", "Setting", "Error", "Steps, s", "Process, s", "Times our steps"]
    for label in TOLERANCES:
        print(f"To {label}:", markdown_table(header, [row for race in races for row in race.rows(label)]))
    for name, place in ((SESSILE, "our-volume"), (WHOLE, "their-volume")):
        report.value(
            place, number(max(race.finishes["1e-3"][name].history.volume_error for race in races), 2)
        )
    conservative = Pyoomph(gcl=True, newton_tolerance=1e-8)
    (run,) = conservative.histories(programs, Drop(PLANE), [(HalfBall(2, 1, 1, 1, left=0), 10)])
    report.value("gcl-volume", run.volume_error)
    report.table(
        "leads",
        ["Drop", *(f"{what} {label}" for label in TOLERANCES for what in ("To", "Mirrored, to"))],
        [[race.drop, *(cell for label in TOLERANCES for cell in race.leads(label))] for race in races],
    )
    for race in races:
        race.check_agreement(report)
    draw(races)
