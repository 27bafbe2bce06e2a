// A drop does not know where it stands, which way it faces, or how its vertices are numbered.
#include <doctest/doctest.h>

#include <numeric>

#include "measured.h"
#include "methods.h"
#include "run/stepper.h"
#include "samples.h"

namespace sessile {
namespace {

/// Vertex v becomes vertex number[v], at the place Q x + shift.
template <int d>
struct Disguise {
  Matrix<d> Q = Matrix<d>::Identity();
  Vector<d> shift = Vector<d>::Zero();
  std::vector<int> number;

  [[nodiscard]] Field<d> of(const Field<d>& x) const {
    Field<d> y(d, x.cols());
    for (int v = 0; v < x.cols(); ++v) y.col(number[v]) = Q * x.col(v) + shift;
    return y;
  }

  [[nodiscard]] Mesh<d> of(const Mesh<d>& mesh) const {
    CellList<d> cells;
    for (auto cell : mesh.cells()) {
      for (int& v : cell.vertices) v = number[v];
      std::rotate(cell.vertices.begin(), cell.vertices.begin() + 1, cell.vertices.begin() + 3);
      if (Q(0, 0) < 0) std::swap(cell.vertices[0], cell.vertices[1]);
      cells.push_back(cell.vertices);
    }
    std::reverse(cells.begin(), cells.end());
    return make_mesh<d>(of(mesh.x), cells);
  }
};

template <int d>
std::vector<std::pair<std::string, Disguise<d>>> disguises(int vertex_count) {
  Disguise<d> none;
  none.number.resize(vertex_count);
  std::iota(none.number.begin(), none.number.end(), 0);
  std::vector<std::pair<std::string, Disguise<d>>> all{
      {"translation", none}, {"mirroring", none}, {"renumbering", none}};
  all[0].second.shift.head(d - 1).setConstant(7.3);
  all[1].second.Q(0, 0) = -1;
  std::shuffle(all[2].second.number.begin(), all[2].second.number.end(), std::mt19937(vertex_count));
  if constexpr (d == 3) {
    all.emplace_back("rotation", none);
    all[3].second.Q = Matrix<3>{{0.8, -0.6, 0}, {0.6, 0.8, 0}, {0, 0, 1}};
  }
  return all;
}

template <int d>
Field<d> vertices_after_five_steps(const Mesh<d>& mesh, const Method& method) {
  RunState<d> progress = start_from(mesh);
  Stepper<d> stepper(Physics{}, method);
  for (int k = 1; k <= 5; ++k) {
    const Step<d> step = stepper.take(progress, 0.05);
    stepper.accept(step);
    move_on(progress, step.next, step.motion, 0.05 * k);
  }
  return progress.state.mesh.x;
}

TEST_CASE("the steps commute with translation, mirroring, renumbering and rotation about the vertical") {
  in_2d_and_3d([]<int d>() {
    const Mesh<d> mesh = Samples(11).distorted_mesh<d>();
    for (const Scheme scheme : {Scheme::consistent, Scheme::midpoint}) {
      const Method method = method_of(scheme, Tangential::automatic);
      const Field<d> plain = vertices_after_five_steps(mesh, method);
      REQUIRE((plain - mesh.x).norm() > 0.05);
      for (const auto& [change, disguise] : disguises<d>(mesh.vertex_count())) {
        const Field<d> difference = vertices_after_five_steps(disguise.of(mesh), method) - disguise.of(plain);
        const std::string name = text(change, scheme == Scheme::midpoint ? ".midpoint_" : ".paper_", d, "d");
        CAPTURE(name);
        CHECK(measured(name, difference.norm()) < 1e-11);
      }
    }
  });
}

}  // namespace
}  // namespace sessile
