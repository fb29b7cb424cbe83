/* Products of small blocks in AVX-512. The BLAS copies its operands first, which at these sizes takes as long as the
   arithmetic. */
#pragma once
#include "block.h"

/* Whether the processor has those instructions, and a left factor of this size is small enough. */
bool ProductIsSmall(PetscInt rows, PetscInt columns);

/* BlockMultiply(), if ProductIsSmall() holds for `left`. */
void SmallProduct(PetscScalar factor, Block left, Block right, PetscScalar keep, Block to);
