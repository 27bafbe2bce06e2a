#include "run/simulation.h"

#include "fast/parallel.h"
#include "models/drop_size.h"
#include "run/breakup.h"
#include "run/dwindling.h"
#include "run/events.h"
#include "run/fall.h"
#include "run/follow_forcing.h"
#include "run/pressure.h"
#include "run/remarks.h"
#include "run/rest.h"
#include "run/schedule.h"
#include "run/step_error.h"

namespace sessile {
namespace {

/// A step that keeps failing gets a repaired mesh after every so many failures.
constexpr int failures_per_repair = 3;

/// What was tried in vain before a run gives up, and what is left to try.
std::string advice_after(bool tried_smaller_steps, bool tried_repair) {
  if (tried_repair)
    return tried_smaller_steps ? "neither smaller steps nor a repair of the mesh help"
                               : "the step is as small as it may be, and a repair of the mesh does not help";
  return tried_smaller_steps ? "smaller steps do not help, but remesh = auto may"
                             : "the step is as small as it may be, but remesh = auto may help";
}

}  // namespace

template <int d>
struct Simulation<d>::Run {
  Physics given_physics;
  Method method;
  RunState<d> now;
  DropScales scales = drop_scales(now, given_physics.We);
  Physics physics = physics_for_rest(given_physics, method, scales.length);
  Schedule schedule{method, scales.time};
  Stepper<d> stepper{physics, method};
  SnapshotPressure<d> pressure{physics, method, scales.time};
  Record row = measure();  ///< of the present state
  double t_before = now.t;
  long snapshots_with_step_pressure = 0;

  /// The retries of one step.
  struct Failures {
    int count = 0;
    bool repaired = false;
    double target_size = 0;  ///< of the last attempt
  };

  Events<d> events(const StepPlan& plan, double t) {
    return {{local_physics(), method, t}, method, plan, stepper};
  }
  [[nodiscard]] Physics local_physics() const {
    return at_contact_line(physics, method, now.state.mesh, now.t);
  }
  Record advance();
  Record fall(Trial<d> trial, const Interval& interval);
  std::optional<Record> attempt(Trial<d>& from, StepPlan plan);
  void follow_pattern(const WallPattern& pattern, const Mesh<d>& next, double end, Trial<d>& trial) const;
  bool meets_tolerance(Step<d>& step, Trial<d>& from);
  void prepare_retry(Trial<d>& from, const StepPlan& plan, const RunError& failure, Failures& failures);
  Record commit(Trial<d> trial);
  Record commit(Trial<d> trial, const Step<d>& step);
  [[nodiscard]] Record measure() const;
};

template <int d>
Record Simulation<d>::Run::advance() {
  if (method.until_rest()) require_way_to_rest(now, row, local_physics(), method);
  Trial<d> from{now};
  if (from.run.next_tau == 0) from.run.next_tau = method.tau;
  from.run.milestones.landed |= has_landed(row.shape);
  if (method.falls_in_long_steps && !from.run.milestones.landed) {
    if (const auto interval = schedule.step_in_fall(now.t, time_to_land(row, physics)))
      return fall(from, *interval);
  }
  const StepPlan first_plan = plan_step(physics, method, now);
  events(first_plan, now.t).set_down(from);
  if constexpr (d == 2) {
    if (first_plan.thinnest > 0)
      from.run.next_tau = schedule.at_most(step_for_jet(now.state, first_plan.thinnest), from.run.next_tau);
  }
  for (Failures failures;;) {
    const StepPlan plan = plan_step(physics, method, from.run);
    failures.target_size = from.run.next_tau;
    try {
      if (const std::optional<Record> record = attempt(from, plan)) return *record;
    } catch (const StepFailure& failure) {
      prepare_retry(from, plan, failure, failures);
    }
  }
}

template <int d>
Record Simulation<d>::Run::fall(Trial<d> trial, const Interval& interval) {
  move_on(trial.run, after_free_fall(now.state, interval.tau, physics), {}, interval.end);
  trial.run.forget_past_steps();
  return commit(std::move(trial));
}

/// Takes a step and commits it, unless its error is too large: then only the target size changes.
template <int d>
std::optional<Record> Simulation<d>::Run::attempt(Trial<d>& from, StepPlan plan) {
  const auto [tau, end] = schedule.step_from(from.run.t, from.run.next_tau);
  if (method.step_tolerance && !schedule.at_floor(tau) &&
      std::max(forcing_error(method.forcing, now.t, tau, row.shape.volume, scales),
               switching_error(method, now.state.mesh, now.t, tau, scales)) > *method.step_tolerance) {
    from.run.next_tau = schedule.after_failure(tau);
    return std::nullopt;
  }
  plan.end = end;
  Step<d> step = stepper.take(from.run, tau, plan);
  if (method.step_tolerance && !meets_tolerance(step, from)) return std::nullopt;
  if (share_exchanged(step.outcome.ledger, row.shape.volume) < -0.5)
    throw StepFailure("one step takes away half of the drop");

  Trial<d> to = from;
  if (!method.step_tolerance) to.run.next_tau = schedule.after_piece(end, from.run.next_tau);
  to.ledger.book(step.outcome.ledger);
  to.ledger.book(W_gravity, method.forcing.work(from.run.state.mesh, step.next.mesh, now.t, end));
  if (method.pattern) follow_pattern(*method.pattern, step.next.mesh, end, to);
  to.impulse += tau * step.outcome.force_on_wall;
  move_on(to.run, step.next, step.motion, end);
  to.run.on_surface.add(step.outcome.solution.s, tau);
  events(plan, end).follow(from.run.state.mesh, step, to);
  if (to.run.state.mesh.topology != step.next.mesh.topology) to.run.on_surface = {};
  if (method.pattern) method.pattern->require_angles(to.run.state.mesh, end);
  return commit(std::move(to), step);
}

/// Books the wall's work in the trial's step to the mesh `next`, and notes whether the line could follow it.
template <int d>
void Simulation<d>::Run::follow_pattern(const WallPattern& pattern, const Mesh<d>& next, double end,
                                        Trial<d>& trial) const {
  const Mesh<d>& mesh = trial.run.state.mesh;
  trial.ledger.book(W_wall, pattern.work(mesh, next, now.t, end, physics.We));
  const bool line_moves = method.contact.law != ContactLawChoice::pinned;
  trial.run.diagnostics.pattern_too_fine |= line_moves && pattern.is_too_fine(mesh, next, end);
}

/// Sets the next target size by the step's error, and says whether the step may stand.
template <int d>
bool Simulation<d>::Run::meets_tolerance(Step<d>& step, Trial<d>& from) {
  RunState<d>& run = from.run;
  const double tau = step.motion.tau;
  const ErrorBound bound = allowed_error(*method.step_tolerance, step.plan, local_physics());
  if (step.plan.order() == 2 && is_ringing(step.motion, run))
    step = stepper.take(run, tau, step.plan.damped());

  // A step shrinks only for an error that it surely has, and grows only if it surely has no more.
  auto [at_least, at_most] = error_of(step, run, scales);
  const double exchange = std::abs(share_exchanged(step.outcome.ledger, row.shape.volume)) /
                          (exchange_per_tolerance * *method.step_tolerance);
  for (double* error : {&at_least, &at_most})
    *error = std::max(*error, bound.error * std::pow(exchange, bound.order + 1));
  run.next_tau = std::clamp(run.next_tau, schedule.after_error(at_most, bound, tau, run.next_tau),
                            schedule.after_error(at_least, bound, tau, run.next_tau));
  if (at_least <= bound.error) return true;
  if (schedule.at_floor(tau)) ++run.diagnostics.steps_over_tolerance;
  return schedule.at_floor(tau);
}

/// Halves the step, and now and then repairs the mesh too. Throws RunError if neither is left.
template <int d>
void Simulation<d>::Run::prepare_retry(Trial<d>& from, const StepPlan& plan, const RunError& failure,
                                       Failures& failures) {
  const bool may_repair = method.remesh != Remesh::off;
  if (!may_repair && !method.step_tolerance) throw RunError(failure, "try a smaller tau, or remesh = auto");

  RunState<d>& run = from.run;
  const double tau = schedule.step_from(now.t, failures.target_size).tau;
  const bool is_smallest = schedule.is_hopeless(tau, run.diagnostics.retries);
  if (is_smallest) {
    events(plan, now.t).blame_breakage(run.state.mesh);
    if (!may_repair || failures.repaired)
      throw RunError(failure, advice_after(tau < method.tau, failures.repaired));
  }
  ++run.diagnostics.retries;
  run.milestones.retried = true;
  run.diagnostics.retry_ended_bgn |=
      plan.sliding == Sliding::bgn && plan_step(physics, method, run).sliding != Sliding::bgn;
  run.next_tau = schedule.after_failure(tau);
  if ((++failures.count % failures_per_repair == 0 || is_smallest) && may_repair) {
    events(plan, now.t).force_repair(from);
    failures.repaired = true;
  }
}

/// Makes the trial the run's state, and checks its accounts.
template <int d>
Record Simulation<d>::Run::commit(Trial<d> trial) {
  t_before = now.t;
  now = std::move(trial.run);
  now.gained_volume += trial.ledger.volume_gained();
  const Record before = std::exchange(row, measure());
  if (method.until_rest()) follow_travel(now.approach, before.shape, row.shape);

  Record record = row;
  record.ledger = std::move(trial.ledger);
  record.energy_defect = row.energy.total() - before.energy.total() - record.ledger.energy_gained();
  return record;
}

/// The same after a step of the scheme, from which the solvers learn and by which the run is judged.
template <int d>
Record Simulation<d>::Run::commit(Trial<d> trial, const Step<d>& step) {
  stepper.accept(step);
  const Record before = row;
  const Vector<d> force = trial.impulse / step.motion.tau;
  Record record = commit(std::move(trial));
  record.force = 0 - force(d - 1);  // never −0
  record.force_x = is_revolved(now.state.mesh) ? 0 : force(0);
  record.newton = step.outcome.solution.newton.iterations();
  if (step.outcome.law_extrapolated) ++now.diagnostics.steps_past_the_law;
  const double rate = share_exchanged(record.ledger, before.shape.volume) / step.motion.tau;
  judge_step(step.plan, before, record, physics, method.contact, mean_edge(now.state.mesh),
             is_quasi_static(method, now.approach, rate * scales.time), now.diagnostics);
  if (method.forcing.gravity && now.diagnostics.overloaded_at < 0 &&
      is_overloaded(now.state.mesh, method.forcing.at(physics, now.t), method.contact))
    now.diagnostics.overloaded_at = (t_before + now.t) / 2;
  follow_dwindling(now, before, record);
  if (method.may_creep()) {
    follow_approach(now, step, record, local_physics(), method.until_rest());
  } else {
    now.approach = {};
  }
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
  side_by_side(200 * mesh.cells().size(),
               {[&] { record.energy = Conditions(physics, method, now.t).energy(now.state); }, measure_drop,
                [&] { record.quality = worst_quality(mesh); }});
  record.volume_error = (record.shape.volume - now.initial_volume - now.gained_volume) / now.initial_volume;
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
  return run_->method.until_rest() ? run_->now.approach.distance < rest_tolerance
                                   : run_->now.is_dry || run_->schedule.finished(run_->now.t);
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
  } catch (const RunError&) {  // a formula may end with the run
    ++run_->snapshots_with_step_pressure;
  }
  return state;
}

template <int d>
const RunState<d>& Simulation<d>::run_state() const {
  return run_->now;
}

template <int d>
double Simulation<d>::viscosity_factor() const {
  return run_->given_physics.Re / run_->physics.Re;
}

template <int d>
std::vector<std::string> Simulation<d>::remarks() const {
  std::vector<std::string> all = run_->stepper.solver_counts().remarks();
  for (const std::string& remark : remarks_on(run_->now.diagnostics, run_->physics, run_->method, finished()))
    all.push_back(remark);
  if (const double factor = viscosity_factor(); factor > 1) {
    all.push_back(
        text("This drop could jump off the wall as it leaves its first shape, so it comes to rest with ",
             std::lround(factor),
             " times its viscosity. That changes the history, so there is no settling time, but not the "
             "resting shape."));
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
