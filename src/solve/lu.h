// Sparse LU: UMFPACK's, or Eigen's where that is absent.
#pragma once

#include <memory>

#include "solve/sparse_matrix.h"

namespace sessile {

class Lu {
 public:
  Lu();
  ~Lu();

  /// Keeps the ordering while the pattern stays the same. Throws StepFailure if the matrix is singular.
  void factorise(SparseMatrix matrix);

  [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& b) const;

  /// UMFPACK's handle on the factors; null where Eigen stands in.
  [[nodiscard]] void* umfpack_factors() const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace sessile
