#include "run/schedule.h"

#include <algorithm>
#include <cmath>

namespace sessile {

Schedule::Schedule(const Method& method, double capillary_time) : method_(method) {
  constexpr int most_halvings = 16;
  floor_ = method.step_tolerance ? on_ladder(std::min(method.tau, 1e-5 * capillary_time))
                                 : std::ldexp(method.tau, -most_halvings);
}

double Schedule::on_ladder(double tau) const {
  return std::max(floor_, method_.tau * std::exp2(std::floor(4 * std::log2(tau / method_.tau) + slack) / 4));
}

double Schedule::snapshots_until(double t) const {
  const double multiples = t / method_.snapshot_every;
  return std::floor((method_.until_rest() ? std::log1p(multiples / 4) / std::log(1.25) : multiples) + slack);
}

double Schedule::time_of_snapshot(double number) const {
  return (method_.until_rest() ? 4 * (std::pow(1.25, number) - 1) : number) * method_.snapshot_every;
}

Interval Schedule::step_from(double t, double target_size) const {
  double target = method_.t_end;
  if (method_.step_tolerance) {
    const double snapshot = time_of_snapshot(snapshots_until(t) + 1);
    if (snapshot < target - slack * method_.snapshot_every) target = snapshot;
  }
  const double left = target - t;
  if (left < target_size * (1 + slack))
    return {left < target_size * (1 - slack) ? left : target_size, target};
  if (method_.step_tolerance) {
    const double tau = left / std::ceil(left / target_size - slack);  // equal steps, which leave no sliver
    return {tau, t + tau};
  }

  const double multiple = std::round(t / target_size + 1) * target_size;
  return {target_size,
          std::abs(t + target_size - multiple) < slack * target_size ? multiple : t + target_size};
}

double Schedule::allowed_error() const {
  const double tolerance = method_.step_tolerance.value_or(0);
  return tolerance * std::min(1.0, std::pow(tolerance / 1e-3, 1.0 / order()));
}

double Schedule::after_error(double error, double tau, double target_size) const {
  const double fitting = 0.9 * tau * std::pow(allowed_error() / error, 1.0 / (order() + 1));
  return on_ladder(std::clamp(fitting, tau / 8, 2 * target_size));
}

// Pieces double as soon as that brings them back to the multiples of `tau`. A run that is off those anyway,
// because it was resumed with another `tau`, doubles at once.
double Schedule::after_piece(double t, double target_size) const {
  const bool odd = std::abs(std::abs(std::remainder(t / target_size, 2)) - 1) < 1e-3;
  return std::min(method_.tau, odd ? target_size : 2 * target_size);
}

}  // namespace sessile
