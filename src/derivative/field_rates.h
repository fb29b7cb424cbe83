/* The derivatives of the field at the probes, and of the far field. Both calls are collective. */
#pragma once
#include "study.h"

PetscErrorCode ProbesDifferentiate(const Study *study);

/* Both blocks have a run of rows for each component that is solved for. `turns`, which may be NULL, has the rate of
   each angle: angles by changes. */
PetscErrorCode FarFieldRates(const Study *study, const double angles[], Block values, const Block *turns, Block rates);
