// A polynomial in time through the solutions of the last steps.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace sessile {

struct PastSolutions {
  struct Entry {
    double tau = 0;  ///< the size of its step
    Eigen::VectorXd x{};
  };
  std::array<Entry, 6> newest_first{};

  void add(const Eigen::VectorXd& x, double tau) {
    std::rotate(newest_first.begin(), newest_first.end() - 1, newest_first.end());
    newest_first[0] = {tau, x};
  }

  /// The solution after one more step of size tau; zero unless the newest has this size. It is Newton's
  /// interpolation series, summed for as long as its terms shrink.
  [[nodiscard]] Eigen::VectorXd extrapolated(Eigen::Index size, double tau) const {
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(size);
    std::vector<Eigen::VectorXd> differences;  // divided ones, from each solution to the oldest so far
    std::vector<double> ages;                  // how long before the newest each solution was found
    double age = 0, factor = 1, last_term = HUGE_VAL;
    for (const Entry& past : newest_first) {
      if (past.x.size() != size) break;
      differences.push_back(past.x);
      for (std::size_t k = ages.size(); k-- > 0;)
        differences[k] = (differences[k] - differences[k + 1]) / (age - ages[k]);
      const double term = factor * differences[0].norm();
      if (!(term <= last_term / 2)) break;
      sum += factor * differences[0];
      ages.push_back(age);
      factor *= age + tau;
      age += past.tau;
      last_term = term;
    }
    return sum;
  }
};

}  // namespace sessile
