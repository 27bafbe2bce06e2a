// The one operation that changes a mesh's topology: take out some cells, and fill the hole with the cells
// that join its sides to one vertex, the pole. Splits, collapses and flips differ only in hole and pole.
#pragma once

#include "remesh/closed_mesh.h"

namespace sessile::remesh {

template <int d>
class Cavity {
 public:
  /// The face of a cell opposite one of its corners.
  struct Side {
    Cell<d> cell;
    int corner;

    [[nodiscard]] bool holds(int v) const { return v != cell[corner] && has(cell, v); }

    /// The pole takes the place of the corner, so the new cell inherits the old one's orientation.
    [[nodiscard]] Cell<d> joined_to(int pole) const {
      Cell<d> joined = cell;
      joined[corner] = pole;
      return joined;
    }
  };

  explicit Cavity(const Cells<d>& cells);

  [[nodiscard]] const Cells<d>& cells() const { return cells_; }
  [[nodiscard]] Cells<d> filling(int pole) const;

  /// The quality of the worst cell of the filling; or of any of its cells that is no better than `to_beat`.
  [[nodiscard]] double quality(const ClosedMesh<d>& mesh, int pole, double to_beat) const;

  /// Takes in the cell behind the side that makes the worst cell with the pole, unless that is a ghost's.
  bool grow(const ClosedMesh<d>& mesh, int pole);

  /// Whether the filling leaves a manifold with the same wall, surface and line, in nearly the same places.
  [[nodiscard]] bool admits(const ClosedMesh<d>& mesh, int pole) const;

  /// Replaces the cells by the filling, and gives back the volume that this takes or adds.
  void fill(ClosedMesh<d>& mesh, int pole) const;

 private:
  void take_in(const Cell<d>& cell);
  [[nodiscard]] bool is_ball() const;
  [[nodiscard]] bool keeps_manifold(const ClosedMesh<d>& mesh, int pole) const;

  Cells<d> cells_;
  std::vector<Side> sides_;
};

}  // namespace sessile::remesh
