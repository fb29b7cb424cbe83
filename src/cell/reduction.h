/* The equations of a boundary that remain after compression: those of its walls and lids, and some of its edges'. */
#pragma once
#include "compression.h"

typedef struct {
  const Boundary *boundary;
  Compression *compression;
  Indices kept;
  PetscInt *labels; /* of the kept rows, for a GroupedLU; NULL if they do not fall into groups */
} Reduction;

/* Collective, unless it is given the compression of the same edges and walls. Destroy it after a failure too. */
PetscErrorCode ReductionCreate(MPI_Comm comm, const Boundary *boundary, Compression *shared, Reduction *reduction);
PetscErrorCode ReductionDestroy(Reduction *reduction);

/* Whether a reduction of this outline has labels, and so is factored by groups. */
bool FallsIntoGroups(const Discretisation *how, const Outline *outline);

/* Scheme's assemble, among rows that are kept and with the compression's updates. The columns must include all in which
   the rows have entries. */
PetscErrorCode ReductionAssemble(const Reduction *reduction, const Operators *operators);

/* New operators for those of the kept equations, from `first` up to `end`, that belong to one region. */
#define EVERY_REGION (-1)
PetscErrorCode ReductionAssembleRegion(const Reduction *reduction, PetscInt first, PetscInt end, PetscInt region,
                                       Operators *block);
/* Zeros for its rows and columns, with fluxes for the columns below `open`. */
PetscErrorCode OperatorsCreateBlocks(PetscInt open, Operators *block);
PetscErrorCode OperatorsDestroy(Operators *operators);

/* Both are collective. ReductionForward() turns the loads in `all` into those of the kept equations, and leaves in
   `all` what ReductionBackward() needs to turn the kept unknowns into all unknowns. If only kept equations have loads
   and the forward step is skipped, `all` must start as zeros. */
PetscErrorCode ReductionForward(const Reduction *reduction, Block all, Block kept);
PetscErrorCode ReductionBackward(const Reduction *reduction, Block kept, Block all);
