/* The plane waves that arrive at one face, as the incidences of one cone. */
#pragma once
#include "channels.h"
#include "problem/face.h"

/* A wave that arrives in one channel. */
typedef struct {
  const Direction *direction;
  PetscInt channel;
  Bearing bearing;
  Block jones; /* like the network's, to be filled */
} Arrival;

typedef struct {
  const WholeStructure *whole;
  double node; /* NaN where every material is as it was stated */
  Face face;
  PetscInt count;
  Arrival *arrivals;
  PetscInt states; /* the incidences of each: one if it is scalar; else s and p; and with loss also U = 1 and V = 1 */
  Problem cone;
} FaceWaves;

/* It has no arrivals yet. Destroy it after a failure too. */
PetscErrorCode FaceWavesCreate(const WholeStructure *whole, PetscInt face, double node, FaceWaves *waves);
void FaceWavesDestroy(FaceWaves *waves);

/* Makes the cone from the arrivals. */
PetscErrorCode FaceWavesSetCone(double tolerance, FaceWaves *waves);

/* Then restates each of the whole structure's parameters for the face. Destroy them after a failure too. */
PetscErrorCode FaceWavesVary(FaceWaves *waves, Variations *variations);
