#include "models/exact_tension.h"

namespace sessile {

// With a⁰ and a¹ the facet's old and new area vectors, |a¹| − |a⁰| = n·(a¹ − a⁰) for the n below. The area
// vector is quadratic in the corners, so a¹ − a⁰ is its derivative halfway, applied to dx (E2.3).
template <int d>
FacetForce<d> exact_tension(const FacetMotion<d>& facet, const Physics& physics) {
  const FacetCorners<d> halfway = facet.shape(0.5);
  const FacetCorners<d> end = facet.shape(1);
  const Vector<d> a0 = area_vector<d>(facet.shape(0));
  const Vector<d> a1 = area_vector<d>(end);
  const Vector<d> n = (a0 + a1) / (a0.norm() + a1.norm());
  const Matrix<d> n_by_a1 =
      (Matrix<d>::Identity() - row_products(n, a1) / a1.norm()) / (a0.norm() + a1.norm());

  FacetForce<d> force;
  for (int i = 0; i < d; ++i) {
    const Matrix<d> pull = transposed(area_vector_derivative<d>(halfway, i)) / physics.We;
    const Matrix<d> pull_by_a1 = product(pull, n_by_a1);
    force.value.col(i) = product(pull, n);
    for (int j = 0; j < d; ++j)
      force.add_derivative(i, j, 1, product(pull_by_a1, area_vector_derivative<d>(end, j)));
    if constexpr (d == 3) {  // `pull` is a cross product with the opposite edge, which moves too
      force.add_derivative(i, (i + 2) % 3, 1 / (4 * physics.We), cross_matrix(n));
      force.add_derivative(i, (i + 1) % 3, -1 / (4 * physics.We), cross_matrix(n));
    }
  }
  return force;
}

template FacetForce<2> exact_tension(const FacetMotion<2>&, const Physics&);
template FacetForce<3> exact_tension(const FacetMotion<3>&, const Physics&);

}  // namespace sessile
