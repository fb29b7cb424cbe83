/* Puts an arc of a circle, a fillet, in each corner of a curve. */
#pragma once
#include "surface.h"

/* For a body's outline, with a period of 0, or for one period of an interface. The latter then starts after any fillet
   that covers its start. A radius that is too large is refused, with the largest that fits. */
PetscErrorCode RoundPeriod(PeriProfile profile, double radius, double period, Curve *curve);

/* Rounds the period with the radius of `periodic`. The defect's corners, and those at its ends, take its own radius, or
   else the same. Ends that are not within the range `shown` of x1 stay sharp. */
PetscErrorCode RoundSurface(PeriProfile periodic, PeriProfile defect, const double shown[2], Surface *surface);

/* A defect that states no radius has that of its interface. */
static inline double RoundingOf(PeriProfile profile, double inherited)
{
  return isnan(profile->rounding) ? inherited : profile->rounding;
}
