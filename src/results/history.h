// The columns of history.csv.
#pragma once

#include <string>

#include "case/scales.h"
#include "run/simulation.h"

namespace sessile {

/// New columns come last, and a results folder keeps as many as it began with.
constexpr long first_release_columns = 28;
constexpr long all_columns = 33;

std::string history_header(long columns = all_columns);

/// One line, in the case's units, with angles in degrees and digits that read back exactly.
std::string history_row(Record record, const Scales& scales, int dimension, long columns = all_columns);

}  // namespace sessile
