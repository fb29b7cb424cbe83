/* One discretisation of the problem, before anything large is allocated: the PML, the walls, and the mesh of each
   distinct cell. */
#pragma once
#include "cell/boundary.h"
#include "cell/kernel.h"
#include "rules.h"
#include "walls.h"

#define PERIODIC_MESH 0 /* the number of the left tiling's mesh */

/* The mesh that all cells of one shape share. */
typedef struct {
  Edges edges;
  Outline outline;
  Mesh ceilings[2]; /* Gauss panels along the start of each PML, with the normal outward */
  PetscInt uses;    /* the number of the row's cells that have it */
  bool transient;   /* see transient.h */
} CellMesh;

/* 2^doublings equal cells, which the row takes as one. */
typedef struct {
  PetscInt first, doublings;
} Link;

typedef struct {
  double top, bottom;
  PetscInt region;
} SlabLayer;

/* See slabs.h. Its faces lie within its first layer and its last. */
typedef struct {
  PetscInt count;
  SlabLayer *layers; /* from the top down */
} Slab;

/* The x2 of its top (ABOVE) or bottom face. */
static inline double SlabFace(const Slab *slab, PetscInt face)
{
  return face == ABOVE ? slab->layers->top : slab->layers[slab->count - 1].bottom;
}

/* See slices.h. Region r of slice s has the number r + s times the number of parts. */
typedef struct {
  PetscInt count;                  /* of slices; 0 if the cell is whole */
  PetscInt segments;               /* of each ceiling, if the cuts are upright; otherwise 0 */
  Indices steps;                   /* that merge its regions: see numerics/dissection.h */
  double assembled, moved, stored; /* matrix entries: of the equations, of all fronts, and held at once */
  double operations;               /* real ones */
} Slicing;

/* The segments in the first half of a span of them: see periodic/radiation.h. The equations of a span are a part too.
   Those follow the regions, ceiling by ceiling, in the order of the segments at which their second halves start. */
static inline PetscInt FirstHalf(PetscInt length)
{
  return length / 2;
}

/* Words for a message, which name only options that were given. */
typedef struct {
  char text[320];
} Phrase;

typedef struct {
  Resolution resolution;
  Discretisation how;

  Structure structure;
  Absorber absorbers[2]; /* of the half spaces that hold a field */
  Walls walls;
  PetscInt meshCount, cellCount;
  CellMesh *cellMeshes;
  RealList cellUnknowns; /* of each mesh */
  PetscInt *meshOf;      /* for each cell of the row */
  PetscInt tilingMeshes[TILINGS];
  PetscInt linkCount, mergeCount; /* mergeCount is the number of doublings that the links need */
  Link *links;
  Outline references[2];     /* each side's periodic cell between the PMLs, if plane waves or a far field need it */
  bool hasRow;               /* false if only the orders are wanted: then just the reference problem is solved */
  bool eliminatesEdges[2];   /* whether each reference eliminates its edges' unknowns once for all angles */
  PetscInt highestOrders[2]; /* that a plane wave can excite on each side: 0 on a flat structure */
  double harmonic;           /* the greatest horizontal wavenumber that reaches a PML */
  double gigabytes;          /* of memory that the solve will take */
  Phrase largest;            /* the cause of the largest share, if the memory passes the limit */

  /* These divide the reference cell, if PlanMayDivide(). */
  PetscInt slabCount;
  Slab *slabs; /* from the bottom up */
  Slicing slicing;
} Plan;

PetscErrorCode CellMeshDestroy(CellMesh *cellMesh);
PetscErrorCode PlanDestroy(Plan *plan);

/* Cells are numbered from the row's first. Those of the left guide have negative numbers. */
PetscInt PlanCellAt(const Plan *plan, double x1);
double PlanCellStart(const Plan *plan, PetscInt cell);

static inline PetscInt PlanMeshOf(const Plan *plan, PetscInt cell)
{
  return cell >= 0 && cell < plan->cellCount ? plan->meshOf[cell]
                                             : plan->tilingMeshes[SideTiling(&plan->structure, cell >= 0)];
}

/* The first wall of a link; or, one past the last link, the row's last wall. */
static inline PetscInt PlanLinkWall(const Plan *plan, PetscInt link)
{
  return link < plan->linkCount ? plan->links[link].first : plan->cellCount;
}

/* The first cell of a guide. */
static inline PetscInt PlanGuideCell(const Plan *plan, PetscInt side)
{
  return side == PERI_LEFT ? -1 : plan->cellCount;
}

static inline const Outline *PlanGuideOutline(const Plan *plan, PetscInt side)
{
  return &plan->cellMeshes[PlanMeshOf(plan, PlanGuideCell(plan, side))].outline;
}

/* The x1 at which the row ends on one side. */
static inline double PlanEnd(const Plan *plan, PetscInt side)
{
  return plan->walls.walls[side * plan->cellCount].x1;
}

static inline const Structure *PlanSide(const Plan *plan, PetscInt side)
{
  return StructureSide(&plan->structure, side);
}

/* The physics that its meshes were made for. */
static inline const Physics *PlanDesign(const Plan *plan)
{
  return StructureDesign(&plan->structure);
}

static inline PetscInt PlanSides(const Plan *plan)
{
  return StructureSides(&plan->structure);
}

static inline PetscInt PlanHalves(const Plan *plan)
{
  return StructureHalves(&plan->structure);
}

/* The x2 at which a PML starts. */
static inline double PlanCeiling(const Plan *plan, PetscInt half)
{
  return Outward(half) * plan->absorbers[half].stretch.H;
}

/* The half space in which a point lies beyond the ceiling, or -1. */
PetscInt PlanBeyond(const Plan *plan, PetscScalar point);

static inline bool PlanLeavesBeyond(const Plan *plan)
{
  return plan->absorbers[ABOVE].steepest > 0 || plan->absorbers[BELOW].steepest > 0;
}

/* The number of Rayleigh harmonics that close one side's reference problem at each ceiling. It is odd. */
PetscInt PlanHarmonics(const Plan *plan, PetscInt side);

/* Whether the reference cell may have slabs or slices. Only the orders can then be found from its solutions. */
bool PlanMayDivide(const Problem *problem, const Plan *plan);

/* The slab that holds this height, or NULL. */
const Slab *PlanSlabAt(const Plan *plan, double x2);

/* Gives both ceilings of a reference cell the finer of their meshes, with a number of panels that is a multiple. */
PetscErrorCode PlanPlaceCeilings(const Plan *plan, PetscInt multiple, Outline *outline);

static inline bool PlanExcites(const Plan *plan, PetscInt side, PetscInt order)
{
  return PetscAbs(order) <= plan->highestOrders[SideTiling(&plan->structure, side)];
}

/* The region of a point that lies on no edge. */
PetscInt PlanRegionAt(const Plan *plan, PetscScalar point);

/* A unit source at such a point, with its x1 measured from an origin. */
static inline Source PlanSource(const Plan *plan, const Physics *physics, PetscScalar point, double origin)
{
  return (Source){RegionMedium(physics, PlanRegionAt(plan, point)), {creal(point) - origin, cimag(point)}, 1, {0, 0}};
}

/* A range of a wall's unknowns. */
typedef struct {
  PetscInt first, count;
} NodeRange;

/* The unknowns of a guide's wall that lie in no PML. */
NodeRange PlanPhysicalNodes(const Plan *plan, PetscInt side);
