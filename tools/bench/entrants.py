"""The two programs of the race behind one interface: the history of a setting, and the time that it takes."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Protocol, TypeVar

import numpy as np

from blocks import HalfBall
from history import AXISYMMETRIC, END, Drop, History
from programs import HERE, REPEATS, Clocked, Programs
from runs import Case
from store import load, save

Mesh = TypeVar("Mesh")
Mesh_contra = TypeVar("Mesh_contra", contravariant=True)
PYOOMPH_FILES = [HERE / name for name in ("peer_pyoomph.py", "blocks.py", "requirements.txt")]


class Entrant(Protocol[Mesh_contra]):
    """A setting is a mesh and a number of steps."""

    def histories(
        self, programs: Programs, drop: Drop, settings: Sequence[tuple[Mesh_contra, int]]
    ) -> list[History]: ...

    def clock(self, programs: Programs, drop: Drop, mesh: Mesh_contra, steps: int) -> Clocked: ...

    def describe(self, mesh: Mesh_contra, run: History) -> str: ...


@dataclass(frozen=True)
class Edges:
    h: float
    h_line: float | str = "off"
    h_bulk: float | str = "h"

    def __str__(self) -> str:
        return ", ".join(
            f"{key} = {value}" for key, value in asdict(self).items() if not isinstance(value, str)
        )


def history_of(programs: Programs, case: Case) -> History:
    place = programs.store.place([programs.program], case.fingerprint())
    if not place.exists():
        results = programs.run(case).results
        columns = {name: results[name].tolist() for name in ("t", "z_centroid", "volume_error")}
        save(place, {**columns, "cells": results["cells"][0]})
    return History.of(load(place))


@dataclass(frozen=True)
class Sessile:
    lumping: float
    mirror: str = "none"

    def case(self, drop: Drop, mesh: Edges, steps: int) -> Case:
        return drop.case(steps).but(
            scheme="midpoint", lumping=self.lumping, mirror=self.mirror, **asdict(mesh)
        )

    def histories(
        self, programs: Programs, drop: Drop, settings: Sequence[tuple[Edges, int]]
    ) -> list[History]:
        return [history_of(programs, self.case(drop, *setting)) for setting in settings]

    def clock(self, programs: Programs, drop: Drop, mesh: Edges, steps: int) -> Clocked:
        return programs.clock(self.case(drop, mesh, steps))

    def describe(self, mesh: Edges, run: History) -> str:
        return f"{mesh}: {run.cells} cells, {run.steps} steps"


@dataclass(frozen=True)
class Pyoomph:
    gcl: bool = False
    stretch: float = 1.5  # step k of n ends at (k/n)^stretch, since the start is abrupt and of first order
    newton_tolerance: float = 1e-3  # of the residual; at 1e-2 the error doubles
    unfolded: bool = False  # times the whole drop; its history is that of the half or quarter, by symmetry

    def histories(
        self, programs: Programs, drop: Drop, settings: Sequence[tuple[HalfBall, int]]
    ) -> list[History]:
        """What is not stored yet is computed in one process, since pyoomph takes seconds to start."""
        places = {
            (mesh, steps): programs.store.place(PYOOMPH_FILES, self._job(drop, mesh, [steps]))
            for mesh, steps in settings
        }
        missing = [setting for setting, place in places.items() if not place.exists()]
        jobs = [self._job(drop, mesh, [steps]) for mesh, steps in missing]
        for setting, (run,) in zip(missing, programs.peer("pyoomph", jobs) if jobs else [], strict=True):
            save(places[setting], run)
        return [History.of(load(places[setting])) for setting in settings]

    def clock(self, programs: Programs, drop: Drop, mesh: HalfBall, steps: int) -> Clocked:
        """The repeats share a process, whose time counts only one of them."""
        repeats = 1 if mesh.dimension == 3 or steps > 30 else REPEATS
        mesh = replace(mesh, across=2 * mesh.across, left=-1) if self.unfolded else mesh
        (runs,), cost = programs.timed_peer("pyoomph", [self._job(drop, mesh, [steps] * repeats)])
        seconds = [float(run["seconds"]) for run in runs]
        return Clocked(min(seconds), cost.seconds - sum(seconds[1:]))

    def describe(self, mesh: HalfBall, run: History) -> str:
        copies = 2 ** (mesh.dimension - 1) if self.unfolded else 1
        return f"{copies * run.cells} cells, {run.steps} steps"

    def _job(self, drop: Drop, mesh: HalfBall, counts: Sequence[int]) -> dict[str, object]:
        # Many short steps, or many small cells, have small residuals, which a loose tolerance would accept.
        is_fine = max(counts) > 70 or (mesh.dimension == 3 and mesh.layers > 1)
        return {
            "physics": drop.physics,
            "semi_axes": drop.semi_axes[-mesh.dimension :],
            "revolved": drop.geometry == AXISYMMETRIC,
            "mesh": asdict(mesh),
            "times": [(END * np.linspace(0, 1, steps + 1) ** self.stretch).tolist() for steps in counts],
            # Laplace smoothing is cheaper, but lets a receding line run over a thin layer of cells.
            "hyperelastic": drop.theta > 90 and mesh.layers > 1,
            "gcl": self.gcl,
            "newton_tolerance": min(self.newton_tolerance, 1e-4 if is_fine else 1),
        }
