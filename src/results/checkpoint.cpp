#include "results/checkpoint.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstring>
#include <map>

#include "errors.h"
#include "models/axisymmetric.h"
#include "models/drop_size.h"
#include "text/files.h"
#include "text/words.h"

namespace sessile {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints hold little-endian doubles");

constexpr std::string_view checkpoint_title = "sessile checkpoint ";
constexpr std::string_view checkpoint_version = "1";

// The lists of fields. Each serves for writing and for reading. They name every member, so the compiler
// stops here when a struct gains one that a checkpoint would forget.

void past_step_fields(auto& field, const std::string& name, auto& past) {
  auto& [tau, advecting, acceleration, pressure] = past;
  field(name + ".tau", tau);
  field(name + ".advecting", advecting);
  field(name + ".acceleration", acceleration);
  field(name + ".pressure", pressure);
}

void incident_fields(auto& field, auto& incidents) {
  auto& [repairs, retries, steps_over_tolerance, steps_past_the_law, motion, braked_motion] = incidents;
  field("repairs", repairs);
  field("retries", retries);
  field("steps_over_tolerance", steps_over_tolerance);
  field("steps_past_the_law", steps_past_the_law);
  field("motion", motion);
  field("braked_motion", braked_motion);
}

void moment_fields(auto& field, const std::string& name, auto& moment) {
  auto& [t, gap, z, velocity] = moment;
  field(name + ".t", t);
  field(name + ".gap", gap);
  field(name + ".z", z);
  field(name + ".velocity", velocity);
}

void run_fields(auto& field, auto& run) {
  auto& [state, step, t, initial_volume, previous_tau, next_tau, distance_from_rest, travelled, incidents,
         best_mesh, last, before_last] = run;
  auto& [mesh, x_before, u, p, w] = state;
  field("x", mesh.x);
  field("x_before", x_before);
  field("u", u);
  field("p", p);
  field("w", w);
  field("step", step);
  field("t", t);
  field("initial_volume", initial_volume);
  field("previous_tau", previous_tau);
  field("next_tau", next_tau);
  field("distance_from_rest", distance_from_rest);
  field("travelled", travelled);
  incident_fields(field, incidents);
  field("repaired_quality", best_mesh.quality);
  field("repaired_stretch", best_mesh.stretch);
  past_step_fields(field, "last", last);
  past_step_fields(field, "before_last", before_last);
}

void folder_fields(auto& field, auto& checkpoint) {
  field("case", checkpoint.case_text);
  field("scales.length", checkpoint.scales.length);
  field("scales.time", checkpoint.scales.time);
  field("scales.density", checkpoint.scales.density);
  field("starts_dry", checkpoint.starts_dry);
  field("tally.volume_error", checkpoint.tally.volume_error);
  field("tally.energy_defect", checkpoint.tally.energy_defect);
  field("tally.quality", checkpoint.tally.quality);
  field("tally.initial_energy", checkpoint.tally.initial_energy);
  field("tally.remesh_energy", checkpoint.tally.remesh_energy);
  field("bounce.widest", checkpoint.tally.bounce.widest);
  moment_fields(field, "bounce.latest", checkpoint.tally.bounce.latest);
  moment_fields(field, "bounce.arrival", checkpoint.tally.bounce.arrival);
  moment_fields(field, "bounce.departure", checkpoint.tally.bounce.departure);
  field("history.columns", checkpoint.history_columns);
  field("history.size", checkpoint.history_size);
  field("history.checksum", checkpoint.history_checksum);
  field("snapshot_times", checkpoint.snapshot_times);
}

void require_intact(bool condition, std::string_view what) {
  if (!condition) throw InputError(text("it is damaged (", what, ")"));
}

struct FieldWriter {
  std::string bytes = text(checkpoint_title, checkpoint_version, "\n");

  void operator()(const std::string& name, const std::string& value) {
    bytes.append(text(name, " ", value.size(), "\n")).append(value).append("\n");
  }

  template <class Value>
  void operator()(const std::string& name, const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      (*this)(name, std::vector{static_cast<double>(value)});
    } else {
      std::string raw(value.size() * sizeof(double), '\0');
      if (!raw.empty()) std::memcpy(raw.data(), value.data(), raw.size());
      (*this)(name, raw);
    }
  }
};

class FieldReader {
 public:
  explicit FieldReader(std::string_view list) {
    while (!list.empty()) {
      const std::string_view line = list.substr(0, list.find('\n'));
      const std::size_t space = line.find(' ');
      std::size_t size = list.size();
      std::from_chars(line.data() + (space + 1), line.data() + line.size(), size);
      require_intact(size < list.size() && line.size() + size + 2 <= list.size(), "a field's size");
      fields_[std::string(line.substr(0, space))] = list.substr(line.size() + 1, size);
      list.remove_prefix(line.size() + size + 2);
    }
  }

  void operator()(const std::string& name, std::string& value) { value = fields_[name]; }

  void operator()(const std::string& name, std::vector<double>& values) {
    const std::string_view raw = fields_[name];
    require_intact(raw.size() % sizeof(double) == 0, name);
    values.resize(raw.size() / sizeof(double));
    if (!raw.empty()) std::memcpy(values.data(), raw.data(), raw.size());
    require_intact(std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }),
                   name);
  }

  template <class Value>
  void operator()(const std::string& name, Value& value) {
    std::vector<double> values;
    (*this)(name, values);
    if (values.empty()) return;
    if constexpr (std::is_arithmetic_v<Value>) {
      require_intact(values.size() == 1 && (!std::integral<Value> || (values[0] >= 0 && values[0] < 1e15)),
                     name);
      value = static_cast<Value>(values[0]);
    } else {
      const auto size = static_cast<Eigen::Index>(values.size());
      const Eigen::Index rows = Value::RowsAtCompileTime == Eigen::Dynamic ? size : value.rows();
      require_intact(size % rows == 0, name);
      value.resize(rows, size / rows);
      std::copy(values.begin(), values.end(), value.data());
    }
  }

 private:
  std::map<std::string, std::string_view> fields_;
};

template <int d>
void write_run(FieldWriter& field, const RunState<d>& run) {
  std::vector<double> corners;
  for (const auto& cell : run.state.mesh.cells())
    corners.insert(corners.end(), cell.vertices.begin(), cell.vertices.end());
  field("dimension", d);
  field("cells", corners);
  field("axisymmetric", is_revolved(run.state.mesh));
  run_fields(field, run);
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

template <int d>
RunState<d> read_run(FieldReader& field) {
  RunState<d> run;
  run_fields(field, run);
  State<d>& state = run.state;
  long axisymmetric = 0;
  field("axisymmetric", axisymmetric);
  require_intact(axisymmetric == 0 || d == 2, "axisymmetric");
  state.mesh = make_mesh<d>(state.mesh.x, read_cells<d>(field), axisymmetric == 0 ? Metric{} : revolved);
  require_intact(!state.mesh.surface().empty(), "its mesh has no surface");
  if (run.previous_tau == 0) run.previous_tau = run.last.tau;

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
                       (past->pressure.size() == 0 || past->pressure.size() == vertices),
                   "a past step does not fit its mesh");
  }
  require_intact(run.t >= 0 && run.previous_tau >= 0 && run.next_tau >= 0 && run.initial_volume > 0,
                 "time or volume");
  return run;
}

/// The list of fields, once the first line and the checksum are found right.
std::string_view checked_fields(std::string_view bytes) {
  if (!bytes.starts_with(checkpoint_title)) throw InputError("it is damaged, or is not a checkpoint");
  const std::string_view body = bytes.substr(0, bytes.rfind("checksum "));
  require_intact(bytes.substr(body.size()) == text("checksum ", checksum(body), "\n"),
                 "its checksum does not match");
  const std::string_view title = body.substr(0, body.find('\n'));
  if (const std::string_view found = title.substr(checkpoint_title.size()); found != checkpoint_version) {
    throw InputError(text("it has format version ", excerpt(found), ", and needs a newer sessile"));
  }
  return body.substr(std::min(title.size() + 1, body.size()));
}

}  // namespace

std::string with_checksum(std::string_view body) { return text(body, "checksum ", checksum(body), "\n"); }

std::string format_checkpoint(const Checkpoint& checkpoint) {
  FieldWriter field;
  folder_fields(field, checkpoint);
  std::visit([&](const auto& run) { write_run(field, run); }, checkpoint.run);
  return with_checksum(field.bytes);
}

Checkpoint parse_checkpoint(std::string_view bytes) {
  FieldReader field(checked_fields(bytes));
  Checkpoint checkpoint;
  folder_fields(field, checkpoint);
  const Scales& scales = checkpoint.scales;
  require_intact(scales.length > 0 && scales.time > 0 && scales.density > 0, "scales");
  require_intact(
      checkpoint.history_columns == first_release_columns || checkpoint.history_columns == all_columns,
      "history.columns");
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
