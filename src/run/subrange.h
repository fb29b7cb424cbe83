/* A run of an adaptive sweep's targets that one fit is to serve. */
#pragma once
#include "trial.h"

#define NO_CUT (-1)

typedef struct {
  PetscInt first, last; /* of the targets */
  Abscissa abscissa;
  CurveFit fit;    /* of the last round; it has no scales before the first */
  PetscInt passes; /* the rounds in a row whose fresh solves have confirmed the fit */
  RealList lines;  /* see TrialLines() */
  bool done;       /* each target is taken or interpolated */
  PetscInt cut[2]; /* unless NO_CUT, it must give way to one subrange up to the first target, and one from the second */
} Subrange;

Subrange SubrangeCreate(const Sampling *sampling, PetscInt first, PetscInt last);
PetscErrorCode SubrangeDestroy(Subrange *subrange);

/* One round: it requests solves, or is done, or names its cut. */
PetscErrorCode SubrangeAdvance(Subrange *subrange, Sampling *sampling);
