#include "run/events.h"

#include "models/drop_size.h"
#include "models/wetting.h"
#include "remesh/whole_drop.h"

namespace sessile {
namespace {

/// The largest change of an edge in the step that led to this state, over that edge's length.
template <int d>
double largest_strain(const State<d>& state, double tau) {
  double largest = 0;
  for (const auto& [a, b] : state.mesh.edges()) {
    largest =
        std::max(largest, tau * edge_vector(state.w, a, b).norm() / edge_vector(state.mesh.x, a, b).norm());
  }
  return largest;
}

/// Throws if a step has spoilt the mesh by more than a repair could make good.
template <int d>
void require_fair_cells(const Mesh<d>& before, const Mesh<d>& after) {
  constexpr double hopeless = 1e-3;
  const double quality = worst_quality(after);
  if (quality >= poor_cell<d> || quality > std::max(hopeless, 0.8 * worst_quality(before))) return;
  throw StepFailure(text("the quality of the worst cell falls to ", quality));
}

}  // namespace

template <int d>
void Events<d>::follow(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial,
                       Stepper<d>& stepper) const {
  require_whole_drop(before, step);
  if (has_wall_rules(physics_, method_)) touch_wall(before, step, trial, stepper);
  repair(trial, repair_if_needed<d>);
  if (method_.remesh != Remesh::off) require_fair_cells(before, trial.run.state.mesh);
}

template <int d>
std::optional<StepFailure> Events<d>::breakage(const Mesh<d>& mesh, double leeway) const {
  const double h = method_.resolution.h;
  return has_wall_rules(physics_, method_) ? remesh::breakage(mesh, h, leeway)
                                           : remesh::breakage_or_touch(mesh, h, leeway);
}

// A long step can overshoot into any breakage. We believe that the drop is at fault only if the step was
// short, or began close to it.
template <int d>
void Events<d>::require_whole_drop(const Mesh<d>& before, const Step<d>& step) const {
  const std::optional<StepFailure> cause = breakage(step.next.mesh, 1);
  if (!cause) return;
  if (const auto imminent = imminent_breakage(before)) throw RunError(*imminent, "");
  if (largest_strain(step.next, step.motion.tau) < 0.02) throw RunError(*cause, "");
  throw StepFailure(*cause);
}

template <int d>
void Events<d>::touch_wall(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial,
                           Stepper<d>& stepper) const {
  State<d>& state = trial.run.state;
  trial.D_contact += step.wall.loss;
  if (never_wets(physics_) || method_.contact.law == ContactLawChoice::pinned) return;

  const bool recedes = wetted_area(state.mesh) < wetted_area(before);
  if (recedes && footprint_radius(state.mesh) < smallest_footprint(state.mesh)) {
    const auto [mesh, released] = leave_wall(state.mesh, physics_);
    state.mesh = mesh;
    trial.D_remesh += released;
    return;
  }
  if (step.wall.resting.empty()) return;
  if (const auto wetted = wet_resting_facets(state.mesh, step.wall.pressed, physics_)) {
    state.mesh = wetted->mesh;
    trial.D_contact += wetted->released + stepper.project_velocity(state, step.motion.tau);
  }
  // A pocket that is lower than the mesh can resolve collapses, since no air holds it up.
  const std::optional<int> top = top_of_trapped_air(state.mesh);
  if (top && state.mesh.x(d - 1, *top) > std::min(method_.resolution.h, method_.resolution.h_line) / 2)
    throw RunError("the drop traps a bubble on the wall", coordinates<d>(state.mesh.x.col(*top)));
}

/// A receding patch is given up at the size of the edges around it, unless the drop could rest on less.
template <int d>
double Events<d>::smallest_footprint(const Mesh<d>& mesh) const {
  if (method_.starts_in_flight)
    return std::min(method_.resolution.h, method_.resolution.h_line) * (d == 2 ? 0.5 : 1);
  const double of_bead = std::sin(std::clamp(physics_.theta, radians(90), radians(179.7))) / 2;
  return std::min(remesh::smallest_footprint<d>, of_bead) * drop_radius(mesh);
}

template <int d>
void Events<d>::repair(Trial<d>& trial, bool (*how)(State<d>&, BestMesh&, const Resolution&)) const {
  if (method_.remesh == Remesh::off) return;
  RunState<d>& run = trial.run;
  const State<d> before = run.state;
  if (!how(run.state, run.best_mesh, method_.resolution)) return;
  ++run.incidents.repairs;
  run.last = run.before_last = {};  // a repair leaves nothing to extrapolate from
  trial.D_remesh += energy(before, physics_).total() - energy(run.state, physics_).total();
}

template class Events<2>;
template class Events<3>;

}  // namespace sessile
