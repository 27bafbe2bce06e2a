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
import budget
import command
import histories
import summary
from results import SURFACE, Results, ResultsError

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
        bands = budget.energy_bands(self.results({}, D_contact=[0, 2, 1]))
        assert_allclose(bands["touching the wall"][0], [0, 2, 3])

    def test_the_budget_closes_with_losses_and_work_that_the_plotter_does_not_know(self) -> None:
        losses = {"D_viscous": [0, 1, 1], "D_porous_drag": [0, 2, 1], "D_other": [0, 0, 1]}
        run = self.results({}, E_fs=[9, 8, 4], E_kin=[0, 1, 1], W_shaking=[0, 3, -1], **losses)
        bands = budget.energy_bands(run)
        assert_allclose(bands["porous drag"][0], [0, 2, 3])
        assert len({colour for _, colour in bands.values()}) == len(bands) == 4
        lines = {line.get_label(): line.get_ydata() for line in panel(run, "Where").lines}
        assert_allclose(lines["released + work"], sum(heights for heights, _ in bands.values()))
        assert_allclose(lines["work: shaking"], [0, 3, 2])

    def test_only_friction_is_called_line_friction(self) -> None:
        for case in ({}, {"theta_advancing": 70}, {"theta_receding": 50}, {"contact_law": "cox-voinov"}):
            bands = budget.energy_bands(self.results(case, D_line=[0, 1, 1]))
            assert bands.keys() & {"contact line", "line friction"} == {
                "contact line" if case else "line friction"
            }

    def test_a_pinned_line_has_no_angle_of_young(self) -> None:
        for law, has_one in (("ren-e", True), ("pinned", False)):
            run = self.results({"contact_law": law})
            labels = [
                label for axes in summary.summary(run).axes for label in axes.get_legend_handles_labels()[1]
            ]
            assert ("Young's angle" in labels) == ("theta_Y" in summary.parameters(run)) == has_one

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


class LongFall(WithFolder):
    def fall(self, case: Mapping[str, object]) -> Results:
        """A few long steps, a contact from t = 100 to 102, and a flight away."""
        t = [0, 60, 99, 100, 100.01, 101, 102, 103, 200]
        gap = np.array([90, 50, 1, 0, 0, 0, 0, 0.25, 24.5])
        snapshots = [block(2, t=time, gap=gap[index]) for index, time in enumerate(t)]
        write_folder(self.folder, snapshots, case, gap=gap, height=gap + 1, wetted=gap == 0)
        return Results(self.folder)

    def test_the_summary_shows_the_contact(self) -> None:
        run = self.fall({"t_end": 200})
        assert [snapshot.t for snapshot in summary.chosen_snapshots(run)] == [100, 100.01, 101, 102, 103]
        assert_allclose(panel(run, "Where").get_xlim(), [-0.5, 4])
        assert panel(run, "Width and height").get_ylim()[1] < 2
        assert panel(run, "Mesh at t − t₀ = 3,").dataLim.ymax < 2

    def test_a_logarithmic_axis_starts_as_the_drop_touches(self) -> None:
        assert_allclose(panel(self.fall({"t_end": "rest"}), "Where").get_xlim(), [0.01, 4])

    def test_the_film_shows_the_contact(self) -> None:
        film = animate.Film(self.fall({}))
        assert film.times == [100, 100.01, 101, 102, 103]
        assert film.section.get_ylim()[1] < 2

    def test_a_drop_that_never_nears_the_wall_is_shown_all_along(self) -> None:
        assert animate.Film(self.results({}, gap=[9, 8, 7], height=[10, 9, 8])).times == [0, 1, 2]


class Film(WithFolder):
    def test_snapshots_of_earlier_releases_are_read_beside_new_ones(self) -> None:
        run = self.results({})
        shutil.copy(ROOT / "data/formats/1/appended.vtu", self.folder / "drop_0.vtu")
        old = run.snapshot(0)
        assert_allclose(np.linalg.norm(old.x[old.surface], axis=-1), 1)  # the half disc
        assert len(old.surface) == np.sum(old.place == SURFACE) // 2 + 1
        for script in ("summary.py", "animate.py"):
            assert self.script(script).returncode == 0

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
        assert done.returncode == command.FAULTY_FOLDER
        assert done.stderr.splitlines()[-1].startswith(f"cannot read {damaged}: ")
        assert (self.folder / "drop.gif").read_text(encoding="utf-8") == "old"

    def test_a_snapshot_with_impossible_values_is_refused(self) -> None:
        run, good = self.results({}), block(2)
        for change in ({"nodes": good.nodes + 1}, {"velocity": good.velocity * np.nan}):
            write_snapshot(dataclasses.replace(good, **change), self.folder / "drop_0.vtu")
            with self.assertRaises(ResultsError):
                run.snapshot(0)
