// The mesh velocity in the bulk: the extension of the surface's with minimal deformation rate (6.1).
// Neither the volume nor the energy depends on it; it is there to keep the cells in shape.
#pragma once

#include "fem/constraints.h"
#include "scheme/surface_tension.h"
#include "solve/cholesky.h"

namespace sessile {

/// The matrix of (D(w), D(ζ)) for P1 fields on one cell (6.1).
template <int d>
Matrix<d*(d + 1)> deformation_rate(const CellCorners<d>& x) {
  const Field<d, d + 1> g = barycentric_gradients<d>(x);
  const Matrix<d + 1> g_dot_g = product(transposed(g), g);
  const double half_volume = cell_volume<d>(x) / 2;
  Matrix<d*(d + 1)> matrix;
  for (int b = 0; b <= d; ++b) {
    for (int a = 0; a <= d; ++a) {
#pragma GCC unroll 9
      for (int k = 0; k < d * d; ++k) {  // the block of corners a and b is (g_a·g_b I + g_b g_aᵀ) |K|/2
        const int i = k % d;
        const int j = k / d;
        matrix(d * a + i, d * b + j) = half_volume * ((i == j ? g_dot_g(a, b) : 0) + g(i, b) * g(j, a));
      }
    }
  }
  return matrix;
}

/// Calls add(vertices, matrix) for each term of ∫_Ω |D(w)|² + ∫_wall |∇_Γ w|².
template <int d, class Add>
void for_each_mesh_energy(const Mesh<d>& mesh, const Add& add) {
  for (const auto& cell : mesh.cells()) add(cell.vertices, deformation_rate<d>(mesh.corners(cell)));
  for (const auto& facet : mesh.wall())
    add(facet.vertices, on_each_component<d>(surface_stiffness<d>(mesh.corners(facet))));
}

/// The constraints with the whole free surface held too, since its velocity is given.
template <int d>
Constraints<d> with_surface_held(const Mesh<d>& mesh, Constraints<d> constraints) {
  for (const int v : mesh.surface_vertices()) constraints.hold(v);
  return constraints;
}

/// The P1 field that equals w on the free surface, slides along the wall, and has the least
/// ∫_Ω |D(w)|² + ∫_wall |∇_Γ w|² (6.1). Off the free surface, w must be zero.
template <int d>
Field<d> extend_into_bulk(const Mesh<d>& mesh, const Constraints<d>& constraints, Field<d> w,
                          Cholesky& cholesky);

}  // namespace sessile
