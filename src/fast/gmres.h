// Saad's flexible GMRES. The preconditioner acts from the right and need not be exactly linear, so it may
// work in single precision while the solution keeps all its digits.
#pragma once

#include <Eigen/Core>
#include <functional>

namespace sessile {

/// A matrix, or the inverse of one, known only by what it does to a vector.
using LinearMap = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

/// Find x with ‖weight ∘ (b − A x)‖ ≤ tolerance.
struct KrylovProblem {
  LinearMap A;
  Eigen::VectorXd b, weight;
  double tolerance;
};

struct KrylovResult {
  Eigen::VectorXd x;
  int iterations = 0;
  double digits = 0;  ///< by how many the residual fell
  bool converged = false;
};

/// Starts from x, or from zero if x is empty. Gives up after `most_iterations`, or once it is plain that they
/// will not do. The x that it returns is finite if the one that it was given is.
KrylovResult gmres(const KrylovProblem& problem, const LinearMap& preconditioner, Eigen::VectorXd x,
                   int most_iterations);

/// Says when a kept preconditioner has grown so stale that a new one pays: when the iterations wasted since
/// it was made, against the best rate that it has shown, would have bought a new one.
class Staleness {
 public:
  void note(const KrylovResult& result);
  [[nodiscard]] double wasted_iterations() const { return iterations_ - best_rate_ * digits_; }

 private:
  double iterations_ = 0, digits_ = 0;
  double best_rate_ = 0;  ///< iterations a digit
};

}  // namespace sessile
