/* The equations that compression leaves of a boundary's: those of its walls and lids, and of some nodes of its edges.
 */
#pragma once
#include "compression.h"

typedef struct {
  const Boundary *boundary;
  Compression *compression;
  Indices kept;
  PetscInt *labels; /* of those, for a GroupedLU; NULL if they do not fall into groups */
} Reduction;

/* Collective, unless it is given the compression of the same edges and walls. Destroy it after a failure too. */
PetscErrorCode ReductionCreate(MPI_Comm comm, const Boundary *boundary, Compression *shared, Reduction *reduction);
PetscErrorCode ReductionDestroy(Reduction *reduction);

/* Whether it will have labels. */
bool FallsIntoGroups(const Discretisation *how, const Outline *outline);

/* As the scheme's, among nodes that are kept. The columns must hold all that the rows have entries in. */
PetscErrorCode ReductionAssemble(const Reduction *reduction, const Operators *operators);

/* Both are collective. The first gives the kept equations' sides, and leaves in `all` what the second needs. That turns
   the kept unknowns into all of them. Without the first, `all` starts as zeros. */
PetscErrorCode ReductionForward(const Reduction *reduction, Block all, Block kept);
PetscErrorCode ReductionBackward(const Reduction *reduction, Block kept, Block all);
