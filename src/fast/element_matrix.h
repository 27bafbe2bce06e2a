// A sparse matrix that is never assembled: it stays a list of small dense ones.
#pragma once

#include "fem/assembly.h"

namespace sessile {

class ElementMatrix {
 public:
  explicit ElementMatrix(int size) : size_(size) {}

  /// Makes room for one more element. A slot without an index gets the index `size()`, which stands for none.
  void add_element(std::span<const Slot> slots) {
    for (const Slot& slot : slots) unknowns_.push_back(slot.index < 0 ? size_ : slot.index);
    first_unknown_.push_back(unknowns_.size());
    first_value_.push_back(first_value_.back() + slots.size() * slots.size());
  }

  /// Comes after all calls of `add_element`.
  template <int n>
  void set(int element, const Matrix<n>& local) {
    values_.resize(first_value_.back() + 3);
    std::copy_n(local.data(), n * n, &values_[first_value_[element]]);
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int elements() const { return static_cast<int>(first_unknown_.size()) - 1; }
  [[nodiscard]] std::span<const int> unknowns(int element) const {
    return {&unknowns_[first_unknown_[element]], first_unknown_[element + 1] - first_unknown_[element]};
  }
  /// Column by column.
  [[nodiscard]] const double* values(int element) const { return &values_[first_value_[element]]; }

  /// Adds A x to `sum`, and |A| times `sizes` to `scale`, for the elements from `first` up to `end`. Those
  /// must have n unknowns each. All four vectors have a last entry for the index `size()`.
  template <int n>
  void multiply(int first, int end, const Eigen::VectorXd& x, const Eigen::VectorXd& sizes,
                Eigen::VectorXd& sum, Eigen::VectorXd& scale) const {
    for (int element = first; element < end; ++element) {
      const int* const at = unknowns(element).data();
      using Column = Vector<(n + 3) / 4 * 4>;  // whole registers; the entries past n are not used
      Column product = Column::Zero();
      Column terms = Column::Zero();
      for (int j = 0; j < n; ++j) {
        const Column column(values(element) + n * j);
        product += x(at[j]) * column;
        terms += sizes(at[j]) * column.cwiseAbs();
      }
      for (int i = 0; i < n; ++i) {
        sum(at[i]) += product(i);
        scale(at[i]) += terms(i);
      }
    }
  }

 private:
  int size_;
  std::vector<int> unknowns_;
  std::vector<std::size_t> first_unknown_{0}, first_value_{0};
  std::vector<double> values_;
};

}  // namespace sessile
