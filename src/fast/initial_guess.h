// Newton's method from a predicted solution, where that is safe.
#pragma once

#include "fast/damping.h"
#include "scheme/step.h"

namespace sessile {

/// Starts from the guess if that is safe, and otherwise from zero. Vertices slide by an amount per step, so
/// a short step's velocities, carried into a long one, can tangle the surface and lead to a false root.
template <int d>
Solution<d> solve_from(const Eigen::VectorXd& guess, const Equations<d>& equations, Workspace<d>& workspace) {
  if (guess.norm() > 0 && surface_strain(equations, guess) < trusted_strain) {
    try {
      return solve(equations, workspace, guess);
    } catch (const StepFailure&) {  // NOLINT(bugprone-empty-catch): a failure from zero is the one to report
    }
  }
  return solve(equations, workspace);
}

}  // namespace sessile
