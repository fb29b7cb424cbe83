/* Tunes the runtime, and reads the option files before PETSc starts. */
#include "startup.h"
#include "base/pages.h"
#include "failure.h"
#include "numerics/block.h"
#include "run/errors.h"
#include "run/runtime.h"
#include <signal.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Has glibc keep freed matrices for reuse, since memory that goes back to the system must be faulted in again. Blocks
   up to LARGEST, the most that it allows, come from the heap. The next STRETCH of the heap, which holds a typical
   solve, is asked to get huge pages. */
static void TuneHeap(void)
{
#ifdef M_MMAP_THRESHOLD
  enum { LARGEST = 32 << 20, STRETCH = 96 << 20, GLIBC_MAPPINGS = 1 << 16 };

  mallopt(M_MMAP_THRESHOLD, LARGEST);
  mallopt(M_TRIM_THRESHOLD, 2 * STRETCH);
  mallopt(M_MMAP_MAX, 0);
  void *stretch = malloc(STRETCH);
  if (stretch) AdviseHugePages(stretch, STRETCH);
  free(stretch);
  mallopt(M_MMAP_MAX, GLIBC_MAPPINGS);
#endif
}

/* OpenBLAS maps its work space at the first large product, and if that fails it tries again without end. So one such
   product is made now, while there is memory. A transposed one always goes to the BLAS. */
static PetscErrorCode ClaimWorkSpace(void)
{
  enum { SIZE = 112 }; /* beyond its kernels for small matrices */
  Block block;

  PetscFunctionBegin;
  PetscCall(BlockCreate(SIZE, 2 * SIZE, &block));
  PetscCall(BlockMultiplyTransposed(1, BlockColumns(block, 0, SIZE), BlockColumns(block, 0, SIZE), 0,
                                    BlockColumns(block, SIZE, SIZE)));
  PetscCall(BlockDestroy(&block));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StartUp(int argc, char **argv, const char help[], CommandLine *line)
{
  if (SwapBLASThreads(1)) StopBLASThreads();
  PetscCall(KeepErrors());
  PetscCall(StartMPI(MPI_THREAD_FUNNELED));
  PetscCall(PrepareToReport());
  /* A closed pipe or a kill is no crash, and needs no report. */
  PetscCall(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
  PetscCall(CommandLineRead(MPI_COMM_WORLD, argc, argv, line));
  PetscCall(SlepcInitialize(&line->count, &line->arguments, NULL, help));
  PetscCall(ClaimWorkSpace());
  TuneHeap();
  signal(SIGXFSZ, SIG_IGN); /* so that a write past a quota fails, and its draft is removed */
  return PETSC_SUCCESS;
}

PetscErrorCode ShutDown(CommandLine *line)
{
  PetscBool started = PETSC_FALSE;
  int parallel = 0;
  PetscErrorCode outcome = SlepcInitialized(&started);

  if (started) outcome = FinishSLEPc();
  CommandLineDestroy(line);
  MPI_Initialized(&parallel);
  return parallel && MPI_Finalize() ? PETSC_ERR_MPI : outcome;
}
