/* One whole interface: a period repeated without end, with one stretch replaced by the defect. */
#pragma once
#include "fins.h"
#include "profile.h"

#define FARTHEST_TILE 1e8    /* periods from the origin, where x1 has lost half its digits */
#define WIDEST_TILE 100      /* periods that an overhanging shape may span; more are taken for a mistake in the input */
#define TILE_CLEARANCE 0.125 /* periods added to a range of x1, to keep its ends clear of what it must hold */

#define COORDINATE_ROUNDING (4 * DBL_EPSILON) /* relative to the coordinates' size */
#define SAME_CURVE_ROUNDINGS 4                /* times that, by which two drawings of one curve may differ; empirical */

/* What a user would check a profile by. */
typedef struct {
  double depth; /* from its highest point to its lowest */
  PetscInt corners;
} ProfileFigures;

typedef struct Surface Surface;
struct Surface {
  double precision; /* the distance by which its arcs may miss a spline; 0 if they are exact to rounding */
  double period;
  Curve tile;                     /* one period; tile j is this one moved by j periods */
  double left, right;             /* the tile's extent in x1, which an overhang makes more than a period */
  double bottom, top;             /* of the whole surface */
  ProfileFigures figures[2];      /* of one period, and of the defect */
  bool hasDefect, differs;        /* `differs` is false if the defect equals what it replaces */
  double from, to;                /* the defect's span */
  double defectLeft, defectRight; /* its extent in x1 */
  double lift;                    /* by which the defect was raised, to measure it from the left side's level */
  double endReach;                /* within this of its ends, rounded corners may make it differ from `grating` */
  PetscInt first, last;           /* the tiles that the defect touches */
  Curve spliced;                  /* those tiles, with the defect spliced in */
  Surface *grating;               /* the endless surface that the defect is a part of, if it is one; or NULL */
  bool statedGrating;             /* whether the defect gave a period or a count of its own */
  Fins fins[2];                   /* that were taken out of `tile`, and out of `spliced` */
};

/* Fills in the period, the tile and its bounds. */
PetscErrorCode SurfaceDrawTile(PeriProfile profile, const Scales *scales, Surface *surface);

/* Finds those bounds again, after a change of the tile. */
void SurfaceMeasureTile(Surface *surface);
PetscErrorCode SurfaceForgetGrating(Surface *surface);
PetscErrorCode SurfaceDestroy(Surface *surface);

/* The distance below which coordinates near x1 cannot tell two points apart. */
static inline double SurfaceRounding(const Surface *surface, double x1)
{
  return COORDINATE_ROUNDING * (fabs(x1) + surface->period + fmax(fabs(surface->top), fabs(surface->bottom)));
}

/* The distance within which the two faces of a fin coincide. */
static inline double SurfaceFinSlack(const Surface *surface)
{
  return SAME_CURVE_ROUNDINGS *
         SurfaceRounding(surface, fmax(fabs(surface->left), fabs(surface->right)) + surface->period +
                                      fmax(fabs(surface->from), fabs(surface->to)));
}

/* The same surface without its defect. It borrows the original's storage. */
static inline Surface SurfaceUnperturbed(const Surface *surface)
{
  Surface plain = *surface;

  plain.hasDefect = plain.differs = false;
  return plain;
}

/* A new curve: a connected stretch that holds every point of the surface with x1 in [from, to]. */
PetscErrorCode SurfaceCover(const Surface *surface, double from, double to, Curve *section);

/* Whether the periodic part is one horizontal line. */
bool SurfaceIsFlat(const Surface *surface);

/* The tiles that have a point with x1 in [from, to]. */
void SurfaceTileRange(const Surface *surface, double from, double to, PetscInt *first, PetscInt *last);
PetscErrorCode SurfaceAppendTiles(const Surface *surface, PetscInt first, PetscInt last, Curve *curve);
