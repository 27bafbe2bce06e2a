// An initial guess for a problem, from the solutions of the last twenty like it.
//
// The new problem's data are fitted by a linear combination of the old data, and the old solutions are
// combined alike. A smooth motion stays close to a space of few dimensions, so the guess often has eleven
// correct digits.
#pragma once

#include <Eigen/Core>
#include <deque>

namespace sessile {

class SolutionHistory {
 public:
  /// All data must have one length, and all solutions another.
  void add(const Eigen::VectorXd& data, Eigen::VectorXd solution);

  /// Empty if nothing has been added.
  [[nodiscard]] Eigen::VectorXd guess(const Eigen::VectorXd& data) const;

  [[nodiscard]] std::size_t size() const { return solutions_.size(); }

 private:
  std::deque<Eigen::VectorXd> data_;  ///< a few hundred entries of each; the newest first
  std::deque<Eigen::VectorXd> solutions_;
};

}  // namespace sessile
