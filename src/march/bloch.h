/* Bloch modes of the periodic guide. */
#pragma once
#include "march.h"

/* The eigenvalue lambda = shift + 1/theta, from one of the shifted and inverted pencil. theta = 0 stands for a lambda
   at infinity, for which a finite number is given so that its logarithm and its powers exist. */
static inline PetscScalar UnshiftEigenvalue(PetscScalar shift, PetscScalar theta)
{
  const double infinite = 1e100;

  return Modulus(theta) > 1 / infinite ? shift + 1 / theta : infinite;
}

/* Factors N10 - lambda (N00 + N11) + lambda^2 N01 in the march's solver. */
PetscErrorCode MarchFactorPencil(PeriMarch march, PetscScalar lambda);

/* u = (lambda N01 - N00) f on the left wall, for a flux f along +x1 there that is lambda f on the right one. */
PetscErrorCode MarchModeValue(PeriMarch march, PetscScalar lambda, Block flux, Block value);

/* du/dx1, scaled as a flux, and u on the left wall for the Bloch mode with this eigenvalue. */
PetscErrorCode MarchBlochMode(PeriMarch march, PetscScalar lambda, Block flux, Block value);

/* What tells the direction of a mode. */
typedef struct {
  double growth; /* ln |lambda|, in one period */
  double phase;  /* arg lambda */
  double energy; /* the energy flux along +x1, over |u| |du/dx1|. Both are 0 unless lambda is near the unit circle */
  bool paired;   /* see MarchPairModes() */
} Heading;

/* From a mode's du/dx1 and u on a wall. */
Heading MarchHeading(PeriMarch march, double growth, Block flux, Block value);

/* Below the real axis of k0, a mode in a stop band has a flux against its decay, as an outgoing one that grows has. It
   is told by its partner, which it met at the band's edge. This marks those pairs among all the modes of a pencil. */
void MarchPairModes(PeriMarch march, PetscInt count, Heading headings[]);

/* Whether a mode goes right, once the pairs are marked. */
bool HeadsRight(Heading mode);

/* Whether |lambda| is so near 1 that the growth alone cannot tell the direction. */
bool MarchIsNearCircle(PeriMarch march, double growth);

/* Fills in the march's `rightGoing` and `edgeDistance` from its R+, unless it has them. */
PetscErrorCode MarchFindEigenvalues(PeriMarch march, Block marching);
