// Solves the Newton system by GMRES on the whole matrix, with the preconditioner
//
//     [ Â  −Gᵀ ]      Â: see velocity_cycle.h
//     [ 0   Ŝ  ]      Ŝ: see schur.h
//
// It is kept from step to step, and rebuilt when that pays. On a plane mesh where it works badly, a kept LU
// of the whole matrix replaces it. If GMRES stalls even with new factors, the LU solves the system itself.
#pragma once

#include <optional>

#include "fast/gmres.h"
#include "fast/schur.h"
#include "fast/solver_counts.h"
#include "fast/velocity_cycle.h"

namespace sessile {

template <int d>
class KrylovSolver {
 public:
  /// It adds what it does to these counts, which must outlive it.
  explicit KrylovSolver(SolverCounts& counts) : counts_(counts) {}

  /// An x with J x ≈ b, where J is the flow's matrix with K. The root mean square of the residual, each row
  /// divided by its `scale`, is under `tolerance`. The held entries of x are zero, as are b's.
  Eigen::VectorXd solve(const FlowSystem<d>& flow, const SparseMatrix& K, const Eigen::VectorXd& b,
                        const Eigen::VectorXd& scale, double tolerance);

 private:
  /// Returns nothing if GMRES stalls.
  std::optional<Eigen::VectorXd> iterate(const FlowSystem<d>& flow, const SparseMatrix& K,
                                         const KrylovProblem& problem);
  [[nodiscard]] bool worth_keeping(const FlowSystem<d>& flow, const SparseMatrix& K) const;
  void refresh(const FlowSystem<d>& flow, const SparseMatrix& K);
  void factorise_whole(const FlowSystem<d>& flow, const SparseMatrix& K);

  std::optional<VelocityCycle<d>> velocity_;
  SchurInverse<d> schur_;
  bool keeps_whole_lu_ = false;
  LinearMap whole_inverse_;  ///< the preconditioner, if it is not empty
  Staleness staleness_;
  double inertia_ = 0;    ///< of the system that the preconditioner was made for; 0 if there is none
  int surface_size_ = 0;  ///< likewise

  std::shared_ptr<Lu> lu_;  ///< of the whole matrix
  int fallbacks_left_ = 0;  ///< before GMRES is tried again
  int next_pause_ = 1;
  SolverCounts& counts_;
};

}  // namespace sessile
