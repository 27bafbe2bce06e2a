// The results folder as other programs meet it: its lock, its name in a command, and what it records.

#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <csignal>

#include "app/program.h"
#include "errors.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile::app_test {

TEST_CASE("a run locks a file of its own and none of its results, and removes that file at the end") {
  const Desk desk;
  const pid_t child = desk.start("h=0.5 t_end=1e6 out=a");
  desk.await_lines(child, "a", 4);
  Words locked;
  for (const char* name : {".sessile-lock", "history.csv", "checkpoint", "drop.pvd", "case.ini"}) {
    const int descriptor = ::open((desk / "a" / name).c_str(), O_RDONLY);
    if (::flock(descriptor, LOCK_SH | LOCK_NB) != 0) locked.emplace_back(name);
    ::close(descriptor);
  }
  CHECK(locked == Words{".sessile-lock"});
  CHECK(fs::exists(desk / "a/.sessile-lock"));
  ::kill(child, SIGTERM);
  CHECK(desk.wait(child).status == 128 + SIGTERM);
  CHECK(!fs::exists(desk / "a/.sessile-lock"));
}

TEST_CASE("the printed resume command works for a folder that is named like an option or a command") {
  for (const std::string folder : {"-h", "--help", "--version", "-", "help", "t_end=1"}) {
    INFO(folder);
    const Desk desk;
    const pid_t child = desk.start("h=0.5 t_end=1e6 out=" + folder);
    desk.await_lines(child, folder, 3);
    ::kill(child, SIGTERM);
    const std::string printed = split(desk.wait(child).out, "\n").back();
    REQUIRE(has(printed, " resume "));
    const double t = desk.history(folder).at("t").back();
    desk.succeed(text(printed.substr(printed.rfind(" resume ")), " t_end=", t + 0.02));
    CHECK(desk.history(folder).at("t").back() == doctest::Approx(t + 0.02).epsilon(1e-12));
  }
}

TEST_CASE("the region that a run takes is announced and recorded, and its case repeats it") {
  const Desk desk;
  desk.write("both.msh", read_file("data/meshes/fixtures/cap_in_air.msh"));
  CHECK(has(desk.succeed("mesh=both.msh t_end=0.02 out=a").err, "region = water"));
  CHECK(has(desk.read("a/case.ini"), "\nregion = water\n"));
  CHECK(desk.history("a").at("wetted").front() == doctest::Approx(1.7320508075688772).epsilon(1e-14));
  desk.succeed("a/case.ini out=b");
  CHECK(desk.read("a/history.csv") == desk.read("b/history.csv"));
  desk.refuse("resume a region=air", {"region cannot change"});
  desk.succeed("resume a t_end=0.03");

  desk.write("odd.msh", replaced(replaced(desk.read("both.msh"), "water", "phase #1"), "air", "phase #2"));
  desk.refuse("mesh=odd.msh", {"region=NAME", "\"phase #1\"", "\"phase #2\""});
  desk.succeed("mesh=odd.msh region=phase~#1 t_end=0.02 out=c");
  desk.succeed("c/case.ini out=d");
  CHECK(desk.read("d/history.csv") == desk.read("b/history.csv"));

  CHECK(has(desk.succeed("mesh both.msh region=all").out, "\nvolume       3\n"));
  desk.refuse("mesh both.msh theta=30", {"only the keys region and mesh_axis"});
  desk.refuse("region=water", {"region", "names no mesh"});
}

TEST_CASE("a half section that is drawn along x needs mesh_axis, and is then the cap of 50°") {
  const Desk desk;
  desk.write("x.msh", read_file("data/meshes/fixtures/axis_along_x.msh"));
  const std::string drop = "axisymmetric=yes mesh=x.msh g=0 theta=50 t_end=0.02 ";
  desk.refuse(drop, {"mesh_axis=x", "\"axis\""});
  desk.succeed(drop + "mesh_axis=x out=a");
  // The smooth cap holds 0.3531, and the cones that the file's 11 edges sweep hold this.
  CHECK(desk.history("a").at("volume").front() == doctest::Approx(0.351961017491623).epsilon(1e-12));
  desk.succeed("a/case.ini out=b");
  CHECK(desk.read("a/history.csv") == desk.read("b/history.csv"));
  desk.succeed("resume a t_end=0.03");
  desk.succeed("start=a out=c");
  desk.succeed("a/case.ini initial_theta=50 out=d");

  desk.refuse("start=a mesh_axis=x", {"mesh_axis", "another run"});
  desk.refuse("mesh=x.msh mesh_axis=x", {"mesh_axis", "axisymmetric=yes"});
  desk.refuse("axisymmetric=yes mesh_axis=x", {"mesh_axis", "names no mesh"});
  CHECK(has(desk.succeed("mesh x.msh").out, "it needs mesh_axis=x"));
  CHECK(has(desk.succeed("mesh x.msh mesh_axis=x").out, "facets at x = 0, length 0.766"));
  CHECK(desk.run("mesh x.msh mesh_axis=y").status == 2);
}

}  // namespace sessile::app_test
