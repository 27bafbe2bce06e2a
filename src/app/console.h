// What a run tells the user: its numbers at the start, its progress, and the closing summary.
#pragma once

#include <chrono>
#include <filesystem>
#include <string>
#include <vector>

#include "app/invocation.h"
#include "case/case.h"
#include "results/checkpoint.h"
#include "run/simulation.h"

namespace sessile {

/// A computed length, time, speed or volume in the user's units.
std::string shown(const Case& drop, double value, Quantity quantity);

/// "42 s", "3 min 20 s" or "2 h 5 min"
std::string duration_text(double seconds);

/// The final shape and the worst errors, a line each.
std::string summary_text(const Case& drop, const Record& last, const Tally& tally, long repairs);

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
