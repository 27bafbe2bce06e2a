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
  const Sandbox sandbox;
  const pid_t child = sandbox.start("h=0.5 t_end=1e6 out=a");
  sandbox.await_lines(child, "a", 4);
  Words locked;
  for (const char* name : {".sessile-lock", "history.csv", "checkpoint", "drop.pvd", "case.ini"}) {
    const int descriptor = ::open((sandbox / "a" / name).c_str(), O_RDONLY);
    if (::flock(descriptor, LOCK_SH | LOCK_NB) != 0) locked.emplace_back(name);
    ::close(descriptor);
  }
  CHECK(locked == Words{".sessile-lock"});
  CHECK(fs::exists(sandbox / "a/.sessile-lock"));
  ::kill(child, SIGTERM);
  CHECK(sandbox.wait(child).status == 128 + SIGTERM);
  CHECK(!fs::exists(sandbox / "a/.sessile-lock"));
}

TEST_CASE("the printed resume command works for a folder that is named like an option or a command") {
  for (const std::string folder : {"-h", "--help", "--version", "-", "help", "t_end=1"}) {
    INFO(folder);
    const Sandbox sandbox;
    const pid_t child = sandbox.start("h=0.5 t_end=1e6 out=" + folder);
    sandbox.await_lines(child, folder, 3);
    ::kill(child, SIGTERM);
    const std::string printed = split(sandbox.wait(child).out, "\n").back();
    REQUIRE(has(printed, " resume "));
    const double t = sandbox.history(folder).at("t").back();
    sandbox.succeed(text(printed.substr(printed.rfind(" resume ")), " t_end=", t + 0.02));
    CHECK(sandbox.history(folder).at("t").back() == doctest::Approx(t + 0.02).epsilon(1e-12));
  }
}

TEST_CASE("the region that a run takes is announced and recorded, and its case repeats it") {
  const Sandbox sandbox;
  sandbox.write("both.msh", read_file("data/meshes/fixtures/cap_in_air.msh"));
  CHECK(has(sandbox.succeed("mesh=both.msh t_end=0.02 out=a").err, "region = water"));
  CHECK(has(sandbox.read("a/case.ini"), "\nregion = water\n"));
  CHECK(sandbox.history("a").at("wetted").front() == doctest::Approx(1.7320508075688772).epsilon(1e-14));
  sandbox.succeed("a/case.ini out=b");
  CHECK(sandbox.read("a/history.csv") == sandbox.read("b/history.csv"));
  sandbox.refuse("resume a region=air", {"region cannot change"});
  sandbox.succeed("resume a t_end=0.03");

  sandbox.write("odd.msh",
                replaced(replaced(sandbox.read("both.msh"), "water", "phase #1"), "air", "phase #2"));
  sandbox.refuse("mesh=odd.msh", {"region=NAME", "\"phase #1\"", "\"phase #2\""});
  sandbox.succeed("mesh=odd.msh region=phase~#1 t_end=0.02 out=c");
  sandbox.succeed("c/case.ini out=d");
  CHECK(sandbox.read("d/history.csv") == sandbox.read("b/history.csv"));

  CHECK(has(sandbox.succeed("mesh both.msh region=all").out, "\nvolume       3\n"));
  sandbox.refuse("mesh both.msh theta=30", {"only the keys region and mesh_axis"});
  sandbox.refuse("region=water", {"region", "names no mesh"});
}

TEST_CASE("a half section that is drawn along x needs mesh_axis, and is then the cap of 50°") {
  const Sandbox sandbox;
  sandbox.write("x.msh", read_file("data/meshes/fixtures/axis_along_x.msh"));
  const std::string drop = "axisymmetric=yes mesh=x.msh g=0 theta=50 t_end=0.02 ";
  sandbox.refuse(drop, {"mesh_axis=x", "\"axis\""});
  sandbox.succeed(drop + "mesh_axis=x out=a");
  // The smooth cap holds 0.3531, and the cones that the file's 11 edges sweep hold this.
  CHECK(sandbox.history("a").at("volume").front() == doctest::Approx(0.351961017491623).epsilon(1e-12));
  sandbox.succeed("a/case.ini out=b");
  CHECK(sandbox.read("a/history.csv") == sandbox.read("b/history.csv"));
  sandbox.succeed("resume a t_end=0.03");
  sandbox.succeed("start=a out=c");
  sandbox.succeed("a/case.ini initial_theta=50 out=d");

  sandbox.refuse("start=a mesh_axis=x", {"mesh_axis", "another run"});
  sandbox.refuse("mesh=x.msh mesh_axis=x", {"mesh_axis", "axisymmetric=yes"});
  sandbox.refuse("axisymmetric=yes mesh_axis=x", {"mesh_axis", "names no mesh"});
  CHECK(has(sandbox.succeed("mesh x.msh").out, "it needs mesh_axis=x"));
  CHECK(has(sandbox.succeed("mesh x.msh mesh_axis=x").out, "facets at x = 0, length 0.766"));
  CHECK(sandbox.run("mesh x.msh mesh_axis=y").status == 2);
}

}  // namespace sessile::app_test
