#include "run/stepper.h"

#include "fast/eliminating_solver.h"
#include "fast/initial_guess.h"
#include "fast/parallel.h"
#include "models/axisymmetric.h"
#include "models/contact_forces.h"
#include "models/convection.h"
#include "models/drop_size.h"
#include "models/midpoint.h"
#include "models/plate.h"
#include "models/wall_force.h"
#include "models/walls.h"
#include "run/hooks.h"

namespace sessile {
namespace {

/// Ends the step as its scheme does, and books what the scheme itself dissipates.
template <int d>
void finish(const State<d>& now, const Problem<d>& problem, Step<d>& step, Solver<d>& projector) {
  const Equations<d>& equations = problem.equations;
  Dissipation lost;
  if (step.plan.scheme == Scheme::midpoint) {
    lost = friction_losses(equations.fluid.mesh, step.next.u, step.next.w, equations.physics, equations.tau);
    const Projection<d> projection =
        finish_midpoint(now, equations, step.next, projector, problem.plate_speed.last);
    lost.inertia = projection.loss;
    step.outcome.force_on_wall += projection.wall_impulse / equations.tau;
    step.outcome.force_on_plate += projection.plate_impulse / equations.tau;
    if (has_plate(now.mesh))
      step.outcome.ledger.book(W_plate, -problem.plate_speed.last * projection.plate_impulse);
    step.motion.pressure = step.next.p;
  } else if (step.plan.scheme == Scheme::quasistatic) {
    const Physics& physics = equations.physics;
    if (physics.beta_c > 0)
      lost.line = friction_losses(now.mesh, step.next.u, step.next.w, physics, equations.tau).line;
    if (now.u.norm() > 0) lost.inertia = energy(now, physics).kinetic;  // of a run that this one starts from
    step.next.x_before = step.next.mesh.x;
    const Vector<d> gradient = potential_gradient<d>(physics);
    for (int v = 0; v < step.next.p.size(); ++v)
      step.next.p(v) -= equations.tau * gradient.dot(Vector<d>(step.next.w.col(v)));
    step.outcome.force_on_wall = -volume(step.next.mesh) * gradient;  // with no inertia, that is the weight
    step.outcome.force_on_wall(d - 1) -= step.outcome.force_on_plate;
  } else {
    lost = dissipation(now, step.next, equations.physics, equations.tau);
  }
  Ledger& ledger = step.outcome.ledger;
  ledger.book(D_viscous, lost.viscous);
  ledger.book(D_slip, lost.slip);
  ledger.book(D_line, lost.line);
  ledger.book(D_inertia, lost.inertia);
  if (step.plan.tension == Tension::paper) ledger.book(D_surface, lost.surface);
}

/// The mesh after half a step at its last velocity; or as it is, where that would spoil it.
template <int d>
Mesh<d> expected_halfway(const State<d>& now, double tau) {
  const Mesh<d> halfway = now.mesh.moved_by(tau / 2 * now.w);
  return worst_quality(halfway) > worst_quality(now.mesh) / 2 ? halfway : now.mesh;
}

/// H̃ = H/We + Φ. Where gravity is a body force, the unknown lacks the potential.
template <int d>
Eigen::VectorXd stress_with_potential(const Equations<d>& equations, const Eigen::VectorXd& s) {
  const Mesh<d>& mesh = equations.start;
  const Vector<d> gradient = potential_gradient<d>(equations.physics);
  Eigen::VectorXd stress = s.head(mesh.surface_vertices().size());
  for (int k = 0; k < stress.size() && !equations.gravity; ++k)
    stress(k) += gradient.dot(Vector<d>(mesh.x.col(mesh.surface_vertices()[k])));
  return stress;
}

template <int d>
Scalars carried_scalars(const Problem<d>& problem, const Step<d>& step) {
  if (problem.transport.empty()) return {};
  const Mesh<d>& start = problem.equations.start;
  const double tau = step.motion.tau;
  const Mesh<d> halfway = start.moved_by(tau / 2 * step.next.w);
  const Field<d>& z = step.motion.advecting;
  const EdgeFlows flows = edge_flows(halfway, z);
  const Eigen::VectorXd before = vertex_masses(start), after = vertex_masses(step.next.mesh);
  Scalars next;
  for (const auto& [name, equation] : problem.transport) {
    const Transport transport(equation.evaporates ? flows : with_surface_layer(flows, halfway, z), before,
                              after, problem.outflows, tau);
    next[name] = transport.carry(problem.scalars.at(name), equation);
  }
  return next;
}

/// An initial guess that depends on the run's state alone. It needs to be good only on the surface.
template <int d>
Eigen::VectorXd guess_from(const RunState<d>& run, const Equations<d>& equations) {
  Eigen::VectorXd x(equations.size());
  const Eigen::VectorXd s = run.on_surface.extrapolated(equations.unknowns.size(), equations.tau);
  double* const after_u = std::copy_n(run.state.u.data(), run.state.u.size(), x.data());
  std::copy_n(s.data(), s.size(), std::copy_n(run.state.p.data(), run.state.p.size(), after_u));
  for (const int held : equations.fluid.constraints.held()) x(held) = 0;  // as on a plate that moves
  return x;
}

/// The same for a quasi-static step, in which only the stresses and the forces are like the last step's. The
/// velocities are too, as far as they `follow_time`.
template <int d>
Eigen::VectorXd quasistatic_guess(const RunState<d>& run, const Equations<d>& equations, bool follow_time) {
  const SurfaceUnknowns<d>& unknowns = equations.unknowns;
  const auto& [last_tau, last] = run.on_surface.newest_first[0];
  Eigen::VectorXd x = Eigen::VectorXd::Zero(equations.size());
  for (int k = 0; k < unknowns.size(); ++k) {
    double& value = x(equations.fluid.s_offset() + k);
    const bool is_velocity = unknowns.typical_size(k) == unknowns.typical.velocity;
    if (last.size() == unknowns.size()) {
      value = last(k) * (!is_velocity ? 1 : follow_time ? std::min(1.0, 2 * last_tau / equations.tau) : 0);
    } else if (k < std::ssize(equations.start.surface_vertices())) {
      value = (drop_dimension(equations.start) - 1) * unknowns.typical.stress;
    }
  }
  return x;
}

}  // namespace

/// All that serves one topology.
template <int d>
struct Stepper<d>::Solvers {
  std::shared_ptr<const Topology<d>> topology;
  Workspace<d> workspace;
  Cholesky for_convection{};

  /// What is learnt from earlier steps, and is in no checkpoint. Elimination does without, so that its runs
  /// resume to the last bit.
  struct Memory {
    LearningSolver<d> projector;
    Predictor predictor{};
  };
  std::optional<Memory> memory{};

  Solver<d>& projector() { return memory ? memory->projector : *workspace.solver; }
};

template <int d>
Stepper<d>::Stepper(const Physics& physics, const Method& method) : physics_(physics), method_(method) {
  if (method.is_quasistatic() && method.settles) {  // there is no time, so the contact line feels no friction
    physics_.beta_c = 0;
    physics_.Re = HUGE_VAL;
  }
  if (method.scheme == Scheme::midpoint && method.tangential == Tangential::bgn) {
    throw InputError(
        "scheme = midpoint needs tangential = drift-free: nothing in it sets how vertices slide");
  }
}

template <int d>
Stepper<d>::~Stepper() = default;

template <int d>
Step<d> Stepper<d>::take(const RunState<d>& run, double tau, const StepPlan& plan) {
  // 1. The equations.
  const State<d>& now = run.state;
  Solvers& solvers = solvers_for(now.mesh);
  const Problem<d> problem = pose(run, tau, plan);
  const Equations<d>& equations = problem.equations;

  // 2. Their solution, and what the models make of it.
  const Eigen::VectorXd guess = method_.is_quasistatic() ? quasistatic_guess(run, equations, !method_.settles)
                                : solvers.memory ? solvers.memory->predictor.guess(equations.size(), tau)
                                                 : guess_from(run, equations);
  Step<d> step{plan, {solve_from(guess, equations, solvers.workspace)}, {}, {}, {}};
  for (const auto& report : problem.after_solving) report(equations, step.outcome);
  const Solution<d>& solution = step.outcome.solution;

  // 3. The new mesh. What rests on the wall does so exactly.
  step.next = move_mesh(equations, solution, solvers.workspace);
  for (const int v : step.outcome.resting) step.next.mesh.x(d - 1, v) = 0;
  if (equations.fluid.momentum)
    step.outcome.force_on_wall += force_on_wall(equations, solution, step.next.mesh);
  finish(now, problem, step, solvers.projector());

  // 4. What the run needs to know of this step, and what the liquid has carried along.
  step.motion.tau = tau;
  step.motion.w = step.next.w;
  step.motion.advecting = solution.u - at_nodes(now.mesh, step.next.w);
  step.motion.acceleration = 1 / tau * (step.next.u - now.u);
  step.stress = stress_with_potential(equations, solution.s);
  step.scalars = carried_scalars(problem, step);
  return step;
}

template <int d>
Problem<d> Stepper<d>::pose(const RunState<d>& run, double tau, const StepPlan& plan) {
  Solvers& solvers = solvers_for(run.state.mesh);
  std::optional<Problem<d>> problem;
  without_openmp([&] {
    problem = {scheme_equations(
        plan, with_gravity_during<d>(physics_, method_, run.t, plan.end.value_or(run.t + tau)), run, tau,
        solvers.workspace.spaces, solvers.for_convection)};
  });
  problem->t = run.t;
  problem->scalars = run.scalars;
  if (!run.scalars.empty())  // a quasi-static w is no velocity
    problem->advecting =
        (method_.is_quasistatic() ? 0 : 1) * (run.state.u - at_nodes(run.state.mesh, run.state.w));
  if (!run.state.mesh.topology->opening.empty()) problem->convecting = convecting_velocity(plan, run, tau);
  if (!method_.effects.empty() || method_.wall_varies) problem->halfway = expected_halfway(run.state, tau);
  if (plan.convection == Convection::conservative) {
    problem->cancel_on_uniform_flow = [&](Fluid<d>& fluid, const Eigen::VectorXd& force) {
      without_openmp([&] {
        conserve_momentum(fluid, {force, node_masses(fluid.mesh)}, solvers.for_convection);
      });
    };
  }
  for (const Model<d>& add_to : models_for<d>(plan, method_)) add_to(*problem);
  if (has_plate(run.state.mesh)) add_moving_plate(*problem, problem->plate_speed.mean);
  return *std::move(problem);
}

template <int d>
Eigen::VectorXd Stepper<d>::pressure_in(const RunState<d>& run, double tau, const StepPlan& plan) {
  const Problem<d> problem = pose(run, tau, plan);
  const Eigen::VectorXd guess =
      method_.is_quasistatic() ? quasistatic_guess(run, problem.equations, false) : Eigen::VectorXd();
  return solve(problem.equations, solvers_->workspace, guess).p;
}

template <int d>
auto Stepper<d>::solvers_for(const Mesh<d>& mesh) -> Solvers& {
  if (solvers_ && solvers_->topology == mesh.topology) return *solvers_;
  solvers_.reset();  // so that two sets of factors are never held at once
  if (method_.is_quasistatic() && (d == 2 || method_.solver == SolverChoice::lu)) {
    solvers_.reset(new Solvers{mesh.topology, {mesh, std::make_unique<SurfaceSolver<d>>()}});
  } else if (method_.is_quasistatic()) {
    solvers_.reset(new Solvers{mesh.topology, {mesh, std::make_unique<FastSurfaceSolver<d>>(mesh, counts_)}});
  } else if (method_.solver == SolverChoice::lu) {
    solvers_.reset(new Solvers{mesh.topology, {mesh, std::make_unique<ThreadedDirectSolver<d>>()}});
    solvers_->memory = {LearningSolver<d>(std::make_unique<ThreadedDirectSolver<d>>())};
  } else if (auto solver = method_.solver == SolverChoice::gmres
                               ? nullptr
                               : eliminating_solver(mesh, has_predictable_steps(method_), counts_)) {
    solvers_.reset(new Solvers{mesh.topology, {mesh, std::move(solver)}});
  } else {
    const Patterns patterns = make_patterns(mesh);
    solvers_.reset(new Solvers{mesh.topology, {mesh, std::make_unique<FastSolver<d>>(patterns, counts_)}});
    solvers_->memory = {LearningSolver<d>(std::make_unique<FastSolver<d>>(patterns, counts_))};
  }
  hold_cuts(mesh, solvers_->workspace.spaces);
  if (method_.contact.law == ContactLawChoice::pinned) pin_contact_line(mesh, solvers_->workspace.spaces);
  return *solvers_;
}

template <int d>
void Stepper<d>::accept(const Step<d>& step) {
  if (step.next.mesh.topology != solvers_->topology || !solvers_->memory) return;
  solvers_->memory->predictor.accept(step.outcome.solution.newton.x, step.motion.tau);
  if (step.plan.scheme == Scheme::midpoint) solvers_->memory->projector.accept();
}

template <int d>
Projection<d> Stepper<d>::project_velocity(State<d>& state, double tau) {
  Solvers& solvers = solvers_for(state.mesh);
  const Spaces<d>& spaces = solvers.workspace.spaces;
  spaces.mesh_velocity.apply_to(state.w);
  if (method_.is_quasistatic()) return {state.u, {}, 0, Vector<d>::Zero()};
  const Mesh<d> before = state.mesh_before();
  Field<d> guess = state.u;
  spaces.velocity.apply_to(guess);
  const auto V = [&](const Element<d>& cell) { return weighted(before, state.u, cell); };
  Projection<d> projection =
      project<d>(before, spaces.velocity, V, guess, mean_edge(before) / tau, solvers.projector());
  state.u = projection.u;
  return projection;
}

template class Stepper<2>;
template class Stepper<3>;

}  // namespace sessile
