// Inverses in single precision, for preconditioners. They are several times quicker to apply than the factors
// that they are copied from.
#pragma once

#include "fast/gmres.h"
#include "solve/cholesky.h"
#include "solve/lu.h"

namespace sessile {

/// Factorises the matrix, as `Cholesky::factorise` does. The result does not refer to `cholesky`.
LinearMap rounded_inverse(Cholesky& cholesky, SparseMatrix matrix);

/// Of the matrix that was last factorised. Eigen does not hand out its factors, so without UMFPACK the result
/// shares them, and follows the next factorisation.
LinearMap rounded_inverse(const std::shared_ptr<const Lu>& lu);

SparseMatrix transposed(const SparseMatrix& A);

}  // namespace sessile
