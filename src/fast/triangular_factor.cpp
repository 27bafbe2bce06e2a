#include "fast/triangular_factor.h"

#include <algorithm>
#include <utility>

#include "fast/parallel.h"

namespace sessile {

TriangularFactor::TriangularFactor(const ColumnsView& L) {
  find_panels(L);
  const auto count = static_cast<int>(panels_.size());
  for_each_index(count, lanes * values_.size(), [&](int k) { fill(panels_[k], L); });
}

// A panel takes one more column for as long as few of its entries are zeros.
void TriangularFactor::find_panels(const ColumnsView& L) {
  const int size = static_cast<int>(L.start.size()) - 1;
  std::vector<int> rows, more_rows;
  std::size_t values = 0;
  for (int first = 0, width = 0; first < size; first += width) {
    rows.clear();
    for (width = 0; width < widest && first + width < size; ++width) {
      const int j = first + width;
      more_rows.clear();
      std::set_union(rows.begin(), rows.end(), L.row + L.start[j], L.row + L.start[j + 1],
                     std::back_inserter(more_rows));
      const int entries = L.start[j + 1] - L.start[first] + width * (width + 1) / 2;
      if (width > 0 && static_cast<double>(more_rows.size()) * (width + 1) > 1.1 * entries + 64) break;
      rows.swap(more_rows);
    }
    const int strips = (static_cast<int>(rows.size()) + lanes - 1) / lanes;
    panels_.push_back({first, width, strips, rows_.size(), values});
    rows.resize(std::size_t{lanes} * strips, rows.back());
    rows_.insert(rows_.end(), rows.begin(), rows.end());
    values += std::size_t{1} * strips * width;
  }
  values_.resize(values);
}

void TriangularFactor::fill(const Panel& panel, const ColumnsView& L) {
  const int width = panel.width;
  std::vector<Eigen::VectorXd> dense(width, Eigen::VectorXd::Zero(lanes * panel.strips));
  for (int j = 0; j < width; ++j) {
    int i = 0;
    for (int k = L.start[panel.first + j]; k < L.start[panel.first + j + 1]; ++k) {
      while (rows_[panel.rows + i] != L.row[k]) ++i;
      dense[j](i) = L.value[k];
    }
  }
  // Column j of the result is what eliminating the panel's unknowns makes of the j-th unit vector.
  for (int j = width - 1; j >= 0; --j) {
    Eigen::VectorXd column = -dense[j];
    column.head(width).setZero();
    column(j) = 1;
    for (int i = j + 1; i < width; ++i) column -= dense[j](i) * dense[i];
    dense[j] = 1 / dense[j](j) * column;
  }
  constexpr double negligible = 1e-30;  // keeps denormal numbers, which are slow, out of the solves
  for (int j = 0; j < width; ++j) {
    for (int i = 0; i < lanes * panel.strips; ++i) {
      const double value = std::abs(dense[j](i)) < negligible ? 0 : dense[j](i);
      values_[panel.values + i / lanes * width + j](i % lanes) = static_cast<float>(value);
    }
  }
}

void TriangularFactor::solve(Eigen::VectorXf& x) const {
  std::array<float, widest> own{};
  for (const Panel& panel : panels_) {
    for (int j = 0; j < panel.width; ++j) own[j] = std::exchange(x(panel.first + j), 0.0F);
    const Strip* strip = &values_[panel.values];
    const int* row = &rows_[panel.rows];
    for (int s = 0; s < panel.strips; ++s, row += lanes) {
      Strip sum = Strip::Zero();
      for (int j = 0; j < panel.width; ++j) sum += own[j] * *strip++;
#pragma GCC unroll 8
      for (int i = 0; i < lanes; ++i) x(row[i]) += sum(i);
    }
  }
}

void TriangularFactor::solve_transposed(Eigen::VectorXf& x) const {
  std::array<Strip, widest> sums;
  sums.fill(Strip::Zero());
  for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
    const Strip* strip = &values_[panel->values];
    const int* row = &rows_[panel->rows];
    const int width = panel->width;
    for (int s = 0; s < panel->strips; ++s, row += lanes) {
      Strip known;
#pragma GCC unroll 8
      for (int i = 0; i < lanes; ++i) known(i) = x(row[i]);
      for (int j = 0; j < width; ++j) sums[j] += known * *strip++;
    }
    for (int j = 0; j < width; ++j) x(panel->first + j) = std::exchange(sums[j], Strip::Zero()).sum();
  }
}

}  // namespace sessile
