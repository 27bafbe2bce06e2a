// Flips, collapses and splits. Each takes place only if its worst new cell is better than `to_beat`, which
// must not be negative, and says whether it did.
#pragma once

#include "remesh/closed_mesh.h"

namespace sessile::remesh {

/// Removes an edge or a face: the cells around it are filled anew from the best of their other vertices.
template <int d>
bool flip(ClosedMesh<d>& mesh, std::span<const int> simplex, double to_beat);

/// Removes a vertex: its cells are filled from the best of `poles` that makes no long edge.
template <int d>
bool collapse(ClosedMesh<d>& mesh, int v, const std::vector<int>& poles, double to_beat);

/// Removes an edge: the cells around it are filled from a new vertex near its middle.
template <int d>
bool split(ClosedMesh<d>& mesh, const Edge& edge, double to_beat);

/// Where an edge lies.
template <int d>
Place place_of(const ClosedMesh<d>& mesh, const Edge& edge);

}  // namespace sessile::remesh
