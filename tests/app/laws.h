// The two laws, from the columns of a history alone.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "app/program.h"

namespace sessile::app_test {

/// The energy identity, the volume as it is booked, and the sign of `D_contact`.
inline void check_both_laws(const History& history) {
  const std::vector<double>& volume = history.at("volume");
  double booked = volume[0];
  double largest = volume[0];
  for (std::size_t k = 1; k < volume.size(); ++k) {
    double defect = history.at("E")[k] - history.at("E")[k - 1];
    for (const auto& [name, values] : history) {
      REQUIRE(std::isfinite(values[k]));
      if (name.starts_with("D_")) defect += values[k];
      if (name.starts_with("W_")) defect -= values[k];
      if (name.starts_with("V_")) booked += name == "V_fed" ? values[k] : -values[k];
    }
    largest = std::max(largest, volume[k]);
    REQUIRE(std::abs(defect) < 1e-12 * std::max(history.at("E_fs")[k - 1], history.at("E_fs")[k]));
    REQUIRE(std::abs(volume[k] - booked) < 1e-13 * largest);
    REQUIRE(std::abs(history.at("volume_error")[k]) < 1e-13 * largest / volume[0]);
    REQUIRE(history.at("D_contact")[k] >= 0);
  }
}

inline double sum_of(const std::vector<double>& column) {
  double sum = 0;
  for (const double value : column) sum += value;
  return sum;
}

}  // namespace sessile::app_test
