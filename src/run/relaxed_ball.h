// A mesh with its vertices on a sphere is not in discrete equilibrium. Let go, it rings with speeds that
// outweigh those of a gentle impact.
#pragma once

#include "run/method.h"

namespace sessile {

/// The ball of the same volume on which surface tension exerts no force, with its lowest vertex on the wall.
template <int d>
Mesh<d> relaxed_ball(const Mesh<d>& ball, SolverChoice solver);

}  // namespace sessile
