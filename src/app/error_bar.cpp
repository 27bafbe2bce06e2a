#include "app/error_bar.h"

#include <algorithm>
#include <cmath>

namespace sessile {
namespace {

/// Below this order, three runs cannot tell convergence from a logarithmic drift.
constexpr double least_order = 0.5;

/// From the coarse run to the medium one, and from that to the fine one.
struct Changes {
  double first, second;
};

/// The p for which an error C h^p gives changes of these sizes, by bisection.
double observed_order(const std::array<double, 3>& h, const Changes& changes) {
  double low = 0;
  double high = 32;
  for (int i = 0; i < 40; ++i) {
    const double p = (low + high) / 2;
    const double ratio = std::expm1(p * std::log(h[0] / h[1])) / -std::expm1(p * std::log(h[2] / h[1]));
    (ratio * std::abs(changes.second) < std::abs(changes.first) ? low : high) = p;
  }
  return low;
}

double value_at(const TimeSeries& series, double t) {
  const auto i =
      static_cast<std::size_t>(std::lower_bound(series.t.begin(), series.t.end() - 1, t) - series.t.begin());
  if (i == 0) return series.values[0];
  const double share = (series.t[i] - t) / (series.t[i] - series.t[i - 1]);
  return (1 - share) * series.values[i] + share * series.values[i - 1];
}

/// The largest changes at the coarse run's times, but for the first quarter, which holds the sudden start.
Changes largest_changes(const std::array<TimeSeries, 3>& runs) {
  Changes largest{0, 0};
  for (const double t : runs[0].t) {
    if (t < 0.249 * runs[0].t.back()) continue;
    const double medium = value_at(runs[1], t);
    largest.first = std::max(largest.first, std::abs(value_at(runs[0], t) - medium));
    largest.second = std::max(largest.second, std::abs(value_at(runs[2], t) - medium));
  }
  return largest;
}

}  // namespace

ErrorBar error_bar(const RefinedResult& result) {
  const auto& [h, runs, noise, is_local, shares_its_times, unresolved, scatter] = result;
  const bool may_drift = unresolved > 1;
  const Changes last{runs[1].values.back() - runs[0].values.back(),
                     runs[2].values.back() - runs[1].values.back()};
  const double first = std::abs(last.first);
  if (std::max(first, std::abs(last.second)) <= noise) return {noise, std::nullopt};

  double second = std::max(std::abs(last.second), noise);
  double order = observed_order(h, {first, second});
  // The histories of two runs cross now and then. If the coarser two cross near the end, the order there is
  // low by accident, and that of the histories stands in.
  if (order < 1 && shares_its_times && !may_drift) {
    const Changes largest = largest_changes(runs);
    if (const double overall = observed_order(h, largest); overall >= 1) {
      if (order < least_order) second = std::max(second, largest.second);
      order = overall;
    }
  }
  if (order < (may_drift ? 1 : least_order))
    return {std::max(first, second) < scatter ? 2 * scatter : HUGE_VAL, std::nullopt};

  // The finer pair is trusted to converge at little more than first order, however well it seems to.
  const double trusted_order = std::min(order, is_local ? 1 : 1.25);
  const double by_finer_pair = (is_local ? 1.5 : 1.25) * second / (std::pow(h[1] / h[2], trusted_order) - 1);
  // The coarser pair is taken at the method's second order, with a larger safety factor.
  const double by_coarser_pair = (is_local ? 4.5 : 2.5) * first * h[2] * h[2] / (h[0] * h[0] - h[1] * h[1]);
  // A local result that turns back has an error of lower order, which the others have hidden so far.
  const double by_turning = is_local && last.first * last.second < 0 ? first + second : 0;
  // The last change may recur at each refinement until the slip length is resolved.
  const double drift = may_drift ? second * std::log(unresolved) / std::log(h[1] / h[2]) : 0;
  return {std::max({by_finer_pair, by_coarser_pair, by_turning, scatter}) + drift, order};
}

ErrorBar error_bar_of_run(const std::array<double, 3>& spacings, const std::array<double, 3>& values) {
  const Changes changes{values[1] - values[0], values[2] - values[1]};
  const double range = std::ranges::max(values) - std::ranges::min(values);
  const double order = observed_order(spacings, changes);
  const bool has_order = changes.first * changes.second > 0 && order >= least_order;
  if (!has_order && range > 0.1 * std::abs(values[2])) return {HUGE_VAL, std::nullopt};

  // Such results converge at first order at best. The whole range stands in where the last change is small by
  // luck.
  const double by_finer_pair =
      2 * std::abs(changes.second) /
      (std::pow(spacings[1] / spacings[2], has_order ? std::min(order, 1.0) : 1) - 1);
  return {std::max(by_finer_pair, has_order ? range / 2 : range),
          has_order ? std::optional(order) : std::nullopt};
}

}  // namespace sessile
