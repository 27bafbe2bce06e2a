"""The published drops of data/experiments/, each as a case with the program's default resolution."""

import csv
import math
from collections.abc import Mapping

import numpy as np

from results import Array
from runs import ROOT, Case, case

Row = Mapping[str, float]

SQUALANE = case(
    axisymmetric="yes",
    density=809,
    viscosity="34mPas",
    surface_tension="32mN/m",
    diameter="2mm",
    release_height=0,
    theta=41,
    t_end=0.24,
)
SQUALANE_VOLUME = 4 / 3 * math.pi * 1e-9
SQUALANE_TIME = 0.034 * math.pow(SQUALANE_VOLUME, 1 / 3) / 0.032  # the unit of Lavi and Marmur's fit
SQUALANE_AREA = 4.49 * math.pow(SQUALANE_VOLUME, 2 / 3)


def rows_of(name: str) -> list[Row]:
    with (ROOT / "data/experiments" / name).open(encoding="utf-8") as file:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]


def bounce_case(row: Row) -> Case:
    """The units are the ball's radius and its capillary time, so the program's We is 1."""
    ball = case(axisymmetric="yes", theta=180, release_height=0.02)
    return ball.but(Re=1 / row["Oh"], g=row["Bo"], impact_speed=math.sqrt(row["We"]))


def impact_case(row: Row) -> Case:
    return case(
        axisymmetric="yes",
        density=row["density"],
        viscosity=f"{row['viscosity_mPas']:g}mPas",
        surface_tension=f"{row['surface_tension_mN_m']:g}mN/m",
        diameter=f"{row['diameter_mm']:g}mm",
        impact_speed=row["speed"],
        theta=163,
    )


def water_case(row: Row) -> Case:
    """The angles are the means of the two textures'."""
    water = case(axisymmetric="yes", density=997.2, viscosity="0.944mPas", surface_tension="72.5mN/m")
    wall = water.but(theta_advancing=163.5, theta_receding=158)
    return wall.but(diameter=f"{row['diameter_mm']:g}mm", impact_speed=row["speed"])


def force_case(row: Row) -> Case:
    """The first peak comes before the drop has gone by its own diameter."""
    liquid = {key: row[key] for key in ("density", "viscosity", "surface_tension", "diameter")}
    ball = case(axisymmetric="yes", theta=180, impact_speed=row["speed"], **liquid)
    return ball.but(t_end=0.6 * row["diameter"] / row["speed"])


def squalane_fit(time: Array) -> Array:
    """The wetted area over its final value, at times in units of `SQUALANE_TIME`."""
    return np.asarray(1 - np.exp(-0.471 * time**0.699 / 4.49))
