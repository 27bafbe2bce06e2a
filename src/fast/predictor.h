// An initial guess for Newton's method, extrapolated from the solutions of the last steps.
// After equal steps, `SolutionHistory` learns how each solution follows from the one before. Otherwise a
// polynomial in time has to do.
#pragma once

#include "fast/extrapolation.h"
#include "fast/solution_history.h"

namespace sessile {

class Predictor {
 public:
  /// Remembers the solution of an accepted step of size tau. One of another length starts afresh.
  void accept(const Eigen::VectorXd& x, double tau) {
    if (repeats_last_step(x.size(), tau)) {
      history_.add(last().x, x);
    } else {
      history_ = {};
    }
    past_.add(x, tau);
  }

  /// The guess for a next step of size tau; zero if nothing of that length is remembered.
  [[nodiscard]] Eigen::VectorXd guess(Eigen::Index size, double tau) const {
    return history_.size() >= 3 && repeats_last_step(size, tau) ? history_.guess(last().x)
                                                                : past_.extrapolated(size, tau);
  }

 private:
  [[nodiscard]] const PastSolutions::Entry& last() const { return past_.newest_first[0]; }
  [[nodiscard]] bool repeats_last_step(Eigen::Index size, double tau) const {
    return last().x.size() == size && std::abs(tau - last().tau) < 1e-9 * tau;
  }

  SolutionHistory history_;
  PastSolutions past_;
};

}  // namespace sessile
