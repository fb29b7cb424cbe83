/* The values of a sweep's parameter at which the results are known not to be analytic. */
#pragma once
#include "sweep.h"

typedef struct {
  double value;
  bool isBranch; /* the results go like a square root there, as at a Wood anomaly. Otherwise they have a kink */
} Break;

typedef struct {
  PetscInt count;
  Break *at; /* ascending */
} Breaks;

/* Lays the structure out at some of these values, which ascend, and between them; it solves nothing. The nearest branch
   point beyond each end is estimated too. KeepErrors() must be in force. The caller frees breaks->at. */
PetscErrorCode BreaksFind(PeriScat scat, SweepSteps steps, RealList values, Breaks *breaks);
