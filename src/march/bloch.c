/* Bloch modes, from the quadratic pencil of the cell's blocks. */
#include "bloch.h"
#include "numerics/schur.h"

#define NEAR_CIRCLE 0.05        /* |ln |lambda|| below which a mode may be a guided wave that absorption has moved */
#define INVERSE_ITERATIONS 3    /* lambda is right to rounding, so one would do unless another eigenvalue is close */
#define NUDGE (4 * DBL_EPSILON) /* moves lambda off the eigenvalue, at which a pivot could be exactly 0 */
#define START_PHASE 0.01        /* a node's, which keeps the starting vector from being orthogonal to an odd mode */

/* The sum of a pair's growths, over their difference. Between the cuts of its band's edges, it is below 1/sqrt(2). */
#define MOST_PAIR_OFFSET 0.75

static void FillPencil(PeriMarch march, PetscScalar lambda, Block pencil)
{
  BlockCopy(1, march->blocks[1][0], pencil);
  BlockAdd(-lambda, march->blocks[0][0], pencil);
  BlockAdd(-lambda, march->blocks[1][1], pencil);
  BlockAdd(lambda * lambda, march->blocks[0][1], pencil);
}

PetscErrorCode MarchModeValue(PeriMarch march, PetscScalar lambda, Block flux, Block value)
{
  PetscFunctionBegin;
  PetscCall(BlockMultiply(-1, march->blocks[0][0], flux, 0, value));
  PetscCall(BlockMultiply(lambda, march->blocks[0][1], flux, 1, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MarchFactorPencil(PeriMarch march, PetscScalar lambda)
{
  Block pencil;

  PetscFunctionBegin;
  PetscCall(SolverNewMatrix(march->solver, march->size, &pencil));
  FillPencil(march, lambda, pencil);
  PetscCall(SolverFactor(march->solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Inverse iteration f <- Q(lambda)^-1 Q'(lambda) f, for the pencil Q = N10 - lambda (N00 + N11) + lambda^2 N01. */
PetscErrorCode MarchBlochMode(PeriMarch march, PetscScalar lambda, Block flux, Block value)
{
  PetscFunctionBegin;
  PetscCall(MarchFactorPencil(march, lambda * (1 + NUDGE)));
  for (PetscInt i = 0; i < march->size; i++) flux.values[i] = march->scales[i] * cexp(I * START_PHASE * i);
  for (PetscInt iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    PetscCall(MarchModeValue(march, 2 * lambda, flux, value));
    PetscCall(BlockMultiply(-1, march->blocks[1][1], flux, 1, value));
    PetscCall(SolverApply(march->solver, value));
    BlockCopy(1 / BlockNorm(value), value, flux);
  }
  PetscCall(MarchModeValue(march, lambda, flux, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool MarchIsNearCircle(PeriMarch march, double growth)
{
  return !march->cannotGuide && fabs(growth) < NEAR_CIRCLE + march->mostGrowth;
}

/* The lambda that best fits u = (lambda N01 - N00) f. */
static PetscScalar Multiplier(PeriMarch march, Block flux, Block value)
{
  PetscScalar overlap = 0;
  double size = 0;

  for (PetscInt i = 0; i < march->size; i++) {
    PetscScalar across = 0, rest = value.values[i];

    for (PetscInt j = 0; j < march->size; j++) {
      across += At(march->blocks[0][1], i, j) * flux.values[j];
      rest += At(march->blocks[0][0], i, j) * flux.values[j];
    }
    overlap += conj(across) * rest;
    size += Square(Modulus(across));
  }
  return overlap / size;
}

/* The energy flux is Im integral conj(u) du/dx1. Only a complex k0 needs the phase. */
Heading MarchHeading(PeriMarch march, double growth, Block flux, Block value)
{
  double energy = 0, fluxSize = 0, valueSize = 0;

  for (PetscInt i = 0; i < march->size; i++) {
    const PetscScalar slope = flux.values[i] / march->scales[i];

    energy += march->weights[i] * cimag(conj(value.values[i]) * slope);
    fluxSize += march->weights[i] * Square(Modulus(slope));
    valueSize += march->weights[i] * Square(Modulus(value.values[i]));
  }
  return (Heading){growth, march->mostGrowth > 0 ? carg(Multiplier(march, flux, value)) : 0,
                   energy / sqrt(fluxSize * valueSize), false};
}

static bool MayBePaired(Heading mode)
{
  return !mode.paired && mode.energy * mode.growth > 0;
}

/* How far two modes are from a stop band's pair, lambda and 1/conj(lambda). It is infinite unless their ln lambda
   differ more in the real part than in the imaginary one, which puts a branch cut at 45 degrees below each edge. */
static double PairMismatch(Heading one, Heading other)
{
  const double gap = fabs(one.growth - other.growth), offset = fabs(one.growth + other.growth);
  const double turn = fabs(remainder(one.phase - other.phase, 2 * M_PI));

  return turn < gap && offset < MOST_PAIR_OFFSET * gap ? hypot(offset, turn) : INFINITY;
}

/* Marks the best pair among the modes that are left, if there is one. */
static bool MarkBestPair(PetscInt count, Heading headings[])
{
  Heading *best[2] = {NULL, NULL};
  double least = INFINITY;

  for (Heading *one = headings; one < headings + count; one++)
    for (Heading *other = headings; other < one && MayBePaired(*one); other++)
      if (MayBePaired(*other) && PairMismatch(*one, *other) < least) {
        least = PairMismatch(*one, *other);
        best[0] = one;
        best[1] = other;
      }
  if (best[0]) best[0]->paired = best[1]->paired = true;
  return best[0] != NULL;
}

/* The best pairs come first, and no mode has two partners. Otherwise one that is deep in a stop band would claim the
   outgoing modes of other bands. */
void MarchPairModes(PeriMarch march, PetscInt count, Heading headings[])
{
  for (bool found = march->mostGrowth > 0; found;) found = MarkBestPair(count, headings);
}

/* Without loss, energy (1 - |lambda|^2) = 0: one of the energy and the growth is zero but for errors, so the larger of
   the two gives the direction. */
bool HeadsRight(Heading mode)
{
  return !mode.paired && fabs(mode.energy) > fabs(mode.growth) ? mode.energy > 0 : mode.growth < 0;
}

PetscErrorCode MarchFindEigenvalues(PeriMarch march, Block marching)
{
  Block scaled;

  PetscFunctionBegin;
  if (march->rightGoing) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(march->size, &march->rightGoing));
  PetscCall(BlockDuplicate(marching, &scaled));
  for (PetscInt j = 0; j < march->size; j++)
    for (PetscInt i = 0; i < march->size; i++) At(scaled, i, j) *= MarchMetric(march, i) / MarchMetric(march, j);
  PetscCall(DenseEigenvalues(scaled, march->rightGoing));
  PetscCall(BlockDestroy(&scaled));
  march->edgeDistance = INFINITY;
  for (PetscInt i = 0; i < march->size; i++)
    march->edgeDistance = fmin(march->edgeDistance, Modulus(march->rightGoing[i] + 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}
