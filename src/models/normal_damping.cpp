#include "models/normal_damping.h"

#include "models/drop_size.h"
#include "scheme/surface_tension.h"

namespace sessile {

template <int d>
NormalDamping<d>::NormalDamping(Equations<d>& equations) : normals_(vertex_normals(equations.start)) {
  const Mesh<d>& mesh = equations.start;
  for (const int v : mesh.surface_vertices()) {
    if (mesh.metric.at(mesh.x(0, v)) == 0) normals_(0, v) = 0;  // on the axis
    normals_.col(v) = Vector<d>(normals_.col(v)).normalized();
  }
  const double typical = equations.unknowns.typical.velocity;
  if (potential_gradient<d>(equations.physics).x() != 0) travel_[0] = equations.unknowns.add(typical);
  if (mesh.wall().empty()) travel_[d - 1] = equations.unknowns.add(typical);
  equations.more_terms.push_back(std::bind_front(&NormalDamping::add_terms, *this));
}

/// The gradient of τ/(4 We) ∫ |∇_Γ f|² by w̃ and by c, where f = (w̃ − c)·ν at each vertex (E3.4).
template <int d>
void NormalDamping<d>::add_terms(const Equations<d>& equations, const Eigen::VectorXd& s,
                                 Linearisation& sum) const {
  const Mesh<d>& mesh = equations.start;
  for (const auto& facet : mesh.surface()) {
    const FacetCorners<d> x = mesh.corners(facet);
    const Matrix<d> K =
        equations.tau / (2 * equations.physics.We) * mesh.metric.mean(x) * surface_stiffness<d>(x);
    Slots<d*(d + 1)> unknowns;
    std::ranges::copy(travel_, std::ranges::copy(equations.unknowns.w(facet.vertices), unknowns.begin()).out);
    Matrix<d, d*(d + 1)> f = Matrix<d, d*(d + 1)>::Zero();
    for (int k = 0; k < d * d; ++k) {
      f(k / d, k) = normals_(k % d, facet.vertices[k / d]);
      f(k / d, d * d + k % d) = -f(k / d, k);
    }
    sum.add_linear(unknowns, unknowns, product(transposed(f), product(K, f)), s);
  }
}

template <int d>
double NormalDamping<d>::loss(const Equations<d>& equations, const Eigen::VectorXd& s) const {
  const Mesh<d>& mesh = equations.start;
  const Field<d> w = equations.unknowns.velocities(s);
  return sum_over(mesh.surface(), [&](const Element<d - 1>& facet) {
    Vector<d> shift = Vector<d>::Zero();  // of each corner, along its normal
    for (int k = 0; k < d * d; ++k) {
      const int v = facet.vertices[k / d];
      shift(k / d) += equations.tau * (w(k % d, v) - travel_[k % d].value_in(s)) * normals_(k % d, v);
    }
    const FacetCorners<d> x = mesh.corners(facet);
    const double area = area_vector<d>(x).norm();
    const Vector<d> slope = product(area_gradients<d>(x), shift) / area;
    return mesh.metric.mean(x) * area * slope.squaredNorm() / (2 * equations.physics.We);
  });
}

template class NormalDamping<2>;
template class NormalDamping<3>;

}  // namespace sessile
