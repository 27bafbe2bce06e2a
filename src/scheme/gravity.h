// Gravity as a force on the free surface, whose work is exactly the change of potential energy (4.1).
//
// The volume that a facet sweeps carries the potential Φ of the place where it is swept. In the bulk,
// gravity is a gradient and has gone into the pressure: p̃ = p + Φ.
#pragma once

#include "fem/basis.h"
#include "fem/quadrature.h"
#include "scheme/motion.h"
#include "scheme/physics.h"

namespace sessile {

/// On corner i, the mean over the step of ∫ λ_i Φ n (4.1). That is at most cubic in s, so Simpson is exact.
template <int d>
FacetForce<d> gravity(const FacetMotion<d>& facet, const Physics& physics) {
  const Vector<d> gradient = potential_gradient<d>(physics);
  FacetForce<d> force;
  for (const auto [s, weight] : simpson_rule) {
    const FacetCorners<d> shape = facet.shape(s);
    const Vector<d> area = area_vector<d>(shape);
    const Vector<d> potential = product(transposed<d, d>(facet.x + s * facet.dx), gradient);
    Vector<d> share = Vector<d>::Zero();  // the mean of λ_i Φ over the facet
    for (int i = 0; i < d; ++i) {
      for (int j = 0; j < d; ++j) share(i) += p1_mass<d - 1>(i, j) * potential(j);
      force.value.col(i) += weight * share(i) * area;
    }

    // A corner that moves changes both the potential and the area vector.
    const Matrix<d> by_potential = row_products(area, gradient);
    for (int j = 0; j < d; ++j) {
      const Matrix<d> by_area = area_vector_derivative<d>(shape, j);
      for (int i = 0; i < d; ++i)
        force.add_derivative(i, j, weight * s, p1_mass<d - 1>(i, j) * by_potential + share(i) * by_area);
    }
  }
  return force;
}

}  // namespace sessile
