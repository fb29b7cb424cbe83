/* Tunes MPI and the BLAS for small dense problems. The user's own settings come first. */
#pragma once
#include "base/support.h"

/* With this level of thread support. A lone process gets its signals and its environment back as they were, so that
   it can launch others. */
PetscErrorCode StartMPI(int support);
/* SlepcFinalize(), without the list of unused options that newer PETScs print unasked. A run names those itself. */
PetscErrorCode FinishSLEPc(void);

/* Sets OpenBLAS's number of threads, and returns the one before; or 0 if it did nothing. */
int SwapBLASThreads(int count);
/* Ends its idle threads, which spin. */
void StopBLASThreads(void);
