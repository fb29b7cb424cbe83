/* The curves that the edges are cut from, before any part is painted over another. Their velocities are found on these,
   since they change smoothly with every parameter. */
#pragma once
#include "geometry/parts.h"

/* A view is the whole structure, or the number of a side whose periodic structure is meant. */
#define WHOLE_STRUCTURE (-1)

/* A mark is an upright line at an x1 where a sheet may end. No edge lies on it, and its height means nothing. */
typedef enum { STRAND_TILE, STRAND_DEFECT, STRAND_BODY, STRAND_FILM, STRAND_JOINT, STRAND_MARK } StrandKind;

typedef struct {
  StrandKind kind;
  PetscInt side;
  Curve curve;        /* a film's face may be several chains, one after another */
  double left, right; /* its extent in x1 */
  double period;      /* 0 unless it repeats */
  bool flat, hasSheet;
  PetscInt part;        /* above an interface, or beneath a film's face */
  Substance above;      /* an interface */
  PetscInt owner;       /* the number of its interface or body, or of a mark's. A side's bodies follow its interfaces */
  PetscInt replaced[2]; /* the first and last copies that a defect stands in place of */
  RealList missing;     /* copies of a body */
  RealList breaks;      /* points within its arcs, at which some velocity is not smooth */
} Strand;

typedef struct {
  PetscInt count;
  Strand *all;
  double joint;
  double ends[2]; /* see PartsDefectExtent() */
  Substance substrate;
  Coating coatings[2];
  PetscInt newCount; /* the last so many are the faces of films that have no thickness in the stated problem */
  PetscInt terms;    /* the most of any velocity's series */
} Strands;

/* A point of one copy of a strand. */
typedef struct {
  PetscInt strand, copy; /* the strand is -1 for no point */
  Place place;
} Spot;

/* `stated` is NULL for the stated problem, and otherwise that one's strands. Then these are wide: each interface and
 * film goes on for a period beyond its ends. Destroy them after a failure too. */
PetscErrorCode StrandsCreate(const Parts *parts, const Strands *stated, Strands *strands);
PetscErrorCode StrandsDestroy(Strands *strands);

static inline const Arc *SpotArc(const Strands *strands, Spot spot)
{
  return &strands->all[spot.strand].curve.arcs[spot.place.arc];
}

static inline bool StrandIsInterface(const Strand *strand)
{
  return strand->kind == STRAND_TILE || strand->kind == STRAND_DEFECT;
}

static inline bool CoatingHasFilm(const Coating *coating, PetscInt part)
{
  for (PetscInt i = 0; i < coating->count; i++)
    if (coating->films[i].part == part) return true;
  return false;
}

static inline PetscScalar SpotPoint(const Strands *strands, Spot spot)
{
  return ArcPoint(SpotArc(strands, spot), spot.place.s) + spot.copy * strands->all[spot.strand].period;
}

/* The unit normal to its left. */
static inline PetscScalar SpotNormal(const Strands *strands, Spot spot)
{
  const PetscScalar slope = ArcSlope(SpotArc(strands, spot), spot.place.s);

  return I * slope / Modulus(slope);
}

/* The point of the same arc that is nearest to a point of the structure. */
static inline Spot SpotNear(const Strands *strands, Spot spot, PetscScalar point)
{
  spot.place.s = ArcNearest(SpotArc(strands, spot), point - spot.copy * strands->all[spot.strand].period);
  return spot;
}

/* The nearest spot within reach of a point, at which a strand runs along the tangent. It is not on the same copy as
   `other`, which may be NULL. A mark is found only from another mark of its curve. */
Spot StrandsLocate(const Strands *strands, PetscInt view, PetscScalar point, PetscScalar tangent, double reach,
                   const Spot *other);

/* The spot, if any, at which one strand runs through a point of another, along its tangent. */
Spot StrandCoincides(const Strands *strands, PetscInt number, PetscInt view, PetscScalar point, PetscScalar tangent);

typedef struct {
  PetscInt count;
  Spot *at;
} Spots;

static inline void SpotsDestroy(Spots *spots)
{
  FreeArray(&spots->at);
}

/* Appends a spot for each arc that passes within reach of a point, hidden or not. Then come the marks of those. */
PetscErrorCode StrandsThrough(const Strands *strands, PetscInt view, PetscScalar point, double reach, Spots *spots);

/* Appends the ends of arcs, and the breaks, that lie within reach of a point. */
PetscErrorCode StrandsBreaksNear(const Strands *strands, PetscInt view, PetscScalar point, double reach,
                                 RealList *points);

typedef struct {
  PetscInt count;
  struct Overlap {
    Spot spots[2];
  } * at;
} Overlaps;

/* Samples the stretches along which two strands of the whole structure coincide. The caller frees the array. */
PetscErrorCode StrandsFindOverlaps(const Strands *strands, Overlaps *overlaps);
