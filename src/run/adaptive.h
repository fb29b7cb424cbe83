/* The plan of an adaptive sweep. It works in rounds, and solves nothing itself. Its choices depend only on the results,
   so a sweep that is run again asks for the same solves, on any number of ranks. */
#pragma once
#include "subrange.h"

typedef struct {
  Sampling sampling;
  PetscInt subrangeCount;
  Subrange *subranges;
  SeriesFit fit;
} Adaptive;

/* Refuses results that cannot be interpolated. */
PetscErrorCode AdaptiveCheck(const Series *series, const Problem *problem);

/* Leaves the solver at any value. Destroy it after a failure too. */
PetscErrorCode AdaptiveCreate(const Series *series, PeriScat scat, SweepSteps steps, Adaptive *adaptive);
PetscErrorCode AdaptiveDestroy(Adaptive *adaptive);

/* Reads the solves of the last round, and leaves those of the next in sampling.requests. If there are none, `fit` is
   ready. */
PetscErrorCode AdaptiveAdvance(Adaptive *adaptive, const Series *series);

/* About how many of the points need no more work. */
PetscInt AdaptiveProgress(const Adaptive *adaptive);
