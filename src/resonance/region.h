/* Convex regions of the plane of k0, within which the response has no branch point. */
#pragma once
#include "base/support.h"

#define MOST_CORNERS 12
#define SEARCH_ERROR 1e-4 /* the most by which a search misses a pole, relative to k0; empirical */

typedef struct {
  PetscInt count;                    /* 0 if it is empty */
  PetscScalar corners[MOST_CORNERS]; /* anticlockwise */
  PetscScalar branchPoints[2];       /* the nearest on its left and on its right */
} Region;

/* Re k0 from one number to another, and Im k0 from -Re k0/(2 Q) up to a height. */
Region RegionCreate(double from, double to, double Q, double height);

/* The small square within which a pole lies, if a search has found it at this k0. */
Region RegionAround(PetscScalar k0);

/* The part on the left of the line through a point, as that runs in a direction. */
Region RegionClip(Region region, PetscScalar point, PetscScalar direction);

/* The wedge that hangs from a branch point, and holds its cut. It is `margin` wide each way at the height of that
   point. */
typedef struct {
  PetscScalar tip;
  double margin;
} Wedge;

/* The part of a region within a wedge; and that on its left, for a sign of -1, or on its right. */
Region RegionInWedge(Region region, Wedge wedge);
Region RegionBesideWedge(Region region, Wedge wedge, double sign);

/* The lower left and the upper right corner of its bounding box. */
void RegionBounds(const Region *region, PetscScalar *low, PetscScalar *high);

/* About the distance by which a point lies outside; negative within. */
double RegionDistance(const Region *region, PetscScalar k0);

/* The variable t of k0 = middle + half sin t, which is -pi/2 and pi/2 at the two branch points. A function that has the
   square roots of the distances from those is analytic in t. */
static inline PetscScalar RegionK0(const Region *region, PetscScalar t)
{
  return (region->branchPoints[0] * (1 - csin(t)) + region->branchPoints[1] * (1 + csin(t))) / 2;
}

/* dk0/dt */
static inline PetscScalar RegionRate(const Region *region, PetscScalar t)
{
  return (region->branchPoints[1] - region->branchPoints[0]) * ccos(t) / 2;
}

static inline PetscScalar RegionVariable(const Region *region, PetscScalar k0)
{
  return casin((2 * k0 - region->branchPoints[0] - region->branchPoints[1]) /
               (region->branchPoints[1] - region->branchPoints[0]));
}
