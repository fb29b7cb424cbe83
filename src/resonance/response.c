/* Builds the matrices for one k0, solves, and frees them again. */
#include "response.h"
#include "base/errors.h"
#include "base/ranks.h"
#include "modes/bloch_field.h"
#include "observe/field.h"
#include "periodic/driven.h"
#include "plan/cost.h"

static PetscErrorCode FieldOfSystem(const RowSystem *system, SourceSums sums, const PetscScalar points[], Block field,
                                    PetscInt regions[])
{
  Owned(SolutionDestroy) Solution solution = {0};

  PetscFunctionBegin;
  PetscCall(SolutionCreateOfSums(system, sums, &solution));
  PetscCall(SolutionField(&solution, points, field, regions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FieldOfRow(const Response *response, const Physics *physics, const PetscScalar points[],
                                 Block field, PetscInt regions[])
{
  RowSystem *system = NULL;

  PetscFunctionBegin;
  PetscErrorCode outcome =
      RowSystemCreate(response->problem, response->plan, physics, response->marches, NULL, (CellPool){0}, &system);

  if (!outcome) outcome = FieldOfSystem(system, response->sums, points, field, regions);
  PetscCall(RowSystemTakeApart(&system, response->plan));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FieldOfPeriod(const Response *response, const Physics *physics, const PetscScalar points[],
                                    Block field, PetscInt regions[])
{
  const Problem *problem = response->problem;
  const Plan *plan = response->plan;
  const ReferenceCost cost = CostOfReference(problem, plan, response->side);
  Owned(PhysicsDestroy) Physics *sheet = NULL;
  Owned(ReferenceDestroy) Reference *reference = NULL;
  Owned(TracesDestroy) Traces traces = {0};
  PetscScalar factors[PROBING_SUMS];

  PetscFunctionBegin;
  ProgressStep(problem->progress, "resonances", cost.setUp + cost.angle);
  for (PetscInt i = 0; i < PROBING_SUMS; i++)
    factors[i] = cexp(I * response->alpha * PlanSide(plan, response->side)->period);
  PetscCall(ContinuationPhysics(response->continuation, response->sheet, &sheet));
  PetscCall(ReferenceCreate(problem->owner, plan, physics, response->side, NULL, &reference));
  PetscCall(BlochProblemSolve(&(BlochProblem){problem->owner, plan, physics, response->side, response->alpha, sheet},
                              reference, response->sums, &traces));
  PetscCall(BlochField(&(BlochModes){plan, physics, response->side, &reference->boundary, traces, factors}, points,
                       false, field, regions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResponseField(const Response *response, PetscScalar k0, const PetscScalar points[], Block field,
                             PetscInt regions[])
{
  Owned(PhysicsDestroy) Physics *physics = NULL;

  PetscFunctionBegin;
  PetscCall(ContinuationPhysics(response->continuation, k0, &physics));
  PetscCall((response->side == IN_ROW ? FieldOfRow : FieldOfPeriod)(response, physics, points, field, regions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResponseMatrix(const Response *response, PetscScalar k0, Block matrix, bool *solved)
{
  MPI_Comm comm = PetscObjectComm(response->problem->owner);
  const Block amplitudes = response->sums.amplitudes;
  const PetscInt count = PointCount(response->sums.points), components = PlanDesign(response->plan)->components;
  Owned(BlockDestroy) Block field = {0};
  HeldError held;

  PetscFunctionBegin;
  PetscCall(BlockCreate(amplitudes.rows, amplitudes.columns, &field));
  PetscCall(HoldErrors(&held));
  const PetscErrorCode outcome =
      AgreeOnError(comm, ResponseField(response, k0, (const PetscScalar *)response->sums.points.values, field, NULL));

  PetscCall(PetscPopErrorHandler());
  if (outcome && !IsNumericalFailure(outcome)) PetscCall(held.code ? RaiseHeldError(&held) : outcome);
  if (outcome) PetscCall(PetscInfo(NULL, "no solution at k0 = %g%+gi: %s\n", creal(k0), cimag(k0), held.message));
  BlockZero(matrix);
  for (PetscInt row = 0; row < amplitudes.rows; row++)
    for (PetscInt i = 0; i < matrix.rows; i++)
      BlockAdd(At(amplitudes, row, i), BlockRows(field, row % components * count + row / components, 1),
               BlockRows(matrix, i, 1));
  PetscCall(BlockBroadcast(comm, 0, matrix));
  *solved = !outcome && isfinite(BlockNorm(matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}
