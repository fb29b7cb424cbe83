/* The structure's response to sums of sources, on one mesh and at any complex k0. It is a sample of Green's function,
   so its poles are the resonances, and not those of a closed cell. */
#pragma once
#include "continuation.h"
#include "probing.h"
#include "row/guides.h"

typedef struct {
  const Problem *problem;
  Plan *plan;
  const Continuation *continuation;
  CellMarch *marches[2];
  SourceSums sums;
  PetscInt side; /* IN_ROW for the whole structure, or the side whose periodic structure is meant */
  double alpha;  /* this and the next are for the latter: see BlochProblem */
  double sheet;
} Response;

/* What is asked of one solve. */
typedef struct {
  const PetscScalar *points;
  Block field; /* points by sums, with a run of rows for each component. It leaves out the sources' own, which has no
                  poles */
  PetscInt *regions; /* this and the next may be NULL */
  Block *outflow;    /* gets a new block: see outflow.h */
} Sought;

/* All three are collective. */
PetscErrorCode ResponseSolve(const Response *response, PetscScalar k0, Sought sought);

/* OutflowPowers() at a real k0, for either kind of problem. The problem must ask for the power. */
PetscErrorCode ResponsePowers(const Response *response, double k0, Block outflow, Block powers);

/* The field of each sum, summed over the sources with the amplitudes of each other one. It is the same on all ranks.
   `solved` is false if the arithmetic failed, as it does beside a branch point. */
PetscErrorCode ResponseMatrix(const Response *response, PetscScalar k0, Block matrix, bool *solved);
