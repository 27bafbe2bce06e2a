// What may happen to a drop between two steps: it wets the wall or leaves it, its mesh is repaired, or it
// breaks, which ends the run unless `breakup = continue`.
#pragma once

#include "run/conditions.h"
#include "run/stepper.h"

namespace sessile {

/// A step under way, with all that it has booked so far. The run changes only when one is committed.
template <int d>
struct Trial {
  RunState<d> run;
  Ledger ledger{};
  Vector<d> impulse = Vector<d>::Zero();  ///< of the drop on the wall
};

/// The events around one planned step. All that it is given must outlive it.
template <int d>
struct Events {
  Conditions conditions;  ///< at the time of the events
  const Method& method;
  const StepPlan& plan;
  Stepper<d>& stepper;

  /// A ball that is set down on a wettable wall wets it before its first step.
  void set_down(Trial<d>& trial) const;

  /// Applies all that is due after a step from the mesh `before`. Throws RunError if the drop breaks, and
  /// StepFailure if that, or a spoilt mesh, may be the fault of too long a step.
  void follow(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial) const;

  /// Repairs the mesh however good it is, if repairs are allowed.
  void force_repair(Trial<d>& trial) const { repair(trial, repair_now<d>); }

  /// Throws RunError if the drop's shape explains why no step can be taken from this mesh.
  void blame_breakage(const Mesh<d>& mesh) const;

 private:
  [[nodiscard]] RunError ending_by(const RunError& breakage) const;
  [[nodiscard]] std::optional<StepFailure> breakage(const Mesh<d>& mesh, double margin) const;
  void require_whole_drop(const Mesh<d>& before, const Step<d>& step) const;
  void break_up(const Step<d>& step, Trial<d>& trial) const;
  [[nodiscard]] bool can_wet() const;
  void touch_wall(const Mesh<d>& before, const Step<d>& step, Trial<d>& trial) const;
  bool wet(const std::vector<int>& pressed, double tau, Trial<d>& trial) const;
  void wet_at_point(int v, double tau, Trial<d>& trial) const;
  [[nodiscard]] double smallest_footprint(const Mesh<d>& mesh) const;
  void repair(Trial<d>& trial, bool (*how)(State<d>&, BestMesh&, const Resolution&)) const;
};

}  // namespace sessile
