// Distorted drops, and what must hold for the mesh of any drop.
#pragma once

#include <doctest/doctest.h>

#include <random>

#include "mesh/generate.h"
#include "mesh/measures.h"
#include "remesh/whole_drop.h"

namespace sessile::remesh {

template <int d>
using In = std::integral_constant<int, d>;

/// Between low and high, and the same with every standard library.
inline double uniform(std::mt19937& random, double low, double high) {
  return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
}

/// A coarse half ball, sheared and squashed, with its vertices off the surface shaken.
template <int d>
Mesh<d> distorted_drop(std::mt19937& random) {
  const double h = d == 2 ? 0.2 : 0.35;
  Mesh<d> mesh = half_ellipsoid<d>(Vector<d>::Ones(), h);
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (on_surface(mesh.place(v))) continue;
    for (int k = 0; k < (on_wall(mesh.place(v)) ? d - 1 : d); ++k)
      mesh.x(k, v) += h * uniform(random, -0.15, 0.15);
  }
  const double shear =
      uniform(random, -0.7, 0.7);  // drawn by itself, since compilers order operands differently
  mesh.x.row(0) = uniform(random, 1, 2) * mesh.x.row(0) + shear * mesh.x.row(d - 1);
  mesh.x.row(d - 1) *= uniform(random, 0.4, 0.8);
  return mesh;
}

/// The mesh is a ball with upright cells, whose surface and wall are discs that meet in one contact line.
template <int d>
void check_is_a_drop(const Mesh<d>& mesh) {
  const auto count = [](const auto& items) { return static_cast<int>(items.size()); };
  const int cells = count(mesh.cells());
  const int faces = d == 2 ? cells : (4 * cells + count(mesh.surface()) + count(mesh.wall())) / 2;
  CHECK(mesh.vertex_count() - count(mesh.edges()) + faces - (d == 2 ? 0 : cells) == 1);
  const int rim = count(mesh.line_vertices());
  CHECK(rim == (d == 2 ? 2 : count(mesh.line())));
  CHECK(count(mesh.surface()) ==
        (d == 2 ? count(mesh.surface_vertices()) - 1 : 2 * count(mesh.surface_vertices()) - rim - 2));
  CHECK(worst_quality(mesh) > 0);
  CHECK((mesh.x.row(d - 1).array() >= 0).all());
  int misplaced = 0;
  for (int v = 0; v < mesh.vertex_count(); ++v)
    misplaced += mesh.place(v) != Place::surface && (mesh.x(d - 1, v) == 0) != on_wall(mesh.place(v));
  CHECK(misplaced == 0);
}

}  // namespace sessile::remesh
