/* The directions of plane waves, and of their diffraction orders. */
#pragma once
#include "geometry/structure.h"
#include "problem.h"

/* A plane wave on a periodic structure. */
typedef struct {
  double theta, wavelength, period;
  PetscScalar indices[2]; /* the transverse ones of the half spaces */
  double excess;          /* of alpha over k cos theta, which lets the wave be another order, or evanescent */
  bool projected; /* theta and the indices are those across the grooves of a conical wave, and so have more rounding */
} Diffraction;

static inline Diffraction DiffractionOf(const Physics *physics, double period, double theta)
{
  return (Diffraction){theta,  physics->wavelength,
                       period, {HalfMedium(physics, ABOVE).transverseIndex, HalfMedium(physics, BELOW).transverseIndex},
                       0,      PhysicsIsOblique(physics)};
}

#define MOST_EMPTY_ORDERS 100

/* The period whose orders are listed. On a flat stack all but order 0 are empty, and too many of those are left out. */
static inline double ListedPeriod(const Structure *structure)
{
  const double stated = structure->parts.sides->period;

  return StructureIsStack(structure) && stated * structure->greatestWavenumber > MOST_EMPTY_ORDERS * M_PI
             ? structure->period
             : stated;
}

/* The half space that the wave comes from. */
static inline PetscInt IncidentHalf(double theta)
{
  return theta < 0 ? BELOW : ABOVE;
}

/* The theta of the plane wave that comes from a direction of the far field: +-pi - angle. sin(M_PI) is pi - M_PI, which
   keeps theta accurate near grazing. */
static inline double IncidenceFrom(double angle)
{
  return (copysign(M_PI, angle) - angle) + copysign(sin(M_PI), angle);
}

/* alpha_j = k cos theta + excess + 2 pi j/T, with the k of the half space that the wave comes from. */
double HorizontalWavenumber(const Diffraction *wave, PetscInt order);

/* beta_j, in the first quadrant. An order within a few roundings of grazing is exactly grazing. `doubt`, which may be
   NULL, is how far the rounding of the inputs could move beta_j/k. */
PetscScalar VerticalWavenumber(const Diffraction *wave, PetscInt half, PetscInt order, double *doubt);

/* The order that is nearest to grazing toward +x1 or, with `sign` -1, toward -x1. */
PetscInt GrazingOrder(const Diffraction *wave, PetscInt half, double sign);

/* Appends each alpha/k of a half space, up to the largest in modulus, at which an order of either side grazes in either
   half. */
PetscErrorCode WoodCosines(const Structure *structure, const Physics *physics, PetscInt half, double largest,
                           RealList *cosines);
/* Appends a half space's Wood angles, in radians from the +x1 axis. They include its two grazing directions. */
PetscErrorCode WoodAngles(const Structure *structure, const Physics *physics, PetscInt half, RealList *angles);

/* The direction in which an order leaves, in radians from the +x1 axis. */
double OrderAngle(const Diffraction *wave, PetscInt half, PetscInt order);

/* The power that the beam of this incidence brings: 2 pi p times the integral of its amplitude squared. */
double BeamPower(const Problem *problem, const Physics *physics, PetscInt incidence);
