// Damping for Newton's method. Where the surface lies almost flat on the wall, a whole correction can throw a
// vertex past its neighbours, and the iteration then diverges or finds a tangled root.
#pragma once

#include <algorithm>

#include "scheme/equations.h"

namespace sessile {

/// The largest change of an edge, over its length, for which the surface's linearisation is trusted.
constexpr double trusted_strain = 0.25;

/// The largest change of an edge of the surface, over its length, that the unknowns x would make.
template <int d>
double surface_strain(const Equations<d>& equations, const Eigen::VectorXd& x) {
  if (equations.unknowns.size() == 0) return 0;
  const Field<d> w = equations.unknowns.velocities(x.tail(equations.unknowns.size()));
  double largest = 0;
  for (const auto& facet : equations.start.surface()) {
    for (int i = 0; i < d; ++i) {
      const int a = facet.vertices[i];
      const int b = facet.vertices[(i + 1) % d];
      largest = std::max(largest, edge_vector(w, a, b).norm() / edge_vector(equations.start.x, a, b).norm());
    }
  }
  return equations.tau * largest;
}

/// A correction of Newton's method, shortened until it can be trusted.
template <int d>
Eigen::VectorXd damped(const Equations<d>& equations, Eigen::VectorXd correction) {
  const double strain = surface_strain(equations, correction);
  if (strain > trusted_strain) correction *= trusted_strain / strain;
  return correction;
}

}  // namespace sessile
