#include "stock.h"

#define MOST_IMBALANCE 1.35 /* the busiest rank's load over the mean, beyond which dividing each cell is faster */

typedef struct {
  const Layout *layout;
  PetscInt kind;
  double cost;
  PetscMPIInt rank;
} Job;

Cell *StockFind(Stock stock, const Layout *layout, PetscInt kind)
{
  for (PetscInt i = 0; i < stock.count; i++)
    if (CellMatches(stock.cells[i], &layout->how, &layout->kinds[kind].outline, layout->absorber.neumannLid, 0))
      return stock.cells[i];
  return NULL;
}

/* In floating-point operations: the factors, the response, and the assembly, whose entries cost about 1000 each. */
static double Cost(const Outline *outline)
{
  const double size = OutlineUnknowns(outline),
               walls = MeshUnknowns(&outline->sides[SIDE_LEFT]) + MeshUnknowns(&outline->sides[SIDE_RIGHT]);

  return size * size * (8 * size / 3 + 8 * walls + 1000);
}

/* The costliest job goes first, each to the rank with the least so far. */
static PetscErrorCode Assign(PetscInt count, Job jobs[], PetscMPIInt ranks, bool *even)
{
  double *loads, total = 0, busiest = 0;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(ranks, &loads));
  for (PetscInt i = 0; i < count; i++) {
    for (PetscInt j = i + 1; j < count; j++) {
      const Job other = jobs[j];

      if (other.cost <= jobs[i].cost) continue;
      jobs[j] = jobs[i];
      jobs[i] = other;
    }
    for (PetscMPIInt rank = 0; rank < ranks; rank++)
      if (loads[rank] < loads[jobs[i].rank]) jobs[i].rank = rank;
    loads[jobs[i].rank] += jobs[i].cost;
    busiest = fmax(busiest, loads[jobs[i].rank]);
    total += jobs[i].cost;
  }
  PetscCall(PetscFree(loads));
  *even = busiest * ranks <= MOST_IMBALANCE * total;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StockDeal(const Problem *problem, PetscInt count, const Layout layouts[], const Stock existing[],
                         Stock *stock)
{
  PetscInt jobCount = 0;
  Job *jobs = NULL;
  PetscMPIInt ranks;
  bool even = false;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm(problem->owner), &ranks));
  for (PetscInt i = 0; i < count; i++)
    for (PetscInt kind = 0; kind < layouts[i].kindCount; kind++)
      if (!StockFind(existing[i], &layouts[i], kind))
        Append(jobs, jobCount, ((Job){&layouts[i], kind, Cost(&layouts[i].kinds[kind].outline), 0}));
  PetscCall(Assign(jobCount, jobs, ranks, &even));
  for (PetscInt i = 0; i < jobCount && even; i++) {
    const Layout *layout = jobs[i].layout;

    Append(stock->cells, stock->count, NULL);
    PetscCall(CellCreate(problem->owner, &layout->how, &layout->kinds[jobs[i].kind].outline,
                         layout->absorber.neumannLid, jobs[i].rank, &stock->cells[stock->count - 1]));
  }
  PetscCall(PetscFree(jobs));
  for (PetscInt i = 0; i < stock->count; i++)
    PetscCall(FactorsShare(&stock->cells[i]->factors, stock->cells[i]->response));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StockDestroy(Stock *stock)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < stock->count; i++) PetscCall(CellDestroy(&stock->cells[i]));
  PetscCall(PetscFree(stock->cells));
  stock->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
