// The numerical damping of a first-order step, confined to changes of the surface's shape (E3.4).
//
// The paper's tension damps every motion of the vertices, also along the surface. Near 0° and 180° that
// outweighs the physical forces by far. With `exact_tension`, this term takes its place.
#pragma once

#include "scheme/equations.h"

namespace sessile {

template <int d>
class NormalDamping {
 public:
  /// Adds the term to the equations, with an unknown for each direction in which the drop may travel.
  explicit NormalDamping(Equations<d>& equations);

  /// What it dissipates in the step with the solution s (E3.4).
  [[nodiscard]] double loss(const Equations<d>& equations, const Eigen::VectorXd& s) const;

 private:
  void add_terms(const Equations<d>& equations, const Eigen::VectorXd& s, Linearisation& sum) const;

  Field<d> normals_;  ///< of unit length
  Slots<d> travel_;   ///< the velocity c of a translation, which is not damped
};

}  // namespace sessile
