#include "models/midpoint.h"

#include "mesh/measures.h"
#include "models/exact_tension.h"

namespace sessile {

template <int d>
Equations<d> midpoint_equations(const State<d>& now, const Field<d>& z, const Physics& physics, double tau,
                                const Spaces<d>& spaces) {
  const Mesh<d> half = now.mesh.moved_by(tau / 2 * now.w);
  require_upright_cells(half);
  const auto momentum = [half, before = now.mesh_before(), u = now.u, z, tau](const Element<d>& cell) {
    const CellValues<d> values(half, cell);
    Momentum<d> terms = weighted_inertia<d>(2 / tau, values, weighted(before, u, cell));
    terms.matrix += convection<d>(values, gather<d>(z, cell.nodes));
    return terms;
  };
  const Fluid<d> fluid{half, spaces.velocity, momentum, physics.Re, physics.beta_s};
  Equations<d> equations = with_surface_terms(fluid, now.mesh, physics, tau, spaces);
  equations.tension = exact_tension<d>;
  return equations;
}

template <int d>
Projection<d> finish_midpoint(const State<d>& now, const Equations<d>& equations, State<d>& next,
                              Solver<d>& solver) {
  const Mesh<d> before = now.mesh_before();
  const auto V = [&](const Element<d>& cell) -> WeightedVelocity<d> {
    return 2 * weighted(equations.fluid.mesh, next.u, cell) - weighted(before, now.u, cell);
  };
  const Field<d> guess = 2 * next.u - now.u;
  Projection<d> projection = project<d>(next.mesh, equations.fluid.constraints, V, guess,
                                        equations.unknowns.typical.velocity, solver);
  next.u = projection.u;
  next.p += 1 / equations.tau * projection.impulse;
  next.x_before = next.mesh.x;
  return projection;
}

#define INSTANTIATE(d)                                                                               \
  template Equations<d> midpoint_equations(const State<d>&, const Field<d>&, const Physics&, double, \
                                           const Spaces<d>&);                                        \
  template Projection<d> finish_midpoint(const State<d>&, const Equations<d>&, State<d>&, Solver<d>&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
