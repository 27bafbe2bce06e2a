// Newton's method. It stops when the residual is round-off: each row is compared with the size of the terms
// that it sums. A test on the increment would fail for tiny steps, where round-off in a position is a large
// velocity.
#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

namespace sessile {

/// A relative residual that needs no more work.
constexpr double newton_tolerance = 2e-16;

/// Whether an iteration that has led from one relative residual to another is the last. A slightly larger one
/// may stay, if the iteration has failed to halve it.
constexpr bool is_round_off(double error, double error_before) {
  return error < (error > error_before / 2 ? 100 : 1) * newton_tolerance;
}

/// What Newton's method needs to know at one x.
struct NewtonIterate {
  double error;                                 ///< the `relative_residual`
  std::function<Eigen::VectorXd()> correction;  ///< solves for J⁻¹ r; not called once the error is small
};

struct NewtonResult {
  Eigen::VectorXd x;
  std::vector<double> residuals;  ///< relative; before each iteration, and at the end

  [[nodiscard]] int iterations() const { return static_cast<int>(residuals.size()) - 1; }
};

/// Solves from the initial guess x. Throws StepFailure if the residual does not reach round-off. A line
/// search shortens the corrections of an iteration that has not converged at once, and may be cycling.
NewtonResult newton(const std::function<NewtonIterate(const Eigen::VectorXd&)>& iterate_at, Eigen::VectorXd x,
                    bool searches_line = false);

/// The root mean square of residual / scale in the block of rows where it is largest, so that a block with
/// many rows cannot hide one with few. Block k has the rows bounds[k] ≤ i < bounds[k + 1].
double relative_residual(const Eigen::VectorXd& residual, const Eigen::VectorXd& scale,
                         const std::vector<int>& bounds);

}  // namespace sessile
