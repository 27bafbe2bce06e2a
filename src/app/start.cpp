#include "app/start.h"

#include <iostream>

#include "app/memory.h"
#include "models/drop_size.h"
#include "models/resting.h"
#include "models/wetting.h"
#include "remesh/revolve.h"
#include "remesh/subdivide.h"
#include "remesh/transfer.h"
#include "results/source_run.h"

namespace sessile {
namespace {

void multiply(double* values, Eigen::Index count, double factor) {
  for (Eigen::Index k = 0; k < count; ++k) values[k] *= factor;
}

/// The same lengths, speeds and pressures in other scales. What rests on the wall stays there.
template <int d>
State<d> in_scales(State<d> state, const Scales& from, const Scales& to) {
  for (Field<d>* x : {&state.mesh.x, &state.x_before}) {
    for (int k = 0; k < x->size(); ++k) {
      if ((*x)(k) != resting_height) (*x)(k) *= from.length / to.length;
    }
  }
  for (Field<d>* v : {&state.u, &state.w}) multiply(v->data(), v->size(), from.velocity() / to.velocity());
  multiply(state.p.data(), state.p.size(), from.pressure() / to.pressure());
  return state;
}

int subdivisions(const Case& drop) {
  return static_cast<int>(drop.settings.optional_number("refine").value_or(0));
}

/// What the mesh is fitted to, before `refine` halves its edges.
Resolution resolution_before_subdivision(const Case& drop) {
  Resolution resolution = drop.method.resolution;
  resolution.h = std::ldexp(resolution.h, subdivisions(drop));
  resolution.h_line = std::ldexp(resolution.h_line, subdivisions(drop));
  return resolution;
}

bool has_other_edge_lengths(const Case& drop, const Settings& source) {
  const auto differs = [&](const char* key) {
    return std::ldexp(drop.settings.optional_number(key).value_or(0), subdivisions(drop)) !=
           source.optional_number(key).value_or(0);
  };
  return differs("h") || differs("h_line");
}

template <int d>
RunState<d> first_state(State<d> state, const Case& drop, double previous_tau) {
  for (int i = 0; i < subdivisions(drop); ++i) state = remesh::carried_over(state, subdivided(state.mesh));
  if (never_wets(drop.physics)) state.mesh = leave_wall(state.mesh, drop.physics).mesh;
  for (const int v : state.mesh.line_vertices()) {
    for (int k = 0; k < d && drop.method.contact.law == ContactLawChoice::pinned; ++k) state.w(k, v) = 0;
  }
  RunState<d> run = start_from(state.mesh);
  run.state = std::move(state);
  run.previous_tau = previous_tau;
  return run;
}

template <int d>
void start_from_run(Job& job, const Settings& settings, const SourceRun& source, const RunState<d>& last) {
  const Scales& scales = source.checkpoint.scales;
  const bool is_dry = last.state.mesh.wall().empty();
  if (is_dry && settings.says("contact_law", "pinned"))
    settings.refuse("contact_law",
                    text("the drop in ", settings.word("start"), " has no contact line to pin"));

  Case& drop = job.drop = new_case(settings, in_scales(last.state, scales, {}).mesh, is_dry);
  State<d> state = in_scales(last.state, scales, drop.scales);
  drop.semi_axes.assign(drop.dimension, drop_radius(state.mesh));
  const bool becomes_3d = d < drop.mesh_dimension();
  const bool is_refitted = has_other_edge_lengths(drop, source.settings);
  if (becomes_3d || is_refitted) require_memory(drop, std::nullopt);
  if (!becomes_3d) require_room_to_refine(settings, last.state.mesh.cells().size(), d);

  const Resolution resolution = resolution_before_subdivision(drop);
  const double previous_tau = last.previous_tau * (scales.time / drop.scales.time);
  if constexpr (d == 2) {
    if (becomes_3d) {
      std::cerr << "note: the round drop in " << settings.word("start") << " goes on as a 3D one"
                << (is_refitted ? "\n" : ", with the same h. A larger h is much quicker\n");
      job.start = first_state(revolved_state(state, resolution), drop, previous_tau);
      return;
    }
  }
  BestMesh best;
  for (int round = 0; is_refitted && round < 3; ++round) repair_now(state, best, resolution);
  job.start = first_state(std::move(state), drop, previous_tau);
}

}  // namespace

void start_from_source(Job& job, const Settings& given) {
  SourceRun source = read_source_run(given);
  const Settings settings = with_inherited_keys(given, source);
  try {
    std::visit([&](const auto& last) { start_from_run(job, settings, source, last); }, source.checkpoint.run);
  } catch (const RunError& error) {
    given.refuse("start", text("this drop cannot be given a new mesh: ", error.what()));
  }
  std::visit([&](const auto& run) { require_memory(job.drop, run.state.mesh); }, *job.start);
  job.start_bytes = std::move(source.bytes);
}

}  // namespace sessile
