/* Solves the points of a sweep and writes its files, for the program and for PeriSweep alike. */
#pragma once
#include "settings.h"

typedef struct {
  PeriSweepPointFunction set; /* gives the solver a value for each axis */
  void *context;
  PetscErrorCode (*check)(const RunSettings *run, PeriScat scat); /* collective; once it has accepted the first */
} SweepSteps;

typedef struct {
  PetscInt failed, missed;
} SweepTally;

/* Collective on the run's communicator. The solver is this rank's alone, and KeepErrors() must be in force. */
PetscErrorCode SweepPoints(const RunSettings *run, PeriScat scat, SweepSteps steps, SweepTally *tally);
