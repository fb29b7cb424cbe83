/* The row as a chain of patches. The left guide is joined to each link in turn, and then to the right guide. A link of
   2^d equal cells is two of half that size, joined. The joints are the walls, and their flux is p du/dx1. */
#pragma once
#include "cell/cell.h"
#include "plan/plan.h"

/* What the sweeps need of a transient cell, beside its join. Only one rank keeps the two. */
typedef struct {
  PetscMPIInt holder;
  Block block; /* N10 */
} Crossing;

typedef struct {
  const Problem *problem;
  const Plan *plan;
  Cell *const *cells;  /* of each mesh */
  Block lateral[2];    /* N- and N+ */
  PetscInt depth;      /* one more than the most doublings of any link */
  Patch *powers;       /* by mesh and d: 2^d cells of that mesh, if some link needs them */
  Patch *joins;        /* joins[i] is the left guide and links 0 to i; the last adds the right guide */
  Crossing *crossings; /* of each link whose cell is transient */
} Chain;

/* It borrows its arguments, and is not yet joined. Destroy it after a failure too. */
PetscErrorCode ChainCreate(const Problem *problem, const Plan *plan, Cell *const cells[], const Block lateral[2],
                           Chain *chain);
PetscErrorCode ChainDestroy(Chain *chain);

/* Collective. Joins the links, unless they are joined. `forced` has a block for each cell, and those of the transient
   cells are replaced by their solutions, so that one factorisation serves both. */
PetscErrorCode ChainJoin(const Chain *chain, Block forced[]);
/* Frees the joins, until the next ChainJoin(). */
PetscErrorCode ChainUnjoin(const Chain *chain);

/* The flux on each wall, for one batch of incidences. Within a link, ChainFlux() finds it on demand. */
typedef struct {
  PetscInt count;
  Block *walls; /* before the solve, the jump across each: see patch.h */
  bool *known;
} WallFluxes;

PetscErrorCode WallFluxesCreate(PetscInt count, WallFluxes *fluxes);
PetscErrorCode WallFluxesDestroy(WallFluxes *fluxes);

/* Adds a factor times these data to a wall's jump. */
PetscErrorCode WallFluxesForce(WallFluxes *fluxes, PetscInt wall, double factor, Block data);

/* Collective. The first wall must be forced, if only by zeros. */
PetscErrorCode ChainSolve(const Chain *chain, WallFluxes *fluxes);
PetscErrorCode ChainFlux(const Chain *chain, WallFluxes *fluxes, PetscInt wall, Block *flux);
