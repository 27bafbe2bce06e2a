// An initial guess for Newton's method, extrapolated from the solutions of the last steps.
// After equal steps, `SolutionHistory` learns how each solution follows from the one before. Otherwise a
// polynomial in time has to do.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "fast/solution_history.h"

namespace sessile {

class Predictor {
 public:
  /// Remembers the solution of an accepted step of size tau. One of another length starts afresh.
  void accept(const Eigen::VectorXd& x, double tau);

  /// The guess for a next step of size tau; zero if nothing of that length is remembered.
  [[nodiscard]] Eigen::VectorXd guess(Eigen::Index size, double tau) const;

 private:
  [[nodiscard]] bool repeats_last_step(Eigen::Index size, double tau) const;

  SolutionHistory history_;
  double last_tau_ = 0;
  std::vector<Eigen::VectorXd> differences_;  ///< Newton's divided differences, from the newest solution back
  std::vector<double> ages_;                  ///< how long before the newest each solution was found
};

}  // namespace sessile
