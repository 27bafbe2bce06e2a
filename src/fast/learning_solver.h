// A solver for a sequence of like problems, whose guesses err in like ways, as those of projections do.
#pragma once

#include <memory>

#include "fast/solution_history.h"
#include "scheme/solver.h"

namespace sessile {

/// Corrects each guess by what was wrong with earlier ones, and hands it to another solver.
template <int d>
class LearningSolver : public Solver<d> {
 public:
  explicit LearningSolver(std::unique_ptr<Solver<d>> solver) : solver_(std::move(solver)) {}

  NewtonResult solve(const Equations<d>& equations, const Eigen::VectorXd& guess) override {
    Eigen::VectorXd improved = guess;
    if (corrections_.size() > 0) improved += corrections_.guess(guess);
    NewtonResult result = solver_->solve(equations, improved);
    last_guess_ = guess;
    last_correction_ = result.x - guess;
    return result;
  }

  Field<d> extend(const Mesh<d>& mesh, const Constraints<d>& constraints, const Field<d>& w) override {
    return solver_->extend(mesh, constraints, w);
  }

  /// Learns from the last solve. A solve that is not accepted leaves no trace in later guesses.
  void accept() { corrections_.add(last_guess_, last_correction_); }

 private:
  std::unique_ptr<Solver<d>> solver_;
  SolutionHistory corrections_;
  Eigen::VectorXd last_guess_, last_correction_;
};

}  // namespace sessile
