#include "describe.h"

#define OUTLINE_PERIODS 200 /* each way from the defect, at most */

static const char *const sideNames[] = {"left", "right"};

static PetscErrorCode DescribeChecks(PeriScat scat, Record *root)
{
  static const char *const outcomes[] = {"met", "fixed", "missed"};
  const MarchSide *sides = scat->marcher.march->sides;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordNumber(root, "error_estimate", RECORD_REAL, scat->estimate));
  PetscCall(RecordText(root, "outcome", outcomes[scat->outcome]));
  if (scat->cause[0]) PetscCall(RecordText(root, "warning", scat->cause));
  if (!isnan(scat->verification.difference)) {
    PetscCall(RecordAdd(root, "verification", RECORD_GROUP, &group));
    PetscCall(RecordNumber(group, "difference", RECORD_REAL, scat->verification.difference));
    PetscCall(RecordNumber(group, "estimate", RECORD_REAL, scat->verification.estimate));
  }
  PetscCall(RecordNumber(root, "riccati_residual", RECORD_REAL, fmax(sides[0].residual, sides[1].residual)));
  PetscCall(RecordAdd(root, "spectral_radius", RECORD_GROUP, &group));
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(RecordNumber(group, sideNames[side], RECORD_REAL, sides[side].radius));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeDiscretisation(PeriScat scat, Record *root)
{
  const Layout *layout = &scat->best.model->layout;
  const Stretch stretch = layout->absorber.stretch;
  PeriMarch march = scat->marcher.march;
  double *sizes;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "discretisation", RECORD_GROUP, &group));
  PetscCall(RecordNumber(group, "pml_S", RECORD_REAL, stretch.S));
  PetscCall(RecordNumber(group, "pml_L", RECORD_REAL, stretch.L));
  PetscCall(RecordNumber(group, "pml_H", RECORD_REAL, stretch.H));
  PetscCall(RecordColumn(group, "row", RECORD_REAL, 2,
                         (const double[]){LayoutCellStart(layout, 0), LayoutCellStart(layout, layout->cellCount)},
                         NULL));
  PetscCall(RecordNumber(group, "cells", RECORD_INTEGER, layout->cellCount));
  PetscCall(RecordNumber(group, "wall_unknowns", RECORD_INTEGER, march->size));
  PetscCall(RecordColumn(group, "cell_unknowns", RECORD_INTEGER, layout->kindCount, NULL, &sizes));
  for (PetscInt kind = 0; kind < layout->kindCount; kind++) sizes[kind] = OutlineUnknowns(&layout->kinds[kind].outline);
  PetscCall(RecordNumber(group, "refinements", RECORD_INTEGER, layout->effort.level - 1));
  PetscCall(RecordText(group, "march_type", MarchMethodInUse(march)->name));
  PetscCall(RecordNumber(group, "doublings", RECORD_INTEGER, march->steps));
  if (march->monitor && march->steps)
    PetscCall(RecordColumn(group, "riccati_history", RECORD_REAL, march->steps + 1, march->history, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeSpectrum(const Spectrum *spectrum, PeriSide side, double period, Record *parent)
{
  double *wavenumbers, *decays;
  Record *group, *table;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, sideNames[side], RECORD_GROUP, &group));
  PetscCall(RecordAdd(group, "eigenvalues", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "value", RECORD_COMPLEX, spectrum->count, spectrum->eigenvalues, NULL));
  PetscCall(RecordColumn(table, "bloch_wavenumber", RECORD_REAL, spectrum->count, NULL, &wavenumbers));
  PetscCall(RecordColumn(table, "decay", RECORD_REAL, spectrum->count, NULL, &decays));
  for (PetscInt i = 0; i < spectrum->count; i++) {
    wavenumbers[i] = (side == PERI_RIGHT ? 1 : -1) * carg(spectrum->eigenvalues[i]) / period;
    decays[i] = -log(Modulus(spectrum->eigenvalues[i]));
  }
  PetscCall(RecordColumn(table, "residual", RECORD_REAL, spectrum->count, spectrum->residuals, NULL));
  PetscCall(RecordColumn(table, "condition", RECORD_REAL, spectrum->count, spectrum->conditions, NULL));
  PetscCall(RecordAdd(group, "power_norms", RECORD_TABLE, &table));
  PetscCall(RecordColumn(table, "power", RECORD_INTEGER, spectrum->powers.count, spectrum->powers.values, NULL));
  PetscCall(RecordColumn(table, "norm", RECORD_REAL, spectrum->norms.count, spectrum->norms.values, NULL));
  PetscCall(RecordNumber(group, "contracting_power", RECORD_INTEGER, spectrum->contractingPower));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeOutline(PeriScat scat, Record *root)
{
  const Layout *layout = &scat->best.model->layout;
  const Grid grid = scat->problem.grid;
  const double T = scat->problem.period, left = LayoutCellStart(layout, 0),
               right = LayoutCellStart(layout, layout->cellCount);
  const double from =
      GridSize(grid) ? fmax(grid.box[0], grid.box[1] - 2 * OUTLINE_PERIODS * T - (right - left)) : left - 2 * T;
  RealList points = {0};
  Record *table;
  Curve cover;

  PetscFunctionBegin;
  PetscCall(SurfaceCover(&layout->surface, from, GridSize(grid) ? grid.box[1] : right + 2 * T, &cover));
  for (PetscInt i = 0; i < cover.count; i++) {
    const PetscInt chords = ArcIsStraight(&cover.arcs[i]) ? 1 : 4 * cover.arcs[i].terms;

    for (PetscInt j = i ? 1 : 0; j <= chords; j++)
      PetscCall(AppendPoint(&points, ArcPoint(&cover.arcs[i], (double)j / chords)));
  }
  PetscCall(RecordAdd(root, "surface", RECORD_TABLE, &table));
  table->bulky = true;
  PetscCall(DescribePoints(points, table));
  PetscCall(PetscFree(points.values));
  PetscCall(CurveDestroy(&cover));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeGrid(PeriScat scat, Record *root)
{
  const Grid grid = scat->problem.grid;
  const Block modes = scat->blochFields;
  Record *group;
  double *lines;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "grid", RECORD_GROUP, &group));
  group->bulky = true;
  for (PetscInt axis = 0; axis < 2; axis++) {
    PetscCall(RecordColumn(group, axis ? "x2" : "x1", RECORD_REAL, axis ? grid.rows : grid.columns, NULL, &lines));
    for (PetscInt i = 0; i < (axis ? grid.rows : grid.columns); i++) lines[i] = GridLine(grid, axis, i);
  }
  if (!modes.columns) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordArray(root, "bloch_modes", RECORD_COMPLEX, (const PetscInt[]){modes.columns, grid.rows, grid.columns},
                        modes.values, NULL));
  RecordLast(root)->bulky = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A block as a dataset whose first index is its row, or with `transposed`, its column. */
static PetscErrorCode AddMatrix(Record *parent, const char *name, Block block, bool transposed)
{
  double *numbers;

  PetscFunctionBegin;
  if (!block.rows) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordArray(parent, name, RECORD_COMPLEX, (const PetscInt[]){block.columns, block.rows, -1}, block.values,
                        &numbers));
  RecordLast(parent)->bulky = true;
  if (!transposed) BlockTranspose(BlockOfArray((PetscScalar *)numbers, block.rows, block.rows));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeOperators(PeriScat scat, Record *root)
{
  static const char *const names[] = {"N00", "N01", "N10", "N11"};
  const Model *model = scat->best.model;
  PeriMarch march = scat->marcher.march;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "operators", RECORD_GROUP, &group));
  group->bulky = true;
  for (PetscInt i = 0; i < 4; i++) PetscCall(AddMatrix(group, names[i], march->blocks[i / 2][i % 2], false));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(AddMatrix(group, side == PERI_LEFT ? "R_minus" : "R_plus", model->marching[side], false));
    PetscCall(AddMatrix(group, side == PERI_LEFT ? "N_minus" : "N_plus", model->lateral[side], false));
  }
  PetscCall(RecordColumn(group, "wall_x2", RECORD_COMPLEX, march->size, scat->marcher.heights, NULL));
  PetscCall(RecordColumn(group, "wall_weight", RECORD_REAL, march->size, march->weights, NULL));
  PetscCall(RecordColumn(group, "wall_scale", RECORD_COMPLEX, march->size, march->scales, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeIncidences(PeriScat scat, Detail detail, Record *root)
{
  Record *list, *group;

  PetscFunctionBegin;
  if (IncidenceCount(&scat->problem) == 1) PetscFunctionReturn(DescribeIncidence(scat, 0, detail, root));
  PetscCall(RecordAdd(root, "incidences", RECORD_LIST, &list));
  for (PetscInt i = 0; i < IncidenceCount(&scat->problem); i++) {
    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(DescribeIncidence(scat, i, detail, group));
  }
  if (detail == DETAIL_SUMMARY) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AddMatrix(root, "probe_matrix", scat->best.results.probes, true));
  PetscCall(AddMatrix(root, "far_field_matrix", scat->best.results.farField, true));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeSolve(PeriScat scat, Detail detail, Record **root)
{
  Record *group;

  PetscFunctionBegin;
  CheckScatSolved(scat);
  PetscCall(DescribeHeading("periscat solve", root));
  PetscCall(DescribeChecks(scat, *root));
  PetscCall(DescribeIncidences(scat, detail, *root));
  if (scat->problem.spectrum) {
    PetscCall(RecordAdd(*root, "spectrum", RECORD_GROUP, &group));
    for (PetscInt side = 0; side < 2; side++)
      PetscCall(DescribeSpectrum(&scat->spectra[side], (PeriSide)side, scat->problem.period, group));
  }
  PetscCall(DescribeDiscretisation(scat, *root));
  PetscCall(DescribeParameters(scat, *root));
  if (detail == DETAIL_SUMMARY) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DescribeOutline(scat, *root));
  if (GridSize(scat->problem.grid)) PetscCall(DescribeGrid(scat, *root));
  if (detail == DETAIL_OPERATORS) PetscCall(DescribeOperators(scat, *root));
  PetscFunctionReturn(PETSC_SUCCESS);
}
