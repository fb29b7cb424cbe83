/* The fit that finds poles, and the C calls for resonances. */
#include "harness.h"
#include "numerics/loewner.h"

#define SIZE 3
#define SAMPLES 8

/* The first two are one double pole. */
static const PetscScalar knownPoles[] = {0.2 - 1e-6 * I, 0.2 - 1e-6 * I, -0.4 - 0.3 * I};

static PetscErrorCode AFitFindsADoublePoleTwice(void)
{
  Owned(BlockDestroy) Block samples = {0};
  Owned(PoleSumDestroy) PoleSum sum = {0};
  PetscScalar places[SAMPLES];

  PetscCall(BlockCreate(SIZE, SIZE * SAMPLES, &samples));
  for (PetscInt k = 0; k < SAMPLES; k++) {
    places[k] = I * cexp(2 * M_PI * I * k / SAMPLES);
    for (PetscInt j = 0; j < LENGTH(knownPoles); j++)
      for (PetscInt i = 0; i < SIZE * SIZE; i++) {
        const PetscInt row = i % SIZE, column = i / SIZE;

        At(samples, row, SIZE * k + column) += cexp(I * j * (row + 2 * column)) / (places[k] - knownPoles[j]);
      }
  }
  PetscCall(PoleSumFit(places, samples, 1e-10, &sum));
  Expect(sum.rates.rows == LENGTH(knownPoles));
  for (PetscInt j = 0; j < LENGTH(knownPoles); j++) {
    PetscInt found = 0;

    for (PetscInt i = 0; i < sum.rates.rows; i++) found += cabs(PoleSumPole(&sum, i) - knownPoles[j]) < 1e-12;
    Expect(found == (j < 2 ? 2 : 1));
  }
  return PETSC_SUCCESS;
}

/* A film of index 3 and thickness 1 on a conductor has exp(6i k0) = -2 in TE. */
static PetscErrorCode TheCallsGiveAFilmsPoles(void)
{
  Owned(PeriScatDestroy) PeriScat scat = NULL;
  PetscScalar k0;
  PetscReal error;
  PetscInt count;
  NEP solver;

  PetscCall(TestCreateFromOptions("-layer_materials 3 -layer_thicknesses 1 -tol 1e-9", &scat));
  PetscCall(PeriScatSetResonances(scat, 1.6, 2.5, 3));
  PetscCall(PeriScatGetNEP(scat, &solver));
  PetscCall(NEPSetType(solver, NEPRII));
  ExpectRefusal(PeriScatGetResonanceCount(scat, &count), "PeriScatSolve");
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatGetResonanceCount(scat, &count));
  Expect(count == 2);
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(PeriScatGetResonance(scat, i, &k0, &error));
    ExpectBelow(cabs(6 * k0 / CMPLX((5 + 2 * i) * M_PI, -log(2)) - 1), error);
    ExpectBelow(error, 1e-9);
  }
  ExpectRefusal(PeriScatGetResonance(scat, count, &k0, NULL), "none has index 2");
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(AFitFindsADoublePoleTwice), TEST_CASE(TheCallsGiveAFilmsPoles))
