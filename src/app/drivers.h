// A driver for each geometry. Each says how its drop begins, hands that to the time loop, and returns the
// exit status.
#pragma once

#include "app/job.h"

namespace sessile {

int run_2d(Job& job);
int run_round(Job& job);
int run_3d(Job& job);

}  // namespace sessile
