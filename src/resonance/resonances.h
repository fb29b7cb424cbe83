/* What a search for resonances finds. */
#pragma once
#include "base/support.h"
#include "numerics/block.h"

typedef struct {
  PetscScalar k0; /* real for a bound state */
  double error;   /* of k0, over its modulus */
  /* With fields, and a defect: at the strongest of the points asked for. Otherwise NaN. */
  PetscScalar peak;
  double area, purcell;
  /* With the power: the shares of its loss that go up, down, into guided modes and into heat. NaN for a bound state. */
  double shares[4];
} Resonance;

typedef enum { UNSEARCHED_WOOD, UNSEARCHED_BAND_EDGE, UNSEARCHED_FAILED } UnsearchedCause;

/* A part of the window that was not searched lies within these bounds. */
typedef struct {
  UnsearchedCause cause;
  double wavelengths[2];
  double mostQ;            /* infinite if it reaches the real axis */
  PetscScalar branchPoint; /* NaN for UNSEARCHED_FAILED */
} Unsearched;

typedef struct {
  PetscInt count, unsearchedCount;
  Resonance *at; /* by rising Re k0 */
  Unsearched *unsearched;
  Block rates; /* the derivatives of k0: parameters by resonances */
} Resonances;

/* Infinite for a bound state. */
static inline double ResonanceQ(PetscScalar k0)
{
  return cimag(k0) < 0 ? creal(k0) / (-2 * cimag(k0)) : INFINITY;
}

static inline void ResonancesDestroy(Resonances *resonances)
{
  FreeArray(&resonances->at);
  FreeArray(&resonances->unsearched);
  (void)BlockDestroy(&resonances->rates);
  *resonances = (Resonances){0};
}
