// Who may use the cores. OpenMP's threads and those of BLAS both spin while they wait for work, and would
// take cores from each other. So BLAS has one thread, except while it factorises a whole matrix.
#pragma once

#include "fast/function_ref.h"

namespace sessile {

/// Use this many threads from now on; 0 for OpenMP's own choice, which honours OMP_NUM_THREADS.
void use_threads(int count);

/// Lends our threads to BLAS for the length of this work.
void with_blas_threads(FunctionRef<void()> work);

/// Keeps a library from starting OpenMP threads: CHOLMOD asks for four, whatever we or the user have set.
void without_openmp(FunctionRef<void()> work);

}  // namespace sessile
