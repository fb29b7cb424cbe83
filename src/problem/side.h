/* The structure that the user states on one side of a junction, or everywhere if there is none. The cover and the
   substrate belong to both sides, and so to the Problem. */
#pragma once
#include "geometry/profile.h"
#include "material.h"

/* On the curve of a profile. */
typedef struct {
  Material material; /* without a text, there is none */
  bool hasSpan;
  double span[2];
} StatedSheet;

typedef struct {
  Material material;
  double thickness; /* NaN until given */
  PeriProfile bottom, defect;
  StatedSheet sheets[2]; /* on those two */
  bool incoherent;       /* powers add across it, and not fields */
} StatedLayer;

typedef struct {
  Material material;
  PeriProfile outline; /* without a shape, there is no such body */
  StatedSheet sheet;
  bool periodic;
  RealList missing; /* the copies of a periodic one that are left out */
} StatedBody;

typedef struct {
  Material material;
  double thickness; /* NaN until given */
} StatedCoating;

extern const char *const GrowthNames[]; /* by PeriGrowth */

typedef struct {
  PetscObject owner; /* this side's handle, for its communicator and its options prefix */
  bool changed;      /* by a setter, since StatedSideAcceptChanges() */
  double period;
  PeriProfile surface, defect;
  StatedSheet sheets[2]; /* on those two */
  PetscInt layerCount, bodyCount;
  PetscInt layerRepeat; /* the list of layers stands so many times */
  StatedLayer *layers;  /* from the top down */
  StatedBody *bodies;   /* each covers those before it */
  PetscInt coatingCount, coatingRepeat;
  StatedCoating *coatings; /* from the inside out */
  PeriGrowth growth;
} StatedSide;

/* A flat surface of period 1, with nothing else. */
PetscErrorCode StatedSideCreate(PetscObject owner, StatedSide *side);
PetscErrorCode StatedSideDestroy(StatedSide *side);

/* Adds layers with their defaults, or removes them, at the bottom. */
PetscErrorCode StatedSideResizeLayers(StatedSide *side, PetscInt count);
PetscErrorCode StatedSideAddBody(StatedSide *side);

/* PeriScatSetLayers(). A refusal leaves the layers as they were. */
PetscErrorCode StatedSideSetLayers(StatedSide *side, PetscInt count, const char *const materials[],
                                   const PetscReal thicknesses[]);

/* The same two for the coatings, which are added or removed on the outside. */
PetscErrorCode StatedSideResizeCoatings(StatedSide *side, PetscInt count);
PetscErrorCode StatedSideSetCoatings(StatedSide *side, PetscInt count, const char *const materials[],
                                     const PetscReal thicknesses[]);

/* The parts of PeriScatSetLayers() and PeriScatSetBody() that options also give one by one. `name` is the option's. */
PetscErrorCode StatedSideSetThickness(StatedSide *side, const char *name, double value, double *thickness);
PetscErrorCode StatedSideSetRepeat(StatedSide *side, const char *name, PetscInt value, PetscInt *repeat);
PetscErrorCode StatedSideSetCopies(StatedSide *side, StatedBody *body, bool periodic, RealList missing);

static inline PetscInt StatedProfileCount(const StatedSide *side)
{
  return 2 * (side->layerCount + 1) + side->bodyCount;
}

/* The surface, its defect, each layer's bottom and its defect, and each body's outline; then NULL. */
PeriProfile StatedProfile(const StatedSide *side, PetscInt i);

/* The sheet on the profile of that number. */
StatedSheet *StatedSheetAt(const StatedSide *side, PetscInt i);

/* These three count through all repetitions of the layers. */
static inline PetscInt DrawnLayerCount(const StatedSide *side)
{
  return side->layerCount * side->layerRepeat;
}

static inline const StatedLayer *DrawnLayer(const StatedSide *side, PetscInt i)
{
  return &side->layers[i % side->layerCount];
}

/* Of an interface, from the surface down; or that of its defect. */
static inline PeriProfile DrawnProfile(const StatedSide *side, PetscInt interface, bool defect)
{
  return StatedProfile(side, defect + (interface ? 2 * (1 + (interface - 1) % side->layerCount) : 0));
}

/* These two count through all repetitions of the coatings. */
static inline PetscInt DrawnCoatingCount(const StatedSide *side)
{
  return side->coatingCount * side->coatingRepeat;
}

static inline const StatedCoating *DrawnCoating(const StatedSide *side, PetscInt i)
{
  return &side->coatings[i % side->coatingCount];
}

/* Gives each profile its options prefix, after the owner's. */
PetscErrorCode StatedSideNameProfiles(StatedSide *side);

/* Whether a setter of the side, or of one of its profiles, has been called since the changes were last accepted. */
bool StatedSideHasChanged(const StatedSide *side);
void StatedSideAcceptChanges(StatedSide *side);

/* Copies the left side's settings to the right. What the right has read from files of its own stays, so that a sweep
   reads those only once. */
PetscErrorCode StatedSideInherit(const StatedSide *left, StatedSide *right);
