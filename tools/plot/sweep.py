"""Draws DIR/sweep.png: each result that varies, against the keys that were swept."""

import csv
import itertools
import sys
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import style
from command import draw_path
from regimes import draw_regimes
from results import Array, ResultsError, read_settings
from units import Unit, prefixed

Row = dict[str, str]

SYMBOLS = {
    "m": "height widest amplitude diameter base_radius release_height h h_line h_bulk slip_length vibration"
    " mesh_unit particle_diameter plate_height rupture_height tube_radius level apex fibre_radius",
    "s": "t contact_time settling_time lifetime takeoff_time tau t_end snapshot_every",
    "m/s": "impact_speed drift_speed takeoff_speed",
    "Pa s": "viscosity line_friction",
    "N/m": "surface_tension",
    "N": "peak_force plate_force",
    "Hz": "frequency",
    "L": "volume initial_volume shed_volume",
    "L/s": "flow_rate",
    "m²": "wetted",
    "m/s²": "gravity",
    "m²/s": "diffusivity solute_diffusivity",
    "kg/m³": "density vapour_density",
    "K": "temperature substrate_temperature coldest",
    "W/(m K)": "substrate_conductivity thermal_conductivity",
    "J/(kg K)": "heat_capacity",
    "J/kg": "latent_heat",
    "N/(m K)": "surface_tension_slope",
}
PREFIXED = ("m", "s", "m/s", "Pa s", "N/m", "N", "Hz", "L", "L/s")
PER_DEPTH = {"N": "N/m", "L": "m²", "L/s": "m²/s", "m²": "m"}
ANGLES = (
    "angle",
    "sliding_tilt",
    "tilt",
    "theta",
    "theta_advancing",
    "theta_receding",
    "initial_theta",
    "plate_theta",
    "plate_theta_advancing",
    "plate_theta_receding",
    "phase",
    "vibration_direction",
)
MARKERS = "osD^vP"


def is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


@dataclass(frozen=True)
class Table:
    rows: list[Row]
    case: dict[str, str]  # of one of the runs

    @property
    def keys(self) -> list[str]:
        """The first goes along the axis: one with numbers, and with the most of them."""
        names = list(self.rows[0])
        swept = names[1 : names.index("status")]
        return sorted(swept, key=lambda key: (not self.has_numbers(key), -len(self.values(key))))

    @property
    def results(self) -> list[str]:
        """Those that differ between the runs that finished, or else the height."""
        names = list(self.rows[0])
        finished = [row for row in self.rows if row["status"] == "0"] or self.rows

        def varies(name: str) -> bool:
            values = self.numbers(name, finished)
            known = values[np.isfinite(values)]
            return len(known) > 0 and (len(known) < len(values) or np.ptp(known) > 1e-9 * np.abs(known).max())

        shown = [name for name in names[names.index("cause") + 1 : names.index("warnings")] if name != "t"]
        shown = [name for name in shown if name != "outcome"]
        if any(row["widest"] for row in finished):  # an impact's last shape is that of an arbitrary moment
            shown = [name for name in shown if name not in ("height", "volume")]
        if any(row["amplitude"] for row in finished):
            shown = [name for name in shown if name not in ("height", "wetted", "angle")]
        has_map = any(row.get("outcome") for row in self.rows) and (
            len(self.keys) > 1 or len(self.values("outcome")) > 1
        )
        return ["outcome"] * has_map + list(filter(varies, shown)) or ["height"]

    def values(self, key: str) -> list[str]:
        return list(dict.fromkeys(row[key] for row in self.rows))

    def has_numbers(self, key: str) -> bool:
        return all(map(is_number, self.values(key)))

    @staticmethod
    def numbers(name: str, rows: list[Row]) -> Array:
        return np.array([float(row[name] or "nan") for row in rows])

    def unit(self, name: str) -> Unit:
        if name in ANGLES:
            return Unit(1, "°")
        symbol = next((symbol for symbol, names in SYMBOLS.items() if name in names.split()), "")
        if not symbol or "density" not in self.case:
            return Unit()
        if self.case.get("dimension") == "2" and name != "surface_tension":
            symbol = PER_DEPTH.get(symbol, symbol)
        if symbol == "m²":
            return Unit(1e6, "mm²")
        if symbol not in PREFIXED:
            return Unit(1, symbol)
        litres = 1000 if symbol.startswith("L") else 1
        size = max((abs(float(cell)) for cell in self.values(name) if is_number(cell)), default=0)
        unit = prefixed(min(litres * size, 1) if symbol == "s" else litres * size, symbol)
        return Unit(litres * unit.factor, unit.symbol)

    def label(self, key: str, cell: str) -> str:
        shown = self.unit(key).text(float(cell)) if is_number(cell) else cell.lstrip("'") or "none"
        return shown.replace(" °", "°").replace("$", r"\$")


def read_table(folder: Path) -> Table:
    path = folder / "sweep.csv"
    try:
        with path.open(encoding="utf-8", errors="replace", newline="") as file:
            rows = list(csv.DictReader(file))
        cases = [folder / Path(row["folder"]).name / "case.ini" for row in rows]
        table = Table(rows, next((read_settings(case) for case in cases if case.exists()), {}))
        if not (table.keys and table.results):
            raise ValueError("its runs differ in no key")
    except (OSError, KeyError, IndexError, ValueError, TypeError, csv.Error) as error:
        raise ResultsError(path, error) from error
    return table


def draw_result(axes: Axes, table: Table, name: str) -> None:
    """A line for each combination of the other keys. A run that stopped is a cross on the axis."""
    along, *others = table.keys
    is_numeric, unit = table.has_numbers(along), table.unit(name)
    groups = list(dict.fromkeys(tuple(row[key] for key in others) for row in table.rows))
    many = list(mpl.colormaps["viridis"](np.linspace(0, 0.9, len(groups))))
    colours = style.COLOURS if len(groups) <= len(style.COLOURS) else many
    for group, colour, marker in zip(groups, colours, itertools.cycle(MARKERS)):
        rows = [row for row in table.rows if tuple(row[key] for key in others) == group]
        if is_numeric:
            rows.sort(key=lambda row: float(row[along]))
            x = table.unit(along).factor * table.numbers(along, rows)
        else:
            x = np.array([table.values(along).index(row[along]) for row in rows])
        stopped = np.array([row["status"] != "0" for row in rows])
        label = ", ".join(f"{key} = {table.label(key, cell)}" for key, cell in zip(others, group))
        y = np.where(stopped, np.nan, unit.factor * table.numbers(name, rows))
        axes.plot(x, y, marker + "-" * is_numeric, color=colour, markersize=4.5, label=label)
        if stopped.any():
            frame = axes.get_xaxis_transform()
            axes.plot(x[stopped], 0.03 + 0 * x[stopped], "x", color=colour, transform=frame)
    axes.margins(x=0.05 if is_numeric else 0.25)
    axes.set(xlabel=table.unit(along).label(along) if is_numeric else along, ylabel=unit.label(name))
    if not is_numeric:
        labels = [table.label(along, cell)[:30] for cell in table.values(along)]
        axes.set_xticks(range(len(labels)), labels, rotation=20 * (max(map(len, labels)) > 10))
    elif (values := table.numbers(along, table.rows)).min() > 0 and values.max() > 30 * values.min():
        axes.set_xscale("log")


def sweep_figure(table: Table) -> Figure:
    names = table.results
    columns = 2 if len(names) == 4 else min(3, len(names))
    rows = -(-len(names) // columns)
    figure = style.new_figure(
        4.2 * columns + 0.6 + 2.2 * (len(table.keys) > 1), 3.1 * rows + 0.5, margin=0.15
    )
    panels = figure.subplots(rows, columns, squeeze=False).ravel()
    for axes, name in itertools.zip_longest(panels, names):
        if name == "outcome":
            draw_regimes(axes, table)
        elif name:
            draw_result(axes, table, name)
        else:
            axes.set_axis_off()
    if len(table.keys) > 1 and names != ["outcome"]:
        lines, labels = panels[len(names) - 1].get_legend_handles_labels()
        stride = -(-len(lines) // 12)  # more entries would be taller than a panel
        panels[columns - 1].legend(
            lines[::stride], labels[::stride], loc="upper left", bbox_to_anchor=(1.02, 1)
        )
    stopped = sum(row["status"] != "0" for row in table.rows)
    title = f"A sweep of {len(table.rows)} runs" + (
        f"; the {stopped} marked × did not finish" if stopped else ""
    )
    figure.suptitle(title, x=0.01, ha="left", fontweight="bold", color=style.INK)
    return figure


if __name__ == "__main__":
    sys.exit(draw_path(__doc__, lambda path: style.save(sweep_figure(read_table(path)), path / "sweep.png")))
