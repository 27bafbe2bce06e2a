// The fluid's equations in one step: momentum and incompressibility, the first two rows of (7.1). They are
// linear, and live on known meshes.
#pragma once

#include <functional>

#include "fem/constraints.h"
#include "scheme/fluid_terms.h"
#include "scheme/physics.h"
#include "scheme/state.h"

namespace sessile {

/// The unknowns of a step are x = (u, p̃, s): the velocities node by node, the pressures, and the surface's.
template <int d>
struct Fluid {
  Mesh<d> mesh;
  Constraints<d> constraints;
  std::function<Momentum<d>(const Element<d>& cell)> momentum;  ///< inertia and convection
  double Re;
  double beta_s;

  [[nodiscard]] int p_offset() const { return d * mesh.node_count(); }
  [[nodiscard]] int s_offset() const { return p_offset() + mesh.vertex_count(); }

  /// The u in x.
  [[nodiscard]] Field<d> velocity(const Eigen::VectorXd& x) const {
    return Eigen::Map<const Field<d>>(x.data(), d, mesh.node_count());
  }
};

/// The paper's fluid for a step of size tau from `now`.
template <int d>
Fluid<d> fluid_system(const State<d>& now, const Physics& physics, double tau, const Spaces<d>& spaces);

/// The matrix of the fluid's equations, and their residual at x = 0, among `size` unknowns (7.1). The first
/// of the surface's unknowns, if there are any, are the normal stresses at `surface_vertices()`.
template <int d>
Linearisation assemble(const Fluid<d>& fluid, int size);

}  // namespace sessile
