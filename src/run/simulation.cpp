#include "run/simulation.h"

#include "fast/parallel.h"
#include "run/events.h"
#include "run/pressure.h"
#include "run/remarks.h"
#include "run/rest.h"
#include "run/schedule.h"
#include "run/step_error.h"

namespace sessile {
namespace {

/// What was tried in vain before a run gives up, and what is left to try.
std::string advice_after(bool tried_smaller_steps, bool tried_repair) {
  if (tried_repair)
    return tried_smaller_steps
               ? "; neither smaller steps nor a repair of the mesh help"
               : "; the step is as small as it may be, and a repair of the mesh does not help";
  return tried_smaller_steps ? "; smaller steps do not help, but remesh = auto may"
                             : "; the step is as small as it may be, but remesh = auto may help";
}

/// A drop that spreads to a film travels several radii, over which the errors of first-order steps add up.
Method with_tolerance_for(const Physics& physics, Method method) {
  if (method.step_tolerance && method.scheme != Scheme::midpoint && !method.until_rest())
    *method.step_tolerance *= std::clamp(physics.theta / radians(30), 0.5, 1.0);
  return method;
}

/// Adds a step to the account of how much of the motion was ruled by numerical dissipation.
void count_motion(const Record& before, const Record& after, Incidents& incidents) {
  const auto extent = [](const Shape& shape) { return shape.height - shape.gap; };
  const double motion = std::abs(std::log(extent(after.shape) / extent(before.shape))) +
                        std::abs(std::log(after.shape.width / before.shape.width));
  const Dissipation& lost = after.dissipation;
  incidents.motion += motion;
  if (lost.inertia + lost.surface > lost.viscous + lost.slip + lost.line) incidents.braked_motion += motion;
}

}  // namespace

template <int d>
struct Simulation<d>::Run {
  Physics given_physics;
  Method method;
  RunState<d> now;
  DropScales scales = drop_scales(now, given_physics.We);
  Physics physics = physics_for_rest(given_physics, method, scales.length);
  Schedule schedule{with_tolerance_for(physics, method), scales.time};
  Stepper<d> stepper{physics, method};
  Events<d> events{physics, method};
  SnapshotPressure<d> pressure{physics, method, scales.time};
  Record row = measure();  ///< of the present state
  double t_before = now.t;
  long snapshots_with_step_pressure = 0;

  /// The retries of one step.
  struct Failures {
    int count = 0;
    bool repaired = false;
  };

  Record advance();
  std::optional<Record> attempt(Trial<d>& from);
  void prepare_retry(Trial<d>& from, const RunError& failure, Failures& failures) const;
  Record commit(Trial<d> trial, const Step<d>& step);
  [[nodiscard]] Record measure() const;
};

template <int d>
Record Simulation<d>::Run::advance() {
  if (const auto cause = method.until_rest() ? why_no_rest(now, physics, method) : std::nullopt)
    throw RunError("the drop has no resting shape: " + *cause);
  Trial<d> from{now};
  if (from.run.next_tau == 0) from.run.next_tau = method.tau;
  for (Failures failures;;) {
    try {
      if (const std::optional<Record> record = attempt(from)) return *record;
    } catch (const StepFailure& failure) {
      prepare_retry(from, failure, failures);
    }
  }
}

/// Takes a step and commits it, unless its error is too large: then only the target size changes.
template <int d>
std::optional<Record> Simulation<d>::Run::attempt(Trial<d>& from) {
  const double target_size = from.run.next_tau;
  const auto [tau, end] = schedule.step_from(from.run.t, target_size);
  Step<d> step = stepper.take(from.run, tau);

  Trial<d> to = from;
  if (method.step_tolerance) {
    int order = schedule.order();
    if (order == 2 && is_ringing(step.motion, from.run)) {  // a step of first order damps that
      step = stepper.take(from.run, tau, Scheme::consistent);
      order = 1;
    }
    // A step shrinks only for an error that it surely has, and grows only if it surely has no more.
    auto [at_least, at_most] = step_error(from.run, step.motion, order, scales);
    if (step.damps_shape_alone && !method.until_rest() && step.lost.surface > 0) {
      at_least = std::max(at_least, braking_error(from.run.state.mesh, step.next.u, tau,
                                                  step.lost.surface / step.lost.total(), scales));
      at_most = std::max(at_most, at_least);
    }
    to.run.next_tau = std::clamp(target_size, schedule.after_error(at_most, tau, target_size),
                                 schedule.after_error(at_least, tau, target_size));
    if (at_least > schedule.allowed_error()) {
      from.run.next_tau = to.run.next_tau;
      if (!schedule.at_floor(tau)) return std::nullopt;
      ++to.run.incidents.steps_over_tolerance;
    }
  } else {
    to.run.next_tau = schedule.after_piece(end, target_size);
  }
  move_on(to.run, step.next, step.motion, end);
  events.follow(from.run.state.mesh, step, to, stepper);
  return commit(std::move(to), step);
}

/// Halves the step, and after every third failure repairs the mesh too. Throws RunError if neither is left.
template <int d>
void Simulation<d>::Run::prepare_retry(Trial<d>& from, const RunError& failure, Failures& failures) const {
  const bool may_repair = method.remesh != Remesh::off;
  if (!may_repair && !method.step_tolerance) throw RunError(failure, "; try a smaller tau, or remesh = auto");

  const double tau = schedule.step_from(from.run.t, from.run.next_tau).tau;
  const bool crawls =
      from.run.incidents.retries >= 200 && tau < std::min(method.tau / 64, 1e-4 * scales.time);
  const bool is_smallest = schedule.at_floor(tau) || crawls;
  if (is_smallest) {
    if (const auto cause = events.imminent_breakage(from.run.state.mesh)) throw RunError(*cause, "");
    if (!may_repair || failures.repaired)
      throw RunError(failure, advice_after(tau < method.tau, failures.repaired));
  }
  ++from.run.incidents.retries;
  from.run.next_tau = schedule.after_failure(tau);
  if (may_repair && (++failures.count % 3 == 0 || is_smallest)) {
    events.force_repair(from);
    failures.repaired = true;
  }
}

template <int d>
Record Simulation<d>::Run::commit(Trial<d> trial, const Step<d>& step) {
  stepper.accept(step);
  t_before = now.t;
  now = std::move(trial.run);
  const Record before = std::exchange(row, measure());

  Record record = row;
  record.dissipation = step.lost;
  record.D_remesh = trial.D_remesh;
  record.D_contact = trial.D_contact;
  record.energy_defect =
      row.energy.total() - before.energy.total() + step.lost.total() + trial.D_remesh + trial.D_contact;
  record.newton = step.newton.iterations();

  if (step.law_extrapolated) ++now.incidents.steps_past_the_law;
  count_motion(before, record, now.incidents);
  now.distance_from_rest = now.state.mesh.topology == step.next.mesh.topology ? step.distance_from_rest : 1;
  if (method.until_rest()) now.travelled += row.shape.x_centroid - before.shape.x_centroid;
  return record;
}

template <int d>
Record Simulation<d>::Run::measure() const {
  const Mesh<d>& mesh = now.state.mesh;
  Record record;
  record.step = now.step;
  record.t = now.t;
  const auto measure_drop = [&] {
    record.shape = measure_shape(mesh);
    record.speeds = measure_speeds(now.state);
  };
  side_by_side(200 * mesh.cells().size(), {[&] { record.energy = energy(now.state, physics); }, measure_drop,
                                           [&] { record.quality = worst_quality(mesh); }});
  record.volume_error = (record.shape.volume - now.initial_volume) / now.initial_volume;
  record.cells = static_cast<long>(mesh.cells().size());
  return record;
}

template <int d>
Simulation<d>::Simulation(const Physics& physics, const Method& method, RunState<d> start)
    : run_(new Run{physics, method, std::move(start)}) {}

template <int d>
Simulation<d>::~Simulation() = default;

template <int d>
Record Simulation<d>::advance() {
  return run_->advance();
}

template <int d>
Record Simulation<d>::record() const {
  return run_->row;
}

template <int d>
bool Simulation<d>::finished() const {
  return run_->method.until_rest() ? run_->now.distance_from_rest < rest_tolerance
                                   : run_->schedule.finished(run_->now.t);
}

template <int d>
bool Simulation<d>::snapshot_due() const {
  const Schedule& schedule = run_->schedule;
  return finished() || schedule.snapshots_until(run_->now.t) > schedule.snapshots_until(run_->t_before);
}

template <int d>
State<d> Simulation<d>::snapshot() const {
  State<d> state = run_->now.state;
  try {
    state.p = run_->pressure.of(run_->now);
  } catch (const StepFailure&) {
    ++run_->snapshots_with_step_pressure;
  }
  return state;
}

template <int d>
const RunState<d>& Simulation<d>::run_state() const {
  return run_->now;
}

template <int d>
std::vector<std::string> Simulation<d>::remarks() const {
  std::vector<std::string> all = run_->stepper.solver_counts().remarks();
  for (const std::string& remark : remarks_on(run_->now.incidents, run_->method, finished()))
    all.push_back(remark);
  if (const double factor = run_->given_physics.Re / run_->physics.Re; factor > 1.001) {
    all.push_back(text("This drop could jump off the wall, so it comes to rest with ", factor,
                       " times its viscosity. That changes the history, but not the resting shape."));
  }
  if (run_->snapshots_with_step_pressure > 0) {
    all.push_back(
        text("Warning: for ", run_->snapshots_with_step_pressure,
             " snapshots the pressure could not be found. They show the last step's, which may be far off."));
  }
  return all;
}

template class Simulation<2>;
template class Simulation<3>;

}  // namespace sessile
