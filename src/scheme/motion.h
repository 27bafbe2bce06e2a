// A facet or a piece of the contact line during one step, and the forces on its corners.
// Every corner moves on a straight line, from x at s = 0 to x + dx at s = 1, where dx = τ w.
#pragma once

#include "mesh/simplex.h"

namespace sessile {

template <int d, int corners>
struct Motion {
  Field<d, corners> x, dx;

  /// The corners at time s, seen from the first one's start. Edges then keep all their digits.
  [[nodiscard]] Field<d, corners> shape(double s) const {
    Field<d, corners> moved;
    for (int k = 0; k < d * corners; ++k) moved(k) = (x(k) - x(k % d)) + s * dx(k);
    return moved;
  }
};

template <int d>
using FacetMotion = Motion<d, d>;
template <int d>
using LineMotion = Motion<d, d - 1>;

/// A vector at each of m points that depends on the dx of n corners, and its derivative by dx.
template <int d, int m, int n = m>
struct Linearised {
  Field<d, m> value = Field<d, m>::Zero();
  Matrix<d * m, d* n> derivative = Matrix<d * m, d * n>::Zero();

  /// Adds to the derivative of point i's vector by the dx of corner j.
  void add_derivative(int i, int j, double factor, const Matrix<d>& block) {
#pragma GCC unroll 9
    for (int k = 0; k < d * d; ++k) derivative(d * i + k % d, d * j + k / d) += factor * block(k);
  }

  /// Adds a multiple of a single vector to point i's, with its derivative.
  void add(int i, double factor, const Linearised<d, 1, n>& vector) {
    for (int a = 0; a < d; ++a) {
      value(a, i) += factor * vector.value(a);
      for (int b = 0; b < d * n; ++b) derivative(d * i + a, b) += factor * vector.derivative(a, b);
    }
  }

  void operator+=(const Linearised& other) {
    value += other.value;
    derivative += other.derivative;
  }
};

/// The forces that hold a facet's or a piece's corners back: discrete gradients of an energy.
template <int d>
using FacetForce = Linearised<d, d>;
template <int d>
using LineForce = Linearised<d, d - 1>;

}  // namespace sessile
