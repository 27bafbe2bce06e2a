#include "scheme/fluid.h"

namespace sessile {

template <int d>
Fluid<d> fluid_system(const State<d>& now, const Physics& physics, double tau, const Spaces<d>& spaces) {
  const Field<d> z = now.u - at_nodes(now.mesh, now.w);  // the fluid's velocity relative to the mesh
  const auto momentum = [mesh = now.mesh, mesh_before = now.mesh_before(), u = now.u, z,
                         tau](const Element<d>& cell) {
    const CellValues<d> before(mesh_before, cell);
    Momentum<d> terms = two_mesh_inertia<d>({mesh, cell}, before, gather<d>(u, cell.nodes), tau);
    terms.matrix += convection<d>(before, gather<d>(z, cell.nodes));
    return terms;
  };
  return {now.mesh, spaces.velocity, momentum, physics.Re, physics.beta_s};
}

template <int d>
Linearisation assemble(const Fluid<d>& fluid, int size) {
  const Mesh<d>& mesh = fluid.mesh;
  Linearisation sum(size);
  for (const auto& cell : mesh.cells()) {
    const CellValues<d> values(mesh, cell);
    const auto u = fluid.constraints.slots(cell.nodes);
    const auto p = slots_at(cell.vertices, fluid.p_offset());
    const Momentum<d> momentum = fluid.momentum(cell);
    const auto B = divergence(values);
    sum.add(u, -flat(momentum.load));
    sum.add(u, u, on_each_component<d>(momentum.matrix) + viscosity(values, fluid.Re));
    sum.add(u, p, -transposed(B));
    sum.add(p, u, B);
  }
  for (const auto& facet : mesh.wall()) {
    const auto u = fluid.constraints.slots(facet.nodes);
    sum.add(u, u, on_each_component<d>(navier_slip<d>({mesh, facet}, fluid.beta_s)));
  }
  fluid.constraints.add_to(sum);
  if (size == fluid.s_offset()) return sum;

  for (const auto& facet : mesh.surface()) {
    const auto u = fluid.constraints.slots(facet.nodes);
    const auto H = slots_at(mesh.surface_indices(facet), fluid.s_offset());
    const auto C = surface_flux<d>({mesh, facet});
    sum.add(u, H, transposed(C));
    sum.add(H, u, -C);
  }
  return sum;
}

template Fluid<2> fluid_system(const State<2>&, const Physics&, double, const Spaces<2>&);
template Fluid<3> fluid_system(const State<3>&, const Physics&, double, const Spaces<3>&);
template Linearisation assemble(const Fluid<2>&, int);
template Linearisation assemble(const Fluid<3>&, int);

}  // namespace sessile
