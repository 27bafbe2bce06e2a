#include "run/stepper.h"

#include "fast/fast_solver.h"
#include "fast/initial_guess.h"
#include "models/axisymmetric.h"
#include "models/contact_forces.h"
#include "models/drift_free.h"
#include "models/drop_size.h"
#include "models/exact_tension.h"
#include "models/lumping.h"
#include "models/midpoint.h"
#include "models/normal_damping.h"
#include "run/rest.h"
#include "run/step_error.h"
#include "scheme/direct.h"

namespace sessile {
namespace {

/// The paper's step carries u from the last mesh to this one, by convection with the last step's w for the
/// time τ. If the last step had another size, the mesh velocity that moves as far in τ stands in (E3.5). The
/// drift-free w is a true velocity, so it needs that only around a very short step.
template <int d>
State<d> with_matching_mesh_velocity(const RunState<d>& run, double tau, bool is_drift_free) {
  State<d> now = run.state;
  const double ratio = run.previous_tau > 0 ? run.previous_tau / tau : 1;
  if (!is_drift_free || std::max(ratio, 1 / ratio) > 16) now.w *= ratio;
  return now;
}

/// The state with a mesh velocity that does not take the predicted surface through the wall.
template <int d>
State<d> stopping_at_wall(State<d> now, double tau) {
  for (const int v : now.mesh.surface_vertices())
    now.w(d - 1, v) = std::max(now.w(d - 1, v), -now.mesh.x(d - 1, v) / tau);
  return now;
}

/// u − w at the middle of the coming step, on the line through the middles of the last two. Two much shorter
/// steps do not tell that line.
template <int d>
Field<d> extrapolated_advection(const RunState<d>& run, double tau) {
  const PastStep<d>& last = run.last;
  const PastStep<d>& before = run.before_last;
  if (last.tau == 0) return run.state.u - at_nodes(run.state.mesh, run.state.w);
  const double reach = (tau + last.tau) / (last.tau + before.tau);
  if (before.tau == 0 || reach > 8) return last.advecting;
  return last.advecting + reach * (last.advecting - before.advecting);
}

/// Contact vertices that move only along the conormal would gather at the rear of a drop that runs downhill.
/// The paper's pairing keeps the paper's contact line for as long as it keeps its first mesh.
template <int d>
bool slides_along_line(const Method& method, const Physics& physics, const RunState<d>& run) {
  const bool is_on_slope = potential_gradient<d>(physics).x() != 0;
  return is_on_slope && (method.lumping < 1 || run.incidents.repairs > 0) && travels(run.state);
}

}  // namespace

bool slides_without_drift(const Method& method, const Incidents& incidents) {
  if (method.tangential != Tangential::automatic) return method.tangential == Tangential::drift_free;
  return method.scheme == Scheme::midpoint || method.step_tolerance || incidents.repairs > 0 ||
         incidents.retries > 0;
}

template <int d>
Stepper<d>::Stepper(const Physics& physics, const Method& method) : physics_(physics), method_(method) {
  if (method.scheme == Scheme::midpoint && method.tangential == Tangential::bgn) {
    throw InputError(
        "scheme = midpoint needs tangential = drift-free: nothing in it sets how vertices slide");
  }
}

/// The scheme's equations with the models' terms, and the models that have more to say after the solve.
template <int d>
struct Stepper<d>::Problem {
  Equations<d> equations;
  ContactForces<d> contact;
  std::optional<NormalDamping<d>> damping;
};

template <int d>
auto Stepper<d>::pose(const RunState<d>& run, double tau, Scheme scheme) -> Problem {
  prepare_for(run.state.mesh);
  Equations<d> equations = equations_for(run, tau, scheme);
  if (slides_without_drift(method_, run.incidents))
    prescribe_sliding(equations, slides_along_line(method_, physics_, run));
  if (method_.tangential == Tangential::none) forbid_sliding(equations);
  ContactForces<d> contact(equations,
                           contact_law(method_.contact, physics_, equations.unknowns.typical.velocity));
  std::optional<NormalDamping<d>> damping;
  if (damps_shape_alone(run, scheme)) damping.emplace(equations);
  if (has_wall_rules(physics_, method_)) keep_off_wall(equations);
  return {std::move(equations), std::move(contact), std::move(damping)};
}

template <int d>
Eigen::VectorXd Stepper<d>::pressure_in(const RunState<d>& run, double tau) {
  const Problem problem = pose(run, tau, method_.scheme);
  return solve(problem.equations, *workspace_).p;
}

template <int d>
Step<d> Stepper<d>::take(const RunState<d>& run, double tau, Scheme scheme) {
  // 1. The equations.
  const State<d>& now = run.state;
  const auto [equations, contact, damping] = pose(run, tau, scheme);

  // 2. Their solution, and the new mesh. What is held stays exactly where it is.
  Solution<d> solution = solve_from(predictor_.guess(equations.size(), tau), equations, *workspace_);
  contact.hold_still(solution.s);
  Step<d> step;
  if (has_wall_rules(physics_, method_)) step.wall = wall_push(equations, solution.s);
  step.next = move_mesh(equations, solution, *workspace_);
  for (const int v : step.wall.resting) step.next.mesh.x(d - 1, v) = resting_height;

  // 3. The end of a midpoint step, and the ledger.
  if (scheme == Scheme::midpoint) {
    step.lost = friction_losses(equations.fluid.mesh, solution.u, step.next.w, physics_, tau);
    step.projection = finish_midpoint(now, equations, step.next, *projector_);
    step.lost.inertia = step.projection->loss;
    step.motion.pressure = step.next.p;
  } else {
    step.lost = dissipation(now, step.next, physics_, tau);
    if (damping) step.lost.surface = damping->loss(equations, solution.s);
  }
  step.lost.line += tau * contact.power(solution.s);

  step.motion.tau = tau;
  step.motion.advecting = solution.u - at_nodes(now.mesh, step.next.w);
  step.motion.acceleration = 1 / tau * (step.next.u - now.u);
  step.damps_shape_alone = damping.has_value();
  step.newton = solution.newton;
  step.law_extrapolated = contact.extrapolated(solution.s);
  if (method_.until_rest()) step.distance_from_rest = distance_from_rest(equations, solution.s, step.next);
  return step;
}

template <int d>
Equations<d> Stepper<d>::equations_for(const RunState<d>& run, double tau, Scheme scheme) const {
  const auto in_the_plane = [&] {
    const Spaces<d>& spaces = workspace_->spaces;
    if (scheme == Scheme::midpoint)
      return midpoint_equations(stopping_at_wall(run.state, tau), extrapolated_advection(run, tau), physics_,
                                tau, spaces);
    const State<d> now = with_matching_mesh_velocity(run, tau, slides_without_drift(method_, run.incidents));
    return scheme == Scheme::direct ? direct_equations(now, physics_, tau, spaces)
                                    : consistent_equations(now, physics_, tau, spaces);
  };
  Equations<d> equations = in_the_plane();
  const bool has_exact_tension = scheme == Scheme::midpoint || damps_shape_alone(run, scheme);
  if (has_exact_tension) equations.tension = exact_tension<d>;
  if (method_.lumping < 1) blend_pairing(equations, method_.lumping);
  if constexpr (d == 2) {
    if (is_revolved(run.state.mesh))
      revolve_surface_terms(equations, has_exact_tension ? 0.5 : 0, method_.lumping);
  }
  return equations;
}

// Fixed steps keep the paper's tension. Chosen ones do too, except where it would brake the drop unseen.
template <int d>
bool Stepper<d>::damps_shape_alone(const RunState<d>& run, Scheme scheme) const {
  if (scheme != Scheme::consistent || !method_.step_tolerance ||
      !slides_without_drift(method_, run.incidents))
    return false;
  return method_.until_rest() || method_.scheme == Scheme::midpoint || is_shallow(run.state.mesh) ||
         is_bead(run.state.mesh);
}

template <int d>
void Stepper<d>::prepare_for(const Mesh<d>& mesh) {
  if (mesh.topology == topology_) return;
  topology_ = mesh.topology;
  const Patterns patterns = method_.solver == SolverChoice::lu ? Patterns() : make_patterns(mesh);
  const auto make_solver = [&]() -> std::unique_ptr<Solver<d>> {
    if (method_.solver == SolverChoice::lu) return std::make_unique<ThreadedDirectSolver<d>>();
    return std::make_unique<FastSolver<d>>(patterns, counts_);
  };
  workspace_ = std::make_unique<Workspace<d>>(mesh, make_solver());
  hold_axis(mesh, workspace_->spaces);
  if (method_.contact.law == ContactLawChoice::pinned) pin_contact_line(mesh, workspace_->spaces);
  projector_ = std::make_unique<Projector<d>>(make_solver());
  predictor_ = {};
}

template <int d>
void Stepper<d>::accept(const Step<d>& step) {
  if (step.next.mesh.topology != topology_) return;
  predictor_.accept(step.newton.x, step.motion.tau);
  if (step.projection) projector_->accept(*step.projection);
}

template <int d>
double Stepper<d>::project_velocity(State<d>& state, double tau) {
  prepare_for(state.mesh);
  const Mesh<d> before = state.mesh_before();
  const Constraints<d>& constraints = workspace_->spaces.velocity;
  Field<d> guess = state.u;
  constraints.apply_to(guess);
  const auto V = [&](const Element<d>& cell) { return weighted(before, state.u, cell); };
  const Projection<d> projection =
      projector_->project(before, constraints, V, guess, mean_edge(before) / tau);
  state.u = projection.u;
  workspace_->spaces.mesh_velocity.apply_to(state.w);
  return projection.loss;
}

template class Stepper<2>;
template class Stepper<3>;

}  // namespace sessile
