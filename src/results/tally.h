// What the closing summary says about all steps so far, in the scales of the computation.
#pragma once

#include <algorithm>

#include "run/bounce.h"

namespace sessile {

struct Tally {
  double volume_error = 0;   ///< the largest in size
  double energy_defect = 0;  ///< the largest in size, relative to the energy's parts
  double quality = 1;        ///< the worst
  double initial_energy = 0;
  double remesh_energy = 0;  ///< Σ |D_remesh|
  Bounce bounce;

  /// Takes in a row, for all but the bounce.
  void add(const Record& record) {
    const Energy& e = record.energy;
    const double parts = e.kinetic + e.surface + std::abs(e.wall) + std::abs(e.potential);
    if (record.step == 0) initial_energy = e.total();
    volume_error = std::max(volume_error, std::abs(record.volume_error));
    energy_defect = std::max(energy_defect, std::abs(record.energy_defect) / parts);
    quality = std::min(quality, record.quality);
    remesh_energy += std::abs(record.ledger[D_remesh]);
  }
};

}  // namespace sessile
