// Going on from a checkpoint. `start = DIR` is `resume` and a reset: the drop goes on as it would have, in a
// new folder and with the counters at zero. Unlike `resume`, it may change the liquid, the wall and the mesh.
#pragma once

#include "app/job.h"
#include "case/case_file.h"

namespace sessile {

/// The checkpoint's case. `file` names it in messages. Throws InputError if it does not fit the mesh.
RecordedCase case_in(const Checkpoint& checkpoint, const std::filesystem::path& file);

/// What a case that goes on from the checkpoint takes from it.
Origin origin_in(const Checkpoint& checkpoint, const Settings& defaults);

/// Fills in the job's case and its first state. Reads the source's checkpoint, and writes nothing. It takes
/// no lock, since a checkpoint is only ever replaced whole.
void start_from_source(Job& job, const Settings& given, const Settings& defaults);

}  // namespace sessile
