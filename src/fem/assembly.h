// The assembler: it scatters local vectors and matrices into a global residual and its Jacobian.
// A constraint such as "this vertex moves along that direction" is imposed here, by restricting the space.
#pragma once

#include <span>
#include <vector>

#include "mesh/matrix.h"

namespace sessile {

/// A local value that equals weight · x[index], for the vector x of all unknowns. Without an index it is 0.
struct Slot {
  int index = -1;
  double weight = 1;

  [[nodiscard]] double value_in(const Eigen::VectorXd& x) const { return index < 0 ? 0 : weight * x(index); }
};

template <std::size_t n>
using Slots = std::array<Slot, n>;

/// The unknowns with these indices, counted from an offset.
template <std::size_t n>
Slots<n> slots_at(const std::array<int, n>& indices, int offset = 0) {
  Slots<n> slots;
  for (std::size_t i = 0; i < n; ++i) slots[i].index = offset + indices[i];
  return slots;
}

/// An entry of a sparse matrix. Entries at the same place add up.
struct Entry {
  int row, column;
  double value;
};

/// A residual and its Jacobian, summed from local parts.
struct Linearisation {
  explicit Linearisation(Eigen::Index size) : residual(Eigen::VectorXd::Zero(size)) {}

  Eigen::VectorXd residual;
  std::vector<Entry> jacobian;

  /// Adds to the residual.
  template <std::size_t m>
  void add(const Slots<m>& rows, const Vector<int{m}>& local) {
    for (int i = 0; i < int{m}; ++i) {
      if (rows[i].index >= 0) residual(rows[i].index) += rows[i].weight * local(i);
    }
  }

  /// Adds to the Jacobian.
  template <std::size_t m, std::size_t n>
  void add(const Slots<m>& rows, const Slots<n>& columns, const Matrix<int{m}, int{n}>& local) {
    scatter(rows, columns, local.data());
  }

  /// Adds a term that is linear in the unknowns: both its value at x and its matrix.
  template <std::size_t m, std::size_t n>
  void add_linear(const Slots<m>& rows, const Slots<n>& columns, const Matrix<int{m}, int{n}>& local,
                  const Eigen::VectorXd& x) {
    Vector<int{n}> values;
    for (int j = 0; j < int{n}; ++j) values(j) = columns[j].value_in(x);
    add(rows, product(local, values));
    add(rows, columns, local);
  }

 private:
  [[gnu::noinline]] void scatter(std::span<const Slot> rows, std::span<const Slot> columns,
                                 const double* local) {
    for (const Slot& column : columns) {
      for (const Slot& row : rows) {
        const double value = row.weight * *local++ * column.weight;
        if (row.index >= 0 && column.index >= 0) jacobian.push_back({row.index, column.index, value});
      }
    }
  }
};

}  // namespace sessile
