"""The command line that the scripts which draw a results folder share."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from results import Results, ResultsError


def draw_folder(description: str | None, draw: Callable[[Results], None]) -> int:
    """Draws the folder that the command line names. The exit status is 1 if a file is at fault."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a results folder")
    folder = parser.parse_args().folder
    try:
        draw(Results(folder))
    except (ResultsError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0
