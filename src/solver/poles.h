/* From the candidates of one search to resonances with their errors. */
#pragma once
#include "resonance/refine.h"
#include "scat.h"

#define NARROWEST_FIT 1e-4 /* the half width, over Re k0, on which the materials are fitted round a pole */

/* One resonance, with its field at the probes and then on the grid, in a run of rows for each component. */
typedef struct {
  Resonance resonance; /* first, to sort by */
  Block field;
  Block rates; /* of its k0, with a row for each parameter */
} Pole;

/* The state of a whole search for resonances. While it lasts, the cone in hand asks for no points and no power. */
typedef struct {
  PeriScat scat;
  Problem asked; /* the cone as it was */
  PetscInt count;
  Pole *poles;
  PetscInt *regions;        /* of the points of a field */
  Resonances *found;        /* its unsearched parts are filled in on the way */
  double difference, worst; /* the largest of -verify, or NaN; and the largest error without that */
  const char *cause;        /* of the worst error */
  const Material *misfit;   /* whose misfit that is, or NULL */
  bool ofRates;             /* the worst error is a derivative's */
  double doubtfulQ;         /* the wavelength of a resonance whose Q is not certain, or 0 */

} WindowSearch;

/* Plans a level whose PML serves these values of k0, and expects to solve on it so many times. */
PetscErrorCode PlanForResonances(PeriScat scat, Resolution resolution, PetscInt count, const PetscScalar k0[],
                                 double solves, Plan *plan);

/* Notes a part of the window, unless it is empty or its Q are too low. */
PetscErrorCode NoteUnsearched(WindowSearch *search, Region region, UnsearchedCause cause, PetscScalar branchPoint);

/* The poles that a cluster has in its own region and in the window. */
typedef struct {
  PetscInt count;
  Resonance at[PROBING_SUMS];
  double clearance;      /* from them to any other pole or branch point */
  Resolution resolution; /* of the finest level */
  Block rates;           /* parameters by poles, which the caller destroys */
} ClusterPoles;

/* Solves for a cluster's poles level by level, until two agree. `response` is that of the search. */
PetscErrorCode RefineCluster(WindowSearch *search, const Response *response, const Cluster *cluster,
                             ClusterPoles *poles);
