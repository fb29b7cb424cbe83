/* Plane waves on the structure without its defects: the solutions of the reference problem. */
#pragma once
#include "problem/orders.h"
#include "reference.h"

/* An incident plane wave. A beam is a sum of many, which all add to one column of the solution. */
typedef struct {
  double theta;
  PetscScalar amplitudes[MOST_COMPONENTS];
  double excess; /* see Diffraction */
  double height; /* the distance from x2 = 0 into its half space at which it has those amplitudes */
  PetscInt column;
  bool sharesMatrix; /* with the wave before it: it has the same angle or, if the structure is not flat, is an order of
                        it */
  bool isDatum; /* the amplitudes are the datum g of rayleigh.h, which unlike them is finite for a wave that grazes */
} PlaneWave;

typedef struct {
  PetscInt count;
  PlaneWave *at;
} PlaneWaveList;

static inline void PlaneWaveListDestroy(PlaneWaveList *planeWaves)
{
  FreeArray(&planeWaves->at);
}

/* The plane wave of one column, in a batch of the problem's incidences that starts at `first`. */
PlaneWave IncidentWave(const Problem *problem, PetscInt first, PetscInt column);

static inline PlaneWave PlaneWaveScaled(PetscScalar factor, PlaneWave wave)
{
  for (PetscInt i = 0; i < MOST_COMPONENTS; i++) wave.amplitudes[i] *= factor;
  return wave;
}

/* The harmonics of one solution along a ceiling: exp(i alpha_j x1), with alpha_j = alpha + 2 pi (first + j)/T. */
typedef struct {
  Diffraction wave;
  double alpha, spacing; /* the incident wave's, and 2 pi/T */
  PetscInt first;
  PetscInt column; /* this and the next are copied from its PlaneWave */
  bool sharesMatrix;
  PetscScalar incident[MOST_COMPONENTS]; /* the incident wave's part of order 0, on the ceiling of its own half space */
  PetscScalar datum[MOST_COMPONENTS];
} Harmonics;

/* The field in one half space, harmonics by plane waves. All but the first block have a run of rows for each
   component. */
typedef struct {
  Block betas;          /* the vertical wavenumbers */
  Block coefficients;   /* of the outgoing orders, about the origin of coordinates; 0 for those that decay */
  Block values, fluxes; /* the total field's u and outward flux along the ceiling */
} Expansion;

/* Solutions for several plane waves, one a column, in the cell that starts at the origin of one side's walls. */
typedef struct {
  PetscInt count;
  const Physics *physics;
  const Reference *reference;
  double origin, period;
  Harmonics *harmonics;
  Expansion halves[2];
  Traces traces;    /* of the walls and, if they were asked for, of the whole boundary */
  Block slabLosses; /* parts by waves: the power for each unit of x1 that enters each by the slabs' interfaces */
} Waves;

/* With `edges` it finds the traces on the whole boundary, and is collective. */
PetscErrorCode WavesCreate(const Problem *problem, const Plan *plan, const Physics *physics, PetscInt side,
                           const Reference *reference, bool edges, PetscInt count, const PlaneWave planeWaves[],
                           Waves *waves);
PetscErrorCode WavesDestroy(Waves *waves);

/* Every component of one harmonic of u on a ceiling, less the incident wave. Those that the field lacks are 0. */
void WavesOutgoing(const Waves *waves, PetscInt half, PetscInt j, PetscInt wave,
                   PetscScalar components[MOST_COMPONENTS]);

static inline double HarmonicAlpha(const Harmonics *harmonics, PetscInt j)
{
  return harmonics->alpha + harmonics->spacing * (harmonics->first + j);
}

static inline bool HarmonicIsIncident(const Harmonics *harmonics, PetscInt half, PetscInt j)
{
  return harmonics->first + j == 0 && half == IncidentHalf(harmonics->wave.theta);
}

/* Adds u and the outward flux at the nodes of a ceiling, in the cell that starts at x1. Wave i adds to column i or,
   with `ownColumns`, to its PlaneWave.column. */
PetscErrorCode WavesAddCeiling(const Waves *waves, PetscInt half, double x1, const Node nodes[], bool ownColumns,
                               Traces traces);

/* One component of a wave's total field at a point beyond a ceiling or, if direction = d1 + i d2 is not 0, its
   derivative along that. */
PetscScalar WavesBeyond(const Plan *plan, const Waves *waves, PetscInt wave, PetscInt component, PetscScalar point,
                        PetscScalar direction);

/* The power that a wave that travels brings to each unit of x1. */
double WavesIncidentPower(const Waves *waves, PetscInt column);
