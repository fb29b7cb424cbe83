/* Edges: the arcs that separate one region from another, and the vertices at which they meet. */
#pragma once
#include "contact.h"
#include "curve.h"
#include "physics/physics.h"

#define MOST_SECTORS 16 /* at one vertex */

#define SAME_DIRECTION 1e-9 /* radians: edges that leave a vertex closer than this share a tangent */

/* A parameter near the middle of an arc. It is not 1/2, where a symmetric structure may have a vertex or a contact. */
#define OFF_CENTRE 0.47

/* Edge i has the ends 2i and 2i + 1. Re z is monotonic along it. */
typedef struct {
  Arc arc;
  PetscInt left, right; /* the regions beside it, as it runs. The left face is its front; a conductor is on the right */
  PetscInt law;
  PetscInt strand;  /* the part whose curve it was cut from: a body, or the part above an interface */
  PetscInt next[2]; /* for each end, the next end in the ring of those at its vertex */
  double discs[2];  /* for each end, the radius of plan/discs.h; 0 unless derivatives are wanted */
} Edge;

typedef struct {
  PetscInt count;
  Edge *edges;
} Edges;

/* The wedge that runs anticlockwise from one edge at a vertex to the next. */
typedef struct {
  double direction, opening;
  PetscInt region;
  PetscInt end, law; /* of the edge that it starts from */
} Sector;

static inline PetscScalar EndPoint(const Edges *edges, PetscInt end)
{
  return end % 2 ? edges->edges[end / 2].arc.end : edges->edges[end / 2].arc.start;
}

/* Edge i has the faces 2i, its front, and 2i + 1, its back. This is the region on a face. */
static inline PetscInt FaceRegion(const Edges *edges, PetscInt face)
{
  return face % 2 ? edges->edges[face / 2].right : edges->edges[face / 2].left;
}

static inline PetscInt NextEnd(const Edges *edges, PetscInt end)
{
  return edges->edges[end / 2].next[end % 2];
}

/* True for exactly one end of each vertex at which edges meet, so that a loop over the ends visits the vertex once. */
static inline bool LeadsVertex(const Edges *edges, PetscInt end)
{
  return NextEnd(edges, end) < end;
}

/* The new edge's ends meet no others until EdgesConnect(). */
PetscErrorCode EdgesAppend(Edges *edges, Edge edge);
PetscErrorCode EdgesDestroy(Edges *edges);

/* Appends the part with x1 in [from, to]. An end within `slack` of either moves onto it. */
PetscErrorCode EdgesAppendClipped(Edges *edges, Edge edge, double from, double to, double slack);

/* Makes one vertex of ends that are within `slack` of each other. */
PetscErrorCode EdgesConnect(Edges *edges, double slack);

/* Joins the straight edges that continue each other. */
PetscErrorCode EdgesMerge(Edges *edges, double slack);

/* The sectors at the vertex of this end, anticlockwise. Returns their number. One between edges that share a tangent
   has an opening of exactly 0. */
PetscInt EdgesSectors(const Edges *edges, PetscInt end, Sector sectors[MOST_SECTORS]);

/* The narrow gaps between edges that share no vertex. The caller frees them. */
PetscErrorCode EdgesGaps(const Edges *edges, Gaps *gaps);

/* Where a point is. */
typedef struct {
  PetscInt region;    /* on an edge, the one on its left */
  PetscInt edge;      /* that passes within the slack, or -1 */
  PetscScalar normal; /* of that edge, to its left */
} Whereabouts;

/* The edges must include all that pass over the point. */
Whereabouts EdgesLocate(const Edges *edges, PetscScalar point, double slack);

/* The distance from a point to the edges, if that is below `most`. Those that meet at `vertex`, an end or -1, count by
   their lengths. */
double EdgesClearance(const Edges *edges, PetscScalar point, PetscInt vertex, double most);

/* An estimate of the edges' total length. */
double EdgesLength(const Edges *edges);
