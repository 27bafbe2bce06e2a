#include "models/wall_force.h"

#include "mesh/measures.h"

namespace sessile {
namespace {

/// The test function that is 1 at the nodes on the wall, and 0 at all others.
template <int d, int k>
Vector<node_count<k>> on_wall_nodes(const Mesh<d>& mesh, const Element<k>& element) {
  Vector<node_count<k>> v;
  for (int a = 0; a < node_count<k>; ++a) v(a) = on_wall(mesh.place(element.nodes[a])) ? 1 : 0;
  return v;
}

template <int d, int k>
bool touches_wall(const Mesh<d>& mesh, const Element<k>& element) {
  return std::ranges::any_of(element.vertices, [&](int v) { return on_wall(mesh.place(v)); });
}

/// The sum of the balances of the contact vertices, in every direction and without the wall's wetting and
/// friction.
template <int d>
Vector<d> line_reaction(Equations<d> equations, const Eigen::VectorXd& s) {
  const std::vector<int>& line = equations.start.line_vertices();
  const Field<d> w = equations.unknowns.velocities(s);
  Eigen::VectorXd freed(s.size() + d * line.size());
  std::copy_n(s.data(), s.size(), freed.data());
  for (const int v : line) {
    Slots<d> slots;
    for (int i = 0; i < d; ++i) {
      slots[i] = equations.unknowns.add(1);
      freed(slots[i].index) = w(i, v);
    }
    equations.unknowns.set_w(v, slots);
  }
  equations.obstacle = nullptr;
  equations.wetting = [](const auto&...) { return LineForce<d>{}; };
  equations.physics.beta_c = 0;

  const Eigen::VectorXd residual = linearise_surface(equations, freed).residual;
  Vector<d> sum = Vector<d>::Zero();
  for (const int v : line) {
    for (int i = 0; i < d; ++i) sum(i) += residual(equations.unknowns.w(v)[i].index);
  }
  return sum;
}

/// ∫ Φ over the wall.
template <int d>
double potential_on_wall(const Mesh<d>& mesh, const Physics& physics) {
  return sum_over(mesh.wall(), [&](const Element<d - 1>& facet) {
    const FacetCorners<d> x = mesh.corners(facet);
    return area_vector<d>(x).norm() * potential_gradient<d>(physics).dot(centroid(x));
  });
}

}  // namespace

template <int d>
double wall_reaction(const Fluid<d>& fluid, const Eigen::VectorXd& x) {
  const Mesh<d>& mesh = fluid.mesh;
  const Field<d> velocity = fluid.velocity(x);
  double reaction = 0;
  for (const auto& cell : mesh.cells()) {
    if (!touches_wall(mesh, cell)) continue;
    const Vector<node_count<d>> v = on_wall_nodes(mesh, cell);
    const CellField<d> u = gather<d>(velocity, cell.nodes);
    const Momentum<d> momentum = fluid.momentum(cell);
    reaction += product(CellField<d>(row_products(u, momentum.matrix) - momentum.load), v)(d - 1);

    const CellValues<d> values(mesh, cell);
    reaction += values.integrate(2, [&](const BasisValues<d>& at) {
      const Matrix<node_count<d>, d> gradients = values.gradient(at);
      const Matrix<d> grad_u = product(u, gradients);
      Vector<d> stress = product<d, d, 1>(grad_u + transposed(grad_u), Vector<d>::Unit(d - 1)) / fluid.Re;
      for (int i = 0; i <= d; ++i) stress(d - 1) -= at.lambda(i) * x(fluid.p_offset() + cell.vertices[i]);
      return stress.dot(product(transposed(gradients), v));
    });
  }
  if (x.size() == fluid.s_offset()) return reaction;  // a projection has no stress on the surface
  for (const auto& facet : mesh.surface()) {
    if (!touches_wall(mesh, facet)) continue;
    const FacetValues<d> values(mesh, facet);
    const std::array<int, d> corners = mesh.surface_indices(facet);
    reaction += values.normal(d - 1) * values.integrate(3, [&](const BasisValues<d - 1>& at) {
      double H = 0;
      for (int i = 0; i < d; ++i) H += at.lambda(i) * x(fluid.s_offset() + corners[i]);
      return H * at.phi.dot(on_wall_nodes(mesh, facet));
    });
  }
  return reaction;
}

template <int d>
Vector<d> force_on_wall(const Equations<d>& equations, const Solution<d>& solution, const Mesh<d>& next) {
  const Fluid<d>& fluid = equations.fluid;
  if (fluid.mesh.wall().empty()) return Vector<d>::Zero();
  Vector<d> force = -line_reaction(equations, solution.s);
  force(d - 1) -= wall_reaction(fluid, solution.newton.x);
  if (equations.gravity)  // the fluid's unknown is then p̃ = p + Φ
    force(d - 1) +=
        (potential_on_wall(equations.start, equations.physics) + potential_on_wall(next, equations.physics)) /
        2;
  for (const auto& facet : fluid.mesh.wall()) {
    const FacetValues<d> values(fluid.mesh, facet);
    force += fluid.beta_s * product(gather<d>(solution.u, facet.nodes), values.integrals());
  }
  return force;
}

#define INSTANTIATE(d)                                                    \
  template double wall_reaction(const Fluid<d>&, const Eigen::VectorXd&); \
  template Vector<d> force_on_wall(const Equations<d>&, const Solution<d>&, const Mesh<d>&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
