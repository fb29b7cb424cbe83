/* Assigns whole cells to ranks, and looks up a cell by its mesh. */
#include "pool.h"
#include "base/ranks.h"
#include "plan/cost.h"

/* The busiest rank's work over the mean, beyond which it is faster to divide each cell among all ranks. Empirical. */
#define MOST_IMBALANCE 1.35

typedef struct {
  const Plan *plan;
  PetscInt mesh;
  double cost;
  PetscMPIInt rank;
} Job;

Cell *CellPoolFind(CellPool pool, const Plan *plan, const Physics *physics, PetscInt mesh)
{
  for (PetscInt i = 0; i < pool.count; i++)
    if (BoundaryMatches(&pool.cells[i]->boundary, &plan->how, physics, &plan->cellMeshes[mesh].outline, 0))
      return pool.cells[i];
  return NULL;
}

/* Assigns the jobs by falling cost, each to the rank with the least work so far. */
static PetscErrorCode Assign(PetscInt count, Job jobs[], PetscMPIInt ranks, bool *even)
{
  double *work, total = 0, busiest = 0;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(ranks, &work));
  for (PetscInt i = 0; i < count; i++) {
    for (PetscInt j = i + 1; j < count; j++) {
      const Job other = jobs[j];

      if (other.cost <= jobs[i].cost) continue;
      jobs[j] = jobs[i];
      jobs[i] = other;
    }
    for (PetscMPIInt rank = 0; rank < ranks; rank++)
      if (work[rank] < work[jobs[i].rank]) jobs[i].rank = rank;
    work[jobs[i].rank] += jobs[i].cost;
    busiest = fmax(busiest, work[jobs[i].rank]);
    total += jobs[i].cost;
  }
  PetscCall(PetscFree(work));
  *even = busiest * ranks <= MOST_IMBALANCE * total;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellPoolDeal(const Problem *problem, const Physics *physics, PetscInt count, const Plan plans[],
                            const CellPool existing[], CellPool *pool)
{
  PetscInt jobCount = 0;
  Job *jobs = NULL;
  PetscMPIInt ranks;
  PetscErrorCode outcome = PETSC_SUCCESS;
  bool even = false;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm(problem->owner), &ranks));
  for (PetscInt i = 0; i < count; i++)
    for (PetscInt mesh = 0; mesh < plans[i].meshCount; mesh++)
      if (!plans[i].cellMeshes[mesh].transient && !CellPoolFind(existing[i], &plans[i], physics, mesh))
        Append(jobs, jobCount,
               ((Job){&plans[i], mesh, CostOfFactors(&plans[i], &plans[i].cellMeshes[mesh].outline), 0}));
  PetscCall(Assign(jobCount, jobs, ranks, &even));
  for (PetscInt i = 0; i < jobCount && even && !outcome; i++) {
    const Plan *plan = jobs[i].plan;
    const Outline *outline = &plan->cellMeshes[jobs[i].mesh].outline;

    Append(pool->cells, pool->count, NULL);
    ProgressStep(problem->progress, "cells", CostOfCell(plan, outline) - jobs[i].cost);
    outcome = CellCreate(problem->owner, &plan->how, physics, outline, &pool->cells[i]);
  }
  for (PetscInt i = 0; i < jobCount && even && !outcome; i++) {
    if (jobs[i].rank) problem->progress->total -= jobs[i].cost; /* the first rank shows the progress */
    else ProgressStep(problem->progress, "cells", jobs[i].cost);
    outcome = CellFactor(jobs[i].rank, pool->cells[i]);
  }
  PetscCall(PetscFree(jobs));
  PetscCall(AgreeOnError(PetscObjectComm(problem->owner), outcome));
  for (PetscInt i = 0; i < pool->count; i++)
    PetscCall(FactorsShare(&pool->cells[i]->factors, pool->cells[i]->response));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellPoolDestroy(CellPool *pool)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < pool->count; i++) PetscCall(CellDestroy(&pool->cells[i]));
  PetscCall(PetscFree(pool->cells));
  pool->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
