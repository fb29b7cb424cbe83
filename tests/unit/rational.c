/* Rational fits with one denominator. */
#include "numerics/rational.h"
#include "harness.h"

#define POLES 3

static const PetscScalar knownPoles[POLES] = {0.3 - 1e-7 * I, -0.5 - 0.1 * I, 2 + I};

/* Function i has the residue (i + 1)^(j/2) Im(pole j) at pole j. */
static PetscScalar Resonant(PetscInt i, PetscScalar z)
{
  PetscScalar sum = i % 3;

  for (PetscInt j = 0; j < POLES; j++) sum += pow(i + 1, j / 2.0) * cimag(knownPoles[j]) / (z - knownPoles[j]);
  return sum;
}

/* No sample is near the narrow line. With 40 functions there are more of them than of samples. */
static PetscErrorCode FitFindsPolesAndResidues(void)
{
  PetscScalar abscissae[12], poles[12], fitted[40];

  for (PetscInt functions = 1; functions <= LENGTH(fitted); functions += 13) {
    Owned(RationalDestroy) Rational fit = {0};
    Owned(BlockDestroy) Block values = {0};
    PetscInt count;

    PetscCall(BlockCreate(functions, LENGTH(abscissae), &values));
    for (PetscInt k = 0; k < values.columns; k++) {
      abscissae[k] = cos(M_PI * k / (values.columns - 1));
      for (PetscInt i = 0; i < functions; i++) At(values, i, k) = Resonant(i, abscissae[k]);
    }
    PetscCall(RationalFit(abscissae, values, 1e-12, &fit));
    PetscCall(RationalPoles(&fit, &count, poles));
    Expect(count == POLES && fit.misfit <= 1e-12);
    for (PetscInt j = 0; j < POLES; j++) {
      PetscInt nearest = 0;
      for (PetscInt k = 1; k < count; k++)
        if (cabs(poles[k] - knownPoles[j]) < cabs(poles[nearest] - knownPoles[j])) nearest = k;
      ExpectBelow(cabs(poles[nearest] - knownPoles[j]), 1e-8);
      ExpectBelow(
          fabs(RationalResidue(&fit, poles[nearest]) / pow(functions, j / 2.0) / fabs(cimag(knownPoles[j])) - 1), 1e-5);
    }
    RationalEvaluate(&fit, 0.1 + 0.4 * I, fitted);
    for (PetscInt i = 0; i < functions; i++) ExpectBelow(cabs(fitted[i] - Resonant(i, 0.1 + 0.4 * I)), 1e-10);
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode FitContinuesOffTheAxis(void)
{
  PetscScalar abscissae[40], values[40], fitted;
  Owned(RationalDestroy) Rational fit = {0};

  for (PetscInt k = 0; k < LENGTH(values); k++) {
    abscissae[k] = 1 + k / 39.0;
    values[k] = csqrt(abscissae[k]) * cexp(I * abscissae[k]);
  }
  PetscCall(RationalFit(abscissae, BlockOfArray(values, 1, LENGTH(values)), 1e-13, &fit));
  RationalEvaluate(&fit, 1.5 - 0.1 * I, &fitted);
  ExpectBelow(cabs(fitted - csqrt(1.5 - 0.1 * I) * cexp(I * (1.5 - 0.1 * I))), 1e-11);
  RationalEvaluate(&fit, abscissae[0], &fitted);
  Expect(fitted == values[0]);
  return PETSC_SUCCESS;
}

static PetscErrorCode FitReportsWhatItCannotReach(void)
{
  PetscScalar abscissae[9], values[9], poles[9];
  Owned(RationalDestroy) Rational noise = {0}, single = {0};
  PetscInt count;

  for (PetscInt k = 0; k < LENGTH(values); k++) abscissae[k] = k, values[k] = TestRandom(-1, 1);
  PetscCall(RationalFit(abscissae, BlockOfArray(values, 1, 8), 1e-13, &noise));
  Expect(noise.count <= 4 && noise.misfit > 1e-3);
  PetscCall(RationalFit(abscissae, BlockOfArray(values, 1, 1), 0, &single));
  PetscCall(RationalPoles(&single, &count, poles));
  Expect(single.count == 1 && single.misfit == 0 && count == 0);
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(FitFindsPolesAndResidues), TEST_CASE(FitContinuesOffTheAxis),
          TEST_CASE(FitReportsWhatItCannotReach))
