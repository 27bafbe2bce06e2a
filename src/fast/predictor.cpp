#include "fast/predictor.h"

#include <algorithm>
#include <limits>

namespace sessile {

bool Predictor::repeats_last_step(Eigen::Index size, double tau) const {
  return !differences_.empty() && differences_[0].size() == size && std::abs(tau - last_tau_) < 1e-9 * tau;
}

void Predictor::accept(const Eigen::VectorXd& x, double tau) {
  if (repeats_last_step(x.size(), tau)) {
    history_.add(differences_[0], x);
  } else {
    history_ = {};
  }
  last_tau_ = tau;

  constexpr std::size_t most_terms = 6;
  const bool continues = !differences_.empty() && differences_[0].size() == x.size();
  const std::size_t kept = continues ? std::min(differences_.size(), most_terms - 1) : 0;
  std::vector<Eigen::VectorXd> differences{x};
  std::vector<double> ages{0};
  for (std::size_t k = 0; k < kept; ++k) {
    ages.push_back(ages_[k] + tau);
    differences.emplace_back((differences[k] - differences_[k]) / ages.back());
  }
  differences_ = std::move(differences);
  ages_ = std::move(ages);
}

Eigen::VectorXd Predictor::guess(Eigen::Index size, double tau) const {
  if (history_.size() >= 3 && repeats_last_step(size, tau)) return history_.guess(differences_[0]);

  // Newton's interpolation series, summed for as long as its terms shrink.
  Eigen::VectorXd x = Eigen::VectorXd::Zero(size);
  double factor = 1;
  double last_term = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < differences_.size() && differences_[k].size() == size; ++k) {
    const double term = factor * differences_[k].norm();
    if (term > last_term / 2) break;
    x += factor * differences_[k];
    factor *= ages_[k] + tau;
    last_term = term;
  }
  return x;
}

}  // namespace sessile
