/* Runs the program's steps on an options database of their own, and keeps the solver from run to run. */
#include "base/interrupt.h"
#include "io/archive.h"
#include "io/describe_solve.h"
#include "io/describe_structure.h"
#include "packing.h"
#include "run/errors.h"
#include "run/option_sweep.h"
#include "run/outputs.h"
#include "run/runtime.h"
#include "run/unused.h"
#include <periscat_binding.h>

struct _n_PeriRunner { /* NOLINT(bugprone-reserved-identifier) */
  MPI_Comm comm;
  PetscMPIInt ranks;
  PeriScat scat;
  bool steered; /* the last run gave its inner solvers options, which they would keep */
  Record *root; /* the last run's output */
  struct {
    char *bytes;
    size_t size;
  } image, tree; /* its HDF5 file and its packed form, each made when it is first asked for */
  Cautions message;
  _Atomic int pointsDone;
  _Atomic bool interrupted;
};

static bool startedMPI, startedSLEPc;

static PetscErrorCode Start(void)
{
  PetscBool running = PETSC_FALSE;
  int parallel = 0, ended = 0;

  if (MPI_Initialized(&parallel) || MPI_Finalized(&ended) || ended) return PETSC_ERR_MPI;
  startedMPI |= !parallel;
  PetscErrorCode outcome = parallel ? PETSC_SUCCESS : StartMPI(MPI_THREAD_SERIALIZED);
  if (!outcome) outcome = SlepcInitialized(&running);
  if (outcome || running) return outcome;
  if (!PetscInitializeCalled) outcome = PetscOptionsSetValue(NULL, "-no_signal_handler", NULL);
  if (!outcome) outcome = SlepcInitializeNoArguments();
  startedSLEPc = !outcome;
  return outcome;
}

PetscErrorCode PeriRunnerCreate(int communicator, PeriRunner *runner)
{
  const PetscErrorCode outcome = Start();

  if (outcome) return outcome;
  PetscFunctionBegin;
  PetscCall(PetscNew(runner));
  (*runner)->comm = communicator < 0 ? PETSC_COMM_SELF : MPI_Comm_f2c(communicator);
  PetscCallMPI(MPI_Comm_size((*runner)->comm, &(*runner)->ranks));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForgetOutput(PeriRunner runner)
{
  PetscFunctionBegin;
  PetscCall(RecordDestroy(&runner->root));
  PetscCall(PetscFree(runner->image.bytes));
  PetscCall(PetscFree(runner->tree.bytes));
  runner->image.size = runner->tree.size = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriRunnerDestroy(PeriRunner *runner)
{
  if (!*runner || PetscFinalizeCalled) return PETSC_SUCCESS;
  PetscFunctionBegin;
  PetscCall(PeriScatDestroy(&(*runner)->scat));
  PetscCall(ForgetOutput(*runner));
  PetscCall(PetscFree(*runner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriRunnerFinalize(void)
{
  int ended = 0;

  if (MPI_Finalized(&ended) || ended) return PETSC_SUCCESS;
  const PetscErrorCode outcome = startedSLEPc && !PetscFinalizeCalled ? FinishSLEPc() : PETSC_SUCCESS;
  return startedMPI && MPI_Finalize() ? PETSC_ERR_MPI : outcome;
}

/* Keeps the solver, for its matrices, unless this run or the last gives the inner solvers options, which stick. */
static PetscErrorCode ReadySolver(PeriRunner runner)
{
  bool steered = false;

  PetscFunctionBegin;
  if (runner->scat && !runner->steered) PetscCall(ScatHasInnerOptions(runner->scat, &steered));
  if (runner->steered || steered) PetscCall(PeriScatDestroy(&runner->scat));
  PetscCall(runner->scat ? ScatForgetProblem(runner->scat) : PeriScatCreate(runner->comm, &runner->scat));
  PetscCall(ScatHasInnerOptions(runner->scat, &runner->steered));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RunOnce(PeriRunner runner, const RunSettings *run, bool solves)
{
  Findings findings;
  Record *root;

  PetscFunctionBegin;
  PetscCall(ReadySolver(runner));
  PetscCall(RunConfigureSolver(run, runner->scat));
  PetscCall(CheckRun(run, runner->scat));
  if (solves) {
    PetscCall(PeriScatSolve(runner->scat));
    PetscCall(CautionOnUnusedOptions(&runner->message));
    PetscCall(RunWriteOutputs(run, runner->scat));
  }
  PetscCall(solves ? ScatGetFindings(runner->scat, &findings) : ScatGetStructure(runner->scat, &findings));
  PetscCall(solves ? DescribeSolve(&findings, run->operators ? DETAIL_OPERATORS : DETAIL_FIELDS, &root)
                   : DescribeStructure(&findings, &root));
  runner->root = root;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RunLine(PeriRunner runner, int count, char *const words[], bool solves, CommandLine *line,
                              RunSettings *run)
{
  PetscBool logged, informs;
  int status;

  PetscFunctionBegin;
  PetscCall(RefuseStrayWords(count, words));
  PetscCall(CommandLineRead(runner->comm, count, words, line));
  runner->message = line->cautions;
  PetscCall(
      PetscOptionsInsertArgs(NULL, line->count - 1, (void *)(line->arguments + 1))); /* versions differ on its const */
  PetscCall(PetscOptionsHasName(NULL, NULL, "-log_view", &logged));
  if (logged) PetscCall(PetscLogDefaultBegin());
  PetscCall(PetscOptionsHasName(NULL, NULL, "-info", &informs)); /* PETSc itself reads these two only when it starts */
  if (informs && !PetscLogPrintInfo) PetscCall(PetscInfoSetFile(NULL, "w"));
  if (informs) PetscCall(PetscInfoAllow(PETSC_TRUE));
  PetscCall(RunSettingsFromOptions(run));
  CheckInput(!run->preview, "-preview is for the program; a binding has a call of its own");
  run->quiet = true;
  PetscCall(run->sweep && solves ? RunSweep(run, &status) : RunOnce(runner, run, solves));
  if (logged) PetscCall(PetscLogViewFromOptions());
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriRunnerRun(PeriRunner runner, int count, char *const words[], int probeCount, const double probes[],
                             int solves)
{
  CommandLine line = {0};
  RunSettings run = {.comm = runner->comm,
                     .line = &line,
                     .pointsDone = &runner->pointsDone,
                     .probes = {2 * (PetscInt)probeCount, (double *)probes}};
  const PetscBool informed = PetscLogPrintInfo;
  PetscOptions options;

  PetscFunctionBegin;
  runner->interrupted = false;
  runner->pointsDone = 0;
  PetscCall(ForgetOutput(runner));
  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscOptionsPush(options));
  PetscCall(KeepErrors());
  const int threads = SwapBLASThreads(1);
  locale_t callers = PlainLocaleBegin();
  InterruptWatch(&runner->interrupted);
  const PetscErrorCode outcome = RunLine(runner, count, words, solves, &line, &run);
  InterruptWatch(NULL);
  PlainLocaleEnd(callers);
  if (threads) (void)SwapBLASThreads(threads);
  if (outcome) snprintf(runner->message.text, sizeof runner->message.text, "%s", LastError());
  if (outcome && outcome != PETSC_ERR_USER_INPUT) PetscCall(PeriScatDestroy(&runner->scat));
  PetscCall(PetscInfoAllow(informed));
  PetscCall(PetscPopErrorHandler());
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsDestroy(&options));
  SweepAxesDestroy(&run.axes);
  CommandLineDestroy(&line);
  PetscFunctionReturn(outcome);
}

PetscErrorCode PeriRunnerGetResult(PeriRunner runner, size_t *size, const char *image[], const char *message[])
{
  PetscFunctionBegin;
  Give(message, runner->message.text);
  if ((size || image) && runner->root && !runner->image.size)
    PetscCall(ArchiveImage(runner->root, &runner->image.bytes, &runner->image.size));
  Give(size, runner->image.size);
  Give(image, runner->image.bytes);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriRunnerGetTree(PeriRunner runner, size_t *size, const char *tree[])
{
  PetscFunctionBegin;
  if (runner->root && !runner->tree.bytes) PetscCall(RecordPack(runner->root, &runner->tree.bytes, &runner->tree.size));
  Give(size, runner->tree.size);
  Give(tree, runner->tree.bytes);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriRunnerGetProgress(PeriRunner runner, int *points)
{
  Give(points, runner->pointsDone);
  return PETSC_SUCCESS;
}

PetscErrorCode PeriRunnerInterrupt(PeriRunner runner)
{
  runner->interrupted = runner->ranks == 1;
  return PETSC_SUCCESS;
}
