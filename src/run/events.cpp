#include "run/events.h"

#include "models/drop_size.h"
#include "models/resting.h"
#include "models/walls.h"
#include "remesh/transfer.h"
#include "remesh/whole_drop.h"

namespace sessile {
namespace {

/// A step that changes no edge by this share of its length is too short to overshoot into a breakage.
constexpr double small_strain = 0.02;

/// A breakage is imminent within this many times its limit.
constexpr double imminent_margin = 2;

/// Remeshing cannot make good a cell of less than this quality, or a poor one that a single step has left
/// with less than this share of its quality.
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
Mesh<d> heightened(Mesh<d> mesh, double factor) {
  for (int v = 0; v < mesh.vertex_count(); ++v) mesh.x(d - 1, v) *= factor;
  return mesh;
}

template <int d>
State<d> heightened(State<d> state, double factor) {
  state.x_before = heightened(state.mesh_before(), factor).x;
  state.mesh = heightened(std::move(state.mesh), factor);
  return state;
}

/// `after` is the mesh that the step and its events have left. If the step was short, it does not answer for
/// a poor cell that the events made, since they would make it after a shorter one too.
template <int d>
void require_fair_cells(const Mesh<d>& before, const Step<d>& step, const Mesh<d>& after, double flattening,
                        const Physics& physics) {
  const auto quality_of = [&](const Mesh<d>& mesh) { return worst_quality(heightened(mesh, flattening)); };
  // Between other walls the liquid can rest at an angle near 0, in whose corner no cell is better than this.
  const double in_corner =
      has_other_walls(after) ? 0.015 * degrees(std::min(physics.theta, physics.theta_on(plate_wall))) : 1;
  const double quality = quality_of(after);
  if (quality >= std::clamp(in_corner, 10 * hopeless_quality, poor_cell<d>)) return;
  const bool is_short = largest_strain(step.next, step.motion.tau) < small_strain;
  const double by_step = is_short ? std::max(quality, quality_of(step.next.mesh)) : quality;
  if (quality > hopeless_quality && by_step > sudden_decline * quality_of(before)) return;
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
void Events<d>::wet_low_facets(Trial<d>& trial) const {
  const Mesh<d>& mesh = trial.run.state.mesh;
  const auto lies_low = [&](int v) {
    const Field<d> normals = vertex_normals(mesh);
    return normals(d - 1, v) < -std::cos(radians(5)) * Vector<d>(normals.col(v)).norm();
  };
  for (const int v : std::vector(mesh.line_vertices())) {
    if (can_wet() && mesh.place(v) == Place::line && lies_low(v)) wet_at_point(v, method.tau, trial);
  }
}

template <int d>
void Events<d>::follow(const RunState<d>& before, const Step<d>& step, Trial<d>& trial) const {
  const Mesh<d>& mesh = before.state.mesh;
  require_whole_drop(mesh, step);
  if (can_wet()) touch_wall(mesh, step, trial);
  for (const auto& hooks : method.hooks<d>()) hooks->after_step(before, step, *this, trial);
  remesh_by(trial, remesh_if_needed<d>);
  if (method.remesh != Remesh::off)
    require_fair_cells(mesh, step, trial.run.state.mesh, plan.flattening, physics);
  for (const auto& hooks : method.hooks<d>()) hooks->require_valid(trial.run.state.mesh, t);
}

/// This has no formula for its loss. `D_remesh` is its change of the energy.
template <int d>
void Events<d>::replace_state(const State<d>& next, Trial<d>& trial) const {
  trial.ledger.book(D_remesh, energy_of(trial.run.state) - energy_of(next));
  trial.run.scalars = remesh::carried_over(trial.run.scalars, trial.run.state.mesh, next.mesh);
  trial.run.state = next;
}

/// The surface and wall energy that is released when this mesh gets more or less wall.
template <int d>
double Events<d>::released(const Mesh<d>& before, const WallChange<d>& change) const {
  if (!method.wall_varies) return change.released;
  Energy first, second;
  for (const auto& hooks : method.hooks<d>()) {
    hooks->set_energy(first, before, physics, t);
    hooks->set_energy(second, change.mesh, physics, t);
  }
  return (wetted_area(change.mesh) - wetted_area(before)) / physics.We + first.wall - second.wall;
}

template <int d>
std::optional<StepFailure> Events<d>::breakage(const Mesh<d>& mesh, double margin) const {
  if (method.changes_topology) return remesh::overlap(mesh, margin);
  const double h = plan.resolution.h;
  return plan.has_wall_rules ? remesh::breakage(mesh, h, margin) : remesh::breakage_or_touch(mesh, h, margin);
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
bool Events<d>::can_wet() const {
  return plan.has_wall_rules && !never_wets(physics) && method.contact.law != ContactLawChoice::pinned;
}

template <int d>
void Events<d>::touch_wall(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial) const {
  State<d>& state = trial.run.state;
  const bool recedes = wetted_area(state.mesh) < wetted_area(before);
  if (recedes && footprint_radius(state.mesh) < smallest_footprint(state.mesh, physics, method, plan)) {
    const WallChange<d> left = leave_wall(state.mesh, physics);
    trial.ledger.book(D_remesh, released(state.mesh, left));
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
  if (method.changes_topology) return;
  const std::optional<int> top = top_of_trapped_air(state.mesh);
  if (top && state.mesh.x(d - 1, *top) > plan.resolution.at_line() / 2)
    throw ending_by(RunError("the drop traps a bubble on the wall", near<d>(state.mesh.x.col(*top))));
}

/// Says whether any facet became wall.
template <int d>
bool Events<d>::wet(const std::vector<int>& pressed, double tau, Trial<d>& trial) const {
  State<d>& state = trial.run.state;
  const std::optional<WallChange<d>> wetted = wet_resting_facets(state.mesh, pressed, physics);
  if (!wetted) return false;
  const double adhesion = released(state.mesh, *wetted);
  state.mesh = wetted->mesh;
  const Projection<d> projection = stepper.project_velocity(state, tau);
  trial.ledger.book(D_contact, std::max(adhesion, 0.0) + projection.loss);
  trial.impulse += projection.wall_impulse;
  return true;
}

/// Lays the facets around the vertex v on the wall and wets them, if that lowers the drop's energy. It does,
/// unless Young's angle is so near 180° that the resting footprint would be smaller than they are.
template <int d>
void Events<d>::wet_at_point(int v, double tau, Trial<d>& trial) const {
  State<d>& state = trial.run.state;
  if (state.mesh.wall().empty() && !is_central(state.mesh, v)) return;  // the patch would not be one disc
  const std::vector<int> star = surface_star(state.mesh, v);
  State<d> flattened = state;
  for (const int neighbour : star) flattened.mesh.x(d - 1, neighbour) = 0;
  flattened.mesh = remesh::with_volume(flattened.mesh, volume(state.mesh));

  const double cost = energy_of(flattened) - energy_of(state);
  const std::optional<WallChange<d>> wetted =
      worst_quality(flattened.mesh) > 0 ? wet_resting_facets(flattened.mesh, star, physics) : std::nullopt;
  if (!wetted || released(flattened.mesh, *wetted) <= cost) return;
  replace_state(flattened, trial);
  wet(star, tau, trial);
}

template <int d>
void Events<d>::remesh_by(Trial<d>& trial, bool (*how)(State<d>&, BestMesh&, const Resolution&)) const {
  if (method.remesh == Remesh::off) return;
  RunState<d>& run = trial.run;
  State<d> next = heightened(run.state, plan.flattening);
  if (!how(next, run.best_mesh, plan.resolution)) return;
  next = heightened(std::move(next), 1 / plan.flattening);
  replace_state(next, trial);
  ++run.diagnostics.remeshings;
  run.milestones.remeshed = true;
  run.forget_past_steps();
}

template struct Events<2>;
template struct Events<3>;

}  // namespace sessile
