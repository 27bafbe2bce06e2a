#include "fast/threads.h"

#include <dlfcn.h>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace sessile {
namespace {

/// We link to whichever BLAS the system has, so we look for its switch while running.
void set_blas_threads(int count) {
  for (const char* name : {"openblas_set_num_threads", "flexiblas_set_num_threads", "MKL_Set_Num_Threads"}) {
    if (void* function = dlsym(RTLD_DEFAULT, name)) reinterpret_cast<void (*)(int)>(function)(count);
  }
}

#ifdef _OPENMP
int thread_count() { return omp_get_max_threads(); }
void set_thread_count(int count) { omp_set_num_threads(count); }
#else
int thread_count() { return 1; }
void set_thread_count(int /*count*/) {}
#endif

/// A BLAS that is built on OpenMP sets OpenMP's count along with its own, so ours comes last.
void set_threads(int ours, int blas) {
  set_blas_threads(blas);
  set_thread_count(ours);
}

}  // namespace

void use_threads(int count) { set_threads(count > 0 ? count : thread_count(), 1); }

void with_blas_threads(FunctionRef<void()> work) {
  const struct Loan {
    int count = thread_count();
    ~Loan() { set_threads(count, 1); }
  } loan;
  set_threads(loan.count, loan.count);
  work();
}

void without_openmp(FunctionRef<void()> work) {
#ifdef _OPENMP
  if (omp_in_parallel() != 0) return work();  // threads start no threads
  const struct Ban {
    int levels = omp_get_max_active_levels();
    int count = thread_count();
    ~Ban() {
      omp_set_max_active_levels(levels);
      set_thread_count(count);
    }
  } ban;
  omp_set_max_active_levels(0);
  set_thread_count(1);  // a BLAS that is built on OpenMP would wait for threads that never start
#endif
  work();
}

}  // namespace sessile
