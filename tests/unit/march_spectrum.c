/* The eigenvalues of R, the directions of their modes, and the norms of its powers. */
#include "known_guides.h"
#include "march/bloch.h"

/* R+ = [a c; 0 b], whose powers grow before they decay. */
static Guide TriangularGuide(PetscScalar a, PetscScalar b, PetscScalar c)
{
  const Table unit = RandomTable(2, I, 0);
  Guide guide = {.R = {RandomTable(2, 0.1, 0), {2, {{a, c}, {0, b}}}}, .N = {unit, unit}};

  DeriveBlocks(&guide);
  return guide;
}

/* The largest singular value of [a c; 0 b]^power. */
static double TriangularNorm(PetscScalar a, PetscScalar b, PetscScalar c, PetscInt power)
{
  const PetscScalar first = cpow(a, power), second = cpow(b, power);
  const double corner = cabs(c * (first - second) / (a - b));

  return (hypot(cabs(first) + cabs(second), corner) + hypot(cabs(first) - cabs(second), corner)) / 2;
}

static PetscErrorCode CheckLeadingModes(PeriMarch march, const Guide *guide, PetscInt count)
{
  PetscScalar eigenvalue, flux[MOST];
  double residual, condition;

  PetscFunctionBeginUser;
  for (PetscInt j = 0; j < count; j++) {
    PetscCall(PeriMarchGetMode(march, j, &eigenvalue, &residual, &condition, flux));
    ExpectBelow(cabs(eigenvalue - guide->R[0].at[j][j]), 1e-12);
    ExpectBelow(residual, 1e-12);
    ExpectBelow(fabs(condition - 1), 1e-10);
    ExpectBelow(fabs(cabs(flux[j]) - 1), 1e-10);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SpectrumMatchesClosedForm(void)
{
  const Guide guide = ModalGuide(MOST, PetscCMPLX(8, 0.05));
  PeriMarch march;
  PetscInt count;
  double radius;
  EPS solver;

  for (PetscInt i = 0; i < 4; i++) {
    const PeriSide side = (PeriSide)(i / 2);

    PetscCall(CreateMarch(types[i % 2], MATAIJ, &guide, &march));
    PetscCall(PeriMarchSolve(march));
    PetscCall(PeriMarchGetChecks(march, side, NULL, &radius));
    ExpectBelow(fabs(radius - cabs(guide.R[0].at[0][0])), 1e-12);
    PetscCall(PeriMarchComputeSpectrum(march, side, &count));
    Expect(count == MOST);
    PetscCall(CheckLeadingModes(march, &guide, 6));
    PetscCall(PeriMarchGetEPS(march, &solver));
    PetscCall(EPSSetDimensions(solver, 3, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(PeriMarchComputeSpectrum(march, side, &count));
    Expect(count == 3);
    PetscCall(CheckLeadingModes(march, &guide, count));
    ExpectRefusal(PeriMarchGetMode(march, count, NULL, NULL, NULL, NULL), "none has index 3");
    PetscCall(PeriMarchDestroy(&march));
  }
  return PETSC_SUCCESS;
}

/* The wall's metric is diag(sqrt(weight)/|scale|) = diag(2, 1/4), which multiplies the corner c by 8. */
static PetscErrorCode CreateWeightedMarch(PetscInt type, PetscScalar a, PetscScalar b, PetscScalar c, PeriMarch *march)
{
  const Guide guide = TriangularGuide(a, b, c / 8);

  PetscFunctionBeginUser;
  PetscCall(CreateMarch(types[type], MATDENSE, &guide, march));
  PetscCall(PeriMarchSetWall(*march, (const PetscReal[]){4, 0.25}, (const PetscScalar[]){1, 2 * I}));
  PetscCall(SolveAndCompare(*march, &guide));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ModesUseTheWallsMetric(void)
{
  const PetscScalar a = 0.9, b = 0.5 * I, c = 4;
  PetscScalar eigenvalue, flux[2];
  PeriMarch march;
  double condition;

  for (PetscInt type = 0; type < 2; type++) {
    PetscCall(CreateWeightedMarch(type, a, b, c, &march));
    PetscCall(PeriMarchComputeSpectrum(march, PERI_RIGHT, NULL));
    PetscCall(PeriMarchGetMode(march, 1, &eigenvalue, NULL, &condition, flux));
    ExpectBelow(cabs(eigenvalue - b), 1e-13);
    ExpectBelow(fabs(condition - hypot(1, cabs(c / (a - b)))), 1e-12);
    ExpectBelow(cabs(flux[0] / flux[1] - c / 8 / (b - a)), 1e-13);
    ExpectBelow(fabs(hypot(2 * cabs(flux[0]), cabs(flux[1]) / 4) - 1), 1e-13);
    PetscCall(PeriMarchDestroy(&march));
  }
  return PETSC_SUCCESS;
}

/* These contract from the first power, from the ninth, and only after some hundreds. */
static PetscErrorCode PowersMatchClosedForm(void)
{
  const PetscScalar entries[][3] = {{0.5, 0.2 * I, 0.3}, {0.8, 0.5 * I, 6}, {0.99, 0.9, 3}};
  const PetscInt powers[] = {0, 1, 2, 7, 100};
  PeriMarch march;

  for (PetscInt i = 0; i < 2 * LENGTH(entries); i++) {
    const PetscScalar a = entries[i / 2][0], b = entries[i / 2][1], c = entries[i / 2][2];
    PetscInt expected = 1, found;
    double norm;

    PetscCall(CreateWeightedMarch(i % 2, a, b, c, &march));
    for (PetscInt j = 0; j < LENGTH(powers); j++) {
      PetscCall(PeriMarchComputePowerNorm(march, PERI_RIGHT, powers[j], &norm));
      ExpectBelow(fabs(norm / TriangularNorm(a, b, c, powers[j]) - 1), 1e-11);
    }
    while (TriangularNorm(a, b, c, expected) >= 1) expected++;
    PetscCall(PeriMarchComputeContractingPower(march, PERI_RIGHT, &found));
    Expect(found == expected);
    PetscCall(PeriMarchComputeContractingPower(march, PERI_LEFT, &found));
    Expect(found == 1);
    PetscCall(PeriMarchDestroy(&march));
  }
  return PETSC_SUCCESS;
}

/* Below the real axis of k0, each of these right-going modes has a flux against its decay. Two are in stop bands at
   nearly one depth, and one in a deep stop band. The others are outgoing and grow, with phases near those. */
static PetscErrorCode OnlyStoppedModesArePaired(void)
{
  const Heading right[] = {{-0.3, 0.02, -0.5, false},
                           {-0.301, 0.01, -0.5, false},
                           {-1.31, -0.2, -0.15, false},
                           {0.048, -0.737, 0.9, false},
                           {0.1, 0.15, 0.9, false}};
  Heading modes[2 * LENGTH(right)];
  struct _p_PeriMarch march = {.mostGrowth = 1.3};

  for (PetscInt i = 0; i < LENGTH(right); i++) {
    modes[2 * i] = right[i];
    modes[2 * i + 1] = (Heading){-right[i].growth, -right[i].phase, -right[i].energy, false};
  }
  MarchPairModes(&march, LENGTH(modes), modes);
  for (PetscInt i = 0; i < LENGTH(modes); i++) Expect(HeadsRight(modes[i]) == (i % 2 == 0));
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(SpectrumMatchesClosedForm), TEST_CASE(ModesUseTheWallsMetric), TEST_CASE(PowersMatchClosedForm),
          TEST_CASE(OnlyStoppedModesArePaired))
