"""Small snapshots and results folders with known shapes and flows, for the tests of the plots."""

import base64
import itertools
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from results import INTERIOR, LINE, SURFACE, WALL, Array, Snapshot

VTK_EDGES = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]
CASE = {
    "dimension": 2,
    "Re": 20,
    "We": 2,
    "g": 1,
    "beta_s": 0,
    "beta_c": 0,
    "theta": 60,
    "tilt": 0,
    "t_end": 2,
}
ZERO = (
    "volume_error E_wall E_pot D_slip D_line D_inertia D_surface D_remesh energy_defect D_contact gap x_min"
)
ONE = "volume E_kin E_fs D_viscous height width wetted x_max line_speed cells"


def swirl(x: Array) -> Array:
    """A quadratic field, which the elements hold exactly."""
    velocity = np.zeros_like(x)
    velocity[..., 0], velocity[..., -1] = x[..., 0] * x[..., -1], 1 - x[..., 0] ** 2
    return velocity


def block(
    dimension: int,
    *,
    t: float = 0,
    gap: float = 0,
    dry: bool = False,
    axisymmetric: bool = False,
    flow: Callable[[Array], Array] = swirl,
) -> Snapshot:
    """The unit square or cube, so far above the wall, in Kuhn's triangulation. If dry, it only touches."""
    steps = np.eye(dimension)
    corners = np.array([np.cumsum([0 * steps[0], *order], axis=0) for order in itertools.permutations(steps)])
    midpoints = corners[:, VTK_EDGES[: 3 * dimension - 3]].mean(axis=2)
    everywhere = np.concatenate([corners, midpoints], axis=1) + gap * steps[-1]
    x, nodes = np.unique(everywhere.reshape(-1, dimension), axis=0, return_inverse=True)
    across, bottom, wet = x[:, :-1], x[:, -1] == gap, not (gap or dry)
    sides = (across == 1) | ((across == 0) & (not axisymmetric))
    free = sides.any(axis=1) | (x[:, -1] == gap + 1) | (bottom & (not wet))
    place = np.where(bottom & wet, np.where(free, LINE, WALL), np.where(free, SURFACE, INTERIOR))
    return Snapshot(t, x, nodes.reshape(len(corners), -1), flow(x), place, axisymmetric)


def write_snapshot(snapshot: Snapshot, path: Path) -> None:
    padding = ((0, 0), (0, 3 - snapshot.dimension))
    arrays = {
        "points": np.pad(snapshot.x, padding),
        "connectivity": snapshot.nodes,
        "velocity": np.pad(snapshot.velocity, padding),
        "place": snapshot.place,
    }
    xml = ""
    for name, values in arrays.items():
        code = base64.b64encode(values.nbytes.to_bytes(8, "little") + values.tobytes()).decode()
        xml += f'<DataArray type="{values.dtype}" Name="{name}">{code}</DataArray>'
    path.write_text(f"<VTKFile>{xml}</VTKFile>", encoding="utf-8")


def write_snapshots(folder: Path, snapshots: Sequence[Snapshot]) -> None:
    entries = ""
    for index, snapshot in enumerate(snapshots):
        write_snapshot(snapshot, folder / f"drop_{index}.vtu")
        entries += f'<DataSet timestep="{snapshot.t}" file="drop_{index}.vtu"/>'
    (folder / "drop.pvd").write_text(f"<VTKFile>{entries}</VTKFile>", encoding="utf-8")


def write_folder(
    folder: Path, snapshots: Sequence[Snapshot], case: Mapping[str, object], **columns: Sequence[float]
) -> None:
    """The history has a row for each snapshot. Keys and columns that are not given get plain values."""
    write_snapshots(folder, snapshots)
    keys = "".join(f"{key} = {value}\n" for key, value in {**CASE, **case}.items())
    (folder / "case.ini").write_text(keys, encoding="utf-8")
    ones = np.ones(len(snapshots))
    history = {
        "step": np.arange(len(snapshots)),
        "t": [snapshot.t for snapshot in snapshots],
        **dict.fromkeys(ZERO.split(), 0 * ones),
        **dict.fromkeys(ONE.split(), ones),
        **dict.fromkeys(("angle", "angle_front", "angle_rear"), 70 * ones),
        **columns,
    }
    table = np.column_stack(list(history.values()))
    np.savetxt(folder / "history.csv", table, delimiter=",", header=",".join(history), comments="")
