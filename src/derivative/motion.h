/* How one parameter moves the strands. Only the normal velocity matters, and it comes from drawing the shapes again at
   four nearby values. So a shape needs to say nothing but how it is drawn. */
#pragma once
#include "strands.h"

/* A part of one arc z(s). The series runs over that part, and its real part is the normal velocity times |dz/ds|. */
typedef struct {
  PetscInt strand, arc;
  double from, to;
  Arc series;
} MovingPart;

/* A film of a coating, which the parameter grows from a thickness of 0. */
typedef struct {
  PetscInt side, part;
  PetscInt inner, outer; /* the parts of the nearest films that have a thickness, or COVER */
  double rate, drawn;    /* of its thickness; and the height of its face in `grown`, over the edge that it grows on */
} NewFilm;

typedef struct {
  PetscInt count;
  MovingPart *parts; /* in order. The rest of the strands stands still */
  double periods[2]; /* the rates of each side's period */
  double ends[2];    /* and of the defects' ends; NaN where that is one-sided */
  double speed;      /* the greatest */
  double error;      /* of the velocities, relative to that */
  bool corrugates;   /* it bends an interface that is flat */
  int direction;     /* see Mover */
  bool steps;        /* it opens an upright facet */
  PetscInt filmCount;
  NewFilm *films;
  Strands grown;     /* with those, at a small offset */
  const char *fault; /* why there is no velocity, or NULL */
} Motion;

/* Draws the wide strands for the parameter's value plus an offset. */
typedef struct {
  PetscErrorCode (*draw)(void *context, double offset, Strands *strands);
  void *context;
  double step, displacement; /* the first offset to try, and about how far that moves a point, in any direction */
  int direction;             /* the sign that the offsets must have, or 0 if both will do */
} Mover;

/* The displacement over the shortest arc, which balances the rounding of a five-point difference against its
   truncation. */
#define MOTION_STEP 1e-3

/* The length of the shortest arc that is not a mere sliver. */
double StrandsFeature(const Strands *strands);

/* Adds its breaks to the strands. Destroy it after a failure too. */
PetscErrorCode MotionCreate(Strands *strands, const Overlaps *overlaps, Mover mover, Motion *motion);

static inline void MotionDestroy(Motion *motion)
{
  FreeArray(&motion->parts);
  FreeArray(&motion->films);
  (void)StrandsDestroy(&motion->grown);
}

/* A velocity V1 + i V2 that has the right normal part. */
PetscScalar MotionAt(const Motion *motion, const Strands *strands, Spot spot);
