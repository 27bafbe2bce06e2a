// `start = DIR`: a job that begins at t = 0 with another run's last shape and flow.
#pragma once

#include "app/job.h"

namespace sessile {

/// Fills in the job's case and its first state. Reads the source's checkpoint, and writes nothing.
void start_from_source(Job& job, const Settings& given);

}  // namespace sessile
