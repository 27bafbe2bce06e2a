// Surface tension after Barrett, Garcke and Nürnberg (5.1): the old surface's Laplacian of the new positions.
// Its work is at least the gain in surface energy, however large the step.
#pragma once

#include "scheme/motion.h"
#include "scheme/physics.h"

namespace sessile {

/// ⟨∇_Γ λ_i, ∇_Γ λ_j⟩ on one facet.
template <int d>
Matrix<d> surface_stiffness(const FacetCorners<d>& x) {
  const Field<d, d> gradients = area_gradients<d>(x);
  return product(transposed(gradients), gradients) / area_vector<d>(x).norm();
}

/// (1/We) ⟨∇_Γ(id + dx), ∇_Γ λ_i⟩ on the old facet (5.1). The part from id is the gradient of its area.
template <int d>
FacetForce<d> surface_tension(const FacetMotion<d>& facet, const Physics& physics) {
  const Matrix<d> stiffness = surface_stiffness<d>(facet.x) / physics.We;
  return {.value = area_gradients<d>(facet.x) / physics.We + product(facet.dx, stiffness),
          .derivative = on_each_component<d>(stiffness)};
}

}  // namespace sessile
