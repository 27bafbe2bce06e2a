#include "models/midpoint.h"

#include <doctest/doctest.h>

#include "methods.h"
#include "run/stepper.h"
#include "samples.h"
#include "scheme/fluid.h"
#include "scheme/surface_tension.h"

namespace sessile {
namespace {

/// A lively drop after steps that are in turn short and long.
template <int d>
State<d> after_uneven_steps(const Mesh<d>& mesh, Scheme scheme, double t_end, int steps,
                            Convection convection = Convection::skew) {
  RunState<d> progress = start_from(mesh);
  Method method = method_of(scheme, Tangential::drift_free);
  method.convection = convection;
  Stepper<d> stepper({.Re = 10, .g = 3, .theta = radians(90)}, method);
  for (int k = 0; k < steps; ++k) {
    const double tau = t_end / steps * (k % 2 == 0 ? 0.7 : 1.3);
    const Step<d> step = stepper.take(progress, tau);
    stepper.accept(step);
    move_on(progress, step.next, step.motion, progress.t + tau);
  }
  return progress.state;
}

TEST_CASE("every vertex and every velocity converges with order 2, under uneven steps too") {
  const Mesh<2> mesh = half_ellipsoid<2>({0.9, 1.2}, 0.4);
  for (const Convection convection : {Convection::skew, Convection::conservative}) {
    CAPTURE(convection);
    const State<2> coarse = after_uneven_steps(mesh, Scheme::midpoint, 0.6, 40, convection);
    const State<2> middle = after_uneven_steps(mesh, Scheme::midpoint, 0.6, 80, convection);
    const State<2> fine = after_uneven_steps(mesh, Scheme::midpoint, 0.6, 160, convection);
    CHECK(std::log2((coarse.mesh.x - middle.mesh.x).norm() / (middle.mesh.x - fine.mesh.x).norm()) > 1.9);
    CHECK(std::log2((coarse.u - middle.u).norm() / (middle.u - fine.u).norm()) > 1.9);
  }
}

TEST_CASE("a midpoint step ends with a velocity that is free of divergence on the new mesh") {
  in_2d_and_3d([]<int d>() {
    const State<d> state = after_uneven_steps(Samples(8).distorted_mesh<d>(), Scheme::midpoint, 0.2, 2);
    Eigen::VectorXd divergence = Eigen::VectorXd::Zero(state.mesh.vertex_count());
    for (const auto& cell : state.mesh.cells()) {
      const Vector<d + 1> local =
          product(sessile::divergence<d>({state.mesh, cell}), flat(gather<d>(state.u, cell.nodes)));
      for (int i = 0; i <= d; ++i) divergence(cell.vertices[i]) += local(i);
    }
    CHECK(divergence.norm() < 1e-12 * state.u.norm());
  });
}

TEST_CASE("without drift, the surface's Laplacian of the mesh velocity is normal at every free vertex") {
  in_2d_and_3d([]<int d>() {
    const Mesh<d> mesh = Samples(9).distorted_mesh<d>();
    const Field<d> w = after_uneven_steps(mesh, Scheme::consistent, 0.1, 1).w;
    Field<d> laplacian = Field<d>::Zero(d, mesh.vertex_count());
    for (const auto& facet : mesh.surface()) {
      const Field<d, d> local =
          product(gather<d>(w, facet.vertices), surface_stiffness<d>(mesh.corners(facet)));
      for (int i = 0; i < d; ++i) laplacian.col(facet.vertices[i]) += local.col(i);
    }
    const Field<d> normals = vertex_normals(mesh);
    for (const int v : mesh.surface_vertices()) {
      if (mesh.place(v) == Place::line) continue;
      const Vector<d> n = normals.col(v).normalized();
      REQUIRE((laplacian.col(v) - n.dot(laplacian.col(v)) * n).norm() < 1e-12 * laplacian.norm());
    }
  });
}

}  // namespace
}  // namespace sessile
