// Drying: vapour is saturated on the surface, diffuses through still air, and does not pass the wall.
// Boundary elements solve that on the surface alone (E11.3).
#pragma once

#include "models/exchange.h"

namespace sessile {

/// The flux from a round or 3D drop (E11.3), for k = diffusivity · vapour density · (1 − humidity) / density.
template <int d>
SurfaceFlux<d> evaporation(const Mesh<d>& mesh, double k);

inline Effect drying(double k) {
  const auto model = [k]<int d>(Problem<d>& problem) {
    add_surface_flux<d>(problem, evaporation(problem.halfway, k), V_evaporated);
  };
  return {{V_evaporated, W_liquid}, model};
}

}  // namespace sessile
