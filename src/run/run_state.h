// All that a run remembers between steps. A checkpoint is this, written down.
#pragma once

#include <utility>

#include "mesh/measures.h"
#include "remesh/repair.h"
#include "scheme/state.h"

namespace sessile {

/// How one step moved the drop. Later steps extrapolate from it and estimate their error against it.
template <int d>
struct PastStep {
  double tau = 0;              ///< 0, with empty fields, if there was no such step on this mesh
  Field<d> advecting;          ///< u − w during the step, at the nodes
  Field<d> acceleration;       ///< the step's change of u over τ, at the nodes
  Eigen::VectorXd pressure{};  ///< its mean over the step, if that was a midpoint step
};

/// What has happened so far, for the closing summary.
struct Incidents {
  long repairs = 0;
  long retries = 0;               ///< failed steps that were tried again in smaller pieces
  long steps_over_tolerance = 0;  ///< steps that missed `step_tolerance` at the smallest size
  long steps_past_the_law = 0;    ///< steps that used a contact law past its range
  double motion = 0;              ///< the sum of all relative changes of the drop's height and width
  double braked_motion = 0;       ///< the part of it in steps whose dissipation was mostly numerical
};

template <int d>
struct RunState {
  State<d> state;
  long step = 0;
  double t = 0;
  double initial_volume = 0;
  double previous_tau = 0;  ///< the size of the step in which the mesh moved with `state.w`; 0 if unknown
  double next_tau = 0;      ///< the step size to try next; 0 for the case's own `tau`
  double distance_from_rest = 1;  ///< after the last step; measured only for `t_end = rest`
  double travelled = 0;           ///< how far the centroid has moved along the wall, since that was asked for
  Incidents incidents;
  BestMesh best_mesh;
  PastStep<d> last, before_last;
};

/// The start of a run: the drop at rest on this mesh.
template <int d>
RunState<d> start_from(const Mesh<d>& mesh) {
  RunState<d> run;
  run.state = at_rest(mesh);
  run.initial_volume = volume(mesh);
  return run;
}

/// Counts a step that has led to the state `next` at time t.
template <int d>
void move_on(RunState<d>& run, const State<d>& next, const PastStep<d>& step, double t) {
  run.state = next;
  run.before_last = std::exchange(run.last, step);
  run.previous_tau = step.tau;
  run.t = t;
  ++run.step;
}

}  // namespace sessile
