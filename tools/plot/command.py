"""The command line that the scripts which draw a results folder share."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Optional

from results import Results, ResultsError

FAULTY_FOLDER = 65  # after any other failure, the program tries the next Python


def draw_folder(description: Optional[str], draw: Callable[[Results], None]) -> int:
    return draw_path(description, lambda folder: draw(Results(folder)))


def draw_path(description: Optional[str], draw: Callable[[Path], None]) -> int:
    """Draws the folder that the command line names. Returns the exit status."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", metavar="DIR", type=Path, help="a results folder")
    folder = parser.parse_args().folder
    try:
        draw(folder)
    except (ResultsError, OSError) as error:
        print(error, file=sys.stderr)
        return FAULTY_FOLDER
    return 0
