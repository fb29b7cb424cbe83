/* Visits to transient cells. Each factors its cell anew, for its blocks, for a solution, or for both at once. The ranks
   take the visits in turn. */
#pragma once
#include "cell/cell.h"
#include "plan/plan.h"

/* A block without values is not wanted. */
typedef struct {
  const Cell *cell;
  Block values, fluxes; /* borrowed: a forcing, which is replaced by its solution with these fluxes on the walls */
  bool responds;
  /* VisitsMake() sets the rest. */
  PetscMPIInt holder;
  Block kept;   /* the solution's kept unknowns */
  Block blocks; /* N, if it `responds`; only the holder has it */
} Visit;

typedef struct {
  PetscInt count;
  Visit *at;
} Visits;

/* How many to make together, so that the ranks' shares of the work are about equal. */
PetscInt VisitsAtOnce(PetscMPIInt ranks);

/* Collective. */
PetscErrorCode VisitsMake(const Problem *problem, const Plan *plan, Visits visits);
PetscErrorCode VisitsDestroy(Visits *visits);
