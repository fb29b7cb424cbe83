/* Chooses the order in which a GroupedLU eliminates its groups, so that few zero blocks fill in. */
#pragma once
#include "base/support.h"

typedef struct {
  PetscInt count;
  PetscInt *sizes;
  bool *urgent;      /* these groups go before all others */
  bool *filled;      /* by rows, groups by groups: whether the block is not zero */
  PetscInt *places;  /* the result: each group's place in the order */
  double entries;    /* of the factors */
  double operations; /* real ones, with an allowance for each product of two blocks */
} Ordering;

/* All of its arrays start as zeros. */
PetscErrorCode OrderingCreate(PetscInt count, Ordering *ordering);
PetscErrorCode OrderingDestroy(Ordering *ordering);

static inline bool *OrderingFilled(const Ordering *ordering, PetscInt row, PetscInt column)
{
  return &ordering->filled[(size_t)row * (size_t)ordering->count + (size_t)column];
}

/* Sets the places and the cost, and adds the blocks that fill in. */
PetscErrorCode OrderingChoose(Ordering *ordering);
