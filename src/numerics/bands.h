/* Joins the poles at the values of a parameter into bands, by continuity. */
#pragma once
#include "base/support.h"

#define SHEET_NUMBERS 4

typedef struct {
  PetscScalar k0;
  double error;                /* of k0, over its modulus */
  double sheet[SHEET_NUMBERS]; /* poles that differ in these lie on different Riemann sheets, and are never joined */
  PetscInt band;               /* the result */
} BandPole;

/* All poles at one value of the parameter. */
typedef struct {
  double value;
  PetscInt count;
  BandPole *poles;
} BandPoint;

/* Where the poles were sought. */
typedef struct {
  double lowest, highest; /* Re k0 */
  double leastQ;
} BandWindow;

/* Numbers the bands from 0 as they start, by rising value and then in the order of the poles. The points may come in
   any order. A band is not continued over a point that lacks it, so leave out those that were not solved. */
PetscErrorCode BandsFollow(PetscInt count, const BandPoint points[], BandWindow window);
