"""Figures 2 to 7 of the paper: plane drops."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

import shapes
import style
from analysis import log_slope, peak_frequency
from experiments import ANGLES, GRAVITIES, SCHEMES, STEPS, WALL_FRICTIONS, WEBER_NUMBERS
from results import Results

LINES = {"consistent": "-", "direct": "--"}


def meshes(runs: Mapping[tuple[int, int], Results], path: Path) -> None:
    figure = style.new_figure(10, 7.4)
    top = max(run.last("height") for run in runs.values())
    reach = {theta: max(runs[theta, g].snapshot().x[:, 0].max() for g in GRAVITIES) for theta in ANGLES}
    panels = figure.subplots(len(GRAVITIES), len(ANGLES), gridspec_kw={"width_ratios": list(reach.values())})
    for (theta, g), run in runs.items():
        axes = panels[GRAVITIES.index(g), ANGLES.index(theta)]
        shapes.draw_mesh(axes, shapes.Stage(), run.snapshot())
        shapes.draw_wall(axes, shapes.Stage(), np.array([[-reach[theta], 0], [reach[theta], top]]))
        axes.set_ylim(-0.06, 1.05 * top)
        axes.set(title=rf"$\theta_Y$ = {theta}°, g = {g}", xlabel="x", ylabel="z")
        axes.set_title(f"worst cell {run.last('quality'):.2g}", loc="right", color=style.GREY, fontsize=9)
        axes.label_outer()
    style.save(figure, path)


def angle_and_volume(runs: Mapping[int, Results], path: Path) -> None:
    figure = style.new_figure(10, 3.6)
    angle, volume = figure.subplots(1, 2)
    for theta, run in runs.items():
        angle.axhline(theta, color=style.GREY, linestyle=":", linewidth=1)
        angle.plot(run["t"], run["angle"], label=rf"$\theta_Y$ = {theta}°")
        volume.plot(
            run["t"], 1e15 * np.abs(run["volume_error"]), linewidth=0.8, label=rf"$\theta_Y$ = {theta}°"
        )
    angle.set(xlabel="t", ylabel="contact angle (°)", title="Contact angle, g = 1")
    volume.set(xlabel="t", ylabel="relative error × $10^{15}$", title="Volume")
    angle.legend()
    volume.legend()
    style.save(figure, path)


def draw_early_times(axes: Axes) -> None:
    """Repeats the start of every curve in an inset."""
    inset = axes.inset_axes((0.3, 0.42, 0.66, 0.55), xlim=(0, 12))
    for line in axes.lines:
        inset.plot(*line.get_data(), color=line.get_color(), linestyle=line.get_linestyle(), linewidth=1.1)
    inset.set_ylim(axes.get_ylim())
    inset.tick_params(labelsize=8)


def finish_energies(total: Axes, kinetic: Axes, title: str = "") -> None:
    draw_early_times(total)
    total.set(xlabel="t", ylabel="$E$", title=f"Total energy{title}")
    kinetic.set(xlabel="t", ylabel=r"$E_\mathrm{kin}$", title=f"Kinetic energy{title}", yscale="log", xlim=0)
    kinetic.legend()


def energies(runs: Mapping[tuple[str, float], Results], path: Path) -> None:
    figure = style.new_figure(10, 3.9)
    total, kinetic = figure.subplots(1, 2)
    for (scheme, tau), run in runs.items():
        look = {"color": style.COLOURS[STEPS.index(tau)], "linestyle": LINES[scheme], "linewidth": 1.1}
        total.plot(run["t"], run["E"], **look)
        kinetic.plot(run["t"], style.sizes(run["E_kin"]), label=f"{scheme}, τ = {tau}", **look)
    finish_energies(total, kinetic)
    style.save(figure, path)


def energy_increments(runs: Mapping[tuple[str, float], Results], path: Path) -> None:
    figure = style.new_figure(10, 3.9)
    panels = dict(zip(SCHEMES, figure.subplots(1, 2, sharey=True), strict=True))
    for (scheme, tau), run in runs.items():
        panels[scheme].plot(run["t"][1:], np.diff(run["E"]), linewidth=0.9, label=f"τ = {tau}")
    for scheme, axes in panels.items():
        axes.set_yscale("symlog", linthresh=1e-14, linscale=1.5)
        axes.minorticks_off()
        axes.axhspan(0, 1, color=style.VERMILION, alpha=0.06, linewidth=0)
        axes.text(0.02, 0.93, "shaded: energy gained", color=style.GREY, transform=axes.transAxes)
        axes.set_yticks([-1e-4, -1e-8, -1e-12, 0, 1e-12, 1e-8, 1e-4])
        axes.set(xlabel="t", ylabel="$E^{m+1} - E^m$", title=f"Energy increment, {scheme} scheme")
        axes.set_ylim(-1e-2, 1e-2)
        axes.label_outer()
        axes.legend(loc="lower right", ncol=3)
    style.save(figure, path)


def wall_friction(runs: Mapping[tuple[str, float], Results], path: Path) -> None:
    figure = style.new_figure(10, 6.8)
    panels = figure.subplots(2, 2, sharey="row")
    for scheme, (total, kinetic) in zip(reversed(SCHEMES), panels.T, strict=True):
        for beta in WALL_FRICTIONS:
            run = runs[scheme, beta]
            total.plot(run["t"], run["E"], linewidth=1.1)
            kinetic.plot(run["t"], style.sizes(run["E_kin"]), linewidth=1.1, label=rf"$\beta_s$ = {beta}")
        finish_energies(total, kinetic, f", {scheme} scheme")
    style.save(figure, path)


def frequencies(runs: Mapping[tuple[int, float], Results], path: Path) -> None:
    figure = style.new_figure(10, 4.4)
    panels = figure.subplot_mosaic([["0", "law"], ["1", "law"]], gridspec_kw={"width_ratios": [1.3, 1]})
    names = [f"1/{1 / weber:.0f}" if weber < 1 else f"{weber}" for weber in WEBER_NUMBERS]
    law = panels["law"]
    for g, marker in ((0, "o-"), (1, "s-")):
        axes = panels[str(g)]
        for weber, name in list(zip(WEBER_NUMBERS, names, strict=True))[::2]:
            axes.plot(runs[g, weber]["t"], runs[g, weber]["z_centroid"], linewidth=1.1, label=f"We = {name}")
        axes.set(ylabel=r"$z_\mathrm{cen}$", title=f"Height of the centroid, g = {g}")
        measured = [peak_frequency(runs[g, weber]) for weber in WEBER_NUMBERS]
        law.loglog(
            WEBER_NUMBERS,
            measured,
            marker,
            label=f"g = {g}: slope ${log_slope(WEBER_NUMBERS, measured):.3f}$",
        )
    panels["0"].legend(ncol=3, loc="upper right")
    panels["1"].set_xlabel("t")
    guide = 0.85 * peak_frequency(runs[0, 1]) / np.sqrt(WEBER_NUMBERS)
    law.loglog(WEBER_NUMBERS, guide, ":", color=style.GREY, label=r"$f \propto \mathrm{We}^{-1/2}$")
    law.minorticks_off()
    law.set_xticks(WEBER_NUMBERS, names)
    law.set_yticks([0.25, 0.5, 1], ["0.25", "0.5", "1"])
    law.set(xlabel="We", ylabel="$f$", title="Mean frequency", xmargin=0.05)
    law.legend()
    style.save(figure, path)
