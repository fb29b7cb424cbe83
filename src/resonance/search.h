/* Finds the poles of a response within a region, to about six digits. */
#pragma once
#include "region.h"
#include "response.h"

#define CLUSTER_ENTRIES (PROBING_SUMS * PROBING_SUMS) /* more than a cluster needs: see BlockCreate() */

/* Poles that lie too close together to be refined one by one. With F the response's matrix, and t the region's
   variable, left F right - regular is about diag(1/(t - places)). */
typedef struct {
  Region region; /* that was searched for them; they may lie a little outside */
  PetscInt count;
  PetscScalar places[PROBING_SUMS];
  PetscScalar left[CLUSTER_ENTRIES], right[CLUSTER_ENTRIES], regular[CLUSTER_ENTRIES]; /* by columns */
  double radius;   /* in t, within which there is no other pole */
  double strength; /* the least residue, over the size of the region and that of F on its contour */
} Cluster;

/* A part in which the poles could not be counted. */
typedef struct {
  Region region;
  PetscScalar tip; /* the branch point in whose wedge it lies, or NaN if the cause is not known */
} Omission;

typedef struct {
  PetscInt count, omissionCount;
  Cluster *clusters;
  Omission *omissions;
} Candidates;

/* Collective, and all ranks get the first one's findings. It adds to the candidates. `doubt` is the relative error of
   k0 that the materials' misfit may cause. */
PetscErrorCode SearchRegion(const Response *response, Region region, double doubt, Candidates *candidates);
PetscErrorCode CandidatesDestroy(Candidates *candidates);
