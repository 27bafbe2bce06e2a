"""The panels of the summary that are drawn from the history."""

import numpy as np
from matplotlib.axes import Axes

import style
from contact import contact_of
from results import Array, Results
from units import Unit


def is_impact(run: Results) -> bool:
    """Whether the drop is off the wall, or only touches it, at some time."""
    return run.has("width") and not run["wetted"].all()


def draw_size(axes: Axes, t: Array, run: Results, length: Unit) -> None:
    axes.plot(t, length.factor * run["width"], label="width")
    axes.plot(t, length.factor * (run["height"] - run["gap"]), label="height")
    axes.plot(t, length.factor * (run["x_max"] - run["x_min"]), "--", label="wetted")
    if run["gap"].any():
        limits, reach = axes.get_ylim(), contact_of(run).reach
        axes.plot(t, length.factor * run["gap"], ":", color=style.GREY, label="gap")
        if reach < np.inf:  # a long flight leaves the panel
            axes.set_ylim(limits)
    style.make_room_for_legend(axes, columns=2, row_height=0.3)
    axes.set(title="Width and height", ylabel=length.label("length"))


def draw_contact_line(axes: Axes, t: Array, run: Results, length: Unit) -> None:
    if run.axisymmetric:
        axes.plot(t, length.factor * run["x_max"])
        axes.set(title="Contact line", ylabel=length.label("radius"))
        return
    for column, name, line in (("x_max", "front", "-"), ("x_min", "rear", "--")):
        axes.plot(t, length.factor * (run[column] - run[column][0]), line, label=name)
    style.make_room_for_legend(axes, columns=2, row_height=0.25)
    axes.set(title="Contact line", ylabel=length.label("shift in x"))


def mark_static_angles(axes: Axes, run: Results) -> None:
    """A pinned line takes whatever angle the drop's shape gives it."""
    if run.contact_law == "pinned":
        return
    held = run.holding_angles
    if held[0] < held[1]:
        axes.axhspan(held[0], held[1], color=style.GREY, alpha=0.15, linewidth=0, label="line holds")
    else:
        axes.axhline(run.number("theta"), color=style.GREY, linestyle=":", label="Young's angle")


def draw_angles(axes: Axes, t: Array, run: Results) -> None:
    """A drop that wets nothing has no angle, and leaves a gap in the curves."""
    for column, line in (
        [("angle", "-")] if run.axisymmetric else [("angle_front", "-"), ("angle_rear", "--")]
    ):
        axes.plot(t, np.where(run["wetted"] > 0, run[column], np.nan), line)
    mark_static_angles(axes, run)
    style.make_room_for_legend(axes, columns=1, row_height=0.22)
    axes.set_ylabel("angle (°)")


def dynamic_angles(run: Results) -> dict[str, tuple[Array, Array]]:
    """The capillary number μU/γ and the angle in each step, with U > 0 where the line advances.

    On a slope the front and the rear are apart, since their mean says nothing. A line that stays gives none.
    """
    if run.in_si_units:
        per_speed = run.number("viscosity") / run.number("surface_tension")
    else:
        per_speed = run.number("We") / run.number("Re")
    wet = (run["wetted"][1:] > 0) & (run["wetted"][:-1] > 0)
    if not wet.any() or np.ptp(run["x_max"]) + np.ptp(run["x_min"]) <= 1e-6 * run.worst("height"):
        return {}
    if run.has("line_speed") and run.number("tilt") % 180 == 0:
        return {"mean": (per_speed * run["line_speed"][1:][wet], run["angle"][1:][wet])}
    usable = wet & (np.diff(run["cells"]) == 0)  # a repair may shift the line's outermost vertex
    ends = {"front": run["x_max"], "rear": -run["x_min"]}
    return {
        end: (per_speed * (np.diff(x) / np.diff(run["t"]))[usable], run[f"angle_{end}"][1:][usable])
        for end, x in ends.items()
    }


def draw_dynamic_angles(axes: Axes, run: Results) -> None:
    for name, (capillary_number, angle) in dynamic_angles(run).items():
        axes.plot(capillary_number, angle, ".", markersize=3, label=name)
    mark_static_angles(axes, run)
    axes.axvline(0, color=style.GREY, linewidth=0.8)
    axes.margins(x=0.05)
    axes.locator_params(axis="x", nbins=5)
    style.make_room_for_legend(axes, columns=2)
    axes.set(title="Dynamic contact angle", xlabel="Ca = μU/γ", ylabel="angle (°)")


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
