#include "fem/quadrature.h"

#include <doctest/doctest.h>

#include "measured.h"

namespace sessile {
namespace {

/// The worst error of a rule over all products of `degree` barycentric coordinates. The exact mean of λ^α
/// over a k-simplex is k! α! / (k + |α|)!.
template <int k>
double worst_monomial(const std::vector<QuadraturePoint<k>>& rule, int degree) {
  Worst error;
  for (int choice = 0; choice < std::pow(k + 1, degree); ++choice) {
    std::array<int, k + 1> alpha{};
    double exact = 1;
    for (int factor = 1, digits = choice; factor <= degree; ++factor, digits /= k + 1)
      exact *= static_cast<double>(++alpha[digits % (k + 1)]) / (k + factor);
    double mean = 0;
    for (const auto& point : rule) {
      double term = point.weight;
      for (int i = 0; i <= k; ++i) term *= std::pow(point.lambda(i), alpha[i]);
      mean += term;
    }
    error.see(mean - exact);
  }
  return error.value;
}

template <int k>
void check_degree(int asked, int degree, std::size_t points) {
  CAPTURE(k);
  const auto& rule = quadrature<k>(asked);
  CHECK(rule.size() == points);
  for (const auto& point : rule) CHECK(std::min(point.weight, point.lambda.minCoeff()) > 0);
  for (int lower = 0; lower <= degree; ++lower) CHECK(worst_monomial(rule, lower) < 1e-15);
  CHECK(worst_monomial(rule, degree + 1) > 1e-6);
}

TEST_CASE("each rule on a simplex has positive weights, is exact to its degree, and fails one higher") {
  check_degree<1>(2, 3, 2);
  check_degree<2>(2, 2, 3);
  check_degree<3>(2, 2, 4);
  check_degree<1>(5, 5, 3);
  check_degree<2>(5, 5, 7);
  check_degree<3>(5, 5, 14);
}

TEST_CASE("Simpson's rule is exact for cubics, and fails for quartics") {
  const auto error = [](int degree) {
    double mean = 0;
    for (const auto [s, weight] : simpson_rule) mean += weight * std::pow(s, degree);
    return std::abs(mean - 1.0 / (degree + 1));
  };
  for (int degree = 0; degree <= 3; ++degree) CHECK(error(degree) < 1e-15);
  CHECK(error(4) == doctest::Approx(1.0 / 120));
}

}  // namespace
}  // namespace sessile
