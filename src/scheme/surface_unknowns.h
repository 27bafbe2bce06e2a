// The unknowns s on the free surface: the normal stress H̃ at each vertex, then the mesh velocities w̃.
//
// A contact vertex has one unknown for w̃, its speed along the line's conormal (5.4). So it stays on the wall
// and does not slide along the line, with no need for the paper's multipliers.
#pragma once

#include <vector>

#include "fem/constraints.h"

namespace sessile {

/// Sizes below which a velocity and a stress count as small. Newton's method measures errors against them.
struct TypicalSizes {
  double velocity, stress;
};

template <int d>
class SurfaceUnknowns {
 public:
  /// No unknowns at all.
  explicit SurfaceUnknowns(const TypicalSizes& sizes) : typical(sizes) {}

  /// Numbers the unknowns, and gives each contact vertex its direction (5.4).
  SurfaceUnknowns(const Mesh<d>& mesh, const Constraints<d>& constraints, const TypicalSizes& sizes);

  TypicalSizes typical;

  /// One more unknown, with its typical size.
  Slot add(double typical_size) {
    typical_sizes_.push_back(typical_size);
    return {size() - 1, 1};
  }

  /// Gives a vertex's velocity other unknowns.
  void set_w(int vertex, const Slots<d>& slots) { w_[vertex] = slots; }

  [[nodiscard]] int size() const { return static_cast<int>(typical_sizes_.size()); }
  [[nodiscard]] double typical_size(int index) const { return typical_sizes_[index]; }
  [[nodiscard]] Slot H(int vertex) const { return H_[vertex]; }
  [[nodiscard]] Slots<d> w(int vertex) const { return w_[vertex]; }

  /// The stresses at the corners of a facet.
  [[nodiscard]] Slots<d> H(const std::array<int, d>& vertices) const {
    Slots<d> slots;
    for (int i = 0; i < d; ++i) slots[i] = H_[vertices[i]];
    return slots;
  }

  /// The velocities of several vertices, one after another.
  template <std::size_t n>
  [[nodiscard]] Slots<d * n> w(const std::array<int, n>& vertices) const {
    Slots<d * n> slots;
    for (std::size_t k = 0; k < d * n; ++k) slots[k] = w_[vertices[k / d]][k % d];
    return slots;
  }

  /// w̃ at every vertex of the mesh; zero off the free surface.
  [[nodiscard]] Field<d> velocities(const Eigen::VectorXd& s) const;

 private:
  std::vector<Slot> H_;
  std::vector<Slots<d>> w_;
  std::vector<double> typical_sizes_;
};

}  // namespace sessile
