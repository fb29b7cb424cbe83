/* The layers across which powers add, and not fields. They cut the structure into faces: see face.h. */
#pragma once
#include "geometry/structure.h"
#include "problem.h"

/* The number, from 1, of the first incoherent layer; or 0. */
static inline int FirstIncoherentLayer(const StatedSide *side)
{
  for (int i = 0; i < side->layerCount; i++)
    if (side->layers[i].incoherent) return i + 1;
  return 0;
}

static inline bool HasIncoherentLayer(const Problem *problem)
{
  return FirstIncoherentLayer(&problem->left) || FirstIncoherentLayer(ProblemSide(problem, PERI_RIGHT));
}

/* An incoherent layer implies -orders_only. */
static inline bool GivesOrdersOnly(const Problem *problem)
{
  return problem->ordersOnly || HasIncoherentLayer(problem);
}

static inline bool HasOperators(const Problem *problem)
{
  return KeepsOperators(problem) && !HasIncoherentLayer(problem);
}

typedef struct {
  PetscInt number, part; /* among the stated layers, from 0; and among the structure's parts */
  double middle, bottom; /* the x2 halfway through it, and its bottom's level */
  double survival;       /* the largest share of a wave's power that can cross it */
  bool opaque;           /* that share is far below the tolerance */
} IncoherentLayer;

typedef struct {
  PetscInt count;
  IncoherentLayer *at; /* from the top down */
} IncoherentLayers;

static inline void IncoherentLayersDestroy(IncoherentLayers *layers)
{
  FreeArray(&layers->at);
}

/* Refuses all that needs a field across such a layer. It passes a problem that has none. */
PetscErrorCode IncoherenceCheckRequests(const Problem *problem);

/* Lists them, and refuses any that does not cut the structure in two. Destroy the list after a failure too. */
PetscErrorCode IncoherentLayersFind(const Problem *problem, const Structure *structure, Cautions *cautions,
                                    IncoherentLayers *layers);

/* The face that holds an x2. Face i lies above layer i of the list. */
PetscInt FaceAt(IncoherentLayers layers, double x2);

/* Whether a part is an incoherent layer that light crosses, or is one region with such a layer. */
bool IsCrossed(const Structure *structure, IncoherentLayers layers, PetscInt part);
