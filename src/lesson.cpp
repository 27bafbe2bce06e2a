// The paper's method on one page. `make lesson` builds it from mesh/, fem/, solve/ and scheme/ alone.
// A half disc is let go on a wall that it likes to wet, and spreads. Change any constant and run it again.
#include <cstdio>

#include "mesh/generate.h"
#include "mesh/measures.h"
#include "scheme/ledger.h"
#include "scheme/step.h"

int main() try {
  using namespace sessile;
  constexpr int d = 2;
  constexpr double h = 0.2;
  constexpr double tau = 0.05;
  constexpr int steps = 40;
  const Physics physics{.Re = 20, .We = 1, .g = 1, .theta = radians(60), .beta_s = 0.1, .beta_c = 0.01};

  // 1. The mesh, and the drop at rest on it.
  const Mesh<d> mesh = half_ellipsoid<d>(Vector<d>::Ones(), h);
  State<d> now = at_rest(mesh);

  // 2. The spaces, which keep both velocities from crossing the wall, and the solver.
  Workspace<d> workspace(mesh, std::make_unique<DirectSolver<d>>());

  std::printf("     t    energy   x_max  worst cell  volume error  energy defect\n");
  for (int m = 1; m <= steps; ++m) {
    // 3. One step: choose its terms, solve for the fluid and the surface together, and move the mesh.
    const Equations<d> equations = consistent_equations(now, physics, tau, workspace.spaces);
    const Solution<d> solution = solve(equations, workspace);
    const State<d> next = move_mesh(equations, solution, workspace);

    // 4. The ledger. The step does not need it; it is there to check the two laws.
    const double E = energy(next, physics).total();
    const double defect = E - energy(now, physics).total() + dissipation(now, next, physics, tau).total();
    const double volume_error = volume(next.mesh) / volume(mesh) - 1;
    std::printf("%6.2f  %8.5f  %6.3f  %10.3f  %12.1e  %13.1e\n", m * tau, E, next.mesh.x.row(0).maxCoeff(),
                worst_quality(next.mesh), volume_error, defect);
    now = next;
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 3;
}
