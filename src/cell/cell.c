#include "cell.h"
#include "base/events.h"

static PetscErrorCode Factor(Cell *cell, Block matrix)
{
  const Boundary *boundary = &cell->boundary;
  Operators operators = {0};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < SIDE_COUNT; side++) {
    *(boundary->hasValue[side] ? &operators.dipole[side] : &operators.single[side]) =
        SideColumns(boundary, side, matrix);
    if (side <= SIDE_RIGHT) operators.single[side] = SideColumns(boundary, side, cell->response);
  }
  PetscCall(EventBegin(EVENT_ASSEMBLE));
  PetscCall(boundary->how.scheme->assemble(boundary, &operators));
  PetscCall(EventEnd(EVENT_ASSEMBLE));
  PetscCall(EventBegin(EVENT_FACTOR));
  PetscCall(SolverFactor(cell->solver));
  PetscCall(SolverApply(cell->solver, cell->response));
  PetscCall(EventEnd(EVENT_FACTOR));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellCreate(PetscObject owner, const Discretisation *how, const Outline *outline, bool neumannLid,
                          Cell **cell)
{
  Block matrix;

  PetscFunctionBegin;
  PetscCall(PetscNew(cell));
  (*cell)->references = 1;
  Boundary *boundary = &(*cell)->boundary;
  PetscCall(BoundaryCreate(how, outline, !neumannLid, neumannLid, boundary));
  PetscCall(BlockCreate(boundary->size, boundary->first[SIDE_LID], &(*cell)->response));
  PetscCall(SolverCreate(owner, "cell_", &(*cell)->solver));
  PetscCall(SolverUseOnce((*cell)->solver));
  PetscCall(SolverNewMatrix((*cell)->solver, boundary->size, &matrix));
  PetscCall(Factor(*cell, matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CellDestroy(Cell **cell)
{
  PetscFunctionBegin;
  if (*cell && --(*cell)->references == 0) {
    PetscCall(BoundaryDestroy(&(*cell)->boundary));
    PetscCall(KSPDestroy(&(*cell)->solver));
    PetscCall(BlockDestroy(&(*cell)->response));
    PetscCall(PetscFree(*cell));
  }
  *cell = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool CellMatches(const Cell *cell, const Discretisation *how, const Outline *outline, bool neumannLid, double slack)
{
  return cell->boundary.hasValue[SIDE_LID] == neumannLid && BoundaryMatches(&cell->boundary, how, outline, slack);
}

void TracesUnpack(const Boundary *boundary, PetscInt side, Traces traces)
{
  if (boundary->hasValue[side]) return;
  BlockCopy(-1, SideRows(boundary, side, traces.value), SideRows(boundary, side, traces.flux));
  BlockZero(SideRows(boundary, side, traces.value));
}

PetscErrorCode CellComplete(const Cell *cell, Traces traces)
{
  PetscFunctionBegin;
  PetscCall(BlockMultiply(1, cell->response, BlockRows(traces.flux, 0, cell->response.columns), 1, traces.value));
  TracesUnpack(&cell->boundary, SIDE_LID, traces);
  TracesUnpack(&cell->boundary, SIDE_FLOOR, traces);
  PetscFunctionReturn(PETSC_SUCCESS);
}
