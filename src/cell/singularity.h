/* The points at which the field, continued through the surface, is not analytic. They set the size of panels. */
#pragma once
#include "geometry/cusp.h"

#define JOINT_JUMPS 4      /* the derivatives of the tangent's angle that are compared across a joint */
#define BEND_STRENGTH 0.03 /* measured: the field is this much smoother at a bend than the bend itself suggests */

/* A vertex at which edges meet, by the terms that it adds to the field. */
typedef struct {
  double exponent;           /* the field goes like r^exponent; beside a conductor alone, pi over the angle */
  double bend;               /* the two curvatures' sum, if there is an angle */
  double jumps[JOINT_JUMPS]; /* of the Taylor coefficients of the tangent's angle, in arclength */
  bool penetrable;           /* two or more media meet */
  bool hasValue;             /* u need not vanish there, although a conductor is among them */
  bool kinked;               /* hasValue, or p jumps: then a bend shows in u itself, and not two derivatives later */
  double oscillation;        /* the exponent's imaginary part */
  double contrast;           /* the size of the term r^2 log r that a jump in k^2 causes */
  double coupled; /* that of r^exponent where a coupling magnifies it: g^2 |n1^2 - n2^2|/|n^2 c|, for the lesser c */
  bool contact;   /* two edges share a tangent */
  Cusp cusp;      /* or that of a narrow gap, with no scale */
} Joint;

typedef enum {
  SINGULAR_SOURCE, /* or, at a depth, the focus of a narrow gap */
  SINGULAR_FOOT,   /* where a wall enters an opaque medium: not singular, but the field falls steeply from it */
  SINGULAR_JOINT,
  SINGULAR_BEND /* a point of a curved arc, with a branch point at about `depth` from it */
} SingularKind;

typedef struct {
  SingularKind kind;
  PetscScalar position, tangent;
  double depth;
  PetscInt strand; /* of a bend: that of its edge */
  Joint joint;
} Singularity;

typedef struct {
  PetscInt count;
  Singularity *points;
} Singularities;

PetscErrorCode SingularitiesDestroy(Singularities *list);
PetscErrorCode SingularitiesAddSource(Singularities *list, PetscScalar position);

/* The joints and bends with x1 in [from, to]. Bends whose depth exceeds `scale` are left out. */
PetscErrorCode SingularitiesAddEdges(Singularities *list, const Physics *design, const Edges *edges, double from,
                                     double to, double scale);
PetscErrorCode SingularitiesAddGaps(Singularities *list, const Physics *design, const Edges *edges, double from,
                                    double to);

/* Appends the points of another list with x1 in [from, to], moved along x1 by `shift`. */
PetscErrorCode SingularitiesAddMoved(Singularities *list, const Singularities *other, double from, double to,
                                     double shift);

/* Moves joints that lie within `slack` of a vertex onto it. */
void SingularitiesSnap(Singularities *list, const Edges *edges, double slack);

/* The joint between consecutive arcs of a conductor's surface. */
Joint JointBetween(const Arc *before, const Arc *after);

/* The joint at the vertex of this end, which other edges must share. */
Joint JointAt(const Physics *physics, const Edges *edges, PetscInt end);

/* The share of the field that is singular at a point, seen from a distance: 1 for a source or a sharp corner. */
double SingularityStrength(const Singularity *point, double distance);

static inline double SingularityDistance(const Singularity *point, PetscScalar z)
{
  return sqrt(Square(creal(z - point->position)) + Square(cimag(z - point->position)) + Square(point->depth));
}

/* The distance from z to the nearest point that is a corner, or is more than faintly singular. */
double SingularitiesClearance(const Singularities *list, PetscScalar z);
