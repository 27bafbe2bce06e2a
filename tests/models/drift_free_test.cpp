// The contact vertices of a 3D drop that travels down a slope.
#include "models/drift_free.h"

#include <doctest/doctest.h>

#include "jacobian.h"
#include "methods.h"
#include "models/contact_forces.h"
#include "physics/runs.h"
#include "run/plan.h"

namespace sessile::whole_runs {
namespace {

TEST_CASE("a 3D drop slides on its first mesh, at the speed at which line friction carries its weight") {
  const Physics physics{
      .Re = 5, .g = 0.2, .theta = radians(90), .beta_s = 0, .beta_c = 1, .tilt = radians(90)};
  Method method = midpoint_steps(0.25, 30);
  method.lumping = 0.125;
  const History history = history_of<3>(unit_drop<3>(0.5), physics, method);
  const Record& end = history.back();
  const Record& earlier = history.end()[-21];
  REQUIRE(end.shape.x_centroid > 3);
  CHECK(end.quality > 0.8 * history.front().quality);

  // A circle of radius R that moves at U feels the friction π R β_c U.
  const double speed = (end.shape.x_centroid - earlier.shape.x_centroid) / (end.t - earlier.t);
  const double friction = std::numbers::pi * footprint<3>(end) * physics.beta_c * speed;
  CHECK(relative_error(friction, physics.g * end.shape.volume) < 0.03);
  CHECK(degrees(std::abs(end.shape.angle_front - earlier.shape.angle_front)) < 0.1);
  for (const Record& row : history) {
    CHECK(std::abs(row.volume_error) < 1e-14);
    CHECK(std::abs(row.energy_defect) < 1e-13);
  }
}

TEST_CASE("a contact line that slides along itself keeps both laws under every contact law") {
  const Physics physics{.g = 2, .theta = radians(80), .tilt = radians(60)};
  RunState<3> start = start_from(unit_drop<3>(0.6));
  start.state.u.row(0).setConstant(0.5);
  start.state.w.row(0).setConstant(0.5);
  for (const auto& law : every_law(physics.theta)) {
    for (const Scheme scheme : {Scheme::consistent, Scheme::midpoint}) {
      CAPTURE(law.first);
      Method method = method_of(scheme, Tangential::drift_free, law.second);
      method.lumping = 0.5;
      REQUIRE((plan_step(physics, method, start).sliding == Sliding::drift_free_line) ==
              (law.first != "pinned"));
      Simulation<3> simulation(physics, method, start);
      for (int k = 0; k < 3; ++k) {
        const Record row = simulation.advance();
        CHECK(std::abs(row.volume_error) < 1e-14);
        CHECK(std::abs(row.energy_defect) < 1e-13);
        CHECK(row.ledger[D_line] >= 0);
      }
    }
  }
}

TEST_CASE("the Jacobian of such a line agrees with finite differences") {
  Samples random(1);
  const Mesh<3> mesh = unit_drop<3>(0.8);
  const Physics physics{.theta = radians(70)};
  const Spaces<3> spaces(mesh);
  Equations<3> equations = consistent_equations(at_rest(mesh), physics, 0.05, spaces);
  prescribe_sliding(equations, true);
  Problem<3> problem{equations};
  add_contact_law(problem, contact_law({ContactLawChoice::cox_voinov, 1000, {}, {}}, physics, 1));
  CHECK(jacobian_error(problem.equations, random) < 1e-7);
}

}  // namespace
}  // namespace sessile::whole_runs
