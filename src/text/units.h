// Numbers with units, as they stand in a case file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sessile {

enum class Quantity {
  number,
  angle,
  length,
  volume,
  time,
  density,
  viscosity,
  tension,
  acceleration,
  speed,
  flow_rate,
  diffusivity,
  temperature,
  fraction,
  frequency
};

struct Numbers {
  std::vector<double> values;  ///< in base SI if they had a unit; angles in degrees
  bool has_si_unit = false;
  std::string_view needed_unit{};  ///< the base unit, if a number may not stand without one
};

/// The units that a quantity may carry, the base unit first.
std::vector<std::string> unit_names(Quantity quantity);

/// Four digits and the unit that suits them, such as "1.337 mm". `value` is in the base unit.
std::string with_unit(double value, Quantity quantity);

/// One finite number, such as "72 mN/m". Throws InputError with the reason alone.
Numbers parse_number(std::string_view typed, Quantity quantity);

/// Several, such as "1.5, 1, 1" or "2 1 mm". A unit after the last number alone holds for all.
Numbers parse_list(std::string_view typed, Quantity quantity);

}  // namespace sessile
