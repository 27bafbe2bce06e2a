#include "effects/forcing/response.h"

#include <algorithm>
#include <numbers>
#include <span>

#include "solve/cholesky.h"

namespace sessile {
namespace {

using Complex = std::complex<double>;

constexpr int fewest_blocks = 12, most_blocks = 64;

/// The limit of a sequence that is a constant and a few geometric terms, from its last three quarters
/// (E12.3).
Complex limit_of(std::span<const Complex> terms) {
  constexpr int most_weights = 7;
  const std::span<const Complex> c = terms.subspan(terms.size() / 4);
  const int size = static_cast<int>(c.size()), order = std::min(most_weights - 1, (size - 1) / 2);
  std::vector<Entry> gram;
  double trace = 0;
  for (int i = 0; i <= order; ++i) {
    for (int j = 0; j <= i; ++j) {
      double sum = 0;
      for (int k = 0; k + order + 1 < size; ++k)
        sum += std::real((c[k + i + 1] - c[k + i]) * std::conj(c[k + j + 1] - c[k + j]));
      gram.push_back({i, j, sum});
    }
    trace += gram.back().value;
  }
  if (trace == 0) return c.back();
  for (Entry& entry : gram) entry.value = entry.value / trace + (entry.row == entry.column ? 1e-9 : 0);
  Cholesky cholesky;  // Eigen's dense one would take many seconds to compile
  cholesky.factorise(compress(order + 1, gram));
  const Eigen::VectorXd weights = cholesky.solve(Eigen::VectorXd::Ones(order + 1));
  Complex limit = 0;
  for (int j = 0; j <= order; ++j) limit += weights(j) / weights.sum() * c[size - 1 - order + j];
  return limit;
}

/// The limit of the whole blocks, if it `agrees` with each that the last quarter of the run has given.
std::optional<Complex> settled_limit(std::span<const Complex> blocks, const auto& agrees) {
  if (std::ssize(blocks) <= fewest_blocks) return std::nullopt;
  const std::size_t whole = blocks.size() - 1;
  const Complex limit = limit_of(blocks.first(whole));
  for (std::size_t earlier = 3 * whole / 4; earlier < whole; ++earlier) {
    if (!agrees(limit_of(blocks.first(earlier)), limit)) return std::nullopt;
  }
  return limit;
}

}  // namespace

Response::Response(const SavedValues& saved) : last_(saved.load<Position>()) {
  const std::vector<double> values = saved.list("response.blocks");
  for (std::size_t k = 0; k + 2 < values.size(); k += 3) {
    harmonics_.emplace_back(values[k], values[k + 1]);
    shifts_.emplace_back(values[k + 2]);
  }
}

void Response::store_in(SavedValues& saved) const {
  saved.store(last_);
  std::vector<double>& values = saved["response.blocks"] = {};
  for (std::size_t k = 0; k < harmonics_.size(); ++k)
    values.insert(values.end(), {harmonics_[k].real(), harmonics_[k].imag(), shifts_[k].real()});
}

// The velocity is constant within a step, so (E12.2) is integrated exactly. Then neither the centroid's mean
// position nor a steady drift adds anything to the harmonic.
void Response::add(double periods, double along, double x) {
  constexpr double pi = std::numbers::pi;
  if (harmonics_.empty()) harmonics_ = shifts_ = {0};
  const double step = periods - last_.periods;
  for (double from = last_.periods; from >= 0 && from < periods;) {
    double& block = last_.periods_in_block;
    const double end = block * static_cast<double>(harmonics_.size());
    const double to = std::clamp(end, from, periods);
    const Complex integral = std::polar(1.0, -pi * (from + to)) * std::sin(pi * (to - from)) / pi;
    harmonics_.back() += (along - last_.along) / step * integral / (pi * block);
    shifts_.back() += (x - last_.x) / step * (to - from) / block;
    from = to;
    if (to < end - 1e-9) break;

    const bool is_full = std::ssize(harmonics_) >= most_blocks;
    for (Series* series : {&harmonics_, &shifts_}) {
      for (std::size_t k = 0; is_full && k < most_blocks / 2; ++k)
        (*series)[k] = ((*series)[2 * k] + (*series)[2 * k + 1]) / 2.0;
      if (is_full) series->resize(most_blocks / 2);
      series->emplace_back(0);
    }
    if (is_full) block *= 2;
  }
  last_ = {periods, along, x, last_.periods_in_block};
}

std::optional<Complex> Response::steady() const {
  return settled_limit(harmonics_, [](Complex earlier, Complex limit) {
    return std::abs(std::abs(earlier / limit) - 1) < 0.01 &&
           std::abs(std::arg(earlier / limit)) < std::numbers::pi / 90;
  });
}

std::optional<double> Response::drift(double negligible) const {
  const std::optional<Complex> shift = settled_limit(shifts_, [&](Complex earlier, Complex limit) {
    return std::abs(earlier - limit) < 0.01 * std::abs(limit) ||
           std::max(std::abs(earlier), std::abs(limit)) <= negligible;
  });
  if (!shift) return std::nullopt;
  return std::abs(*shift) <= negligible ? 0 : shift->real();
}

}  // namespace sessile
