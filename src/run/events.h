// What may happen to a drop between two steps: it wets the wall or leaves it, its mesh is repaired, or it
// breaks, which ends the run.
#pragma once

#include "run/stepper.h"

namespace sessile {

/// A step under way, with the energy that its events took. The run changes only when one is committed.
template <int d>
struct Trial {
  RunState<d> run;
  double D_remesh = 0, D_contact = 0;
};

template <int d>
class Events {
 public:
  Events(const Physics& physics, const Method& method) : physics_(physics), method_(method) {}

  /// Applies all that is due after a step from the mesh `before`. Throws RunError if the drop breaks, and
  /// StepFailure if that, or a spoilt mesh, may be the fault of too long a step.
  void follow(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial, Stepper<d>& stepper) const;

  /// Repairs the mesh however good it is, if repairs are allowed.
  void force_repair(Trial<d>& trial) const { repair(trial, repair_now<d>); }

  /// The event that ends the run and is within twice its limit on this mesh, if there is one.
  [[nodiscard]] std::optional<StepFailure> imminent_breakage(const Mesh<d>& mesh) const {
    return breakage(mesh, 2);
  }

 private:
  [[nodiscard]] std::optional<StepFailure> breakage(const Mesh<d>& mesh, double leeway) const;
  void require_whole_drop(const Mesh<d>& before, const Step<d>& step) const;
  void touch_wall(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial, Stepper<d>& stepper) const;
  [[nodiscard]] double smallest_footprint(const Mesh<d>& mesh) const;
  void repair(Trial<d>& trial, bool (*how)(State<d>&, BestMesh&, const Resolution&)) const;

  Physics physics_;
  Method method_;
};

}  // namespace sessile
