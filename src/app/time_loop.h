// What the drivers share: the start from a first mesh, and the loop over the steps.
#pragma once

#include "app/job.h"

namespace sessile {

/// The state that the job goes on from. If it has none, the drop is let go from its mesh file or from the
/// driver's mesh, with the volume, height and speed that the case gives it.
template <int d>
RunState<d> first_state(const Job& job, Mesh<d> (*built_in_mesh)(const Case&));

/// Runs from this state to the job's end, writes the results, and returns the exit status.
template <int d>
int time_loop(Job& job, const RunState<d>& start);

}  // namespace sessile
