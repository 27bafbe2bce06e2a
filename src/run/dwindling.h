// A drop that dries or is drained: how much one step may take, and when so little is left that the run ends.
#pragma once

#include "models/drop_size.h"
#include "run/method.h"
#include "run/record.h"
#include "run/run_state.h"

namespace sessile {

/// The share of its volume that a drop gained through its surface in a step. It is negative for a loss.
inline double share_exchanged(const Ledger& ledger, double volume) {
  return (ledger[V_fed] - ledger[V_evaporated]) / volume;
}

/// The shape lags the volume by a part of one step's change, so that change is bounded with the tolerance.
constexpr double exchange_per_tolerance = 40;

/// Whether the drop only follows its volume, through resting shapes. So does one that was set down, and that
/// takes a hundred capillary times or more to change: how it first settles does not matter.
inline bool is_quasi_static(const Method& method, const Approach& approach, double share_per_capillary_time) {
  return method.exchanges_liquid() &&
         (approach.is_calm || (!method.began_as_ball && std::abs(share_per_capillary_time) < 0.01));
}

/// Updates what is left of the drop after the step that led to this row. It is dry at a hundredth of its
/// largest volume. A film with a slope of 1° whose line holds is so at a half, since its rate no longer
/// changes.
template <int d>
void follow_dwindling(RunState<d>& run, const Record& before, const Record& row) {
  const double gained = share_exchanged(row.ledger, before.shape.volume);
  run.share_left = std::min(1.0, run.share_left * (1 + gained));
  const bool is_film = row.shape.height < 0.005 * (row.shape.x_max - row.shape.x_min) && row.speeds.line == 0;
  run.is_dry = gained < 0 && run.share_left < (is_film ? 0.5 : 0.01);
}

}  // namespace sessile
