// Multifrontal block elimination without pivoting. Of the unknowns (x, y) it eliminates x, and keeps y:
//
//     [ A  B ] [ x ]   [ f ]
//     [ C  D ] [ y ] = [ g ]      becomes      (D − C A⁻¹ B) y = g − C A⁻¹ f.
#pragma once

#include "fast/fronts.h"

namespace sessile {

class Elimination {
 public:
  /// Plans for matrices with the elements of this one. `stages` are those of `plan_fronts`.
  Elimination(const ElementMatrix& matrix, const std::vector<int>& stages);

  /// Returns false at a pivot that is zero or not finite. With `symmetric`, A must be so, and is factorised
  /// alone in half the time: there is no y then.
  bool factorise(const ElementMatrix& matrix, bool symmetric);

  /// D − C A⁻¹ B
  [[nodiscard]] const Eigen::MatrixXd& complement() const { return complement_; }

  /// Turns the g in (f, g) into g − C A⁻¹ f, and f into what `substitute` needs.
  void reduce(Eigen::VectorXd& right_side) const;

  /// Turns that, with y in the place of g, into (x, y).
  void substitute(Eigen::VectorXd& reduced) const;

 private:
  /// A few pivots of a front, and the rows that follow them there.
  struct Block {
    const int* unknowns;
    int pivots, rows;
    double* factors;
  };

  bool eliminate(const Front& front, int size, double* dense, bool symmetric);

  std::vector<Front> fronts_;
  std::vector<Block> blocks_;
  std::vector<double> factors_;
  std::array<std::vector<double>, 2> stacks_;  ///< of the fronts' matrices
  std::vector<std::size_t> offsets_;           ///< of each front's there
  Eigen::MatrixXd complement_;
};

}  // namespace sessile
