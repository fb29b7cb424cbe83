/* Factors transient cells, each on one rank, and hands their solutions to all. */
#include "visits.h"
#include "base/ranks.h"
#include "plan/cost.h"
#include "plan/transient.h"

#define VISITS_A_RANK 16 /* empirical */

PetscInt VisitsAtOnce(PetscMPIInt ranks)
{
  return ranks > 1 ? VISITS_A_RANK * ranks : 1;
}

static PetscErrorCode SolveOwn(const Problem *problem, const Plan *plan, Visits visits)
{
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(PetscObjectComm(problem->owner), &rank));
  for (Visit *visit = visits.at; visit < visits.at + visits.count; visit++) {
    ProgressStep(problem->progress, "cells",
                 (visit->responds ? 1 : REVISIT) * CostOfFactors(plan, &visit->cell->boundary.outline));
    if (visit->holder == rank)
      PetscCall(CellSolveAnew(visit->cell, visit->fluxes, visit->kept, visit->responds ? &visit->blocks : NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode VisitsMake(const Problem *problem, const Plan *plan, Visits visits)
{
  MPI_Comm comm = PetscObjectComm(problem->owner);
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  for (Visit *visit = visits.at; visit < visits.at + visits.count; visit++) {
    visit->holder = (PetscMPIInt)((visit - visits.at) % ranks);
    if (!visit->values.values) continue;
    PetscCall(BlockCreate(visit->cell->reduction.kept.count, visit->values.columns, &visit->kept));
    PetscCall(ReductionForward(&visit->cell->reduction, visit->values, visit->kept));
  }
  PetscCall(AgreeOnError(comm, SolveOwn(problem, plan, visits)));
  for (const Visit *visit = visits.at; visit < visits.at + visits.count; visit++) {
    if (!visit->values.values) continue;
    PetscCall(BlockBroadcast(comm, visit->holder, visit->kept));
    PetscCall(ReductionBackward(&visit->cell->reduction, visit->kept, visit->values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode VisitsDestroy(Visits *visits)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < visits->count; i++) {
    PetscCall(BlockDestroy(&visits->at[i].kept));
    PetscCall(BlockDestroy(&visits->at[i].blocks));
  }
  PetscCall(PetscFree(visits->at));
  PetscFunctionReturn(PETSC_SUCCESS);
}
