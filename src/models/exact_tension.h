// Surface tension whose work is exactly the change of surface energy, and of second order in time (E2.3).
// It does not resist the sliding of vertices, so it needs the drift-free rule.
#pragma once

#include "scheme/motion.h"
#include "scheme/physics.h"

namespace sessile {

template <int d>
FacetForce<d> exact_tension(const FacetMotion<d>& facet, const Physics& physics);

}  // namespace sessile
