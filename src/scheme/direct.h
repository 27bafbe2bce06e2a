// The direct scheme, the paper's baseline (4.2). Gravity is a body force and all normals are the old ones,
// so the step is linear. It keeps neither the volume nor the energy balance.
#pragma once

#include "scheme/equations.h"
#include "scheme/state.h"

namespace sessile {

template <int d>
Equations<d> direct_equations(const State<d>& now, const Physics& physics, double tau,
                              const Spaces<d>& spaces);

}  // namespace sessile
