// `scheme = midpoint`: a step of second order, with exact volume and an exact energy identity.
//
// The unknowns are the paper's, read at the half step, and the fluid is assembled on a predicted half-step
// mesh. The velocity at the step's end follows by extrapolation and a projection: (E2.1) to (E2.5).
#pragma once

#include "models/projection.h"
#include "scheme/ledger.h"
#include "scheme/step.h"

namespace sessile {

/// The equations for the half step, in which the fluid moves with z relative to the mesh (E2.1). Throws
/// StepFailure if the predicted mesh has an inverted cell.
template <int d>
Equations<d> midpoint_equations(const State<d>& now, const Field<d>& z, const Physics& physics, double tau,
                                const Spaces<d>& spaces);

/// Finishes the step. `next` has the new mesh and the half step's velocity, which becomes the velocity on the
/// new mesh (E2.4). Its pressure becomes the mean over the step. Returns the projection, whose loss is
/// `D_inertia` (E2.5).
template <int d>
Projection<d> finish_midpoint(const State<d>& now, const Equations<d>& equations, State<d>& next,
                              Solver<d>& solver);

}  // namespace sessile
