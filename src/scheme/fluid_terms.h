// The terms of the fluid's equations, (2.1) to (2.6), each as its matrix on one cell or facet. A row belongs
// to a test function and a column to an unknown. The elements are Taylor and Hood's: u is P2 and p is P1.
#pragma once

#include "fem/values.h"

namespace sessile {

/// A velocity at the nodes of a cell.
template <int d>
using CellField = Field<d, node_count<d>>;

/// A matrix that acts on each component of u alike, and a right-hand side.
template <int d>
struct Momentum {
  Matrix<node_count<d>> matrix;
  CellField<d> load;
};

/// The time derivative ((u, v)_m + (u, v)_(m−1))/2τ − (u^m, v)_(m−1)/τ (2.1). Tested with the new u, it gives
/// the change of kinetic energy plus a square.
template <int d>
Momentum<d> two_mesh_inertia(const SimplexValues<d>& cell, const SimplexValues<d>& before,
                             const CellField<d>& old_u, double tau) {
  const Matrix<node_count<d>> mass_before = before.mass();
  return {.matrix = (cell.mass() + mass_before) / (2 * tau), .load = product(old_u, mass_before) / tau};
}

/// Convection, ½ (z·∇u, v) − ½ (z·∇v, u) (2.2). The matrix is skew, so it does no work.
template <int d>
Matrix<node_count<d>> convection(const CellValues<d>& cell, const CellField<d>& z) {
  const auto z_dot_grad = [&](const BasisValues<d>& at) {
    return cell.derivative_along(product(z, at.phi), at);
  };
  const Matrix<node_count<d>> transport = cell.inner_product(5, p2_basis, z_dot_grad);
  return (transport - transposed(transport)) / 2;
}

/// Viscosity, (2/Re) (D(u), D(v)) (2.3).
template <int d>
Matrix<d * node_count<d>> viscosity(const CellValues<d>& cell, double Re) {
  const auto D = [&](const BasisValues<d>& at) { return cell.strain(at); };
  return 2 / Re * cell.inner_product(2, D, D);
}

/// Friction on a facet of the wall, β_s ⟨u, v⟩ (2.4). It acts on each component alike.
template <int d>
Matrix<node_count<d - 1>> navier_slip(const FacetValues<d>& facet, double beta_s) {
  return beta_s * facet.mass();
}

/// Incompressibility, (q, div u) (2.5).
template <int d>
Matrix<d + 1, d * node_count<d>> divergence(const CellValues<d>& cell) {
  const auto div = [&](const BasisValues<d>& at) { return cell.divergence(at); };
  return cell.inner_product(2, p1_basis, div);
}

/// The flux through a facet of the free surface, ⟨φ, u·n⟩ for P1 functions φ (2.6).
template <int d>
Matrix<d, d * node_count<d - 1>> surface_flux(const FacetValues<d>& facet) {
  const auto u_dot_n = [&](const BasisValues<d - 1>& at) { return flat(row_products(facet.normal, at.phi)); };
  return facet.inner_product(3, p1_basis, u_dot_n);
}

}  // namespace sessile
