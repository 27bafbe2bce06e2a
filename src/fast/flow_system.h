// The matrix of scheme/fluid.h, stored for quick products:
//
//     [  A  −Bᵀ  Cᵀ ] [ u ]   [ load ]
//     [  B   0   0  ] [ p ] = [  0   ]
//     [ −C   0   K  ] [ s ]   [  …   ]
//
// Inertia, convection and slip act on each component of u alike, so one scalar matrix holds them. Viscosity
// is applied cell by cell. K, the surface's Jacobian, is kept apart.
#pragma once

#include "fast/block_matrix.h"
#include "fast/gradients.h"
#include "scheme/fluid.h"

namespace sessile {

template <int d>
struct FlowSystem {
  /// Among `size` unknowns, as for `assemble`. The fluid and the patterns must outlive it.
  FlowSystem(const Fluid<d>& its_fluid, int size, const Patterns& its_patterns);

  const Fluid<d>& fluid;
  const Mesh<d>& mesh;
  const Patterns& patterns;
  BlockMatrix<1, 1> scalar_block;
  std::vector<ViscousCell<d>> viscous_cells;  ///< empty without viscosity
  BlockMatrix<1, 1> hoop_block;               ///< acts on u_x alone; empty unless the mesh is revolved
  BlockMatrix<1, d> B;
  BlockMatrix<1, d> C;  ///< empty if the surface has no unknowns
  Field<d> load;

  // For preconditioners: A is about inertia·(u, v) + viscosity·2(D(u), D(v)) + β_s ⟨u, v⟩ on the wall.
  double inertia = 0, viscosity = 0;

  /// The residual at x = (u, p, s), without K's part. The held entries of x must be zero.
  [[nodiscard]] Eigen::VectorXd residual(const Eigen::VectorXd& x) const;

  /// The matrix without K, times x.
  [[nodiscard]] Eigen::VectorXd times(const Eigen::VectorXd& x) const;

  /// Adds Bᵀp − Cᵀs, the force of the stresses in x = (u, p, s), to the velocity's entries of f.
  void add_stress_forces(const Eigen::VectorXd& x, Eigen::VectorXd& f) const;
};

}  // namespace sessile
