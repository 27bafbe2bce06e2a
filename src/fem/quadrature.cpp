#include "fem/quadrature.h"

#include <algorithm>
#include <cmath>

namespace sessile {
namespace {

template <int k>
using Rule = std::vector<QuadraturePoint<k>>;

/// Adds every distinct permutation of the point whose first `count` coordinates are a, and the others equal.
template <int k>
void add_orbit(Rule<k>& rule, int count, double a, double weight) {
  std::array<double, k + 1> lambda{};
  for (int i = 0; i <= k; ++i) lambda[i] = i < count ? a : (1 - count * a) / (k + 1 - count);
  std::ranges::sort(lambda);
  do {
    rule.push_back({Vector<k + 1>(lambda.data()), weight});
  } while (std::next_permutation(lambda.begin(), lambda.end()));
}

/// One point toward each corner. On a segment this is Gauss's rule, of degree 3.
template <int k>
Rule<k> degree2_rule() {
  Rule<k> rule;
  add_orbit(rule, k, (1 - 1 / std::sqrt(k + 2.0)) / (k + 1), 1.0 / (k + 1));
  return rule;
}

/// Gauss's 3 points on a segment, Radon's 7 on a triangle, and Walkington's 14 on a tetrahedron.
template <int k>
Rule<k> degree5_rule() {
  Rule<k> rule;
  if constexpr (k == 1) {
    add_orbit(rule, 2, 0.5, 8.0 / 18);
    add_orbit(rule, 1, (1 - std::sqrt(0.6)) / 2, 5.0 / 18);
  } else if constexpr (k == 2) {
    add_orbit(rule, 3, 1.0 / 3, 9.0 / 40);
    for (const double root : {-std::sqrt(15), std::sqrt(15)})
      add_orbit(rule, 2, (6 + root) / 21, (155 + root) / 1200);
  } else {
    add_orbit(rule, 3, 0.31088591926330060980, 6 * 0.018781320953002641800);
    add_orbit(rule, 3, 0.092735250310891226402, 6 * 0.012248840519393658257);
    add_orbit(rule, 2, 0.045503704125649649492, 6 * 0.0070910034628469110730);
  }
  return rule;
}

}  // namespace

template <int k>
const Rule<k>& quadrature(int degree) {
  static const Rule<k> low = degree2_rule<k>();
  static const Rule<k> high = degree5_rule<k>();
  return degree <= 2 ? low : high;
}

template const Rule<1>& quadrature<1>(int);
template const Rule<2>& quadrature<2>(int);
template const Rule<3>& quadrature<3>(int);

}  // namespace sessile
