/* The singular value decomposition of a dense matrix, by LAPACK. */
#pragma once
#include "block.h"

/* The matrix is left diag(values) adjoint, with as many values as it has rows or columns, whichever are fewer. */
typedef struct {
  Block left, adjoint;
  double *values; /* descending */
} Singular;

/* Overwrites the matrix. Destroy the decomposition after a failure too. */
PetscErrorCode SingularCreate(Block matrix, Singular *singular);
PetscErrorCode SingularDestroy(Singular *singular);

/* The pseudo-inverse of a matrix of full rank. `condition` is its largest singular value over its least. */
PetscErrorCode PseudoInverse(Block matrix, Block inverse, double *condition);
