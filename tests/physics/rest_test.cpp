// Drops come to rest, in the shapes that theory gives.
#include <doctest/doctest.h>

#include <algorithm>

#include "physics/runs.h"

namespace sessile::whole_runs {
namespace {

template <int d>
Record settled(double h, double theta, double g) {
  return history_of<d>(unit_drop<d>(h), {.Re = 2, .g = g, .theta = theta}, fixed_steps(0.25, 15)).back();
}

/// The footprint's error against the circular or spherical cap of the same volume.
template <int d>
double cap_error(double h, double theta) {
  const Record rest = settled<d>(h, theta, 0);
  const double sin = std::sin(theta);
  const double cos = std::cos(theta);
  const double unit_volume =
      d == 2 ? theta - sin * cos : std::numbers::pi / 3 * (1 - cos) * (1 - cos) * (2 + cos);
  return relative_error(footprint<d>(rest), sin * std::pow(rest.shape.volume / unit_volume, 1.0 / d));
}

/// In 2D the Young-Laplace equation integrates to P H + g H²/2 = 1 − cos θ, with P the pressure at the top.
/// The wall carries the weight and the surface's pull: (P + g H) |Γ_s| = g |Ω| + 2 sin θ.
double young_laplace_error(double h, double theta) {
  const double g = 1;
  const Shape rest = settled<2>(h, theta, g).shape;
  const double top_pressure = (g * rest.volume + 2 * std::sin(theta)) / rest.wetted - g * rest.height;
  return relative_error(top_pressure * rest.height + g * rest.height * rest.height / 2, 1 - std::cos(theta));
}

TEST_CASE("without gravity a plane drop settles to a circular cap, at second order in h") {
  for (const double theta : {radians(60), radians(120)}) {
    const double fine = cap_error<2>(0.1, theta);
    CHECK(fine < 2e-3);
    CHECK(cap_error<2>(0.2, theta) > 3.5 * fine);
  }
}

TEST_CASE("without gravity a drop in 3D settles to a spherical cap, at second order in h") {
  for (const double theta : {radians(60), radians(120)}) {
    const double fine = cap_error<3>(0.35, theta);
    CHECK(fine < 0.02);
    CHECK(cap_error<3>(0.52, theta) > 2 * fine);
  }
}

TEST_CASE("under gravity a plane drop settles to the Young-Laplace shape") {
  for (const double theta : {radians(60), radians(120)}) CHECK(young_laplace_error(0.15, theta) < 5e-3);
}

TEST_CASE("over thousands of steps volume and energy stay exact, and the velocity decays to round-off") {
  const History history = history_of<2>(unit_drop<2>(0.35), {}, fixed_steps(0.1, 300));
  for (const Record& row : history) {
    REQUIRE(std::abs(row.volume_error) < 1e-12);
    REQUIRE(std::abs(row.energy_defect) < 1e-12);
  }
  CHECK(history.back().energy.kinetic < 1e-24);
}

TEST_CASE("the direct scheme comes to rest too, but with another volume") {
  Method direct = fixed_steps(0.1, 150);
  direct.scheme = Scheme::direct;
  const Record rest = history_of<2>(unit_drop<2>(0.35), {.theta = radians(90)}, direct).back();
  CHECK(rest.energy.kinetic < 1e-20);
  CHECK(std::abs(rest.volume_error) > 1e-3);
}

TEST_CASE("the midpoint step lets a receding drop come to rest") {
  const History history = history_of<2>(unit_drop<2>(0.3), {.theta = radians(120)}, midpoint_steps(0.1, 100));
  CHECK(history.back().energy.kinetic < 1e-12);
}

/// The longest edge of the free surface over the shortest, in a puddle at t = 5.
double puddle_edge_ratio(Tangential tangential) {
  Method method = fixed_steps(0.01, 5);
  method.tangential = tangential;
  Simulation<2> simulation({.Re = 0.5, .g = 10}, method, start_from(unit_drop<2>(0.15)));
  while (!simulation.finished()) simulation.advance();
  const Mesh<2>& mesh = simulation.run_state().state.mesh;
  std::vector<double> lengths;
  for (const auto& edge : mesh.surface()) lengths.push_back(area_vector<2>(mesh.corners(edge)).norm());
  return std::ranges::max(lengths) / std::ranges::min(lengths);
}

TEST_CASE("under strong gravity the paper's surface vertices drift, and drift-free ones do not") {
  CHECK(puddle_edge_ratio(Tangential::bgn) > 10);
  CHECK(puddle_edge_ratio(Tangential::drift_free) < 3);
}

}  // namespace
}  // namespace sessile::whole_runs
