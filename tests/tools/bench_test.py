"""The benchmark's own arithmetic: its clock, its meshes for pyoomph, and who wins a race."""

import math
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path

import numpy as np

import step_clock
import stopwatch
from blocks import HalfBall, faces
from history import History
from ladder import Ladder
from references import combined
from runs import RunError
from store import Store, load, save

T = np.linspace(0, 1, 3)


def run(error, t=T):
    """A straight history, with this error at its middle step."""
    return History(t, t + np.array([0, error, 0]))


class Modelled:
    """An entrant whose error is a formula of its mesh and its steps."""

    def __init__(self, error):
        self.error = error

    def histories(self, _programs, _drop, settings):
        return [run(self.error(*setting)) for setting in settings]


def first_within(tolerance, error):
    ladder = Ladder(Modelled(error), [(1, 10), (2, 20), (4, 40), (8, 80)])
    return ladder.first_within(None, None, run(0), tolerance)


class Race(unittest.TestCase):
    def test_the_first_accurate_rung_wins(self):
        self.assertEqual([first_within(e, lambda mesh, _: 1 / mesh) for e in (2, 0.6, 0.3)], [0, 1, 2])

    def test_the_last_mesh_only_confirms(self):
        self.assertIsNone(first_within(0.2, lambda mesh, _: 1 / mesh))

    def test_a_rung_below_one_that_fails_does_not_count(self):
        self.assertEqual(first_within(0.5, lambda *rung: rung == (2, 20)), 2)

    def test_errors_of_mesh_and_step_that_cancel_on_every_rung_do_not_win(self):
        self.assertEqual(first_within(0.2, lambda mesh, steps: 1 / mesh - 10 / steps), 2)

    def test_a_run_that_stops_early_or_holds_nan_cannot_enter(self):
        self.assertRaises(RunError, run, 0, T / 2)
        self.assertRaises(RunError, run, math.nan)


def test_a_combined_reference_has_the_error_of_neither_the_coarse_mesh_nor_the_long_step():
    mesh, step = 0.25, 0.5
    assert combined(run(mesh), run(step), run(mesh + step)).error(run(0)) == 0


def test_a_stored_result_serves_only_the_same_program_and_settings():
    with tempfile.TemporaryDirectory() as folder:
        store, old, new = Store(Path(folder) / "store"), Path(folder) / "old", Path(folder) / "new"
        old.write_text("1")
        new.write_text("2")
        save(store.place([old], {"h": 1}), [3])
        assert load(store.place([old], {"h": 1})) == [3]
        assert not store.place([new], {"h": 1}).exists()
        assert not store.place([old], {"h": 2}).exists()


def test_the_step_clock_counts_only_the_work_between_its_marks():
    if sys.platform != "linux":
        raise unittest.SkipTest("the step clock needs Linux")
    script = """
import os, time
for mark in (b"Writing to here", b"100%", b"done"):
    start = time.process_time()
    while time.process_time() < start + 0.1: pass
    os.write(2, mark)
"""
    with tempfile.TemporaryDirectory() as folder:
        reading = Path(folder) / "reading"
        clock = [sys.executable, "-IS", step_clock.__file__, reading, sys.executable, "-IS", "-c"]
        subprocess.run([*clock, script], check=True, capture_output=True)
        steps, whole = map(float, reading.read_text().split())
        assert 0.099 < steps < whole - 0.19
        assert subprocess.run([*clock, "pass"], check=False, capture_output=True).returncode == 1


def test_the_blocks_leave_no_face_open_but_on_the_wall_and_the_sphere():
    for dimension in (2, 3):
        cells = HalfBall(dimension, 3, 2, 2, 1.5).cells()
        counts = Counter(frozenset(map(tuple, np.round(face, 9))) for cell in cells for face in faces(cell))
        for face, count in counts.items():
            nodes = np.array(list(face))
            outside = np.allclose(nodes[:, -1], 0) or np.allclose(np.linalg.norm(nodes, axis=1), 1)
            assert count == (1 if outside else 2)


def test_the_stopwatch_reports_the_memory_and_status_of_its_command_alone():
    ballast = np.ones(20_000_000)  # 160 MB, in the caller
    with tempfile.TemporaryDirectory() as folder:
        reading = Path(folder) / "reading"
        command = [sys.executable, "-IS", "-c", "held = b'x' * 50_000_000; raise SystemExit(3)"]
        done = subprocess.run([sys.executable, "-IS", stopwatch.__file__, reading, *command], check=False)
        assert done.returncode == 3
        assert 50 < float(reading.read_text().split()[2]) < 100 < ballast.nbytes / 1e6
