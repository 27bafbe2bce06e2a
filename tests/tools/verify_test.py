"""The measures of `make verify` find known answers, its checks can miss, and its runs are redone when due."""

import contextlib
import io
import math
import tempfile
import unittest
from pathlib import Path

import numpy as np

from analysis import at_observed_order, at_zero, largest, log_slope, peak_frequency, smallest, strongest_mode
from report import PageError, Report
from runs import RunError, Runner, case
from young_laplace import exact_cap, young_laplace

expect = unittest.TestCase()

COUNTING_PROGRAM = """#!/bin/sh
for word; do case $word in out=*) mkdir "${word#out=}" && touch "${word#out=}/case.ini" ;; esac; done
echo >> "$0.calls"
case $1 in status=*) echo the cause >&2; exit "${1#status=}" ;; esac
"""


def test_the_strongest_mode_is_found_among_others():
    t = np.arange(0, 6, 0.02)
    z = 0.4 + 1e-2 * np.exp(-0.013 * t) * np.cos(2.45 * t) + 1e-3 * np.exp(-0.1 * t) * np.sin(7.7 * t)
    mode = strongest_mode({"t": t, "z_centroid": z + 1e-3 * np.exp(-t)})
    assert abs(mode.omega - 2.45) < 1e-6 and abs(mode.rate - 0.013) < 1e-6


def test_the_frequency_of_peaks_needs_two_of_them():
    t = np.arange(0, 10, 0.01)
    assert abs(peak_frequency({"t": t, "z_centroid": np.sin(math.pi * t)}) - 0.5) < 1e-9
    assert math.isnan(peak_frequency({"t": t, "z_centroid": np.sin(t / 2)}))


def test_limits_and_orders_of_polynomials_are_exact():
    h = np.array([0.4, 0.2, 0.1])
    assert abs(at_zero(h, 3 + h - 5 * h**2) - 3) < 1e-12
    assert abs(at_observed_order(h, 3 - 5 * h**2.5) - 3) < 1e-4
    assert math.isnan(at_observed_order(h, [1, 3, 2]))
    assert abs(log_slope(h, -7 * h**2) - 2) < 1e-12


def test_young_laplace_shapes_span_caps_to_puddles():
    for dimension in (2, 3):
        assert (
            abs(young_laplace(dimension, 120, 0, 2).height / exact_cap(dimension, 120, 2).height - 1) < 1e-6
        )
    assert abs(young_laplace(2, 60, 100, 2).height - 2 * math.sin(math.radians(30)) / 10) < 1e-6


def test_nan_misses_every_check():
    report = Report("topic")
    with contextlib.redirect_stdout(io.StringIO()):
        report.at_most("a", largest([0, math.nan, 0]), 1)
        report.at_least("b", smallest([1, math.nan, 1]), 0)
        report.between("c", math.nan, 0, 1)
        report.near("d", math.nan, 1, 0.1)
        report.near("e", 1.05, 1, 0.1)
    assert report.misses == ["a", "b", "c", "d"]


def test_a_topic_fills_all_its_places_and_no_others():
    report = Report("a")
    report.value("x", 1.234e-15)
    page = "is <!--a.x-->old<!--/--> and <!--b.x-->old<!--/-->"
    assert report.written_into(page) == "is <!--a.x-->1.2e-15<!--/--> and <!--b.x-->old<!--/-->"
    for mismatched in ("no place", page + "<!--a.y-->stale<!--/-->"):
        expect.assertRaises(PageError, report.written_into, mismatched)


def test_a_verdict_falls_with_its_own_checks():
    report = Report("topic")
    with contextlib.redirect_stdout(io.StringIO()):
        for name, measured in (("first", 2), ("second", 0)):
            report.at_most(name, measured, 1)
            report.verdict(name, "reproduced")
    assert report.places == {"first": "**a check missed**", "second": "reproduced"}


@contextlib.contextmanager
def counting_program():
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
        program = Path(folder) / "run"
        program.write_text(COUNTING_PROGRAM)
        program.chmod(0o755)
        yield program


def calls_after(program, wanted, *, reuse=False):
    Runner(program, program.parent / "runs", [], 1, reuse).run(wanted)
    return len(program.with_suffix(".calls").read_text())


def test_a_run_is_redone_only_if_a_setting_or_the_program_changed():
    with counting_program() as program:
        assert calls_after(program, case(g=1, h=0.2)) == 1
        assert calls_after(program, case(h=0.2, g=1)) == 1
        assert calls_after(program, case(h=0.2, g=2)) == 2
        program.write_text(COUNTING_PROGRAM + "# a new build\n")
        assert calls_after(program, case(h=0.2, g=2), reuse=True) == 2
        assert calls_after(program, case(h=0.2, g=2)) == 3


def test_a_run_that_fails_is_never_taken_for_a_result():
    with counting_program() as program:
        for status in (2, 3, 3):
            with expect.assertRaisesRegex(RunError, "the cause"):
                calls_after(program, case(status=status))


def test_a_known_disagreement_misses_only_when_it_changes_and_checks_can_be_quoted():
    report = Report("topic")
    sizes = {"As before": 0.021, "Worse": 0.03, "Mended": 0.01, "Lost": float("nan")}
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        for what, measured in sizes.items():
            report.disagreement(what, measured, "≤ 0.015", 0.022, 0.003)
    assert report.misses == ["Worse", "Mended", "Lost"] and printed.getvalue().split()[0] == "known"
    assert "-->2.1%<!--" in report.written_into("<!--topic.share-as-before-->?<!--/-->")
