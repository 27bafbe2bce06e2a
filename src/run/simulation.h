// A run: the paper's step, and around it the choice of step size, retries and mesh repair.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "run/method.h"
#include "run/run_state.h"
#include "run/shape.h"
#include "scheme/ledger.h"

namespace sessile {

/// One row of the history.
struct Record {
  long step = 0;
  double t = 0;
  Shape shape;
  Speeds speeds;
  double volume_error = 0;  ///< signed, relative to step 0
  Energy energy;
  Dissipation dissipation;
  double D_remesh = 0;       ///< the energy that a mesh repair took away; either sign
  double D_contact = 0;      ///< the energy that touching the wall took
  double energy_defect = 0;  ///< E − previous E + all dissipation + D_remesh + D_contact
  int newton = 0;
  long cells = 0;
  double quality = 0;
};

template <int d>
class Simulation {
 public:
  Simulation(const Physics& physics, const Method& method, RunState<d> start);
  ~Simulation();

  /// Takes one step and returns its row. Throws RunError if the drop cannot go on, and then changes nothing.
  Record advance();

  /// The row of the present state, with nothing dissipated: the row of step 0.
  [[nodiscard]] Record record() const;

  [[nodiscard]] bool finished() const;

  /// Whether the last step reached or passed the time of a snapshot, or the end.
  [[nodiscard]] bool snapshot_due() const;

  /// The present state, with the pressure of the present time.
  [[nodiscard]] State<d> snapshot() const;

  [[nodiscard]] const RunState<d>& run_state() const;

  /// What the user should hear: of solver fallbacks, retries, or a contact law pushed past its range.
  [[nodiscard]] std::vector<std::string> remarks() const;

 private:
  struct Run;
  std::unique_ptr<Run> run_;
};

}  // namespace sessile
