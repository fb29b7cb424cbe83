/* All that the output may know of a solver. Every pointer is the solver's own, and valid until it changes. */
#pragma once
#include "derivative/variation.h"
#include "geometry/structure.h"
#include "observe/mueller.h"
#include "observe/results.h"
#include "problem/cones.h"
#include "problem/incoherence.h"
#include "resonance/resonances.h"

/* What the user stated. */
typedef struct {
  const Problem *problem;
  const char *marchType; /* "auto" unless one was set */
  PetscInt marchSteps;   /* or PETSC_DECIDE */
} Settings;

/* How far the results can be trusted. */
typedef struct {
  double estimate;
  PeriOutcome outcome;
  char cause[512];               /* of a miss; otherwise empty */
  double difference, unverified; /* from the finer solve of -verify, or NaN; and the estimate without -verify */
} Verdict;

/* The discretisation that gave the results. */
typedef struct {
  Stretch pml[2];    /* the one below as its mirror image */
  double row[2];     /* the x1 of its ends */
  PetscInt pmlCount; /* the PML lengths extrapolated from, of which `pml` has the longest; or 0 */
  PetscInt cells, refinements, referenceUnknowns;
  RealList cellUnknowns; /* of each distinct cell, the periodic one first */
} MeshFindings;

typedef struct {
  const char *type;
  PetscInt size, doublings;
  const double *history; /* the residual before and after each doubling; NULL unless monitored */
  double residual, radii[2];
  Block blocks[2][2], marching[2], lateral[2];
  const PetscScalar *heights, *scales; /* of the wall's nodes */
  const double *weights;
} MarchFindings;

/* What the solve of one cone leaves. */
typedef struct {
  Structure structure;
  Physics *physics;
  Results results; /* with a column for each resonance, if those are sought */
  Resonances resonances;
} ConeResults;

/* Where there are several cones, all that belongs to one is the first's. */
typedef struct {
  Settings settings;
  const Cones *cones;
  const ConeResults *solvedCones;
  const Variations *variations;
  const Structure *structure;
  const Physics *physics;
  const Results *results;
  const Verdict *verdict;
  const Cautions *cautions;
  MeshFindings mesh;
  MarchFindings marches[2]; /* of each side's periodic structure */
} Findings;

/* The findings of the cone that has an incidence, with that cone's problem. The incidence becomes its column there. */
Findings FindingsOfIncidence(const Findings *findings, PetscInt *incidence);

/* Needs no solve. */
Settings ScatSettings(PeriScat scat);

/* Lays out the structure, without solving or needing an incidence. It fills in only the settings, structure, physics
   and cautions. */
PetscErrorCode ScatGetStructure(PeriScat scat, Findings *findings);

/* Gives every setting of the problem its default, but keeps the matrices, so that the next solve can reuse those that
   fit. The inner solvers keep their options. */
PetscErrorCode ScatForgetProblem(PeriScat scat);
/* Says whether a curve is fitted to the solves. It finds a narrow line by tails far below the tolerance, so they must
   keep their spare digits. */
void ScatSetFeedsFit(PeriScat scat, bool feeds);
/* Whether the options database has options for the solver's marches, or for its cells' KSPs. */
PetscErrorCode ScatHasInnerOptions(PeriScat scat, bool *found);
/* For the caller to set `show` and `context` in. */
Progress *ScatProgress(PeriScat scat);

/* Refuses a solver that has not solved the problem as it now stands. */
PetscErrorCode ScatGetFindings(PeriScat scat, Findings *findings);
