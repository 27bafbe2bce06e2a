#include "fem/basis.h"

#include <doctest/doctest.h>

#include "fem/values.h"
#include "samples.h"

namespace sessile {
namespace {

/// The places of a simplex's P2 nodes.
template <int k>
Field<k, node_count<k>> node_places(const CellCorners<k>& x) {
  Field<k, node_count<k>> places;
  for (int a = 0; a < node_count<k>; ++a) {
    const auto [i, j] = a <= k ? std::array{a, a} : local_edges[a - k - 1];
    places.col(a) = (x.col(i) + x.col(j)) / 2;
  }
  return places;
}

TEST_CASE("the P2 basis reproduces any quadratic and its gradient, on any cell") {
  in_2d_and_3d([]<int d>() {
    Samples random(1);
    for (int trial = 0; trial < 10; ++trial) {
      const CellCorners<d> x = CellCorners<d>::Identity() + random.matrix(d, d + 1, 0.2);
      const Matrix<d> A = random.matrix(d, d);
      const Vector<d> b = random.matrix(d, 1);
      const auto f = [&](const Vector<d>& y) { return y.dot(A * y + b) + 1; };
      Vector<node_count<d>> values;
      for (int a = 0; a < node_count<d>; ++a) values(a) = f(node_places<d>(x).col(a));

      Vector<d + 1> lambda = random.matrix(d + 1, 1).cwiseAbs();
      lambda /= lambda.sum();
      const Vector<d> y = x * lambda;
      Vector<d> gradient;
      for (int i = 0; i < d; ++i)
        gradient(i) = p2_derivatives<d>(lambda, barycentric_gradients<d>(x).row(i)).dot(values);
      CHECK(std::abs(p2_values<d>(lambda).dot(values) - f(y)) < 1e-14);
      CHECK((gradient - (A + A.transpose()) * y - b).norm() < 1e-13);
    }
  });
}

TEST_CASE("a linear field keeps its values when it is carried to the P2 nodes") {
  in_2d_and_3d([]<int d>() {
    Samples random(2);
    const Mesh<d> mesh = random.distorted_mesh<d>();
    const Matrix<d> A = random.matrix(d, d);
    const Field<d> u = at_nodes<d>(mesh, A * mesh.x);
    for (const auto& cell : mesh.cells()) {
      REQUIRE((gather<d>(u, cell.nodes) - A * node_places<d>(mesh.corners(cell))).norm() < 1e-14);
    }
  });
}

template <int k>
void check_mass_matrices() {
  CAPTURE(k);
  // Column i holds the nodal values of λ_i. The mean of λ_0⁴ is 4! k! / (k + 4)!.
  Matrix<node_count<k>, k + 1> lambda = Matrix<node_count<k>, k + 1>::Identity();
  for (int a = k + 1; a < node_count<k>; ++a) {
    for (const int i : local_edges[a - k - 1]) lambda(a, i) = 0.5;
  }
  const Field<1, node_count<k>> square = lambda.col(0).cwiseAbs2().transpose();
  const SimplexValues<k> unit(Vector<k + 1>::Zero(), 1, {});
  const auto mixed_mass = unit.inner_product(3, p1_basis, p2_basis);
  CHECK(std::abs(unit.squared_norm(square) - 24.0 / ((k + 1) * (k + 2) * (k + 3) * (k + 4))) < 1e-15);
  for (int i = 0; i <= k; ++i) {
    CHECK((unit.mass() * lambda.col(i) - mixed_mass.row(i).transpose()).norm() < 1e-15);
    double row_sum = 0;
    for (int j = 0; j <= k; ++j) {
      CHECK(std::abs(mixed_mass.row(i).dot(lambda.col(j)) - p1_mass<k>(i, j)) < 1e-15);
      row_sum += p1_mass<k>(i, j);
    }
    CHECK(std::abs(row_sum - lumped_weight<k>) < 1e-15);
  }
}

TEST_CASE("the mass matrices are exact, and the lumped one has their row sums") {
  check_mass_matrices<1>();
  check_mass_matrices<2>();
  check_mass_matrices<3>();
}

TEST_CASE("on a revolved mesh, the cell values are those of the 3D field") {
  // u = (r z, −z²) has no divergence in 3D. Its strain has the entries z, −2z, z and twice r/2.
  const Mesh<2> mesh = Samples(4).distorted_half_section();
  Field<2> u = at_nodes(mesh, mesh.x);
  for (int a = 0; a < u.cols(); ++a) u.col(a) = Vector<2>(u(0, a) * u(1, a), -u(1, a) * u(1, a));
  double size = 0;
  for (const auto& cell : mesh.cells()) {
    const CellValues<2> values(mesh, cell);
    const Vector<12> nodal = flat(gather<2>(u, cell.nodes));
    size += values.mass().sum();
    for (const auto& point : values.rule(2)) {
      const Vector<2> x = mesh.corners(cell) * point.lambda;
      REQUIRE(std::abs(values.divergence(values.at(point)).dot(nodal)) < 1e-13);
      const double squared_strain = product(transposed(values.strain(values.at(point))), nodal).squaredNorm();
      REQUIRE(std::abs(squared_strain - 6 * x.y() * x.y() - x.x() * x.x() / 2) < 1e-12);
    }
  }
  CHECK(std::abs(size / volume(mesh) - 1) < 1e-14);
}

TEST_CASE("lumping keeps the measure and the first moment of a mesh") {
  in_2d_and_3d([]<int d>() {
    const Mesh<d> mesh = Samples(3).distorted_mesh<d>();
    Eigen::VectorXd mass = Eigen::VectorXd::Zero(mesh.vertex_count());
    for (const auto& cell : mesh.cells()) {
      for (const int v : cell.vertices) mass(v) += lumped_weight<d> * cell_volume<d>(mesh.corners(cell));
    }
    CHECK(std::abs(mass.sum() - volume(mesh)) < 1e-14);
    CHECK((mesh.x * mass - first_moment(mesh)).norm() < 1e-14);
  });
}

}  // namespace
}  // namespace sessile
