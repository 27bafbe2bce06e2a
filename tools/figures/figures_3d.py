"""Figures 8 and 9 of the paper, and an animation of the same two runs: the half ellipsoid."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.ticker import MaxNLocator

import shapes
import style
from results import Results

TIMES = (0, 0.6, 1.2, 1.8, 2.4)
STAGE = shapes.Stage()


def surfaces(runs: Mapping[int, Results], path: Path) -> None:
    figure = style.new_figure(12, 3.5)
    snapshots = {theta: [run.snapshot(t) for t in TIMES] for theta, run in runs.items()}
    everything = [snapshot for row in snapshots.values() for snapshot in row]
    for row, theta in zip(figure.subplots(len(runs), len(TIMES)), runs, strict=True):
        for axes, snapshot in zip(row, snapshots[theta], strict=True):
            shapes.draw_floor(axes, STAGE, everything, shapes.disc_under)
            shapes.draw_surface(axes, STAGE, snapshot, width=0.25)
            axes.set_title(rf"$\theta_Y$ = {theta}°, t = {snapshot.t:.2g}", loc="center", fontsize=10)
    style.save(figure, path, dpi=160)


def histories(runs: Mapping[int, Results], path: Path) -> None:
    figure = style.new_figure(10, 6.2)
    (newton, volume), (potential, total) = figure.subplots(2, 2)
    for theta, run in runs.items():
        t, label = run["t"], rf"$\theta_Y$ = {theta}°"
        newton.step(t[1:], run["newton"][1:], "-" if theta < 90 else "--", label=label)
        volume.plot(t, 1e15 * np.abs(run["volume_error"]), linewidth=0.8, label=label)
        potential.plot(t, run["E_pot"], label=label)
        total.plot(t, run["E"] - run["E"][0], label=f"{label}, $E^0$ = {run['E'][0]:.3f}")
    newton.set(title="Newton's method", ylabel="iterations a step", ylim=(0, None))
    newton.yaxis.set_major_locator(MaxNLocator(integer=True))
    volume.set(title="Volume", ylabel="relative error × $10^{15}$")
    potential.set(title="Potential energy", ylabel=r"$E_\mathrm{pot}$")
    total.set(title="Total energy", ylabel="$E - E^0$")
    for axes in figure.axes:
        axes.set_xlabel("t")
        axes.legend()
    style.save(figure, path)


def animation(runs: Mapping[int, Results], path: Path) -> None:
    figure = style.new_figure(7.5, 2.5)
    panels = figure.subplots(1, len(runs))
    films = [[run.snapshot(t) for t in run.snapshot_times] for run in runs.values()]
    for axes in panels:
        shapes.draw_floor(axes, STAGE, [snapshot for film in films for snapshot in film], shapes.disc_under)
    frames = []
    for snapshots in zip(*films, strict=True):
        drawn = []
        for axes, theta, snapshot in zip(panels, runs, snapshots, strict=True):
            drawn.append(shapes.draw_surface(axes, STAGE, snapshot, width=0.25))
            axes.set_title(rf"$\theta_Y$ = {theta}°,  t = {snapshot.t:.1f}", loc="center")
        frames.append(style.render(figure, dpi=90))
        style.freeze_layout(figure)  # later frames keep the first one's layout
        for facets in drawn:
            facets.remove()
    first, *rest = (style.with_palette(frame, 32) for frame in frames)
    first.save(path, save_all=True, append_images=rest, duration=[600] + [80] * len(rest), loop=0)
