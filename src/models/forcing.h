// Gravity that changes in time. In the wall's frame, tilting and shaking both change the vector G = ∇Φ.
#pragma once

#include <functional>

#include "mesh/measures.h"
#include "scheme/physics.h"

namespace sessile {

constexpr int steps_in_a_period = 40;  ///< of a vibration, at least

/// What changes in time by itself. Each function is empty if its quantity is constant.
struct Forcing {
  std::function<Vector<2>(double t)> gravity{};  ///< G, along the wall and away from it
  std::function<double(double t)> flow_rate{};
  double period = HUGE_VAL;  ///< of the wall's vibration

  /// The physics of a step between these times, with the mean of G at its ends (E12.1).
  [[nodiscard]] Physics during(Physics physics, double from, double to) const {
    if (!gravity) return physics;
    const Vector<2> G = (gravity(from) + gravity(to)) / 2;
    physics.g = G.norm();
    physics.tilt = std::atan2(0 - G.x(), G.y());
    return physics;
  }

  [[nodiscard]] Physics at(const Physics& physics, double t) const { return during(physics, t, t); }

  /// The work that the change of G does in a step from one mesh to another (E12.1).
  template <int d>
  [[nodiscard]] double work(const Mesh<d>& before, const Mesh<d>& after, double from, double to) const {
    if (!gravity) return 0;
    const Vector<2> change = gravity(to) - gravity(from);
    const Vector<d> moment = (first_moment(before) + first_moment(after)) / 2;
    return change.x() * moment(0) + change.y() * moment(d - 1);
  }
};

}  // namespace sessile
