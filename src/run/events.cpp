#include "run/events.h"

#include "models/drop_size.h"
#include "models/resting.h"
#include "models/wetting.h"
#include "remesh/transfer.h"
#include "remesh/whole_drop.h"
#include "run/breakup.h"
#include "run/step_error.h"

namespace sessile {
namespace {

/// A step that changes no edge by this share of its length is too short to overshoot into a breakage.
constexpr double small_strain = 0.02;

/// A breakage is imminent within this many times its limit.
constexpr double imminent_margin = 2;

/// A repair cannot make good a cell of less than this quality, or a poor one that a single step has left with
/// less than this share of its quality.
constexpr double hopeless_quality = 1e-3;
constexpr double sudden_decline = 0.8;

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

template <int d>
void require_fair_cells(const Mesh<d>& before, const Mesh<d>& after) {
  const double quality = worst_quality(after);
  if (quality >= poor_cell<d> || quality > std::max(hopeless_quality, sudden_decline * worst_quality(before)))
    return;
  throw StepFailure(text("the quality of the worst cell falls to ", quality));
}

}  // namespace

template <int d>
void Events<d>::set_down(Trial<d>& trial) const {
  const State<d>& state = trial.run.state;
  if (!state.mesh.wall().empty() || !can_wet() || state.u.norm() > 0) return;
  const std::vector<int>& surface = state.mesh.surface_vertices();
  const auto touching = std::ranges::find_if(surface, [&](int v) { return rests(state.mesh, v); });
  if (touching != surface.end()) wet_at_point(*touching, method.tau, trial);
}

template <int d>
void Events<d>::follow(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial) const {
  require_whole_drop(before, step);
  if (can_wet()) touch_wall(before, step, trial);
  if (plan.thinnest > 0) break_up(step, trial);
  repair(trial, repair_if_needed<d>);
  if (method.remesh != Remesh::off) require_fair_cells(before, trial.run.state.mesh);
}

template <int d>
std::optional<StepFailure> Events<d>::breakage(const Mesh<d>& mesh, double margin) const {
  if (plan.thinnest > 0) return remesh::overlap(mesh, margin);
  const double h = plan.resolution.h;
  return plan.has_wall_rules ? remesh::breakage(mesh, h, margin) : remesh::breakage_or_touch(mesh, h, margin);
}

template <int d>
RunError Events<d>::ending_by(const RunError& breakage) const {
  const bool could_pass = d == 2 && method.remesh != Remesh::off && !method.passes_breakup;
  return {breakage, could_pass ? "breakup=continue goes on through that" : ""};
}

template <int d>
void Events<d>::blame_breakage(const Mesh<d>& mesh) const {
  if (const auto imminent = breakage(mesh, imminent_margin)) throw ending_by(*imminent);
  if (const auto cause = remesh::unresolved_on_axis(mesh, plan.resolution.thinnest()))
    throw ending_by(*cause);
}

// A long step can overshoot into any breakage. We believe that the drop is at fault only if the step was
// short, or began close to it.
template <int d>
void Events<d>::require_whole_drop(const Mesh<d>& before, const Step<d>& step) const {
  const std::optional<StepFailure> cause = breakage(step.next.mesh, 1);
  if (!cause) return;
  if (const auto imminent = breakage(before, imminent_margin)) throw ending_by(*imminent);
  if (largest_strain(step.next, step.motion.tau) < small_strain) throw ending_by(*cause);
  throw StepFailure(*cause);
}

template <int d>
void Events<d>::break_up(const Step<d>& step, Trial<d>& trial) const {
  if constexpr (d == 2) {
    if (step.outcome.film_held)
      note_breakup(trial.run, Breakup::held, 0, drop_scales(trial.run, conditions.physics.We).time);
    if (!pass_breakup(trial, plan, conditions, method.contact.law == ContactLawChoice::pinned, can_wet()))
      return;
    trial.run.milestones.repaired = true;
    trial.run.forget_past_steps();
    force_repair(trial);
  }
}

template <int d>
bool Events<d>::can_wet() const {
  return plan.has_wall_rules && !never_wets(conditions.physics) &&
         method.contact.law != ContactLawChoice::pinned;
}

template <int d>
void Events<d>::touch_wall(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial) const {
  State<d>& state = trial.run.state;
  const bool recedes = wetted_area(state.mesh) < wetted_area(before);
  if (recedes && footprint_radius(state.mesh) < smallest_footprint(state.mesh)) {
    const WallChange<d> left = leave_wall(state.mesh, conditions.physics);
    trial.ledger.book(D_remesh, conditions.released(state.mesh, left));
    state.mesh = left.mesh;
    return;
  }
  if (step.outcome.resting.empty()) return;

  // A gentle ball presses on the wall with a single vertex. So does one that is just leaving, which stays
  // dry.
  const std::vector<int>& pressed = step.outcome.pressed;
  const double tau = step.motion.tau;
  if (!wet(pressed, tau, trial) && state.mesh.wall().empty() && !pressed.empty()) {
    const bool is_leaving =
        first_moment(state.mesh)(d - 1) > first_moment(before)(d - 1) && before.x(d - 1, pressed[0]) == 0;
    if (!is_leaving) wet_at_point(pressed[0], tau, trial);
  }

  // A pocket that is lower than the mesh can resolve collapses, since no air holds it up.
  if (plan.thinnest > 0) return;
  const std::optional<int> top = top_of_trapped_air(state.mesh);
  if (top && state.mesh.x(d - 1, *top) > plan.resolution.at_line() / 2)
    throw ending_by(RunError("the drop traps a bubble on the wall", near<d>(state.mesh.x.col(*top))));
}

/// Says whether any facet became wall.
template <int d>
bool Events<d>::wet(const std::vector<int>& pressed, double tau, Trial<d>& trial) const {
  State<d>& state = trial.run.state;
  const std::optional<WallChange<d>> wetted = wet_resting_facets(state.mesh, pressed, conditions.physics);
  if (!wetted) return false;
  const double released = conditions.released(state.mesh, *wetted);
  state.mesh = wetted->mesh;
  const Projection<d> projection = stepper.project_velocity(state, tau);
  trial.ledger.book(D_contact, std::max(released, 0.0) + projection.loss);
  trial.impulse(d - 1) -= projection.wall_impulse;
  return true;
}

/// Lays the facets around the vertex v on the wall and wets them, if that lowers the drop's energy. It does,
/// unless Young's angle is so near 180° that the resting footprint would be smaller than they are.
template <int d>
void Events<d>::wet_at_point(int v, double tau, Trial<d>& trial) const {
  State<d>& state = trial.run.state;
  if (is_revolved(state.mesh) && !state.mesh.on_axis(v)) return;  // the patch would be a ring
  const std::vector<int> star = surface_star(state.mesh, v);
  State<d> flattened = state;
  for (const int neighbour : star) flattened.mesh.x(d - 1, neighbour) = 0;
  flattened.mesh = remesh::with_volume(flattened.mesh, volume(state.mesh));

  const double cost = conditions.loss(flattened, state);
  const std::optional<WallChange<d>> wetted =
      worst_quality(flattened.mesh) > 0 ? wet_resting_facets(flattened.mesh, star, conditions.physics)
                                        : std::nullopt;
  if (!wetted || conditions.released(flattened.mesh, *wetted) <= cost) return;
  state = flattened;
  trial.ledger.book(D_remesh, -cost);
  wet(star, tau, trial);
}

/// A receding patch is given up at the size of the edges around it, unless the drop could rest on less.
template <int d>
double Events<d>::smallest_footprint(const Mesh<d>& mesh) const {
  if (method.began_as_ball) return plan.resolution.at_line() * (d == 2 ? 0.5 : 1);
  const double half_of_resting =
      std::sin(std::clamp(conditions.physics.theta, radians(90), radians(179.7))) / 2;
  return std::min(remesh::smallest_footprint<d>, half_of_resting) * drop_radius(mesh);
}

/// A repair has no formula for its loss. `D_remesh` is its change of the energy.
template <int d>
void Events<d>::repair(Trial<d>& trial, bool (*how)(State<d>&, BestMesh&, const Resolution&)) const {
  if (method.remesh == Remesh::off) return;
  RunState<d>& run = trial.run;
  const State<d> before = run.state;
  if (!how(run.state, run.best_mesh, plan.resolution)) return;
  ++run.diagnostics.repairs;
  run.milestones.repaired = true;
  run.forget_past_steps();
  trial.ledger.book(D_remesh, conditions.loss(before, run.state));
}

template struct Events<2>;
template struct Events<3>;

}  // namespace sessile
