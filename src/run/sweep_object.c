/* PeriSweep: a sweep whose parameter the caller's function sets. */
#include "base/errors.h"
#include "errors.h"
#include "outputs.h"
#include "sweep.h"

#define FORMATS (PERI_SWEEP_TOUCHSTONE + 1)
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

struct _p_PeriSweep { /* NOLINT(bugprone-reserved-identifier) */
  PETSCHEADER(int);
  char *name, *paths[FORMATS];
  RealList values;
  PeriSweepFunction function;
  void *context;
  bool adaptive, operators;
};

PetscErrorCode PeriSweepCreate(MPI_Comm comm, PeriSweep *sweep)
{
  PetscFunctionBegin;
  CheckGiven(sweep);
  PetscCall(EventsRegister());
  PetscCall(
      PetscHeaderCreate(*sweep, ClassIds[CLASS_SWEEP], "PeriSweep", "Sweep", "Peri", comm, PeriSweepDestroy, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepDestroy(PeriSweep *sweep)
{
  PetscFunctionBegin;
  CheckGiven(sweep);
  PeriSweep old = *sweep;
  if (old) PetscCall(CheckHandle(old, CLASS_SWEEP));
  *sweep = NULL;
  if (!old || --((PetscObject)old)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < FORMATS; i++) PetscCall(PetscFree(old->paths[i]));
  PetscCall(PetscFree(old->name));
  PetscCall(PetscFree(old->values.values));
  PetscCall(PetscHeaderDestroy(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The text may be the one that it replaces. */
static PetscErrorCode ReplaceText(const char *text, char **stored)
{
  char *copy;

  PetscFunctionBegin;
  PetscCall(PetscStrallocpy(text, &copy));
  PetscCall(PetscFree(*stored));
  *stored = copy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetValues(PeriSweep sweep, const char name[], PetscInt count, const PetscReal values[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSameText(name);
  CheckSameArray(count, values);
  CheckGiven(name);
  CheckInput(*name && strlen(name) < LONGEST_PARAMETER && !name[strspn(name, NAME_CHARACTERS)],
             "a sweep's name needs from 1 to %d letters, digits and underscores, not '%.60s'", LONGEST_PARAMETER - 1,
             name);
  CheckInput(count > 0, "a sweep needs at least one value, not %d", (int)count);
  PetscCall(CheckFinite(sweep, "sweep_values", count, values));
  PetscCall(ReplaceText(name, &sweep->name));
  PetscCall(RealListSet(&sweep->values, count, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetValues(PeriSweep sweep, const char *name[], PetscInt *count, const PetscReal *values[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(name, sweep->name);
  Give(count, sweep->values.count);
  Give(values, sweep->values.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetFunction(PeriSweep sweep, PeriSweepFunction function, void *context)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckGiven(function);
  sweep->function = function;
  sweep->context = context;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetFunction(PeriSweep sweep, PeriSweepFunction *function, void **context)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(function, sweep->function);
  Give(context, sweep->context);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetFile(PeriSweep sweep, PeriSweepFormat format, const char path[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSame(format);
  CheckSameText(path);
  CheckIndex((PetscInt)format, FORMATS, "formats");
  CheckInput(!path || *path, "a sweep's file needs a name; NULL is no file");
  PetscCall(ReplaceText(path, &sweep->paths[format]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetFile(PeriSweep sweep, PeriSweepFormat format, const char *path[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckIndex((PetscInt)format, FORMATS, "formats");
  Give(path, sweep->paths[format]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetSaveOperators(PeriSweep sweep, PetscBool save)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSame(save);
  sweep->operators = save;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetSaveOperators(PeriSweep sweep, PetscBool *save)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(save, FlagToCaller(sweep->operators));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetAdaptive(PeriSweep sweep, PetscBool adaptive)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSame(adaptive);
  sweep->adaptive = adaptive;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetAdaptive(PeriSweep sweep, PetscBool *adaptive)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(adaptive, FlagToCaller(sweep->adaptive));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckReady(PeriSweep sweep, PeriScat scat)
{
  PetscMPIInt ranks;
  bool hasFile = false;

  PetscFunctionBegin;
  PetscCall(CheckHandle(scat, CLASS_SCAT));
  PetscCall(PeriScatGetIncidenceCount(scat, NULL)); /* refuses the handle of a junction's right side */
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)scat), &ranks));
  CheckCall(ranks == 1, PETSC_ERR_ARG_WRONG,
            "each rank solves its points alone, so make the solver on PETSC_COMM_SELF");
  CheckCall(sweep->name, PETSC_ERR_ORDER, "call PeriSweepSetValues() first");
  CheckCall(sweep->function, PETSC_ERR_ORDER, "call PeriSweepSetFunction() first");
  for (PetscInt i = 0; i < FORMATS; i++) hasFile |= sweep->paths[i] != NULL;
  CheckCall(hasFile, PETSC_ERR_ORDER, "call PeriSweepSetFile() first");
  CheckCall(!sweep->operators || sweep->paths[PERI_SWEEP_HDF5], PETSC_ERR_ARG_WRONGSTATE,
            "the operators need an HDF5 file");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A function that returns a code without raising an error leaves no message, and the point's record needs one. */
static PetscErrorCode SetPoint(PeriScat scat, PetscReal value, void *context)
{
  PeriSweep sweep = context;
  HeldError held;

  PetscFunctionBegin;
  PetscCall(HoldErrors(&held));
  const PetscErrorCode outcome = sweep->function(scat, value, sweep->context);
  PetscCall(PetscPopErrorHandler());
  if (outcome && held.code) PetscCall(RaiseHeldError(&held));
  PetscCheck(!outcome, PETSC_COMM_SELF, outcome, "the sweep's function returned the error code %d", (int)outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A point's error is recorded with it, so the caller's handler sees only one that ends the sweep. */
static PetscErrorCode Run(PeriSweep sweep, PeriScat scat, SweepTally *tally)
{
  _Atomic int pointsDone = 0;
  const RunSettings run = {.comm = PetscObjectComm((PetscObject)sweep),
                           .line = &(CommandLine){0},
                           .pointsDone = &pointsDone,
                           .output = sweep->paths[PERI_SWEEP_HDF5],
                           .json = sweep->paths[PERI_SWEEP_JSON],
                           .csv = sweep->paths[PERI_SWEEP_CSV],
                           .touchstone = sweep->paths[PERI_SWEEP_TOUCHSTONE],
                           .sweep = sweep->name,
                           .values = sweep->values,
                           .adaptive = sweep->adaptive,
                           .operators = sweep->operators,
                           .quiet = true};

  PetscFunctionBegin;
  PetscCall(KeepErrors());
  const PetscErrorCode outcome = SweepPoints(&run, scat, (SweepSteps){SetPoint, sweep, CheckOutputFiles}, tally);
  PetscCall(PetscPopErrorHandler());
  CheckCall(!outcome, outcome, "%s", LastError());
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepRun(PeriSweep sweep, PeriScat scat, PetscInt *failed, PetscInt *missed)
{
  SweepTally tally = {0};

  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  PetscCall(CheckReady(sweep, scat));
  CallInPlainLocale(Run(sweep, scat, &tally));
  Give(failed, tally.failed);
  Give(missed, tally.missed);
  PetscFunctionReturn(PETSC_SUCCESS);
}
