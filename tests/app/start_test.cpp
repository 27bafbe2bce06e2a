// `start = DIR`: what a new run takes from another, and which folders it refuses.

#include <doctest/doctest.h>

#include <cmath>

#include "app/program.h"
#include "errors.h"

namespace sessile::app_test {
namespace {

/// By how much a column's first value in the new run is off its last in the source, relative to that.
double jump(const Desk& desk, const std::string& source, const std::string& next, const std::string& column) {
  return std::abs(desk.history(next).at(column).front() / desk.history(source).at(column).back() - 1);
}

void check_balances(const History& history) {
  REQUIRE(history.at("t").size() > 1);
  CHECK(history.at("t").front() == 0);
  for (const double error : history.at("volume_error")) CHECK(std::abs(error) < 1e-13);
  for (const double defect : history.at("energy_defect"))
    CHECK(std::abs(defect) < 1e-12 * history.at("E_fs")[0]);
}

const std::string falling =
    "axisymmetric=yes diameter=2mm density=1000 viscosity=0.01 surface_tension=0.07 "
    "impact_speed=0.3 release_height=0.1mm theta=180 h=0.3mm t_end=0.2ms ";

}  // namespace

TEST_CASE("a run that starts from another goes on as that one would, and leaves it unchanged") {
  const Desk desk;
  desk.succeed("h=0.3 Re=5 semi_axes=1.2,1 t_end=0.2 out=whole");
  desk.succeed("h=0.3 Re=5 semi_axes=1.2,1 t_end=0.1 out=a");
  const auto before = desk.contents("a");
  const auto written = fs::last_write_time(desk / "a");
  desk.succeed("start=a out=b");
  CHECK(desk.contents("a") == before);
  CHECK((fs::last_write_time(desk / "a") == written));
  check_balances(desk.history("b"));
  for (const char* column : {"E_kin", "height", "wetted"})
    CHECK(std::abs(desk.history("b").at(column).back() - desk.history("whole").at(column).back()) < 1e-9);
  CHECK(has(desk.read("b/case.ini"), "Re = 5\n"));
  CHECK(!has(desk.read("b/case.ini"), "semi_axes"));
}

TEST_CASE("a started run resumes and repeats with nothing outside its folder") {
  const Desk desk;
  desk.succeed(falling + "out=a");
  desk.succeed("start=a theta=120 t_end=0.6ms tau=0.05ms out=whole");
  desk.succeed("start=a theta=120 t_end=0.3ms tau=0.05ms out=b");
  fs::remove_all(desk / "a");
  desk.succeed("resume b t_end=0.6ms");
  CHECK(desk.history("b").at("wetted").back() > 0);
  CHECK(distance(desk.history("b"), desk.history("whole")) < 1e-6);
  desk.succeed("whole/case.ini out=again");
  CHECK(desk.read("again/history.csv") == desk.read("whole/history.csv"));
}

TEST_CASE("another liquid keeps the shape and the velocity in SI units") {
  const Desk desk;
  desk.succeed(falling + "out=a");
  desk.succeed("start=a density=3000 surface_tension=0.02 out=b");
  for (const char* column : {"volume", "height", "gap", "z_velocity"})
    CHECK(jump(desk, "a", "b", column) < 1e-12);
  CHECK(jump(desk, "a", "b", "E_kin") == doctest::Approx(2));
  check_balances(desk.history("b"));
}

TEST_CASE("the wall may pin a moving contact line, or stop being wetted") {
  const Desk desk;
  desk.succeed("h=0.3 scheme=midpoint t_end=0.1 out=a");
  desk.succeed("start=a contact_law=pinned out=pinned");
  check_balances(desk.history("pinned"));
  CHECK(desk.history("pinned").at("x_max").back() == desk.history("a").at("x_max").back());
  desk.succeed("start=a theta=180 out=dry");
  check_balances(desk.history("dry"));
  CHECK(desk.history("dry").at("wetted").front() == 0);
  desk.refuse("start=dry theta=90 contact_law=pinned", {"no contact line"});
}

TEST_CASE("tilting a round drop makes it 3D, with its volume, shape and flow") {
  const Desk desk;
  desk.succeed("axisymmetric=yes h=0.15 t_end=0.4 out=round");
  CHECK(has(desk.succeed("start=round tilt=30 h=0.3 t_end=0.03 out=a").err, "A 3D drop"));
  CHECK(jump(desk, "round", "a", "volume") < 1e-14);
  for (const char* column : {"wetted", "E_fs", "z_centroid", "E_kin", "z_velocity"})
    CHECK_MESSAGE(jump(desk, "round", "a", column) < 0.03, std::string(column));
  const History history = desk.history("a");
  check_balances(history);
  CHECK(history.at("quality").front() > 0.25);
  CHECK(history.at("x_centroid").back() > history.at("x_centroid").front());

  desk.succeed(falling + "out=ball");
  desk.succeed("start=ball axisymmetric=no h=0.4mm h_line=0.2mm out=b");
  CHECK(jump(desk, "ball", "b", "volume") < 1e-14);
  CHECK(jump(desk, "ball", "b", "z_velocity") < 1e-3);
  check_balances(desk.history("b"));
}

TEST_CASE("a started run takes another h, and refine halves every edge") {
  const Desk desk;
  desk.succeed("dimension=3 h=0.6 t_end=0.02 out=a");
  const double cells = desk.history("a").at("cells").back();
  desk.succeed("start=a refine=1 t_end=0 out=b");
  CHECK(desk.history("b").at("cells").front() == 8 * cells);
  CHECK(jump(desk, "a", "b", "E_fs") < 1e-13);
  desk.succeed("start=a h=0.3 t_end=0 out=c");
  CHECK(desk.history("c").at("cells").front() > 2 * cells);
  CHECK(jump(desk, "a", "c", "volume") < 1e-14);
  desk.refuse("start=a refine=8", {"memory"});
  desk.refuse("refine=1", {"neither mesh nor start"});
}

TEST_CASE("folders of release 1.0.0 start a run") {
  const Desk desk;
  for (const std::string name : {"midpoint_2d", "consistent_3d"}) {
    desk.succeed(text("start=", project_file("data/formats/1/" + name), " theta=70 out=", name));
    const History source = read_history(fs::path("data/formats/1") / name / "history.csv");
    for (const char* column : {"volume", "height", "E_kin"})
      CHECK(std::abs(desk.history(name).at(column).front() / source.at(column).back() - 1) < 1e-12);
    check_balances(desk.history(name));
  }
}

TEST_CASE("a folder that is missing, damaged or unsuitable is refused by name") {
  const Desk desk;
  desk.succeed("h=0.5 t_end=0.02 out=a");
  fs::create_directory(desk / "empty");
  fs::create_directory(desk / "cut");
  desk.write("cut/checkpoint", desk.read("a/checkpoint").substr(0, 500));
  desk.refuse("start=nowhere", {"nowhere", "no such folder"});
  desk.refuse("start=empty", {"empty", "no checkpoint"});
  desk.refuse("start=cut", {"cut/checkpoint", "damaged"});
  desk.refuse("start=a dimension=3", {"dimension", "2D"});
  desk.refuse("start=a axisymmetric=yes", {"cannot become"});
  desk.refuse("start=a initial_theta=30", {"initial_theta", "another run"});
  desk.refuse("start=a density=1000", {"density", "dimensionless"});
  desk.refuse("start=a out=./a/ overwrite=yes", {"unchanged"});
  CHECK(!fs::exists(desk / "results"));
}

}  // namespace sessile::app_test
