/* The branch points of the response, and the regions between them. */
#pragma once
#include "resonances.h"
#include "search.h"

/* A cut runs down from each. That of a periodic problem is a line, on both sides of which the search goes right up to
   it. With a defect a wedge round the cut is left out, since a PML damps nothing there, and the march cannot tell which
   way a mode goes. */
typedef struct {
  PetscScalar k0;
  UnsearchedCause kind;
} BranchPoint;

typedef struct {
  PetscInt count;
  BranchPoint *at; /* by rising Re k0 */
  bool wedged;
} BranchPoints;

static inline void BranchPointsDestroy(BranchPoints *points)
{
  FreeArray(&points->at);
}

/* Adds those in and around the region. */
PetscErrorCode BranchPointsAddWood(const Problem *problem, const Structure *structure, const Continuation *continuation,
                                   const Region *region, BranchPoints *points);
/* Collective. The response gives the plan, which must have its reference problems. */
PetscErrorCode BranchPointsAddBandEdges(Response response, const Region *region, BranchPoints *points);

/* The part of a region between branch points i - 1 and i, for i from 0 to their number. It may be empty. */
Region RegionBetween(Region region, const BranchPoints *points, PetscInt i);

Wedge WedgeOf(BranchPoint point);
