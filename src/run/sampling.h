/* The books of an adaptive sweep: the values asked for, the solves made, and those wanted next. */
#pragma once
#include "breaks.h"
#include "curve_row.h"
#include "io/series_merge.h"

/* One of the distinct values that were asked for. */
typedef struct {
  SweptValue at;
  bool taken;        /* it has been solved, or is about to be */
  FittedPoint point; /* its values are the target's own */
} SweepTarget;

typedef struct {
  SweptValue at;
  bool fresh; /* it was solved in the last round */
  bool failed, fixed;
  double estimate;
  CurveRow row;
} Sample;

typedef struct {
  double tolerance;
  bool reciprocal; /* see Abscissa */
  Breaks breaks;
  PetscInt targetCount, sampleCount, requestCount;
  SweepTarget *targets; /* ascending */
  Sample *samples;      /* ascending */
  SweptValue *requests;
  PetscInt spare; /* the solves that may still be made at values that were not asked for */
} Sampling;

/* It has no breaks yet. Destroy it after a failure too. */
PetscErrorCode SamplingCreate(const Series *series, double tolerance, Sampling *sampling);
PetscErrorCode SamplingDestroy(Sampling *sampling);

/* The first target that is not below the value, or their count. */
PetscInt SamplingFind(const Sampling *sampling, double value);

/* Each asks for a solve, unless there is one at that value. */
PetscErrorCode SamplingRequestTarget(Sampling *sampling, PetscInt target);
PetscErrorCode SamplingRequestValue(Sampling *sampling, double value);

/* Reads the requested solves from their files. They become the fresh samples. */
PetscErrorCode SamplingCollect(Sampling *sampling, const Series *series);
