/* What both ways of growing films share: the uncoated structure, and the upright edges at which films end. */
#pragma once
#include "front.h"
#include "painting.h"

/* A face at the distance d is complete from this many d within the ends of the edges that it grows on. */
#define FRONT_INSET 1.01

/* The structure before it is coated, between two values of x1. Its edges have parts in place of regions. */
typedef struct {
  double window[2];
  double precision; /* by which its arcs may miss a spline */
  Edges edges;      /* connected. COVER is always on the left, and stands for the parts that are one region with it */
  Edges hidden;     /* those between such parts, as they were painted */
} Uncoated;

/* Paints the range, and far enough beyond it for the films there. Destroy it after a failure too. */
PetscErrorCode UncoatedCreate(const Parts *parts, const PaintRange *range, Uncoated *uncoated);
void UncoatedDestroy(Uncoated *uncoated);

/* A piece for each edge of the cover, in their order, and not joined. */
PetscErrorCode UncoatedFront(const Uncoated *uncoated, Front *front);

static inline PetscInt PartOverFilm(const Coating *coating, PetscInt film)
{
  return film + 1 < coating->count ? coating->films[film + 1].part : COVER;
}

/* Refuses the coating, unless the point at which it has a flaw is NaN. */
PetscErrorCode CoatingCheckFlaw(const Coating *coating, PetscScalar flaw);

/* Draws the edges on an upright line afresh, wherever the other edges put different parts on its two sides. Those that
   are new get this strand. */
PetscErrorCode EdgesRedrawUpright(Edges *edges, double x1, double slack, PetscInt strand);
