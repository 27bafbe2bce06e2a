#include <doctest/doctest.h>

#include "measured.h"
#include "methods.h"
#include "models/contact_forces.h"
#include "models/drift_free.h"
#include "models/midpoint.h"
#include "samples.h"
#include "scheme/direct.h"

namespace sessile {
namespace {

/// The worst entry of the surface's Jacobian at a random s against central differences of its residual.
template <int d>
double jacobian_error(const Equations<d>& equations, Samples& random) {
  const int size = equations.unknowns.size();
  const Eigen::VectorXd s = random.matrix(size, 1, 0.4);
  Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(size, size);
  for (const auto& [i, j, value] : linearise_surface(equations, s).jacobian) jacobian(i, j) += value;

  Worst error;
  constexpr double delta = 1e-6;
  for (int j = 0; j < size; ++j) {
    const Eigen::VectorXd ds = delta * Eigen::VectorXd::Unit(size, j);
    const Eigen::VectorXd change =
        linearise_surface(equations, s + ds).residual - linearise_surface(equations, s - ds).residual;
    error.see((change / (2 * delta) - jacobian.col(j)).norm());
  }
  return error.value;
}

/// A distorted drop in the middle of a random flow.
template <int d>
RunState<d> stirred_drop(Samples& random) {
  RunState<d> progress = start_from(random.distorted_mesh<d>());
  State<d>& state = progress.state;
  state.u = random.matrix(d, state.mesh.node_count(), 0.2);
  state.w = random.displacement(state.mesh, 0.1);
  state.x_before -= 0.2 * state.w;
  return progress;
}

TEST_CASE("the surface's Jacobian is the derivative of its residual, for every scheme and contact law") {
  in_2d_and_3d([]<int d>() {
    Samples random(5);
    constexpr double tau = 0.3;
    const Physics physics{7, 0.8, 1.7, radians(70), 0.3, 0.2, radians(20)};
    const RunState<d> progress = stirred_drop<d>(random);
    const Patterns patterns = make_patterns(progress.state.mesh);
    CHECK(jacobian_error(direct_equations(progress.state, physics, tau, patterns), random) < 1e-8);

    std::array schemes{consistent_equations(progress.state, physics, tau, patterns),
                       midpoint_equations(progress, physics, tau, patterns)};
    CHECK(jacobian_error(schemes[0], random) < 1e-8);
    for (Equations<d>& scheme : schemes) {
      prescribe_sliding(scheme);
      for (const auto& law : every_law(physics.theta)) {
        CAPTURE(law.first);
        Equations<d> equations = scheme;
        const ContactForces<d> forces(equations, contact_law(law.second, physics, 1));
        CHECK(jacobian_error(equations, random) < 1e-8);
      }
    }
  });
}

TEST_CASE("the fluid's matrix is the derivative of its residual") {
  in_2d_and_3d([]<int d>() {
    Samples random(6);
    const State<d> now = stirred_drop<d>(random).state;
    const Equations<d> equations = consistent_equations(now, random.physics(), 0.1, make_patterns(now.mesh));
    const FlowSystem<d>& flow = equations.flow;
    Eigen::VectorXd x = random.matrix(flow.s_offset() + equations.unknowns.size(), 1);
    for (int k = 0; k < x.size(); ++k) x(k) = flow.is_fixed(k) ? 0 : x(k);

    Eigen::VectorXd difference = flow.residual(x) - flow.residual(0 * x);
    const double size = difference.norm();
    const SparseMatrix J = flow.matrix(compress(equations.unknowns.size(), {}));
    for (int i = 0; i < J.size(); ++i) {
      for (int k = J.start[i]; k < J.start[i + 1]; ++k) difference(i) -= J.value[k] * x(J.column[k]);
    }
    CHECK(difference.norm() < 1e-14 * size);
  });
}

TEST_CASE("Newton's method converges quadratically") {
  in_2d_and_3d([]<int d>() {
    const State<d> now = at_rest(Samples(7).distorted_mesh<d>());
    Workspace<d> workspace(now.mesh, std::make_unique<DirectSolver<d>>());
    const Physics physics{.Re = 5, .g = 4};
    const std::vector<double> r =
        solve(consistent_equations(now, physics, 0.3, workspace.patterns), workspace).newton.residuals;
    int steps_above_round_off = 0;
    for (std::size_t k = 2; k < r.size() && r[k] > 1e-15; ++k, ++steps_above_round_off) {
      CAPTURE(k);
      CHECK(r[k] < 20 * r[k - 1] * r[k - 1]);
    }
    CHECK(steps_above_round_off >= 2);
  });
}

}  // namespace
}  // namespace sessile
