#include "gmsh/layout.h"

#include <algorithm>
#include <cstddef>
#include <map>

namespace sessile {
namespace {

/// The last coordinate is vertical. In 2D the second is 0.
using UprightPoint = std::array<double, 3>;

UprightPoint upright_point(const GmshFile& file, const std::string& axes, int node) {
  const std::array<double, 3>& x = file.nodes[node];
  return {x[axes.front() - 'x'], axes.size() == 3 ? x[1] : 0, x[axes.back() - 'x']};
}

UprightPoint from_to(const UprightPoint& a, const UprightPoint& b) {
  return {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
}

double dot_product(const UprightPoint& a, const UprightPoint& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// The corners of a facet in ascending order. In 2D the third is -1.
using FacetNodes = std::array<int, 3>;

/// A normal of the facet. Its length is that of the segment, or twice the area of the triangle.
UprightPoint facet_normal(const GmshFile& file, const std::string& axes, const FacetNodes& nodes) {
  const auto point = [&](int i) { return upright_point(file, axes, nodes[i]); };
  const UprightPoint a = from_to(point(0), point(1));
  const UprightPoint b = axes.size() == 3 ? from_to(point(0), point(2)) : UprightPoint{0, 1, 0};
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

struct PatchFacet {
  FacetNodes nodes;
  int patch;
  int opposite;           ///< the remaining corner of its cell
  bool is_outer = false;  ///< whether no other patch lies behind it
  UprightPoint normal{};  ///< of unit length, pointing out of the patch
};

/// The facets that bound each patch, apart from those at the bottom of the whole.
std::vector<PatchFacet> patch_boundaries(const GmshFile& file, const std::string& axes,
                                         const PatchList& patches) {
  const int d = file.dimension;
  GmshBox box;
  std::vector<PatchFacet> all;
  for (const int p : patches) {
    box.add(file, file.patches[p]);
    for (const GmshCell& cell : file.patches[p].cells) {
      for (int omitted = 0; omitted <= d; ++omitted) {
        FacetNodes nodes{-1, -1, -1};
        for (int i = 0; i < d; ++i) nodes[i] = cell[i < omitted ? i : i + 1];
        all.push_back({nodes, p, cell[omitted]});
      }
    }
  }
  std::sort(all.begin(), all.end(),
            [](const PatchFacet& a, const PatchFacet& b) { return a.nodes < b.nodes; });

  const auto point = [&](int node) { return upright_point(file, axes, node); };
  const double bottom = box.low[axes.back() - 'x'] + gmsh_round_off * box.size();
  std::vector<PatchFacet> boundaries;
  for (std::size_t i = 0; i < all.size(); ++i) {
    PatchFacet facet = all[i];
    const std::size_t twin = i > 0 && all[i - 1].nodes == facet.nodes ? i - 1 : i + 1;
    facet.is_outer = twin == all.size() || all[twin].nodes != facet.nodes;
    if (!facet.is_outer && all[twin].patch == facet.patch) continue;
    if (std::all_of(facet.nodes.begin(), facet.nodes.begin() + d,
                    [&](int v) { return point(v)[2] <= bottom; }))
      continue;
    facet.normal = facet_normal(file, axes, facet.nodes);
    const double inward = dot_product(facet.normal, from_to(point(facet.nodes[0]), point(facet.opposite)));
    const double length = std::sqrt(dot_product(facet.normal, facet.normal));
    if (!(length > 0 && std::isfinite(length))) continue;  // a later check names such a cell
    for (double& component : facet.normal) component /= inward > 0 ? -length : length;
    boundaries.push_back(facet);
  }
  return boundaries;
}

/// Whether outer facets of two patches meet in a concave angle, by more than a smooth surface's facets do.
bool has_concave_seam(const GmshFile& file, const std::string& axes, const std::vector<PatchFacet>& facets) {
  constexpr double cos_of_20_degrees = 0.94;
  const int d = file.dimension;
  std::map<std::array<int, 2>, const PatchFacet*> first_at_ridge;
  for (const PatchFacet& facet : facets) {
    for (int far = 0; far < d && facet.is_outer; ++far) {
      const int a = facet.nodes[(far + 1) % d];
      const int b = facet.nodes[(far + d - 1) % d];
      const PatchFacet& other =
          *first_at_ridge.try_emplace({std::min(a, b), std::max(a, b)}, &facet).first->second;
      if (other.patch == facet.patch || dot_product(other.normal, facet.normal) > cos_of_20_degrees) continue;
      const UprightPoint away =
          from_to(upright_point(file, axes, a), upright_point(file, axes, facet.nodes[far]));
      if (dot_product(other.normal, away) > 0) return true;
    }
  }
  return false;
}

/// The slopes of a patch's boundary. A facet that is neither level nor upright is slanted.
struct PatchSlopes {
  static constexpr double tolerance = 1e-4;

  bool exposed = false;
  bool upright_outside = false;
  bool slanted_outside = false;
  double least_slant = 1, most_slant = 0;  ///< of the normals' vertical components

  void add(const PatchFacet& facet) {
    const double vertical = std::abs(facet.normal[2]);
    const bool slanted = vertical > tolerance && std::hypot(facet.normal[0], facet.normal[1]) > tolerance;
    exposed = exposed || facet.is_outer;
    upright_outside = upright_outside || (facet.is_outer && vertical <= tolerance);
    slanted_outside = slanted_outside || (facet.is_outer && slanted);
    if (!slanted) return;
    least_slant = std::min(least_slant, vertical);
    most_slant = std::max(most_slant, vertical);
  }

  [[nodiscard]] bool is_box() const { return upright_outside && !slanted_outside; }
  [[nodiscard]] bool is_rounded() const { return most_slant > least_slant + tolerance; }
};

}  // namespace

void GmshBox::add(const GmshFile& file, const GmshPatch& patch) {
  for (const GmshCell& cell : patch.cells) {
    for (int i = 0; i <= file.dimension; ++i) {
      for (int k = 0; k < 3; ++k) {
        low[k] = std::min(low[k], file.nodes[cell[i]][k]);
        high[k] = std::max(high[k], file.nodes[cell[i]][k]);
      }
    }
  }
}

double GmshBox::size() const { return std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]}); }

double patch_volume(const GmshFile& file, const std::string& axes, const GmshPatch& patch) {
  const int d = file.dimension;
  double sum = 0;
  for (const GmshCell& cell : patch.cells) {
    const UprightPoint edge = from_to(upright_point(file, axes, cell[0]), upright_point(file, axes, cell[d]));
    sum += std::abs(dot_product(facet_normal(file, axes, {cell[0], cell[1], cell[2]}), edge));
  }
  return sum / (d == 2 ? 2 : 6);
}

PatchLayout layout_of(const GmshFile& file, const std::string& axes, const PatchList& patches) {
  const std::vector<PatchFacet> facets = patch_boundaries(file, axes, patches);
  std::vector<PatchSlopes> slopes(file.patches.size());
  for (const PatchFacet& facet : facets) slopes[facet.patch].add(facet);
  GmshBox whole;
  for (const int p : patches) whole.add(file, file.patches[p]);

  PatchLayout layout;
  const int up = axes.back() - 'x';
  bool any_box = false;
  bool any_drop = false;  // a patch that is rounded, or that is covered and stands on the bottom
  double volume = 0;
  double core_volume = 0;
  for (const int p : patches) {
    if (file.patches[p].cells.empty()) continue;
    GmshBox box;
    box.add(file, file.patches[p]);
    const bool on_bottom = box.low[up] <= whole.low[up] + gmsh_round_off * whole.size();
    const double own_volume = patch_volume(file, axes, file.patches[p]);
    any_box = any_box || slopes[p].is_box();
    any_drop = any_drop || slopes[p].is_rounded() || (!slopes[p].exposed && on_bottom);
    volume += own_volume;
    if (slopes[p].exposed) continue;
    layout.covered.push_back(p);
    if (slopes[p].is_rounded()) core_volume += own_volume;
  }
  layout.has_box = any_box && any_drop;
  layout.has_crease = has_concave_seam(file, axes, facets);
  if (core_volume > 0) layout.core_share = core_volume / volume;
  return layout;
}

}  // namespace sessile
