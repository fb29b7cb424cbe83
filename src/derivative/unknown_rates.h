/* Marks as NaN the derivatives that do not exist, or that are not found. */
#pragma once
#include "study.h"

/* Those of a batch that depend on how a changed guide's modes are scaled, on a junction's orders, or on a Wood anomaly
   of the row. */
PetscErrorCode StudyMarkUnknown(const Study *study);

/* All those of the variations that have failed. It also gives the results the variations' own error. */
void ResultsMarkMissing(const Variations *variations, Results *results);
