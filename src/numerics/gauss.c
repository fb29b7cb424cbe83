/* Computes and caches Gauss-Legendre rules, and interpolates on their nodes. */
#include "gauss.h"

/* P_n(x) and its derivative. */
static void Legendre(PetscInt degree, long double x, long double *value, long double *slope)
{
  long double before = 1, current = x;

  for (PetscInt n = 2; n <= degree; n++) {
    const long double next = ((2 * n - 1) * x * current - (n - 1) * before) / n;
    before = current;
    current = next;
  }
  *value = current;
  *slope = degree * (x * current - before) / (x * x - 1);
}

#define MOST_NEWTON_STEPS 5 /* from an asymptotic first guess, which is good to a few digits */
#define NODE_ERROR 1e-19L   /* about the rounding of an 80-bit long double */

/* Newton's method in extended precision. PETSc's rules are accurate only in absolute terms, and graded panels raise
   the smallest nodes to a power. */
static void Compute(PetscInt size, GaussRule *rule)
{
  rule->size = size;
  for (PetscInt i = 0; i < (size + 1) / 2; i++) {
    const PetscInt mirror = size - 1 - i;
    long double x = (1 / (8.0 * size * size) - 1) * cos(M_PI * (i + 0.75) / (size + 0.5)), value, slope;

    for (PetscInt iteration = 0; iteration < MOST_NEWTON_STEPS && (!iteration || fabsl(value / slope) > NODE_ERROR);
         iteration++) {
      Legendre(size, x, &value, &slope);
      x -= value / slope;
    }
    rule->nodes[i] = (double)((1 + x) / 2);
    rule->nodes[mirror] = (double)((1 - x) / 2);
    rule->weights[i] = rule->weights[mirror] = (double)(1 / ((1 - x * x) * slope * slope));
    rule->barycentric[i] = (double)(1 / slope);
    rule->barycentric[mirror] = (double)((size % 2 ? 1 : -1) / slope);
  }
}

GaussCache *GaussShared(void)
{
  static GaussCache shared;

  return &shared;
}

const GaussRule *GaussGet(GaussCache *cache, PetscInt size)
{
  if (!cache->rules[size].size) Compute(size, &cache->rules[size]);
  return &cache->rules[size];
}

/* The barycentric weights beyond a rule's size are 0. The two loops are apart so that their divisions overlap. */
VECTORISED void GaussBases(const GaussRule *rule, PetscInt count, const double t[], double bases[][GAUSS_MAX])
{
  const double hair = 1e-200; /* on a node, makes its term swamp the others without a branch */
  const PetscInt size = rule->size;

  for (PetscInt i = 0; i < count; i++)
    for (PetscInt j = 0; j < size; j += GAUSS_LANES)
      *(GaussLanes *)&bases[i][j] =
          *(const GaussLanes *)&rule->barycentric[j] / ((t[i] - *(const GaussLanes *)&rule->nodes[j]) + hair);
  for (PetscInt i = 0; i < count; i++) {
    GaussLanes sums = {0};

    for (PetscInt j = 0; j < size; j += GAUSS_LANES) sums += *(GaussLanes *)&bases[i][j];
    const double scale =
        1 / (((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7])));
    for (PetscInt j = 0; j < size; j += GAUSS_LANES) *(GaussLanes *)&bases[i][j] *= scale;
  }
}

void GaussBasis(const GaussRule *rule, double t, double basis[])
{
  double padded[1][GAUSS_MAX];

  GaussBases(rule, 1, &t, padded);
  memcpy(basis, padded[0], rule->size * sizeof *basis);
}
