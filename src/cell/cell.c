/* Assembles and factors one cell's integral equation. */
#include "cell.h"
#include "base/events.h"
#include "base/ranks.h"
#include "unknowns.h"

PetscErrorCode CellCreate(PetscObject owner, const Discretisation *how, const Physics *physics, const Outline *outline,
                          Cell **cell)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(cell));
  (*cell)->references = 1;
  (*cell)->owner = owner;
  PetscCall(BoundaryCreate(how, physics, outline, &(*cell)->boundary));
  PetscCall(ReductionCreate(PetscObjectComm(owner), &(*cell)->boundary, NULL, &(*cell)->reduction));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddRegion(const Reduction *reduction, PetscInt region, GroupedLU *matrix, Block loads)
{
  Owned(OperatorsDestroy) Operators own = {0};

  PetscFunctionBegin;
  PetscCall(ReductionAssembleRegion(reduction, 0, reduction->kept.count, region, &own));
  for (PetscInt i = 0; i < own.rows.count; i++) own.rows.at[i] = IndicesFind(reduction->kept, own.rows.at[i]);
  for (PetscInt j = 0; j < own.columns.count; j++) own.columns.at[j] = IndicesFind(reduction->kept, own.columns.at[j]);
  PetscCall(GroupedLUAdd(matrix, own.rows.at, own.columns.at, own.unknowns));
  BlockScatterAdd(BlockColumns(own.fluxes, 0, IndicesFind(own.columns, loads.columns)), own.rows.at, own.columns.at,
                  loads);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Assembles the matrix and the loads region by region, so that the zeros between regions are never stored. */
static PetscErrorCode AddRegions(const Reduction *reduction, GroupedLU *matrix, Block loads)
{
  Owned(IndicesDestroy) Indices regions = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < reduction->kept.count; i++)
    Append(regions.at, regions.count, reduction->boundary->nodes[reduction->kept.at[i]].target.region);
  PetscCall(PetscSortRemoveDupsInt(&regions.count, regions.at));
  for (PetscInt i = 0; i < regions.count; i++) PetscCall(AddRegion(reduction, regions.at[i], matrix, loads));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes the factors, and the loads that the walls' fluxes give. */
static PetscErrorCode Factor(const Cell *cell, PetscMPIInt holder, Factors *factors, Block *loads)
{
  const Indices kept = cell->reduction.kept;

  PetscFunctionBegin;
  PetscCall(BlockCreate(kept.count, cell->boundary.first[BORDER_LID], loads));
  PetscCall(FactorsCreate(cell->owner, "cell_", kept.count, holder, cell->reduction.labels, factors));
  const Indices rows = {factors->rows.rows, kept.at + factors->firstRow};
  const Operators operators = {rows, kept, factors->rows, BlockRows(*loads, factors->firstRow, rows.count)};
  const PetscErrorCode outcome = rows.count ? ReductionAssemble(&cell->reduction, &operators) : PETSC_SUCCESS;
  PetscCall(factors->divided ? AgreeOnError(factors->comm, outcome) : outcome);
  if (FactorsHaveGroups(factors)) PetscCall(AddRegions(&cell->reduction, &factors->grouped, *loads));
  PetscCall(EventBegin(EVENT_FACTOR));
  PetscCall(FactorsCompute(factors));
  PetscCall(EventEnd(EVENT_FACTOR));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Respond(const Cell *cell, PetscMPIInt holder, Factors *factors, Block *response)
{
  PetscFunctionBegin;
  PetscCall(Factor(cell, holder, factors, response));
  PetscCall(EventBegin(EVENT_FACTOR));
  PetscCall(FactorsSolve(factors, *response));
  PetscCall(EventEnd(EVENT_FACTOR));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellFactor(PetscMPIInt holder, Cell *cell)
{
  PetscFunctionBegin;
  const PetscErrorCode outcome = Respond(cell, holder, &cell->factors, &cell->response);
  if (!outcome) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockDestroy(&cell->response)); /* a cell that others share must not pass for factored */
  PetscCall(FactorsDestroy(&cell->factors));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellSolveAnew(const Cell *cell, Block fluxes, Block kept, Block *blocks)
{
  Owned(FactorsDestroy) Factors factors = {0};
  Owned(BlockDestroy) Block loads = {0};

  PetscFunctionBegin;
  PetscCall(Factor(cell, HELD_BY_EACH, &factors, &loads));
  PetscCall(EventBegin(EVENT_FACTOR));
  if (fluxes.values) PetscCall(BlockMultiply(1, loads, fluxes, 1, kept));
  if (kept.values) PetscCall(FactorsSolve(&factors, kept));
  if (blocks) {
    PetscCall(FactorsSolve(&factors, loads));
    PetscCall(BlockDuplicate(BlockRows(loads, 0, loads.columns), blocks));
  }
  PetscCall(EventEnd(EVENT_FACTOR));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellDestroy(Cell **cell)
{
  PetscFunctionBegin;
  if (*cell && --(*cell)->references == 0) {
    PetscCall(ReductionDestroy(&(*cell)->reduction));
    PetscCall(BoundaryDestroy(&(*cell)->boundary));
    PetscCall(FactorsDestroy(&(*cell)->factors));
    PetscCall(BlockDestroy(&(*cell)->response));
    PetscCall(PetscFree(*cell));
  }
  *cell = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellSolve(const Cell *cell, Block forced)
{
  Owned(BlockDestroy) Block kept = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(cell->reduction.kept.count, forced.columns, &kept));
  PetscCall(ReductionForward(&cell->reduction, forced, kept));
  PetscCall(AgreeOnError(PetscObjectComm(cell->owner), FactorsSolve(&cell->factors, kept)));
  PetscCall(FactorsShare(&cell->factors, kept));
  PetscCall(ReductionBackward(&cell->reduction, kept, forced));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellComplete(const Cell *cell, Traces traces)
{
  Owned(BlockDestroy) Block kept = {0};
  Owned(BlockDestroy) Block all = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(cell->reduction.kept.count, traces.value.columns, &kept));
  PetscCall(BlockCreate(cell->boundary.size, traces.value.columns, &all));
  const Block fluxes = BlockRows(traces.flux, 0, cell->boundary.first[BORDER_LID]);
  PetscCall(BlockMultiply(1, cell->response, fluxes, 0, kept));
  PetscCall(ReductionBackward(&cell->reduction, kept, all));
  BlockAdd(1, all, traces.value);
  UnknownsToTraces(&cell->boundary, traces);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellTraces(const Cell *cell, Block left, Block right, Traces *traces)
{
  PetscFunctionBegin;
  PetscCall(TracesCreate(cell->boundary.size, left.columns, traces));
  BlockCopy(-1, left, BorderRows(&cell->boundary, BORDER_LEFT, traces->flux));
  BlockCopy(1, right, BorderRows(&cell->boundary, BORDER_RIGHT, traces->flux));
  PetscCall(CellComplete(cell, *traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellBlochTraces(const Cell *cell, Block left, const PetscScalar factors[], Traces *traces)
{
  Owned(BlockDestroy) Block right = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(left.rows, left.columns, &right));
  for (PetscInt j = 0; j < left.columns; j++)
    BlockCopy(factors[j], BlockColumns(left, j, 1), BlockColumns(right, j, 1));
  PetscCall(CellTraces(cell, left, right, traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}
