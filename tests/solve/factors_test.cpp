// Sparse matrices, their factorisations and Newton's method, with no drop in sight.
#include <doctest/doctest.h>

#include "samples.h"
#include "solve/cholesky.h"
#include "solve/lu.h"
#include "solve/newton.h"

namespace sessile {
namespace {

TEST_CASE("compress sums the entries at each place, sorts them and keeps zeros") {
  for (const int count : {200, 50'000}) {
    Samples random(1);
    const auto index = [&] { return static_cast<int>(random.uniform(0, 40)); };
    std::vector<Entry> entries{{41, 3, 0}};
    while (std::ssize(entries) < count) entries.push_back({index(), index(), random.uniform(-1, 1)});
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(42, 42);
    for (const Entry& entry : entries) dense(entry.row, entry.column) += entry.value;

    const SparseMatrix A = compress(42, entries);
    CHECK(A.start[42] - A.start[41] == 1);
    for (int i = 0; i < 42; ++i)
      CHECK(std::is_sorted(A.column.begin() + A.start[i], A.column.begin() + A.start[i + 1],
                           std::less_equal()));
    A.for_each([&](int i, int j, double value) { dense(i, j) -= value; });
    CHECK(dense.norm() == 0);
  }
}

TEST_CASE("a matrix that cannot be factorised fails the step") {
  CHECK_THROWS_AS(Cholesky().factorise(compress(2, {{0, 0, 1}, {1, 0, 2}, {1, 1, 1}})), StepFailure);
  CHECK_THROWS_AS(Lu().factorise(compress(2, {{0, 0, 1}, {0, 1, 1}, {1, 0, 1}, {1, 1, 1}})), StepFailure);
}

TEST_CASE("both factorisations solve a matrix with a corner added") {
  const SparseMatrix A = with_corner(compress(3, {{0, 0, 4}, {0, 2, 1}, {2, 0, 1}}),
                                     compress(2, {{0, 0, 3}, {0, 1, -1}, {1, 0, -1}, {1, 1, 2}}));
  const Eigen::VectorXd x{{1.0, 2.0, 3.0}};
  const Eigen::VectorXd b{{7.0, 3.0, 5.0}};
  Cholesky cholesky;
  cholesky.factorise(A);
  Lu lu;
  lu.factorise(A);
  CHECK((cholesky.solve(b) - x).norm() < 1e-14);
  CHECK((lu.solve(b) - x).norm() < 1e-14);
}

TEST_CASE("Newton's method finds a square root, and owns up where there is none") {
  const auto root_of = [](double square) {
    const auto iterate_at = [&](const Eigen::VectorXd& x) -> NewtonIterate {
      const Eigen::VectorXd r = Eigen::VectorXd::Constant(1, x(0) * x(0) - square);
      return {relative_residual(r, Eigen::VectorXd::Constant(1, 2), {0, 1}),
              [=]() -> Eigen::VectorXd { return r / (2 * x(0)); }};
    };
    return newton(iterate_at, Eigen::VectorXd::Constant(1, 1.1)).x(0);
  };
  CHECK(std::abs(root_of(2) - std::numbers::sqrt2) < 1e-15);
  CHECK_THROWS_AS(root_of(-2), StepFailure);
  CHECK_THROWS_WITH(root_of(NAN), "Newton's method diverged");
}

}  // namespace
}  // namespace sessile
