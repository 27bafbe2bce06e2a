#include "scheme/mdr.h"

namespace sessile {

template <int d>
Field<d> extend_into_bulk(const Mesh<d>& mesh, const Constraints<d>& constraints, Field<d> w,
                          Cholesky& cholesky) {
  // The energy is quadratic, so one Newton step from w reaches its minimum.
  const Constraints<d> given = with_surface_held(mesh, constraints);
  Linearisation sum(w.size());
  for_each_mesh_energy(mesh, [&](const auto& vertices, const auto& matrix) {
    const auto free = given.slots(vertices);
    sum.add(free, product(matrix, flat(gather<d>(w, vertices))));
    sum.add(free, free, matrix);
  });
  given.add_to(sum);

  cholesky.factorise(compress(static_cast<int>(w.size()), sum.jacobian));
  const Eigen::VectorXd correction = cholesky.solve(sum.residual);
  for (int k = 0; k < w.size(); ++k) w(k) -= correction(k);
  return w;
}

template Field<2> extend_into_bulk(const Mesh<2>&, const Constraints<2>&, Field<2>, Cholesky&);
template Field<3> extend_into_bulk(const Mesh<3>&, const Constraints<3>&, Field<3>, Cholesky&);

}  // namespace sessile
