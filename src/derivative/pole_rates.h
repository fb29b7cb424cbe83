/* The derivatives of resonances. The form of a resonance's field with its reverse, plus the rate of k0 times the form
   of a change of k0, is 0. */
#pragma once
#include "resonance/response.h"
#include "variation.h"

/* For a pole of this multiplicity, which lies at k0 or very near it. `rates` gets the rate of each parameter, and
   `spreads` how far apart the members of a multiple pole then move. Collective. */
PetscErrorCode PoleRates(Variations *variations, const Response *response, PetscScalar k0, PetscInt multiplicity,
                         PetscScalar rates[], double spreads[]);
