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

/// The case does work in this column and keeps both laws, and a resumed or repeated run agrees with it.
inline void check_work_by_every_route(const std::string& line, const std::string& work) {
  INFO(line);
  const Sandbox sandbox;
  sandbox.succeed(line + "t_end=0.4 out=whole");
  check_both_laws(sandbox.history("whole"));
  CHECK(std::abs(sum_of(sandbox.history("whole").at(work))) > 1e-3);
  sandbox.succeed(line + "t_end=0.2 out=parts");
  sandbox.succeed("resume parts t_end=0.4");
  CHECK(distance(sandbox.history("whole"), sandbox.history("parts")) < 1e-9);
  sandbox.succeed("whole/case.ini out=again");
  CHECK(sandbox.read("again/history.csv") == sandbox.read("whole/history.csv"));
}

}  // namespace sessile::app_test
