"""The race's drops in pyoomph. `peer_pyoomph.py JOBS RESULT` reads settings and writes histories.

It uses pyoomph's stock equations on curved quadratic cells, with BDF2 steps. The clocks run over the steps
alone: importing, generating and compiling code, and measuring the centroid are left out.
"""

import itertools
import json
import math
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyoomph
from pyoomph.equations import ALE, navier_stokes
from pyoomph.expressions import var, vector

from blocks import HalfBall, Point, faces

Job = dict[str, Any]


def boundary_of(face: list[Point], ball: HalfBall) -> str | None:
    if all(abs(math.hypot(*node) - 1) < 1e-12 for node in face):
        return "surface"
    if all(node[-1] == 0 for node in face):
        return "wall"
    mirrors = "xy"[: ball.dimension - 1] if ball.left == 0 else ""
    return next((f"mirror_{x}" for k, x in enumerate(mirrors) if all(node[k] == 0 for node in face)), None)


class Mesh(pyoomph.MeshTemplate):  # type: ignore[misc]
    def __init__(self, ball: HalfBall, semi_axes: list[float]) -> None:
        super().__init__()
        self.ball, self.semi_axes = ball, semi_axes

    def define_geometry(self) -> None:
        domain = self.new_domain("drop")
        for cell in self.ball.cells():
            if self.ball.dimension == 2:
                domain.add_quad_2d_C2(*self.numbers(cell))
            else:
                domain.add_brick_3d_C2(self.numbers(cell))
            for face in faces(cell):
                if name := boundary_of(face, self.ball):
                    corners = [face[k] for k in (0, 2, 6, 8) if k < len(face)]
                    self.add_facet_to_boundary(name, self.numbers(face), self.numbers(corners))

    def numbers(self, nodes: list[Point]) -> list[int]:
        stretched = ([a * x for a, x in zip(self.semi_axes, node, strict=True)] for node in nodes)
        return [self.add_node_unique(*(round(x, 13) + 0.0 for x in node)) for node in stretched]


def closed(axis: str) -> Any:
    """Neither the fluid nor the mesh crosses a plane normal to this axis."""
    return pyoomph.DirichletBC(**{f"velocity_{axis}": 0, f"mesh_{axis}": 0})


def equations(job: Job, ball: HalfBall) -> Any:
    physics, axes = job["physics"], "xyz"[: ball.dimension]
    up, viscosity = vector([0] * (ball.dimension - 1) + [1]), 1 / physics["Re"]
    drop = navier_stokes.NavierStokesEquations(
        mass_density=1, dynamic_viscosity=viscosity, gravity=-physics["g"] * up, GCL=job["gcl"]
    )
    drop += ALE.HyperelasticSmoothedMesh() if job["hyperelastic"] else ALE.LaplaceSmoothedMesh()
    drop += closed(axes[-1]) @ "wall"
    drop += navier_stokes.NavierStokesSlipLength(viscosity / physics["beta_s"]) @ "wall"
    drop += navier_stokes.NavierStokesFreeSurface(surface_tension=1 / physics["We"]) @ "surface"
    angle = navier_stokes.NavierStokesContactAngle(math.radians(physics["theta"]), wall_normal=up)
    drop += angle @ "surface/wall"
    for axis in axes[:-1] if ball.left == 0 else "":
        drop += closed(axis) @ f"mirror_{axis}"
    return drop + pyoomph.IntegralObservables(volume=1, moment=var(f"coordinate_{axes[-1]}"))


def prepared(job: Job, folder: Path) -> Any:
    ball = HalfBall(**job["mesh"])
    problem = pyoomph.Problem()
    problem.ignore_command_line = True
    problem.quiet()
    problem.set_output_directory(str(folder))
    problem.set_c_compiler("system").optimize_for_max_speed()
    problem.set_linear_solver("pardiso")
    problem.set_num_threads(1)
    problem.newton_solver_tolerance = job["newton_tolerance"]
    problem.max_refinement_level = problem.initial_adaption_steps = 0
    if job["revolved"]:
        problem.set_coordinate_system("axisymmetric")
    problem += Mesh(ball, job["semi_axes"])
    problem += equations(job, ball) @ "drop"
    problem.initialise()
    return problem


def history(problem: Any, times: list[float]) -> dict[str, object]:
    drop, seconds = problem.get_mesh("drop"), 0.0
    rows = [drop.evaluate_all_observables()]
    for before, after in itertools.pairwise(times):
        start = time.process_time()
        problem.solve(timestep=after - before)
        seconds += time.process_time() - start
        rows.append(drop.evaluate_all_observables())
    return {
        "seconds": seconds,
        "unknowns": problem.ndof(),
        "cells": drop.nelement(),
        "t": times,
        "z_centroid": [float(row["moment"] / row["volume"]) for row in rows],
        "volume_error": [float(row["volume"] / rows[0]["volume"]) - 1 for row in rows],
    }


def histories(job: Job, folder: Path) -> Iterator[dict[str, object]]:
    """A run for each list of times. They share the compiled problem, and each starts from its saved state."""
    with prepared(job, folder) as problem:
        problem.save_state(str(folder / "start.dump"))
        for times in job["times"]:
            problem.load_state(str(folder / "start.dump"))
            problem.initialise_dt(times[1])
            problem.set_initial_condition()
            problem.timestepper.set_num_unsteady_steps_done(0)
            yield history(problem, times)


if __name__ == "__main__":
    jobs, result = json.loads(sys.argv[1]), Path(sys.argv[2])
    runs = [list(histories(job, result.parent / f"pyoomph_{k}")) for k, job in enumerate(jobs)]
    result.write_text(json.dumps(runs), encoding="utf-8")
