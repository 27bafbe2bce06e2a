// `start = DIR`: the run that a new one starts from, and the keys that it hands on.
#pragma once

#include <string>

#include "case/settings.h"
#include "results/checkpoint.h"

namespace sessile {

struct SourceRun {
  std::string bytes;  ///< of its checkpoint
  Checkpoint checkpoint;
  Settings settings;
};

/// Reads the checkpoint that the key `start` names, or the one in that folder. Takes no lock, since a
/// checkpoint is only ever replaced whole. Throws InputError if it is missing or damaged.
SourceRun read_source_run(const Settings& given);

/// The given keys, and the source's for all others but those of the first shape and speed. Throws InputError
/// if the source cannot start such a case.
Settings with_inherited_keys(const Settings& given, const SourceRun& source);

}  // namespace sessile
