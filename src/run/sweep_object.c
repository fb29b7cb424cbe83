/* PeriSweep: a sweep whose parameters the caller's function sets. */
#include "base/errors.h"
#include "errors.h"
#include "outputs.h"
#include "sweep.h"

#define FORMATS (PERI_SWEEP_TOUCHSTONE + 1)
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

struct _p_PeriSweep { /* NOLINT(bugprone-reserved-identifier) */
  PETSCHEADER(int);
  char *paths[FORMATS];
  SweepAxes axes;
  PeriSweepFunction function; /* this or the next is NULL */
  PeriSweepPointFunction pointFunction;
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
  SweepAxesDestroy(&old->axes);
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

static PetscErrorCode AddAxis(PeriSweep sweep, const char name[], PetscInt count, const PetscReal values[],
                              SweepAxes *axes)
{
  PetscFunctionBegin;
  CheckGiven(name);
  CheckInput(*name && strlen(name) < LONGEST_PARAMETER && !name[strspn(name, NAME_CHARACTERS)],
             "a sweep's name needs from 1 to %d letters, digits and underscores, not '%.60s'", LONGEST_PARAMETER - 1,
             name);
  CheckInput(count > 0, "a sweep needs at least one value, not %d", (int)count);
  PetscCall(CheckFinite(sweep, "sweep_values", count, values));
  PetscCall(SweepAxesAdd(axes, name, (RealList){count, (double *)values}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The name and the values may be those that they replace. */
PetscErrorCode PeriSweepSetValues(PeriSweep sweep, const char name[], PetscInt count, const PetscReal values[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSameText(name);
  CheckSameArray(count, values);
  SweepAxes axes = {.together = sweep->axes.together};
  PetscCall(AddAxis(sweep, name, count, values, &axes));
  SweepAxesDestroy(&sweep->axes);
  sweep->axes = axes;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetValues(PeriSweep sweep, const char *name[], PetscInt *count, const PetscReal *values[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(name, sweep->axes.count ? sweep->axes.at->name : NULL);
  Give(count, sweep->axes.at->values.count);
  Give(values, sweep->axes.at->values.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepAddAxis(PeriSweep sweep, const char name[], PetscInt count, const PetscReal values[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSameText(name);
  CheckSameArray(count, values);
  PetscCall(AddAxis(sweep, name, count, values, &sweep->axes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetAxisCount(PeriSweep sweep, PetscInt *count)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(count, sweep->axes.count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetAxis(PeriSweep sweep, PetscInt index, const char *name[], PetscInt *count,
                                const PetscReal *values[])
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckIndex(index, sweep->axes.count, "axes");
  Give(name, sweep->axes.at[index].name);
  Give(count, sweep->axes.at[index].values.count);
  Give(values, sweep->axes.at[index].values.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetTogether(PeriSweep sweep, PetscBool together)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckSame(together);
  sweep->axes.together = together;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetTogether(PeriSweep sweep, PetscBool *together)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(together, FlagToCaller(sweep->axes.together));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepSetFunction(PeriSweep sweep, PeriSweepFunction function, void *context)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckGiven(function);
  sweep->function = function;
  sweep->pointFunction = NULL;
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

PetscErrorCode PeriSweepSetPointFunction(PeriSweep sweep, PeriSweepPointFunction function, void *context)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  CheckGiven(function);
  sweep->function = NULL;
  sweep->pointFunction = function;
  sweep->context = context;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriSweepGetPointFunction(PeriSweep sweep, PeriSweepPointFunction *function, void **context)
{
  PetscFunctionBegin;
  EnterCall(sweep, CLASS_SWEEP);
  Give(function, sweep->pointFunction);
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
  CheckCall(sweep->axes.count, PETSC_ERR_ORDER, "call PeriSweepSetValues() first");
  CheckCall(sweep->pointFunction || sweep->axes.count == 1, PETSC_ERR_ORDER,
            "several axes need PeriSweepSetPointFunction()");
  CheckCall(sweep->function || sweep->pointFunction, PETSC_ERR_ORDER, "call PeriSweepSetFunction() first");
  for (PetscInt i = 0; i < FORMATS; i++) hasFile |= sweep->paths[i] != NULL;
  CheckCall(hasFile, PETSC_ERR_ORDER, "call PeriSweepSetFile() first");
  CheckCall(!sweep->operators || sweep->paths[PERI_SWEEP_HDF5], PETSC_ERR_ARG_WRONGSTATE,
            "the operators need an HDF5 file");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A function that returns a code without raising an error leaves no message, and the point's record needs one. */
static PetscErrorCode SetPoint(PeriScat scat, const PetscReal values[], void *context)
{
  PeriSweep sweep = context;
  HeldError held;

  PetscFunctionBegin;
  PetscCall(HoldErrors(&held));
  const PetscErrorCode outcome = sweep->function ? sweep->function(scat, values[0], sweep->context)
                                                 : sweep->pointFunction(scat, values, sweep->context);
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
                           .sweep = sweep->axes.at->name,
                           .axes = sweep->axes,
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
