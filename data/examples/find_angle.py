"""Finds the contact angle at which 10 µL of water are as high as measured: find_angle.py HEIGHT_IN_MM."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path


def height_in_mm(theta: float) -> float:
    with tempfile.TemporaryDirectory() as out:
        case = f"axisymmetric=yes liquid=water volume=10uL h=0.08mm theta={theta} t_end=rest plot=no".split()
        subprocess.run(
            [os.environ.get("SESSILE", "./run"), *case, f"out={out}"], check=True, capture_output=True
        )
        return 1000 * float(json.loads(Path(out, "summary.json").read_text())["results"]["height"])


measured = float(sys.argv[1])
(a, miss_a), (b, miss_b) = ((theta, height_in_mm(theta) - measured) for theta in (70.0, 100.0))
while abs(b - a) > 0.01:  # the secant method
    a, b, miss_a = b, b - miss_b * (b - a) / (miss_b - miss_a), miss_b
    if not 1 < b < 179:
        sys.exit("no angle from 1° to 179° was found for this height")
    miss_b = height_in_mm(b) - measured
print(f"theta = {b:.1f}")
