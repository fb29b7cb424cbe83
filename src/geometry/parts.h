/* What a structure is made of: from the top down the cover, the layers and the substrate; then the bodies, each
   painted over all before it; and then the coatings, from the inside out. Parts are numbered in that order. Those that
   only the right of a junction has come last. */
#pragma once
#include "physics/physics.h"
#include "surface.h"

typedef struct {
  char name[48];        /* as the options have it */
  PetscInt region;      /* parts of one material that touch are one region, which has the number of the first */
  PetscInt side, place; /* the side of the junction whose options give it, and its number there */
  PetscInt rightPlace;  /* its number right of a junction, if both sides have it; otherwise 0 */
  bool isBody, isCoating;
  bool ofFins; /* one of the last two parts, which users are not shown: the pockets of pockets.h, and the fins' sheet */
} Part;

/* A sheet of no thickness on a curve. It is a part too, with no region, and those come last of all. */
typedef struct {
  PetscInt part; /* 0 for none */
  bool hasSpan;
  double span[2]; /* in x1; it repeats if the curve does */
} Sheet;

typedef struct {
  Surface surface;
  double level;    /* added to its heights */
  PetscInt part;   /* above it */
  Sheet sheets[2]; /* on it, and in place of that on its defect */
} Interface;

typedef struct {
  Curve outline;
  PetscScalar low, high; /* the corners of its box */
  bool periodic;
  RealList missing; /* the numbers of the periodic copies that are left out */
  PetscInt part;
  Sheet sheet;
  bool isPocket; /* its sheet lies only on its first arc, a fin */
} Body;

typedef struct {
  double height; /* of its outer face: its thickness, and that of all films beneath */
  PetscInt part;
} Film;

/* The films that grow on all that faces the cover. Those without thickness are left out. */
typedef struct {
  PetscInt count;
  Film *films;
  bool vertical;      /* they grow straight up, and not along the normal */
  const char *prefix; /* of their options, for a refusal while they are laid out */
} Coating;

static inline double CoatingHeight(const Coating *coating)
{
  return coating->count ? coating->films[coating->count - 1].height : 0;
}

/* Where the parts lie, on one side of a junction or everywhere. */
typedef struct {
  PetscInt interfaceCount, bodyCount;
  Interface *interfaces;
  Body *bodies;
  Coating coating;
  double period; /* as it was stated, whether or not any shape refers to it */
} Arrangement;

typedef struct {
  PetscInt count, substrate;
  Part *all;
  Physics *design;      /* their media at the wavelength that the structure is laid out for */
  Arrangement sides[2]; /* the second is empty without a junction */
  bool modesMatter;     /* whether modes are wanted: then a flat stack's cells must resolve lossy ones too */
  bool seeksResonances; /* then a flat conductor is a stack too, since a stated period would add false branch points */
  bool corrugates;      /* a derivative bends a flat interface, whose cells must then have the stated period */
  double blochWavenumber; /* of those; a flat stack's cells must not fold it */
  double joint;           /* the x1 between the two sides, or infinity */
  double spread;          /* the width, beside the defects, of the hollows that those open to the films or seal off */
} Parts;

PetscErrorCode PartsDestroy(Parts *parts);

static inline PetscInt PartsSides(const Parts *parts)
{
  return 1 + isfinite(parts->joint);
}

/* The number of parts that the user stated. They come first. */
static inline PetscInt PartsShown(const Parts *parts)
{
  return parts->count - 2 * parts->all[parts->count - 1].ofFins;
}

/* The region that users know this one as: the pockets belong to the cover. */
static inline PetscInt RegionShown(const Parts *parts, PetscInt region)
{
  return region >= PartsShown(parts) ? COVER : region;
}

/* The nearest x1 that lies on this side of the joint. */
static inline double PartsClip(const Parts *parts, PetscInt side, double x1)
{
  return side ? fmax(x1, parts->joint) : fmin(x1, parts->joint);
}

/* The coating of the first side that has films, or NULL. */
const Coating *PartsCoating(const Parts *parts);

/* How far in x1 the films reach beyond what they grow on. */
double PartsFilmReach(const Parts *parts);

/* The spread grows in steps of about a period, at most so many times. */
#define MOST_SPREAD_STEPS 2
double PartsSpreadStep(const Parts *parts);

/* The distance by which the interfaces may miss a spline. */
double PartsPrecision(const Parts *parts);

/* The least and greatest x1 of the defects, the joint, and the bodies that are single or missing, with the films that
   they change. Without any, the first is the greater. */
void PartsDefectExtent(const Parts *parts, double ends[2]);

/* Whether a copy of a body is there, in the structure with its defects or in that without. */
static inline bool BodyIsPresent(const Body *body, PetscInt copy, bool perturbed)
{
  for (PetscInt i = 0; i < body->missing.count && perturbed; i++)
    if (body->missing.values[i] == copy) return false;
  return body->periodic || perturbed;
}

/* Whether a sheet on this side begins and ends in each period. */
bool ArrangementHasStrips(const Arrangement *side);

/* Whether they are one ideal wall under a cover without loss, and nothing else. */
static inline bool PartsAreBare(const Parts *parts)
{
  const Medium *media = parts->design->media;

  return parts->count == 2 && IsConductor(media[parts->substrate]) && media[parts->substrate].law < LAW_COUNT &&
         !IsLossy(media[COVER]);
}
