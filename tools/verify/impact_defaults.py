"""Everyday impacts keep their results when the default h and tau are halved, or else they warn."""

import math

import numpy as np

from report import Report
from runs import Case, Run, Runner, case

LIQUIDS = {
    "water": case(density=998, viscosity="1mPas", surface_tension="72mN/m"),
    "ink": case(density=1050, viscosity="10mPas", surface_tension="35mN/m"),
    "glycerol, 75%": case(density=1200, viscosity="37mPas", surface_tension="67mN/m"),
    "glycerol": case(density=1260, viscosity=1.4, surface_tension="63mN/m"),
}
# The diameter in mm, the speed in m/s, and Young's angle.
DROPS: dict[str, list[tuple[float, float, int]]] = {
    "water": [
        *((0.02, 5, 90), (0.05, 3, 150), (0.2, 1, 160), (0.5, 0.5, 70), (1, 0.3, 160)),
        *((1, 1, 110), (2, 0.25, 180), (2, 0.7, 160), (3, 0.2, 150), (4, 0.3, 100)),
    ],
    "ink": [(0.02, 8, 40), (0.05, 5, 90), (0.1, 2, 160), (1, 0.5, 150), (2, 0.5, 60)],
    "glycerol, 75%": [(1, 1, 170), (2.3, 0.55, 163), (4, 0.5, 90)],
    "glycerol": [(2, 1, 60), (4, 2, 150)],
}
IMPACTS = [(liquid, *drop) for liquid, drops in DROPS.items() for drop in drops]
LIMITS = {"widest": 0.02, "contact_time": 0.05, "restitution": 0.04}
DOUBTS = {"widest": ("spread",), "contact_time": ("contact time",), "restitution": ("restitution",)}


def impact(liquid: str, diameter: float, speed: float, theta: int) -> Case:
    return LIQUIDS[liquid].but(axisymmetric="yes", diameter=f"{diameter}mm", impact_speed=speed, theta=theta)


def change(name: str, coarse: Run, fine: Run) -> float:
    """NaN if neither run has this result, and infinite if one has."""
    a, b = coarse.result(name), fine.result(name)
    if math.isnan(a) != math.isnan(b):
        return math.inf
    return b - a if name == "restitution" else b / a - 1


def verify(runner: Runner, report: Report) -> None:
    runs = runner.run_all({drop: impact(*drop) for drop in IMPACTS})
    halved = runner.run_all(
        {
            drop: impact(*drop).but(h=run.number("h") / 2, tau=run.number("tau") / 2)
            for drop, run in runs.items()
        }
    )
    table, unwarned = [], []
    for drop, run in runs.items():
        cells = []
        for name, limit in LIMITS.items():
            moved = change(name, run, halved[drop])
            is_warned = any(word in warning for word in DOUBTS[name] for warning in run.warnings)
            shown = f"{moved:+.3f}" if name == "restitution" else f"{moved:+.1%}"
            cells.append(("" if math.isnan(moved) else shown) + (", warned" if is_warned else ""))
            if abs(moved) >= limit and not is_warned:
                unwarned.append(f"{name} of {drop}")
        table.append([*drop, *cells])
    for name in LIMITS:
        worst = float(np.nanmax([abs(change(name, run, halved[drop])) for drop, run in runs.items()]))
        report.value(name, f"{worst:.3f}" if name == "restitution" else f"{worst:.1%}")
    report.table(
        "changes", ["Liquid", "D, mm", "V, m/s", "θ", "Spread", "Contact time", "Restitution"], table
    )
    report.check(
        "Results that move too far without a warning", unwarned or "none", "none", holds=not unwarned
    )
