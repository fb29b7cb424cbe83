/* The field at the points beyond the ceilings. */
#pragma once
#include "row/solution.h"

/* Fills in those points' zeros, in u and in its gradient if that has rows, and sets their regions. */
PetscErrorCode SolutionBeyond(Solution *solution, const PetscScalar points[], const Block fields[3],
                              PetscInt regions[]);
