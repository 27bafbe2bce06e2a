// A square matrix in compressed rows, as the factorisations want it.
#pragma once

#include <mutex>
#include <vector>

#include "fem/assembly.h"

namespace sessile {

struct SparseMatrix {
  std::vector<int> start{0};  ///< row i has the places start[i] ≤ k < start[i + 1]
  std::vector<int> column;    ///< ascending in each row
  std::vector<double> value;

  [[nodiscard]] int size() const { return static_cast<int>(start.size()) - 1; }

  [[nodiscard]] Eigen::VectorXd times(const Eigen::VectorXd& x) const;

  /// Calls visit(i, j, value) for every entry.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int i = 0; i < size(); ++i) {
      for (int k = start[i]; k < start[i + 1]; ++k) visit(i, column[k], value[k]);
    }
  }
};

/// The sum of the entries. Zeros stay, so that the pattern does not depend on the values.
SparseMatrix compress(int size, const std::vector<Entry>& entries);

/// A, with the smaller matrix K in its bottom right corner, where A must have no entries.
SparseMatrix with_corner(const SparseMatrix& A, const SparseMatrix& K);

/// Both factorisations order their matrices with METIS, which has one random generator for all threads.
inline std::mutex metis_mutex;

}  // namespace sessile
