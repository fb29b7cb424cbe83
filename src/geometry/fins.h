/* Fins: where a wall's curve goes out along a line and comes straight back. */
#pragma once
#include "curve.h"

typedef struct {
  PetscScalar foot, tip;
} Fin;

typedef struct {
  PetscInt count;
  Fin *all;
} Fins;

/* Takes the fins out of the curve, and appends them to `fins` unless that is NULL. A bent fin gives one for each of its
   straight pieces. */
PetscErrorCode CurveRemoveFins(Curve *curve, double slack, Fins *fins);

/* If one period of a curve starts on a fin, makes it start on the wall beyond. */
PetscErrorCode TileStartOffFin(Curve *tile, double period, double slack);
