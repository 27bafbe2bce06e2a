// What a run tells the user: its numbers at the start, its progress, and the closing summary.
#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <vector>

#include "app/invocation.h"
#include "case/case.h"
#include "results/summary.h"

namespace sessile {

/// A computed length, time, speed or volume in the user's units.
std::string shown(const Case& drop, double value, Quantity quantity);

/// "42 s", "3 min 20 s" or "2 h 5 min"
std::string duration_text(double seconds);

/// The cause of a failure, with its place in the user's units and any advice.
std::string failure_text(const Case& drop, const RunError& failure);

/// The final shape, the results and the worst errors, a line each.
std::string summary_text(const Case& drop, const Ending& ending, const Tally& tally);

/// A warning, if the mesh cannot resolve the bounce that was measured. `volume` is the ball's.
std::optional<std::string> doubt_about_bounce(const Case& drop, const Diagnostics& diagnostics, double volume,
                                              const Tally& tally);

/// On a terminal, one line that is rewritten. In a log, a line for each tenth of the run and each minute.
class ProgressLine {
 public:
  ProgressLine(const Case& drop, double t_start);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const Record& record);
  void clear();
  [[nodiscard]] double seconds() const;

 private:
  const Case& drop_;
  double t_start_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double shown_at_ = 0;
  int tenths_shown_ = 0;
  bool on_screen_ = false;
};

}  // namespace sessile
