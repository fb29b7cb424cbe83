/* The march object on a caller's blocks, through the public interface. */
#include "harness.h"
#include <periscat_march.h>

#define MOST 24 /* unknowns a wall */

static const PeriMarchType types[] = {PERIMARCHDOUBLING, PERIMARCHSPECTRAL};

typedef struct {
  PetscInt size;
  PetscScalar at[MOST][MOST];
} Table;

/* A cell's blocks N00, N01, N10, N11, and the operators that they must give on each side. */
typedef struct {
  Table blocks[4], R[2], N[2];
} Guide;

/* sum + factor left right */
static Table AddProduct(Table sum, PetscScalar factor, const Table *left, const Table *right)
{
  sum.size = left->size;
  for (PetscInt i = 0; i < sum.size; i++)
    for (PetscInt l = 0; l < sum.size; l++)
      for (PetscInt j = 0; j < sum.size; j++) sum.at[i][j] += factor * left->at[i][l] * right->at[l][j];
  return sum;
}

static Table Sum(Table sum, PetscScalar factor, const Table *other)
{
  for (PetscInt i = 0; i < sum.size; i++)
    for (PetscInt j = 0; j < sum.size; j++) sum.at[i][j] += factor * other->at[i][j];
  return sum;
}

static double Norm(Table table)
{
  double norm = 0;

  for (PetscInt i = 0; i < table.size; i++)
    for (PetscInt j = 0; j < table.size; j++) norm = hypot(norm, cabs(table.at[i][j]));
  return norm;
}

static Table RandomTable(PetscInt size, PetscScalar diagonal, double spread)
{
  Table table = {.size = size};

  for (PetscInt i = 0; i < size; i++)
    for (PetscInt j = 0; j < size; j++) {
      const double real = TestRandom(-spread, spread);

      table.at[i][j] = PetscCMPLX(real, TestRandom(-spread, spread)) + diagonal * (i == j);
    }
  return table;
}

/* The blocks that have the given operators: N10 = (N+ + N- + N10 R-) R+ and N11 = N- + N10 R-, and their mirrors. */
static void DeriveBlocks(Guide *guide)
{
  const Table both = Sum(guide->N[0], 1, &guide->N[1]);

  for (PetscInt side = 0; side < 2; side++) {
    Table cross = {.size = both.size};

    for (PetscInt iteration = 0; iteration < 60; iteration++) {
      const Table loaded = AddProduct(both, 1, &cross, &guide->R[1 - side]);

      cross = AddProduct((Table){0}, 1, &loaded, &guide->R[side]);
    }
    guide->blocks[1 + side] = cross;
    guide->blocks[3 * side] = AddProduct(guide->N[1 - side], 1, &cross, &guide->R[1 - side]);
  }
}

/* Full blocks with no symmetry, so that a transposition or a swap of the sides shows. */
static Guide RandomGuide(PetscInt size)
{
  Guide guide;

  for (PetscInt side = 0; side < 2; side++) {
    guide.R[side] = RandomTable(size, 0, 0.6 / sqrt(size));
    guide.N[side] = RandomTable(size, I, 0.3 / sqrt(size));
  }
  DeriveBlocks(&guide);
  return guide;
}

/* The unit strip in its modes u'' + b^2 u = 0, with b^2 = k^2 - (j pi)^2 and a period of 1/2: N00 = -cot(b/2)/b,
   N01 = -1/(b sin(b/2)), R = exp(i b/2) and N = i/b. */
static Guide ModalGuide(PetscInt size, PetscScalar k)
{
  const Table zero = {.size = size};
  Guide guide = {{zero, zero, zero, zero}, {zero, zero}, {zero, zero}};

  for (PetscInt j = 0; j < size; j++) {
    const PetscScalar b = csqrt(k * k - Square((j + 1) * M_PI));

    guide.blocks[0].at[j][j] = guide.blocks[3].at[j][j] = -1 / (b * ctan(b / 2));
    guide.blocks[1].at[j][j] = guide.blocks[2].at[j][j] = -1 / (b * csin(b / 2));
    guide.R[0].at[j][j] = guide.R[1].at[j][j] = cexp(I * b / 2);
    guide.N[0].at[j][j] = guide.N[1].at[j][j] = I / b;
  }
  return guide;
}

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

static PetscErrorCode ToMatrix(MPI_Comm comm, MatType type, const Table *table, Mat *matrix)
{
  PetscInt from, to;

  PetscFunctionBeginUser;
  PetscCall(MatCreate(comm, matrix));
  PetscCall(MatSetSizes(*matrix, PETSC_DECIDE, PETSC_DECIDE, table->size, table->size));
  PetscCall(MatSetType(*matrix, type));
  PetscCall(MatSetUp(*matrix));
  PetscCall(MatGetOwnershipRange(*matrix, &from, &to));
  for (PetscInt i = from; i < to; i++)
    for (PetscInt j = 0; j < table->size; j++)
      if (table->at[i][j] != 0) PetscCall(MatSetValue(*matrix, i, j, table->at[i][j], INSERT_VALUES));
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ToTable(Mat matrix, Table *table)
{
  PetscFunctionBeginUser;
  *table = (Table){0};
  PetscCall(MatGetSize(matrix, &table->size, NULL));
  for (PetscInt i = 0; i < table->size; i++)
    for (PetscInt j = 0; j < table->size; j++) PetscCall(MatGetValue(matrix, i, j, &table->at[i][j]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetBlocks(PeriMarch march, MatType storage, const Guide *guide)
{
  Mat blocks[4];

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < 4; i++) PetscCall(ToMatrix(PETSC_COMM_WORLD, storage, &guide->blocks[i], &blocks[i]));
  PetscCall(PeriMarchSetBlocks(march, blocks[0], blocks[1], blocks[2], blocks[3]));
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatZeroEntries(blocks[i])); /* the march must have its own copies */
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatDestroy(&blocks[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateMarch(PeriMarchType type, MatType storage, const Guide *guide, PeriMarch *march)
{
  PetscFunctionBeginUser;
  PetscCall(PeriMarchCreate(PETSC_COMM_WORLD, march));
  PetscCall(PeriMarchSetType(*march, type));
  PetscCall(SetBlocks(*march, storage, guide));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetOperators(PeriMarch march, PetscInt side, Table *R, Table *N)
{
  Mat marching, lateral;

  PetscFunctionBeginUser;
  PetscCall(PeriMarchGetOperators(march, (PeriSide)side, &marching, &lateral));
  PetscCall(ToTable(marching, R));
  PetscCall(ToTable(lateral, N));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndCompare(PeriMarch march, const Guide *guide)
{
  Table R, N;

  PetscFunctionBeginUser;
  PetscCall(PeriMarchSolve(march));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(GetOperators(march, side, &R, &N));
    ExpectBelow(Norm(Sum(R, -1, &guide->R[side])), 1e-12 * Norm(guide->R[side]));
    ExpectBelow(Norm(Sum(N, -1, &guide->N[side])), 1e-12 * Norm(guide->N[side]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OperatorsMatchClosedForms(void)
{
  const Guide guides[] = {ModalGuide(MOST, PetscCMPLX(8, 0.05)), ModalGuide(1, PetscCMPLX(4, 1)), RandomGuide(3),
                          RandomGuide(MOST)};
  PeriMarch march;

  for (PetscInt variant = 0; variant < 4; variant++) {
    const MatType storage = variant / 2 ? MATDENSE : MATAIJ;

    PetscCall(CreateMarch(types[variant % 2], storage, &guides[0], &march));
    for (PetscInt i = 0; i < LENGTH(guides); i++) {
      PetscCall(SetBlocks(march, storage, &guides[i]));
      PetscCall(SolveAndCompare(march, &guides[i]));
    }
    PetscCall(PeriMarchDestroy(&march));
  }
  return PETSC_SUCCESS;
}

/* N10 - (N00 + N11) R+ + N01 R+^2 = 0 and N+ = N00 - N01 R+, and their mirrors, for blocks that are merely random. */
static PetscErrorCode OperatorsSatisfyTheirEquations(void)
{
  Table blocks[4], R, N;
  Guide guide;
  PeriMarch march;
  Mat held[4];

  for (PetscInt i = 0; i < 4; i++) guide.blocks[i] = RandomTable(MOST, i % 3 ? 0 : 1, 0.1);
  for (PetscInt type = 0; type < 2; type++) {
    PetscCall(CreateMarch(types[type], MATDENSE, &guide, &march));
    PetscCall(PeriMarchSolve(march));
    PetscCall(PeriMarchGetBlocks(march, &held[0], &held[1], &held[2], &held[3]));
    for (PetscInt i = 0; i < 4; i++) PetscCall(ToTable(held[i], &blocks[i]));
    for (PetscInt i = 0; i < 4; i++) Expect(Norm(Sum(blocks[i], -1, &guide.blocks[i])) == 0);
    for (PetscInt side = 0; side < 2; side++) {
      const Table own = Sum(blocks[0], 1, &blocks[3]);
      double residual, radius;

      PetscCall(GetOperators(march, side, &R, &N));
      const Table factor = AddProduct(own, -1, &blocks[2 - side], &R);
      ExpectBelow(Norm(AddProduct(blocks[1 + side], -1, &factor, &R)), 1e-13 * Norm(own));
      ExpectBelow(Norm(Sum(AddProduct(N, 1, &blocks[2 - side], &R), -1, &blocks[3 - 3 * side])), 1e-13 * Norm(own));
      PetscCall(PeriMarchGetChecks(march, (PeriSide)side, &residual, &radius));
      Expect(residual < 1e-13 && radius > 0 && radius < 1);
    }
    PetscCall(PeriMarchDestroy(&march));
  }
  return PETSC_SUCCESS;
}

/* Two modes propagate, with eigenvalues in opposite half planes, so only the energy flux can tell their direction. */
static PetscErrorCode LosslessGuideNeedsSpectral(void)
{
  const Guide guide = ModalGuide(6, 8);
  PeriMarch march;
  PetscInt power;
  double radius;

  Expect(cimag(guide.R[0].at[0][0]) < 0 && cimag(guide.R[0].at[1][1]) > 0);
  PetscCall(CreateMarch(PERIMARCHDOUBLING, MATAIJ, &guide, &march));
  ExpectRefusal(PeriMarchSolve(march), "-march_type spectral");
  ExpectRefusal(PeriMarchGetOperators(march, PERI_RIGHT, NULL, NULL), "PeriMarchSolve");
  PetscCall(PeriMarchSetType(march, PERIMARCHSPECTRAL));
  PetscCall(SolveAndCompare(march, &guide));
  PetscCall(PeriMarchGetChecks(march, PERI_RIGHT, NULL, &radius));
  ExpectBelow(fabs(radius - 1), 1e-13);
  PetscCall(PeriMarchComputeContractingPower(march, PERI_RIGHT, &power));
  Expect(power == -1);
  return PeriMarchDestroy(&march);
}

/* A slight gain puts the outgoing waves outside the unit circle, as a PML may. */
static PetscErrorCode SpectralKeepsOutgoingWavesThatGrow(void)
{
  const Guide guide = ModalGuide(2, PetscCMPLX(8, -1e-4));
  PeriMarch march;

  Expect(cabs(guide.R[0].at[0][0]) > 1);
  PetscCall(CreateMarch(PERIMARCHSPECTRAL, MATAIJ, &guide, &march));
  PetscCall(SolveAndCompare(march, &guide));
  return PeriMarchDestroy(&march);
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

static PetscErrorCode TooFewStepsAreRefused(void)
{
  const Guide guide = ModalGuide(4, PetscCMPLX(8, 0.05));
  PeriMarch march;

  PetscCall(CreateMarch(PERIMARCHDOUBLING, MATAIJ, &guide, &march));
  PetscCall(PeriMarchSetSteps(march, 3));
  ExpectRefusal(PeriMarchSolve(march), "raise -march_steps");
  PetscCall(PeriMarchSetSteps(march, 20));
  PetscCall(SolveAndCompare(march, &guide));
  return PeriMarchDestroy(&march);
}

static PetscErrorCode CallsOutOfOrderAreRefused(void)
{
  const Guide guide = RandomGuide(2);
  PeriMarch march;
  PetscInt count;
  double norm;

  PetscCall(PeriMarchCreate(PETSC_COMM_WORLD, &march));
  ExpectRefusal(PeriMarchSolve(march), "PeriMarchSetBlocks");
  ExpectRefusal(PeriMarchSetWall(march, NULL, NULL), "PeriMarchSetBlocks");
  ExpectRefusal(PeriMarchGetBlocks(march, NULL, NULL, NULL, NULL), "PeriMarchSetBlocks");
  for (PetscInt round = 0; round < 2; round++) { /* the second time, new blocks must void the results */
    PetscCall(SetBlocks(march, MATDENSE, &guide));
    ExpectRefusal(PeriMarchGetOperators(march, PERI_LEFT, NULL, NULL), "PeriMarchSolve");
    ExpectRefusal(PeriMarchGetChecks(march, PERI_LEFT, NULL, NULL), "PeriMarchSolve");
    ExpectRefusal(PeriMarchComputeSpectrum(march, PERI_LEFT, &count), "PeriMarchSolve");
    ExpectRefusal(PeriMarchComputePowerNorm(march, PERI_LEFT, 1, &norm), "PeriMarchSolve");
    ExpectRefusal(PeriMarchComputeContractingPower(march, PERI_LEFT, &count), "PeriMarchSolve");
    PetscCall(SolveAndCompare(march, &guide));
    ExpectRefusal(PeriMarchGetMode(march, 0, NULL, NULL, NULL, NULL), "PeriMarchComputeSpectrum");
    PetscCall(PeriMarchComputeSpectrum(march, PERI_LEFT, &count));
  }
  return PeriMarchDestroy(&march);
}

static PetscErrorCode BadArgumentsLeaveTheObjectAsItWas(void)
{
  const Guide guide = RandomGuide(2);
  Mat small, large, oblong;
  PeriMarch march;
  double norm;

  PetscCall(CreateMarch(PERIMARCHDOUBLING, MATDENSE, &guide, &march));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 2, 2, NULL, &small));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 3, 3, NULL, &large));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 2, 3, NULL, &oblong));
  ExpectRefusal(PeriMarchSetBlocks(march, oblong, oblong, oblong, oblong), "2 by 3");
  ExpectRefusal(PeriMarchSetBlocks(march, small, small, small, large), "3 by 3");
  ExpectRefusal(PeriMarchSetType(march, "halving"), "'halving' is unknown");
  ExpectRefusal(PeriMarchSetSteps(march, 0), "-march_steps");
  ExpectRefusal(PeriMarchSetWall(march, (const PetscReal[]){1, 0}, (const PetscScalar[]){1, 1}), "node 1");
  ExpectRefusal(PeriMarchSetWall(march, (const PetscReal[]){1, 1}, (const PetscScalar[]){0, 1}), "node 0");
  PetscCall(SolveAndCompare(march, &guide));
  ExpectRefusal(PeriMarchGetOperators(march, (PeriSide)2, NULL, NULL), "no such side");
  ExpectRefusal(PeriMarchComputePowerNorm(march, PERI_LEFT, -1, &norm), "negative");
  PetscCall(MatDestroy(&small));
  PetscCall(MatDestroy(&large));
  PetscCall(MatDestroy(&oblong));
  return PeriMarchDestroy(&march);
}

TEST_MAIN(TEST_CASE(OperatorsMatchClosedForms), TEST_CASE(OperatorsSatisfyTheirEquations),
          TEST_CASE(LosslessGuideNeedsSpectral), TEST_CASE(SpectralKeepsOutgoingWavesThatGrow),
          TEST_CASE(SpectrumMatchesClosedForm), TEST_CASE(ModesUseTheWallsMetric), TEST_CASE(PowersMatchClosedForm),
          TEST_CASE(TooFewStepsAreRefused), TEST_CASE(CallsOutOfOrderAreRefused),
          TEST_CASE(BadArgumentsLeaveTheObjectAsItWas))
