// summary.json: how a run ended, and its results, for other programs to read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "results/history.h"
#include "results/tally.h"

namespace sessile {

struct NamedResult {
  std::string name;
  std::optional<double> value;  ///< in the case's units; nothing if the result does not apply
};
using Results = std::vector<NamedResult>;

/// The time at which the footprint's radius last differed from its final one by 1%, in the history's units.
/// A drop that wets nothing has none.
std::optional<double> settling_time(const History& history, int dimension);

/// The results of a run whose last row is this. `settled` is its settling time, in the case's units.
Results results_of(const Case& drop, const Record& last, const Bounce& bounce, std::optional<double> settled);

struct Summary {
  std::optional<int> status;  ///< the exit status; nothing while the run lasts
  std::optional<std::string> cause;
  std::vector<std::string> warnings, notes;
  Results results;
};

/// `used` are the values in the folder's case.ini.
std::string format_summary(const Summary& summary, const Settings& used);

}  // namespace sessile
