/* The true modes among the Bloch modes. */
#pragma once
#include "cell/cell.h"
#include "march/march.h"
#include "plan/plan.h"

/* A mode that goes right, and its reverse that goes left, on the periodic cell's left wall. */
typedef struct {
  PeriModeKind kind;
  PetscScalar factor, wavenumber; /* lambda = exp(i wavenumber T); the real part is in (-pi/T, pi/T] */
  double leakage;                 /* see BlochPairLeakage() */
  double decay;                   /* the rate at which its tail falls in the half space that binds it */
  double angle;                   /* arg kappa of a slow mode's tail exp(-kappa x2), if that is positive */
  Traces traces;                  /* p du/dx1 and u; column PERI_LEFT or PERI_RIGHT */
} GuidedMode;

/* The range in which the search leaves out no mode. An attenuation is that of the power, 2 Im alpha. */
typedef struct {
  double attenuation; /* the greatest of any mode */
  /* A bound mode's effective index is above effectiveIndex + indexPerAttenuation times its attenuation. */
  double effectiveIndex, indexPerAttenuation;
  double leakyAttenuation; /* the greatest of a leaky mode */
  double leakyAngle;       /* the least angle from grazing of a leaky mode's orders, in radians */
} ModeLimits;

typedef struct {
  ModeLimits limits;
  PetscInt count, total; /* the first `count` lose nothing, and their wavenumbers ascend */
  GuidedMode *modes;
  double tailDecay; /* of the most weakly guided wave, even one too weak for this PML; 0 if there is none */
} GuidedModes;

/* Finds them from a march on one side's periodic cell, which must have its eigenvalues. Modes off the unit circle are
   sought only if the problem wants modes, and those with more than slight leakage only if it lists them. */
PetscErrorCode GuidedModesFind(const Problem *problem, const Plan *plan, const Physics *physics, PetscInt side,
                               const Cell *periodic, PeriMarch march, GuidedModes *guided);
PetscErrorCode GuidedModesDestroy(GuidedModes *guided);

/* Drops each lossy mode that another search lacks, if it is nearer to grazing than that one's limits reach. A longer
   PML finds more such modes, and that is no error of the shorter one. */
PetscErrorCode GuidedModesDropGrazing(MPI_Comm comm, const Physics *physics, const GuidedModes *other,
                                      GuidedModes *guided);

/* Whether a mode leaks little enough to have an amplitude in the results. In a stop band that amplitude is left at
   0. */
bool ModeIsBound(const Physics *physics, const GuidedMode *mode);
