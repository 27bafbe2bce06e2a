#include "models/projection.h"

#include "mesh/measures.h"
#include "models/wall_force.h"

namespace sessile {
namespace {

/// √(a point's share of the volume) · φ_a, with a column for each quadrature point.
template <int d>
auto weighted_basis(const SimplexValues<d>& cell) {
  const std::vector<QuadraturePoint<d>>& rule = cell.rule(5);
  Matrix<node_count<d>, WeightedVelocity<d>::ColsAtCompileTime> basis;
  for (int q = 0; q < basis.cols(); ++q) {
    const BasisValues<d> at = cell.at(rule[q]);
    const double root = std::sqrt(at.weight);
    for (int a = 0; a < node_count<d>; ++a) basis(a, q) = root * at.phi(a);
  }
  return basis;
}

}  // namespace

template <int d>
WeightedVelocity<d> weighted(const Mesh<d>& mesh, const Field<d>& u, const Element<d>& cell) {
  return product(gather<d>(u, cell.nodes), weighted_basis<d>({mesh, cell}));
}

template <int d>
Momentum<d> weighted_inertia(double factor, const SimplexValues<d>& cell, const WeightedVelocity<d>& V) {
  return {factor * cell.mass(), factor * row_products(V, weighted_basis(cell))};
}

template <int d>
Projection<d> project(const Mesh<d>& mesh, const Constraints<d>& constraints, const WeightedField<d>& V,
                      const Field<d>& guess, double typical_velocity, Solver<d>& solver) {
  // These are a fluid's equations with no viscosity, no friction and no unknowns on the surface.
  const auto distance = [&](const Element<d>& cell) { return weighted_inertia<d>(1, {mesh, cell}, V(cell)); };
  const Equations<d> equations{.start = mesh,
                               .fluid = {mesh, constraints, distance, HUGE_VAL, 0},
                               .mesh_constraints = Constraints<d>(0),
                               .physics = {},
                               .tau = 1,
                               .unknowns = SurfaceUnknowns<d>({.velocity = typical_velocity, .stress = 0})};
  Eigen::VectorXd x = Eigen::VectorXd::Zero(equations.size());
  std::copy_n(guess.data(), guess.size(), x.data());
  x = solver.solve(equations, x).x;

  const Field<d> u = equations.fluid.velocity(x);
  const double loss = sum_over(mesh.cells(), [&](const Element<d>& cell) {
    return WeightedVelocity<d>(V(cell) - weighted(mesh, u, cell)).squaredNorm() / 2;
  });
  return {.u = u,
          .impulse = x.tail(mesh.vertex_count()),
          .loss = loss,
          .wall_impulse = wall_reaction(equations.fluid, x)};
}

#define INSTANTIATE(d)                                                                                \
  template WeightedVelocity<d> weighted(const Mesh<d>&, const Field<d>&, const Element<d>&);          \
  template Momentum<d> weighted_inertia(double, const SimplexValues<d>&, const WeightedVelocity<d>&); \
  template Projection<d> project<d>(const Mesh<d>&, const Constraints<d>&, const WeightedField<d>&,   \
                                    const Field<d>&, double, Solver<d>&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
