/* One cell, closed by conductors and the PML's lids, as a map from the flux on its walls to its solution.

   The walls are ports: their flux is given, and their unknown is u. The laws say what the other unknowns are.
   The first rows of the response are the Neumann-to-Dirichlet blocks: [u_left; u_right] = [N00 N01; N10 N11] flux. */
#pragma once
#include "numerics/factors.h"
#include "numerics/patch.h"
#include "reduction.h"
#include "traces.h"

typedef struct {
  PetscInt references;
  PetscObject owner; /* borrowed */
  Boundary boundary;
  Reduction reduction;
  Factors factors;
  Block response; /* the kept unknowns by the walls' fluxes */
} Cell;

/* Collective. The solvers take their options from the owner's prefix and "cell_". */
PetscErrorCode CellCreate(PetscObject owner, const Discretisation *how, const Physics *physics, const Outline *outline,
                          Cell **cell);
/* If one rank is the holder, the others have no
   response until FactorsShare(). */
PetscErrorCode CellFactor(PetscMPIInt holder, Cell *cell);
PetscErrorCode CellDestroy(Cell **cell);

static inline bool CellIsFactored(const Cell *cell)
{
  return cell->response.values;
}

/* Makes factors for this alone, on this rank. Replaces the loads in `kept` by their solutions with these fluxes on the
   walls; either may have no values. Unless `blocks` is NULL, it gets a new copy of the response's first rows. */
PetscErrorCode CellSolveAnew(const Cell *cell, Block fluxes, Block kept, Block *blocks);

/* N00, N01, N10 or N11, within a response of the cell. */
static inline Block CellBlock(const Cell *cell, Block response, PetscInt row, PetscInt column)
{
  return BorderColumns(&cell->boundary, column, BorderRows(&cell->boundary, row, response));
}

/* Its ports are the left wall and the right, and their fluxes point along +x1. */
static inline Patch CellPatch(const Cell *cell, Block response)
{
  return (Patch){2,
                 {-1, 1},
                 .response = {{CellBlock(cell, response, 0, 0), CellBlock(cell, response, 0, 1)},
                              {CellBlock(cell, response, 1, 0), CellBlock(cell, response, 1, 1)}}};
}

/* All of these are collective, and need CellFactor(). The first replaces a forcing by its solution, with no flux on the
 * walls. */
PetscErrorCode CellSolve(const Cell *cell, Block forced);
/* New traces of the unforced solutions with these p du/dx1 on the two walls. */
PetscErrorCode CellTraces(const Cell *cell, Block left, Block right, Traces *traces);
/* The same for Bloch modes, each of which grows by its factor from the left wall to the right. */
PetscErrorCode CellBlochTraces(const Cell *cell, Block left, const PetscScalar factors[], Traces *traces);
/* Completes traces whose walls hold the outward flux, and whose values hold the solutions for the forcing alone. */
PetscErrorCode CellComplete(const Cell *cell, Traces traces);
