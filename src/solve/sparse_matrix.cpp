#include "solve/sparse_matrix.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sessile {

Eigen::VectorXd SparseMatrix::times(const Eigen::VectorXd& x) const {
  Eigen::VectorXd y(size());
  for (int i = 0; i < size(); ++i) {
    double sum = 0;
    for (int k = start[i]; k < start[i + 1]; ++k) sum += value[k] * x(column[k]);
    y(i) = sum;
  }
  return y;
}

SparseMatrix compress(int size, const std::vector<Entry>& entries) {
  // A counting sort puts the entries of row i at the places first[i] ≤ k < first[i + 1].
  std::vector<std::size_t> first(size + 2);
  for (const Entry& entry : entries) ++first[entry.row + 2];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<const Entry*> by_row(entries.size());
  for (const Entry& entry : entries) by_row[first[entry.row + 1]++] = &entry;

  SparseMatrix A;
  std::vector<double> sum(size);
  std::vector<int> last_row(size, -1);  // in which each column was seen
  for (int i = 0; i < size; ++i) {
    for (std::size_t k = first[i]; k < first[i + 1]; ++k) {
      const int j = by_row[k]->column;
      if (std::exchange(last_row[j], i) != i) A.column.push_back(j);
      sum[j] += by_row[k]->value;
    }
    const auto row = A.column.begin() + A.start.back();
    std::sort(row, A.column.end());
    for (auto j = row; j != A.column.end(); ++j) A.value.push_back(std::exchange(sum[*j], 0));
    A.start.push_back(static_cast<int>(A.column.size()));
  }
  return A;
}

SparseMatrix with_corner(const SparseMatrix& A, const SparseMatrix& K) {
  SparseMatrix whole;
  const auto append_row = [&](const SparseMatrix& part, int i, int offset) {
    for (int k = part.start[i]; k < part.start[i + 1]; ++k) {
      whole.column.push_back(offset + part.column[k]);
      whole.value.push_back(part.value[k]);
    }
  };
  const int corner = A.size() - K.size();
  for (int i = 0; i < A.size(); ++i) {
    append_row(A, i, 0);
    if (i >= corner) append_row(K, i - corner, corner);
    whole.start.push_back(static_cast<int>(whole.column.size()));
  }
  return whole;
}

}  // namespace sessile
