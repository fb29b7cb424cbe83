/* Where two orders graze at once, the error of a PML of length L is a series in 1/L that starts at its cube. So the
   results of a few short layers give those of an endless one. */
#pragma once
#include "results.h"

/* Whether two have the same values, so that they can be combined. */
bool ResultsAreAlike(Results *one, Results *other);

/* From results whose lengths ascend. It has new storage for the values that depend on the PML, and borrows the rest
   from the last of them. */
PetscErrorCode ExtrapolationCreate(PetscInt count, const double lengths[], Results results[], Results *extrapolation);
PetscErrorCode ExtrapolationDestroy(Results *extrapolation);
/* Copies those values. */
void ExtrapolationCopy(Results *extrapolation, Results *to);
