/* The derivatives of the orders' coefficients. The adjoint field of an order is the plane wave that comes in against
   it. */
#pragma once
#include "periodic_form.h"

/* One side's reference solutions, for a batch of incidences that starts at `first`. */
typedef struct {
  const RowSystem *system;
  const Changes *changes;
  PetscInt side, first;
  const Waves *waves;
  Block rates[2]; /* of each half space's Expansion.coefficients. Column i P + p is for wave i and parameter p */
} WaveRates;

/* Fills in the rates. Collective. Destroy them after a failure too. */
PetscErrorCode WaveRatesCompute(WaveRates *rates);
PetscErrorCode WaveRatesDestroy(WaveRates *rates);

static inline const Change *WaveChange(const WaveRates *rates, PetscInt wave, PetscInt parameter)
{
  return &rates->changes->at[rates->waves->harmonics[wave].column * rates->changes->variations->count + parameter];
}

/* Whether a harmonic is an order that leaves, and is not empty by symmetry. */
bool WaveHasOrder(const WaveRates *rates, PetscInt wave, PetscInt half, PetscInt j);

MovingHarmonic WaveHarmonic(const WaveRates *rates, PetscInt wave, PetscInt parameter, PetscInt half, PetscInt j);
