#include "remesh/subdivide.h"

#include "fem/basis.h"
#include "models/resting.h"

namespace sessile {
namespace {

/// The children of a cell with these nodes, in either orientation.
void add_children(const Field<2>& /*x*/, const std::array<int, 6>& n, CellList<2>& cells) {
  cells.insert(cells.end(), {{n[0], n[3], n[5]}, {n[1], n[4], n[3]}, {n[2], n[5], n[4]}, {n[3], n[4], n[5]}});
}

void add_children(const Field<3>& x, const std::array<int, 10>& n, CellList<3>& cells) {
  cells.insert(cells.end(), {{n[0], n[4], n[6], n[7]},
                             {n[1], n[4], n[5], n[8]},
                             {n[2], n[5], n[6], n[9]},
                             {n[3], n[7], n[8], n[9]}});

  // An octahedron is left, and is cut along its shortest diagonal. A row is a diagonal and the ring around
  // it.
  constexpr int cuts[3][6] = {{4, 9, 5, 6, 7, 8}, {5, 7, 4, 6, 9, 8}, {6, 8, 4, 5, 9, 7}};
  const auto length = [&](const int* cut) { return edge_vector(x, n[cut[0]], n[cut[1]]).norm(); };
  const int* best = cuts[0];
  for (const int* cut : cuts) {
    if (length(cut) < (1 - 1e-9) * length(best)) best = cut;
  }
  for (int i = 0; i < 4; ++i)
    cells.push_back({n[best[0]], n[best[1]], n[best[2 + i]], n[best[2 + (i + 1) % 4]]});
}

}  // namespace

template <int d>
Mesh<d> subdivided(const Mesh<d>& mesh) {
  const Field<d> x = at_nodes(mesh, mesh.x);
  CellList<d> cells;
  for (const auto& cell : mesh.cells()) add_children(x, cell.nodes, cells);
  return make_sorted_mesh<d>(x, cells, mesh.metric, dry_nodes(mesh));
}

template Mesh<2> subdivided(const Mesh<2>&);
template Mesh<3> subdivided(const Mesh<3>&);

}  // namespace sessile
