/* The interpolative decomposition: some columns of a matrix, and the others as combinations of those. */
#pragma once
#include "block.h"

/* Fills `order` with the numbers of the columns, the chosen ones first. The rest are the chosen times the new block,
   each to within the tolerance or to rounding. Overwrites the matrix, which has no fewer rows than columns. */
PetscErrorCode InterpolateColumns(Block matrix, double tolerance, PetscInt order[], Block *combinations);
