/* The march object's insides. It knows no geometry. */
#pragma once
#include "base/options.h"
#include "numerics/solver.h"
#include <periscat_march.h>
#include <petsc/private/petscimpl.h>

#define MOST_STEPS 60 /* doublings; 2^60 periods are enough for any |lambda| < 1 that a double can hold */

typedef struct {
  const char *name;
  bool takesGuidedWaves;
  /* Fills in N+ and N-, and for each side either the spectral radius or a high power of R. */
  PetscErrorCode (*solve)(PeriMarch march);
} MarchMethod;

typedef struct {
  Mat marching, lateral; /* R and N */
  Block power;           /* a multiple of R^(2^steps), whose largest eigenvalue stands well apart */
  double residual, radius;
} MarchSide;

struct _p_PeriMarch { /* NOLINT(bugprone-reserved-identifier) */
  PETSCHEADER(int);
  const MarchMethod *method; /* NULL until chosen */
  /* A PeriScat sets these five, from what it knows of the structure and of the tolerance. */
  bool mayGuide;            /* some |lambda| may be 1, so the automatic method is the spectral one */
  bool cannotGuide;         /* none is, so |lambda| < 1 alone tells that a mode goes right */
  double allowedError;      /* unless it is 0, at least about 1e-13: for lower ranks, and condensed.c's small pencil */
  double mostGrowth;        /* the greatest ln |lambda| of a mode that goes right: 0 unless Im k0 < 0 */
  const char *ownersAdvice; /* what to change after a failure */

  const char *advice;  /* the same, unless an inexact linear solver is the likelier cause */
  PetscInt fixedSteps; /* or PETSC_DECIDE */
  bool monitor;
  KSP solver;
  EPS eigensolver;  /* for PeriMarchComputeSpectrum() */
  EPS radiusSolver; /* for the largest eigenvalue of `power`: see radius.c */

  PetscInt size;      /* the rows of each block */
  PetscInt inputs;    /* counts the calls that have set the blocks or the wall */
  Mat matrices[2][2]; /* N00, N01; N10, N11 */
  Block blocks[2][2]; /* their storage */
  double *weights;
  PetscScalar *scales;

  bool solved;
  bool inexact; /* the linear solver is not the LU factorisation */
  MarchSide sides[2];
  PetscInt steps;
  double history[MOST_STEPS + 1]; /* the residual after each step, when monitored */
  PetscScalar *rightGoing;        /* the eigenvalues of R+, or NULL; the spectral method always has them */
  double edgeDistance;            /* min |lambda + 1|, which is small at a band edge, where Bloch phases reach pi */
  PetscInt modeCount;             /* the eigenpairs of the last PeriMarchComputeSpectrum() */
};

/* D_i = sqrt(weight_i)/|scale_i|, so that |D f| is the L2 norm of du/dx1 on the wall. "In the metric" is D A D^-1. */
static inline double MarchMetric(PeriMarch march, PetscInt i)
{
  return sqrt(march->weights[i]) / Modulus(march->scales[i]);
}

#define EnterMarch(march) EnterCall(march, CLASS_MARCH)

#define CheckMarchHasBlocks(march)                                                                                     \
  CheckCall((march)->size, PETSC_ERR_ORDER, "call PeriMarchSetBlocks() or PeriScatSetUp() first")

#define CheckMarchSolved(march, side)                                                                                  \
  do {                                                                                                                 \
    CheckCall((march)->solved, PETSC_ERR_ORDER, "call PeriMarchSolve() first");                                        \
    CheckCall((unsigned)(side) <= PERI_RIGHT, PETSC_ERR_ARG_OUTOFRANGE, "no such side");                               \
  } while (0)

/* MarchForgetResults() keeps the blocks and the wall, and MarchForgetBlocks() nothing but the settings. */
PetscErrorCode MarchForgetResults(PeriMarch march);
PetscErrorCode MarchForgetBlocks(PeriMarch march);
