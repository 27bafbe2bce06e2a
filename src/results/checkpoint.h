// A checkpoint: all that `resume` needs to go on exactly where a run stood.
//
// The file is the line "sessile checkpoint 1", a list of named fields, and the line "checksum N" over all
// that comes before. A field is the line "NAME SIZE", then SIZE bytes and a line end. The bytes are text, or
// little-endian doubles. A field that an older file lacks keeps its default, so adding one needs no new
// version. An older release refuses a newer file by the keys in its case.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "case/scales.h"
#include "results/history.h"
#include "run/bounce.h"
#include "run/run_state.h"

namespace sessile {

/// What the closing summary says about all steps so far, in the scales of the computation.
struct Tally {
  double volume_error = 0;   ///< the largest in size
  double energy_defect = 0;  ///< the largest in size, relative to the energy's parts
  double quality = 1;        ///< the worst
  double initial_energy = 0;
  double remesh_energy = 0;  ///< Σ |D_remesh|
  Bounce bounce;
};

struct Checkpoint {
  std::string case_text;  ///< as in case.ini
  Scales scales;
  std::variant<RunState<2>, RunState<3>> run;
  bool starts_dry = false;  ///< whether the run began with a drop that wetted nothing
  Tally tally;
  long history_columns = first_release_columns;
  std::size_t history_size = 0;        ///< of history.csv up to this step, in bytes
  std::string history_checksum;        ///< of those bytes
  std::vector<double> snapshot_times;  ///< in the case's units
};

std::string format_checkpoint(const Checkpoint& checkpoint);

/// Throws InputError, with the reason alone, unless the bytes are a whole and consistent checkpoint.
Checkpoint parse_checkpoint(std::string_view bytes);

/// The bytes, followed by the line that vouches for them.
std::string with_checksum(std::string_view body);

}  // namespace sessile
