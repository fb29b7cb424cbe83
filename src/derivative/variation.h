/* What each parameter changes: the edges, the media and the incidences. */
#pragma once
#include "geometry/structure.h"
#include "motion.h"
#include "parameters.h"

typedef struct {
  const Parameter *parameter;
  Motion motion;
  double size;       /* a change of the parameter that matters about as much as a radian of phase */
  const char *fault; /* why some of its derivatives are not given, or NULL */
  bool missing;      /* none of them is */
  bool local;        /* it changes nothing in the guides */
} Variation;

/* Those of one solve. */
typedef struct {
  const Problem *stated;
  Parameters parameters;
  PetscInt count;
  Variation *at;
  Strands strands;
  bool corrugates;   /* see Motion */
  bool changeGuides; /* some are not local */
  double error;      /* the largest of any velocity or slope of an index */
  RealList sources;  /* the stated ones, and then those of the adjoint fields, which are at the probes */
  Indices probes;    /* that lie within a medium, and so can have a source */
} Variations;

/* `cone` is any of the stated problem's, which is changed meanwhile and then put back. Destroy them after a failure
   too. */
PetscErrorCode VariationsCreate(Problem *stated, const Problem *cone, Variations *variations);
PetscErrorCode VariationsDestroy(Variations *variations);

/* By about this factor the derivatives have a larger error than the mesh aims for. It is at least 1. */
double VariationsAmplification(const Variations *variations, const Physics *physics);

/* Fills in the sources and the probes. */
PetscErrorCode VariationsPlaceSources(const Structure *structure, Variations *variations, Cautions *cautions);

/* Says which derivatives are not given, and why. */
void VariationsCaution(const Variations *variations, Cautions *cautions);

static inline void VariationFail(Variation *variation, const char *fault)
{
  if (!variation->missing) variation->fault = fault;
  variation->missing = true;
}

/* For a fault that leaves some results their derivatives. */
static inline void VariationNote(Variation *variation, const char *fault)
{
  if (!variation->fault) variation->fault = fault;
}
