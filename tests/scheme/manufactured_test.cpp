// The fluid's equations alone, on a mesh whose motion is prescribed, against a solution that we choose.
// The body force and the surface's traction come from the differential equations, by finite differences.
// The wall gets no such help: the chosen solution obeys Navier's condition by itself.
#include <doctest/doctest.h>

#include "fem/values.h"
#include "measured.h"
#include "samples.h"
#include "scheme/fluid.h"
#include "solve/lu.h"

namespace sessile {
namespace {

constexpr Physics fluid{.Re = 2, .beta_s = 0.7};

/// Free of divergence, with u_z = 0 and ∂_z u / Re = β_s u at z = 0.
template <int d>
Vector<d> exact_u(const Vector<d>& x, double t) {
  const double z = x(d - 1);
  const double bend = fluid.beta_s * fluid.Re;
  const double phase = 2 * x.head(d - 1).sum() + t;
  Vector<d> u = Vector<d>::Zero();
  for (int i = 0; i < d - 1; ++i) {
    u(i) = std::sin(phase + i) * (std::cos(z) + bend * z);
    u(d - 1) -= 2 * std::cos(phase + i) * (std::sin(z) + bend * z * z / 2);
  }
  return u / 2;
}

template <int d>
double exact_p(const Vector<d>& x, double t) {
  return std::cos(2 * x.sum() - t);
}

constexpr double spacing = 1e-4;  // of the finite differences

template <int d>
Matrix<d> exact_gradient(const Vector<d>& x, double t) {
  Matrix<d> gradient;
  for (int j = 0; j < d; ++j) {
    const Vector<d> dx = spacing * Vector<d>::Unit(j);
    gradient.col(j) = (exact_u<d>(x + dx, t) - exact_u<d>(x - dx, t)) / (2 * spacing);
  }
  return gradient;
}

template <int d>
Matrix<d> exact_stress(const Vector<d>& x, double t) {
  const Matrix<d> gradient = exact_gradient<d>(x, t);
  return (gradient + gradient.transpose()) / fluid.Re - exact_p<d>(x, t) * Matrix<d>::Identity();
}

/// ∂_t u + u·∇u − div σ
template <int d>
Vector<d> exact_force(const Vector<d>& x, double t) {
  Vector<d> f = (exact_u<d>(x, t + spacing) - exact_u<d>(x, t - spacing)) / (2 * spacing) +
                exact_gradient<d>(x, t) * exact_u<d>(x, t);
  for (int j = 0; j < d; ++j) {
    const Vector<d> dx = spacing * Vector<d>::Unit(j);
    f -= (exact_stress<d>(x + dx, t) - exact_stress<d>(x - dx, t)).col(j) / (2 * spacing);
  }
  return f;
}

/// A mesh velocity that swells, shears and bends the mesh, and keeps the wall flat.
template <int d>
Field<d> mesh_velocity(const Field<d>& x) {
  Field<d> w = 0.3 * x;
  for (int v = 0; v < x.cols(); ++v) w(0, v) += 0.5 * std::sin(x(d - 1, v) + x(0, v));
  return w;
}

/// The body force, the traction, and the momentum that the skew form leaves out where fluid crosses the
/// mesh's boundary.
template <int d>
Field<d> manufactured_load(const Mesh<d>& mesh, const Field<d>& w, double t) {
  Field<d> load = Field<d>::Zero(d, mesh.node_count());
  const auto integrate = [&]<int k>(const Element<k>& element, const auto& density) {
    for (const auto& [lambda, weight] : quadrature<k>(5)) {
      const Vector<d> f =
          density(product(mesh.corners(element), lambda), product(gather<d>(w, element.vertices), lambda));
      for (int a = 0; a < node_count<k>; ++a)
        load.col(element.nodes[a]) += weight * p2_values<k>(lambda)(a) * f;
    }
  };
  for (const auto& cell : mesh.cells()) {
    integrate(cell, [&](const Vector<d>& x, const Vector<d>& /*w*/) -> Vector<d> {
      return cell_volume<d>(mesh.corners(cell)) * exact_force<d>(x, t);
    });
  }
  for (const auto& facet : mesh.surface()) {
    integrate(facet, [&](const Vector<d>& x, const Vector<d>& w_here) -> Vector<d> {
      const Vector<d> area = area_vector<d>(mesh.corners(facet));
      const Vector<d> u = exact_u<d>(x, t);
      return exact_stress<d>(x, t) * area - (u - w_here).dot(area) / 2 * u;
    });
  }
  return load;
}

/// The L² errors of u, ∇u and p. A degree-5 rule cannot see the square of a cubic on a whole cell, so it is
/// applied on the pieces between the cell's centre and its faces.
template <int d>
Vector<3> flow_errors(const State<d>& state, double t) {
  const Mesh<d> mesh = state.mesh_before();
  const auto& rule = quadrature<d>(5);
  const int points = static_cast<int>(rule.size());
  Vector<3> squares = Vector<3>::Zero();
  for (const auto& cell : mesh.cells()) {
    const CellCorners<d> corners = mesh.corners(cell);
    const Field<d, node_count<d>> u = gather<d>(state.u, cell.nodes);
    for (int k = 0; k < (d + 1) * points; ++k) {
      Matrix<d + 1> piece = Matrix<d + 1>::Identity();
      piece.col(k / points).setConstant(1.0 / (d + 1));
      const Vector<d + 1> lambda = piece * rule[k % points].lambda;
      const Vector<d> x = corners * lambda;
      const CellValues<d> values(mesh, cell);
      const Matrix<d> gradient = product(u, values.gradient(values.at({lambda, 0})));
      const Vector<3> errors((u * p2_values<d>(lambda) - exact_u<d>(x, t)).norm(),
                             (gradient - exact_gradient<d>(x, t)).norm(),
                             lambda.dot(Vector<d + 1>(state.p(cell.vertices))) - exact_p<d>(x, t));
      squares += cell_volume<d>(corners) / (d + 1) * rule[k % points].weight * errors.cwiseAbs2();
    }
  }
  return squares.cwiseSqrt();
}

template <int d>
Vector<3> errors_after(const Mesh<d>& mesh, double t_end, int steps) {
  const double tau = t_end / steps;
  State<d> state = at_rest(mesh);
  state.w = mesh_velocity<d>(mesh.x);
  state.mesh.x += tau * state.w;
  const Field<d> nodes = at_nodes(mesh, mesh.x);
  for (int a = 0; a < nodes.cols(); ++a) state.u.col(a) = exact_u<d>(nodes.col(a), 0);

  const Spaces<d> spaces(mesh);
  Lu lu;
  for (int m = 1; m <= steps; ++m) {
    const Fluid<d> flow = fluid_system(state, fluid, tau, spaces);
    Linearisation system =
        assemble(flow, flow.s_offset());  // the traction is given: the surface has no unknowns
    Field<d> load = manufactured_load(state.mesh, state.w, m * tau);
    spaces.velocity.apply_to(load);
    for (int k = 0; k < load.size(); ++k) system.residual(k) -= load(k);
    lu.factorise(compress(flow.s_offset(), system.jacobian));
    const Eigen::VectorXd x = lu.solve(-system.residual);
    state.u = flow.velocity(x);
    state.p = x.tail(mesh.vertex_count());
    state.x_before = state.mesh.x;
    state.mesh.x += tau * state.w;
  }
  return flow_errors(state, t_end);
}

TEST_CASE("on a moving mesh with slip, u converges with order 3 in h, and its gradient and p with order 2") {
  in_2d_and_3d([]<int d>() {
    const std::vector<double> sizes = d == 2 ? std::vector{0.4, 0.2, 0.1} : std::vector{0.5, 0.27};
    std::vector<Vector<3>> errors;
    std::vector<double> h;
    for (const double size : sizes) {  // τ shrinks with h³
      const Mesh<d> mesh = half_ellipsoid<d>(Vector<d>::Ones(), size);
      errors.push_back(errors_after(mesh, 0.02, static_cast<int>(std::lround(std::pow(sizes[0] / size, 3)))));
      h.push_back(mean_edge(mesh));
    }
    for (std::size_t k = 0; k < h.size(); ++k) {
      const std::string row = text("manufactured_", d, "d.", k, ".");
      measured(row + "h", h[k]);
      for (int i = 0; i < 3; ++i) {
        const std::string name = row + std::array{"u", "grad_u", "p"}[i];
        measured(name, errors[k](i));
        if (k == 0) continue;
        const double order = std::log(errors[k - 1](i) / errors[k](i)) / std::log(h[k - 1] / h[k]);
        CAPTURE(name);
        CHECK(measured(name + "_order", order) > (i == 0 ? 2.7 : 1.8));
      }
    }
  });
}

TEST_CASE("over a long motion of the mesh, u converges with order 1 in τ") {
  const Mesh<2> mesh = half_ellipsoid<2>(Vector<2>::Ones(), 0.15);
  const double order = std::log2(errors_after(mesh, 0.8, 8)(0) / errors_after(mesh, 0.8, 16)(0));
  CHECK(std::abs(measured("manufactured_2d.tau_order", order) - 1) < 0.1);
}

}  // namespace
}  // namespace sessile
