#include "scheme/solver.h"

#include "scheme/mdr.h"

namespace sessile {
namespace {

/// For each row of J x, the size of the terms that it sums. No unknown counts as smaller than is typical.
template <int d>
Eigen::VectorXd row_scales(const Equations<d>& equations, const SparseMatrix& J, const Eigen::VectorXd& x) {
  const auto typical = [&](int j) {
    if (j < equations.fluid.p_offset()) return equations.unknowns.typical.velocity;
    if (j < equations.fluid.s_offset()) return equations.unknowns.typical.stress;
    return equations.unknowns.typical_size(j - equations.fluid.s_offset());
  };
  Eigen::VectorXd scale = Eigen::VectorXd::Zero(x.size());
  J.for_each(
      [&](int i, int j, double value) { scale(i) += std::abs(value) * (typical(j) + std::abs(x(j))); });
  return scale;
}

}  // namespace

template <int d>
NewtonResult DirectSolver<d>::solve(const Equations<d>& equations, const Eigen::VectorXd& guess) {
  // The fluid's equations are linear, so only the surface's corner of the matrix changes between iterations.
  const Linearisation fluid = assemble(equations.fluid, equations.size());
  const SparseMatrix A = compress(equations.size(), fluid.jacobian);
  const int surface_size = equations.unknowns.size();

  const auto iterate_at = [&](const Eigen::VectorXd& x) -> NewtonIterate {
    const Linearisation surface = linearise_surface(equations, x.tail(surface_size));
    SparseMatrix J = with_corner(A, compress(surface_size, surface.jacobian));
    Eigen::VectorXd r = A.times(x) + fluid.residual;
    r.tail(surface_size) += surface.residual;
    return {.error = relative_residual(r, row_scales(equations, J, x), equations.blocks()),
            .correction = [this, &equations, J = std::move(J), r] {
              lu_.factorise(J);
              return taken(equations, lu_.solve(r));
            }};
  };
  return newton(iterate_at, guess, equations.is_steep);
}

template <int d>
Field<d> DirectSolver<d>::extend(const Mesh<d>& mesh, const Constraints<d>& constraints, const Field<d>& w) {
  return extend_into_bulk(mesh, constraints, w, cholesky_);
}

template class DirectSolver<2>;
template class DirectSolver<3>;

}  // namespace sessile
