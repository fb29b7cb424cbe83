/* Panels: the pieces of a cell's boundary that carry the unknowns.

   A panel's parameter t runs over [0, 1], and its arc's is s = t^power. The unknown flux, p du/dn, is per unit t. */
#pragma once
#include "geometry/arc.h"
#include "physics/physics.h"

/* x2 is complex in the PML. */
typedef struct {
  double x1;
  PetscScalar x2;
} Point;

/* The point anchor + offset. Two targets with one anchor keep their distance to full relative accuracy. */
typedef struct {
  Point anchor, offset;
  PetscInt region; /* only the panels of its own region act on it */
} Target;

#define TIP_EXPONENTS 4 /* the most of one panel */

typedef struct {
  Arc arc;      /* x1 + i x2 less the base; on an upright panel, the complex x2 */
  Point base;   /* a wall's x1, or a lid's x2 */
  double sign;  /* 1 if the outward normal is to the right of the way that the arc runs, else -1 */
  double power; /* above 1, the nodes are drawn toward a corner at the start */

  PetscInt region, beyond; /* the one that it bounds, and the one outside that */
  PetscInt law, face;      /* its edge's law, and which face of that edge it is */
  PetscInt order;          /* the number of nodes */
  bool upright;
  bool atVertex[2]; /* whether edges meet at its arc's start, and at its end */
  bool keptWhole;   /* compression leaves its unknowns alone */

  PetscInt exponentCount;               /* positive on a tip: see tip.h */
  PetscScalar exponents[TIP_EXPONENTS]; /* these follow from a physics, and so are 0 but in a Boundary */
} Panel;

typedef struct {
  PetscInt count;
  Panel *panels;
} Mesh;

typedef struct {
  Target target;
  PetscScalar speed; /* the flux per unit t over p du/dn: |dx/dt|, or on a wall dx2/dt */
  double weight;     /* of the quadrature in t */
} Node;

static inline Point PointSum(Point a, Point b)
{
  return (Point){a.x1 + b.x1, a.x2 + b.x2};
}

static inline Point PointDifference(Point a, Point b)
{
  return (Point){a.x1 - b.x1, a.x2 - b.x2};
}

static inline Point TargetPoint(Target target)
{
  return PointSum(target.anchor, target.offset);
}

static inline Point TargetFrom(Target target, Point origin)
{
  return PointSum(PointDifference(target.anchor, origin), target.offset);
}

/* Whether it lies outside the PML. */
static inline bool PanelIsReal(const Panel *panel)
{
  return !panel->upright || (cimag(panel->arc.start) == 0 && cimag(panel->arc.end) == 0);
}

/* The displacement that a difference along the panel's arc stands for. */
static inline Point PanelVector(const Panel *panel, PetscScalar z)
{
  return panel->upright ? (Point){0, z} : (Point){creal(z), cimag(z)};
}

static inline Point PanelPoint(const Panel *panel, PetscScalar z)
{
  return PointSum(panel->base, PanelVector(panel, z));
}

/* The outward normal times the speed, given the arc's derivative. */
static inline void PanelNormal(const Panel *panel, PetscScalar slope, PetscScalar *n1, double *n2)
{
  *n1 = panel->sign * (panel->upright ? slope : cimag(slope));
  *n2 = panel->upright ? 0 : -panel->sign * creal(slope);
}

/* The node at s, where rest = 1 - s and rate = ds/dt. */
Node PanelNode(const Panel *panel, double s, double rest, double rate, double weight);

PetscErrorCode MeshAppend(Mesh *mesh, Panel panel);
PetscErrorCode MeshAppendAll(Mesh *mesh, const Mesh *from);
PetscErrorCode MeshDestroy(Mesh *mesh);
PetscInt MeshNodeCount(const Mesh *mesh);

/* Whether the two have the same panels, to within a distance. */
bool MeshEqual(const Mesh *one, const Mesh *other, double slack);
