// summary.json: how a run ended, and its results, for other programs to read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "results/history.h"
#include "results/tally.h"
#include "run/run_state.h"

namespace sessile {

struct NamedResult {
  std::string name;
  std::optional<double> value;  ///< in the case's units; nothing if the result does not apply
};
using Results = std::vector<NamedResult>;

/// The time at which the footprint's radius last differed from its final one by 1%, in the history's units.
/// A drop that wets nothing has none.
std::optional<double> settling_time(const History& history, int dimension);

/// The largest mean of the force on the wall over a window of this length, in the history's units. A history
/// without that column has none.
std::optional<double> peak_force(const History& history, double window);

/// When the little that is left at the history's end will be gone, in its units. The rate is taken to go on
/// as a power of the volume.
double lifetime(const History& history);

/// When the front and the rear both began to move downhill, and went on by 2% of the drop's width.
std::optional<double> start_of_sliding(const History& history);

/// Half the range of a column in the history's last period.
double amplitude(const History& history, const std::string& column, double period);

/// Where a run stands when it ends, in the scales of the computation.
struct Ending {
  Record last;
  double initial_volume = 0;
  Diagnostics diagnostics{};
  bool is_at_rest = false;
  bool is_dry = false;
  std::optional<double> settling_time{}, peak_force{}, lifetime{}, sliding_tilt{},
      amplitude{};  ///< these are in the case's units
  double force_window = 0;
};

Results results_of(const Case& drop, const Ending& ending, const Bounce& bounce);

struct Summary {
  std::optional<int> status;  ///< the exit status; nothing while the run lasts
  std::optional<std::string> cause;
  std::vector<std::string> warnings, notes;
  Results results;
  std::vector<Breakup> events;  ///< in the case's units
};

/// `used` are the values in the folder's case.ini.
std::string format_summary(const Summary& summary, const Settings& used);

}  // namespace sessile
