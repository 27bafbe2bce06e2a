// The P1 and P2 bases on a k-simplex. The P1 basis is the barycentric coordinates λ themselves.
#pragma once

#include "mesh/mesh.h"

namespace sessile {

/// The P2 basis φ at λ: λ_i (2 λ_i − 1) for a corner, and 4 λ_i λ_j for the midpoint of an edge.
template <int k>
inline Vector<node_count<k>> p2_values(const Vector<k + 1>& lambda) {
  Vector<node_count<k>> phi;
#pragma GCC unroll 4
  for (int i = 0; i <= k; ++i) phi(i) = lambda(i) * (2 * lambda(i) - 1);
#pragma GCC unroll 6
  for (int a = k + 1; a < node_count<k>; ++a) {
    const auto [i, j] = local_edges[a - k - 1];
    phi(a) = 4 * lambda(i) * lambda(j);
  }
  return phi;
}

/// The derivatives of the P2 basis at λ in some direction, from those of the λ_i in that direction.
template <int k>
inline Vector<node_count<k>> p2_derivatives(const Vector<k + 1>& lambda, const Vector<k + 1>& d_lambda) {
  Vector<node_count<k>> d_phi;
#pragma GCC unroll 4
  for (int i = 0; i <= k; ++i) d_phi(i) = (4 * lambda(i) - 1) * d_lambda(i);
#pragma GCC unroll 6
  for (int a = k + 1; a < node_count<k>; ++a) {
    const auto [i, j] = local_edges[a - k - 1];
    d_phi(a) = 4 * (lambda(i) * d_lambda(j) + lambda(j) * d_lambda(i));
  }
  return d_phi;
}

/// The mean of λ_i λ_j over a k-simplex.
template <int k>
constexpr double p1_mass(int i, int j) {
  return (i == j ? 2.0 : 1.0) / ((k + 1) * (k + 2));
}

/// Mass lumping replaces a mean over a k-simplex by the mean over its corners: each has this weight.
template <int k>
constexpr double lumped_weight = 1.0 / (k + 1);

/// A P1 field, given at the vertices, as a P2 field at all nodes.
template <int d>
Field<d> at_nodes(const Mesh<d>& mesh, const Field<d>& at_vertices) {
  Field<d> values(d, mesh.node_count());
  std::copy_n(at_vertices.data(), at_vertices.size(), values.data());
  int node = mesh.vertex_count();
  for (const auto& edge : mesh.edges()) values.col(node++) = centroid(gather<d>(at_vertices, edge));
  return values;
}

}  // namespace sessile
