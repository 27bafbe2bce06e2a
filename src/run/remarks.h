// What the user should hear of a run's incidents.
#pragma once

#include <string>
#include <vector>

#include "run/method.h"
#include "run/run_state.h"

namespace sessile {

/// Whole sentences. A warning begins with "Warning: ".
std::vector<std::string> remarks_on(const Incidents& incidents, const Method& method, bool finished);

}  // namespace sessile
