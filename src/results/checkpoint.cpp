#include "results/checkpoint.h"

#include "models/axisymmetric.h"
#include "models/drop_size.h"
#include "models/resting.h"
#include "results/checkpoint_format.h"
#include "results/history.h"
#include "text/words.h"

namespace sessile {
namespace {

void breakup_field(FieldWriter& field, const std::string& name, const std::vector<Breakup>& events) {
  std::vector<double> values;
  for (const auto& [kind, from, until, volume] : events)
    values.insert(values.end(), {1.0 * int{kind}, from, until, volume});
  field(name, values);
}

void breakup_field(FieldReader& field, const std::string& name, std::vector<Breakup>& events) {
  std::vector<double> values;
  field(name, values);
  require_intact(values.size() % 4 == 0, name);
  for (std::size_t k = 0; k < values.size(); k += 4) {
    require_intact(values[k] >= 0 && values[k] <= int{Breakup::held}, name);
    events.push_back({static_cast<Breakup::Kind>(static_cast<int>(values[k])), values[k + 1], values[k + 2],
                      values[k + 3]});
  }
}

// The lists of fields. Each serves for writing and for reading. They name every member, so the compiler
// stops here when a struct gains one that a checkpoint would forget.

void past_step_fields(auto& field, const std::string& name, auto& past) {
  auto& [tau, advecting, acceleration, pressure, w] = past;
  field(name + ".tau", tau);
  field(name + ".advecting", advecting);
  field(name + ".acceleration", acceleration);
  field(name + ".pressure", pressure);
  field(name + ".w", w);
}

void milestone_fields(auto& field, auto& milestones) {
  auto& [repaired, retried, dry, landed] = milestones;
  field("milestones.repaired", repaired);
  field("milestones.retried", retried);
  field("milestones.dry", dry);
  field("milestones.landed", landed);
}

void drop_fields(auto& field, auto& drop) {
  auto& [state, previous_tau, next_tau, share_left, milestones, best_mesh, last, before_last, on_surface] =
      drop;
  auto& [mesh, x_before, u, p, w] = state;
  field("x", mesh.x);
  field("x_before", x_before);
  field("u", u);
  field("p", p);
  field("w", w);
  field("previous_tau", previous_tau);
  field("next_tau", next_tau);
  field("share_left", share_left);
  milestone_fields(field, milestones);
  field("repaired_quality", best_mesh.quality);
  field("repaired_stretch", best_mesh.stretch);
  past_step_fields(field, "last", last);
  past_step_fields(field, "before_last", before_last);
  for (int k = 0; auto& [tau, s] : on_surface.newest_first) {
    field(text("surface.", k, ".tau"), tau);
    field(text("surface.", k++, ".s"), s);
  }
}

void diagnostic_fields(auto& field, auto& diagnostics) {
  auto& [repairs, retries, retry_ended_bgn, steps_over_tolerance, steps_past_the_law, motion, braked_motion,
         skew_reynolds, flight_courant, line_travel, angle_misfit, pattern_too_fine, overloaded_at,
         breakups] = diagnostics;
  field("repairs", repairs);
  field("retries", retries);
  field("retry_ended_bgn", retry_ended_bgn);
  field("steps_over_tolerance", steps_over_tolerance);
  field("steps_past_the_law", steps_past_the_law);
  field("motion", motion);
  field("braked_motion", braked_motion);
  field("skew_reynolds", skew_reynolds);
  field("flight_courant", flight_courant);
  field("line_travel", line_travel);
  field("angle_misfit", angle_misfit);
  field("pattern_too_fine", pattern_too_fine);
  field("overloaded_at", overloaded_at);
  breakup_field(field, "breakups", breakups);
}

void counter_fields(auto& field, auto& counters) {
  auto& [step, t, initial_volume, gained_volume, is_dry, diagnostics, approach] = counters;
  auto& [distance, amplitude, is_calm, travelled] = approach;
  field("step", step);
  field("t", t);
  field("initial_volume", initial_volume);
  field("gained_volume", gained_volume);
  field("is_dry", is_dry);
  diagnostic_fields(field, diagnostics);
  field("distance_from_rest", distance);
  field("amplitude", amplitude);
  field("is_calm", is_calm);
  field("travelled", travelled);
}

void moment_fields(auto& field, const std::string& name, auto& moment) {
  auto& [has_come, t, gap, z, velocity] = moment;
  field(name + ".has_come", has_come);
  field(name + ".t", t);
  field(name + ".gap", gap);
  field(name + ".z", z);
  field(name + ".velocity", velocity);
}

void tally_fields(auto& field, auto& tally) {
  auto& [volume_error, energy_defect, quality, initial_energy, remesh_energy, bounce] = tally;
  auto& [widest, latest, arrival, departure] = bounce;
  field("tally.volume_error", volume_error);
  field("tally.energy_defect", energy_defect);
  field("tally.quality", quality);
  field("tally.initial_energy", initial_energy);
  field("tally.remesh_energy", remesh_energy);
  field("bounce.widest", widest);
  moment_fields(field, "bounce.latest", latest);
  moment_fields(field, "bounce.arrival", arrival);
  moment_fields(field, "bounce.departure", departure);
}

void folder_fields(auto& field, auto& checkpoint) {
  field("case", checkpoint.case_text);
  field("scales.length", checkpoint.scales.length);
  field("scales.time", checkpoint.scales.time);
  field("scales.density", checkpoint.scales.density);
  field("starts_dry", checkpoint.began_as_ball);
  field("arrival_speed", checkpoint.arrival_speed);
  tally_fields(field, checkpoint.tally);
  field("history.header", checkpoint.history_header);
  field("history.size", checkpoint.history_size);
  field("history.checksum", checkpoint.history_checksum);
  field("snapshot_times", checkpoint.snapshot_times);
}

template <int d>
void write_run(FieldWriter& field, const RunState<d>& run) {
  std::vector<double> corners;
  for (const auto& cell : run.state.mesh.cells())
    corners.insert(corners.end(), cell.vertices.begin(), cell.vertices.end());
  field("dimension", d);
  field("cells", corners);
  field("axisymmetric", is_revolved(run.state.mesh));
  const VertexFlags dry = dry_nodes(run.state.mesh);
  field("dry", std::vector<double>(dry.begin(), dry.begin() + run.state.mesh.vertex_count()));
  drop_fields(field, static_cast<const DropState<d>&>(run));
  counter_fields(field, static_cast<const Counters&>(run));
}

template <int d>
CellList<d> read_cells(FieldReader& field) {
  std::vector<double> corners;
  field("cells", corners);
  require_intact(corners.size() % (d + 1) == 0, "cells");
  CellList<d> cells(corners.size() / (d + 1));
  for (std::size_t i = 0; i < corners.size(); ++i) {
    require_intact(corners[i] >= 0 && corners[i] < 1e9, "cells");
    cells[i / (d + 1)][i % (d + 1)] = static_cast<int>(corners[i]);
  }
  return cells;
}

/// The vertices that wet nothing. Release 1.1.0 did not list them, and gave those that rest on the wall a
/// tiny height instead.
template <int d>
VertexFlags read_dry_vertices(FieldReader& field, Field<d>& x) {
  std::vector<double> listed;
  field("dry", listed);
  require_intact(listed.empty() || std::ssize(listed) == x.cols(), "dry");
  VertexFlags dry(listed.begin(), listed.end());
  for (int v = 0; listed.empty() && v < x.cols(); ++v) {
    dry.push_back(x(d - 1, v) != 0);
    if (x(d - 1, v) == 1e-30) x(d - 1, v) = 0;
  }
  return dry;
}

template <int d>
RunState<d> read_run(FieldReader& field) {
  RunState<d> run;
  drop_fields(field, static_cast<DropState<d>&>(run));
  counter_fields(field, static_cast<Counters&>(run));
  State<d>& state = run.state;
  long axisymmetric = 0;
  field("axisymmetric", axisymmetric);
  require_intact(axisymmetric == 0 || d == 2, "axisymmetric");
  const VertexFlags dry = read_dry_vertices(field, state.mesh.x);
  state.mesh = make_mesh<d>(state.mesh.x, read_cells<d>(field), axisymmetric == 0 ? Metric{} : revolved, dry);
  require_intact(!state.mesh.surface().empty(), "its mesh has no surface");

  // These follow from other fields where an older file lacks them.
  if (run.previous_tau == 0) run.previous_tau = run.last.tau;
  run.milestones.repaired |= run.diagnostics.repairs > 0;
  run.milestones.retried |= run.diagnostics.retries > 0;

  const int vertices = state.mesh.vertex_count();
  const int nodes = state.mesh.node_count();
  require_intact(state.x_before.cols() == vertices && state.w.cols() == vertices &&
                     state.p.size() == vertices && state.u.cols() == nodes,
                 "its fields do not fit its mesh");
  for (const PastStep<d>* past : {&run.last, &run.before_last}) {
    const auto fits = [&](const Field<d>& values, int size) {
      return values.cols() == size || (values.cols() == 0 && past->tau == 0);
    };
    require_intact(fits(past->advecting, nodes) && fits(past->acceleration, nodes) &&
                       (past->w.cols() == 0 || past->w.cols() == vertices) &&
                       (past->pressure.size() == 0 || past->pressure.size() == vertices),
                   "a past step does not fit its mesh");
  }
  require_intact(run.t >= 0 && run.previous_tau >= 0 && run.next_tau >= 0 && run.initial_volume > 0 &&
                     run.share_left > 0,
                 "time or volume");
  return run;
}

/// Releases 1.0.0 and 1.1.0 did not name their columns. The first had 28, and the second gave their number.
std::string header_by_count(FieldReader& field) {
  std::size_t count = 28;
  field("history.columns", count);
  const std::vector<std::string> names = split(history_header(), ",\n");
  require_intact(count > 0 && count <= names.size(), "history.columns");
  std::string header = names[0];
  for (std::size_t k = 1; k < count; ++k) header += "," + names[k];
  return header + "\n";
}

}  // namespace

std::string format_checkpoint(const Checkpoint& checkpoint) {
  FieldWriter field;
  folder_fields(field, checkpoint);
  std::visit([&](const auto& run) { write_run(field, run); }, checkpoint.run);
  return field.file();
}

Checkpoint parse_checkpoint(std::string_view bytes) {
  FieldReader field(bytes);
  Checkpoint checkpoint;
  folder_fields(field, checkpoint);
  const Scales& scales = checkpoint.scales;
  require_intact(scales.length > 0 && scales.time > 0 && scales.density > 0, "scales");
  if (checkpoint.history_header.empty()) checkpoint.history_header = header_by_count(field);
  Bounce& bounce = checkpoint.tally.bounce;
  for (Bounce::Moment* moment : {&bounce.latest, &bounce.arrival, &bounce.departure})
    moment->has_come |= moment->t >= 0;
  long dimension = 0;
  field("dimension", dimension);
  require_intact(dimension == 2 || dimension == 3, "dimension");
  if (dimension == 2) {
    checkpoint.run = read_run<2>(field);
  } else {
    checkpoint.run = read_run<3>(field);
  }
  return checkpoint;
}

}  // namespace sessile
