// The values of the bases on one cell or facet, and integrals over it. Every term of the fluid is written
// against these types, which apply the mesh's metric, so those terms need not know of it.
#pragma once

#include "fem/basis.h"
#include "fem/quadrature.h"

namespace sessile {

/// The bases at a quadrature point of a k-simplex.
template <int k>
struct BasisValues {
  Vector<k + 1> lambda;
  Vector<node_count<k>> phi;
  double weight;  ///< the point's share of the simplex's volume or area, in the metric
  double hoop;    ///< times u_x, the strain out of the plane: 1/x in a revolved mesh, and otherwise 0
};

/// The two bases, as test or trial functions.
constexpr auto p1_basis = [](const auto& at) { return at.lambda; };
constexpr auto p2_basis = [](const auto& at) { return at.phi; };

/// Integrals over a k-simplex.
template <int k>
class SimplexValues {
 public:
  /// x has the corners' first coordinates, on which the metric depends. `size` is the plain volume or area.
  SimplexValues(const Vector<k + 1>& x, double size, const Metric& metric)
      : x_(x), size_(size), metric_(metric) {}

  /// Over a cell, where no derivatives are needed.
  SimplexValues(const Mesh<k>& mesh, const Element<k>& cell)
      : SimplexValues(mesh.corners(cell), mesh.metric) {}
  SimplexValues(const CellCorners<k>& x, const Metric& metric)
      : SimplexValues(x.row(0), cell_volume<k>(x), metric) {}

  [[nodiscard]] double weight_of(const QuadraturePoint<k>& point) const {
    return point.weight * size_ * metric_.at(x_.dot(point.lambda));
  }

  [[nodiscard]] BasisValues<k> at(const QuadraturePoint<k>& point) const {
    const double hoop = metric_.is_uniform() ? 0 : metric_.slope / metric_.at(x_.dot(point.lambda));
    return {point.lambda, p2_values<k>(point.lambda), weight_of(point), hoop};
  }

  /// The points of a rule that is exact for polynomials of this degree, times the metric's weight.
  [[nodiscard]] const std::vector<QuadraturePoint<k>>& rule(int degree) const {
    return quadrature<k>(metric_.is_uniform() ? degree : 5);
  }

  /// The integral of a number.
  template <class Integrand>
  [[nodiscard]] double integrate(int degree, const Integrand& integrand) const {
    double sum = 0;
    for (const QuadraturePoint<k>& point : rule(degree)) {
      const BasisValues<k> values = at(point);
      sum += values.weight * integrand(values);
    }
    return sum;
  }

  /// The matrix of ∫ test_a · trial_b, where that product has this degree. At a point, `test` and `trial`
  /// each return a row of values for each of their functions.
  template <class Test, class Trial>
  [[nodiscard]] auto inner_product(int degree, const Test& test, const Trial& trial) const {
    std::array<decltype(test(BasisValues<k>{})), most_quadrature_points> tests;
    std::array<decltype(trial(BasisValues<k>{})), most_quadrature_points> trials;
    int points = 0;
    for (const QuadraturePoint<k>& point : rule(degree)) {
      const BasisValues<k> values = at(point);
      tests[points] = test(values);
      trials[points++] = values.weight * trial(values);
    }
    return sum_of_row_products(tests.data(), trials.data(), points);
  }

  /// The mass matrix ∫ φ_a φ_b. The metric's weight is linear, so it is a sum of one table for each corner.
  [[nodiscard]] Matrix<node_count<k>> mass() const {
    static const MassTables tables = mass_tables();
    if (metric_.is_uniform()) return size_ * metric_.constant * tables.sum;
    Matrix<node_count<k>> matrix = Matrix<node_count<k>>::Zero();
    for (int i = 0; i <= k; ++i) matrix += size_ * metric_.at(x_(i)) * tables.of_corner[i];
    return matrix;
  }

  /// ∫ φ_a
  [[nodiscard]] Vector<node_count<k>> integrals() const {
    Vector<node_count<k>> sum = Vector<node_count<k>>::Zero();
    for (const QuadraturePoint<k>& point : rule(2)) sum += at(point).weight * at(point).phi;
    return sum;
  }

  /// ∫ |u|² for a P2 field u.
  template <int d>
  [[nodiscard]] double squared_norm(const Field<d, node_count<k>>& u) const {
    return flat(product(u, mass())).dot(flat(u));
  }

 private:
  /// The means of λ_i φ_a φ_b for each corner i, and their sum.
  struct MassTables {
    std::array<Matrix<node_count<k>>, k + 1> of_corner;
    Matrix<node_count<k>> sum = Matrix<node_count<k>>::Zero();
  };

  static MassTables mass_tables() {
    MassTables tables;
    for (int i = 0; i <= k; ++i) {
      const SimplexValues weighted_by_lambda(Vector<k + 1>::Unit(i), 1, {.constant = 0, .slope = 1});
      tables.sum += tables.of_corner[i] = weighted_by_lambda.inner_product(4, p2_basis, p2_basis);
    }
    return tables;
  }

  Vector<k + 1> x_;
  double size_;
  Metric metric_;
};

/// Integrals over a facet of the boundary.
template <int d>
class FacetValues : public SimplexValues<d - 1> {
 public:
  FacetValues(const Mesh<d>& mesh, const Element<d - 1>& facet)
      : FacetValues(mesh.corners(facet), area_vector<d>(mesh.corners(facet)), mesh.metric) {}

  Vector<d> normal;  ///< outward, of unit length

 private:
  FacetValues(const FacetCorners<d>& x, const Vector<d>& area, const Metric& metric)
      : SimplexValues<d - 1>(x.row(0), area.norm(), metric), normal(area / area.norm()) {}
};

/// Integrals over a cell, and the derivatives of the P2 basis in it.
/// Each result has a row for each basis function. The vector function φ_a e_i has the row d a + i.
template <int d>
class CellValues : public SimplexValues<d> {
 public:
  static constexpr int nodes = node_count<d>;

  CellValues(const Mesh<d>& mesh, const Element<d>& cell) : CellValues(mesh.corners(cell), mesh.metric) {}

  /// z·∇φ_a
  [[nodiscard]] Vector<nodes> derivative_along(const Vector<d>& z, const BasisValues<d>& at) const {
    return p2_derivatives<d>(at.lambda, product(grad_lambda_, z));
  }

  /// ∇φ_a
  [[nodiscard]] Matrix<nodes, d> gradient(const BasisValues<d>& at) const {
    Matrix<nodes, d> grad;
    for (int i = 0; i < d; ++i) grad.col(i) = p2_derivatives<d>(at.lambda, grad_lambda_.col(i));
    return grad;
  }

  /// div(φ_a e_i)
  [[nodiscard]] Vector<d * nodes> divergence(const BasisValues<d>& at) const {
    Field<d, nodes> div = transposed(gradient(at));
    for (int a = 0; a < nodes; ++a) div(0, a) += at.hoop * at.phi(a);
    return flat(div);
  }

  /// The d² entries of D(φ_a e_i) = (∇ + ∇ᵀ)(φ_a e_i)/2, and then the hoop strain.
  [[nodiscard]] Matrix<d * nodes, d * d + 1> strain(const BasisValues<d>& at) const {
    const Matrix<nodes, d> grad = gradient(at);
    Matrix<d * nodes, d* d + 1> D = Matrix<d * nodes, d * d + 1>::Zero();
#pragma GCC unroll 9
    for (int k = 0; k < d * d; ++k) {
      const int i = k / d;
      const int j = k % d;
      for (int a = 0; a < nodes; ++a)
        D(d * a + i, d * i + j) = D(d * a + i, d * j + i) = (i == j ? 1 : 0.5) * grad(a, j);
    }
    for (int a = 0; a < nodes; ++a) D(d * a, d * d) = at.hoop * at.phi(a);
    return D;
  }

 private:
  CellValues(const CellCorners<d>& x, const Metric& metric)
      : SimplexValues<d>(x, metric), grad_lambda_(transposed(barycentric_gradients<d>(x))) {}

  Matrix<d + 1, d> grad_lambda_;
};

}  // namespace sessile
