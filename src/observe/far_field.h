/* The far field, by reciprocity.

   With w the reference field for the incidence from alpha, F(alpha) is exp(i pi/4)/(p sqrt(8 pi k)) times the integral
   of u p dw/dn - w p du/dn round the row between the PMLs, u being the outgoing field and n pointing out. A mode
   that comes in counts with u. At a junction w is the left side's, but on the right wall the right side's; and that
   wall goes on through the PMLs, with the difference of the two. */
#pragma once
#include "row/solution.h"

/* The outgoing field on that contour, weighted for its integral. */
typedef struct {
  const Solution *solution;
  bool leavesSources; /* those beyond the ceilings, so that its integrals give only what the defects scatter */
  PetscInt size;
  Traces weighted; /* incidences by nodes: the left wall, the right wall, then the cells' upper and lower ceilings */
} Contour;

PetscErrorCode ContourCreate(Solution *solution, Contour *contour);
PetscErrorCode ContourDestroy(Contour *contour);

/* The integral for each ray's reference field, rays by incidences. */
PetscErrorCode ContourReactions(const Contour *contour, const Ray rays[], Block values);
/* The amplitude of the ray for which that is the far field. */
PetscScalar FarFieldFactor(Medium medium);
/* Angles by incidences. */
PetscErrorCode FarField(const Contour *contour, const double angles[], Block values);
