"""Opens a results folder in ParaView, and prints what it finds at each time of drop.pvd as JSON.

It runs under pvpython, and uses none of our code.
"""

import json
import sys
from pathlib import Path
from typing import Any

from paraview import servermanager, simple

FIELDS = ("velocity", "pressure", "mesh_velocity", "place")


def findings(reader: Any, t: float) -> dict[str, float]:
    reader.UpdatePipeline(t)
    grid = servermanager.Fetch(reader)
    arrays = [grid.GetPointData().GetArray(name) for name in FIELDS]
    stamp = grid.GetFieldData().GetArray("TimeValue")
    return {
        "t": t,
        "time_value": stamp.GetValue(0) if stamp else -1,
        "cells": grid.GetNumberOfCells(),
        "top": grid.GetBounds()[5] or grid.GetBounds()[3],
        "has_fields": all(
            array and array.GetNumberOfTuples() == grid.GetNumberOfPoints() for array in arrays
        ),
    }


def series(files: list[Path]) -> list[dict[str, float]]:
    reader = simple.OpenDataFile([str(file) for file in files])
    return [findings(reader, t) for t in reader.TimestepValues]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    print(
        json.dumps({"drop.pvd": series([folder / "drop.pvd"]), "files": series(sorted(folder.glob("*.vtu")))})
    )
