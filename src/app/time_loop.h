// What the drivers share: the start from a first mesh, and the loop over the steps.
#pragma once

#include "app/job.h"

namespace sessile {

/// The drop at t = 0 on this mesh, with the volume, height and speed that the case gives it.
template <int d>
RunState<d> released(const Case& drop, Mesh<d> mesh);

/// Runs from this state to the job's end, writes the results, and returns the exit status.
template <int d>
int time_loop(Job& job, const RunState<d>& start);

}  // namespace sessile
