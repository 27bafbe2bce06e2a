// Finds the cells of a mesh near a point, through a grid of boxes that each list the cells that touch them.
#pragma once

#include <unordered_map>
#include <vector>

#include "mesh/mesh.h"

namespace sessile::remesh {

template <int d>
class Locator {
 public:
  /// A point in barycentric coordinates. If the least of them is negative, the point is outside the cell.
  struct Location {
    const Element<d>* cell;
    Vector<d + 1> lambda;
  };

  explicit Locator(const Mesh<d>& mesh);

  /// The point in each cell whose bounding box holds it.
  [[nodiscard]] std::vector<Location> candidates(const Vector<d>& point) const;

  /// The point if it lies in the mesh, or else a point of the mesh close to it.
  [[nodiscard]] Location nearest(const Vector<d>& point) const;

 private:
  struct Box {
    Vector<d> low, high;
  };

  [[nodiscard]] std::vector<long> boxes(const Box& region) const;
  [[nodiscard]] std::vector<Location> within(const Vector<d>& point, double reach) const;

  Mesh<d> mesh_;
  double box_width_;
  std::vector<Box> bounds_;
  std::unordered_map<long, std::vector<int>> cells_in_box_;
};

}  // namespace sessile::remesh
