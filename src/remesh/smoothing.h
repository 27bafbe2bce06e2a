// Moving one vertex to where its cells are best.
//
// A wall vertex stays in the wall. A surface vertex moves across the gradient of the volume, and a contact
// vertex across that of the wetted area. Both are linear in one vertex, so they stay as they are.
#pragma once

#include "remesh/closed_mesh.h"

namespace sessile::remesh {

/// Searches for the best place of v as the centre of these cells, which need not be in the mesh yet.
template <int d>
void centre(ClosedMesh<d>& mesh, int v, const Cells<d>& cells);

/// Moves v if that improves its worst cell or its cells as a whole, and says whether it did.
template <int d>
bool smooth(ClosedMesh<d>& mesh, int v);

}  // namespace sessile::remesh
