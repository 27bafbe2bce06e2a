#include "remesh/transfer.h"

#include "fem/basis.h"
#include "mesh/measures.h"
#include "models/axisymmetric.h"
#include "remesh/locator.h"
#include "scheme/ledger.h"

namespace sessile::remesh {

template <int d>
Mesh<d> with_volume(Mesh<d> mesh, double target) {
  const double clearance = mean_edge(mesh) / 100;
  for (int iteration = 0; iteration < 16; ++iteration) {  // Newton's method; on a half section, nearly so
    const double missing = target - volume(mesh);
    if (std::abs(missing) <= 3e-16 * target) break;
    Field<d> direction = vertex_normals(mesh);
    double slope = 0;
    for (const int v : mesh.surface_vertices()) {
      const double weight = mesh.metric.at(mesh.x(0, v));
      if (weight == 0) direction(0, v) = 0;
      if (mesh.x(d - 1, v) < clearance && (mesh.place(v) == Place::line || direction(d - 1, v) < 0))
        direction.col(v).setZero();
      slope += weight * Vector<d>(direction.col(v)).squaredNorm();
    }
    mesh.x += missing / slope * direction;
  }
  return mesh;
}

template <int d>
State<d> carried_over(const State<d>& state, const Mesh<d>& mesh) {
  const Locator<d> locator(state.mesh);
  const Field<d> nodes = at_nodes(mesh, mesh.x);
  State<d> next = at_rest(mesh);
  for (int node = 0; node < mesh.node_count(); ++node) {
    const auto [cell, lambda] = locator.nearest(nodes.col(node));
    next.u.col(node) = product(gather<d>(state.u, cell->nodes), p2_values<d>(lambda));
    if (node >= mesh.vertex_count()) continue;
    next.w.col(node) = product(gather<d>(state.w, cell->vertices), lambda);
    for (int i = 0; i <= d; ++i) next.p(node) += lambda(i) * state.p(cell->vertices[i]);
  }
  Spaces<d> spaces(mesh);
  hold_axis(mesh, spaces);
  spaces.velocity.apply_to(next.u);
  spaces.mesh_velocity.apply_to(next.w);

  const double recorded = energy(state, {}).kinetic;
  const double interpolated = energy(next, {}).kinetic;
  if (interpolated > recorded) next.u *= (1 - 1e-15) * std::sqrt(recorded / interpolated);
  return next;
}

template Mesh<2> with_volume(Mesh<2>, double);
template Mesh<3> with_volume(Mesh<3>, double);
template State<2> carried_over(const State<2>&, const Mesh<2>&);
template State<3> carried_over(const State<3>&, const Mesh<3>&);

}  // namespace sessile::remesh
