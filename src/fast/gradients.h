// The viscous forces on a cell, applied without their matrix, and the P2 Laplacian for preconditioners.
//
// ∇u is linear in a cell, so it is known by its values at the corners, and so is the viscous stress. That
// takes 400 operations in 3D, and reads 42 numbers where the cell's matrix has 900.
#pragma once

#include "fem/values.h"

namespace sessile {

/// A matrix at each corner of a cell.
template <int d>
using AtCorners = std::array<std::array<double, d * d>, d + 1>;

/// ∇u at the corners. Along the edge from corner i to corner j, u starts with the slope 4 u_ij − 3 u_i − u_j.
template <int d>
AtCorners<d> gradient_at_corners(const Field<d, node_count<d>>& u, const Field<d, d + 1>& grad_lambda) {
  AtCorners<d> gradient{};
#pragma GCC unroll 6
  for (int a = d + 1; a < node_count<d>; ++a) {
    const auto [i, j] = local_edges[a - d - 1];
#pragma GCC unroll 9
    for (int k = 0; k < d * d; ++k) {
      const int c = k % d;
      gradient[i][k] += (4 * u(c, a) - 3 * u(c, i) - u(c, j)) * grad_lambda(k / d, j);
      gradient[j][k] += (4 * u(c, a) - 3 * u(c, j) - u(c, i)) * grad_lambda(k / d, i);
    }
  }
  return gradient;
}

/// The transpose of `gradient_at_corners`.
template <int d>
Field<d, node_count<d>> forces_from_corners(const AtCorners<d>& stress, const Field<d, d + 1>& grad_lambda) {
  Field<d, node_count<d>> force;
  std::fill_n(force.data(), d * (d + 1), 0.0);
#pragma GCC unroll 6
  for (int a = d + 1; a < node_count<d>; ++a) {
    const auto [i, j] = local_edges[a - d - 1];
#pragma GCC unroll 3
    for (int c = 0; c < d; ++c) {
      double from_i = stress[i][c] * grad_lambda(0, j);
      double from_j = stress[j][c] * grad_lambda(0, i);
#pragma GCC unroll 2
      for (int k = 1; k < d; ++k) {
        from_i += stress[i][c + d * k] * grad_lambda(k, j);
        from_j += stress[j][c + d * k] * grad_lambda(k, i);
      }
      force(c, a) = 4 * (from_i + from_j);
      force(c, i) -= 3 * from_i + from_j;
      force(c, j) -= 3 * from_j + from_i;
    }
  }
  return force;
}

/// What the viscous forces need to know of a cell.
template <int d>
struct ViscousCell {
  Field<d, d + 1> grad_lambda;
  std::array<double, d + 1> weights;  ///< at each corner: viscosity · volume · the metric's weight
};

template <int d>
ViscousCell<d> viscous_cell(const CellCorners<d>& x, const Metric& metric, double viscosity) {
  ViscousCell<d> cell{barycentric_gradients<d>(x), {}};
  for (int i = 0; i <= d; ++i) cell.weights[i] = viscosity * cell_volume<d>(x) * metric.at(x(0, i));
  return cell;
}

/// Column a is ∫ σ ∇φ_a for the stress σ = viscosity · (∇u + ∇uᵀ). The hoop strain is not in it.
template <int d>
Field<d, node_count<d>> viscous_forces(const ViscousCell<d>& cell, const Field<d, node_count<d>>& u) {
  const AtCorners<d> gradient = gradient_at_corners<d>(u, cell.grad_lambda);
  const auto& m = cell.weights;
  AtCorners<d> moments;  // ∫ λ_i σ
#pragma GCC unroll 9
  for (int k = 0; k < d * d; ++k) {
    const int mirror = k / d + k % d * d;
    if (mirror < k) continue;
    std::array<double, d + 1> stress;
#pragma GCC unroll 4
    for (int i = 0; i <= d; ++i) stress[i] = gradient[i][k] + gradient[i][mirror];
    if constexpr (d == 2) {
      // The mean of λ_i λ_j m, for the linear weight m, is (1 + δ_ij)(Σ m + m_i + m_j)/60.
      const double total = m[0] + m[1] + m[2];
      const double sum = stress[0] + stress[1] + stress[2];
      const double common = total * sum + m[0] * stress[0] + m[1] * stress[1] + m[2] * stress[2];
#pragma GCC unroll 3
      for (int i = 0; i <= d; ++i)
        moments[i][k] = moments[i][mirror] =
            (1.0 / 60) * (common + m[i] * sum + (total + 2 * m[i]) * stress[i]);
    } else {  // only plane meshes are revolved, so the weights are equal
      const double sum = (stress[0] + stress[1]) + (stress[2] + stress[3]);
#pragma GCC unroll 4
      for (int i = 0; i <= d; ++i)
        moments[i][k] = moments[i][mirror] = p1_mass<d>(0, 1) * m[0] * (sum + stress[i]);
    }
  }
  return forces_from_corners<d>(moments, cell.grad_lambda);
}

/// The matrix of (∇u, ∇v) for scalar P2 functions on one cell.
template <int d>
Matrix<node_count<d>> p2_stiffness(const CellValues<d>& cell) {
  const auto gradient = [&](const BasisValues<d>& at) { return cell.gradient(at); };
  return cell.inner_product(2, gradient, gradient);
}

/// Its diagonal times the viscosity, with the metric's weight taken as constant in the cell.
template <int d>
Vector<node_count<d>> viscous_diagonal(const ViscousCell<d>& cell) {
  const Matrix<d + 1> g = product(transposed(cell.grad_lambda), cell.grad_lambda);
  const double weight = centroid(Field<1, d + 1>(cell.weights.data()))(0);
  Vector<node_count<d>> diagonal;
  for (int i = 0; i <= d; ++i) diagonal(i) = weight * (16 * p1_mass<d>(0, 0) - 8.0 / (d + 1) + 1) * g(i, i);
  for (int a = d + 1; a < node_count<d>; ++a) {
    const auto [i, j] = local_edges[a - d - 1];
    diagonal(a) = weight * 16 * p1_mass<d>(0, 0) * (g(i, i) + g(i, j) + g(j, j));
  }
  return diagonal;
}

}  // namespace sessile
