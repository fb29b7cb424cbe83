/* On one machine Open MPI need not look for a network, which takes longer than most solves. These matrices are too
   small to gain from threads that compete with other ranks. The BLAS need not be OpenBLAS. */
#include "runtime.h"
#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only some systems' headers have it */

/* The environment for a process that no launcher has started. */
static const char *const alone[][2] = {
    {"OMPI_MCA_ess_singleton_isolated", "1"},
    {"OMPI_MCA_orte_create_session_dirs", "0"}, /* isolated runs would all race for one folder */
    {"OMPI_MCA_opal_signal", ""},
    /* One process has no use for a survey of the devices, or for ways to reach others. */
    {"HWLOC_PLUGINS_PATH", ""},
    {"HWLOC_COMPONENTS", "-linux,-linuxio,-x86"},
    {"OMPI_MCA_btl", "self"},
    {"OMPI_MCA_coll", "^adapt,han,inter,monitoring,sm,sync,tuned"},
    {"OMPI_MCA_osc", "^monitoring,rdma,sm,ucx"},
    {"OMPI_MCA_op", "^avx"},
    {"OMPI_MCA_reachable", "^netlink"},
    {"OMPI_MCA_shmem", "^posix,sysv"},
    /* Nor need it load the parts of a launcher. */
    {"OMPI_MCA_schizo", "^flux,jsm,slurm"},
    {"OMPI_MCA_state", "^hnp,novm,orted,tool"},
    {"OMPI_MCA_errmgr", "^default_hnp,default_orted,default_tool"}};

static size_t CountVariables(void)
{
  size_t count = 0;

  while (environ && environ[count]) count++;
  return count;
}

/* Removes all but the first `kept` variables of the environment, to which setenv() appends. */
static void ForgetVariables(size_t kept)
{
  char name[256];

  for (size_t i = CountVariables(); i > kept; i--) {
    snprintf(name, sizeof name, "%.*s", (int)strcspn(environ[i - 1], "="), environ[i - 1]);
    unsetenv(name);
  }
}

PetscErrorCode StartMPI(int support)
{
  const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *local = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const bool launched = all || getenv("PMIX_RANK") || getenv("PMI_RANK");
  const size_t variables = CountVariables();
  struct sigaction notice; /* MPICH takes SIGUSR1, for its launcher's notices */
  int provided;

  sigaction(SIGUSR1, NULL, &notice);
  for (PetscInt i = 0; i < LENGTH(alone) && !launched; i++) setenv(alone[i][0], alone[i][1], 0);
  if (!launched || (all && local && !strcmp(all, local))) setenv("OMPI_MCA_pml", "ob1", 0);
  const int failure = MPI_Init_thread(NULL, NULL, support, &provided);
  if (!launched) {
    ForgetVariables(variables);
    sigaction(SIGUSR1, &notice, NULL);
  }
  return failure ? PETSC_ERR_MPI : PETSC_SUCCESS;
}

PetscErrorCode FinishSLEPc(void)
{
  PetscBool asked;

  PetscCall(PetscOptionsHasName(NULL, NULL, "-options_left", &asked));
  if (!asked) PetscCall(PetscOptionsSetValue(NULL, "-options_left", "0"));
  return SlepcFinalize();
}

/* An OpenBLAS that is built on OpenMP ignores its own variables. */
static bool UserSetThreads(void)
{
  enum { ON_OPENMP = 2 };
  int (*kind)(void);

  *(void **)&kind = dlsym(RTLD_DEFAULT, "openblas_get_parallel");
  if (getenv("OMP_NUM_THREADS")) return true;
  return (!kind || kind() != ON_OPENMP) && (getenv("OPENBLAS_NUM_THREADS") || getenv("GOTO_NUM_THREADS"));
}

int SwapBLASThreads(int count)
{
  void (*set)(int);
  int (*get)(void);

  if (UserSetThreads()) return 0;
  *(void **)&set = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
  *(void **)&get = dlsym(RTLD_DEFAULT, "openblas_get_num_threads");
  if (!set || !get) return 0;
  const int before = get();
  set(count);
  return before;
}

void StopBLASThreads(void)
{
  int (*stop)(void);

  *(void **)&stop = dlsym(RTLD_DEFAULT, "blas_thread_shutdown_");
  if (stop) stop();
}
