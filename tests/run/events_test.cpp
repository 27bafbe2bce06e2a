// What the events after a step may leave behind.
#include <doctest/doctest.h>

#include "mesh/generate.h"
#include "methods.h"
#include "run/hooks.h"
#include "run/simulation.h"

namespace sessile {
namespace {

/// Once after t = 0.01, leaves an inner edge with this share of its length, and keeps the remesher from it.
template <int d>
class ShortenEdge : public Hooks<d> {
 public:
  explicit ShortenEdge(double share) : share_(share) {}

  void after_step(const RunState<d>& before, const Step<d>& /*step*/, const Events<d>& /*events*/,
                  Trial<d>& trial) const override {
    if (before.t > 0.01 || trial.run.t <= 0.01) return;
    Mesh<d>& mesh = trial.run.state.mesh;
    const auto [a, b] = *std::ranges::find_if(
        mesh.edges(), [&](const auto& edge) { return mesh.place(edge[0]) == Place::interior; });
    mesh.x.col(a) += (1 - share_) * Vector<d>(mesh.x.col(b) - mesh.x.col(a));
    trial.run.best_mesh = {.quality = 0, .stretch = 0};
  }

 private:
  double share_;
};

double worst_quality_in_run(double share) {
  Method method = method_of(Scheme::consistent, Tangential::automatic);
  method.remesh = Remesh::automatic;
  method.tau = 0.004;
  method.t_end = 0.02;
  method.add_hooks<ShortenEdge>(share);
  Simulation<2> simulation({}, method, start_from(half_ellipsoid<2>({1, 1}, 0.35)));
  double worst = 1;
  while (!simulation.finished()) {
    simulation.advance();
    worst = std::min(worst, simulation.record().quality);
  }
  return worst;
}

TEST_CASE("a poor cell that an event makes after a short step does not end the run, but a flat one does") {
  CHECK(worst_quality_in_run(0.05) < poor_cell<2>);
  CHECK_THROWS_WITH_AS(worst_quality_in_run(1e-5), doctest::Contains("quality of the worst cell"), RunError);
}

}  // namespace
}  // namespace sessile
