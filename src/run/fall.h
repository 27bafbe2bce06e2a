// The free fall of a ball toward the wall.
#pragma once

#include <cmath>

#include "run/record.h"

namespace sessile {

/// As in the experiments of Gabbard and others (2025), a ball is in contact with the wall while the gap is
/// under this share of its radius.
constexpr double contact_gap = 0.02;

/// The time in which a body that approaches at this speed and with this acceleration closes a gap. It is
/// infinite if the body never does.
inline double time_to_close(double gap, double speed, double acceleration) {
  const double arrival = std::sqrt(speed * speed + 2 * acceleration * gap);
  return gap <= 0 ? 0 : speed + arrival > 0 ? 2 * gap / (speed + arrival) : HUGE_VAL;
}

inline double gravity_toward_wall(const Physics& physics) { return potential_gradient<2>(physics).y(); }

/// The gap at which a ball of this shape comes into contact.
inline double landing_gap(const Shape& ball) { return contact_gap * ball.width / 2; }

inline bool has_landed(const Shape& ball) { return ball.gap <= landing_gap(ball); }

/// How long the ball of this row will yet fall before it comes into contact.
inline double time_to_land(const Record& row, const Physics& physics) {
  return time_to_close(row.shape.gap - landing_gap(row.shape), -row.speeds.z_velocity,
                       gravity_toward_wall(physics));
}

/// The state after this time of free fall, for a ball that keeps its shape. It is the exact solution, and
/// keeps the energy. A step of the scheme could not be so long: its predicted mesh serves only while the drop
/// moves by about an edge.
template <int d>
State<d> after_free_fall(State<d> state, double time, const Physics& physics) {
  const Vector<d> gained = -time * potential_gradient<d>(physics);
  const Vector<d> shift = time * (mean_velocity(state) + gained / 2);
  const auto add = [](const Vector<d>& vector, Field<d>& field) {
    for (int point = 0; point < field.cols(); ++point) field.col(point) += vector;
  };
  for (Field<d>* x : {&state.mesh.x, &state.x_before}) add(shift, *x);
  for (Field<d>* velocity : {&state.u, &state.w}) add(gained, *velocity);
  return state;
}

}  // namespace sessile
