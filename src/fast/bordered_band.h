// Gaussian elimination with partial pivoting, for a band matrix with some dense columns at its end. The
// surface of a plane mesh gives one: its own terms join neighbours along the outline, and the fluid joins all
// stresses.
#pragma once

#include "fem/assembly.h"

namespace sessile {

class BorderedBand {
 public:
  /// `positions` says for each row where it lies along a line, or is −1 if that is not known. A column goes
  /// into the band if its entries lie close together, and is not one of the first `dense_size`.
  BorderedBand(const std::vector<Entry>& entries, const std::vector<int>& positions, int dense_size);

  /// Solves with the sum of the entries and of `dense`, which stands in the top left corner. A pivot is
  /// judged against the `scale` of its row. Throws StepFailure if the matrix is singular.
  Eigen::VectorXd solve(const std::vector<Entry>& entries, const Eigen::MatrixXd& dense,
                        const Eigen::VectorXd& right_side, const Eigen::VectorXd& scale);

 private:
  struct Row {
    double* values;  ///< by place. Only those from `first` up to `end`, and the border's, are set
    int first, end;
    double weight;
  };

  std::vector<Row> rows_of(const std::vector<Entry>& entries, const Eigen::MatrixXd& dense,
                           const Eigen::VectorXd& right_side, const Eigen::VectorXd& scale);
  void subtract(const Row& pivot, int place, Row& row) const;

  int size_;
  int border_ = 0;          ///< the place of its first column
  std::vector<int> place_;  ///< of each column; the right side comes after them all
  Eigen::VectorXd values_;
};

}  // namespace sessile
