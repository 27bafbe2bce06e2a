"""Snapshots open in ParaView, VTK and meshio, and hold the drop that the history describes."""

import itertools
import json
import math
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np

from report import Report
from results import Array
from runs import ROOT, Run, RunError, Runner, case

HERE = Path(__file__).parent
WATER = case(density=1000, viscosity=0.001, surface_tension=0.072, volume="5 uL")
CASES = {
    "2D": case(h=0.2, t_end=0.2, snapshot_every=0.1),
    "axisymmetric": case(axisymmetric="yes", h=0.2, t_end=0.2, snapshot_every=0.1),
    "3D": case(dimension=3, h=0.4, t_end=0.04, snapshot_every=0.02),
    "SI": WATER.but(h="0.6 mm", tau="0.1 ms", t_end="0.4 ms", snapshot_every="0.2 ms"),
}


def output_of(*command: Path | str) -> str:
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        raise RunError(f"{command[0]} failed: {done.stderr.strip()}")
    return done.stdout


def findings(run: Run, python: Path) -> dict[str, Array]:
    """What the two readers find, and the history's row, for each snapshot that drop.pvd lists."""
    entries = [entry.attrib for entry in ET.parse(run.folder / "drop.pvd").iter("DataSet")]
    files = [run.folder / entry["file"] for entry in entries]
    found = json.loads(output_of(python, HERE / "snapshot_readers.py", run.settings["tau"], *files))
    columns = {name: np.array([one[name] for one in found]) for name in found[0]}
    return columns | {"row": np.array([list(run["t"]).index(float(entry["timestep"])) for entry in entries])}


def opened_in_paraview(run: Run) -> list[bool]:
    """Whether each snapshot is the history's drop, through drop.pvd and in the bare series of files."""
    ways = json.loads(output_of("pvpython", HERE / "snapshot_paraview.py", run.folder).splitlines()[-1])
    verdicts = []
    for series in ways.values():
        for t, found in itertools.zip_longest(run.snapshot_times, series):
            row = list(run["t"]).index(t)
            expected = {"t": t, "time_value": t, "cells": run["cells"][row], "top": run["height"][row]}
            holds = found and all(math.isclose(found[key], expected[key], rel_tol=1e-13) for key in expected)
            verdicts.append(bool(holds and found["has_fields"]))
    return verdicts


def verify(runner: Runner, report: Report) -> None:
    environment = runner.store.parent / "snapshot-venv"
    output_of(ROOT / "tools/install-deps", "venv", "paraview")
    output_of(ROOT / "tools/make/venv", environment, HERE / "snapshot_readers.txt")
    volume, energy, midpoint, agreed, opened = [], [], [], [], []
    for run in runner.run_all(CASES).values():
        opened += opened_in_paraview(run)
        if run.axisymmetric:  # the integrals below lack its weight
            continue
        found = findings(run, environment / "bin/python")
        rows = found["row"].astype(int)
        density = run.number("density") if run.in_si_units else 1
        volume += list(found["volume"] / run["volume"][rows] - 1)
        energy += list((density * found["speed_squared"] / 2 - run["E_kin"][rows]) / run.worst("E_kin"))
        midpoint += list(found["midpoint_error"])
        agreed += list(found["meshio_agrees"])
    report.value("paraview", output_of("pvpython", "--version").split()[-1])
    report.at_least(
        "ParaView: snapshots with the right time, cells, height and fields", sum(opened), len(opened)
    )
    report.at_most("VTK: distance of an edge's third node from its middle, in edges", np.max(midpoint), 1e-13)
    report.at_most("VTK: the cells' volume against the history's, relative", np.abs(volume).max(), 1e-13)
    report.at_most("VTK: kinetic energy against the history's, relative", np.abs(energy).max(), 1e-6)
    report.at_least(
        "Snapshots in which meshio finds every value that VTK does", int(sum(agreed)), len(agreed)
    )
