// An approximate inverse of the Schur complement S = G A⁻¹ Gᵀ + K, which acts on the pressure p and on the
// surface's unknowns, the first of which are the normal stresses H.
//
// Where inertia rules, a stress drives the flow −∇p / inertia, and p = H on the surface. So G A⁻¹ Gᵀ is about
// a P1 Laplacian with that boundary condition in Nitsche's form. The flow has a potential, so viscosity ν
// only adds to the stresses that it takes: 2ν div u to p, as Cahouet and Chabard found, and −2ν Δ_Γ H /
// inertia to H. With T for the latter map, we factorise
//
//     Laplacian / inertia + K T,
//
// whose rows couple a vertex to its neighbours alone.
#pragma once

#include "fast/flow_system.h"
#include "fast/rounded_inverse.h"

namespace sessile {

template <int d>
class SchurInverse {
 public:
  /// All systems must be on one topology. Throws StepFailure if the approximation is singular.
  void refresh(const FlowSystem<d>& flow, const SparseMatrix& K);

  /// About S⁻¹ g.
  [[nodiscard]] Eigen::VectorXd solve(const Eigen::VectorXd& g) const;

 private:
  std::shared_ptr<Lu> lu_ = std::make_shared<Lu>();
  Cholesky cholesky_;
  LinearMap potential_inverse_;
  LinearMap mass_inverse_;  ///< of P1; made only where viscosity matters
  SparseMatrix T_;
  double viscosity_ = 0;
};

}  // namespace sessile
