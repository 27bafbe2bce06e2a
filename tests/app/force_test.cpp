// The force on the wall comes from what acts there. Newton's second law is its test.

#include "app/laws.h"
#include "errors.h"
#include "scheme/physics.h"

namespace sessile::app_test {
namespace {

/// The largest difference between the impulse and the change of momentum, over the largest such change.
double mismatch(const History& history, double g, double tilt) {
  const auto& t = history.at("t");
  double along = 0, across = 0, worst = 0, largest = 0;
  for (std::size_t k = 1; k < t.size(); ++k) {
    along -= (t[k] - t[k - 1]) * history.at("force_x")[k] / history.at("volume")[k];
    across += (t[k] - t[k - 1]) * history.at("force")[k] / history.at("volume")[k];
    const double du =
        history.at("x_velocity")[k] - history.at("x_velocity")[0] - g * std::sin(radians(tilt)) * t[k];
    const double dw =
        history.at("z_velocity")[k] - history.at("z_velocity")[0] + g * std::cos(radians(tilt)) * t[k];
    worst = std::max(worst, std::hypot(du - along, dw - across));
    largest = std::max(largest, std::hypot(du, dw));
  }
  return worst / largest;
}

}  // namespace

TEST_CASE("the impulse on the wall is the change of momentum, within half a percent") {
  const std::vector<std::pair<std::string, double>> drops{
      {"axisymmetric=yes impact_speed=1.5 theta=160 Re=300 t_end=2.5", 0},
      {"axisymmetric=yes impact_speed=1.5 theta=180 Re=30 t_end=2.5", 0},
      {"impact_speed=2 theta=100 t_end=1", 30},
      {"dimension=3 impact_speed=1.5 theta=120 h=0.45 t_end=0.5", 30},
      {"h=0.2 t_end=1 scheme=midpoint theta_advancing=80 theta_receding=50 contact_law=cox-voinov", 40},
      {"h=0.2 t_end=1 scheme=midpoint contact_law=pinned", 150},
      {"h=0.2 t_end=1 tau=0.002", 30},
      {"h=0.1 t_end=1 tau=0.002 scheme=direct", 30}};
  for (const auto& [keys, tilt] : drops) {
    const std::string line = keys;
    INFO(line);
    const Sandbox sandbox;
    sandbox.succeed(text(line, " g=0.5 tilt=", tilt, " out=a"));
    CHECK(mismatch(sandbox.history("a"), 0.5, tilt) < 0.005);
  }
}

TEST_CASE("at rest the force is the weight, in the case's units") {
  const std::vector<std::pair<std::string, double>> drops{
      {"axisymmetric=yes theta=40", 0},
      {"axisymmetric=yes theta=180", 0},
      {"axisymmetric=yes theta=70", 180},
      {"dimension=2 contact_law=pinned", 60},
      {"h=0.6mm theta_advancing=110 theta_receding=50", 15}};
  for (const auto& [keys, tilt] : drops) {
    const std::string line = keys;
    INFO(line);
    const Sandbox sandbox;
    sandbox.succeed(text("density=1200 viscosity=0.3 surface_tension=0.06 diameter=2mm t_end=rest out=a ",
                         keys, " tilt=", tilt));
    const History history = sandbox.history("a");
    const double weight = 1200 * 9.81 * history.at("volume").back();
    CHECK(std::abs(history.at("force").back() / weight - std::cos(radians(tilt))) < 1e-5);
    CHECK(std::abs(history.at("force_x").back() / weight - std::sin(radians(tilt))) < 1e-5);
  }
}

// Sanjay and others measured 0.892 ± 0.013 times ρV²D² for this drop.
TEST_CASE("the summary's peak force is the measured one for a drop of water") {
  const Sandbox sandbox;
  sandbox.succeed(of_water + "axisymmetric=yes diameter=2.05mm impact_speed=0.637 theta=180 t_end=2ms out=a");
  CHECK(std::abs(sandbox.result("a", "peak_force") / (998 * std::pow(0.637 * 2.05e-3, 2)) / 0.892 - 1) <
        0.08);
  sandbox.succeed("h=0.4 t_end=0.02 out=b");
  CHECK(std::isnan(sandbox.result("b", "peak_force")));
}

}  // namespace sessile::app_test
