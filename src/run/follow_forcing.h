// Chosen steps follow the forcing. The drop's own error cannot show a switch or a pulse that a step jumps
// over.
#pragma once

#include "run/step_error.h"

namespace sessile {

/// The forcing is sampled twenty times in a capillary time.
inline int samples_in_step(double tau, const DropScales& scales) {
  return static_cast<int>(std::clamp(20 * tau / scales.time, 8.0, 4000.0));
}

/// The error that the forcing's change within a step would cause, in the drop's scales. A change of the Bond
/// number deforms a drop by about a fifth of itself, if the step lasts long enough for that.
inline double forcing_error(const Forcing& forcing, double t, double tau, double volume,
                            const DropScales& scales) {
  if (tau > forcing.period / steps_in_a_period * (1 + 1e-9)) return HUGE_VAL;
  if (!forcing.gravity && !forcing.flow_rate) return 0;
  const int samples = samples_in_step(tau, scales);
  const double per_gravity = 0.2 * scales.time / scales.length * std::min(scales.time, tau);
  const Vector<2> first = forcing.gravity ? forcing.gravity(t) : Vector<2>::Zero();
  double deformation = 0;
  double mean_rate = 0;
  for (int k = 0; k < samples; ++k) {
    if (forcing.gravity)
      deformation = std::max(
          deformation, per_gravity * Vector<2>(forcing.gravity(t + (k + 1) * tau / samples) - first).norm());
    if (forcing.flow_rate) mean_rate += forcing.flow_rate(t + (k + 0.5) * tau / samples) / samples;
  }
  const double missed = forcing.flow_rate ? tau * std::abs(mean_rate - forcing.flow_rate(t + tau / 2)) : 0;
  return std::max(deformation, missed / volume);
}

/// The same for a wall that changes under the contact line, of which a few vertices are watched.
template <int d>
double switching_error(const Method& method, const Mesh<d>& mesh, double t, double tau,
                       const DropScales& scales) {
  if (!method.pattern || !method.pattern->formula().names_time) return 0;
  const WallFormula& wall = method.pattern->formula();
  const std::vector<int>& line = mesh.line_vertices();
  const int samples = samples_in_step(tau, scales);
  double change = 0;
  for (std::size_t i = 0; i < line.size(); i += wall.names_place ? 1 + line.size() / 12 : line.size()) {
    const Vector<2> place(mesh.x(0, line[i]), d == 3 ? mesh.x(1, line[i]) : 0);
    try {
      const Cosines first = wall.cosines(place, t);
      for (int k = 1; k <= samples; ++k)
        change = std::max(change,
                          Cosines(wall.cosines(place, t + k * tau / samples) - first).cwiseAbs().maxCoeff());
    } catch (const RunError&) {  // the steps close in on that time, and the run stops there
      change = 2;
    }
  }
  return 0.2 * change * std::min(1.0, tau / scales.time);
}

}  // namespace sessile
