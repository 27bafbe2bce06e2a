"""What summary.png and drop.gif show, and how their scripts fail."""

import dataclasses
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from numpy.testing import assert_allclose
from PIL import Image, ImageSequence
from plot_folders import block, write_folder, write_snapshot, write_snapshots

import animate
import histories
import summary
from results import Results, ResultsError

ROOT = Path(__file__).resolve().parents[2]
ROUND = {"dimension": 3, "axisymmetric": "yes"}
SI = {"density": 1000, "viscosity": 0.01, "surface_tension": 0.05, "gravity": 9.81}


def panel(run: Results, title: str) -> Axes | None:
    return next(
        (axes for axes in summary.summary(run).axes if axes.get_title("left").startswith(title)), None
    )


class WithFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def results(
        self, case: Mapping[str, object], t: Sequence[float] = (0, 1, 2), **columns: Sequence[float]
    ) -> Results:
        """A block that rises from the wall."""
        dimension = 3 if case.get("dimension") == 3 and "axisymmetric" not in case else 2
        snapshots = [block(dimension, t=time, gap=index / 2) for index, time in enumerate(t)]
        write_folder(self.folder, snapshots, case, **columns)
        return Results(self.folder)

    def script(self, name: str) -> subprocess.CompletedProcess[str]:
        command = [sys.executable, "-B", str(ROOT / "tools/plot" / name), str(self.folder)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


class Summary(WithFolder):
    def test_the_budget_holds_what_touching_took(self) -> None:
        bands = histories.energy_bands(self.results({}, D_contact=[0, 2, 1]))
        assert_allclose(bands["touching the wall"][0], [0, 2, 3])

    def test_an_impact_gets_its_width_and_its_own_height(self) -> None:
        run = self.results(ROUND, wetted=[0, 1, 0], width=[2, 3, 2], height=[2, 1, 5], gap=[0, 0, 3])
        curves = {line.get_label(): line.get_ydata() for line in panel(run, "Width and height").lines}
        assert_allclose(curves["width"], [2, 3, 2])
        assert_allclose(curves["height"], [2, 1, 2])

    def test_the_capillary_number_is_that_of_the_wetted_steps(self) -> None:
        columns = {"x_max": [0, 1, 2], "wetted": [0, 1, 2], "line_speed": [0, 9, 3], "angle": [180, 99, 80]}
        assert_allclose(histories.dynamic_angles(self.results({}, **columns))["mean"], [[0.3], [80]])
        assert_allclose(histories.dynamic_angles(self.results(SI, **columns))["mean"], [[0.6], [80]])

    def test_the_front_of_a_sliding_drop_advances_and_its_rear_recedes(self) -> None:
        ends = histories.dynamic_angles(self.results({"tilt": 30}, x_min=[0, 1, 2], x_max=[1, 3, 5]))
        assert_allclose([ends["front"][0], ends["rear"][0]], [[0.2, 0.2], [-0.1, -0.1]])

    def test_a_line_that_stays_has_no_dynamic_angle(self) -> None:
        assert panel(self.results({}), "Dynamic") is None

    def test_a_run_to_rest_has_a_logarithmic_time_axis(self) -> None:
        assert panel(self.results({"t_end": "rest"}, t=[0, 0.01, 50]), "Where").get_xscale() == "log"

    def test_the_flow_is_shown_neither_as_the_drop_lands_nor_at_rest(self) -> None:
        assert summary.liveliest_time(self.results({}, E_kin=[9, 4, 0.1], D_viscous=[0, 5, 4])) == 1

    def test_a_drop_that_took_no_step_is_drawn(self) -> None:
        write_folder(self.folder, [block(2, flow=np.zeros_like)], {**ROUND, **SI, "t_end": "rest"})
        summary.write_summary(Results(self.folder), self.folder / "summary.png")
        assert self.script("animate.py").returncode == 0
        assert panel(Results(self.folder), "No flow") is not None

    def test_a_folder_of_the_first_release_is_drawn(self) -> None:
        shutil.copytree(ROOT / "data/formats/1/consistent_3d", self.folder, dirs_exist_ok=True)
        assert panel(Results(self.folder), "Where") is not None  # from the history alone
        write_snapshots(self.folder, [block(3), block(3, t=1e-4)])
        (self.folder / "drop_0.vtu").unlink()
        assert not Results(self.folder).has("line_speed")
        done = self.script("summary.py")
        assert (done.returncode, done.stderr) == (0, "")
        assert (self.folder / "summary.png").read_bytes().startswith(b"\x89PNG")


class Film(WithFolder):
    def test_the_drop_rises_in_a_fixed_frame(self) -> None:
        for case in ({}, ROUND, {"dimension": 3}):
            self.results(case)
            done = self.script("animate.py")
            assert (done.returncode, done.stdout) == (0, ""), done.stderr
            assert "frame 3 of 3" in done.stderr
            with Image.open(self.folder / "drop.gif") as film:
                frames = np.array(
                    [np.asarray(one.convert("RGB")) for one in ImageSequence.Iterator(film)], int
                )
            blue = frames[..., 2] > frames[..., 0] + 30
            moving = blue & ~blue.all(axis=0)
            rows = [np.nonzero(frame)[0].mean() for frame in moving]
            assert rows[0] > rows[1] > rows[2]
            assert np.ptp(frames[:, :, -60:], axis=0).max() == 0  # the colour bar's numbers

    def test_the_clock_is_in_the_units_of_the_case(self) -> None:
        film = animate.Film(self.results(SI, t=[0, 0.0005, 0.001]))
        film.frame(0.0005)
        assert film.clock.get_text() == "t = 0.5 ms"

    def test_many_snapshots_are_thinned_but_the_ends_stay(self) -> None:
        for count in (1, 2, 200, 201, 399, 5000):
            times = animate.frame_times(list(range(count)))
            assert (times[0], times[-1]) == (0, count - 1)
            assert min(count, 100) <= len(times) == len(animate.durations(len(times))) <= 200

    def test_a_damaged_snapshot_is_named_and_the_old_film_stays(self) -> None:
        self.results({})
        (self.folder / "drop.gif").write_text("old", encoding="utf-8")
        damaged = self.folder / "drop_1.vtu"
        damaged.write_bytes(damaged.read_bytes()[:-40])
        done = self.script("animate.py")
        assert done.returncode == 1
        assert done.stderr.splitlines()[-1].startswith(f"cannot read {damaged}: ")
        assert (self.folder / "drop.gif").read_text(encoding="utf-8") == "old"

    def test_a_snapshot_with_impossible_values_is_refused(self) -> None:
        run, good = self.results({}), block(2)
        for change in ({"nodes": good.nodes + 1}, {"velocity": good.velocity * np.nan}):
            write_snapshot(dataclasses.replace(good, **change), self.folder / "drop_0.vtu")
            with self.assertRaises(ResultsError):
                run.snapshot(0)
