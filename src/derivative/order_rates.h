/* The derivatives of the orders, as the results list them. */
#pragma once
#include "observe/results.h"
#include "wave_rates.h"

/* Stores them for the plane waves' incidences, whose orders must be in the results. */
void OrderRatesKeep(const WaveRates *rates, Results *results);

/* Finds and stores them, for a problem that has no row. Collective. */
PetscErrorCode OrdersDifferentiate(Variations *variations, const Background *background, PetscInt first,
                                   Results *results);
