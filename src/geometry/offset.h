/* Offsets: what a part of an edge, or a convex corner, becomes at a distance d on the cover's side, which is the left.
   Each is evaluated from the edge itself, so that errors do not build up from one film to the next. */
#pragma once
#include "curve.h"

/* The points z(s) + d n(s). At a corner z stands still, and n turns. Re z is monotonic along it. */
typedef struct {
  const Arc *arc;             /* NULL at a corner */
  PetscScalar corner, normal; /* there, z and n(0) */
  double turn;                /* and the angle from n(0) to n(1), which is negative */
  double range[2];            /* of s */
} Offset;

typedef struct {
  PetscInt count;
  Offset *all;
} Offsets;

static inline void OffsetsDestroy(Offsets *offsets)
{
  FreeArray(&offsets->all);
}

/* The distances that decide what is drawn. */
typedef struct {
  double rounding;  /* of a coordinate */
  double slack;     /* a gap that is narrower than this is closed */
  double precision; /* by which the edges may miss a spline; otherwise 0 */
  double smooth;    /* the angle below which the joint of two edges gets no arc */
} Tolerances;

static inline bool OffsetIsStraight(const Offset *offset)
{
  return offset->arc && ArcIsStraight(offset->arc);
}

PetscScalar OffsetPoint(const Offset *offset, double d, double s);

/* The x2 at which it passes x1. */
double OffsetHeight(const Offset *offset, double d, double x1);

/* Moves the end of one offset and the nearby start of another to their common point, and gives that. Returns the
   distance by which it misses them. */
double OffsetsMeet(Offset *before, Offset *after, double d, const Tolerances *tolerances, PetscScalar *vertex);

/* A new curve, which runs between the given ends. */
PetscErrorCode OffsetDraw(const Offset *offset, double d, const PetscScalar ends[2], double precision, Curve *curve);
