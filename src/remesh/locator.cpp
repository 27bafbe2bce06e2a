#include "remesh/locator.h"

#include <limits>

#include "mesh/measures.h"

namespace sessile::remesh {

template <int d>
Locator<d>::Locator(const Mesh<d>& mesh) : mesh_(mesh), box_width_(2 * mean_edge(mesh)) {
  for (const auto& cell : mesh.cells()) {
    const CellCorners<d> x = mesh.corners(cell);
    Box& bounds = bounds_.emplace_back(Box{centroid(x), centroid(x)});
    for (int i = 0; i < x.size(); ++i) {
      bounds.low(i % d) = std::min(bounds.low(i % d), x(i));
      bounds.high(i % d) = std::max(bounds.high(i % d), x(i));
    }
    for (const long box : boxes(bounds_.back())) cells_in_box_[box].push_back(int(bounds_.size()) - 1);
  }
}

/// Keys of the boxes that meet a region. Far boxes may share a key, which only adds candidates.
template <int d>
std::vector<long> Locator<d>::boxes(const Box& region) const {
  std::vector<long> keys{0};
  for (int k = 0; k < d; ++k) {
    const long last = std::lround(region.high(k) / box_width_);
    std::vector<long> longer;
    for (long i = std::lround(region.low(k) / box_width_); i <= last; ++i) {
      for (const long key : keys) longer.push_back(4099 * key + i);
    }
    keys = std::move(longer);
  }
  return keys;
}

template <int d>
auto Locator<d>::within(const Vector<d>& point, double reach) const -> std::vector<Location> {
  const Vector<d> margin = Vector<d>::Constant(reach);
  const Box region{point - margin, point + margin};
  std::vector<Location> found;
  for (const long box : boxes(region)) {
    const auto entry = cells_in_box_.find(box);
    if (entry == cells_in_box_.end()) continue;
    for (const int k : entry->second) {
      bool overlaps = true;
      for (int i = 0; i < d; ++i)
        overlaps &= bounds_[k].low(i) <= region.high(i) && region.low(i) <= bounds_[k].high(i);
      if (!overlaps) continue;
      const CellCorners<d> x = mesh_.corners(mesh_.cells()[k]);
      Vector<d + 1> lambda =
          product(transposed(barycentric_gradients<d>(x)), Vector<d>(point - Vector<d>(x.data())));
      lambda(0) += 1;
      found.push_back({&mesh_.cells()[k], lambda});
    }
  }
  return found;
}

template <int d>
auto Locator<d>::candidates(const Vector<d>& point) const -> std::vector<Location> {
  return within(point, 0);
}

template <int d>
auto Locator<d>::nearest(const Vector<d>& point) const -> Location {
  const double tie = 1e-9 * box_width_;
  Location best{};
  double distance = std::numeric_limits<double>::infinity();
  for (double reach = box_width_ / 64, searched = 0; distance > searched; searched = reach, reach *= 4) {
    for (Location location : within(point, reach)) {
      for (int i = 0; i <= d; ++i) location.lambda(i) = std::max(location.lambda(i), 0.0);
      location.lambda /= location.lambda.sum();
      const double miss = Vector<d>(product(mesh_.corners(*location.cell), location.lambda) - point).norm();
      if (miss > distance - tie) continue;
      best = location;
      distance = miss < tie ? 0 : miss;
    }
  }
  return best;
}

template class Locator<2>;
template class Locator<3>;

}  // namespace sessile::remesh
