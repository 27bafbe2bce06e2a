// Jacobians against finite differences.
#pragma once

#include "measured.h"
#include "samples.h"
#include "scheme/equations.h"

namespace sessile {

/// The worst entry of the surface's Jacobian at a random s against central differences of its residual.
template <int d>
double jacobian_error(const Equations<d>& equations, Samples& random) {
  const int size = equations.unknowns.size();
  const Eigen::VectorXd s = random.matrix(size, 1, 0.4);
  Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(size, size);
  for (const auto& [i, j, value] : linearise_surface(equations, s).jacobian) jacobian(i, j) += value;

  Worst error;
  constexpr double delta = 1e-6;
  for (int j = 0; j < size; ++j) {
    const Eigen::VectorXd ds = delta * Eigen::VectorXd::Unit(size, j);
    const Eigen::VectorXd change =
        linearise_surface(equations, s + ds).residual - linearise_surface(equations, s - ds).residual;
    error.see((change / (2 * delta) - jacobian.col(j)).norm());
  }
  return error.value;
}

}  // namespace sessile
