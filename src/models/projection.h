// The nearest velocity that is continuous, obeys the constraints and is discretely free of divergence (E2.4).
// A midpoint step ends with this projection, and so does the wetting of a facet.
#pragma once

#include "scheme/solver.h"

namespace sessile {

/// √(a point's share of the volume) · u at a cell's quadrature points. Half the sum of its squares is the
/// cell's kinetic energy, whichever mesh we speak of.
template <int d>
using WeightedVelocity = Field<d, d == 2 ? 7 : 14>;

template <int d>
WeightedVelocity<d> weighted(const Mesh<d>& mesh, const Field<d>& u, const Element<d>& cell);

/// The terms of factor · [weighted u − V, weighted v], which draw the weighted u toward V (E2.2).
template <int d>
Momentum<d> weighted_inertia(double factor, const SimplexValues<d>& cell, const WeightedVelocity<d>& V);

template <int d>
struct Projection {
  Field<d> u;
  Eigen::VectorXd impulse;  ///< the multiplier: a pressure times a time
  double loss;              ///< of kinetic energy: half the square of the distance
  double wall_impulse;      ///< with which the wall stops the flow across it
};

template <int d>
using WeightedField = std::function<WeightedVelocity<d>(const Element<d>& cell)>;

/// The velocity on this mesh whose weighted values are nearest to V. The guess must obey the constraints.
template <int d>
Projection<d> project(const Mesh<d>& mesh, const Constraints<d>& constraints, const WeightedField<d>& V,
                      const Field<d>& guess, double typical_velocity, Solver<d>& solver);

}  // namespace sessile
