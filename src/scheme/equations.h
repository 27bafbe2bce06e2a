// The equations of one step (7.1): the fluid's, and at each vertex of the free surface two more.
//
//     kinematic:  the vertex sweeps as much volume as the fluid carries through the surface around it;
//     balance:    the normal stress H̃ holds the forces of surface tension, gravity and the wall.
//
// A scheme is a choice of these parts.
#pragma once

#include <functional>
#include <vector>

#include "scheme/fluid.h"
#include "scheme/normal.h"
#include "scheme/surface_unknowns.h"

namespace sessile {

/// On each facet, the form Σ weights(i, j) φ_i η_j·N of a scalar φ and a vector η. The weights are symmetric.
template <int d>
struct Pairing {
  Matrix<d> weights;
  std::function<FacetNormal<d>(const FacetMotion<d>&)> normal;
};

template <int d>
using FacetForceRule = std::function<FacetForce<d>(const FacetMotion<d>&, const Physics&)>;

template <int d>
struct Equations {
  Mesh<d> start;  ///< Ω^m, from which the vertices move
  Fluid<d> fluid;
  Constraints<d> mesh_constraints;
  Physics physics;
  double tau;
  SurfaceUnknowns<d> unknowns;

  std::vector<Pairing<d>> pairings{};  ///< they add up; the paper has one
  FacetForceRule<d> tension{};
  FacetForceRule<d> gravity{};  ///< empty if the fluid feels gravity as a body force
  std::function<LineForce<d>(const LinePiece<d>&, const LineMotion<d>&, const Physics&)> wetting{};

  // The paper has none of these.
  using Term = std::function<void(const Equations&, const Eigen::VectorXd& s, Linearisation&)>;
  std::vector<Term> more_terms{};  ///< they add up, and may bring their own unknowns
  Term obstacle{};                 ///< an inequality, which replaces rows of the sum of all terms
  bool is_steep = false;  ///< whether a term is so steep in places that Newton's method needs a line search

  /// How many unknowns x = (u, p̃, s) has.
  [[nodiscard]] int size() const { return fluid.s_offset() + unknowns.size(); }

  /// Where u, p̃ and s begin and end in x.
  [[nodiscard]] std::vector<int> blocks() const { return {0, fluid.p_offset(), fluid.s_offset(), size()}; }
};

/// The residual of the surface's equations at s, without the fluid's flux, and its Jacobian (7.1).
template <int d>
Linearisation linearise_surface(const Equations<d>& equations, const Eigen::VectorXd& s);

}  // namespace sessile
