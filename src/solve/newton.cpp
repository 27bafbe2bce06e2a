#include "solve/newton.h"

#include <cmath>

#include "errors.h"

namespace sessile {

namespace {

using IterateAt = std::function<NewtonIterate(const Eigen::VectorXd&)>;

/// The first of 1, ½, ¼, … by which the correction lowers the error enough; 1 if there is none.
double step_length(const IterateAt& iterate_at, const Eigen::VectorXd& x, const Eigen::VectorXd& correction,
                   double error) {
  for (int halvings = 0; halvings < 12; ++halvings) {
    const double length = std::ldexp(1, -halvings);
    if (iterate_at(x - length * correction).error < (1 - length / 4) * error) return length;
  }
  return 1;
}

}  // namespace

NewtonResult newton(const IterateAt& iterate_at, Eigen::VectorXd x, bool searches_line) {
  constexpr int most_iterations = 30;
  std::vector<double> residuals;
  for (int iteration = 0;; ++iteration) {
    const auto [error, find_correction] = iterate_at(x);
    if (!std::isfinite(error)) throw StepFailure("Newton's method diverged");
    residuals.push_back(error);
    if (iteration > 0 && is_round_off(error, residuals[iteration - 1])) return {x, residuals};
    if (iteration == most_iterations) {
      throw StepFailure(text("Newton's method did not converge: the relative residual is ", error, " after ",
                             most_iterations, " iterations"));
    }
    const Eigen::VectorXd correction = find_correction();
    const bool may_cycle = searches_line && iteration >= 3 && error > 1e-12;
    x -= (may_cycle ? step_length(iterate_at, x, correction, error) : 1) * correction;
  }
}

double relative_residual(const Eigen::VectorXd& residual, const Eigen::VectorXd& scale,
                         const std::vector<int>& bounds) {
  double largest = 0;
  for (std::size_t k = 0; k + 1 < bounds.size(); ++k) {
    double sum = 0;
    for (int i = bounds[k]; i < bounds[k + 1]; ++i) sum += std::pow(residual(i) / scale(i), 2);
    if (std::isnan(sum)) return sum;
    if (sum > 0) largest = std::max(largest, sum / (bounds[k + 1] - bounds[k]));
  }
  return std::sqrt(largest);
}

}  // namespace sessile
