/* Tunes the runtime, and reads the option files before PETSc starts. */
#include "startup.h"
#include "base/pages.h"
#include "base/ranks.h"
#include "errors.h"
#include "numerics/block.h"
#include <signal.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif
#include <dlfcn.h>

/* These matrices are too small to gain from threads that compete with other ranks. The BLAS need not be OpenBLAS. */
static void UseOneThread(void)
{
  void *program = dlopen(NULL, RTLD_LAZY);
  void (*setCount)(int);
  int (*shutDown)(void);

  if (!program) return;
  *(void **)&setCount = dlsym(program, "openblas_set_num_threads");
  *(void **)&shutDown = dlsym(program, "blas_thread_shutdown_");
  if (setCount) setCount(1);
  if (setCount && shutDown) shutDown(); /* its idle threads spin */
  dlclose(program);
}

/* Freed matrices are reused, and not handed back to be faulted in again. The next stretch of the heap, where the small
   ones will lie, gets huge pages. */
static void TuneHeap(void)
{
#ifdef M_MMAP_THRESHOLD
  enum { LARGEST = 32 << 20, STRETCH = 96 << 20 };

  mallopt(M_MMAP_THRESHOLD, LARGEST);
  mallopt(M_TRIM_THRESHOLD, 2 * STRETCH);
  mallopt(M_MMAP_MAX, 0);
  void *stretch = malloc(STRETCH);
  if (stretch) AdviseHugePages(stretch, STRETCH);
  free(stretch);
  mallopt(M_MMAP_MAX, 1 << 16);
#endif
}

/* On one machine Open MPI need not look for a network, which takes longer than most solves. The user's own settings
 * come first. */
static void TuneRuntime(void)
{
  const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *local = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const bool launched = all || getenv("PMIX_RANK") || getenv("PMI_RANK");

  if (!launched) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0); /* isolated runs would all race for one folder */
    /* One process has no use for a survey of the devices, or for ways to reach others. */
    setenv("HWLOC_PLUGINS_PATH", "", 0);
    setenv("HWLOC_COMPONENTS", "-linuxio,-x86", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_coll", "^adapt,han,inter,monitoring,sm,sync,tuned", 0);
    setenv("OMPI_MCA_osc", "^monitoring,rdma,sm,ucx", 0);
    setenv("OMPI_MCA_op", "^avx", 0);
  }
  if (!launched || (all && local && !strcmp(all, local))) setenv("OMPI_MCA_pml", "ob1", 0);
  if (!getenv("OPENBLAS_NUM_THREADS") && !getenv("GOTO_NUM_THREADS") && !getenv("OMP_NUM_THREADS")) UseOneThread();
}

/* The first rank reads the files, which may be pipes, or lie where no other rank sees them. */
static PetscErrorCode ReadCommandLine(int argc, char **argv, CommandLine *line)
{
  Words *words = &line->words;
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(MPI_COMM_WORLD, &rank));
  PetscCall(AgreeOnError(MPI_COMM_WORLD,
                         rank ? PETSC_SUCCESS : ExpandOptionFiles(argc, argv, words, &line->files, &line->cautions)));
  PetscCallMPI(MPI_Bcast(&words->size, sizeof words->size, MPI_BYTE, 0, MPI_COMM_WORLD));
  if (rank) words->text = malloc(words->size);
  line->arguments = calloc(words->size + 1, sizeof *line->arguments);
  PetscCheck(words->text && line->arguments, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the options");
  PetscCallMPI(MPI_Bcast(words->text, (int)words->size, MPI_BYTE, 0, MPI_COMM_WORLD));
  for (char *word = words->text; word < words->text + words->size; word += strlen(word) + 1)
    line->arguments[line->count++] = word;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* OpenBLAS maps its work space at the first large product, and if that fails it tries again without end. */
static PetscErrorCode ClaimWorkSpace(void)
{
  enum { SIZE = 112 }; /* beyond its kernels for small matrices */
  Block block;

  PetscFunctionBegin;
  PetscCall(BlockCreate(SIZE, 2 * SIZE, &block));
  PetscCall(
      BlockMultiply(1, BlockColumns(block, 0, SIZE), BlockColumns(block, 0, SIZE), 0, BlockColumns(block, SIZE, SIZE)));
  PetscCall(BlockDestroy(&block));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StartUp(int argc, char **argv, const char help[], CommandLine *line)
{
  int provided;

  TuneRuntime();
  PetscCall(KeepErrors());
  PetscCallMPI(MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided));
  PetscCall(PrepareToReport());
  /* A closed pipe or a kill is no crash, and needs no report. */
  PetscCall(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
  PetscCall(ReadCommandLine(argc, argv, line));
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

  if (started) outcome = SlepcFinalize();
  free(line->words.text);
  free(line->files.text);
  free(line->arguments);
  MPI_Initialized(&parallel);
  return parallel && MPI_Finalize() ? PETSC_ERR_MPI : outcome;
}
