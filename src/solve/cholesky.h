// Sparse Cholesky factorisation, by CHOLMOD.
#pragma once

#include <memory>

#include "solve/sparse_matrix.h"

struct cholmod_common_struct;
struct cholmod_factor_struct;

namespace sessile {

class Cholesky {
 public:
  Cholesky();
  ~Cholesky();

  /// Reads the lower triangle. The ordering is found once, so all matrices must have the same pattern.
  /// Throws StepFailure unless the matrix is positive definite.
  void factorise(SparseMatrix matrix);

  [[nodiscard]] Eigen::VectorXd solve(Eigen::VectorXd b) const;

  /// The L and P of P A Pᵀ = L Lᵀ, with L in packed columns.
  [[nodiscard]] const cholmod_factor_struct& factor() const { return *factor_; }

 private:
  void check_status() const;

  std::unique_ptr<cholmod_common_struct> common_;
  cholmod_factor_struct* ordering_ = nullptr;
  cholmod_factor_struct* factor_ = nullptr;
};

}  // namespace sessile
