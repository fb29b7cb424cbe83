/* Builds the matrices for one k0, solves, and frees them again. */
#include "response.h"
#include "base/errors.h"
#include "base/ranks.h"
#include "modes/bloch_field.h"
#include "observe/field.h"
#include "outflow.h"
#include "periodic/driven.h"
#include "plan/cost.h"
#include "problem/drawing.h"

static PetscErrorCode FieldOfSystem(const RowSystem *system, SourceSums sums, Sought sought)
{
  Owned(SolutionDestroy) Solution solution = {0};

  PetscFunctionBegin;
  PetscCall(SolutionCreateOfSums(system, sums, &solution));
  PetscCall(SolutionField(&solution, sought.points, sought.field, sought.regions));
  if (sought.outflow) PetscCall(OutflowCreate(&solution, sought.outflow));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FieldOfRow(const Response *response, const Physics *physics, Sought sought)
{
  RowSystem *system = NULL;

  PetscFunctionBegin;
  PetscErrorCode outcome =
      RowSystemCreate(response->problem, response->plan, physics, response->marches, NULL, (CellPool){0}, &system);

  if (!outcome) outcome = FieldOfSystem(system, response->sums, sought);
  PetscCall(RowSystemTakeApart(&system, response->plan));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FieldOfPeriod(const Response *response, const Physics *physics, Sought sought)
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
                              reference, response->sums, &traces, sought.outflow));
  PetscCall(BlochField(&(BlochModes){plan, physics, response->side, &reference->boundary, traces, factors},
                       sought.points, false, sought.field, sought.regions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResponseSolve(const Response *response, PetscScalar k0, Sought sought)
{
  Owned(PhysicsDestroy) Physics *physics = NULL;

  PetscFunctionBegin;
  PetscCall(ContinuationPhysics(response->continuation, k0, &physics));
  PetscCall((response->side == IN_ROW ? FieldOfRow : FieldOfPeriod)(response, physics, sought));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PowersOfRow(const Response *response, const Physics *physics, Block outflow, Block powers)
{
  RowSystem *system = NULL;

  PetscFunctionBegin;
  PetscErrorCode outcome =
      RowSystemCreate(response->problem, response->plan, physics, response->marches, NULL, (CellPool){0}, &system);

  if (!outcome) outcome = OutflowPowers(system, outflow, powers);
  PetscCall(RowSystemTakeApart(&system, response->plan));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResponsePowers(const Response *response, double k0, Block outflow, Block powers)
{
  Owned(PhysicsDestroy) Physics *physics = NULL;

  PetscFunctionBegin;
  PetscCall(ProblemCreatePhysics(response->problem, &response->plan->structure, 2 * M_PI / k0, &physics));
  if (response->side == IN_ROW) PetscFunctionReturn(PowersOfRow(response, physics, outflow, powers));
  const BlochProblem problem = {response->problem->owner, response->plan,  physics,
                                response->side,           response->alpha, physics};

  for (PetscInt half = 0; half < PlanHalves(response->plan); half++)
    for (PetscInt column = 0; column < powers.columns; column++)
      At(powers, POWER_UP + half, column) = BlochProblemRadiated(&problem, half, BlockColumns(outflow, column, 1));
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
      AgreeOnError(comm, ResponseSolve(response, k0,
                                       (Sought){(const PetscScalar *)response->sums.points.values, field, NULL, NULL}));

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
