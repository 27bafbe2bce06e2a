#include "run/relaxed_ball.h"

#include "models/drop_size.h"
#include "run/stepper.h"

namespace sessile {

// With these constants the capillary and the viscous time are both 1. A step that is much longer leaves a
// fifth of the slowest mode, and less of the others.
template <int d>
Mesh<d> relaxed_ball(const Mesh<d>& ball, SolverChoice solver) {
  constexpr int steps = 4;
  constexpr double tau = 20;
  const double radius = drop_radius(ball);
  Method method;
  method.solver = solver;
  Stepper<d> stepper({.Re = 1 / (radius * radius), .We = 1 / (radius * radius * radius), .g = 0}, method);
  const StepPlan plan{.scheme = Scheme::consistent,
                      .convection = Convection::skew,
                      .tension = Tension::damped,
                      .sliding = Sliding::drift_free,
                      .lumping = 1,
                      .has_wall_rules = false,
                      .seeks_rest = true,
                      .resolution = {}};
  Mesh<d> mesh = ball;
  for (int k = 0; k < steps; ++k) mesh = stepper.take(start_from(mesh), tau, plan).next.mesh;

  double lowest = HUGE_VAL;
  for (const int v : mesh.surface_vertices()) lowest = std::min(lowest, mesh.x(d - 1, v));
  for (int v = 0; v < mesh.vertex_count(); ++v) mesh.x(d - 1, v) -= lowest;
  return mesh;
}

template Mesh<2> relaxed_ball(const Mesh<2>&, SolverChoice);
template Mesh<3> relaxed_ball(const Mesh<3>&, SolverChoice);

}  // namespace sessile
