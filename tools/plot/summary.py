"""Draws DIR/summary.png: shapes over time, the energy budget, the contact line, and what is conserved."""

import argparse
import sys
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import shapes
import style
from results import Array, Results, ResultsError, Snapshot

OUTLINES = 7
PREFIXES = {-6: "a", -5: "f", -4: "p", -3: "n", -2: "µ", -1: "m", 0: "", 1: "k", 2: "M"}
SI_CONSTANTS = (
    ("density", "ρ", "kg/m³"),
    ("viscosity", "μ", "Pa s"),
    ("surface_tension", "γ", "N/m"),
    ("gravity", "g", "m/s²"),
)
CONSTANTS = (("Re", "Re", ""), ("We", "We", ""), ("g", "g", ""))
FRICTIONS = (("beta_s", r"$\beta_s$", ""), ("beta_c", r"$\beta_c$", ""))


@dataclass(frozen=True)
class Unit:
    factor: float = 1
    symbol: str = ""

    def label(self, quantity: str) -> str:
        return f"{quantity} ({self.symbol})" if self.symbol else quantity

    def text(self, value: float) -> str:
        return f"{value * self.factor:.4g} {self.symbol}".strip()


def unit_for(run: Results, size: float, symbol: str) -> Unit:
    """The SI unit with the prefix that suits this size, or none for a dimensionless run."""
    if not run.in_si_units:
        return Unit()
    power = int(np.clip(np.floor(np.log10(3 * size) / 3), min(PREFIXES), max(PREFIXES))) if size > 0 else 0
    return Unit(1000.0**-power, PREFIXES[power] + symbol)


def title(run: Results, time: Unit) -> str:
    steps = int(run.last("step"))
    reached = f"{steps:,} step{'' if steps == 1 else 's'} to t = {time.text(run.last('t'))}"
    if run.last("t") < run.number("t_end") * (1 - 1e-6):
        reached += f", stopped short of {time.text(run.number('t_end'))}"
    return f"A {run.dimension}D drop, {run.settings.get('scheme', 'consistent')} scheme: {reached}"


def parameters(run: Results) -> str:
    constants = SI_CONSTANTS if run.in_si_units else CONSTANTS + FRICTIONS
    words = [f"{name} = {run.number(key):.4g} {unit}".strip() for key, name, unit in constants]
    for key, name in (("theta", "Y"), ("theta_receding", "r"), ("theta_advancing", "a")):
        if key in run.settings:
            words.append(rf"$\theta_{name}$ = {run.number(key):.4g}°")
    if run.number("tilt") != 0:
        words.append(f"slope {run.number('tilt'):.4g}°")
    if (law := run.settings.get("contact_law", "ren-e")) != "ren-e":
        words.append(f"{law} contact line")
    return ",   ".join(words)


def chosen_snapshots(run: Results) -> list[Snapshot]:
    """The first, the last and some between, closer together early on, when a drop moves most."""
    times = run.snapshot_times
    indices = np.unique(np.round(np.linspace(0, 1, OUTLINES) ** 2 * (len(times) - 1)).astype(int))
    return [run.snapshot(times[index]) for index in indices]


def draw_outlines(axes: Axes, stage: shapes.Stage, snapshots: list[Snapshot], time: Unit) -> None:
    colours = mpl.colormaps["viridis"](np.linspace(0, 0.88, len(snapshots)))[::-1]
    for snapshot, colour in zip(snapshots, colours, strict=True):
        shapes.draw_outline(axes, stage, snapshot, colour, 2.2 if snapshot is snapshots[-1] else 1.4)
        axes.plot([], [], color=colour, label=time.text(snapshot.t))
    shapes.draw_wall(axes, stage, np.concatenate([shapes.outline(snapshot) for snapshot in snapshots]))
    axes.legend(title="t", loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)
    axes.set_title("Shape over time" + (", cut along the middle" if snapshots[0].dimension == 3 else ""))


def draw_shapes(over_time: Axes, at_end: Axes, run: Results, time: Unit, length: Unit) -> None:
    stage = shapes.Stage(run.number("tilt"), length.factor)
    snapshots = chosen_snapshots(run)
    last = snapshots[-1]
    draw_outlines(over_time, stage, snapshots, time)
    if run.dimension == 2:
        shapes.draw_mesh(at_end, stage, last)
        shapes.draw_wall(at_end, stage, last.x)
    else:
        shapes.draw_floor(at_end, stage, [last])
        shapes.draw_surface(at_end, stage, last)
    at_end.set_title(f"Mesh at t = {time.text(last.t)}, {len(last.cells):,} cells")
    across, up = ("x", "z") if stage.tilt == 0 else ("horizontal", "vertical")
    for axes in (over_time, at_end):
        axes.set(xlabel=length.label(across), ylabel=length.label(up), adjustable="datalim")


def draw_budget(axes: Axes, t: Array, run: Results) -> None:
    """The bands fill the space under the line exactly if the energy identity holds."""
    stored = run["E_fs"] + run["E_wall"] + run["E_pot"]
    released = stored[0] + run["E_kin"][0] - stored
    unit = unit_for(run, float(np.abs(released).max()), "J/m" if run.dimension == 2 else "J")
    bands = {
        "viscosity": (np.cumsum(run["D_viscous"]), style.BLUE),
        "wall friction": (np.cumsum(run["D_slip"]), style.GREEN),
        "line friction": (np.cumsum(run["D_line"]), style.ORANGE),
        "numerical loss": (np.cumsum(run["D_inertia"] + run["D_surface"]), "#BBBBBB"),
        "kinetic energy": (run["E_kin"], style.SKY),
    }
    if run["D_remesh"].any():  # on top, since it may be negative
        bands["mesh repair"] = (np.cumsum(run["D_remesh"]), style.VERMILION)
    heights, colours = zip(*bands.values(), strict=True)
    axes.stackplot(t, unit.factor * np.array(heights), labels=list(bands), colors=colours, linewidth=0)
    axes.plot(t, unit.factor * released, color=style.INK, label="released")
    make_room_for_legend(axes, columns=2)
    axes.set(title="Where the released energy went", ylabel=unit.label("energy"))


def make_room_for_legend(axes: Axes, columns: int) -> None:
    rows = -(-len(axes.get_legend_handles_labels()[1]) // columns)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.09 * rows * (high - low))
    axes.legend(loc="upper left", ncol=columns, columnspacing=1, handlelength=1.4, borderaxespad=0.2)


def draw_contact_line(axes: Axes, t: Array, run: Results, length: Unit) -> None:
    for column, name, line in (("x_max", "front", "-"), ("x_min", "rear", "--")):
        axes.plot(t, length.factor * (run[column] - run[column][0]), line, label=name)
    axes.legend(ncol=2)
    axes.set(title="Contact line", ylabel=length.label("shift in x"))
    axes.tick_params(labelbottom=False)


def draw_angles(axes: Axes, t: Array, run: Results) -> None:
    axes.plot(t, run["angle_front"], "-", t, run["angle_rear"], "--")
    held = [
        run.number(key if key in run.settings else "theta") for key in ("theta_receding", "theta_advancing")
    ]
    if held[0] < held[1]:
        axes.axhspan(held[0], held[1], color=style.GREY, alpha=0.15, linewidth=0, label="line holds")
    else:
        axes.axhline(run.number("theta"), color=style.GREY, linestyle=":", label="Young's angle")
    axes.legend()
    axes.set_ylabel("angle (°)")


def draw_errors(axes: Axes, t: Array, run: Results) -> None:
    errors = {"volume": run["volume_error"], "energy balance": run["energy_defect"] / run.energy_scale}
    axes.set_yscale("log")
    axes.minorticks_off()
    axes.set_ylim(1e-18, max(1e-12, *(300 * np.abs(error).max() for error in errors.values())))
    for name, error in errors.items():
        axes.plot(
            t, style.sizes(error), ".", markersize=2.5, label=f"{name}, at most {np.abs(error).max():.1e}"
        )
    axes.legend(loc="upper left", markerscale=3, handletextpad=0.2, borderaxespad=0.2)
    axes.set(title="Conservation", ylabel="relative error")


def summary(run: Results) -> Figure:
    time = unit_for(run, run.last("t") or run.number("t_end"), "s")
    length = unit_for(run, run["volume"][0] ** (1 / run.dimension), "m")
    figure = style.new_figure(12.5, 7.6)
    heading, top, bottom = np.asarray(figure.subfigures(3, 1, height_ratios=[0.17, 1, 1.05]))
    heading.text(0.008, 0.55, title(run, time), fontsize=14, fontweight="bold", color=style.INK)
    heading.text(0.008, 0.12, parameters(run), color="#555555")
    over_time, at_end = top.subplots(1, 2, gridspec_kw={"width_ratios": [1.15, 1]})
    draw_shapes(over_time, at_end, run, time, length)

    panels = bottom.subplot_mosaic([["budget", "line", "errors"], ["budget", "angle", "errors"]], sharex=True)
    t = time.factor * run["t"]
    panels["line"].set_xlim(0, t[-1] or 1)
    draw_budget(panels["budget"], t, run)
    draw_contact_line(panels["line"], t, run, length)
    draw_angles(panels["angle"], t, run)
    draw_errors(panels["errors"], t, run)
    for name in ("budget", "angle", "errors"):
        panels[name].set_xlabel(time.label("t"))
        if len(t) == 1:
            panels[name].text(0.5, 0.4, "no step was taken", ha="center", transform=panels[name].transAxes)
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a results folder")
    folder = parser.parse_args().folder
    try:
        style.save(summary(Results(folder)), folder / "summary.png")
    except (ResultsError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
