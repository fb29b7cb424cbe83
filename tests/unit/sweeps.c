/* PeriSweep: its settings, its refusals, and a sweep of a substrate's index against Fresnel's formula. */
#include "harness.h"
#include <stdlib.h>
#include <unistd.h>

#define TABLE "unit-sweep.csv"
#define SILENT_FAILURE 9 /* the value at which the function returns a code, and raises no error */

static PetscErrorCode SetIndex(PeriScat scat, PetscReal value, void *part)
{
  return value == SILENT_FAILURE ? PETSC_ERR_USER : PeriScatSetMaterialIndex(scat, part, value);
}

static PetscErrorCode CreateMirror(MPI_Comm comm, PeriScat *scat)
{
  PetscFunctionBeginUser;
  PetscCall(PeriScatCreate(comm, scat));
  PetscCall(TestSetFromOptions("-orders_only -tol 1e-9 -angle 0 -period 0.2", *scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The number in a row of the table, under the heading. */
static double Entry(const char *headings, const char *heading, const char *row)
{
  for (const char *next = headings; next < strstr(headings, heading); next++)
    if (*next == ',') row += strcspn(row, ",") + 1;
  return strtod(row, NULL);
}

static PetscErrorCode ExpectTable(PetscInt count, const PetscReal indices[])
{
  static char lines[8][4096];
  FILE *table = fopen(TABLE, "r");
  PetscInt rows = 0;

  PetscFunctionBeginUser;
  Expect(table);
  while (rows < LENGTH(lines) && fgets(lines[rows], sizeof *lines, table)) rows++;
  Expect(!fclose(table) && rows == count + 1 && !strncmp(lines[0], "glass,", 6));
  for (PetscInt i = 0; i < count; i++) {
    const double n = indices[i];

    if (n < 0) Expect(strstr(lines[i + 1], "is a negative index"));
    else if (n == SILENT_FAILURE) Expect(strstr(lines[i + 1], "function returned the error code"));
    else ExpectBelow(fabs(Entry(lines[0], "orders_0_efficiency", lines[i + 1]) - Square((n - 1) / (n + 1))), 1e-9);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FailedPointsAreRecorded(void)
{
  const PetscReal indices[] = {-1, 1.5, 2, SILENT_FAILURE, 3};
  PetscInt failed, missed;
  PeriSweep sweep;
  PeriScat scat;

  PetscCall(CreateMirror(PETSC_COMM_SELF, &scat));
  PetscCall(PeriSweepCreate(PETSC_COMM_WORLD, &sweep));
  PetscCall(PeriSweepSetValues(sweep, "glass", LENGTH(indices), indices));
  PetscCall(PeriSweepSetFunction(sweep, SetIndex, "substrate"));
  PetscCall(PeriSweepSetFile(sweep, PERI_SWEEP_CSV, TABLE));
  PetscCall(PeriSweepRun(sweep, scat, &failed, &missed));
  Expect(failed == 2 && missed == 0);
  PetscCall(ExpectTable(LENGTH(indices), indices));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)unlink(TABLE);
  PetscCall(PeriSweepDestroy(&sweep));
  return PeriScatDestroy(&scat);
}

/* The function has a kink at 2, of which the sweep is not told. */
static PetscErrorCode SetFoldedIndex(PeriScat scat, PetscReal value, void *part)
{
  return SetIndex(scat, 1.5 + fabs(value - 2), part);
}

static PetscErrorCode ExpectFoldedTable(PetscInt count, const PetscReal values[])
{
  static char headings[4096], row[4096];
  FILE *table = fopen(TABLE, "r");
  double solved = 0;

  PetscFunctionBeginUser;
  Expect(table && fgets(headings, sizeof headings, table));
  for (PetscInt i = 0; i < count; i++) {
    const double n = 1.5 + fabs(values[i] - 2);

    Expect(fgets(row, sizeof row, table));
    ExpectBelow(fabs(Entry(headings, "orders_0_re", row) - (1 - n) / (1 + n)), Entry(headings, "error_estimate", row));
    solved += Entry(headings, "solved", row);
  }
  Expect(!fclose(table) && solved > 0 && solved < count / 3.0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AnAdaptiveSweepFindsAKink(void)
{
  PetscReal values[300];
  PetscInt failed, missed;
  PetscBool adaptive;
  PeriSweep sweep;
  PeriScat scat;

  for (PetscInt i = 0; i < LENGTH(values); i++) values[i] = 1.3 + 0.0061 * i;
  PetscCall(CreateMirror(PETSC_COMM_SELF, &scat));
  PetscCall(PeriSweepCreate(PETSC_COMM_WORLD, &sweep));
  PetscCall(PeriSweepGetAdaptive(sweep, &adaptive));
  Expect(!adaptive);
  PetscCall(PeriSweepSetAdaptive(sweep, PETSC_TRUE));
  PetscCall(PeriSweepGetAdaptive(sweep, &adaptive));
  PetscCall(PeriSweepSetValues(sweep, "fold", LENGTH(values), values));
  PetscCall(PeriSweepSetFunction(sweep, SetFoldedIndex, "substrate"));
  PetscCall(PeriSweepSetFile(sweep, PERI_SWEEP_CSV, TABLE));
  PetscCall(PeriSweepRun(sweep, scat, &failed, &missed));
  Expect(adaptive && !failed && !missed);
  PetscCall(ExpectFoldedTable(LENGTH(values), values));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)unlink(TABLE);
  PetscCall(PeriSweepDestroy(&sweep));
  return PeriScatDestroy(&scat);
}

static PetscErrorCode SetBothIndices(PeriScat scat, const PetscReal values[], void *part)
{
  PetscFunctionBeginUser;
  PetscCall(PeriScatSetWave(scat, 1, values[1]));
  PetscFunctionReturn(SetIndex(scat, values[0], part));
}

/* Only the ratio of the two indices counts. */
static PetscErrorCode TwoAxesGiveEveryCombination(void)
{
  const PetscReal glass[] = {3, 4.5}, cover[] = {1, 1.5}, *values;
  PeriSweepPointFunction function;
  PetscInt axes, count;
  PetscBool together;
  const char *name;
  PeriSweep sweep;
  PeriScat scat;

  PetscCall(CreateMirror(PETSC_COMM_SELF, &scat));
  PetscCall(PeriSweepCreate(PETSC_COMM_WORLD, &sweep));
  PetscCall(PeriSweepAddAxis(sweep, "glass", LENGTH(glass), glass));
  PetscCall(PeriSweepAddAxis(sweep, "cover", LENGTH(cover), cover));
  ExpectRefusal(PeriSweepAddAxis(sweep, "glass", 1, glass), "twice");
  PetscCall(PeriSweepSetFile(sweep, PERI_SWEEP_CSV, TABLE));
  PetscCall(PeriSweepSetFunction(sweep, SetIndex, "substrate"));
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "PeriSweepSetPointFunction");
  PetscCall(PeriSweepSetPointFunction(sweep, SetBothIndices, "substrate"));
  PetscCall(PeriSweepRun(sweep, scat, NULL, NULL));
  PetscCall(ExpectTable(4, (const PetscReal[]){3, 2, 4.5, 3}));
  PetscCall(PeriSweepSetTogether(sweep, PETSC_TRUE));
  PetscCall(PeriSweepRun(sweep, scat, NULL, NULL));
  PetscCall(ExpectTable(2, (const PetscReal[]){3, 3}));
  PetscCall(PeriSweepGetTogether(sweep, &together));
  PetscCall(PeriSweepGetPointFunction(sweep, &function, NULL));
  PetscCall(PeriSweepGetAxis(sweep, 1, &name, &count, &values));
  Expect(together && function == SetBothIndices && !strcmp(name, "cover") && count == 2 && values[1] == 1.5);
  PetscCall(PeriSweepSetValues(sweep, name, count, values));
  PetscCall(PeriSweepGetAxisCount(sweep, &axes));
  Expect(axes == 1);
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)unlink(TABLE);
  PetscCall(PeriSweepDestroy(&sweep));
  return PeriScatDestroy(&scat);
}

static PetscErrorCode ExpectSettings(PeriSweep sweep)
{
  const char *name, *paths[2];
  PeriSweepFunction function;
  const PetscReal *values;
  PetscInt count;
  PetscBool save;
  void *context;

  PetscFunctionBeginUser;
  PetscCall(PeriSweepGetValues(sweep, &name, &count, &values));
  PetscCall(PeriSweepGetFunction(sweep, &function, &context));
  PetscCall(PeriSweepGetFile(sweep, PERI_SWEEP_CSV, &paths[0]));
  PetscCall(PeriSweepGetFile(sweep, PERI_SWEEP_JSON, &paths[1]));
  PetscCall(PeriSweepGetSaveOperators(sweep, &save));
  Expect(!strcmp(name, "glass") && count == 1 && *values == 2 && function == SetIndex && !strcmp(context, "layer1"));
  Expect(!strcmp(paths[0], TABLE) && !paths[1] && save);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AnIncompleteSweepIsRefused(void)
{
  const PetscReal value = 2;
  PeriSweep sweep;
  PeriScat scat;

  PetscCall(CreateMirror(PETSC_COMM_SELF, &scat));
  PetscCall(PeriSweepCreate(PETSC_COMM_WORLD, &sweep));
  ExpectRefusal(PeriSweepRun(sweep, NULL, NULL, NULL), "needs a PeriScat");
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "PeriSweepSetValues");
  ExpectRefusal(PeriSweepSetValues(sweep, "a,b", 1, &value), "letters, digits and underscores");
  ExpectRefusal(PeriSweepSetValues(sweep, "glass", 0, &value), "at least one value");
  PetscCall(PeriSweepSetValues(sweep, "glass", 1, &value));
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "PeriSweepSetFunction");
  PetscCall(PeriSweepSetFunction(sweep, SetIndex, "layer1"));
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "PeriSweepSetFile");
  PetscCall(PeriSweepSetFile(sweep, PERI_SWEEP_CSV, TABLE));
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "there is no part 'layer1'");
  PetscCall(PeriSweepSetSaveOperators(sweep, PETSC_TRUE));
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "need an HDF5 file");
  PetscCall(ExpectSettings(sweep));
  PetscCall(PeriSweepSetSaveOperators(sweep, PETSC_FALSE));
  PetscCall(PeriSweepSetFunction(sweep, SetIndex, "substrate"));
  PetscCall(PeriSweepSetFile(sweep, PERI_SWEEP_JSON, TABLE));
  ExpectRefusal(PeriSweepRun(sweep, scat, NULL, NULL), "name the same file");
  PetscCall(PeriSweepDestroy(&sweep));
  return PeriScatDestroy(&scat);
}

TEST_MAIN(TEST_CASE(FailedPointsAreRecorded), TEST_CASE(AnAdaptiveSweepFindsAKink),
          TEST_CASE(TwoAxesGiveEveryCombination), TEST_CASE(AnIncompleteSweepIsRefused))
