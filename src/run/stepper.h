// One step of a given size, by whichever scheme, geometry, tangential rule and contact law the run asks for.
#pragma once

#include <memory>

#include "fast/predictor.h"
#include "fast/solver_counts.h"
#include "models/projection.h"
#include "models/resting.h"
#include "run/method.h"
#include "run/run_state.h"
#include "scheme/ledger.h"
#include "scheme/step.h"

namespace sessile {

template <int d>
struct Step {
  State<d> next;
  Dissipation lost;
  WallPush wall;
  PastStep<d> motion;
  NewtonResult newton;
  std::optional<Projection<d>> projection;  ///< that ended a midpoint step
  bool damps_shape_alone = false;           ///< whether its `D_surface` is that of `NormalDamping`
  bool law_extrapolated = false;
  double distance_from_rest = 1;  ///< measured only for `t_end = rest`
};

/// The paper's sliding is an amount per step. It suits fixed steps, and would undo a repair.
bool slides_without_drift(const Method& method, const Incidents& incidents);

template <int d>
class Stepper {
 public:
  /// Throws InputError if the method's parts do not go together.
  Stepper(const Physics& physics, const Method& method);

  /// Throws StepFailure. A step that is not accepted afterwards leaves no trace.
  Step<d> take(const RunState<d>& run, double tau) { return take(run, tau, method_.scheme); }

  /// The same by another scheme than the method's.
  Step<d> take(const RunState<d>& run, double tau, Scheme scheme);

  /// The pressure of a step, for less than the whole step costs.
  Eigen::VectorXd pressure_in(const RunState<d>& run, double tau);

  /// Lets later steps start Newton's method from this one, the last that was taken.
  void accept(const Step<d>& step);

  /// Projects the state's velocity onto its mesh's constraints, and returns the kinetic energy that is lost.
  double project_velocity(State<d>& state, double tau);

  /// What the linear solvers have done, on all meshes so far.
  [[nodiscard]] const SolverCounts& solver_counts() const { return counts_; }

 private:
  struct Problem;

  Problem pose(const RunState<d>& run, double tau, Scheme scheme);
  void prepare_for(const Mesh<d>& mesh);
  [[nodiscard]] bool damps_shape_alone(const RunState<d>& run, Scheme scheme) const;
  [[nodiscard]] Equations<d> equations_for(const RunState<d>& run, double tau, Scheme scheme) const;

  Physics physics_;
  Method method_;
  std::shared_ptr<const Topology<d>> topology_;  ///< which the workspace and the solvers serve
  std::unique_ptr<Workspace<d>> workspace_;
  std::unique_ptr<Projector<d>> projector_;
  Predictor predictor_;
  SolverCounts counts_;
};

}  // namespace sessile
