// Slow approaches to rest, `t_end = rest`, and what a run says of its own errors.

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "app/program.h"
#include "errors.h"

namespace sessile::app_test {
namespace {

/// The wetted length over that of the circular cap with the same area, less 1.
double error_in_footprint(const History& history, double angle) {
  const double theta = angle * std::numbers::pi / 180;
  const double radius = std::sqrt(history.at("volume").back() / (theta - std::sin(theta) * std::cos(theta)));
  return std::abs(history.at("wetted").back() / (2 * radius * std::sin(theta)) - 1);
}

}  // namespace

TEST_CASE("chosen steps arrive at low angles, with either scheme") {
  const Desk desk;
  for (const char* scheme : {"consistent", "midpoint"}) {
    CAPTURE(scheme);
    const std::string common = text("g=0 Re=2 h=0.2 step_tolerance=1e-3 out=a overwrite=yes scheme=", scheme);
    CHECK_FALSE(has(desk.succeed(common + " theta=5 t_end=1e5").out, "numerical dissipation"));
    CHECK(error_in_footprint(desk.history("a"), 5) < 2e-3);
    CHECK(desk.history("a").at("t").size() < 1000);
    desk.succeed(common + " theta=2 t_end=3e6");
    CHECK(error_in_footprint(desk.history("a"), 2) < 2e-3);
  }
}

TEST_CASE("a run warns where numerical dissipation outweighs the physical, and only there") {
  const Desk desk;
  const std::string warning = "numerical dissipation outweighed the physical";
  CHECK(
      has(desk.succeed("g=0 Re=2 h=0.3 theta=5 step_tolerance=1e-3 tangential=bgn t_end=1e5").out, warning));
  CHECK(has(desk.succeed("Re=1000 beta_s=0 beta_c=0 theta=90 h=0.3 tau=0.05").out, warning));
  CHECK_FALSE(has(desk.succeed("h=0.3").out, warning));
}

TEST_CASE("t_end = rest reaches the cap from 2° to 175°, with snapshots at growing intervals") {
  const Desk desk;
  for (const double theta : {2, 60, 175}) {
    CAPTURE(theta);
    const Outcome run = desk.succeed(text("g=0 h=0.2 t_end=rest out=a overwrite=yes theta=", theta));
    CHECK(has(run.out, "at rest"));
    CHECK(has(run.out, "could jump") == (theta == 175));
    CHECK(error_in_footprint(desk.history("a"), theta) < (theta < 90 ? 0.005 : 0.05));
    CHECK(desk.contents("a").size() < 100);
  }
}

TEST_CASE("a very slow drop is not taken for a resting one, and a run goes on to rest and from it") {
  const Desk desk;
  desk.succeed("g=0 h=0.3 Re=1e-6 t_end=0.1 out=a");
  desk.succeed("resume a t_end=rest");
  const History history = desk.history("a");
  CHECK(error_in_footprint(history, 60) < 0.01);
  CHECK(has(desk.succeed("resume a").out, "at rest"));
  CHECK(desk.history("a").at("t").size() == history.at("t").size());
}

TEST_CASE("a drop that has no rest stops with status 3 and says why") {
  const Desk desk;
  const auto cause = [&](const std::string& keys) {
    const Outcome run = desk.run("h=0.3 t_end=rest " + keys);
    CHECK(run.status == 3);
    return run.err;
  };
  CHECK(has(cause("tilt=10"), "no resting shape: it slides for ever"));
  CHECK(has(cause("tilt=40 Re=2 theta_advancing=62 theta_receding=58"), "no resting shape: it slides"));
  CHECK(has(cause("theta=0"), "spreads for ever"));
  CHECK(has(cause("tilt=180 g=5 theta=140"), "has left the wall"));
  desk.succeed("h=0.3 t_end=rest tilt=5 Re=2 g=0.3 theta_advancing=110 theta_receding=70");
}

TEST_CASE("a retry says that it ends the paper's sliding, unless that was asked for by name") {
  const Desk desk;
  const std::string failing = "Re=1 g=50 h=0.25 tau=1 t_end=1";
  CHECK(has(desk.succeed(failing).out, "in place of bgn"));
  CHECK_FALSE(has(desk.succeed(failing + " tangential=drift-free").out, "in place of bgn"));
}

}  // namespace sessile::app_test
