// The other two rules for touching the wall, which act between steps: resting facets become wall, and a
// vanishing wetted patch becomes free surface. All vertices keep their numbers.
#pragma once

#include <optional>
#include <vector>

#include "scheme/physics.h"
#include "scheme/state.h"

namespace sessile {

/// A mesh with more or less wall, and the surface and wall energy that the change releases.
template <int d>
struct WallChange {
  Mesh<d> mesh;
  double released;
};

/// Resting facets beside the wetted patch become wall (E7.3). Without a patch, a facet that the wall presses
/// on at all its corners begins one. No vertex moves. Returns nothing if no facet is wetted.
template <int d>
std::optional<WallChange<d>> wet_resting_facets(const Mesh<d>& mesh, const std::vector<int>& pressed,
                                                const Physics& physics);

/// The vertex and its neighbours on the free surface, ascending.
template <int d>
std::vector<int> surface_star(const Mesh<d>& mesh, int v);

/// The whole wetted patch becomes free surface that rests on the wall. That releases a negative energy.
template <int d>
WallChange<d> leave_wall(const Mesh<d>& mesh, const Physics& physics);

/// The highest vertex of any pocket of air that the liquid has closed off against the wall, if there is one.
template <int d>
std::optional<int> top_of_trapped_air(const Mesh<d>& mesh);

}  // namespace sessile
