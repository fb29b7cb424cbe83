/* At each point, sets the swept options in the database and has the solver read all its options again. */
#include "option_sweep.h"
#include "outputs.h"
#include "problem/overrides.h"
#include "sweep.h"

PetscErrorCode SetSweptOptions(const SweepAxes *axes, const double values[])
{
  char option[1 + LONGEST_PARAMETER], text[40];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < axes->count; i++) {
    snprintf(option, sizeof option, "-%s", axes->at[i].name);
    snprintf(text, sizeof text, "%.17g", values[i]);
    PetscCall(PetscOptionsSetValue(NULL, option, text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetPoint(PeriScat scat, const PetscReal values[], void *axes)
{
  PetscFunctionBegin;
  PetscCall(SetSweptOptions(axes, values));
  PetscCall(PeriScatSetFromOptions(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The solver goes through the text of all options at each point, so long lists would make the time quadratic. */
static PetscErrorCode ForgetLists(const SweepAxes *axes)
{
  char option[sizeof AXIS_VALUES + LONGEST_PARAMETER];

  PetscFunctionBegin;
  PetscCall(PetscOptionsClearValue(NULL, "-sweep_values"));
  for (PetscInt i = 0; i < axes->count; i++) {
    snprintf(option, sizeof option, AXIS_VALUES "%s", axes->at[i].name);
    PetscCall(PetscOptionsClearValue(NULL, option));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Also takes the tables' options away: the solver keeps what it has read, so a file that changes later cannot get into
   the sweep. */
static PetscErrorCode CheckOptions(const RunSettings *run, PeriScat scat)
{
  char option[OPTION_SIZE], overriding[OVERRIDE_SIZE];
  PetscBool used;

  PetscFunctionBegin;
  for (const SweepAxis *axis = run->axes.at; axis < run->axes.at + run->axes.count; axis++) {
    PetscCall(PetscOptionsUsed(NULL, axis->name, &used));
    CheckInput(used, "-sweep %s: there is no such option, or none for the types chosen; see -help", axis->name);
    PetscCall(OverridingOption(NULL, axis->name, 0, overriding));
    CheckInput(!*overriding, "-sweep %s would change nothing, as -%s replaces it; leave that option out", axis->name,
               overriding);
  }
  PetscCall(CheckRun(run, scat));
  for (PetscInt i = 0; TableOption(ScatSettings(scat).problem, i, option); i++)
    PetscCall(PetscOptionsClearValue(NULL, option));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RunSweep(const RunSettings *run, int *status)
{
  Owned(PeriScatDestroy) PeriScat scat = NULL;
  SweepTally tally = {0};

  PetscFunctionBegin;
  PetscCall(ForgetLists(&run->axes));
  PetscCall(PeriScatCreate(PETSC_COMM_SELF, &scat));
  PetscCall(PeriScatSetProbes(scat, PointCount(run->probes), run->probes.values));
  PetscCall(SweepPoints(run, scat, (SweepSteps){SetPoint, (void *)&run->axes, CheckOptions}, &tally));
  *status = tally.failed ? STATUS_FAILURE : tally.missed ? STATUS_INACCURATE : STATUS_RESULT;
  PetscFunctionReturn(PETSC_SUCCESS);
}
