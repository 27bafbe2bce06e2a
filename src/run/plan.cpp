#include "run/plan.h"

#include "models/drop_size.h"
#include "run/rest.h"

namespace sessile {
namespace {

/// Whether a 3D drop runs downhill: the front and the rear of its contact line both move that way, and
/// neither four times as fast as the other.
template <int d>
bool runs_downhill(const Physics& physics, const State<d>& state) {
  const Mesh<d>& mesh = state.mesh;
  if (d == 2 || mesh.line().empty() || potential_gradient<d>(physics).x() == 0) return false;
  const auto [rear, front] =
      std::ranges::minmax(mesh.line_vertices(), {}, [&](int v) { return mesh.x(0, v); });
  const auto [slower, faster] = std::minmax(state.w(0, rear), state.w(0, front));
  return slower > 0 && 4 * slower > faster;
}

template <int d>
Sliding sliding_for(const Physics& physics, const Method& method, const RunState<d>& run) {
  // The paper's vertices slide by an amount per step. That suits even steps, and would undo a repair.
  const Milestones& past = run.milestones;
  const bool is_papers_drop = !method.began_as_ball && !is_revolved(run.state.mesh) && !never_wets(physics);
  const bool has_papers_steps = method.scheme != Scheme::midpoint && !method.step_tolerance && !past.retried;
  const bool suits_bgn = is_papers_drop && has_papers_steps && !past.repaired;
  if (method.tangential == Tangential::automatic ? suits_bgn : method.tangential == Tangential::bgn)
    return Sliding::bgn;

  // Contact vertices that move only along the conormal would gather at the rear of a drop that runs downhill.
  // The paper's pairing keeps the paper's contact line for as long as it keeps its first mesh.
  const bool keeps_papers_line = method.lumping == 1 && !past.repaired;
  const bool may_slide = !keeps_papers_line && method.contact.law != ContactLawChoice::pinned;
  return may_slide && runs_downhill(physics, run.state) ? Sliding::drift_free_line : Sliding::drift_free;
}

}  // namespace

template <int d>
StepPlan plan_step(const Physics& physics, const Method& method, const RunState<d>& run) {
  const Mesh<d>& mesh = run.state.mesh;
  const bool is_midpoint = method.scheme == Scheme::midpoint;
  const bool has_been_dry = method.began_as_ball || run.milestones.dry || mesh.wall().empty();
  StepPlan plan{.scheme = method.scheme,
                .convection = method.convection,
                .tension = is_midpoint ? Tension::exact : Tension::paper,
                .sliding = sliding_for(physics, method, run),
                .lumping = method.lumping,
                .has_wall_rules = method.remesh != Remesh::off || has_been_dry,
                .seeks_rest = method.until_rest() &&
                              (run.approach.is_calm || !(is_midpoint || path_matters(physics, method))),
                .resolution = method.resolution};

  // The footprint of a ball passes through every small size. It is refined as a bead's only once it settles.
  if (method.began_as_ball && !plan.seeks_rest && plan.resolution.is_graded())
    plan.resolution.finest_on_bead = 1;

  // Fixed steps keep the paper's tension. Chosen ones do too, except where it would brake the drop unseen.
  if (!method.step_tolerance || method.scheme == Scheme::direct || plan.sliding == Sliding::bgn) return plan;
  return plan.seeks_rest || (!is_midpoint && (is_shallow(mesh) || is_bead(mesh))) ? plan.damped() : plan;
}

template StepPlan plan_step(const Physics&, const Method&, const RunState<2>&);
template StepPlan plan_step(const Physics&, const Method&, const RunState<3>&);

}  // namespace sessile
