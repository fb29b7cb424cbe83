/* The quadrature of one cell for the integrals of stress.h.

   The stress is not integrable at the corner of a metal, and at any corner it is poorly resolved. So each corner gets a
   small disc. The corner's own motion is taken on the disc's arcs, and the edges within the disc keep only the rest. */
#pragma once
#include "cell/boundary.h"
#include "change.h"
#include "plan/plan.h"

#define ALL_EDGES (1 << BORDER_FLOOR | 1 << BORDER_FRONT | 1 << BORDER_BACK)
#define BOTH_WALLS (1 << BORDER_LEFT | 1 << BORDER_RIGHT)
#define BOTH_CEILINGS (1 << BORDER_LID | 1 << BORDER_BASE)

/* One edge of a corner: at the corner itself, and a little way out. */
typedef struct {
  Spot spots[2];
  PetscScalar normals[2];
} Leg;

typedef struct {
  PetscScalar place; /* in its cell */
  PetscInt view;
  double radius, near; /* the second is the distance of the legs' outer spots */
  bool singular;       /* false if the field's gradient is bounded and continuous there */
  PetscInt count;
  Sector sectors[MOST_SECTORS]; /* the directions are those of the legs' points on the disc */
  Leg legs[MOST_SECTORS];
  bool changesLaw; /* it has two legs, with different laws. Then it matters how it moves along them */
  Spots ties;      /* the marks and hidden strands that pass through it, where those may set its place */
} Corner;

typedef enum { POINT_ON_EDGE, POINT_ON_PORT, POINT_ON_ARC, POINT_AT_END } PointKind; /* for the last, see stress.h */

typedef struct {
  PointKind kind;
  PetscInt region;
  Point place;        /* in its cell */
  PetscScalar normal; /* out of the region, or out of the disc */
  PetscScalar weight; /* in arclength, which is complex in a PML */
  PetscScalar speed;  /* see Node */
  double t;           /* on its panel */
  Spot spot;
  PetscInt corner,
      leg; /* in whose disc it lies, or -1; and along which it does, if it is nearer than that leg's outer spot */
  PetscScalar fromCorner;
  PetscInt law;
  double divergence;  /* of the normal, along an edge */
  PetscScalar onward; /* at an end, the tangent that points out of its piece */
} StressPoint;

/* The points of one panel. */
typedef struct {
  const Panel *panel;
  PetscInt border, row; /* the panel's first row within that border */
  PetscInt first, count;

} StressPanel;

/* What a rule is made for. */
typedef struct {
  const Changes *changes;
  const Plan *plan;
  const Physics *physics;
  const Boundary *boundary; /* the cell's, or its reference problem's */
  PetscInt mesh, view;      /* see strands.h */
  double start;             /* the x1 of its left wall */
  PetscInt borders;         /* a bit for each that is wanted */
} StressCell;

typedef struct {
  StressCell cell;
  PetscInt count, panelCount, cornerCount, firstOnArc;
  StressPoint *points; /* those on the arcs come last */
  StressPanel *panels;
  Corner *corners;
} StressRule;

/* Destroy it after a failure too. */
PetscErrorCode StressRuleCreate(StressCell cell, StressRule *rule);
PetscErrorCode StressRuleDestroy(StressRule *rule);

/* The velocity that fits the normal velocities of all legs and ties. Where they disagree, or leave open what matters,
   the variation fails. */
PetscScalar CornerVelocity(const Corner *corner, const Strands *strands, Variation *variation);
