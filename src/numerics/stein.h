/* Sums over all periods, Y = K + A^T K B + (A^T)^2 K B^2 + ..., as the solution of Stein's equation Y - A^T Y B = K.
   Where the series diverges, that is its analytic continuation. SLEPc's solvers take only Lyapunov's equation. */
#pragma once
#include "block.h"

/* An upper triangular matrix, which is diagonal beyond its leading block. */
typedef struct {
  Block leading;
  PetscInt size;
  PetscScalar *diagonal; /* all of it */
} Triangle;

/* Replaces K by Y. With `transposed` the equation is Y - A Y B^T = K. Beyond both leading blocks, an entry that is 0
   stays so, whatever its eigenvalues. */
PetscErrorCode SteinSolve(const Triangle *A, const Triangle *B, bool transposed, Block K);
