/* A rational fit of a square matrix function, by Loewner's framework. Each pole has a residue of rank 1, so a double
   pole of the matrix comes twice. */
#pragma once
#include "block.h"

/* The sum over j of left_j right_j/(1 + rate_j (z - centre)). A rate of 0 gives a constant. */
typedef struct {
  PetscScalar centre;
  Block rates;       /* one column */
  Block left, right; /* a column and a row for each term */
} PoleSum;

/* `samples` has the matrix at each of an even number of places, side by side. The first place is the centre, and must
   be far from the poles. Terms below `noise` times the largest are left out. It replaces the sum, which may be
   empty. */
PetscErrorCode PoleSumFit(const PetscScalar places[], Block samples, double noise, PoleSum *sum);
PetscErrorCode PoleSumDestroy(PoleSum *sum);

/* Leaves out the terms that are marked in `omitted`, which may be NULL. */
void PoleSumEvaluate(const PoleSum *sum, PetscScalar z, const bool omitted[], Block value);

static inline PetscScalar PoleSumPole(const PoleSum *sum, PetscInt j)
{
  return sum->centre - 1 / sum->rates.values[j];
}

/* The norm of a pole's residue, which is left_j right_j/rate_j. */
static inline double PoleSumResidue(const PoleSum *sum, PetscInt j)
{
  return BlockNorm(BlockColumns(sum->left, j, 1)) * BlockNorm(BlockRows(sum->right, j, 1)) /
         Modulus(sum->rates.values[j]);
}
