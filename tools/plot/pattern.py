"""Draws the wall's pattern: as a band under a section, as a floor in 3D, and from above."""

import json
from dataclasses import dataclass
from typing import Optional

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize

from results import LINE, Array, Results, ResultsError, Snapshot
from shapes import Stage, rectangle_under, wall_bounds
from units import Unit

ANGLES = LinearSegmentedColormap.from_list("angles", ["#7FCDB1", "#EFE9D8", "#D99A5B"])


@dataclass(frozen=True)
class Pattern:
    t: Array
    y: Array
    x: Array
    theta: Array  # by t, y and x; NaN where the formula gives no angle

    @property
    def norm(self) -> Normalize:
        return Normalize(np.nanmin(self.theta), np.nanmax(self.theta))

    def at(self, t: float, x: Array, y: Array) -> Array:
        """The nearest angles in the table, by y and x."""
        rows = np.abs(self.y[:, None] - y).argmin(axis=0)
        columns = np.abs(self.x[:, None] - x).argmin(axis=0)
        return np.asarray(self.theta[np.abs(self.t - t).argmin()][np.ix_(rows, columns)])

    def paint(self, axes: Axes, corners: Array, angles: Array) -> Artist:
        """Fills a grid of corners on the page, and leaves the frame as it is."""
        limits = axes.dataLim.frozen()
        mesh = axes.pcolormesh(
            corners[..., 0], corners[..., 1], angles, cmap=ANGLES, norm=self.norm, zorder=0.85, snap=False
        )
        mesh.sticky_edges.x.clear()
        mesh.sticky_edges.y.clear()
        axes.dataLim.set(limits)
        return mesh

    def draw_band(self, axes: Axes, stage: Stage, points: Array, t: float, y: float = 0) -> Artist:
        """Over the wall that `draw_wall` draws for these points."""
        left, right, margin = wall_bounds(points)
        x = np.linspace(left, right, 401)
        corners = stage.upright(np.stack(np.meshgrid(x, [0, -1.2 * margin]), axis=-1))
        axes.update_datalim(corners.reshape(-1, 2))
        return self.paint(axes, corners, self.at(t, middles(x), np.array([y])))

    def draw_floor(self, axes: Axes, stage: Stage, points: Array, t: float) -> Artist:
        """Over the floor that `draw_floor_under` draws for these points."""
        x, y = grid_under(points)
        corners = stage.seen(np.stack([*np.meshgrid(x, y), np.zeros((len(y), len(x)))], axis=-1))
        return self.paint(axes, corners, self.at(t, middles(x), middles(y)))

    def draw_colour_bar(self, axes: Axes, *, below: bool = False) -> None:
        angles, label = ScalarMappable(self.norm, ANGLES), "Young's angle (°)"
        if below:
            axes.figure.colorbar(angles, ax=axes, location="bottom", shrink=0.5, aspect=30, label=label)
        else:
            axes.figure.colorbar(angles, cax=axes.inset_axes((1.02, 0, 0.03, 1)), label=label)


def middles(values: Array) -> Array:
    return np.asarray((values[1:] + values[:-1]) / 2)


def grid_under(points: Array) -> tuple[Array, Array]:
    low, _, high, _ = rectangle_under(points)
    return np.linspace(low[0], high[0], 201), np.linspace(low[1], high[1], 201)


def middle_y(snapshot: Snapshot) -> float:
    """Where the pictures cut a 3D drop."""
    return float(snapshot.x[:, 1].min() + snapshot.x[:, 1].max()) / 2 if snapshot.dimension == 3 else 0


def pattern_of(run: Results) -> Optional[Pattern]:
    """Nothing if the wall has one angle, or if the run has not ended."""
    path = run.folder / "wall.json"
    if not path.exists():
        return None
    try:
        table = json.loads(path.read_text(encoding="utf-8"))
        t, y, x, theta = (np.array(table[name], dtype=float) for name in ("t", "y", "x", "theta"))
        pattern = Pattern(t, y, x, theta.reshape(len(t), len(y), len(x)))
    except (OSError, KeyError, ValueError, TypeError) as error:
        raise ResultsError(path, error) from error
    return pattern if len(np.unique(theta[np.isfinite(theta)])) > 1 else None


def contact_line(snapshot: Snapshot) -> Array:
    """The line of a 3D drop, as segments in x and y."""
    on_line = snapshot.place[snapshot.surface] == LINE
    pairs = on_line.sum(axis=1) == 2
    return np.asarray(snapshot.x[snapshot.surface[pairs][on_line[pairs]]][:, :2].reshape(-1, 2, 2))


def draw_footprints(axes: Axes, pattern: Pattern, snapshots: list[Snapshot], length: Unit) -> None:
    """The contact lines from above, in the colours of the outlines."""
    x, y = grid_under(np.concatenate([snapshot.x for snapshot in snapshots]))
    corners = length.factor * np.stack(np.meshgrid(x, y), axis=-1)
    pattern.paint(axes, corners, pattern.at(snapshots[-1].t, middles(x), middles(y)))
    colours = mpl.colormaps["viridis"](np.linspace(0, 0.88, len(snapshots)))[::-1]
    for snapshot, colour in zip(snapshots, colours):
        segments = list(length.factor * contact_line(snapshot))
        axes.add_collection(LineCollection(segments, colors=[colour], capstyle="round"), autolim=False)
    axes.set(xlim=corners[0, [0, -1], 0], ylim=corners[[0, -1], 0, 1], aspect="equal")
    axes.set(title="Footprint from above", xlabel=length.label("x"), ylabel=length.label("y"))
    axes.grid(visible=False)
