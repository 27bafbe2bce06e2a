// The free surface under an edit: how far it may change, where it curves, and how it keeps its volume.
#pragma once

#include "remesh/closed_mesh.h"

namespace sessile::remesh {

/// The part of the free surface that some cells hold, and the liquid in them.
template <int d>
class Patch {
 public:
  Patch(const ClosedMesh<d>& mesh, const Cells<d>& cells);

  /// Whether this patch may replace the other: it lies close to it, and is hardly more creased.
  [[nodiscard]] bool resembles(const Patch& other) const;

 private:
  double volume_ = 0;
  double area_ = 0;
  double crease_ = 0;  ///< the farthest that a facet's unit normal is from the patch's
};

/// A facet's contribution to the normal at its corner i. These weights are exact on a circle or a sphere.
template <int d>
Vector<d> normal_share(const FacetCorners<d>& x, int i) {
  Vector<d> share = area_vector<d>(x);
  for (int j = 1; j < d; ++j) share /= (x.col((i + j) % d) - x.col(i)).squaredNorm();
  return share;
}

/// The middle of an edge, lifted onto the smooth surface or contact line through its ends.
template <int d>
Vector<d> curved_midpoint(const ClosedMesh<d>& mesh, const Edge& edge, Place place);

/// Adds a small volume, of either sign, by moving the surface vertices of these cells along their normals.
/// It is exact to first order. If that would harm a cell, nothing moves.
template <int d>
void inflate(ClosedMesh<d>& mesh, const Cells<d>& cells, double volume);

}  // namespace sessile::remesh
