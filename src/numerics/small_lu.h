/* The LU factorisation of a small block, with partial pivoting. A KSP takes longer to set up than this takes. */
#pragma once
#include "block.h"

/* Whether this is quicker than LAPACK, on this processor. */
bool LUIsSmall(PetscInt size);

/* Overwrites the matrix with its factors, and the inverses of U's diagonal. Row i was swapped with pivots[i]. */
PetscErrorCode SmallLUFactor(Block matrix, PetscInt pivots[]);

/* Overwrites the loads with the solutions. */
PetscErrorCode SmallLUSolve(Block factors, const PetscInt pivots[], Block loads);
