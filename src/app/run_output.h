// All that a driver reports as it goes: to the results folder, and to the user.
#pragma once

#include <set>
#include <string>

#include "app/console.h"
#include "app/job.h"
#include "run/simulation.h"

namespace sessile {

template <int d>
class RunOutput {
 public:
  /// Opens the folder and says what will be run. On return the run can be resumed.
  RunOutput(Job& job, const Simulation<d>& simulation);

  void add_row(const Record& record);
  void add_snapshot();
  void save_checkpoint();

  /// Writes the last checkpoint, the picture and the summary, however the time loop ended. Returns the exit
  /// status of a run that finished or was interrupted.
  int close();

 private:
  void announce_remarks();
  [[nodiscard]] std::string headline() const;

  const Case& drop_;
  const Simulation<d>& simulation_;
  ResultsFolder& folder_;
  Tally tally_;
  std::set<std::string> announced_;
  long first_step_;
  ProgressLine progress_line_;
};

}  // namespace sessile
