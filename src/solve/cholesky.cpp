#include "solve/cholesky.h"

#include <cholmod.h>

#include "errors.h"

namespace sessile {

Cholesky::Cholesky() : common_(std::make_unique<cholmod_common>()) {
  cholmod_start(common_.get());
  common_->print = 0;
  common_->nmethods = 3;  // the better of AMD and METIS
  common_->final_asis = common_->final_super = 0;
  common_->final_ll = common_->final_pack = common_->final_monotonic = 1;
  common_->grow0 = 0;
}

Cholesky::~Cholesky() {
  cholmod_free_factor(&ordering_, common_.get());
  cholmod_free_factor(&factor_, common_.get());
  cholmod_finish(common_.get());
}

void Cholesky::check_status() const {
  const int status = common_->status;
  if (status == CHOLMOD_NOT_POSDEF) throw StepFailure("a matrix that must be positive definite is not");
  if (status == CHOLMOD_OUT_OF_MEMORY) throw RunError("the Cholesky factorisation ran out of memory");
  if (status < CHOLMOD_OK) throw RunError(text("CHOLMOD failed with status ", status));
}

void Cholesky::factorise(SparseMatrix matrix) {
  cholmod_sparse view{};
  view.nrow = view.ncol = matrix.size();
  view.nzmax = matrix.value.size();
  view.p = matrix.start.data();
  view.i = matrix.column.data();
  view.x = matrix.value.data();
  view.stype = 1;  // our lower rows are CHOLMOD's upper columns
  view.itype = CHOLMOD_INT;
  view.xtype = CHOLMOD_REAL;
  view.sorted = view.packed = 1;
  if (ordering_ == nullptr) {
    const std::scoped_lock lock(metis_mutex);
    ordering_ = cholmod_analyze(&view, common_.get());
    check_status();
  }
  cholmod_free_factor(&factor_, common_.get());
  factor_ = cholmod_copy_factor(ordering_, common_.get());
  check_status();
  cholmod_factorize(&view, factor_, common_.get());
  check_status();
}

Eigen::VectorXd Cholesky::solve(Eigen::VectorXd b) const {
  cholmod_dense view{};
  view.nrow = view.nzmax = view.d = b.size();
  view.ncol = 1;
  view.x = b.data();
  view.xtype = CHOLMOD_REAL;
  cholmod_dense* x = cholmod_solve(CHOLMOD_A, factor_, &view, common_.get());
  check_status();
  std::copy_n(static_cast<const double*>(x->x), b.size(), b.data());
  cholmod_free_dense(&x, common_.get());
  return b;
}

}  // namespace sessile
