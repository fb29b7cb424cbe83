/* The field of Bloch modes. */
#pragma once
#include "cell/cell.h"
#include "plan/plan.h"

/* Modes of one side's periodic structure, one a column. */
typedef struct {
  const Plan *plan;
  const Physics *physics;
  PetscInt side;
  const Boundary *boundary;   /* of the periodic cell, with its PMLs or without */
  Traces traces;              /* on the cell that starts at that end of the row */
  const PetscScalar *factors; /* lambda, with u(x1 + T) = lambda u(x1) */
} BlochModes;

/* Evaluates the modes at points between the ceilings, with a run of rows for each component. For a gradient the field
   has the columns of du/dx1, and then those of du/dx2. `regions` may be NULL. */
PetscErrorCode BlochField(const BlochModes *modes, const PetscScalar points[], bool gradient, Block field,
                          PetscInt regions[]);
