/* What one discretisation gives for everything that was asked. Blocks have a column for each incidence. */
#pragma once
#include "far_field.h"

typedef struct {
  Block probes, farField, powers;
  Block sample; /* the field at some points of the grid, or near the defect if nothing else is asked */
  RealList samplePoints;
  Block orders;         /* R_j from each incidence's first order on, then zeros */
  double *efficiencies; /* likewise */
  PetscInt *firstOrder, *orderCount;
  RealList wavenumbers; /* of the guided modes */
  double woodDoubt;     /* the relative error that the inputs' rounding can cause near a Wood anomaly */

  /* Only from the last discretisation. */
  Block grid, flux;
  RealList fluxPoints, fluxWeights;
  Block decay; /* the norm of the outgoing du/dx1 on each wall of the left guide, then of the right */
} Results;

/* The points of Results.sample, which the caller frees. */
PetscErrorCode SamplePoints(const Problem *problem, const Surface *surface, RealList *points);

/* The first gives what the error estimate compares, and the second adds the rest. */
PetscErrorCode ResultsCompute(const Model *model, RealList sample, Results *results);
PetscErrorCode ResultsComplete(const Model *model, Results *results);
PetscErrorCode ResultsDestroy(Results *results);

/* An error, relative to the largest value of the quantity that has it. */
typedef struct {
  double size;
  const char *quantity;
} Discrepancy;

/* In estimate.c. */
Discrepancy ResultsCompare(const Results *results, const Results *other);
/* The error that two discretisations can share, so that comparing them does not show it. */
Discrepancy ResultsRounding(const Model *model, const Results *results);
/* Meshes aim at an error relative to the incident field. Where the field is far smaller, two can agree by chance. */
Discrepancy ResultsDesign(const Model *model, const Results *results);
/* How far the power emitted is from that radiated and guided. */
Discrepancy ResultsImbalance(const Results *results);
