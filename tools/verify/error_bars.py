"""The error bars of `converge`, against much finer runs of seeded cases."""

import csv
import math
import random
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from report import Report
from runs import ROOT, Case, RunError, Runner, case

SEEDS = range(20)  # the estimator was designed on the seeds from 100 on
QUANTITIES = ("z_centroid", "height", "wetted", "E_kin", "angle")
COARSEST_H, COARSEST_STEPS = 0.33, 4  # three layers of cells, so that the finest run has 12
FINER = 14  # the reference has this many times the layers and the steps of the coarsest run


def seeded_case(seed: int) -> Case:
    """A plane or round drop that spreads or recedes for a short time, with a slip length that is resolved."""
    draw = random.Random(seed).uniform
    t_end = round(draw(0.4, 1.0), 2)
    return case(
        axisymmetric="yes" if seed % 2 else "no",
        scheme="midpoint" if seed // 2 % 2 else "consistent",
        theta=round(draw(50, 130)),
        Re=round(draw(1, 8), 1),
        g=round(draw(0, 2), 2),
        beta_s=round(draw(0.1, 1), 2),
        beta_c=round(draw(0.1, 1), 2),
        t_end=t_end,
        tau=t_end / COARSEST_STEPS,
        h=COARSEST_H,
        snapshot_every=t_end,
    )


def reference_for(coarse: Case) -> Case:
    """Of second order in time, whichever scheme the case itself takes."""
    return coarse.but(scheme="midpoint", h=0.0232, tau=float(coarse.keys["tau"]) / FINER)


def error_bars(runner: Runner, wanted: Case) -> dict[str, tuple[float, float]]:
    """The value and the error that `converge` gives for each quantity."""
    folder = runner.store / f"converge-{wanted.fingerprint()}"
    shutil.rmtree(folder, ignore_errors=True)
    command = [str(runner.program), "converge", *wanted.arguments(), f"out={folder}", "plot=no", "threads=1"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        message = done.stderr.strip().rpartition("\n")[2]
        raise RunError(f"converge on {wanted} ended with status {done.returncode}: {message}")
    with (folder / "convergence.csv").open(encoding="utf-8") as file:
        return {row["quantity"]: (float(row["value"]), float(row["error"])) for row in csv.DictReader(file)}


def verify(runner: Runner, report: Report) -> None:
    cases = {seed: seeded_case(seed) for seed in SEEDS}
    references = runner.run_all({seed: reference_for(coarse) for seed, coarse in cases.items()})
    with ThreadPoolExecutor(runner.jobs) as pool:
        bars = dict(
            zip(cases, pool.map(lambda wanted: error_bars(runner, wanted), cases.values()), strict=True)
        )

    # Each bar over its true error, by case and quantity. A result that does not converge has an infinite one.
    ratios = np.array(
        [[bars[s][q][1] / abs(bars[s][q][0] - references[s].last(q)) for q in QUANTITIES] for s in SEEDS]
    )
    holds, is_tight = (ratios >= 1) & (ratios < math.inf), ratios < 5
    rows = [
        [
            f"`{name}`",
            *map(int, (held.sum(), tight.sum(), np.isinf(ratio).sum(), (ratio < 1).sum())),
            float(ratio.min()),
            float(np.median(ratio)),
        ]
        for name, ratio, held, tight in zip(QUANTITIES, ratios.T, holds.T, is_tight.T, strict=True)
    ]
    header = [
        "Result",
        "Bar holds",
        "Under 5 times",
        "No bar",
        "Bar too short",
        "Least ratio",
        "Median ratio",
    ]
    report.table("results", header, rows)
    all_hold = report.value("all_hold", int((ratios >= 1).all(axis=1).sum()))
    report.value("all_tight", int(is_tight.all(axis=1).sum()))
    report.at_least("Cases in which no bar is too short", all_hold, 18)
    report.at_least(
        "Cases with the true error within a finite bar, worst result", int(holds.sum(0).min()), 18
    )
    report.at_least(
        "Cases with a bar under 5 times the true error, worst result", int(is_tight.sum(0).min()), 15
    )
