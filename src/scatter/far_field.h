/* The far field and the power, by reciprocity.

   With w the reference field for incidence theta = pi - alpha, F(alpha) is exp(i pi/4)/sqrt(8 pi k) times the integral
   of u dw/dn - w du/dn round the row below H, u being the outgoing field and n pointing out. */
#pragma once
#include "solution.h"

/* The outgoing field on that contour, weighted for its integral. */
typedef struct {
  const Solution *solution;
  PetscInt size;
  Traces weighted; /* incidences by nodes: the left wall, the right wall, then each cell's ceiling */
} Contour;

PetscErrorCode ContourCreate(Solution *solution, Contour *contour);
PetscErrorCode ContourDestroy(Contour *contour);

/* Angles by incidences. */
PetscErrorCode FarField(const Contour *contour, const double angles[], Block values);

/* The rows of a block of powers. Each guided mode adds two: what it carries left, and right. */
enum { POWER_EMITTED, POWER_RADIATED, POWER_GUIDED, POWER_MODES };

/* In power.c. One column for each incidence. */
PetscErrorCode Power(Solution *solution, const Contour *contour, Block powers);

/* In guided.c. Fills the rows from POWER_GUIDED on. */
PetscErrorCode GuidedPower(const Solution *solution, Block powers);
