// The geometry of one simplex: a cell (triangle, tetrahedron) or a boundary facet (segment, triangle).
// The last coordinate, z, is vertical.
#pragma once

#include <array>
#include <cmath>
#include <string>

#include "errors.h"
#include "mesh/matrix.h"

namespace sessile {

template <int d>
using CellCorners = Field<d, d + 1>;
template <int d>
using FacetCorners = Field<d, d>;

/// A point as it reads in a message.
template <int d>
std::string coordinates(const Vector<d>& x) {
  std::string list = text("(", x(0));
  for (int i = 1; i < d; ++i) list += text(", ", x(i));
  return list + ")";
}

/// A point as the place of a failure.
template <int d>
std::vector<double> near(const Vector<d>& x) {
  return {x.data(), x.data() + d};
}

/// The vector from one corner of a simplex to another.
template <int d, int n>
inline Vector<d> edge_vector(const Field<d, n>& x, int from, int to) {
  Vector<d> edge;
  for (int k = 0; k < d; ++k) edge(k) = x(k, to) - x(k, from);
  return edge;
}

/// The mean of a simplex's corners.
template <int d, int n>
inline Vector<d> centroid(const Field<d, n>& x) {
  Vector<d> mean = Vector<d>::Zero();
  for (int i = 0; i < n; ++i) mean += Vector<d>(&x(0, i));
  return 1.0 / n * mean;
}

inline Vector<3> cross(const Vector<3>& a, const Vector<3>& b) {
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(), a.x() * b.y() - a.y() * b.x()};
}

/// The matrix that maps b to a × b.
inline Matrix<3> cross_matrix(const Vector<3>& a) {
  const std::array columns{0.0, a.z(), -a.y(), -a.z(), 0.0, a.x(), a.y(), -a.x(), 0.0};
  return Matrix<3>(columns.data());
}

/// A vector turned clockwise by a right angle.
inline Vector<2> turned(const Vector<2>& a) { return {a.y(), -a.x()}; }

/// A cell's signed volume; negative when the cell is inverted.
template <int d>
inline double cell_volume(const CellCorners<d>& x) {
  const auto e = [&](int i, int k) { return x(k, i) - x(k, 0); };  // component k of the edge to corner i
  const auto cofactor = [&](int i, int j) { return e(i, 0) * e(j, 1) - e(j, 0) * e(i, 1); };
  if constexpr (d == 2) {
    return cofactor(1, 2) / 2;
  } else {
    return (cofactor(1, 2) * e(3, 2) + cofactor(2, 3) * e(1, 2) + cofactor(3, 1) * e(2, 2)) / 6;
  }
}

/// The gradients of a cell's barycentric coordinates, one column each. Each is normal to the opposite face.
template <int d>
inline Field<d, d + 1> barycentric_gradients(const CellCorners<d>& x) {
  std::array<Vector<d>, d> normals;
  if constexpr (d == 2) {
    normals = {turned(edge_vector(x, 0, 2)), turned(edge_vector(x, 1, 0))};
  } else {
    const std::array e{edge_vector(x, 0, 1), edge_vector(x, 0, 2), edge_vector(x, 0, 3)};
    normals = {cross(e[1], e[2]), cross(e[2], e[0]), cross(e[0], e[1])};
  }
  const double scale = 1 / normals[0].dot(edge_vector(x, 0, 1));
  Field<d, d + 1> gradients;
  Vector<d> sum = Vector<d>::Zero();
  for (int i = 1; i <= d; ++i) sum += gradients.col(i) = scale * normals[i - 1];
  gradients.col(0) = -sum;  // the coordinates sum to 1
  return gradients;
}

/// A facet's outward normal times its area (in 2D, its length).
template <int d>
inline Vector<d> area_vector(const FacetCorners<d>& x) {
  if constexpr (d == 2) {
    return turned(edge_vector(x, 0, 1));
  } else {
    return cross(edge_vector(x, 0, 1), edge_vector(x, 0, 2)) / 2;
  }
}

/// The derivative of `area_vector` by the position of corner j.
template <int d>
inline Matrix<d> area_vector_derivative(const FacetCorners<d>& x, int j) {
  if constexpr (d == 2) {
    const double sign = j == 0 ? -1 : 1;
    return Matrix<2>(std::array{0.0, -sign, sign, 0.0}.data());
  } else {
    return cross_matrix(edge_vector(x, (j + 1) % 3, (j + 2) % 3) / 2);
  }
}

/// The gradients of a facet's area by its corners' positions: area times ∇_Γ λ_j, one column each.
template <int d>
Field<d, d> area_gradients(const FacetCorners<d>& x) {
  const Vector<d> area = area_vector<d>(x);
  const Vector<d> normal = area / area.norm();
  Field<d, d> gradients;
  for (int j = 0; j < d; ++j) gradients.col(j) = product(transposed(area_vector_derivative<d>(x, j)), normal);
  return gradients;
}

/// d times the inradius over the circumradius: 1 for a regular cell, 0 for a flat one, negative if inverted.
template <int d>
double cell_quality(const CellCorners<d>& x) {
  const double volume = cell_volume<d>(x);
  if (volume == 0) return 0;
  const Field<d, d + 1> gradients = barycentric_gradients<d>(x);
  double inverse_inradius = 0;
  Vector<d> circumcentre = Vector<d>::Zero();  // seen from the first corner
  for (int i = 0; i <= d; ++i) {
    const Vector<d> gradient = gradients.col(i);
    inverse_inradius += gradient.norm();
    circumcentre += edge_vector(x, 0, i).squaredNorm() / 2 * gradient;
  }
  return std::copysign(d / inverse_inradius / circumcentre.norm(), volume);
}

}  // namespace sessile
