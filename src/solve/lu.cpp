#include "solve/lu.h"

#include <algorithm>

#include "errors.h"

#ifdef SESSILE_UMFPACK
#include <umfpack.h>
#else
#include <Eigen/SparseLU>
#endif

namespace sessile {

#ifdef SESSILE_UMFPACK

// UMFPACK reads compressed columns, so it sees the transpose of our matrix.
struct Lu::Factors {
  std::vector<SuiteSparse_long> start, index;
  std::vector<double> value;
  std::array<double, UMFPACK_CONTROL> control{};
  void* symbolic = nullptr;
  void* numeric = nullptr;

  ~Factors() {
    umfpack_dl_free_symbolic(&symbolic);
    umfpack_dl_free_numeric(&numeric);
  }

  static void check(SuiteSparse_long status) {
    if (status == UMFPACK_WARNING_singular_matrix) throw StepFailure("the Newton matrix is singular");
    if (status == UMFPACK_ERROR_out_of_memory) throw RunError("the LU factorisation ran out of memory");
    if (status != UMFPACK_OK) throw RunError(text("UMFPACK failed with status ", status));
  }
};

void Lu::factorise(SparseMatrix matrix) {
  Factors& f = *factors_;
  f.value = std::move(matrix.value);
  if (f.symbolic == nullptr || !std::ranges::equal(f.start, matrix.start) ||
      !std::ranges::equal(f.index, matrix.column)) {
    f.start.assign(matrix.start.begin(), matrix.start.end());
    f.index.assign(matrix.column.begin(), matrix.column.end());
    umfpack_dl_defaults(f.control.data());
    f.control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    f.control[UMFPACK_ORDERING] = UMFPACK_ORDERING_METIS;
    f.control[UMFPACK_IRSTEP] = 0;  // Newton's method refines
    umfpack_dl_free_symbolic(&f.symbolic);
    const std::scoped_lock lock(metis_mutex);
    Factors::check(umfpack_dl_symbolic(matrix.size(), matrix.size(), f.start.data(), f.index.data(),
                                       f.value.data(), &f.symbolic, f.control.data(), nullptr));
  }
  umfpack_dl_free_numeric(&f.numeric);
  Factors::check(umfpack_dl_numeric(f.start.data(), f.index.data(), f.value.data(), f.symbolic, &f.numeric,
                                    f.control.data(), nullptr));
}

Eigen::VectorXd Lu::solve(const Eigen::VectorXd& b) const {
  const Factors& f = *factors_;
  Eigen::VectorXd x(b.size());
  Factors::check(umfpack_dl_solve(UMFPACK_At, f.start.data(), f.index.data(), f.value.data(), x.data(),
                                  b.data(), f.numeric, f.control.data(), nullptr));
  return x;
}

void* Lu::umfpack_factors() const { return factors_->numeric; }

#else

struct Lu::Factors {
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
};

void Lu::factorise(SparseMatrix matrix) {
  const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> rows(
      matrix.size(), matrix.size(), matrix.start.back(), matrix.start.data(), matrix.column.data(),
      matrix.value.data());
  factors_->lu.compute(Eigen::SparseMatrix<double>(rows));
  if (factors_->lu.info() != Eigen::Success) throw StepFailure("the Newton matrix is singular");
}

Eigen::VectorXd Lu::solve(const Eigen::VectorXd& b) const { return factors_->lu.solve(b); }

void* Lu::umfpack_factors() const { return nullptr; }

#endif

Lu::Lu() : factors_(std::make_unique<Factors>()) {}
Lu::~Lu() = default;

}  // namespace sessile
