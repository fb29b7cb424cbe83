/* Refines a cluster of poles on one mesh, as the eigenvalues of a SLEPc NEP. */
#pragma once
#include "search.h"
#include <slepcnep.h>

/* The NEP's function is T(k0) = (left F right - regular)^-1, for the response's matrix F. In the region's variable it
   is about slope (t - P), where P has the poles as its eigenvalues. All is plain data, which each rank has. */
typedef struct {
  Cluster cluster; /* its places are the best so far */
  PetscScalar slope[CLUSTER_ENTRIES];
  double rate;                 /* the error of a step of Newton's method, over that step */
  double errors[PROBING_SUMS]; /* of each place, that the iteration has left; relative to k0 */
  double drift;                /* of the slope from the search's, which is 1 */
  bool lost;                   /* the iteration found no such poles */
} Refinement;

/* A NEP with the defaults that suit Refine(). */
PetscErrorCode RefinerCreate(NEP *solver);
/* Refuses a type of NEP that does not. */
PetscErrorCode RefinerCheck(NEP solver);

Refinement RefinementOf(const Cluster *cluster);

/* Collective. The error is to be below `target`, relative to k0. With `measures`, it starts a little aside, and so
   measures the slope again; that is needed on the first mesh, and on one with other walls. */
PetscErrorCode Refine(NEP solver, const Response *response, double target, bool measures, Refinement *refinement);

static inline PetscScalar RefinedK0(const Refinement *refinement, PetscInt i)
{
  return RegionK0(&refinement->cluster.region, refinement->cluster.places[i]);
}
