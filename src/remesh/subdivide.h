// Uniform refinement, which keeps a mesh's shape and its grading.
#pragma once

#include "mesh/mesh.h"

namespace sessile {

/// The same polygon or polyhedron with every edge halved: 4 cells for each triangle, 8 for each tetrahedron.
template <int d>
Mesh<d> subdivided(const Mesh<d>& mesh);

}  // namespace sessile
