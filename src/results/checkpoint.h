// A checkpoint: all that `resume` needs to go on exactly where a run stood.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "case/scales.h"
#include "results/tally.h"
#include "run/run_state.h"

namespace sessile {

using AnyRun = std::variant<RunState<2>, RunState<3>>;

struct Checkpoint {
  std::string case_text;  ///< as in case.ini
  Scales scales;
  AnyRun run;
  bool began_as_ball = false;
  double arrival_speed = 0;  ///< of that ball, in the case's units
  Tally tally;
  std::string history_header;          ///< a folder keeps the columns that it began with
  std::size_t history_size = 0;        ///< of history.csv up to this step, in bytes
  std::string history_checksum;        ///< of those bytes
  std::vector<double> snapshot_times;  ///< in the case's units
};

std::string format_checkpoint(const Checkpoint& checkpoint);

/// Throws InputError, with the reason alone, unless the bytes are a whole and consistent checkpoint.
Checkpoint parse_checkpoint(std::string_view bytes);

}  // namespace sessile
