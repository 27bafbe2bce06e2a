// How far one step strays from the exact motion, estimated from the time derivatives of the velocity.
//
// The surface's error comes from the fluid's normal velocity, so the sliding of vertices does not count.
#pragma once

#include "run/run_state.h"

namespace sessile {

/// The drop's own scales: the radius of the half ball of its volume, and the capillary time of that.
struct DropScales {
  double length, time;
};

template <int d>
DropScales drop_scales(const RunState<d>& run, double We);

/// Whether the free surface is less than 5% larger than the wetted area, as a cap's is below about 30°.
template <int d>
bool is_shallow(const Mesh<d>& mesh);

/// Whether the footprint's radius is under 0.4 of the drop's, as a cap's is above about 150°.
template <int d>
bool is_bead(const Mesh<d>& mesh);

/// Whether the acceleration has changed its direction in each of the last two steps. That is a stiff mode,
/// which the midpoint rule does not damp.
template <int d>
bool is_ringing(const PastStep<d>& step, const RunState<d>& run);

/// The two differ only while a change of the step's size clouds the estimate.
struct StepError {
  double at_least, at_most;
};

/// The larger of the root-mean-square errors that `step` adds to the surface's normal position and to the
/// velocity, in the drop's scales (E3.1). The step starts from `run`, and its order is 1 or 2.
template <int d>
StepError step_error(const RunState<d>& run, const PastStep<d>& step, int order, const DropScales& scales);

/// The error of a step whose numerical damping took this share of all that it dissipated: the same share of
/// its displacement (E3.1). No time derivative shows a brake that is steady.
template <int d>
double braking_error(const Mesh<d>& mesh, const Field<d>& u, double tau, double share,
                     const DropScales& scales);

}  // namespace sessile
