// What the user should hear of a run's diagnostics.
#pragma once

#include <string>
#include <vector>

#include "run/plan.h"
#include "run/record.h"

namespace sessile {

/// Adds a step to the diagnostics by which the run is judged. `edge` is the mean edge length. Damping does no
/// harm to a drop that only follows its volume, and `is_quasi_static`.
void judge_step(const StepPlan& plan, const Record& before, const Record& after, const Physics& physics,
                const ContactSettings& contact, double edge, bool is_quasi_static, Diagnostics& diagnostics);

/// Whether numerical dissipation has outweighed the physical during much of the motion.
bool is_braked(const Diagnostics& diagnostics, bool finished);

/// Whole sentences. A warning begins with "Warning: ".
std::vector<std::string> remarks_on(const Diagnostics& diagnostics, const Physics& physics,
                                    const Method& method, bool finished);

}  // namespace sessile
