// The numerical damping of a first-order step, confined to changes of the surface's shape (E3.4).
//
// The paper's tension damps every motion of the vertices, also along the surface. Near 0° and 180° that
// outweighs the physical forces by far. With `exact_tension`, this term takes its place.
#pragma once

#include "models/model.h"

namespace sessile {

/// Adds the term, with an unknown for each direction in which the drop may travel, and books it as
/// `D_surface`.
template <int d>
void add_normal_damping(Problem<d>& problem);

}  // namespace sessile
