/* The levels of resolution at which a problem is solved. */
#pragma once
#include "problem/problem.h"

#define LONG_PERIOD 80 /* wavelengths, from which no level is loose and the ceilings are lowered; empirical */
#define FINEST_LEVEL 5
#define MOST_NEPERS 35.0  /* ln(1/error) beyond which rounding is all that is left */
#define THRIFTY_NEPERS 28 /* about 1e-12, below which the march may give up its last digits for speed */
#define LEVEL_STEP 3.2    /* nepers from one level to the next: a factor of 25 */

/* How well, and under which of the user's choices, one discretisation solves the problem. */
typedef struct {
  double nepers;     /* ln(1/error) that panels and PML aim for */
  PetscInt level;    /* 0 for the coarsest; each level may have a longer PML */
  bool followsUser;  /* takes the user's PML and cell type, and not the solver's own */
  bool independent;  /* avoids the usual walls and PML, for an independent check */
  bool extrapolates; /* the solve will extrapolate in the length of a pinched PML, if it has to */
  bool loose;        /* only the orders are wanted, and to few digits: see resolution.c */
  double wall;       /* a standard wall's x1, if it `knowsWall` from another level */
  bool knowsWall;
  double length;    /* the L of a pinched PML in that extrapolation; 0 leaves it to the model */
  double tailDecay; /* of the most weakly guided wave, along x2; 0 if none is known */
  double tailAngle; /* the greatest arg kappa of a mode's tail exp(-kappa x2) that is known or sought */
  PetscScalar
      detunings[4]; /* the complex k0 that the PML must serve, over that of the design; 0 for the design itself */
} Resolution;

/* The level may be FINEST_LEVEL + 1, for a check of the finest. */
Resolution ResolutionAt(const Problem *problem, PetscInt level, bool followsUser);

/* For a solve of which the orders are all that is wanted. It changes only the levels of a loose tolerance,
   and less if a curve is to be fitted to the results. */
Resolution ResolutionLoosened(const Problem *problem, Resolution resolution, bool feedsFit);

/* The distance by which arcs may miss a spline. */
double ResolutionPrecision(const Problem *problem, Resolution resolution);
