#include "scheme/equations.h"

#include "scheme/contact_line.h"

namespace sessile {
namespace {

/// A pairing enters twice (3.2): as ℓ(φ, w̃) in the kinematic equation, and as −ℓ(H̃, η) in the balance. With
/// φ = H̃ and η = w̃ the two cancel. Adds the first to the sum, and the second to the facet's force.
template <int d>
void add_pairing(const Pairing<d>& pairing, const Element<d - 1>& facet, const FacetMotion<d>& motion,
                 const SurfaceUnknowns<d>& unknowns, const Eigen::VectorXd& s, FacetForce<d>& force,
                 Linearisation& sum) {
  const FacetNormal<d> N = pairing.normal(motion);

  // The kinematic rows depend on w̃ twice: through N, which is this part, and directly.
  Matrix<d, d* d> kinematic_by_w = product(row_products(pairing.weights, motion.dx), N.derivative);
  for (int i = 0; i < d; ++i) {
    for (int j = 0; j < d; ++j) {
      const double weight = pairing.weights(i, j);
      if (weight == 0) continue;
      const Slot H = unknowns.H(facet.vertices[i]);
      const Slots<d> w = unknowns.w(facet.vertices[j]);

      // Corner i's kinematic row gains weight · w̃_j·N.
      for (int k = 0; k < d; ++k) {
        sum.residual(H.index) += weight * N.value(k) * w[k].value_in(s);
        kinematic_by_w(i, d * j + k) += weight * N.value(k);
      }
      // Corner j's balance gains −weight · H̃_i N, which depends on H̃_i as well as on dx.
      force.add(j, -weight * H.value_in(s), N);
      sum.add(w, Slots<1>{H}, -weight * N.value);
    }
  }
  sum.add(unknowns.H(facet.vertices), unknowns.w(facet.vertices), kinematic_by_w);
}

/// Adds forces to the balance. They depend on dx = τ w̃.
template <int d, int n>
void add_to_balance(const Linearised<d, n>& force, const Slots<std::size_t{d} * n>& w, double tau,
                    Linearisation& sum) {
  sum.add(w, flat(force.value));
  sum.add(w, w, tau * force.derivative);
}

}  // namespace

template <int d>
Linearisation linearise_surface(const Equations<d>& equations, const Eigen::VectorXd& s) {
  Linearisation sum(s.size());
  if (s.size() == 0) return sum;  // a surface without unknowns is free of stress
  const Mesh<d>& start = equations.start;
  const Physics& physics = equations.physics;
  const SurfaceUnknowns<d>& unknowns = equations.unknowns;
  const Field<d> dx = equations.tau * unknowns.velocities(s);

  sum.jacobian.reserve(4 * (d * d) * (d * d) * start.surface().size());  // a few local matrices a facet
  for (const auto& facet : start.surface()) {
    const FacetMotion<d> motion{start.corners(facet), gather<d>(dx, facet.vertices)};
    FacetForce<d> force = equations.tension(motion, physics);
    if (equations.gravity) force += equations.gravity(motion, physics);
    for (const Pairing<d>& pairing : equations.pairings)
      add_pairing(pairing, facet, motion, unknowns, s, force, sum);
    add_to_balance(force, unknowns.w(facet.vertices), equations.tau, sum);
  }
  for (const auto& piece : start.line()) {
    const LineMotion<d> motion{start.corners(piece), gather<d>(dx, piece.vertices)};
    const auto w = unknowns.w(piece.vertices);
    add_to_balance(equations.wetting(piece, motion, physics), w, equations.tau, sum);
    sum.add_linear(w, w, line_friction<d>(equations.fluid.mesh, piece, physics), s);
  }
  for (const auto& term : equations.more_terms) term(equations, s, sum);
  if (equations.obstacle) equations.obstacle(equations, s, sum);
  return sum;
}

template Linearisation linearise_surface(const Equations<2>&, const Eigen::VectorXd&);
template Linearisation linearise_surface(const Equations<3>&, const Eigen::VectorXd&);

}  // namespace sessile
