#include "scheme/direct.h"

#include "scheme/contact_line.h"
#include "scheme/step.h"

namespace sessile {
namespace {

template <int d>
FacetNormal<d> old_normal(const FacetMotion<d>& facet) {
  return {.value = area_vector<d>(facet.x)};
}

template <int d>
LineForce<d> old_wetting(const LinePiece<d>& piece, const LineMotion<d>& line, const Physics& physics) {
  return {.value = wetting<d>(piece, {line.x, Field<d, d - 1>::Zero()}, physics).value};
}

/// −(∇Φ, v) on one cell of the old mesh (4.2).
template <int d>
CellField<d> body_force(const CellValues<d>& cell, const Physics& physics) {
  const auto force = [&](const BasisValues<d>& /*at*/) -> Vector<d> {
    return -potential_gradient<d>(physics);
  };
  return cell.inner_product(2, force, p2_basis);
}

}  // namespace

template <int d>
Equations<d> direct_equations(const State<d>& now, const Physics& physics, double tau,
                              const Spaces<d>& spaces) {
  Equations<d> equations = consistent_equations(now, physics, tau, spaces);
  equations.pairings[0].normal = old_normal<d>;
  equations.wetting = old_wetting<d>;
  equations.gravity = nullptr;
  equations.fluid.momentum = [inertia = equations.fluid.momentum, mesh = now.mesh,
                              physics](const Element<d>& cell) {
    Momentum<d> terms = inertia(cell);
    terms.load += body_force<d>({mesh, cell}, physics);
    return terms;
  };
  return equations;
}

template Equations<2> direct_equations(const State<2>&, const Physics&, double, const Spaces<2>&);
template Equations<3> direct_equations(const State<3>&, const Physics&, double, const Spaces<3>&);

}  // namespace sessile
