// The command that runs a case at three resolutions, and says how far each result can be trusted.
#pragma once

#include <string>
#include <vector>

namespace sessile {

/// `converge [CASE.ini] [KEY=VALUE ...]`. Returns the exit status.
int converge(const std::vector<std::string>& arguments);

}  // namespace sessile
