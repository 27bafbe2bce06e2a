#include "gmsh/axis.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <vector>

#include "errors.h"
#include "gmsh/regions.h"

namespace sessile {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

/// The two straight sides of a half section. Side k is where coordinate k is least.
struct SectionSides {
  static constexpr int left = 0, bottom = 1;

  explicit SectionSides(const Mesh<2>& mesh) : level{HUGE_VAL, 0} {
    for (int v = 0; v < mesh.vertex_count(); ++v) level[left] = std::min(level[left], mesh.x(0, v));
    for (int v = 0; v < mesh.vertex_count(); ++v)
      tolerance = std::max(tolerance, gmsh_round_off * std::max(mesh.x(0, v) - level[left], mesh.x(1, v)));
  }
  [[nodiscard]] bool holds(int side, double coordinate) const {
    return std::abs(coordinate - level[side]) <= tolerance;
  }

  std::array<double, 2> level;
  double tolerance = 0;
};

/// What the names of the curves show: a sign, or an empty one if they agree with the reading.
std::optional<std::string> sign_in_names(const GmshFile& file, const std::string& axes,
                                         const SectionSides& sides, double bottom) {
  struct Clue {
    std::string_view words;
    int side;  ///< on which such a curve belongs
  };
  // The surest come first: a plane of symmetry may also stand in for the wall.
  constexpr std::array clues{Clue{" axis centerline centreline ", SectionSides::left},
                             Clue{" wall walls substrate plate solid floor ground ", SectionSides::bottom},
                             Clue{" symmetry sym symm axi axisymmetric axisymmetry ", SectionSides::left}};
  for (const Clue& clue : clues) {
    std::array<std::string, 2> name_on;
    for (const auto& [number, curve] : file.curves) {
      if (words_among(curve.name, clue.words).empty()) continue;
      for (const int side : {SectionSides::left, SectionSides::bottom}) {
        const int k = axes[side] - 'x';
        const double shift = side == SectionSides::bottom ? bottom : 0;
        if (sides.holds(side, curve.low[k] - shift) && sides.holds(side, curve.high[k] - shift))
          name_on[side] = curve.name;
      }
    }
    if (name_on[0].empty() == name_on[1].empty()) continue;
    const std::string& misplaced = name_on[1 - clue.side];
    return misplaced.empty() ? "" : text("the curve \"", misplaced, "\" runs along ", axes[clue.side]);
  }
  return std::nullopt;
}

/// The vertices of the curved surface, from the left side to the bottom; none if it does not join them.
std::vector<int> surface_between(const Mesh<2>& mesh, const SectionSides& sides) {
  const auto is_left = [&](int v) { return sides.holds(SectionSides::left, mesh.x(0, v)); };
  std::map<int, std::vector<int>> neighbours;
  for (const auto& facet : mesh.surface()) {
    const auto [a, b] = facet.vertices;
    if (is_left(a) && is_left(b)) continue;
    neighbours[a].push_back(b);
    neighbours[b].push_back(a);
  }
  std::vector<int> path;
  for (const auto& [v, next] : neighbours) {
    if (next.size() == 1 && is_left(v) && mesh.x(1, v) > 0) path = {v, next.front()};
  }
  while (!path.empty() && path.size() < neighbours.size() && neighbours[path.back()].size() == 2) {
    const std::vector<int>& next = neighbours[path.back()];
    path.push_back(next[next[0] == path[path.size() - 2] ? 1 : 0]);
  }
  if (path.empty() || mesh.x(1, path.back()) != 0) return {};
  return path;
}

/// By how much a surface misses a right angle with a side, and how far a coarse mesh leaves that in doubt.
struct Slant {
  double angle, doubt;
};

/// At the start of the path. The tangent is that of an arc through the first three vertices, and the doubt
/// comes from the change in curvature up to the fourth.
Slant slant_at(const Mesh<2>& mesh, const std::vector<int>& path, int side) {
  std::array<double, 3> direction{};
  std::array<double, 3> length{};
  for (int i = 0; i < 3; ++i) {
    const double away = mesh.x(side, path[i + 1]) - mesh.x(side, path[i]);
    const double along = mesh.x(1 - side, path[i + 1]) - mesh.x(1 - side, path[i]);
    direction[i] = std::atan2(along, away);
    length[i] = std::hypot(along, away);
  }
  const auto curvature = [&](int i) {
    return 2 * std::remainder(direction[i + 1] - direction[i], 360 * one_degree) /
           (length[i] + length[i + 1]);
  };
  return {std::abs(direction[0] - curvature(0) * length[0] / 2),
          2 * one_degree + 6 * std::abs(curvature(1) - curvature(0)) * length[0]};
}

/// A drop is smooth at its axis, and meets the wall at any angle. A cone slants at both, and tells nothing.
std::string sign_in_shape(const Mesh<2>& mesh, const SectionSides& sides, const std::string& axes) {
  const std::vector<int> path = surface_between(mesh, sides);
  if (path.size() < 4) return "";
  const Slant top = slant_at(mesh, path, SectionSides::left);
  const Slant foot = slant_at(mesh, {path.rbegin(), path.rend()}, SectionSides::bottom);
  if (top.angle <= top.doubt || foot.angle > std::min(foot.doubt, top.angle / 4)) return "";
  return text("about ", axes[1], " the drop would have a point, ", std::lround(top.angle / one_degree),
              "° off level, while about ", axes[0], " it is smooth");
}

}  // namespace

std::string axes_as_read(const std::string& axes, MeshAxis axis) {
  if (axis != MeshAxis::x) return axes;
  if (axes.size() != 2 || axes.front() != 'x')
    throw InputError("mesh_axis = x is for a half section: triangles in the x-y or the x-z plane");
  return {axes[1], axes[0]};
}

std::string sign_of_swapped_axis(const GmshFile& file, const std::string& axes, const Mesh<2>& mesh,
                                 double bottom) {
  const SectionSides sides(mesh);
  const std::optional<std::string> named = sign_in_names(file, axes, sides, bottom);
  return named ? *named : sign_in_shape(mesh, sides, axes);
}

void require_axis_as_read(const GmshFile& file, const std::string& axes, const Mesh<2>& mesh, double bottom) {
  const std::string sign = sign_of_swapped_axis(file, axes, mesh, bottom);
  if (sign.empty()) return;
  throw InputError(text("this half section seems to have ", axes[0], " as its axis, and not ", axes[1], ": ",
                        sign, ". ", axes[1] == 'x' ? "Leave out mesh_axis=x" : "Give mesh_axis=x",
                        ". If the axis really is ", axes[1],
                        ", put that side alone in a Physical Curve(\"axis\")"));
}

}  // namespace sessile
