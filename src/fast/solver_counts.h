// What the solvers of a run have done.
#pragma once

#include <string>
#include <vector>

#include "errors.h"

namespace sessile {

struct SolverCounts {
  long solves = 0;
  long iterations = 0;  ///< of GMRES
  long refreshes = 0;   ///< of the preconditioner, planned or not
  long stalls = 0;      ///< solves in which a kept preconditioner failed
  long fallbacks = 0;   ///< solves that were left to the LU
  long eliminations = 0;
  long bad_pivots = 0;  ///< eliminations that were left to the LU

  /// What the user should hear of it.
  [[nodiscard]] std::vector<std::string> remarks() const {
    std::vector<std::string> all;
    if (stalls > 0) {
      all.push_back(text("In ", stalls, " of ", solves,
                         " linear solves GMRES stalled, and its factors were refreshed."));
    }
    if (fallbacks > 0) {
      all.push_back(text("In ", fallbacks, " of ", solves, " linear solves the slower LU stood in for GMRES,",
                         " which did not converge. A smaller tau may help."));
    }
    if (bad_pivots > 0) {
      all.push_back(text("In ", bad_pivots, " of ", eliminations,
                         " eliminations a pivot was bad, and the slower LU stood in."));
    }
    return all;
  }
};

}  // namespace sessile
