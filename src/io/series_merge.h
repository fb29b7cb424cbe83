/* The end of a sweep. */
#pragma once
#include "series.h"

/* A point that ran out of memory counts as failed too. */
typedef enum { POINT_MET, POINT_FAILED, POINT_MISSED, POINT_OUT_OF_MEMORY, POINT_STATES } PointState;

/* A point of an adaptive sweep. */
typedef struct {
  double *values;    /* NULL if it was solved */
  SweptValue solve;  /* in that case, whose file holds it */
  const char *names; /* of the values, each followed by a comma */
  double estimate;
  bool fixed; /* the solves beside it have that outcome */
} FittedPoint;

/* What an adaptive sweep has besides its solves. */
typedef struct {
  FittedPoint *points; /* for each of the sweep's values */
  double tolerance;
  PetscInt solves;
  RealList lines; /* pairs of position and width */
} SeriesFit;

/* Writes the outputs from the points' files, and then removes the folder, unless a point ran out of memory. Counts the
   points in each state, and gives the first message of a point that failed or missed its tolerance. A plain sweep's
   `fit` is NULL. */
PetscErrorCode SeriesMerge(const Series *series, const SeriesFit *fit, PetscInt counts[POINT_STATES], char message[],
                           size_t size);
