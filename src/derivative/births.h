/* The films that a parameter grows from a thickness of 0.

   Such a film has no edges yet. The edge that it grows on moves with its far face, and the film takes the place of the
   medium on the near one, its host. So it adds the rate of its thickness, times its own T_nn less the host's. */
#pragma once
#include "variation.h"

#define MOST_BIRTHS 8 /* on one edge */

typedef struct {
  PetscInt count;
  struct {
    PetscInt part;
    double rate; /* of its thickness */
  } at[MOST_BIRTHS];
} Births;

/* Of the interfaces that coincide at a spot, the one that the edge there follows. The layers that are born above it are
   appended to `births`, which may be NULL. Where the result would not hold, the variation fails. */
Spot BirthsOfLayers(const Strands *strands, PetscInt view, Spot spot, Variation *variation, Births *births);

/* Appends the coatings that are born in a region, on the face of an edge whose normal out of that region is given. */
void BirthsOfCoatings(const Strands *strands, const Parts *parts, PetscInt view, Spot spot, PetscInt region,
                      PetscScalar normal, Variation *variation, Births *births);

/* Fails the variation if a coating would be born where there is no edge, or between walls. */
void BirthsCheckCoatings(const Parts *parts, Variation *variation);
