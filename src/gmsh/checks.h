// What may be wrong with a mesh that was made elsewhere. Each check throws an InputError that names the
// cause and the cure. `bottom` is the height that the wall had in the file, so that places are told as there.
#pragma once

#include "mesh/mesh.h"

namespace sessile {

template <int d>
void require_no_flat_cell(const Field<d>& x, const CellList<d>& cells, double bottom);

/// Every cell can be reached from every other across facets.
template <int d>
void require_one_piece(const Mesh<d>& mesh);

/// Just outside the free surface there is no liquid. That rules out cracks and hanging nodes too.
template <int d>
void require_no_overlap(const Mesh<d>& mesh, double bottom);

/// No facet of the free surface all but lies on the wall, as it does when the bottom is rough or tilted.
template <int d>
void require_even_bottom(const Mesh<d>& mesh, double bottom);

}  // namespace sessile
