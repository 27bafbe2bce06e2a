// Liquid that leaves or arrives through the free surface, with the volume j per area and time (E11.1).
#pragma once

#include "models/model.h"

namespace sessile {

/// ∫ j λ_i on each facet of the free surface, for each of its corners i. It is positive where liquid leaves.
template <int d>
using SurfaceFlux = Field<d>;

/// Adds the flux to the kinematic and the momentum equation (E11.1), and books its volume and its energy.
template <int d>
void add_surface_flux(Problem<d>& problem, const SurfaceFlux<d>& flux, const Account& account);

/// The flux that brings in this volume in a unit of time, evenly over the surface.
template <int d>
SurfaceFlux<d> even_inflow(const Mesh<d>& mesh, double rate);

/// The mean j around each vertex; zero off the free surface.
template <int d>
Eigen::VectorXd flux_at_vertices(const Mesh<d>& mesh, const SurfaceFlux<d>& flux);

/// `flow_rate`, as a function of time.
inline Effect feeding(const std::function<double(double t)>& rate) {
  const auto model = [rate]<int d>(Problem<d>& problem) {
    const double halfway = rate(problem.t + problem.equations.tau / 2);
    add_surface_flux<d>(problem, even_inflow(problem.halfway, halfway), V_fed);
  };
  return {{V_fed, W_liquid}, model};
}

}  // namespace sessile
