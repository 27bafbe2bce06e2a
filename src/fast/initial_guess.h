// Newton's method from a predicted solution, where that is safe.
#pragma once

#include <algorithm>

#include "scheme/step.h"

namespace sessile {

/// Whether the surface's unknowns s change no edge of the surface by more than a quarter of its length.
template <int d>
bool moves_surface_little(const Equations<d>& equations, const Eigen::VectorXd& s) {
  const Field<d> dx = equations.tau * equations.unknowns.velocities(s);
  const Mesh<d>& mesh = equations.start;
  return std::ranges::all_of(mesh.edges(), [&](const std::array<int, 2>& edge) {
    const auto [a, b] = edge;
    if (!on_surface(mesh.place(a)) || !on_surface(mesh.place(b))) return true;
    return edge_vector(dx, a, b).norm() < edge_vector(mesh.x, a, b).norm() / 4;
  });
}

/// Starts from the guess if that is safe, and otherwise from zero. Vertices slide by an amount per step, so
/// a short step's velocities, carried into a long one, can tangle the surface and lead to a false root.
template <int d>
Solution<d> solve_from(const Eigen::VectorXd& guess, const Equations<d>& equations, Workspace<d>& workspace) {
  if (guess.norm() > 0 && moves_surface_little(equations, guess.tail(equations.unknowns.size()))) {
    try {
      return solve(equations, workspace, guess);
    } catch (const StepFailure&) {  // NOLINT(bugprone-empty-catch): a failure from zero is the one to report
    }
  }
  return solve(equations, workspace);
}

}  // namespace sessile
