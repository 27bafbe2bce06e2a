#include "run/pressure.h"

namespace sessile {
namespace {

Method for_trial_steps(Method method, Tangential tangential) {
  if (method.scheme == Scheme::midpoint) method.scheme = Scheme::consistent;
  method.tangential = tangential;
  return method;
}

/// A liquid at rest feels no friction yet, and its equations are quicker to solve without.
Physics without_friction(Physics physics) {
  physics.Re = HUGE_VAL;
  physics.beta_s = 0;
  return physics;
}

}  // namespace

template <int d>
SnapshotPressure<d>::SnapshotPressure(const Physics& physics, const Method& method, double capillary_time)
    : physics_(physics),
      method_(method),
      capillary_time_(capillary_time),
      trial_stepper_(physics, for_trial_steps(method, Tangential::drift_free)) {}

template <int d>
Eigen::VectorXd SnapshotPressure<d>::of(const RunState<d>& run) {
  const PastStep<d>& last = run.last;
  const PastStep<d>& before = run.before_last;
  const double short_step = 1e-4 * capillary_time_;
  if (method_.scheme == Scheme::midpoint) {
    if (last.pressure.size() > 0 && before.pressure.size() > 0 &&
        std::min(last.tau, before.tau) >= short_step)
      return last.pressure + last.tau / (last.tau + before.tau) * (last.pressure - before.pressure);
  } else {
    // The paper's vertices slide by an amount per step, which takes an impulse too.
    const double shortest = slides_without_drift(method_, run.incidents) ? short_step / 10 : 20 * short_step;
    if (last.tau >= shortest && std::abs(before.tau / last.tau - 1) < 0.02) return run.state.p;
  }

  RunState<d> trial = start_from(run.state.mesh);
  if (run.state.u.norm() == 0) {  // the cheapest step will do, and its factors are not kept
    Stepper<d> stepper(without_friction(physics_), for_trial_steps(method_, Tangential::none));
    return stepper.pressure_in(trial, short_step);
  }

  // The first of two steps fits the velocity to the mesh, and finds the mesh velocity.
  trial.state.u = run.state.u;
  const Step<d> step = trial_stepper_.take(trial, short_step);
  move_on(trial, step.next, step.motion, 0);
  return trial_stepper_.pressure_in(trial, short_step);
}

template class SnapshotPressure<2>;
template class SnapshotPressure<3>;

}  // namespace sessile
