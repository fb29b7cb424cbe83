/* Following bands, on curves that are known, and through a PeriSweep. */
#include "numerics/bands.h"
#include "harness.h"
#include <stdlib.h>
#include <unistd.h>

#define MOST_POINTS 41
#define MOST_CURVES 8
#define TABLE "unit-bands.csv"

/* k0 of one curve at x in [0, 1], or NaN where it does not exist. */
typedef PetscScalar (*Curves)(PetscInt curve, double x);

static const BandWindow window = {1, 2, 5};

/* Each curve must be one band, and no band two curves. The points are uneven, and come in descending order. */
static PetscErrorCode ExpectBands(Curves curves, PetscInt curveCount, PetscInt count)
{
  BandPole poles[MOST_POINTS][MOST_CURVES];
  PetscInt curveOf[MOST_POINTS][MOST_CURVES], bandOf[MOST_CURVES];
  BandPoint points[MOST_POINTS] = {{0}};

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < count; i++) {
    const double even = 1 - i / (count - 1.0);

    points[i] = (BandPoint){even + 0.2 * even * (1 - even) * (1 - 2 * even), 0, poles[i]};
    for (PetscInt j = 0; j < curveCount; j++) {
      const PetscInt curve = (i + j) % curveCount;
      const PetscScalar k0 = curves(curve, points[i].value);

      if (!(creal(k0) >= window.lowest && creal(k0) <= window.highest)) continue;
      curveOf[i][points[i].count] = curve;
      poles[i][points[i].count++] = (BandPole){.k0 = k0};
    }
  }
  PetscCall(BandsFollow(count, points, window));
  for (PetscInt curve = 0; curve < curveCount; curve++) bandOf[curve] = -1;
  for (PetscInt i = 0; i < count; i++)
    for (PetscInt j = 0; j < points[i].count; j++) {
      if (bandOf[curveOf[i][j]] < 0) bandOf[curveOf[i][j]] = poles[i][j].band;
      for (PetscInt curve = 0; curve < curveCount; curve++)
        PetscCheck((bandOf[curve] == poles[i][j].band) == (curve == curveOf[i][j]), PETSC_COMM_SELF, PETSC_ERR_PLIB,
                   "curve %d at %g of %d points", (int)curveOf[i][j], points[i].value, (int)count);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Bound states that cross, two of them in the first and the last step. */
static PetscScalar Crossing(PetscInt curve, double x)
{
  return (const double[]){1.2 + 0.6 * x, 1.81 - 0.5 * x - 0.1 * x * x, 1.21 - 0.1 * x, 1.79 + 0.2 * (x - 1) * x}[curve];
}

/* A comb that moves through the window, so that one enters as another leaves. */
static PetscScalar Passing(PetscInt curve, double x)
{
  return 0.33 * curve + 0.1 + 0.95 * x - 0.01 * I;
}

/* With few points, the nearest pole at the next point is the other band's. */
static PetscScalar Chasing(PetscInt curve, double x)
{
  return curve ? 0.95 + x : 1.15 + 0.95 * x - 0.02 * x * x;
}

/* One leaves at the top just where another enters. */
static PetscScalar Meeting(PetscInt curve, double x)
{
  return 2 + (curve ? -0.9 : 0.9) * (x - 0.513);
}

/* Twins far closer than either moves in a step. */
static PetscScalar Twins(PetscInt curve, double x)
{
  return 1.3 + 0.4 * sin(2 * x) + 1e-5 * curve - 0.02 * I * x * x;
}

/* Each ends inside the window where the next starts. */
static PetscScalar Jumping(PetscInt curve, double x)
{
  return (x > 0.31) + (x > 0.68) == curve ? 1.3 + 0.1 * x + 0.06 * curve : NAN;
}

/* As a cavity's pole does with the length of its mirrors. */
static PetscScalar Settling(PetscInt curve, double x)
{
  return 1.4 + 0.3 * curve + (0.1 - 0.1 * I) * exp(-14 * x);
}

static PetscErrorCode CurvesAreFollowed(void)
{
  for (PetscInt count = 11; count <= MOST_POINTS; count++) {
    PetscCall(ExpectBands(Crossing, 4, count));
    PetscCall(ExpectBands(Passing, 6, count));
    PetscCall(ExpectBands(Meeting, 2, count));
    PetscCall(ExpectBands(Twins, 2, count));
    PetscCall(ExpectBands(Jumping, 3, count));
  }
  for (PetscInt count = 5; count <= MOST_POINTS; count++) PetscCall(ExpectBands(Chasing, 2, count));
  for (PetscInt count = 2; count <= MOST_POINTS; count++) PetscCall(ExpectBands(Settling, 2, count));
  return PETSC_SUCCESS;
}

static PetscErrorCode SetIndex(PeriScat scat, PetscReal value, void *part)
{
  return PeriScatSetMaterialIndex(scat, part, value);
}

/* A slab of thickness d in vacuum has k0 n d = m pi - i ln((n + 1)/(n - 1)). */
static PetscErrorCode SweepGivesBands(void)
{
  const PetscReal indices[] = {3, 3.1};
  Owned(PeriSweepDestroy) PeriSweep sweep = NULL;
  Owned(PeriScatDestroy) PeriScat scat = NULL;
  char headings[1024], row[1024];

  PetscCall(PeriScatCreate(PETSC_COMM_SELF, &scat));
  PetscCall(TestSetFromOptions(
      "-layer_materials 3 -layer_thicknesses 0.4 -substrate 1 -resonances 2.3,2.6 -resonance_q 2 -tol 1e-6", scat));
  PetscCall(PeriSweepCreate(PETSC_COMM_WORLD, &sweep));
  PetscCall(PeriSweepSetValues(sweep, "bands_7", LENGTH(indices), indices));
  PetscCall(PeriSweepSetFunction(sweep, SetIndex, "layer1"));
  PetscCall(PeriSweepSetFile(sweep, PERI_SWEEP_CSV, TABLE));
  PetscCall(PeriSweepRun(sweep, scat, NULL, NULL));
  FILE *table = fopen(TABLE, "r");
  Expect(table && fgets(headings, sizeof headings, table) && strstr(headings, "bands_0_re"));
  for (PetscInt i = 0; i < LENGTH(indices); i++) {
    const char *cell = fgets(row, sizeof row, table);

    Expect(cell && strtod(cell, NULL) == indices[i]);
    for (const char *next = headings; next < strstr(headings, "bands_0_re"); next++)
      if (*next == ',') cell += strcspn(cell, ",") + 1;
    ExpectBelow(fabs(strtod(cell, NULL) * indices[i] * 0.4 / M_PI - 1), 1e-6);
  }
  Expect(!fclose(table) && !unlink(TABLE));
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(CurvesAreFollowed), TEST_CASE(SweepGivesBands))
