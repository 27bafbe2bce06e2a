// Who solves a step's two systems: the Newton system of (7.1), and that of the mesh motion.
#pragma once

#include "scheme/equations.h"
#include "solve/cholesky.h"
#include "solve/lu.h"
#include "solve/newton.h"

namespace sessile {

/// A solver serves one topology with one set of constraints, and may keep what it likes between calls.
template <int d>
class Solver {
 public:
  virtual ~Solver() = default;

  /// Finds x = (u, p̃, s) by Newton's method, from an initial guess that obeys the constraints.
  virtual NewtonResult solve(const Equations<d>& equations, const Eigen::VectorXd& guess) = 0;

  /// What `extend_into_bulk` returns.
  virtual Field<d> extend(const Mesh<d>& mesh, const Constraints<d>& constraints, const Field<d>& w) = 0;
};

/// `solver = lu`: assembles the whole Newton matrix, and factorises it in every iteration.
template <int d>
class DirectSolver : public Solver<d> {
 public:
  NewtonResult solve(const Equations<d>& equations, const Eigen::VectorXd& guess) override;
  Field<d> extend(const Mesh<d>& mesh, const Constraints<d>& constraints, const Field<d>& w) override;

 private:
  /// The part of a correction that Newton's method takes. In the paper it takes all.
  [[nodiscard]] virtual Eigen::VectorXd taken(const Equations<d>& /*equations*/,
                                              Eigen::VectorXd correction) const {
    return correction;
  }

  Lu lu_;
  Cholesky cholesky_;
};

}  // namespace sessile
