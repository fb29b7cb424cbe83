/* From a row's system to its results. */
#pragma once
#include "derivative/variation.h"
#include "observe/results.h"
#include "row/system.h"

/* Computes the results that the error estimate compares. The structure places Results.samplePoints, and must be the
   same for every level. */
PetscErrorCode ResultsCompute(const RowSystem *system, const Structure *structure, Variations *variations,
                              Results *results);

/* Adds the rest, apart from the spectra. It refuses a mode that cannot come in. */
PetscErrorCode ResultsComplete(const RowSystem *system, Results *results);

/* Gives the second component's rows their regions, and marks the conductor in a component that is not solved for. */
void FillBothComponents(Block values, PetscInt regions[]);
