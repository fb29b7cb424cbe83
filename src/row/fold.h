/* Folds the plane waves of a half space into one Brillouin zone. Waves whose alphas differ by 2 pi/T share a matrix,
   and meet the Wood anomalies together. So the zone is cut at those, and each interval stands for several copies. */
#pragma once
#include "plan/plan.h"

#define MOST_COPIES 24 /* of one fold, which bounds the memory of their traces; further copies make another fold */

/* Copy j has the alphas from start + j spacing on, over `width`. */
typedef struct {
  double k, start, width, spacing;
  PetscInt copies;
} Fold;

typedef struct {
  PetscInt count;
  Fold *at;
} Folds;

/* Covers |alpha| <= largest k, and may pass that by less than an order. It leaves the list empty where folding would
   gain nothing, or would cost digits. */
PetscErrorCode FoldsCreate(const Plan *plan, const Physics *physics, PetscInt half, double largest, Folds *folds);
void FoldsDestroy(Folds *folds);

/* The angle of a copy's wave at these distances from the interval's two ends, continued as in sommerfeld.h. `slope`, if
   it is not NULL, gets 1/|beta|. Both keep their digits up to grazing. */
double FoldPlace(const Fold *fold, PetscInt copy, double fromStart, double fromEnd, double *slope);
