// The choices that a run makes on top of the paper's step. All values are dimensionless.
#pragma once

#include <cmath>
#include <optional>

#include "models/contact_law.h"
#include "remesh/resolution.h"

namespace sessile {

enum class Scheme { consistent, direct, midpoint };
enum class SolverChoice { automatic, lu };
enum class Tangential { automatic, bgn, drift_free, none };  // `none` serves only trial steps
enum class Remesh { automatic, off };

struct Method {
  Scheme scheme = Scheme::consistent;
  SolverChoice solver = SolverChoice::automatic;
  Tangential tangential = Tangential::automatic;
  Remesh remesh = Remesh::automatic;
  ContactSettings contact;
  double lumping = 1;
  Resolution resolution;
  bool starts_in_flight = false;  ///< the rules for touching the wall then hold even with `remesh = off`
  double tau = 0.01;
  double t_end = 5;  ///< infinite for `t_end = rest`
  double snapshot_every = 0.1;
  std::optional<double> step_tolerance;

  [[nodiscard]] bool until_rest() const { return std::isinf(t_end); }
};

/// Whether the wall repels the liquid altogether, so that it is never wetted.
inline bool never_wets(const Physics& physics) { return physics.theta >= std::numbers::pi; }

/// Whether the drop may rest on the wall, wet it and leave it. In the paper's method it may not.
inline bool has_wall_rules(const Physics& physics, const Method& method) {
  return method.remesh != Remesh::off || method.starts_in_flight || never_wets(physics);
}

}  // namespace sessile
