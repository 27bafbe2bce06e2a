#include "models/contact_forces.h"

#include <algorithm>

#include "mesh/measures.h"

namespace sessile {

template <int d>
ContactForces<d>::ContactForces(Equations<d>& equations, ContactLaw law) : law_(std::move(law)) {
  if (!law_) return;
  const Mesh<d>& mesh = equations.fluid.mesh;
  const Field<d> conormals = vertex_conormals(mesh);
  for (const int v : mesh.line_vertices()) {
    const Vector<d> conormal = conormals.col(v);
    Slots<d> along_conormal = equations.unknowns.w(v);
    for (int i = 0; i < d; ++i) along_conormal[i].weight *= conormal(i) / conormal.norm();
    vertices_.push_back({.along_conormal = along_conormal,
                         .force = equations.unknowns.add(1),
                         .weight = mesh.metric.at(mesh.x(0, v)) * conormal.norm() / equations.physics.We});
  }
  equations.more_terms.push_back([forces = *this](const Equations<d>& /*equations*/, const Eigen::VectorXd& s,
                                                  Linearisation& sum) { forces.add_terms(s, sum); });
}

template <int d>
double ContactForces<d>::Vertex::speed(const Eigen::VectorXd& s) const {
  return sum_over(along_conormal, [&](const Slot& term) { return term.value_in(s); });
}

/// The force in the vertex's balance, and the law as the force's own equation (E4.1).
template <int d>
void ContactForces<d>::add_terms(const Eigen::VectorXd& s, Linearisation& sum) const {
  for (const Vertex& v : vertices_) {
    const Slots<1> force{v.force};
    sum.add_linear(v.along_conormal, force, Vector<d>::Constant(v.weight), s);

    const LawResidual law = law_(v.speed(s), v.force.value_in(s));
    sum.add(force, Vector<1>::Constant(v.weight * law.value));
    sum.add(force, v.along_conormal, Matrix<1, d>::Constant(v.weight * law.by_speed));
    sum.add(force, force, Matrix<1>::Constant(v.weight * law.by_force));
  }
}

template <int d>
void ContactForces<d>::hold_still(Eigen::VectorXd& s) const {
  for (const Vertex& v : vertices_) {
    const int unknown = v.along_conormal[0].index;
    const bool slides_along_line = d == 3 && v.along_conormal[1].index != unknown;
    if (!slides_along_line && law_(v.speed(s), v.force.value_in(s)).by_force == 0) s(unknown) = 0;
  }
}

template <int d>
double ContactForces<d>::power(const Eigen::VectorXd& s) const {
  return sum_over(vertices_, [&](const Vertex& v) { return v.weight * v.force.value_in(s) * v.speed(s); });
}

template <int d>
bool ContactForces<d>::extrapolated(const Eigen::VectorXd& s) const {
  return std::any_of(vertices_.begin(), vertices_.end(),
                     [&](const Vertex& v) { return law_(v.speed(s), v.force.value_in(s)).extrapolated; });
}

template <int d>
void pin_contact_line(const Mesh<d>& mesh, Spaces<d>& spaces) {
  for (const int v : mesh.line_vertices()) spaces.mesh_velocity.hold(v);
}

template void pin_contact_line(const Mesh<2>&, Spaces<2>&);
template void pin_contact_line(const Mesh<3>&, Spaces<3>&);
template class ContactForces<2>;
template class ContactForces<3>;

}  // namespace sessile
