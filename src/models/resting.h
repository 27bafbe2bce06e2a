// The first rule for touching the wall: a vertex of the free surface may rest on it, but not pass it (E7.1).
#pragma once

#include "scheme/equations.h"

namespace sessile {

/// A mesh's wall is its boundary at z = 0, exactly. A vertex that rests on the wall without wetting it has
/// this height, which is zero in every sum.
constexpr double resting_height = 1e-30;

template <int d>
bool rests(const Mesh<d>& mesh, int v) {
  return mesh.place(v) == Place::surface && mesh.x(d - 1, v) <= resting_height;
}

/// Adds the wall's push to the equations (E7.1). It must be the last of their terms.
template <int d>
void keep_off_wall(Equations<d>& equations);

/// What the wall did in one step.
struct WallPush {
  std::vector<int> resting;  ///< the vertices that end the step on the wall
  std::vector<int> pressed;  ///< those of them that it pushes
  double loss = 0;           ///< its push times the height from which each arrived
};

/// From the solution s of equations that end with `keep_off_wall` (E7.2).
template <int d>
WallPush wall_push(const Equations<d>& equations, const Eigen::VectorXd& s);

}  // namespace sessile
