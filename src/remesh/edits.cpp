#include "remesh/edits.h"

#include <optional>

#include "remesh/cavity.h"
#include "remesh/patch.h"
#include "remesh/smoothing.h"

namespace sessile::remesh {
namespace {

constexpr double clearly_better = 1e-6;   ///< by less than this, the earlier candidate wins
constexpr double longest_new_edge = 1.6;  ///< over the wanted length

/// The best filling seen so far.
template <int d>
struct Contest {
  const ClosedMesh<d>& mesh;
  double quality;
  std::optional<std::pair<Cavity<d>, int>> winner = {};

  [[nodiscard]] bool makes_long_edge(const Cavity<d>& cavity, int pole) const {
    const std::vector<int> ends = vertices_of<d>(cavity.filling(pole));
    double longest = 0;
    for (const int v : ends) {
      if (mesh.around(Edge{pole, v}).empty()) longest = std::max(longest, mesh.stretch({pole, v}));
    }
    return !mesh[pole].cells.empty() && longest > longest_new_edge;
  }

  void enter(const Cavity<d>& cavity, int pole) {
    const double value = cavity.quality(mesh, pole, quality);
    if (value < quality + clearly_better || makes_long_edge(cavity, pole) || !cavity.admits(mesh, pole))
      return;
    quality = value;
    winner = {cavity, pole};
  }

  /// Enters the cavity as it grows away from the pole, which reaches what no single flip does.
  void enter_growing(Cavity<d> cavity, int pole) {
    enter(cavity, pole);
    const int most = d == 3 && quality < 0.3 ? 6 : 1;  // only poor tetrahedra are worth a long search
    for (int grown = 0; grown < most && cavity.grow(mesh, pole); ++grown) enter(cavity, pole);
  }
};

template <int d>
bool carry_out(ClosedMesh<d>& mesh, const Contest<d>& contest) {
  if (contest.winner) contest.winner->first.fill(mesh, contest.winner->second);
  return contest.winner.has_value();
}

}  // namespace

template <int d>
Place place_of(const ClosedMesh<d>& mesh, const Edge& edge) {
  const auto borders = [&](int ghost) { return !mesh.around(std::array{edge[0], edge[1], ghost}).empty(); };
  if (borders(air)) return borders(solid) ? Place::line : Place::surface;
  return borders(solid) ? Place::wall : Place::interior;
}

template <int d>
bool flip(ClosedMesh<d>& mesh, std::span<const int> simplex, double to_beat) {
  const Cavity<d> cavity(mesh.around(simplex));
  Contest<d> contest{mesh, to_beat};
  for (const int pole : vertices_of<d>(cavity.cells())) {
    if (std::ranges::find(simplex, pole) == simplex.end()) contest.enter_growing(cavity, pole);
  }
  return carry_out(mesh, contest);
}

template <int d>
bool collapse(ClosedMesh<d>& mesh, int v, const std::vector<int>& poles, double to_beat) {
  if (mesh[v].held) return false;
  const Cavity<d> cavity(mesh[v].cells);
  Contest<d> contest{mesh, to_beat};
  for (const int pole : poles) {
    if (pole != v && !mesh.around(Edge{v, pole}).empty()) contest.enter_growing(cavity, pole);
  }
  return carry_out(mesh, contest);
}

template <int d>
bool split(ClosedMesh<d>& mesh, const Edge& edge, double to_beat) {
  const Cavity<d> cavity(mesh.around(edge));
  if (cavity.cells().empty()) return false;
  const auto [a, b] = edge;
  const Place place = place_of(mesh, edge);
  const int pole = mesh.add({curved_midpoint(mesh, edge, place), (mesh[a].size + mesh[b].size) / 2, place,
                             place == Place::line && mesh[a].held && mesh[b].held});
  if (!mesh.onto_shape && cavity.quality(mesh, pole, 0) < clearly_better)
    mesh[pole].x = (mesh[a].x + mesh[b].x) / 2;
  if (!on_surface(place)) centre(mesh, pole, cavity.filling(pole));
  Contest<d> contest{mesh, to_beat};
  contest.enter_growing(cavity, pole);
  return carry_out(mesh, contest);
}

#define INSTANTIATE(d)                                                          \
  template Place place_of(const ClosedMesh<d>&, const Edge&);                   \
  template bool flip(ClosedMesh<d>&, std::span<const int>, double);             \
  template bool collapse(ClosedMesh<d>&, int, const std::vector<int>&, double); \
  template bool split(ClosedMesh<d>&, const Edge&, double);
INSTANTIATE(2)
INSTANTIATE(3)
#undef INSTANTIATE

}  // namespace sessile::remesh
