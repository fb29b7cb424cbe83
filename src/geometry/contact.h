/* Where two arcs cross, touch or come near each other. */
#pragma once
#include "arc.h"
#include "base/list.h"

/* Appends the points at which the other arc crosses the arc, touches it, or ends on it. */
PetscErrorCode ArcContacts(const Arc *arc, const Arc *other, double slack, RealList *points);

/* A place at which two arcs are parallel and curve apart. */
typedef struct {
  PetscScalar middle;
  double width, curvature; /* at a distance x along it, the gap is width + curvature x^2/2 */
  PetscInt faces[2];       /* of the edges beside it, if it is from EdgesGaps() */
} Gap;

typedef struct {
  PetscInt count;
  Gap *gaps;
} Gaps;

/* Appends the gaps that are narrow beside their radius of curvature. */
PetscErrorCode ArcGaps(const Arc *one, const Arc *other, Gaps *gaps);
