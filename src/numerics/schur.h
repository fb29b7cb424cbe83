/* Eigenvalues and invariant subspaces of a dense matrix. */
#pragma once
#include "block.h"
#include <slepcds.h>

typedef struct {
  DS form;
  PetscInt size;
  PetscScalar *eigenvalues;
  PetscScalar *chosen; /* the caller sets 1 for each eigenvalue that is to come first, and 0 for the others */
  Block vectors;       /* the eigenvectors, and after SchurSort() the Schur vectors */
} Schur;

/* Destroy it after a failure too. */
PetscErrorCode SchurCreate(Block matrix, Schur *schur);
PetscErrorCode SchurDestroy(Schur *schur);

/* Brings the `count` chosen eigenvalues to the front. Afterwards the others are the chosen ones. */
PetscErrorCode SchurSort(Schur *schur, PetscInt count);

/* Replaces the matrix by its triangular form T, and `vectors` by the unitary Q for which it was Q T Q^H. */
PetscErrorCode SchurFactors(Schur *schur, Block matrix);

/* The eigenvalues alone. Overwrites the matrix. */
PetscErrorCode DenseEigenvalues(Block matrix, PetscScalar eigenvalues[]);
