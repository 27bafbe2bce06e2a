// Nothing is lost: however a run is stopped, `resume` ends with the results of an unbroken one.

#include <doctest/doctest.h>
#include <unistd.h>

#include <csignal>
#include <random>

#include "app/program.h"
#include "errors.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile::app_test {
namespace {

Words file_names(const Desk& desk, const std::string& folder) {
  Words names;
  for (const auto& [name, bytes] : desk.contents(folder)) names.push_back(name);
  return names;
}

/// The distance of two histories, once the two folders are found to hold the same files.
double folder_distance(const Desk& desk, const std::string& a, const std::string& b) {
  CHECK(file_names(desk, a) == file_names(desk, b));
  CHECK(desk.read(a + "/case.ini") == desk.read(b + "/case.ini"));
  return distance(desk.history(a), desk.history(b));
}

/// Runs the case in "whole", and in "broken" with real kills at random moments between two rows.
double distance_after_kills(const Desk& desk, const std::string& line, int kills) {
  desk.succeed(line + " out=whole");
  const auto rows = static_cast<long>(desk.history("whole").at("step").size());
  std::mt19937 random(5);
  int hits = 0;
  for (int kill = 1; kill <= kills; ++kill) {
    const pid_t child = desk.start(kill == 1 ? line + " out=broken" : "resume broken");
    desk.await_lines(child, "broken", 2 + rows * kill / (kills + 2));
    ::usleep(random() % 2000);
    ::kill(child, SIGKILL);
    const Outcome outcome = desk.wait(child);
    CHECK_MESSAGE((outcome.status == -SIGKILL || outcome.status == 0), outcome.err);
    hits += outcome.status == -SIGKILL ? 1 : 0;
  }
  CHECK(hits > 0);
  fs::rename(desk / "broken", desk / "moved");
  desk.succeed("resume moved");
  return folder_distance(desk, "whole", "moved");
}

constexpr const char* short_run = "h=0.4 t_end=0.5 snapshot_every=0.1 checkpoint_every=7";

}  // namespace

TEST_CASE("after kill -9, a resumed run has the history of an unbroken one") {
  for (const char* line :
       {"h=0.3 t_end=0.4 checkpoint_every=1 snapshot_every=0.03",
        "h=0.3 t_end=0.4 checkpoint_every=7 snapshot_every=0.2 scheme=midpoint",
        "h=0.3 t_end=0.4 checkpoint_every=7 snapshot_every=0.2 scheme=direct contact_law=cox-voinov",
        "h=0.3 t_end=0.4 checkpoint_every=3 snapshot_every=0.2 step_tolerance=2e-3",
        "h=0.3 t_end=0.4 checkpoint_every=3 snapshot_every=0.2 step_tolerance=1e-4 scheme=midpoint",
        "h=0.3 t_end=0.4 checkpoint_every=4 snapshot_every=0.2 tilt=40 theta_advancing=100 theta_receding=80",
        ("volume=2uL density=1000 viscosity=20cP surface_tension=0.07 h=0.6mm t_end=0.5ms "
         "checkpoint_every=2 snapshot_every=0.2ms")}) {
    INFO(std::string(line));
    CHECK(distance_after_kills(Desk(), line, 4) < 1e-10);
  }
}

TEST_CASE("after kill -9, a resumed run makes the repairs of an unbroken one") {
  for (const char* line : {"h=0.3 Re=1 g=10 theta=20 tau=0.1 t_end=4",
                           "h=0.3 Re=1 g=10 theta=20 tau=0.1 t_end=4 scheme=midpoint",
                           "h=0.3 Re=1 theta=60 g=100 step_tolerance=3e-2 t_end=1",
                           "h=0.6 Re=1 g=30 theta=90 tau=0.05 t_end=0.8 dimension=3"}) {
    INFO(std::string(line));
    const Desk desk;
    CHECK(distance_after_kills(desk, text(line, " checkpoint_every=3 snapshot_every=1"), 4) < 1e-10);
    CHECK(distance(desk.history("whole").at("D_remesh"), desk.history("whole").at("D_remesh"), 0) > 0);
  }
}

TEST_CASE("after kill -9, an impact with chosen steps takes the steps of an unbroken one") {
  const std::string impact =
      of_glycerol +
      "axisymmetric=yes diameter=2.3mm theta=100 impact_speed=0.55 h=0.3mm step_tolerance=1e-3 ";
  CHECK(distance_after_kills(Desk(), impact + "t_end=2ms checkpoint_every=3 snapshot_every=1ms", 8) < 1e-10);
}

TEST_CASE("a run that was killed before its first checkpoint starts again from its folder") {
  const Desk desk;
  desk.write("cap.msh", read_file("data/meshes/fixtures/cap.msh"));
  desk.succeed("mesh=cap.msh t_end=0.03 out=whole");
  fs::remove(desk / "cap.msh");
  for (const char* name : {"case.ini", "mesh.msh"})
    desk.write(text("early/", name), desk.read(text("whole/", name)));
  desk.write("early/history.csv", desk.read("whole/history.csv").substr(0, 300));
  desk.write("early/checkpoint.part", "sessile check");
  desk.succeed("resume early");
  CHECK(desk.contents("early") == desk.contents("whole"));
}

TEST_CASE("SIGINT and SIGTERM leave a checkpoint of the last step, and the status 128 + signal") {
  for (const int signal : {SIGINT, SIGTERM}) {
    const Desk desk;
    const pid_t child = desk.start("h=0.4 t_end=1e6 snapshot_every=0.1 checkpoint_every=1e9 out=a");
    desk.await_lines(child, "a", 6);
    ::kill(child, signal);
    const Outcome outcome = desk.wait(child);
    CHECK(outcome.status == 128 + signal);
    CHECK(has(outcome.out, "resume a"));

    const double steps = desk.history("a").at("step").back();
    const std::string t_end = text(" t_end=", (steps + 5) / 100);
    CHECK(has(desk.succeed("resume a" + t_end).err, text("Resuming from step ", steps, " ")));
    desk.succeed("h=0.4 snapshot_every=0.1 checkpoint_every=1e9 out=b" + t_end);
    CHECK(folder_distance(desk, "a", "b") < 1e-10);
  }
}

TEST_CASE("resume refuses by name a key that cannot change, and takes the others") {
  const Desk desk;
  desk.succeed("h=0.4 t_end=0.04 out=a");
  const auto before = desk.contents("a");
  for (const char* change :
       {"theta=70", "h=0.3", "Re=1", "scheme=midpoint", "density=1000", "out=b", "mesh=x.msh"}) {
    desk.refuse(text("resume a ", change), {split(change, "=")[0] + " cannot change"});
  }
  desk.refuse("resume a t_end=0.02", {"t_end", "already reached t = 0.04"});
  desk.refuse("resume a t_end=1s", {"t_end", "no units"});
  CHECK(desk.contents("a") == before);
  CHECK(has(desk.succeed("resume a theta=60").err, "give a later one"));
  CHECK(desk.contents("a") == before);

  desk.succeed("resume a tau=0.02 t_end=0.08 solver=lu");
  CHECK(distance(desk.history("a").at("t"), {0, 0.01, 0.02, 0.03, 0.04, 0.06, 0.08}) < 1e-15);
  CHECK(has(desk.read("a/case.ini"), "\ntau = 0.02\n"));
  CHECK(has(desk.read("a/case.ini"), "Up to step 4, tau was 0.01"));
}

TEST_CASE("an edit of a folder's case.ini counts as a change on resuming") {
  const Desk desk;
  desk.succeed("h=0.4 t_end=0.02 out=a");
  desk.write("a/case.ini", replaced(desk.read("a/case.ini"), "t_end = 0.02", "t_end = 0.03"));
  CHECK(has(desk.succeed("resume a").out, "Finished at step 3"));
  desk.write("a/case.ini", replaced(desk.read("a/case.ini"), "Re = 20", "Re = 2"));
  desk.refuse("resume a", {"case.ini:", "Re cannot change"});
}

TEST_CASE("a damaged checkpoint or history is detected, and nothing is changed") {
  const Desk desk;
  desk.succeed("h=0.4 t_end=0.04 out=a");
  for (const std::string name : {"a/checkpoint", "a/history.csv"}) {
    const std::string whole = desk.read(name);
    std::string flipped = whole;
    flipped[whole.size() / 2] ^= 1;
    for (const std::string& damaged : {flipped, whole.substr(0, whole.size() - 9), whole.substr(0, 1)}) {
      desk.write(name, damaged);
      const auto before = desk.contents("a");
      desk.refuse("resume a t_end=1", {name, name == "a/checkpoint" ? "damaged" : "changed or cut short"});
      CHECK(desk.contents("a") == before);
    }
    desk.write(name, whole);
  }
  fs::remove(desk / "a/checkpoint");
  desk.refuse("resume a", {"a/checkpoint", "No such file"});
}

TEST_CASE(
    "a run whose history is lost goes on with a warning, and its new history begins at the checkpoint") {
  const Desk desk;
  desk.succeed("h=0.4 t_end=0.04 out=a");
  desk.succeed("h=0.4 t_end=0.06 out=whole");
  fs::remove(desk / "a/history.csv");
  CHECK(has(desk.succeed("resume a t_end=0.06").err, "warning: history.csv is gone"));
  CHECK(distance(desk.history("a").at("step"), {4, 5, 6}) == 0);
  CHECK(std::abs(desk.history("a").at("E").back() - desk.history("whole").at("E").back()) < 1e-10);
}

TEST_CASE("a write that fails gives status 3 and leaves the last checkpoint whole") {
  Desk desk;
  desk.succeed(text(short_run, " out=whole"));
  desk.limits[RLIMIT_FSIZE] = fs::file_size(desk / "whole/history.csv") * 3 / 4;
  const Outcome full = desk.run(text(short_run, " out=a"));
  CHECK(full.status == 3);
  CHECK_MESSAGE(has(full.err, "cannot write a/history.csv"), full.err);
  CHECK(desk.read("a/history.csv").ends_with('\n'));

  const std::string checkpoint = desk.read("a/checkpoint");
  desk.limits[RLIMIT_FSIZE] = checkpoint.size() / 2;
  CHECK(has(desk.run("resume a").err, "cannot write a/checkpoint: "));
  CHECK(desk.read("a/checkpoint") == checkpoint);

  desk.limits.clear();
  desk.succeed("resume a");
  CHECK(folder_distance(desk, "whole", "a") < 1e-10);
}

TEST_CASE("the folders of version 1 can be resumed, and their cases repeated") {
  for (const auto& [name, t_end] :
       {std::pair{"midpoint_2d", "1.4ms"}, {"consistent_3d", "0.3"}, {"round_impact", "0.27"}}) {
    const Desk desk;
    const fs::path fixture = fs::path("data/formats/1") / name;
    for (const char* file : {"case.ini", "checkpoint", "history.csv"})
      desk.write(text("a/", file), read_file(fixture / file));
    desk.succeed(text("resume a t_end=", t_end));
    const History recorded = read_history(fixture / "continued.csv");
    const History resumed = desk.history("a");
    CHECK(resumed.size() == recorded.size());  // a folder keeps its columns
    for (const char* column : {"t", "volume", "E", "E_kin", "D_viscous", "height", "x_max"}) {
      const std::vector<double>& values = recorded.at(column);
      CHECK(distance(values, resumed.at(column)) < 1e-9 * distance(values, values, 0));
    }
    desk.succeed(project_file(fixture / "case.ini") + " out=b");
    CHECK(distance(desk.history("b").at("t"), read_history(fixture / "history.csv").at("t")) == 0);
  }
}

TEST_CASE("a folder that cannot be written is refused") {
  const Desk desk;
  desk.write("file", "text");
  desk.refuse("h=0.5 out=file/a", {"cannot make the folder file/a"});
  desk.refuse("h=0.5 out=file", {"cannot make the folder file"});
  fs::create_directories(desk / "a/history.csv");
  desk.refuse("h=0.5 out=a", {"cannot write a/history.csv"});
}

}  // namespace sessile::app_test
