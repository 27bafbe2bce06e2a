"""The error bars of `converge` for impacts, for drops at rest and in 3D, against finer axisymmetric runs."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bars import HEADER, bar_ratios, holds, table_rows
from report import Report
from runs import Case, Runner, case


def impact(seed: int) -> tuple[Case, Case]:
    """An axisymmetric ball that bounces, wetting the wall or not. Its runs have h = 0.48, 0.24 and 0.12."""
    draw = random.Random(seed).uniform
    speed = round(draw(0.8, 1.8), 2)
    ball = case(axisymmetric="yes", impact_speed=speed, Re=round(draw(10, 40)), g=round(draw(0.02, 0.1), 3))
    ball = ball.but(theta=round(draw(160, 170)) if seed % 2 else 180, t_end=3.3, snapshot_every=3.3)
    return ball.but(h=0.48, tau=0.06), ball.but(h=0.04, tau=0.005)


def sessile_drop(seed: int) -> Case:
    """Every other one holds an exact volume, as an SI drop does."""
    draw = random.Random(seed).uniform
    drop = case(theta=round(draw(35, 125)), g=round(draw(0, 3), 2), Re=round(draw(1, 4), 1))
    return drop.but(diameter=2 / math.cbrt(2)) if seed % 2 else drop


def exact_round(drop: Case) -> Case:
    return drop.but(axisymmetric="yes", scheme="midpoint", h=0.025)


def round_at_rest(seed: int) -> tuple[Case, Case]:
    drop = sessile_drop(seed).but(axisymmetric="yes", t_end="rest")
    return drop.but(h=0.33, scheme="midpoint"), exact_round(drop).but(step_tolerance=1e-4)


def at_rest_in_3d(seed: int) -> tuple[Case, Case]:
    drop = sessile_drop(seed).but(t_end="rest")
    return drop.but(dimension=3, h=0.45), exact_round(drop).but(step_tolerance=1e-4)


def moving_in_3d(seed: int) -> tuple[Case, Case]:
    drop = sessile_drop(seed).but(beta_c=0.5, t_end=0.6, snapshot_every=0.6, scheme="midpoint")
    return drop.but(dimension=3, h=0.45, tau=0.1), exact_round(drop).but(tau=0.006)


@dataclass(frozen=True)
class Family:
    name: str
    case_and_reference: Callable[[int], tuple[Case, Case]]
    results: Sequence[str]
    seeds: range


SHAPE = ("z_centroid", "height", "wetted", "angle")
FAMILIES = (
    Family("Impacts", impact, ("widest", "contact_time", "restitution"), range(4)),
    Family("Axisymmetric, at rest", round_at_rest, (*SHAPE, "settling_time"), range(6)),
    Family("3D, at rest", at_rest_in_3d, SHAPE, range(6)),
    Family("3D, moving", moving_in_3d, SHAPE, range(6)),
)


def verify(runner: Runner, report: Report) -> None:
    rows, medians = [], []
    for family in FAMILIES:
        pairs = {seed: family.case_and_reference(seed) for seed in family.seeds}
        cases, references = ({seed: pair[k] for seed, pair in pairs.items()} for k in (0, 1))
        ratios = bar_ratios(runner, cases, references, family.results)
        rows += table_rows(family.results, ratios, f"{family.name}: ")
        medians.append(f"{np.median(ratios):.1f}")
        report.at_most(f"{family.name}: bars that are too short", int((~(ratios >= 1)).sum()), 0)
        report.at_least(
            f"{family.name}: share of results within a finite bar", float(holds(ratios).mean()), 0.8
        )
    report.verdict("verdict", "No bar is too short")
    report.value("medians", ", ".join(medians))
    report.table("results", HEADER, rows)
