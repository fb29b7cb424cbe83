/* Checks, stores and gives back what is to be computed. A refused value changes nothing. */
#include "scat.h"

PetscErrorCode PeriScatSetProbes(PeriScat scat, PetscInt count, const PetscReal points[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(2 * count, points);
  PetscCall(CheckFinite(scat, "probes", 2 * count, points));
  PetscCall(RealListSet(&ScatChange(scat)->probes, 2 * count, points));
  scat->problem.probeCautions = (Cautions){""};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedProbes(PeriScat scat, PetscInt *count, const PetscReal *points[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, PointCount(scat->problem.probes));
  Give(points, scat->problem.probes.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetGrid(PeriScat scat, const PetscReal box[4], PetscInt columns, PetscInt rows)
{
  Grid grid = {.columns = columns, .rows = columns ? rows : 0, .automatic = !box && columns};

  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(columns, rows);
  CheckSameArray(box && columns ? 4 : 0, box);
  CheckInput(!columns || (columns > 0 && rows > 0 && (double)columns * rows < LARGEST_COUNT),
             "-%sgrid_points needs two positive numbers with a product below 2e9, not %d,%d", Prefix(scat),
             (int)columns, (int)rows);
  if (box && columns) {
    PetscCall(CheckFinite(scat, "grid", 4, box));
    CheckInput(box[0] <= box[1] && box[2] <= box[3],
               "-%sgrid needs left,right,bottom,top in that order, not %g,%g,%g,%g", Prefix(scat), box[0], box[1],
               box[2], box[3]);
    PetscCall(PetscArraycpy(grid.box, box, 4));
  }
  ScatChange(scat)->grid = grid;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedGrid(PeriScat scat, const PetscReal *box[], PetscInt *columns, PetscInt *rows)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  const Grid *grid = &scat->problem.grid;
  Give(box, grid->columns && !grid->automatic ? grid->box : NULL);
  Give(columns, grid->columns);
  Give(rows, grid->rows);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetFarField(PeriScat scat, PetscInt count, const PetscReal angles[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(count, angles);
  PetscCall(CheckFinite(scat, "far_field", count, angles));
  for (PetscInt i = 0; i < count; i++)
    CheckInput(angles[i] != 0 && fabs(angles[i]) < M_PI,
               "-%sfar_field %g must lie between 0 and pi, or -pi and 0 below, in radians from the +x1 axis",
               Prefix(scat), angles[i]);
  PetscCall(RealListSet(&ScatChange(scat)->angles, count, angles));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedFarField(PeriScat scat, PetscInt *count, const PetscReal *angles[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, scat->problem.angles.count);
  Give(angles, scat->problem.angles.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPower(PeriScat scat, PetscBool wanted)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(wanted);
  ScatChange(scat)->power = wanted;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedPower(PeriScat scat, PetscBool *wanted)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(wanted, FlagToCaller(scat->problem.power));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetGradient(PeriScat scat, PetscBool wanted)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(wanted);
  ScatChange(scat)->gradient = wanted;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedGradient(PeriScat scat, PetscBool *wanted)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(wanted, FlagToCaller(scat->problem.gradient));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetSegments(PeriScat scat, PetscInt count, const PetscReal ends[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameArray(4 * count, ends);
  PetscCall(CheckFinite(scat, "flux_through", 4 * count, ends));
  for (PetscInt i = 0; i < count; i++) {
    const double *end = &ends[4 * i];

    CheckInput(end[0] != end[2] || end[1] != end[3], "-%sflux_through: the segment from %g,%g ends where it starts",
               Prefix(scat), end[0], end[1]);
  }
  PetscCall(RealListSet(&ScatChange(scat)->segments, 4 * count, ends));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSegments(PeriScat scat, PetscInt *count, const PetscReal *ends[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, scat->problem.segments.count / 4);
  Give(ends, scat->problem.segments.values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetModes(PeriScat scat, PetscBool listed, PetscReal left, PetscReal right)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(listed, left, right);
  CheckInput(!isinf(left) && !isinf(right), "-%smode_planes must be finite", Prefix(scat));
  ScatChange(scat)->listModes = listed;
  scat->problem.planes[PERI_LEFT] = SignedFromCaller(left);
  scat->problem.planes[PERI_RIGHT] = SignedFromCaller(right);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedModes(PeriScat scat, PetscBool *listed, PetscReal *left, PetscReal *right)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(listed, FlagToCaller(scat->problem.listModes));
  Give(left, SignedToCaller(scat->problem.planes[PERI_LEFT]));
  Give(right, SignedToCaller(scat->problem.planes[PERI_RIGHT]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetSpectrum(PeriScat scat, PetscBool wanted, PetscInt blochModes)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(wanted, blochModes);
  CheckInput(blochModes >= 0, "-%sspectrum_modes cannot be negative", Prefix(scat));
  if (blochModes && !GridSize(scat->problem.grid))
    PetscCall(PeriScatSetGrid(scat, NULL, DEFAULT_GRID_COLUMNS, DEFAULT_GRID_ROWS));
  ScatChange(scat)->spectrum = wanted || blochModes;
  scat->problem.blochModes = blochModes;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedSpectrum(PeriScat scat, PetscBool *wanted, PetscInt *blochModes)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(wanted, FlagToCaller(scat->problem.spectrum));
  Give(blochModes, scat->problem.blochModes);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetDecayCells(PeriScat scat, PetscInt count)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(count);
  CheckInput(count >= 0, "-%sdecay_cells cannot be negative", Prefix(scat));
  CheckInput(count <= LONGEST_LIST, "-%sdecay_cells must be at most %d", Prefix(scat), LONGEST_LIST);
  ScatChange(scat)->decayCells = count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetDecayCells(PeriScat scat, PetscInt *count)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(count, scat->problem.decayCells);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetOrdersOnly(PeriScat scat, PetscBool only)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(only);
  ScatChange(scat)->ordersOnly = only;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetOrdersOnly(PeriScat scat, PetscBool *only)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(only, FlagToCaller(scat->problem.ordersOnly));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetDerivatives(PeriScat scat, const char parameters[])
{
  char *copy = NULL;

  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameText(parameters);
  if (parameters && *parameters) PetscCall(PetscStrallocpy(parameters, &copy));
  PetscCall(PetscFree(scat->problem.derivatives));
  ScatChange(scat)->derivatives = copy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedDerivatives(PeriScat scat, const char *parameters[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(parameters, scat->problem.derivatives);
  PetscFunctionReturn(PETSC_SUCCESS);
}
