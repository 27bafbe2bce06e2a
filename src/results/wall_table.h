// wall.json: Young's angle on a grid around the drop's way, from which the pictures draw the wall's pattern.
#pragma once

#include "case/case.h"
#include "results/history.h"

namespace sessile {

/// Lists of `t`, `y` and `x`, and `theta` for each combination, with x running fastest. An angle that is not
/// valid is null. `times` are the snapshots', and `y` is where the drop ends; all is in the case's units.
std::string format_wall_table(const Case& drop, const History& history, std::vector<double> times, double y);

}  // namespace sessile
