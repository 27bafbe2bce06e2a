#include "scheme/step.h"

#include "mesh/measures.h"
#include "scheme/contact_line.h"
#include "scheme/gravity.h"
#include "scheme/surface_tension.h"

namespace sessile {

template <int d>
Equations<d> consistent_equations(const State<d>& now, const Physics& physics, double tau,
                                  const Spaces<d>& spaces) {
  return with_surface_terms(fluid_system(now, physics, tau, spaces), now.mesh, physics, tau, spaces);
}

template <int d>
Equations<d> with_surface_terms(Fluid<d> fluid, const Mesh<d>& start, const Physics& physics, double tau,
                                const Spaces<d>& spaces) {
  // An edge a step, and about Laplace's pressure. These only set the scale of Newton's test.
  const TypicalSizes typical{.velocity = mean_edge(start) / tau,
                             .stress = surface_area(start) / (d * volume(start) * physics.We)};
  SurfaceUnknowns<d> unknowns(fluid.mesh, spaces.mesh_velocity, typical);
  return {
      .start = start,
      .fluid = std::move(fluid),
      .mesh_constraints = spaces.mesh_velocity,
      .physics = physics,
      .tau = tau,
      .unknowns = std::move(unknowns),
      .pairings = {{.weights = lumped_weight<d - 1> * Matrix<d>::Identity(), .normal = averaged_normal<d>}},
      .tension = surface_tension<d>,
      .gravity = gravity<d>,
      .wetting = wetting<d>};
}

template <int d>
Solution<d> solve(const Equations<d>& equations, Workspace<d>& workspace, Eigen::VectorXd guess) {
  if (guess.size() == 0) guess.setZero(equations.size());
  const NewtonResult result = workspace.solver->solve(equations, guess);

  // Where gravity acts on the surface, the unknown is p̃ = p + Φ.
  const Fluid<d>& fluid = equations.fluid;
  const Vector<d> gradient = potential_gradient<d>(equations.physics);
  Eigen::VectorXd p = result.x.segment(fluid.p_offset(), fluid.mesh.vertex_count());
  if (equations.gravity) {
    for (int v = 0; v < p.size(); ++v) p(v) -= gradient.dot(Vector<d>(fluid.mesh.x.col(v)));
  }
  return {
      .u = fluid.velocity(result.x), .p = p, .s = result.x.tail(equations.unknowns.size()), .newton = result};
}

template <int d>
State<d> move_mesh(const Equations<d>& equations, const Solution<d>& solution, Workspace<d>& workspace) {
  const Field<d> on_surface = equations.unknowns.velocities(solution.s);
  const Field<d> w = workspace.solver->extend(equations.fluid.mesh, equations.mesh_constraints, on_surface);
  const Mesh<d> moved = equations.start.moved_by(equations.tau * w);
  require_upright_cells(moved);
  return {.mesh = moved, .x_before = equations.start.x, .u = solution.u, .p = solution.p, .w = w};
}

#define INSTANTIATE(d)                                                                                   \
  template Equations<d> consistent_equations(const State<d>&, const Physics&, double, const Spaces<d>&); \
  template Equations<d> with_surface_terms(Fluid<d>, const Mesh<d>&, const Physics&, double,             \
                                           const Spaces<d>&);                                            \
  template Solution<d> solve(const Equations<d>&, Workspace<d>&, Eigen::VectorXd);                       \
  template State<d> move_mesh(const Equations<d>&, const Solution<d>&, Workspace<d>&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
