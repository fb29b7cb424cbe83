/* Solves for the marching operators, checks them, and hands them out. */
#include "solve.h"
#include "base/events.h"
#include "base/ranks.h"
#include "method.h"
#include "radius.h"
#include "riccati.h"

#define LARGEST_RESIDUAL 1e-7 /* a Riccati residual that has lost over half its digits is a failure */

/* Finds R from N, and checks its Riccati residual and, after doubling, that its spectral radius is below 1. */
static PetscErrorCode FinishSide(PeriMarch march, PeriSide side)
{
  MarchSide *result = &march->sides[side];

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_MARCH));
  if (!result->marching) PetscCall(MarchCompleteSide(march, side));
  PetscCall(EventEnd(EVENT_MARCH));
  PetscCheck(result->residual < LARGEST_RESIDUAL, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the Riccati residual is %.2g: %s", result->residual,
             march->fixedSteps == PETSC_DECIDE ? march->advice : "raise -march_steps, or leave it out");
  if (!result->power.values) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MarchComputeRadius(march, side));
  PetscCheck(result->radius < 1, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the marching operator's spectral radius is %.12g, not below 1: %s", result->radius, march->advice);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MarchCompute(PeriMarch march)
{
  bool exact;

  PetscFunctionBegin;
  if (march->solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MarchForgetResults(march));
  PetscCall(SolverIsExact(march->solver, &exact));
  march->inexact = !exact;
  march->advice =
      exact
          ? march->ownersAdvice
          : "the linear solver may be too inexact: tighten -march_ksp_rtol, or leave out -march_ksp_* and -march_pc_*";
  PetscCall(PetscObjectChangeTypeName((PetscObject)march, MarchMethodInUse(march)->name));
  PetscCall(EventBegin(EVENT_MARCH));
  const PetscErrorCode outcome = MarchMethodInUse(march)->solve(march);
  PetscCall(EventEnd(EVENT_MARCH));
  PetscCall(outcome);
  PetscCall(FinishSide(march, PERI_LEFT));
  PetscCall(FinishSide(march, PERI_RIGHT));
  march->solved = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MarchViewFromOptions(PeriMarch march)
{
  PetscFunctionBegin;
  PetscCall(KSPViewFromOptions(march->solver, NULL, "-ksp_view"));
  PetscCall(PetscObjectViewFromOptions((PetscObject)march, NULL, "-march_view"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSolve(PeriMarch march)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckCall(march->size, PETSC_ERR_ORDER, "call PeriMarchSetBlocks() first");
  if (march->solved) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscErrorCode outcome = AgreeOnError(PetscObjectComm((PetscObject)march), MarchCompute(march));
  march->solved = !outcome;
  PetscCall(outcome);
  PetscCall(MarchViewFromOptions(march));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetOperators(PeriMarch march, PeriSide side, Mat *R, Mat *N)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckMarchSolved(march, side);
  if (R) *R = march->sides[side].marching;
  if (N) *N = march->sides[side].lateral;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetChecks(PeriMarch march, PeriSide side, PetscReal *residual, PetscReal *radius)
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckMarchSolved(march, side);
  if (residual) *residual = march->sides[side].residual;
  if (radius) *radius = march->sides[side].radius;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetHistory(PeriMarch march, PeriMarchType *type, PetscInt *doublings,
                                   const PetscReal *residuals[])
{
  PetscFunctionBegin;
  EnterMarch(march);
  CheckMarchSolved(march, PERI_LEFT);
  Give(type, MarchMethodInUse(march)->name);
  Give(doublings, march->steps);
  Give(residuals, march->monitor && march->steps ? march->history : NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}
