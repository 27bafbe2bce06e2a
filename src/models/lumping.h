// `lumping`: a blend of the paper's lumped pairing and the exact integral (E6.1).
#pragma once

#include "scheme/equations.h"

namespace sessile {

/// Moves the share `lumping` of each weight onto the diagonal of its row (E6.1). The result is symmetric and
/// has the same row sums, which is all that the two proofs ask.
template <int d>
Matrix<d> blended(const Matrix<d>& exact, double lumping) {
  Matrix<d> weights = (1 - lumping) * exact;
  for (int i = 0; i < d; ++i) {
    for (int j = 0; j < d; ++j) weights(i, i) += lumping * exact(i, j);
  }
  return weights;
}

/// Replaces the paper's pairing by the blend. The exact weights are those of the P1 mass matrix.
template <int d>
void blend_pairing(Equations<d>& equations, double lumping) {
  Matrix<d> exact;
  for (int i = 0; i < d; ++i) {
    for (int j = 0; j < d; ++j) exact(i, j) = p1_mass<d - 1>(i, j);
  }
  equations.pairings[0].weights = blended(exact, lumping);
}

}  // namespace sessile
