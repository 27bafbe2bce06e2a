#include "scheme/mdr.h"

#include <doctest/doctest.h>

#include "samples.h"

namespace sessile {
namespace {

template <int d>
Field<d> extended(const Mesh<d>& mesh, Field<d> w) {
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (!on_surface(mesh.place(v))) w.col(v).setZero();
  }
  Cholesky cholesky;
  return extend_into_bulk(mesh, Spaces<d>(mesh).mesh_velocity, w, cholesky);
}

/// ∫_Ω |D(w)|² + ∫_wall |∇_Γ w|², with no matrix of the program's.
template <int d>
double deformation(const Mesh<d>& mesh, const Field<d>& w) {
  double sum = 0;
  for (const auto& cell : mesh.cells()) {
    const CellCorners<d> x = mesh.corners(cell);
    const Matrix<d> gradient = row_products(gather<d>(w, cell.vertices), barycentric_gradients<d>(x));
    sum += cell_volume<d>(x) * (gradient + gradient.transpose()).squaredNorm() / 4;

    Field<d, d> base;
    int on_the_wall = 0;
    for (const int v : cell.vertices) {
      if (on_wall(mesh.place(v))) base.col(on_the_wall++) = mesh.x.col(v);
    }
    if (on_the_wall == d) sum += area_vector<d>(base).norm() * gradient.leftCols(d - 1).squaredNorm();
  }
  return sum;
}

TEST_CASE("the extension keeps the surface's motion, stays on the wall, and deforms least") {
  in_2d_and_3d([]<int d>() {
    Samples random(21);
    const Mesh<d> mesh = random.distorted_mesh<d>(0.4);
    const Field<d> given = random.displacement(mesh, 1);
    const Field<d> w = extended(mesh, given);
    Field<d> other = random.displacement(mesh, 1);
    for (int v = 0; v < mesh.vertex_count(); ++v) {
      if (on_wall(mesh.place(v))) REQUIRE(w(d - 1, v) == 0);
      if (on_surface(mesh.place(v))) {
        REQUIRE((w.col(v) - given.col(v)).norm() == 0);
        other.col(v).setZero();
      }
    }
    // A quadratic is even about its minimum.
    CHECK(std::abs(deformation<d>(mesh, w + other) / deformation<d>(mesh, w - other) - 1) < 1e-12);
  });
}

TEST_CASE("a drop that slides and stretches evenly takes its mesh along") {
  in_2d_and_3d([]<int d>() {
    const Mesh<d> mesh = Samples(22).distorted_mesh<d>(0.4);
    const Field<d> w = (Vector<d>::LinSpaced(0.5, -1).asDiagonal() * mesh.x).colwise() + Vector<d>::Unit(0);
    CHECK((extended(mesh, w) - w).norm() < 1e-12);
  });
}

}  // namespace
}  // namespace sessile
