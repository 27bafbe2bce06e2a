// The columns of history.csv.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "case/case.h"
#include "run/record.h"

namespace sessile {

/// The first line, for a run with these effects.
std::string history_header(const std::vector<Effect>& effects = {});

/// The line under this header, in the case's units, with angles in degrees and digits that read back exactly.
std::string history_row(Record record, const Case& drop, std::string_view header);

/// The columns by their names.
using History = std::map<std::string, std::vector<double>>;

/// Reads a history that this process has just written. Throws RunError if it is not one.
History parse_history(const std::filesystem::path& file);

}  // namespace sessile
