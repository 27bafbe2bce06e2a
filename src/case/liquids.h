// `liquid`: the properties of common liquids, at a temperature. data/manual/drying.md names their sources.
#pragma once

#include "case/settings.h"

namespace sessile {

std::vector<std::string> liquid_names();

/// Gives each property that has no value the one of the named liquid. Throws InputError if its table does not
/// reach the temperature.
void settle_liquid(Settings& settings);

/// The share of the named liquid's vapour in saturated air at 1 atm. It is 1 at the boiling point.
double saturated_mole_fraction(const Settings& settings);

}  // namespace sessile
