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
    const double length = mesh.metric.at(mesh.x(0, v)) * Vector<d>(conormals.col(v)).norm();
    vertices_.push_back({.speed = equations.unknowns.w(v)[0].index,
                         .force = equations.unknowns.add(1).index,
                         .weight = length / equations.physics.We});
  }
  equations.more_terms.push_back([forces = *this](const Equations<d>& /*equations*/, const Eigen::VectorXd& s,
                                                  Linearisation& sum) { forces.add_terms(s, sum); });
}

/// The force in the vertex's balance, and the law as the force's own equation (E4.1).
template <int d>
void ContactForces<d>::add_terms(const Eigen::VectorXd& s, Linearisation& sum) const {
  for (const auto& [speed, force, weight] : vertices_) {
    sum.residual(speed) += weight * s(force);
    sum.jacobian.push_back({speed, force, weight});

    const LawResidual law = law_(s(speed), s(force));
    sum.residual(force) += weight * law.value;
    sum.jacobian.push_back({force, speed, weight * law.by_speed});
    sum.jacobian.push_back({force, force, weight * law.by_force});
  }
}

template <int d>
void ContactForces<d>::hold_still(Eigen::VectorXd& s) const {
  for (const Vertex& v : vertices_) {
    if (law_(s(v.speed), s(v.force)).by_force == 0) s(v.speed) = 0;
  }
}

template <int d>
double ContactForces<d>::power(const Eigen::VectorXd& s) const {
  return sum_over(vertices_, [&](const Vertex& v) { return v.weight * s(v.force) * s(v.speed); });
}

template <int d>
bool ContactForces<d>::extrapolated(const Eigen::VectorXd& s) const {
  return std::any_of(vertices_.begin(), vertices_.end(),
                     [&](const Vertex& v) { return law_(s(v.speed), s(v.force)).extrapolated; });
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
