// One row of the history.
#pragma once

#include "models/accounts.h"
#include "run/shape.h"
#include "scheme/ledger.h"

namespace sessile {

struct Record {
  long step = 0;
  double t = 0;
  Shape shape;
  Speeds speeds;
  Energy energy;
  Ledger ledger;                  ///< of the step that led here
  double volume_error = 0;        ///< V less what the ledger expects, over the volume at step 0
  double energy_defect = 0;       ///< E − previous E, less what the ledger expects
  double force = 0, force_x = 0;  ///< of the drop on the wall in that step: pressing on it, and along it
  int newton = 0;
  long cells = 0;
  double quality = 0;
};

}  // namespace sessile
