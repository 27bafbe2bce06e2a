// `t_end = rest`: how far a drop is from its resting shape, and which drops have none.
#pragma once

#include <optional>
#include <string>

#include "run/method.h"
#include "run/run_state.h"
#include "scheme/equations.h"

namespace sessile {

/// A drop is at rest once its `distance_from_rest` is under this.
constexpr double rest_tolerance = 1e-7;

/// About the relative distance of the shape from equilibrium, after a step with the solution s (E3.6). It is
/// measured by the forces that are out of balance, since a drop far from equilibrium can be very slow.
template <int d>
double distance_from_rest(const Equations<d>& equations, const Eigen::VectorXd& s, const State<d>& next);

/// A drop that draws itself up into a bead can jump off the wall, and with little gravity it hardly comes
/// back. Its resting shape does not depend on the viscosity, so on the way to rest it gets enough not to
/// jump.
Physics physics_for_rest(Physics physics, const Method& method, double radius);

/// Why this drop will never come to rest, if that is plain by now.
template <int d>
std::optional<std::string> why_no_rest(const RunState<d>& run, const Physics& physics, const Method& method);

}  // namespace sessile
