/* The points at which the field, continued through the surface, is not analytic. They set the size of panels. */
#pragma once
#include "geometry/curve.h"

#define JOINT_JUMPS 4
#define BEND_STRENGTH 0.03 /* measured: the field is this much smoother at a bend than the bend itself suggests */

/* Where two arcs meet. */
typedef struct {
  double exponent;           /* pi over the angle in the field: the field goes like r^exponent */
  double bend;               /* the two curvatures' sum, if there is an angle */
  double jumps[JOINT_JUMPS]; /* of the Taylor coefficients of the tangent's angle, in arclength */
} Joint;

typedef enum {
  SINGULAR_SOURCE,
  SINGULAR_JOINT,
  SINGULAR_BEND /* a point of a curved arc, with a branch point at about `depth` from it */
} SingularKind;

typedef struct {
  SingularKind kind;
  PetscScalar position, tangent;
  double depth;
  Joint joint;
} Singularity;

typedef struct {
  PetscInt count;
  Singularity *points;
} Singularities;

PetscErrorCode SingularitiesDestroy(Singularities *list);
PetscErrorCode SingularitiesAddSource(Singularities *list, PetscScalar position);

/* Those of the curve with x1 in [from, to]. Bends gentler than `scale` are left out. */
PetscErrorCode SingularitiesAddCurve(Singularities *list, const Curve *curve, double from, double to, double scale);

/* Those of another list with x1 in [from, to], moved along x1 by `shift`. */
PetscErrorCode SingularitiesAddMoved(Singularities *list, const Singularities *other, double from, double to,
                                     double shift);

/* Moves joints that lie within `slack` of a vertex of the curve onto it. */
void SingularitiesSnap(Singularities *list, const Curve *curve, double slack);

Joint JointBetween(const Arc *before, const Arc *after);

/* The share of the field that is singular at a point, seen from a distance: 1 for a source or a sharp corner. */
double SingularityStrength(const Singularity *point, double distance);

static inline double SingularityDistance(const Singularity *point, PetscScalar z)
{
  return sqrt(Square(creal(z - point->position)) + Square(cimag(z - point->position)) + Square(point->depth));
}

/* The distance from z to the nearest point whose strength counts. */
double SingularitiesClearance(const Singularities *list, PetscScalar z);
