static const char help[] =
    "Solves u_11 + u_22 + (k n)^2 u = -f by second-order finite differences on a DMDA, over the flat stretch\n"
    "|x1| < 1/2 of a grating of binary grooves, under a PML. Periscat's lateral condition stands for the grating on\n"
    "each side. With n = 1 the field converges to periscat's own; with a lens, successive grids are compared.\n"
    "  -grids <3>            grids of 16, 32, 64, ... intervals a unit length\n"
    "  -contrast <0.5>       n - 1 at the centre of the lens\n"
    "  -field_view <viewer>  views each grid's field with n = 1; binary:field.bin keeps the finest\n\n";

#include <periscat.h>
#include <petscdmda.h>

#define PROBES 6
#define DEGREE 3 /* of the interpolation along a wall: above the order of the differences */

static const PetscReal wavelength = 1.3, S = 2, L = 1, H = 1;
static const PetscReal source[] = {0.05, 0.5}, sourceWidth = 0.08;
static const PetscReal probes[2 * PROBES] = {-0.5, 0.25, -0.5, 0.5, -0.5, 0.75, 0.5, 0.25, 0.5, 0.5, 0.5, 0.75};

static PetscScalar Stretched(PetscReal x2)
{
  return PetscCMPLX(x2, S * PetscMax(0, x2 - H));
}

/* A lens of radius 0.4 about (0, 0.5), which stays clear of the walls and the PML. */
static PetscReal Index(PetscReal contrast, PetscReal x1, PetscReal x2)
{
  return 1 + contrast * PetscPowRealInt(PetscMax(0, 1 - (PetscSqr(x1) + PetscSqr(x2 - 0.5)) / 0.16), 4);
}

/* Outside its core, a Gaussian of width w radiates as exp(-(k w/2)^2) times a point source. */
static PetscReal Forcing(PetscReal x1, PetscReal x2)
{
  const PetscReal distance = PetscHypotReal(x1 - source[0], x2 - source[1]) / sourceWidth;

  return PetscExpReal(PetscSqr(PETSC_PI * sourceWidth / wavelength) - PetscSqr(distance)) /
         (PETSC_PI * PetscSqr(sourceWidth));
}

/* The defect, the source and the probes serve only the comparison: the lateral condition needs none of them. */
static PetscErrorCode CreateGrating(PeriScat *scat)
{
  PeriProfile surface, defect;

  PetscFunctionBeginUser;
  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, scat));
  PetscCall(PeriScatSetWave(*scat, wavelength, 1));
  PetscCall(PeriScatGetSurface(*scat, &surface));
  PetscCall(PeriProfileSetType(surface, PERIPROFILEBINARY));
  PetscCall(PeriProfileSetParameter(surface, "depth", 0.4));
  PetscCall(PeriProfileSetParameter(surface, "width", 0.6));
  PetscCall(PeriProfileSetShift(surface, 0.1, 0));
  PetscCall(PeriScatSetWall(*scat, 0.5, NAN));
  PetscCall(PeriScatSetPML(*scat, S, L, H));
  PetscCall(PeriScatSetTolerance(*scat, 1e-7));
  PetscCall(PeriScatGetDefect(*scat, &defect));
  PetscCall(PeriProfileSetType(defect, PERIPROFILEFLAT));
  PetscCall(PeriScatSetSources(*scat, 1, source));
  PetscCall(PeriScatSetProbes(*scat, PROBES, probes));
  PetscFunctionReturn(0);
}

/* A wall's rows are full along the wall. */
static PetscErrorCode CreateMatrix(DM grid, const DMDALocalInfo *info, Mat *matrix)
{
  PetscInt *own, *other;

  PetscFunctionBeginUser;
  PetscCall(DMSetMatrixPreallocateOnly(grid, PETSC_TRUE));
  PetscCall(DMCreateMatrix(grid, matrix));
  PetscCall(MatSetOption(*matrix, MAT_SORTED_FULL, PETSC_FALSE)); /* PETSc 3.18 leaves it on */
  PetscCall(PetscMalloc2(info->xm * info->ym, &own, info->xm * info->ym, &other));
  for (PetscInt row = 0; row < info->xm * info->ym; row++) {
    own[row] = (info->xs + row % info->xm) % (info->mx - 1) ? 5 : info->my + 1;
    other[row] = 2;
  }
  PetscCall(MatXAIJSetPreallocation(*matrix, 1, own, other, NULL, NULL));
  PetscCall(PetscFree2(own, other));
  PetscFunctionReturn(0);
}

/* Differences in the complex x2, with u = 0 on the floor and the lid. The value beyond a wall is the one inside it
   plus 2 h du/dn, and AddWall() supplies that second term. */
static PetscErrorCode AddInterior(const DMDALocalInfo *info, PetscReal contrast, Mat matrix, PetscScalar **forcing)
{
  const PetscReal h = 1.0 / (info->mx - 1);

  PetscFunctionBeginUser;
  for (PetscInt j = 0; j < info->my; j++)
    for (PetscInt i = info->xs; i < info->xs + info->xm; i++) {
      const PetscReal x1 = i * h - 0.5, x2 = j * h, k = 2 * PETSC_PI * Index(contrast, x1, x2) / wavelength;
      const PetscScalar down = Stretched(x2) - Stretched(x2 - h), up = Stretched(x2 + h) - Stretched(x2);
      const PetscScalar values[] = {k * k - 2 / (h * h) - 2 / (up * down), 1 / (h * h), 1 / (h * h),
                                    2 / (down * (up + down)), 2 / (up * (up + down))};
      const MatStencil stencil[] = {{.i = i, .j = j},
                                    {.i = i ? i - 1 : 1, .j = j},
                                    {.i = i < info->mx - 1 ? i + 1 : i - 1, .j = j},
                                    {.i = i, .j = j - 1},
                                    {.i = i, .j = j + 1}};
      const PetscBool fixed = j == 0 || j == info->my - 1;

      PetscCall(MatSetValuesStencil(matrix, 1, stencil, fixed ? 1 : 5, stencil, values, ADD_VALUES));
      forcing[j][i] = fixed ? 0 : -Forcing(x1, x2);
    }
  PetscFunctionReturn(0);
}

/* Adds (2/h) du/dn = (2/h) map u. Every rank gets the map, and the wall's owner uses it. */
static PetscErrorCode AddWall(const DMDALocalInfo *info, PeriScat scat, PeriSide side, Mat matrix)
{
  const PetscInt i = side == PERI_LEFT ? 0 : info->mx - 1;
  const PetscReal h = 1.0 / (info->mx - 1);
  const PetscScalar *values;
  MatStencil *wall;
  PetscReal *x2;
  Mat map;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2(info->my, &x2, info->my, &wall));
  for (PetscInt j = 0; j < info->my; j++) {
    x2[j] = j * h;
    wall[j] = (MatStencil){.i = i, .j = j};
  }
  PetscCall(PeriScatCreateLateralMap(scat, side, PERI_DIRICHLET_TO_NEUMANN, info->my, x2, DEGREE, &map));
  PetscCall(MatScale(map, 2 / h));
  for (PetscInt j = 1; j < info->my - 1 && i >= info->xs && i < info->xs + info->xm; j++) {
    PetscCall(MatGetRow(map, j, NULL, NULL, &values));
    PetscCall(MatSetValuesStencil(matrix, 1, &wall[j], info->my, wall, values, ADD_VALUES));
    PetscCall(MatRestoreRow(map, j, NULL, NULL, &values));
  }
  PetscCall(MatDestroy(&map));
  PetscCall(PetscFree2(x2, wall));
  PetscFunctionReturn(0);
}

static PetscErrorCode SolveDirectly(Mat matrix, Vec forcing, Vec solution)
{
  KSP solver;
  PC direct;

  PetscFunctionBeginUser;
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &solver));
  PetscCall(KSPSetOperators(solver, matrix, matrix));
  PetscCall(KSPSetType(solver, KSPPREONLY));
  PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
  PetscCall(KSPGetPC(solver, &direct));
  PetscCall(PCSetType(direct, PCREDUNDANT));
  PetscCall(KSPSetFromOptions(solver));
  PetscCall(KSPSolve(solver, forcing, solution));
  PetscCall(KSPDestroy(&solver));
  PetscFunctionReturn(0);
}

/* The field at the probes, which are nodes. The grid is split in x1 only, so that each wall lies on one rank. */
static PetscErrorCode SolveOnGrid(PeriScat scat, PetscInt intervals, PetscReal contrast, PetscScalar field[PROBES])
{
  PetscScalar **values;
  DMDALocalInfo info;
  Vec forcing, solution;
  Mat matrix;
  DM grid;

  PetscFunctionBeginUser;
  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, intervals + 1,
                         lround((H + L) * intervals) + 1, PETSC_DECIDE, 1, 1, 1, NULL, NULL, &grid));
  PetscCall(DMSetUp(grid));
  PetscCall(DMDAGetLocalInfo(grid, &info));
  PetscCall(CreateMatrix(grid, &info, &matrix));
  PetscCall(DMCreateGlobalVector(grid, &forcing));
  PetscCall(VecDuplicate(forcing, &solution));
  PetscCall(DMDAVecGetArray(grid, forcing, &values));
  PetscCall(AddInterior(&info, contrast, matrix, values));
  PetscCall(DMDAVecRestoreArray(grid, forcing, &values));
  PetscCall(AddWall(&info, scat, PERI_LEFT, matrix));
  PetscCall(AddWall(&info, scat, PERI_RIGHT, matrix));
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(SolveDirectly(matrix, forcing, solution));
  if (contrast == 0) PetscCall(VecViewFromOptions(solution, NULL, "-field_view"));

  PetscCall(DMDAVecGetArrayRead(grid, solution, &values));
  for (PetscInt p = 0; p < PROBES; p++) {
    const PetscInt i = lround((probes[2 * p] + 0.5) * intervals), j = lround(probes[2 * p + 1] * intervals);

    field[p] = i >= info.xs && i < info.xs + info.xm ? values[j][i] : 0;
  }
  PetscCall(DMDAVecRestoreArrayRead(grid, solution, &values));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, field, PROBES, MPIU_SCALAR, MPIU_SUM, PETSC_COMM_WORLD));
  PetscCall(VecDestroy(&forcing));
  PetscCall(VecDestroy(&solution));
  PetscCall(MatDestroy(&matrix));
  PetscCall(DMDestroy(&grid));
  PetscFunctionReturn(0);
}

static PetscReal RelativeDifference(const PetscScalar field[PROBES], const PetscScalar other[PROBES])
{
  PetscReal difference = 0, size = 0;

  for (PetscInt p = 0; p < PROBES; p++) {
    difference = PetscMax(difference, PetscAbsScalar(field[p] - other[p]));
    size = PetscMax(size, PetscAbsScalar(other[p]));
  }
  return difference / size;
}

/* Compares each grid with the exact field or, if there is none, with the grid before. */
static PetscErrorCode Converge(PeriScat scat, PetscInt grids, PetscReal contrast, const PetscScalar exact[])
{
  PetscScalar fields[2][PROBES];
  PetscReal before = 0;

  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "contrast %.2f\n", contrast));
  for (PetscInt level = 0; level < grids; level++) {
    PetscScalar *field = fields[level % 2];

    PetscCall(SolveOnGrid(scat, 16 << level, contrast, field));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  intervals %3d  u(-0.5, 0.25) = %.9f %+.9fi", 16 << level,
                          PetscRealPart(field[0]), PetscImaginaryPart(field[0])));
    if (exact || level) {
      const PetscReal error = RelativeDifference(field, exact ? exact : fields[1 - level % 2]);

      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  %s %.3e", exact ? "error" : "change", error));
      if (before > 0) PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  order %.3f", PetscLog2Real(before / error)));
      before = error;
    }
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
  }
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  const PetscScalar *exact;
  PetscReal contrast = 0.5;
  PetscInt grids = 3;
  PeriScat scat;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-grids", &grids, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-contrast", &contrast, NULL));
  PetscCall(CreateGrating(&scat));
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatGetProbes(scat, 0, &exact));
  PetscCall(Converge(scat, grids, 0, exact));
  PetscCall(Converge(scat, grids, contrast, NULL));
  PetscCall(PeriScatDestroy(&scat));
  PetscCall(SlepcFinalize());
  return 0;
}
