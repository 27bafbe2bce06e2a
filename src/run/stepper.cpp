#include "run/stepper.h"

#include "fast/fast_solver.h"
#include "fast/initial_guess.h"
#include "fast/learning_solver.h"
#include "fast/predictor.h"
#include "fast/threads.h"
#include "models/axisymmetric.h"
#include "models/contact_forces.h"
#include "models/midpoint.h"
#include "run/problem.h"

namespace sessile {
namespace {

/// Ends the step as its scheme does, and books what the scheme itself dissipates.
template <int d>
void finish(const State<d>& now, const Equations<d>& equations, Step<d>& step, Solver<d>& projector) {
  Dissipation lost;
  if (step.plan.scheme == Scheme::midpoint) {
    lost = friction_losses(equations.fluid.mesh, step.next.u, step.next.w, equations.physics, equations.tau);
    lost.inertia = finish_midpoint(now, equations, step.next, projector);
    step.motion.pressure = step.next.p;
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

}  // namespace

/// All that serves one topology.
template <int d>
struct Stepper<d>::Solvers {
  std::shared_ptr<const Topology<d>> topology;
  Workspace<d> workspace;
  LearningSolver<d> projector;
  Predictor predictor{};
  Cholesky for_convection{};
};

template <int d>
Stepper<d>::Stepper(const Physics& physics, const Method& method) : physics_(physics), method_(method) {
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
  const auto [equations, after_solving] = pose(run, tau, plan);

  // 2. Their solution, and what the models make of it.
  const Eigen::VectorXd guess = solvers.predictor.guess(equations.size(), tau);
  Step<d> step{plan, {solve_from(guess, equations, solvers.workspace)}, {}, {}, {}};
  for (const auto& report : after_solving) report(equations, step.outcome);
  const Solution<d>& solution = step.outcome.solution;

  // 3. The new mesh. What rests on the wall does so exactly.
  step.next = move_mesh(equations, solution, solvers.workspace);
  for (const int v : step.outcome.resting) step.next.mesh.x(d - 1, v) = 0;
  finish(now, equations, step, solvers.projector);

  // 4. What the run needs to know of this step.
  step.motion.tau = tau;
  step.motion.w = step.next.w;
  step.motion.advecting = solution.u - at_nodes(now.mesh, step.next.w);
  step.motion.acceleration = 1 / tau * (step.next.u - now.u);
  step.stress = stress_with_potential(equations, solution.s);
  return step;
}

template <int d>
Problem<d> Stepper<d>::pose(const RunState<d>& run, double tau, const StepPlan& plan) {
  Solvers& solvers = solvers_for(run.state.mesh);
  std::optional<Problem<d>> problem;
  without_openmp([&] {
    problem = {scheme_equations(plan, physics_, run, tau, solvers.workspace.spaces, solvers.for_convection)};
  });
  for (const Model<d>& add_to : models_for<d>(plan, method_)) add_to(*problem);
  return *std::move(problem);
}

template <int d>
Eigen::VectorXd Stepper<d>::pressure_in(const RunState<d>& run, double tau, const StepPlan& plan) {
  const Problem<d> problem = pose(run, tau, plan);
  return solve(problem.equations, solvers_->workspace).p;
}

template <int d>
auto Stepper<d>::solvers_for(const Mesh<d>& mesh) -> Solvers& {
  if (solvers_ && solvers_->topology == mesh.topology) return *solvers_;
  solvers_.reset();  // so that two sets of factors are never held at once
  const Patterns patterns = method_.solver == SolverChoice::lu ? Patterns() : make_patterns(mesh);
  const auto make_solver = [&]() -> std::unique_ptr<Solver<d>> {
    if (method_.solver == SolverChoice::lu) return std::make_unique<ThreadedDirectSolver<d>>();
    return std::make_unique<FastSolver<d>>(patterns, counts_);
  };
  solvers_.reset(new Solvers{mesh.topology, {mesh, make_solver()}, LearningSolver<d>(make_solver())});
  hold_axis(mesh, solvers_->workspace.spaces);
  if (method_.contact.law == ContactLawChoice::pinned) pin_contact_line(mesh, solvers_->workspace.spaces);
  return *solvers_;
}

template <int d>
void Stepper<d>::accept(const Step<d>& step) {
  if (step.next.mesh.topology != solvers_->topology) return;
  solvers_->predictor.accept(step.outcome.solution.newton.x, step.motion.tau);
  if (step.plan.scheme == Scheme::midpoint) solvers_->projector.accept();
}

template <int d>
double Stepper<d>::project_velocity(State<d>& state, double tau) {
  Solvers& solvers = solvers_for(state.mesh);
  const Spaces<d>& spaces = solvers.workspace.spaces;
  const Mesh<d> before = state.mesh_before();
  Field<d> guess = state.u;
  spaces.velocity.apply_to(guess);
  const auto V = [&](const Element<d>& cell) { return weighted(before, state.u, cell); };
  const Projection<d> projection =
      project<d>(before, spaces.velocity, V, guess, mean_edge(before) / tau, solvers.projector);
  state.u = projection.u;
  spaces.mesh_velocity.apply_to(state.w);
  return projection.loss;
}

template class Stepper<2>;
template class Stepper<3>;

}  // namespace sessile
