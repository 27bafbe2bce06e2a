// The choices that a case makes on top of the paper's step. All values are dimensionless. plan.h says what
// follows from them for each step.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "models/contact_law.h"
#include "models/model.h"
#include "remesh/resolution.h"

namespace sessile {

enum class Scheme { consistent, direct, midpoint };
enum class Convection { skew, conservative };
enum class SolverChoice { automatic, lu };
enum class Tangential { automatic, bgn, drift_free };
enum class Remesh { automatic, off };

struct Method {
  Scheme scheme = Scheme::consistent;
  Convection convection = Convection::skew;
  SolverChoice solver = SolverChoice::automatic;
  Tangential tangential = Tangential::automatic;
  Remesh remesh = Remesh::automatic;
  ContactSettings contact;
  std::vector<Effect> effects;
  double lumping = 1;
  Resolution resolution;
  bool began_as_ball = false;  ///< in this run, or in the one that it started from

  double tau = 0.01;
  double t_end = 5;  ///< infinite for `t_end = rest`
  std::optional<double> step_tolerance;
  bool falls_in_long_steps = false;  ///< whether steps may be longer than `tau` until a ball first lands
  double snapshot_every = 0.1;
  double snapshots_from = 0;  ///< the end of a long fall, which gets only a few

  [[nodiscard]] bool until_rest() const { return std::isinf(t_end); }
};

/// Whether the wall repels the liquid altogether, so that it is never wetted.
inline bool never_wets(const Physics& physics) { return physics.theta >= std::numbers::pi; }

}  // namespace sessile
