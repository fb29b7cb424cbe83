/* The whole structure, as regions and the edges between them. It is made of tilings, each one period repeated: one
   without end on both sides, or at a junction one on each; and perhaps a finite grating between. Local edges, which
   hold the defects and the joint, stand in place of the tiles where those meet. */
#pragma once
#include "edges.h"
#include "parts.h"

enum { TILING_LEFT, TILING_RIGHT, TILING_GRATING, TILINGS }; /* the first two are numbered like the sides */

typedef struct Structure Structure;
struct Structure {
  PetscInt *holders; /* the reference count of its storage: see StructureShare() */
  Parts parts;
  double precision;          /* the distance by which its arcs may miss a spline; 0 if they are exact to rounding */
  double greatestWavenumber; /* see GreatestWavenumber() */
  bool bare;                 /* one conducting surface under the cover, and nothing else */
  double bottom, top;        /* of all edges */

  /* The left tiling's. */
  double slowestMode; /* see LayersSlowestMode() */
  double period;      /* of the cells. For a flat stack, less than half the shortest wavelength of a mode */
  double origin;      /* the x1 at which the surface's own period starts */
  bool flat;          /* on both sides, without the defects */
  bool screened;      /* walls and ideal sheets part the cover from the substrate, all along the tile */
  Edges tile;         /* one period; tile j is this one moved by j periods */
  double left, right; /* the tile's extent in x1 */

  Structure *tilings;             /* each as a structure that has no other, and no defects. See StructureHasTiling() */
  bool hasDefect, differs;        /* a joint counts as a defect. `differs` is false if the defects change nothing */
  double from, to;                /* the stretch that the defects replace */
  double defectLeft, defectRight; /* their extent in x1, which an overhang makes wider */
  PetscInt first, last;           /* the first left tile that the local edges replace, and the last right one */
  Edges local;                    /* the edges that belong to no tiling */
  struct {
    double from, to;      /* within which nothing else varies; equal if there is none */
    PetscInt first, last; /* its whole tiles between the local edges, which may be none */
  } grating;
};

PetscErrorCode StructureDestroy(Structure *structure);

/* A new reference to the same storage, which the caller must destroy. */
static inline Structure StructureShare(const Structure *structure)
{
  ++*structure->holders;
  return *structure;
}

/* 2 at a junction, and otherwise 1. */
static inline PetscInt StructureSides(const Structure *structure)
{
  return PartsSides(&structure->parts);
}

static inline bool StructureHasGrating(const Structure *structure)
{
  return structure->grating.from < structure->grating.to;
}

static inline bool StructureHasTiling(const Structure *structure, PetscInt tiling)
{
  return tiling == TILING_GRATING ? StructureHasGrating(structure) : tiling < StructureSides(structure);
}

/* The tiling that has no end on this side. */
static inline PetscInt SideTiling(const Structure *structure, PetscInt side)
{
  return PetscMin(side, StructureSides(structure) - 1);
}

static inline const Structure *StructureSide(const Structure *structure, PetscInt side)
{
  return &structure->tilings[SideTiling(structure, side)];
}

/* Gives the ranges of x1 in which no tiling holds, and returns their number: two, at the ends of a finite grating, and
   otherwise one or none. */
static inline PetscInt StructureSeams(const Structure *structure, double seams[2][2])
{
  const bool hasGrating = StructureHasGrating(structure);

  seams[0][0] = structure->defectLeft;
  seams[0][1] = hasGrating ? structure->grating.from : structure->defectRight;
  seams[1][0] = structure->grating.to;
  seams[1][1] = structure->defectRight;
  return structure->hasDefect + hasGrating;
}

#define START_OFFSET 0.3137 /* periods; any number will do that is far from simple fractions */

/* The x1 at which to cut out one period: not the origin, which is often a corner. */
static inline double StructureStart(const Structure *structure)
{
  return structure->origin - START_OFFSET * structure->period;
}

/* The distance below which coordinates near x1 cannot tell two points apart. */
static inline double StructureRounding(const Structure *structure, double x1)
{
  return COORDINATE_ROUNDING * (fabs(x1) + structure->period + fmax(fabs(structure->top), fabs(structure->bottom)));
}

#define SLACK_ROUNDINGS 8 /* a margin for the roundings of cutting and moving arcs; empirical */

/* The distance below which two points near x1 are taken to be one. */
static inline double StructureSlack(const Structure *structure, double x1)
{
  return CLOSING_SLACK * structure->period + SLACK_ROUNDINGS * StructureRounding(structure, x1);
}

/* The distance within which the ends of its edges are one vertex. A bare surface is one curve, whose arcs share their
   ends to rounding. */
static inline double StructureVertexSlack(const Structure *structure, double x1)
{
  return structure->bare ? SAME_CURVE_ROUNDINGS * StructureRounding(structure, x1) : StructureSlack(structure, x1);
}

/* Whether it is a stack of flat layers, which has no period of its own. */
static inline bool StructureIsStack(const Structure *structure)
{
  return structure->flat && !structure->bare;
}

/* Whether waves can leave downward. */
static inline bool StructureIsOpenBelow(const Structure *structure)
{
  return structure->parts.all[structure->parts.substrate].region != CONDUCTOR;
}

/* The number of half spaces that hold a field. */
static inline PetscInt StructureHalves(const Structure *structure)
{
  return 1 + StructureIsOpenBelow(structure);
}

/* The physics that it was laid out for. */
static inline const Physics *StructureDesign(const Structure *structure)
{
  return structure->parts.design;
}

/* The medium on one face of the left tiling's edges: see FaceRegion(). */
static inline Medium TileMedium(const Structure *structure, const Physics *physics, PetscInt face)
{
  return RegionMedium(physics, FaceRegion(&structure->tile, face));
}

/* Whether some region, wall or sheet absorbs in every period, on either side. */
bool StructureAbsorbsWithoutEnd(const Structure *structure, const Physics *physics);

/* New connected edges: those between origin + from and origin + to, with x1 measured from the origin. */
PetscErrorCode StructureEdges(const Structure *structure, double origin, double from, double to, Edges *edges);

#define EDGE_MARGIN (1.0 / 16) /* periods; any small share will do */

/* The same with that margin at both ends, so that a vertex at `from` or `to` has all of its edges. */
PetscErrorCode StructureEdgesAround(const Structure *structure, double origin, double from, double to, Edges *edges);

/* Finds the point's region. where->edge is negative off the edges; its value means nothing else. */
PetscErrorCode StructureLocate(const Structure *structure, PetscScalar point, double slack, Whereabouts *where);
