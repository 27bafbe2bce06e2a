#include "models/wetting.h"

#include <utility>

#include "models/drop_size.h"
#include "models/resting.h"

namespace sessile {
namespace {

/// (1 + cos θ_Y)/We times the area of the facets whose corners are all at z = 0: what wetting them releases.
template <int d>
double adhesion(const Mesh<d>& mesh, const std::vector<Element<d - 1>>& facets, const Physics& physics) {
  const double area = sum_over(facets, [&](const Element<d - 1>& facet) {
    const FacetCorners<d> x = mesh.corners(facet);
    const bool is_wet = std::ranges::all_of(facet.vertices, [&](int v) { return mesh.x(d - 1, v) == 0; });
    return is_wet ? mesh.metric.mean(x) * area_vector<d>(x).norm() : 0;
  });
  return (1 + std::cos(physics.theta)) / physics.We * area;
}

/// The corners of the pressed facet that is nearest to the middle of the drop. In a round drop it must reach
/// the axis, or the patch would be a ring.
template <int d>
std::vector<int> first_patch(const Mesh<d>& mesh, const std::vector<int>& pressed) {
  const Vector<d> middle =
      is_revolved(mesh) ? Vector<d>::Zero() : Vector<d>(first_moment(mesh) / volume(mesh));
  std::vector<int> best;
  double least = HUGE_VAL;
  for (const auto& facet : mesh.surface()) {
    const auto is_pressed = [&](int v) { return std::ranges::binary_search(pressed, v); };
    const auto is_off_axis = [&](int v) { return mesh.x(0, v) > 0; };
    if (!std::ranges::all_of(facet.vertices, is_pressed)) continue;
    if (is_revolved(mesh) && std::ranges::all_of(facet.vertices, is_off_axis)) continue;
    const double distance = Vector<d>(centroid(mesh.corners(facet)) - middle).norm();
    if (distance > (1 - 1e-9) * least) continue;
    least = distance;
    best.assign(facet.vertices.begin(), facet.vertices.end());
  }
  return best;
}

/// Whether the patch stays a disc if v joins it: v's wet neighbours are those of one fan of facets.
template <int d>
bool extends_patch(const Mesh<d>& mesh, int v) {
  std::vector<int> neighbours;
  int facets = 0;
  for (const auto& facet : mesh.surface()) {
    if (std::ranges::count(facet.vertices, v) == 0) continue;
    int wet = 0;
    for (const int other : facet.vertices) {
      if (mesh.x(d - 1, other) != 0) continue;
      ++wet;
      if (std::ranges::count(neighbours, other) == 0) neighbours.push_back(other);
    }
    if (wet == d - 1) ++facets;
  }
  return d == 2 ? facets == 1 : facets > 0 && std::ssize(neighbours) == facets + 1;
}

}  // namespace

template <int d>
std::optional<WallChange<d>> wet_resting_facets(const Mesh<d>& mesh, const std::vector<int>& pressed,
                                                const Physics& physics) {
  Mesh<d> lowered = mesh;
  const std::vector<int> first = mesh.wall().empty() ? first_patch(mesh, pressed) : std::vector<int>();
  for (const int v : first) lowered.x(d - 1, v) = 0;
  bool changed = !first.empty();
  for (bool growing = true; std::exchange(growing, false);) {
    for (const int v : mesh.surface_vertices()) {
      if (!rests(mesh, v) || lowered.x(d - 1, v) == 0 || !extends_patch(lowered, v)) continue;
      lowered.x(d - 1, v) = 0;
      changed = growing = true;
    }
  }
  if (!changed) return std::nullopt;
  return WallChange<d>{make_mesh<d>(lowered.x, mesh.cell_list(), mesh.metric),
                       adhesion(lowered, mesh.surface(), physics)};
}

template <int d>
WallChange<d> leave_wall(const Mesh<d>& mesh, const Physics& physics) {
  Field<d> x = mesh.x;
  for (int v = 0; v < x.cols(); ++v) x(d - 1, v) = std::max(x(d - 1, v), resting_height);
  return {make_mesh<d>(x, mesh.cell_list(), mesh.metric), -adhesion(mesh, mesh.wall(), physics)};
}

template <int d>
std::optional<int> top_of_trapped_air(const Mesh<d>& mesh) {
  const auto is_raised = [&](int v) { return mesh.x(d - 1, v) > resting_height; };
  const auto is_lower = [&](int a, int b) { return mesh.x(d - 1, a) < mesh.x(d - 1, b); };

  // The open air is what can be reached from the drop's top along edges of the surface that are off the wall.
  std::vector<bool> is_open(mesh.vertex_count());
  is_open[*std::ranges::max_element(mesh.surface_vertices(), is_lower)] = true;
  for (bool spreading = true; std::exchange(spreading, false);) {
    for (const auto& facet : mesh.surface()) {
      if (std::ranges::none_of(facet.vertices, [&](int v) { return is_open[v]; })) continue;
      for (const int v : facet.vertices) {
        if (is_raised(v) && !is_open[v]) spreading = is_open[v] = true;
      }
    }
  }
  std::optional<int> top;
  for (const int v : mesh.surface_vertices()) {
    if (is_raised(v) && !is_open[v] && (!top || is_lower(*top, v))) top = v;
  }
  return top;
}

#define INSTANTIATE(d)                                                                              \
  template std::optional<WallChange<d>> wet_resting_facets(const Mesh<d>&, const std::vector<int>&, \
                                                           const Physics&);                         \
  template WallChange<d> leave_wall(const Mesh<d>&, const Physics&);                                \
  template std::optional<int> top_of_trapped_air(const Mesh<d>&);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile
