/* The Rayleigh expansion on a ceiling of equal segments, as a map from u to the flux at its nodes.

   That map is dense, but one segment acts on the others by only a few waves. With r and s a few of a segment's rows and
   columns, which stand for all as in numerics/interpolative.h, and G the map's kernel, the flux on segment a is

     own u_a + spread y_a,    y_a = sum over b != a of G(r_a, s_b) x_b,    x_b = gather u_b. */
#pragma once
#include "rayleigh.h"

typedef struct {
  Block own, spread, gather;
  Block between; /* G(r_a, s_0) for each segment a in turn, as runs of rows; 0 for the first */
} Radiation;

/* The flux is per unit t. Destroy it after a failure too. */
PetscErrorCode RadiationCreate(const Rayleigh *rayleigh, PetscInt half, const Transform *transform,
                               Radiation *radiation);
PetscErrorCode RadiationDestroy(Radiation *radiation);
