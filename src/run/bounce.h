// The three numbers by which an impact is reported: widest spread, contact time and restitution.
#pragma once

#include <optional>

#include "run/simulation.h"

namespace sessile {

/// Follows a ball's first contact with the wall. As in the experiments of Gabbard and others (2025), contact
/// lasts while the gap is under 2% of the ball's radius.
struct Bounce {
  /// The drop at one moment; t is negative before that moment has come.
  struct Moment {
    double t = -1, gap = 0, z = 0, velocity = 0;
  };

  double widest = 0;
  Moment latest, arrival, departure;

  /// Takes in the next row of the history.
  void add(const Record& record, double ball_radius) {
    const double limit = 0.02 * ball_radius * (1 + 1e-9);
    const Moment now{record.t, record.shape.gap, record.shape.z_centroid, record.speeds.z_velocity};
    const auto crossing = [&] {
      const double s = latest.t < 0 ? 1 : (limit - latest.gap) / (now.gap - latest.gap);
      return Moment{std::lerp(latest.t, now.t, s), limit, std::lerp(latest.z, now.z, s),
                    std::lerp(latest.velocity, now.velocity, s)};
    };
    if (arrival.t < 0 && now.gap <= limit) arrival = crossing();
    if (arrival.t >= 0 && departure.t < 0 && now.gap > limit) departure = crossing();
    widest = std::max(widest, record.shape.width);
    latest = now;
  }

  [[nodiscard]] std::optional<double> contact_time() const {
    return departure.t < 0 ? std::nullopt : std::optional(departure.t - arrival.t);
  }

  /// The speed of departure over that of arrival, corrected for the rise of the centroid against gravity g.
  [[nodiscard]] std::optional<double> restitution(double g) const {
    if (departure.t < 0 || arrival.velocity >= 0) return std::nullopt;
    const double squared_speed = departure.velocity * departure.velocity + 2 * g * (departure.z - arrival.z);
    return std::sqrt(std::max(0.0, squared_speed)) / -arrival.velocity;
  }
};

}  // namespace sessile
