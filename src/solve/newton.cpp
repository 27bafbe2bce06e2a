#include "solve/newton.h"

#include <cmath>

#include "errors.h"

namespace sessile {

NewtonResult newton(const std::function<NewtonIterate(const Eigen::VectorXd&)>& iterate_at,
                    Eigen::VectorXd x) {
  constexpr int most_iterations = 30;
  constexpr double round_off = 2e-14;  // an error that may stay, if an iteration fails to halve it
  std::vector<double> residuals;
  for (int iteration = 0;; ++iteration) {
    const auto [error, correction] = iterate_at(x);
    if (!std::isfinite(error)) throw StepFailure("Newton's method diverged");
    const bool stalled = iteration > 0 && error > residuals.back() / 2;
    residuals.push_back(error);
    if (iteration > 0 && error < (stalled ? round_off : newton_tolerance)) return {x, residuals};
    if (iteration == most_iterations) {
      throw StepFailure(text("Newton's method did not converge: the relative residual is ", error, " after ",
                             most_iterations, " iterations"));
    }
    x -= correction();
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
