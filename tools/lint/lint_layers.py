"""A folder of src/ includes only itself and the folders before it in LAYERS."""

import re
from collections.abc import Iterator
from pathlib import Path

from findings import files, place, report

LAYERS = [
    "errors.h",
    "mesh",
    "fem",
    "solve",
    "scheme",
    "lesson.cpp",
    "models",
    "fast",
    "remesh",
    "run",
    "text",
    "gmsh",
    "io",
    "case",
    "results",
    "app",
]
INCLUDE = re.compile(r'^ *# *include *(["<])(.*?)[">]', re.MULTILINE)


def layer_faults(root: Path) -> Iterator[str]:
    for name, text in files(root, "src", ".h", ".cpp").items():
        own = name.split("/")[1]
        if own not in LAYERS:
            yield f"{name}: src/{own} has no place among the layers {', '.join(LAYERS)}"
            continue
        for include in INCLUDE.finditer(text):
            where, header = place(name, text, include.start()), include[2]
            other = header.split("/")[0]
            if ".." in header or (include[1] == '"' and other not in LAYERS):
                yield f"{where}: give {header} by its path from src/"
            elif other in LAYERS[LAYERS.index(own) + 1 :]:
                yield f"{where}: {own} includes {header}, but {other} comes after it"


if __name__ == "__main__":
    report(layer_faults)
