/* Gauss-Legendre rules on [0, 1], and interpolation from their nodes. */
#pragma once
#include "base/support.h"

#define GAUSS_MAX 64 /* the most nodes of a rule */

typedef struct {
  PetscInt size;
  double nodes[GAUSS_MAX], weights[GAUSS_MAX], barycentric[GAUSS_MAX];
} GaussRule;

/* Rules by size, each computed when it is first asked for. Starts zeroed. */
typedef struct {
  GaussRule rules[GAUSS_MAX + 1];
} GaussCache;

/* One that lasts as long as the process does. */
GaussCache *GaussShared(void);

const GaussRule *GaussGet(GaussCache *cache, PetscInt size);

/* basis[j] = the j-th Lagrange polynomial of the rule's nodes at t. */
void GaussBasis(const GaussRule *rule, double t, double basis[]);

#define GAUSS_LANES 8 /* doubles in a vector */

typedef double GaussLanes
    __attribute__((vector_size(GAUSS_LANES * sizeof(double)), aligned(sizeof(double)), may_alias));

/* The same for several t, each with a row of `bases`. Zeros follow each basis, up to a whole number of vectors. */
void GaussBases(const GaussRule *rule, PetscInt count, const double t[], double bases[][GAUSS_MAX]);
