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
  SnapshotPressure(const Physics& physics, const Method& method, double capillary_time);

  /// From the last steps where they tell it, and otherwise from short trial steps that are thrown away.
  /// Throws StepFailure if those fail.
  Eigen::VectorXd of(const RunState<d>& run);

 private:
  Physics physics_;
  Method method_;
  double capillary_time_;
  Stepper<d> trial_stepper_;
};

}  // namespace sessile
