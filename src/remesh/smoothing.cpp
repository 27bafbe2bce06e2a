#include "remesh/smoothing.h"

#include <limits>

#include <utility>

#include "remesh/patch.h"

namespace sessile::remesh {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Σ quality⁻⁶, which the worst cells dominate; or infinity as soon as it passes `to_beat`.
template <int d>
double badness(const ClosedMesh<d>& mesh, const Cells<d>& cells, double to_beat) {
  double sum = 0;
  for (const Cell<d>& cell : cells) {
    const double quality = mesh.quality(cell);
    const double cube = quality * quality * quality;
    if (quality <= 0 || (sum += 1 / (cube * cube)) > to_beat) return unbounded;
  }
  return sum;
}

/// Orthonormal directions in which v may move.
template <int d>
std::vector<Vector<d>> free_directions(const ClosedMesh<d>& mesh, int v, const Cells<d>& cells) {
  const Place place = mesh[v].place;
  std::vector<Vector<d>> directions;
  if (place == Place::surface) {
    // `tangents` would let round-off choose the directions at the top of a symmetric drop.
    const Vector<d> normal = mesh.volume_gradient(v, cells).normalized();
    const Vector<d> oblique = Vector<3>(0.83, 0.47, 0.29).head<d>();
    directions.push_back((oblique - oblique.dot(normal) * normal).normalized());
    if constexpr (d == 3) directions.push_back(cross(normal, directions[0]));
  } else if (place == Place::wall && mesh.on_axis(v)) {
    if (mesh[v].x(d - 1) > 0) directions.push_back(Vector<d>::Unit(d - 1));
  } else if (place != Place::line) {
    for (int k = 0; k < (place == Place::wall ? d - 1 : d); ++k) directions.push_back(Vector<d>::Unit(k));
  } else if (d == 3 && !mesh[v].held) {
    Vector<d> chord = Vector<d>::Zero();
    for (const Cell<d>& cell : cells) {
      if (has(cell, air) && has(cell, solid)) chord = mesh[cell[0] == v ? cell[1] : cell[0]].x - chord;
    }
    directions.push_back(chord.normalized());
  }
  return directions;
}

}  // namespace

template <int d>
void centre(ClosedMesh<d>& mesh, int v, const Cells<d>& cells) {
  const std::vector<Vector<d>> directions = free_directions(mesh, v, cells);
  const Patch<d> patch(mesh, cells);
  Vector<d>& x = mesh[v].x;
  const double lowest = x(d - 1) / 2;
  double best = badness(mesh, cells, unbounded);
  const auto try_move = [&](const Vector<d>& move) {
    const Vector<d> from = std::exchange(x, x + move);
    if (mesh.onto_shape && on_surface(mesh[v].place)) x = mesh.onto_shape(x);
    const double value = x(d - 1) >= lowest ? badness(mesh, cells, 0.99 * best) : unbounded;
    const bool better =
        value < unbounded && (!on_surface(mesh[v].place) || Patch<d>(mesh, cells).resembles(patch));
    better ? void(best = value) : void(x = from);
    return better;
  };

  // A compass search: try a step each way, and halve it when none helps.
  double step = unbounded;
  for (const int w : vertices_of<d>(cells)) {
    if (w != v) step = std::min(step, std::max((mesh[w].x - x).norm(), mesh[v].size / 4) / 4);
  }
  for (int round = 0, halvings = 0; round < 8 && halvings < 3; ++round) {
    bool moved = false;
    for (const Vector<d>& direction : directions)
      moved |= try_move(step * direction) || try_move(-step * direction);
    if (moved) continue;
    step /= 2;
    ++halvings;
  }
}

template <int d>
bool smooth(ClosedMesh<d>& mesh, int v) {
  const Cells<d>& cells = mesh[v].cells;
  const Vector<d> from = mesh[v].x;
  const double volume = mesh.volume(cells);
  const double worst = mesh.worst_quality(cells);
  centre(mesh, v, cells);
  if (mesh.worst_quality(cells) < 0.97 * worst) mesh[v].x = from;
  if (mesh[v].x == from) return false;
  if (mesh[v].place == Place::line) inflate(mesh, cells, volume - mesh.volume(cells));
  return true;
}

template void centre<2>(ClosedMesh<2>&, int, const Cells<2>&);
template void centre<3>(ClosedMesh<3>&, int, const Cells<3>&);
template bool smooth(ClosedMesh<2>&, int);
template bool smooth(ClosedMesh<3>&, int);

}  // namespace sessile::remesh
