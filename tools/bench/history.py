"""The drops that all runs to a given accuracy compute, and the error of a run's history."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from results import Array
from runs import Case, RunError, case

END = 1.0
PLANE, AXISYMMETRIC, SPACE = GEOMETRIES = ("plane", "axisymmetric", "3D")


@dataclass(frozen=True)
class Drop:
    """A half ellipse or half ellipsoid that starts from rest, and the geometry in which it is computed."""

    geometry: str
    theta: int = 60

    @property
    def semi_axes(self) -> tuple[float, ...]:
        if self.geometry == SPACE and self.theta != 60:
            return (1.25, 0.8, 1)
        return (1, 1) if self.geometry == PLANE else (1, 1, 1)

    @property
    def physics(self) -> dict[str, float]:
        return {"Re": 20, "We": 1, "g": 1, "theta": self.theta, "beta_s": 0.1, "beta_c": 0}

    def case(self, steps: int) -> Case:
        shape = case(semi_axes=self.semi_axes, axisymmetric="yes" if self.geometry == AXISYMMETRIC else "no")
        return shape.but(**self.physics, tau=END / steps, t_end=END, snapshot_every=END, remesh="off")

    def __str__(self) -> str:
        return f"{self.geometry}, {self.theta}°"


@dataclass(frozen=True)
class History:
    t: Array
    z_centroid: Array
    volume_error: float = 0  # the largest
    cells: int = 0

    def __post_init__(self) -> None:
        if not (abs(self.t[-1] - END) < 1e-9 and np.isfinite(self.z_centroid).all()):
            raise RunError(f"a run on {self.cells} cells gave no finite history up to t = {END}")

    @staticmethod
    def of(run: Mapping[str, Any]) -> "History":
        worst = float(np.abs(run["volume_error"]).max())
        return History(np.array(run["t"]), np.array(run["z_centroid"]), worst, int(run["cells"]))

    @property
    def steps(self) -> int:
        return self.t.size - 1

    def at(self, t: Array) -> Array:
        return np.asarray(np.interp(t, self.t, self.z_centroid))

    def error(self, reference: "History") -> float:
        """The largest distance from a reference, at this run's own steps."""
        return float(np.abs(self.z_centroid - reference.at(self.t)).max())
