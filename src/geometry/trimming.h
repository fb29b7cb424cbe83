/* Trimming: a film's face has only those points of the offsets that are no nearer to any edge than to their own. */
#pragma once
#include "offset.h"

/* A part of an edge, sampled for the search of its nearest point. */
typedef struct {
  Arc arc;
  PetscScalar centre; /* of a disc that holds it */
  double radius;
  PetscScalar points[ARC_TERMS], slopes[ARC_TERMS];
} Obstacle;

typedef struct {
  PetscInt count;
  Obstacle *all;
} Obstacles;

PetscErrorCode ObstaclesAdd(Obstacles *obstacles, const Arc *arc);

static inline void ObstaclesDestroy(Obstacles *obstacles)
{
  FreeArray(&obstacles->all);
}

/* Appends the parts of an offset that keep the distance d from all obstacles, to within `rounding`. */
PetscErrorCode OffsetTrim(const Offset *offset, double d, const Obstacles *obstacles, double rounding, Offsets *kept);
