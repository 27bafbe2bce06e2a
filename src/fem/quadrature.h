// Quadrature on a k-simplex, and Simpson's rule in time. Points are barycentric coordinates. The weights sum
// to 1, so a rule gives a mean value. They are all positive, so the integral of a square is never negative.
#pragma once

#include <array>
#include <vector>

#include "mesh/matrix.h"

namespace sessile {

template <int k>
struct QuadraturePoint {
  Vector<k + 1> lambda;
  double weight;
};

constexpr int most_quadrature_points = 14;

/// A rule that is exact for polynomials of this degree, which is at most 5.
template <int k>
const std::vector<QuadraturePoint<k>>& quadrature(int degree);

struct TimePoint {
  double s, weight;
};

/// The mean over 0 ≤ s ≤ 1, exact for cubics.
constexpr std::array<TimePoint, 3> simpson_rule{{{0, 1.0 / 6}, {0.5, 4.0 / 6}, {1, 1.0 / 6}}};

}  // namespace sessile
