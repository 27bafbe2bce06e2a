"""Draws the comparisons with published measurements into data/figures/."""

from collections.abc import Mapping

import numpy as np
from matplotlib.ticker import FormatStrFormatter

from published import Row, squalane_fit
from rebound import Rebound
from results import Array
from runs import ROOT, Run
from style import BLUE, GREY, INK, VERMILION, new_figure, save

FOLDER = ROOT / "data/figures"
TITLES = {
    "widest": "Widest radius / R",
    "contact_time": "Contact time / √(ρR³/σ)",
    "restitution": "Restitution",
}


def draw_bounces(rows: list[Row], ours: list[Rebound]) -> None:
    """Each measured bounce with its error bar, joined by a line to the run of the same drop."""
    figure = new_figure(10, 3.9)
    weber = np.array([row["We"] for row in rows])
    for index, (key, title) in enumerate(TITLES.items(), start=1):
        axes = figure.add_subplot(1, 3, index)
        measured, bars = (np.array([row[name] for row in rows]) for name in (key, f"{key}_error"))
        computed = np.array([getattr(bounce, key) for bounce in ours])
        axes.vlines(weber, measured, computed, colors=BLUE, linewidth=0.5)
        label = "Measured, Gabbard et al. 2025"
        axes.errorbar(
            weber, measured, bars, fmt="o", ms=5, mfc="white", mec=INK, ecolor="#BBBBBB", label=label
        )
        axes.plot(weber, computed, "o", ms=3.5, color=BLUE, zorder=3, label="sessile, with nothing fitted")
        axes.set(title=title, xscale="log", xlim=(0.06, 10), xlabel="Weber number ρV²R/σ")
        axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        if index == 2:
            axes.legend(loc="upper right")
    least, most = min(row["Oh"] for row in rows), max(row["Oh"] for row in rows)
    figure.suptitle(f"{len(rows)} bouncing drops, with Ohnesorge numbers from {least:.2g} to {most:.2g}")
    save(figure, FOLDER / "bounces.png")


def draw_sweep(runs: Mapping[float, Run]) -> None:
    """The results of water's bounces against their speed. Open circles have broken up before they left."""
    panels = {
        "Widest width, mm": ("widest", 1e3),
        "Contact time, ms": ("contact_time", 1e3),
        "Restitution": ("restitution", 1),
        "Peak force, mN": ("peak_force", 1e3),
        "Volume shed, µL": ("shed_volume", 1e9),
    }
    figure = new_figure(12, 3)
    speeds = np.array(list(runs))
    is_whole = np.array([not run.events for run in runs.values()])
    for axes, (title, (name, unit)) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        values = np.array([unit * run.result(name) for run in runs.values()])
        axes.plot(speeds, values, "o-", ms=4, color=BLUE, mfc="white", linewidth=0.8, label="with a breakup")
        axes.plot(speeds[is_whole], values[is_whole], "o", ms=4, color=BLUE, label="without")
        axes.set(title=title, xlabel="Speed, m/s", ylim=(0, 1.12 * values.max()))
    figure.axes[0].legend(loc="lower right")
    figure.suptitle("2 mm of water on a wall with a contact angle of 160°")
    save(figure, FOLDER / "water_sweep.png")


def draw_spreading(curves: Mapping[str, tuple[Array, Array]]) -> None:
    figure = new_figure(6, 3.4)
    axes = figure.add_subplot()
    time = np.linspace(0, 140, 600)
    axes.plot(time, squalane_fit(time), "--", color=GREY, label="Lavi and Marmur's fit to their measurements")
    for (name, (t, area)), colour in zip(curves.items(), (BLUE, VERMILION), strict=True):
        axes.plot(t, area, color=colour, label=f"sessile, {name}")
    axes.set(
        title="A squalane drop spreads",
        xlabel="Time σt / (μ $V^{1/3}$), for the volume V",
        ylabel="Wetted area A / $A_f$",
        ylim=(0, 1.05),
    )
    axes.legend(loc="lower right")
    save(figure, FOLDER / "squalane.png")
