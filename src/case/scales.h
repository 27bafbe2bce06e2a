// The units in which a run computes, measured in the units of its case.
#pragma once

#include <cmath>

namespace sessile {

/// A computed value times its scale is what the user sees. In 2D, volume and energy are per unit of depth.
struct Scales {
  double length = 1;
  double time = 1;
  double density = 1;

  [[nodiscard]] double velocity() const { return length / time; }
  [[nodiscard]] double pressure() const { return density * velocity() * velocity(); }
  [[nodiscard]] double volume(int d) const { return std::pow(length, d); }
  [[nodiscard]] double energy(int d) const { return pressure() * volume(d); }
};

}  // namespace sessile
