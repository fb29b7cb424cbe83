/* One incidence, with its direction along the grooves and its components. */
#pragma once
#include "physics/physics.h"

typedef struct {
  double theta, azimuth;  /* of a plane wave or a beam, as stated */
  long double axialIndex; /* g = k3/k0 */
  /* Of the wave or the source. At first they are E3 and B3; in a cone's problem, those that are solved for. */
  PetscScalar amplitudes[MOST_COMPONENTS];
  PetscInt number;          /* among the stated incidences */
  const char *polarization; /* its name, where an incidence has several; or NULL */
} Incident;

/* The cosine and the sine are exactly 0 where the angle is a multiple of a right angle but for its rounding. */
static inline long double ExactPart(long double part, double angle)
{
  return fabsl(part) < DBL_EPSILON * fabs(angle) ? 0 : part;
}

static inline long double ExactCosine(double angle)
{
  return ExactPart(cosl(angle), angle);
}

static inline long double ExactSine(double angle)
{
  return ExactPart(sinl(angle), angle);
}
