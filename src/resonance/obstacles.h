/* What keeps one mesh from searching a region of k0, if a material is a model of Drude or Lorentz. */
#pragma once
#include "contacts.h"
#include "region.h"

/* Of several, the first is told. */
typedef enum {
  OBSTACLE_POLE,
  OBSTACLE_ZERO,
  OBSTACLE_PLASMONS,
  OBSTACLE_VARIATION,
  OBSTACLE_SUBSTRATE,
  OBSTACLE_NONE
} ObstacleKind;

typedef struct {
  ObstacleKind kind;
  const Material *material;
} Obstacle;

static inline Obstacle FirstObstacle(Obstacle one, Obstacle other)
{
  return other.kind < one.kind ? other : one;
}

/* In or beside a region from RegionCreate(). The structure may be laid out for any wavelength. */
PetscErrorCode ObstacleFind(const Problem *problem, const Structure *structure, const ModelContacts *contacts,
                            const Region *region, Obstacle *obstacle);

/* What the material does there, as in "has a pole". */
const char *ObstacleText(ObstacleKind kind);
