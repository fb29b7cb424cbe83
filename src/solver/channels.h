/* The channels that one incident direction opens in a structure with incoherent layers, and their directions. */
#pragma once
#include "derivative/change.h"
#include "observe/power_sum.h"
#include "problem/incoherence.h"

/* The stated structure under one cone, which is laid out but never meshed. */
typedef struct {
  const Problem *stated, *cone;
  const Structure *structure;
  const Physics *physics;
  IncoherentLayers layers;
  Variations *variations;
} WholeStructure;

typedef struct {
  const WholeStructure *whole;
  PetscInt column; /* of its first incidence in the cone */
  Changes changes; /* of that incidence */
  Network network; /* whose `jones` and `absorbed` are left for the faces' solves to fill */
} Direction;

/* Destroy it after a failure too. */
PetscErrorCode DirectionCreate(const WholeStructure *whole, PetscInt column, Direction *direction);
void DirectionDestroy(Direction *direction);

/* The layer that a channel lies in; NULL in the cover or the substrate. */
const IncoherentLayer *ChannelLayer(const WholeStructure *whole, PetscInt face, PetscInt half);

/* A faint loss is reached from real indices: see incoherent.c. This is an index at a node, or its derivative. */
static inline double AtNode(PetscScalar index, double node)
{
  return creal(index) + node * cimag(index);
}

/* The direction of the wave that arrives in a channel, as a user would state it. */
typedef struct {
  double theta, azimuth;
  double projected; /* theta across the grooves; NaN if the order does not travel at this node */
} Bearing;

Bearing ChannelBearing(const Direction *direction, PetscInt channel, double node);

/* Its derivatives, without `projected`. */
Bearing ChannelBearingRate(const Direction *direction, PetscInt channel, double node, PetscInt parameter);

/* Such an order has no plane of its own, and takes that of the stated azimuth. */
bool IsAlongNormal(const Direction *direction, PetscInt order);

/* The angle by which rounding may turn an order's s vector, which is large near the normal. */
double OrderAxisDoubt(const Direction *direction, PetscInt order);
