"""A program's settings from coarse to fine, and the first of them that reaches a tolerance for good."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Generic

from entrants import Entrant, Mesh
from history import Drop, History
from programs import Clocked, Programs


def finer_than(rungs: Sequence[tuple[Mesh, int]], k: int) -> list[tuple[Mesh, int]]:
    """The later rungs, and rung k refined in step alone and in mesh alone, which undoes a cancellation."""
    mesh, steps = rungs[k]
    next_meshes = [other for other, _ in rungs[k:] if other != mesh][:1]
    return [*rungs[k + 1 :], (mesh, 2 * steps), *((other, steps) for other in next_meshes)]


def candidates(
    rungs: Sequence[tuple[Mesh, int]], errors: Mapping[tuple[Mesh, int], float], tolerance: float
) -> list[int]:
    """The rungs from which on all pass. Those on the last mesh are left out, since nothing confirms them."""
    return [
        k
        for k, (mesh, _) in enumerate(rungs)
        if mesh != rungs[-1][0] and all(errors[rung] <= tolerance for rung in rungs[k:])
    ]


@dataclass(frozen=True)
class Finish:
    """A setting's result. It has a time only if it counts."""

    setting: str
    history: History
    error: float
    seconds: Clocked | None


@dataclass(frozen=True)
class Ladder(Generic[Mesh]):
    entrant: Entrant[Mesh]
    rungs: Sequence[tuple[Mesh, int]]

    def errors(self, programs: Programs, drop: Drop, reference: History) -> list[float]:
        return [run.error(reference) for run in self.entrant.histories(programs, drop, self.rungs)]

    def first_within(
        self, programs: Programs, drop: Drop, reference: History, tolerance: float
    ) -> int | None:
        """The first rung that passes, with all finer settings."""
        errors = dict(zip(self.rungs, self.errors(programs, drop, reference), strict=True))
        for k in candidates(self.rungs, errors, tolerance):
            finer = self.entrant.histories(programs, drop, finer_than(self.rungs, k))
            if all(run.error(reference) <= tolerance for run in finer):
                return k
        return None

    def finish(self, programs: Programs, drop: Drop, reference: History, tolerance: float) -> Finish:
        """The first rung that counts, with its time; or else the last rung."""
        k = self.first_within(programs, drop, reference, tolerance)
        mesh, steps = self.rungs[-1 if k is None else k]
        (run,) = self.entrant.histories(programs, drop, [(mesh, steps)])
        seconds = None if k is None else self.entrant.clock(programs, drop, mesh, steps)
        return Finish(self.entrant.describe(mesh, run), run, run.error(reference), seconds)
