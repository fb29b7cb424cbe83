/* The solver object's insides. */
#pragma once
#include "results.h"

/* A discretisation and what it gave. */
typedef struct {
  Model *model;
  Results results;
} Attempt;

typedef struct {
  PetscInt count, contractingPower;
  PetscScalar *eigenvalues;
  double *residuals, *conditions;
  RealList powers, norms;
} Spectrum;

struct _p_PeriScat { /* NOLINT(bugprone-reserved-identifier) */
  PETSCHEADER(int);
  Problem problem;
  bool automaticGrid;
  Marcher marcher, checkMarcher;
  Attempt best, check;
  Stock stock; /* for the models about to be built */
  bool mayGuide;
  double tailDecay; /* as found so far for this problem */

  bool setUp, solved;
  double estimate;
  PeriOutcome outcome;
  char cause[256];
  struct {
    double difference, estimate; /* from the finer solve of -verify; and the estimate made without it */
  } verification;
  Spectrum spectra[2];
  Block blochFields; /* grid points by modes of R+ */
};

extern const char *const PolarizationNames[], *const LidNames[], *const CellTypeNames[];

/* Whether the model belongs to the problem as it now stands. */
static inline bool ScatIsSetUp(PeriScat scat)
{
  return scat->setUp && !scat->problem.surface->changed && !scat->problem.defect->changed &&
         scat->marcher.march->solved;
}

#define CheckScatSetUp(scat)                                                                                           \
  PetscCheck(ScatIsSetUp(scat), PETSC_COMM_SELF, PETSC_ERR_ORDER,                                                      \
             "call PeriScatSetUp() first, and again after any change")
#define CheckScatSolved(scat)                                                                                          \
  PetscCheck((scat)->solved &&ScatIsSetUp(scat), PETSC_COMM_SELF, PETSC_ERR_ORDER,                                     \
             "call PeriScatSolve() first, and again after any change")

/* In spectra.c. */
PetscErrorCode ScatComputeSpectra(PeriScat scat);
PetscErrorCode ScatForgetSpectra(PeriScat scat);

PetscErrorCode AttemptDestroy(Attempt *attempt);
