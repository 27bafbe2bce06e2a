// What `converge` concludes from the histories of its three runs.
#pragma once

#include <array>
#include <filesystem>
#include <string>

#include "app/refinement.h"

namespace sessile {

struct ConvergenceReport {
  std::string csv;    ///< for convergence.csv
  std::string table;  ///< for the user
};

/// The runs are in `folder`, under the names of their levels. `jobs` have made them.
ConvergenceReport convergence_report(const std::filesystem::path& folder, const std::array<Level, 3>& levels,
                                     const std::vector<Job>& jobs);

}  // namespace sessile
