/* The power balance. */
#pragma once
#include "far_field.h"
#include "results.h"

/* Fills the powers, and what each part absorbs, for the incidences from `first` on. If those are modes, call
   OutgoingModeAmplitudes() first. */
PetscErrorCode Power(Solution *solution, const Contour *contour, PetscInt first, Results *results);

/* Adds what a contour's field radiates into a transparent half space. The powers emitted must be in place. */
PetscErrorCode RadiatedPower(Contour contour, PetscInt half, Block powers);

/* The least power by which the error of that quadrature is measured. */
double LeastRadiated(PetscScalar emitted);
