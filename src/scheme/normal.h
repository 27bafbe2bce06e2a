// The averaged normal, which makes the volume exact (3.1).
//
// A moving facet sweeps the volume (mean of dx over its corners)·N, where N is the mean of its area vector
// over the step. Any other normal, such as the old one, misses some of it.
#pragma once

#include "fem/quadrature.h"
#include "scheme/motion.h"

namespace sessile {

template <int d>
using FacetNormal = Linearised<d, 1, d>;

/// N, the mean of the area vector over the step (3.1). That is at most quadratic in s, so Simpson is exact.
template <int d>
FacetNormal<d> averaged_normal(const FacetMotion<d>& facet) {
  FacetNormal<d> N;
  for (const auto [s, weight] : simpson_rule) {
    const FacetCorners<d> shape = facet.shape(s);
    N.value += weight * area_vector<d>(shape);
    for (int j = 0; j < d; ++j) N.add_derivative(0, j, weight * s, area_vector_derivative<d>(shape, j));
  }
  return N;
}

}  // namespace sessile
