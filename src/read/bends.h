/* The curved sides of outlines. A list of bends has BEND_NUMBERS numbers for each, in the order of the sides:

     point, kind, Re a, Im a, Re b, Im b, p, q

   The side runs from that point, counted from 0 through all outlines, to the next point of its outline. Measured from
   its start, and with c for its end, it is for t in [0, 1]

     BEND_ELLIPTIC   a (cos pt - 1) + b sin pt, and q is 0;
     BEND_CUBIC      the rational Bezier curve with the points 0, a, b, c and the weights 1, p, q, 1.

   What an elliptic side misses its end by is spread evenly along it. */
#pragma once
#include "base/list.h"

enum { BEND_NUMBERS = 8 };

typedef enum { BEND_NONE, BEND_ELLIPTIC, BEND_CUBIC } BendKind;

typedef struct {
  BendKind kind;
  PetscScalar a, b;
  double p, q;
} Bend;

/* A side of an outline. */
typedef struct {
  PetscScalar start, end;
  Bend bend;
} Leg;

/* The point at t, less the start. */
PetscScalar LegOffset(const Leg *leg, double t);
Leg LegReversed(const Leg *leg);

/* These two are those of a polygon that follows the leg. The area is swept anticlockwise about the origin given. */
double LegLength(const Leg *leg);
double LegArea(const Leg *leg, PetscScalar origin);

/* The arc of a circle along this chord, which turns anticlockwise by an angle that is not 0. */
Bend BendOfCircle(PetscScalar chord, double turn);

PetscErrorCode BendsAppend(RealList *bends, PetscInt point, Bend bend);

/* That of the side which starts at this point. */
Bend BendsFind(RealList bends, PetscInt point);
