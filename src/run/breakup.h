// `breakup = continue`: a plane or round drop goes on when it sheds liquid or closes a pocket of air.
#pragma once

#include "run/events.h"

namespace sessile {

/// Cuts what is too thin, fills what has closed, and books both. Says whether the mesh has changed.
/// Unless the drop `can_wet` the wall, it rests on a cushion of air, and only a dent that is higher than wide
/// is a pocket.
bool pass_breakup(Trial<2>& trial, const StepPlan& plan, const Conditions& conditions, bool is_pinned,
                  bool can_wet);

/// Adds an event to the run's list. One that follows closely on another of its kind joins that one.
void note_breakup(Counters& run, Breakup::Kind kind, double volume, double capillary_time);

/// The longest step in which no edge of the surface, away from the wall, would change by more than 15%.
double step_for_jet(const State<2>& state, double thinnest);

}  // namespace sessile
