// The pressure at the time of a snapshot.
//
// A step's pressure is a multiplier. It belongs to the step's end only in the paper's step, and there only if
// the step before was as long: it also holds the impulse that fits the old velocity to the new mesh, over τ.
#pragma once

#include "run/stepper.h"

namespace sessile {

template <int d>
class SnapshotPressure {
 public:
  SnapshotPressure(const Physics& physics, const Method& method, double capillary_time)
      : physics_(physics), method_(method), short_step_(1e-4 * capillary_time) {}

  /// From the last steps where they tell it, and otherwise from short trial steps that are thrown away.
  /// Throws StepFailure if those fail.
  Eigen::VectorXd of(const RunState<d>& run);

 private:
  Eigen::VectorXd from_trial_steps(const RunState<d>& run, const StepPlan& plan, double tau);
  [[nodiscard]] std::optional<Eigen::VectorXd> from_last_steps(const RunState<d>& run,
                                                               const StepPlan& plan) const;

  Physics physics_;
  Method method_;
  double short_step_;
  std::optional<Stepper<d>> trial_stepper_;  ///< kept, with its factors, while each snapshot needs it
};

}  // namespace sessile
