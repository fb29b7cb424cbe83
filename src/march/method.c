/* Chooses the march's method, by call or by option. */
#include "method.h"
#include "doubling.h"
#include "radius.h"
#include "spectral.h"

static const MarchMethod *const methods[] = {&MarchDoubling, &MarchSpectral};

const MarchMethod *MarchMethodInUse(PeriMarch march)
{
  if (march->method) return march->method;
  return march->mayGuide ? &MarchSpectral : &MarchDoubling;
}

/* NULL leaves the choice to the march. */
static PetscErrorCode SetMethod(PeriMarch march, const MarchMethod *method)
{
  const MarchMethod *before = MarchMethodInUse(march);

  march->method = method;
  return MarchMethodInUse(march) == before ? PETSC_SUCCESS : MarchForgetResults(march);
}

PetscErrorCode PeriMarchSetType(PeriMarch march, PeriMarchType type)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckSameText(type);
  CheckGiven(type);
  if (!strcmp(type, PERIMARCHAUTO)) PetscFunctionReturn(SetMethod(march, NULL));
  for (PetscInt i = 0; i < LENGTH(methods); i++) {
    if (strcmp(type, methods[i]->name) != 0) continue;
    PetscFunctionReturn(SetMethod(march, methods[i]));
  }
  SETERRQ(CallComm(), PETSC_ERR_ARG_UNKNOWN_TYPE, "-%smarch_type '%.40s' is unknown", Prefix(march), type);
}

PetscErrorCode PeriMarchGetType(PeriMarch march, PeriMarchType *type)
{
  PetscFunctionBegin;
  EnterMarch(march);
  Give(type, march->method ? march->method->name : PERIMARCHAUTO);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetSteps(PeriMarch march, PetscInt steps)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckSame(steps);
  CheckInput(steps == PETSC_DECIDE || (steps >= 1 && steps <= MOST_STEPS),
             "-%smarch_steps must be from 1 to %d, not %d", Prefix(march), MOST_STEPS, (int)steps);
  if (steps != march->fixedSteps) PetscCall(MarchForgetResults(march));
  march->fixedSteps = steps;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetSteps(PeriMarch march, PetscInt *steps)
{
  PetscFunctionBegin;
  EnterMarch(march);
  Give(steps, march->fixedSteps);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A solve that was not monitored has no history, so it is done again. */
PetscErrorCode PeriMarchSetMonitor(PeriMarch march, PetscBool monitor)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckSame(monitor);
  if (monitor && !march->monitor) PetscCall(MarchForgetResults(march));
  march->monitor = monitor;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetMonitor(PeriMarch march, PetscBool *monitor)
{
  PetscFunctionBegin;
  EnterMarch(march);
  Give(monitor, FlagToCaller(march->monitor));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OwnOptions(PeriMarch march, OptionItems items)
{
  static const char *const types[] = {PERIMARCHAUTO, PERIMARCHDOUBLING, PERIMARCHSPECTRAL, NULL};
  PetscInt steps = march->fixedSteps;
  int type = march->method ? 1 + (march->method == &MarchSpectral) : 0;
  bool monitor = march->monitor;

  PetscFunctionBegin;
  PetscCall(OptionChoice(items, "-march_type", "How R+- are found (auto is spectral where waves can be guided)",
                         "PeriMarchSetType", types, &type));
  PetscCall(OptionInteger(items, "-march_steps",
                          "A fixed number of doublings, from 1 to 60; by default they go on until rounding",
                          "PeriMarchSetSteps", &steps));
  PetscCall(OptionFlag(items, "-march_monitor", "Show the Riccati residual after each doubling", "PeriMarchSetMonitor",
                       &monitor));
  PetscCall(PeriMarchSetType(march, types[type]));
  PetscCall(PeriMarchSetSteps(march, steps));
  PetscCall(PeriMarchSetMonitor(march, FlagToCaller(monitor)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOptions(PeriMarch march)
{
  PetscFunctionBegin;
  ReadOptionsOf(march, OwnOptions(march, PetscOptionsObject));
  PetscCall(KSPSetFromOptions(march->solver));
  PetscCall(EPSSetFromOptions(march->eigensolver));
  PetscCall(RadiusSolverFromOptions(march));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetFromOptions(PeriMarch march)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CallInPlainLocale(ReadOptions(march));
  PetscFunctionReturn(PETSC_SUCCESS);
}
