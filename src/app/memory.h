// Whether a case fits in the machine's memory, judged before any of it is taken.
#pragma once

#include <filesystem>

#include "case/case.h"

namespace sessile {

/// The least limit of the control groups in the file `list` and of their parents, in either version of the
/// layout under `root`. Infinite if there is none.
double control_group_limit(const std::filesystem::path& list, const std::filesystem::path& root);

/// In bytes: the machine's memory, or less if a container, a batch system or `ulimit` says so.
double available_memory();

/// The peak, in bytes, of a run on this many cells.
double expected_memory(const Case& drop, double cells);

/// Throws InputError, with the estimate, if a run on this mesh or the built-in one needs more than there is.
void require_memory(const Case& drop, const std::optional<AnyMesh>& mesh);

/// The same for the key `refine` and a mesh of d dimensions with this many cells, before it is subdivided.
void require_room_to_refine(const Settings& settings, std::size_t cells, int d);

}  // namespace sessile
