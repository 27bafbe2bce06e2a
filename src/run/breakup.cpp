#include "run/breakup.h"

#include "remesh/cut.h"
#include "remesh/fill.h"
#include "remesh/transfer.h"
#include "run/step_error.h"

namespace sessile {
namespace {

/// The books of a cut come from the shed piece's own integrals (E9.2). Its new surface is the cut's doing.
void shed(const remesh::Pieces& pieces, const Conditions& conditions, Ledger& ledger) {
  const double new_surface = pieces.cut_area / conditions.physics.We;
  ledger.book(V_shed, volume(pieces.shed.mesh));
  ledger.book(W_liquid, new_surface - conditions.energy(pieces.shed).total());
  ledger.book(D_remesh, -new_surface);
}

/// The state on the filled mesh, once that has good cells and the surface has given back the pocket's volume.
State<2> on_filled_mesh(const State<2>& state, const Mesh<2>& filled, const Resolution& resolution) {
  State<2> shape = at_rest(filled);
  BestMesh best;
  repair_now(shape, best, resolution);
  const Mesh<2> mesh = remesh::with_volume(shape.mesh, volume(state.mesh));
  require_upright_cells(mesh);
  return remesh::carried_over(state, mesh);
}

}  // namespace

bool pass_breakup(Trial<2>& trial, const StepPlan& plan, const Conditions& conditions, bool is_pinned,
                  bool can_wet) {
  constexpr int most_events = 20;  // in one step; the next step sees to the rest
  RunState<2>& run = trial.run;
  State<2>& state = run.state;
  const double time = drop_scales(run, conditions.physics.We).time;
  const auto replace_state = [&](const State<2>& next) {
    trial.ledger.book(D_remesh, conditions.loss(state, next));
    state = next;
  };
  const double lowest_pocket = plan.resolution.at_line() / 2;
  const double least_slope = can_wet ? 0 : 1;
  int events = 0;
  for (; events < most_events; ++events) {
    if (const auto pieces = remesh::cut(state, plan.thinnest, is_pinned)) {
      shed(*pieces, conditions, trial.ledger);
      note_breakup(run, Breakup::shed, volume(pieces->shed.mesh), time);
      state = pieces->kept;
    } else if (const auto filled =
                   remesh::with_pocket_filled(state.mesh, plan.thinnest, lowest_pocket, least_slope)) {
      note_breakup(run, Breakup::filled, volume(*filled) - volume(state.mesh), time);
      replace_state(on_filled_mesh(state, *filled, plan.resolution));
    } else {
      break;
    }
  }
  if (const auto thicker = remesh::with_thicker_film(state.mesh, plan.thinnest)) {
    note_breakup(run, Breakup::held, 0, time);
    State<2> next = state;
    next.mesh = *thicker;
    replace_state(next);
  }
  return events > 0;
}

void note_breakup(Counters& run, Breakup::Kind kind, double volume, double capillary_time) {
  constexpr double closely = 0.02;  // in capillary times
  std::vector<Breakup>& events = run.diagnostics.breakups;
  for (Breakup& event : events) {
    if (event.kind != kind || run.t > event.until + closely * capillary_time) continue;
    event.until = run.t;
    event.volume += volume;
    return;
  }
  events.push_back({kind, run.t, run.t, volume});
}

double step_for_jet(const State<2>& state, double thinnest) {
  constexpr double largest_strain = 0.15;
  const Mesh<2>& mesh = state.mesh;
  double rate = 0;
  for (const auto& facet : mesh.surface()) {
    const auto [a, b] = facet.vertices;
    if (std::min(mesh.x(1, a), mesh.x(1, b)) < thinnest) continue;
    rate = std::max(rate, edge_vector(state.w, a, b).norm() / edge_vector(mesh.x, a, b).norm());
  }
  return largest_strain / rate;
}

}  // namespace sessile
