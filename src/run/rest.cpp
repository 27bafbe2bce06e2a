#include "run/rest.h"

#include "models/drop_size.h"
#include "run/shape.h"
#include "scheme/ledger.h"

namespace sessile {

template <int d>
double distance_from_rest(const Equations<d>& equations, const Eigen::VectorXd& s, const State<d>& next) {
  const Mesh<d>& mesh = next.mesh;
  const Physics& physics = equations.physics;
  const Field<d> normals = vertex_normals(mesh);
  const Field<d> conormals = vertex_conormals(mesh);
  const auto share = [&](const Field<d>& vectors, int v) {
    return mesh.metric.at(mesh.x(0, v)) * Vector<d>(vectors.col(v)).norm();
  };
  const auto stress = [&](int v) { return equations.unknowns.H(v).value_in(s); };
  const auto speed = [&](int v) { return Vector<d>(next.w.col(v)).norm(); };
  const std::vector<int>& surface = mesh.surface_vertices();

  // In equilibrium H̃ is the same everywhere, and friction holds the line back by nothing.
  const double mean = sum_over(surface, [&](int v) { return share(normals, v) * stress(v); }) /
                      sum_over(surface, [&](int v) { return share(normals, v); });
  const double on_surface =
      sum_over(surface, [&](int v) { return share(normals, v) * std::abs(stress(v) - mean); });
  const double on_line =
      sum_over(mesh.line_vertices(), [&](int v) { return share(conormals, v) * physics.beta_c * speed(v); });

  // Near 0° and 180°, small forces stand for large changes of the footprint.
  const double sine = std::max(std::sin(physics.theta), 0.01);
  const double radius = drop_radius(mesh);
  const double tension = std::pow(radius, drop_dimension(mesh) - 2) / physics.We;
  double distance = (on_surface + on_line / sine) / (sine * tension);

  // A drop that swings through equilibrium is not at rest, and nor is one that the step itself holds back.
  distance = std::max(distance, std::sqrt(energy(next, physics).kinetic / (tension * radius)));
  for (const int v : surface) distance = std::max(distance, equations.tau * speed(v) / radius);
  return distance;
}

Physics physics_for_rest(Physics physics, const Method& method, double radius) {
  const ContactSettings& contact = method.contact;
  const bool path_matters = contact.law == ContactLawChoice::pinned || contact.theta_advancing ||
                            contact.theta_receding || method.starts_in_flight;
  const bool may_jump = physics.theta > radians(120) && physics.g * physics.We * radius * radius < 0.1;
  constexpr double ohnesorge = 10;
  if (method.until_rest() && may_jump && !path_matters)
    physics.Re = std::min(physics.Re, std::sqrt(physics.We / radius) / ohnesorge);
  return physics;
}

template <int d>
std::optional<std::string> why_no_rest(const RunState<d>& run, const Physics& physics, const Method& method) {
  const Mesh<d>& mesh = run.state.mesh;
  const ContactSettings& contact = method.contact;
  const Vector<d> gradient = potential_gradient<d>(physics);
  const double advancing = contact.theta_advancing.value_or(physics.theta);
  const bool is_pinned = contact.law == ContactLawChoice::pinned && !never_wets(physics);
  const bool can_hold =
      is_pinned || (contact.theta_receding.value_or(physics.theta) < advancing && !never_wets(physics));
  if (gradient(0) != 0 && !can_hold)
    return "it slides for ever, since only hysteresis or a pinned line can hold a drop on a slope";
  if (advancing == 0 && !is_pinned) return "at a contact angle of 0 it spreads for ever";

  const Shape shape = measure_shape(mesh);
  if (std::abs(run.travelled) > 3 * shape.width) return "it slides, and has gone three times its own length";
  const bool is_drawn_back = gradient(d - 1) > 0;
  if (!is_drawn_back && shape.gap > shape.width && measure_speeds(run.state).z_velocity > 0)
    return "it has left the wall, and nothing draws it back";
  return std::nullopt;
}

#define INSTANTIATE(d)                                                                              \
  template double distance_from_rest(const Equations<d>&, const Eigen::VectorXd&, const State<d>&); \
  template std::optional<std::string> why_no_rest(const RunState<d>&, const Physics&, const Method&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
