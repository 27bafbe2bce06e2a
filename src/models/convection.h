// `convection = conservative`: convection that leaves a uniform flow alone, and so keeps the momentum (E8.1).
//
// The paper's skew form exerts a force on a uniform flow wherever the carrying field fails continuity, and a
// Taylor-Hood velocity fails it on the scale of the mesh. We add a matrix that cancels this force. It is skew
// too, so it does no work and needs no account.
#pragma once

#include "models/model.h"

namespace sessile {

/// The force g that inertia and convection exert on the uniform velocity 1, at each node.
struct UniformFlowDefect {
  Eigen::VectorXd force;
  Eigen::VectorXd mass;  ///< (1, φ_a)
};

/// (1, φ_a) for each node.
template <int d>
Eigen::VectorXd node_masses(const Mesh<d>& mesh);

/// That of `fluid_system` for a step from `now` (E8.1).
template <int d>
UniformFlowDefect paper_defect(const State<d>& now, double tau);

/// That of `midpoint_equations`, whose fluid lives on the mesh `half` and is carried by z (E8.1). The mesh is
/// expected to move with w. Both must be of second order at the half step, or the step is of first.
template <int d>
UniformFlowDefect midpoint_defect(const State<d>& now, const Mesh<d>& half, const Field<d>& z,
                                  const Field<d>& w, double tau);

/// Adds the skew matrix whose rows sum to minus the defect (E8.2). `cholesky` serves one topology.
template <int d>
void conserve_momentum(Fluid<d>& fluid, const UniformFlowDefect& defect, Cholesky& cholesky);

}  // namespace sessile
