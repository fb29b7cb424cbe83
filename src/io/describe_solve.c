/* Describes a solve: its checks, its discretisation, its spectra and its large arrays. */
#include "describe_solve.h"
#include "describe_modes.h"
#include "describe_polarimetry.h"
#include "describe_rates.h"
#include "describe_resonances.h"
#include "describe_structure.h"
#include "problem/layout.h"

#define OUTLINE_PERIODS 200 /* a grid's outline is at most twice this much longer than the row */
#define OUTLINE_MARGIN 2    /* periods on each side of the row, when there is no grid */

static const char *const sideNames[] = {"left", "right"};

static PetscErrorCode DescribeChecks(const Findings *findings, Record *root)
{
  static const char *const outcomes[] = {"met", "fixed", "missed"};
  const Verdict *verdict = findings->verdict;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordNumber(root, "error_estimate", RECORD_REAL, verdict->estimate));
  PetscCall(RecordText(root, "outcome", outcomes[verdict->outcome]));
  if (verdict->cause[0]) PetscCall(RecordText(root, "warning", verdict->cause));
  if (!isnan(verdict->difference)) {
    PetscCall(RecordAdd(root, "verification", RECORD_GROUP, &group));
    PetscCall(RecordNumber(group, "difference", RECORD_REAL, verdict->difference));
    PetscCall(RecordNumber(group, "estimate", RECORD_REAL, verdict->unverified));
  }
  if (!HasOperators(findings->settings.problem)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordNumber(root, "riccati_residual", RECORD_REAL,
                         fmax(findings->marches[0].residual, findings->marches[1].residual)));
  PetscCall(RecordAdd(root, "spectral_radius", RECORD_GROUP, &group));
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(RecordNumber(group, sideNames[side], RECORD_REAL, findings->marches[side].radii[side]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeDiscretisation(const Findings *findings, Record *root)
{
  const MeshFindings *mesh = &findings->mesh;
  const MarchFindings *march = findings->marches;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "discretisation", RECORD_GROUP, &group));
  PetscCall(RecordNumber(group, "refinements", RECORD_INTEGER, mesh->refinements));
  if (GivesOrdersOnly(findings->settings.problem))
    PetscFunctionReturn(
        RecordColumn(group, "cell_unknowns", RECORD_INTEGER, 1, (const double[]){mesh->referenceUnknowns}, NULL));
  PetscCall(RecordNumber(group, "pml_S", RECORD_REAL, mesh->pml[ABOVE].S));
  PetscCall(RecordNumber(group, "pml_L", RECORD_REAL, mesh->pml[ABOVE].L));
  PetscCall(RecordNumber(group, "pml_H", RECORD_REAL, mesh->pml[ABOVE].H));
  if (mesh->pmlCount) PetscCall(RecordNumber(group, "pml_extrapolated", RECORD_INTEGER, mesh->pmlCount));
  if (StructureIsOpenBelow(findings->structure)) {
    PetscCall(RecordNumber(group, "lower_pml_S", RECORD_REAL, mesh->pml[BELOW].S));
    PetscCall(RecordNumber(group, "lower_pml_L", RECORD_REAL, mesh->pml[BELOW].L));
    PetscCall(RecordNumber(group, "lower_pml_H", RECORD_REAL, -mesh->pml[BELOW].H));
  }
  if (!findings->structure->bare)
    PetscCall(RecordNumber(group, "cell_width", RECORD_REAL, findings->structure->period));
  if (StructureSides(findings->structure) > 1)
    PetscCall(RecordNumber(group, "junction_cell_width", RECORD_REAL,
                           StructureSide(findings->structure, PERI_RIGHT)->period));
  PetscCall(RecordColumn(group, "row", RECORD_REAL, 2, mesh->row, NULL));
  PetscCall(RecordNumber(group, "cells", RECORD_INTEGER, mesh->cells));
  PetscCall(RecordNumber(group, "wall_unknowns", RECORD_INTEGER, march->size));
  PetscCall(
      RecordColumn(group, "cell_unknowns", RECORD_INTEGER, mesh->cellUnknowns.count, mesh->cellUnknowns.values, NULL));

  PetscCall(RecordText(group, "march_type", march->type));
  PetscCall(RecordNumber(group, "doublings", RECORD_INTEGER, march->doublings));
  if (march->history)
    PetscCall(RecordColumn(group, "riccati_history", RECORD_REAL, march->doublings + 1, march->history, NULL));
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

/* Adds the structure's outline across the grid, or else around the row. */
static PetscErrorCode DescribeSurface(const Findings *findings, Record *root)
{
  const Grid grid = findings->settings.problem->grid;
  const double T = LongestPeriod(findings->structure), *row = findings->mesh.row;

  if (!GridSize(grid))
    return DescribeOutline(findings->structure, row[0] - OUTLINE_MARGIN * T, row[1] + OUTLINE_MARGIN * T, root);
  return DescribeOutline(findings->structure,
                         fmax(grid.box[0], grid.box[1] - 2 * OUTLINE_PERIODS * T - (row[1] - row[0])), grid.box[1],
                         root);
}

static PetscErrorCode DescribeGrid(const Findings *findings, Record *root)
{
  static const char *const names[] = {"bloch_modes", "bloch_modes_e3", "bloch_modes_b3"};
  const Grid grid = findings->settings.problem->grid;
  const FieldChoice fields = findings->physics->fields;
  const Block modes = findings->results->blochFields;
  Record *group;
  double *lines, *numbers;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, "grid", RECORD_GROUP, &group));
  group->bulky = true;
  for (PetscInt axis = 0; axis < 2; axis++) {
    PetscCall(RecordColumn(group, axis ? "x2" : "x1", RECORD_REAL, axis ? grid.rows : grid.columns, NULL, &lines));
    for (PetscInt i = 0; i < (axis ? grid.rows : grid.columns); i++) lines[i] = GridLine(grid, axis, i);
  }
  for (PetscInt i = 0; i < FieldsShown(fields) && modes.columns; i++) {
    PetscCall(RecordArray(root, names[fields.maxwell + i], RECORD_COMPLEX,
                          (const PetscInt[]){modes.columns, grid.rows, grid.columns}, NULL, &numbers));
    for (PetscInt j = 0; j < modes.columns; j++)
      PetscCall(PetscArraycpy((PetscScalar *)numbers + (size_t)j * GridSize(grid), &At(modes, i * GridSize(grid), j),
                              GridSize(grid)));
    RecordLast(root)->bulky = true;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a block as a dataset whose first index is its row, or with `transposed` its column. A block that is not
   transposed must be square. */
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

static PetscErrorCode DescribeOperators(const MarchFindings *march, const char *name, Record *root)
{
  static const char *const names[] = {"N00", "N01", "N10", "N11"};
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(root, name, RECORD_GROUP, &group));
  group->bulky = true;
  for (PetscInt i = 0; i < 4; i++) PetscCall(AddMatrix(group, names[i], march->blocks[i / 2][i % 2], false));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(AddMatrix(group, side == PERI_LEFT ? "R_minus" : "R_plus", march->marching[side], false));
    PetscCall(AddMatrix(group, side == PERI_LEFT ? "N_minus" : "N_plus", march->lateral[side], false));
  }
  PetscCall(RecordColumn(group, "wall_x2", RECORD_COMPLEX, march->size, march->heights, NULL));
  PetscCall(RecordColumn(group, "wall_weight", RECORD_REAL, march->size, march->weights, NULL));
  PetscCall(RecordColumn(group, "wall_scale", RECORD_COMPLEX, march->size, march->scales, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeIncidences(const Findings *findings, Detail detail, Record *root)
{
  Record *list, *group;

  PetscFunctionBegin;
  if (IncidenceCount(findings->settings.problem) == 1)
    PetscFunctionReturn(DescribeIncidence(findings, 0, detail, root));
  PetscCall(RecordAdd(root, "incidences", RECORD_LIST, &list));
  for (PetscInt i = 0; i < IncidenceCount(findings->settings.problem); i++) {
    PetscCall(RecordAdd(list, NULL, RECORD_GROUP, &group));
    PetscCall(DescribeIncidence(findings, i, detail, group));
  }
  PetscCall(DescribePolarimetry(findings, root));
  if (detail == DETAIL_SUMMARY || findings->physics->fields.maxwell) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AddMatrix(root, "probe_matrix", findings->results->probes.values, true));
  PetscCall(AddMatrix(root, "far_field_matrix", findings->results->farField, true));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeSolve(const Findings *findings, Detail detail, Record **root)
{
  const bool resonates = SeeksResonances(findings->settings.problem);
  Record *group;

  PetscFunctionBegin;
  PetscCall(DescribeHeading("periscat solve", root));
  PetscCall(DescribeChecks(findings, *root));
  if (WantsModes(findings->settings.problem)) PetscCall(DescribeModes(findings, *root));
  PetscCall((resonates ? DescribeResonances : DescribeIncidences)(findings, detail, *root));
  PetscCall(DescribeRates(findings, *root));
  if (findings->settings.problem->spectrum) {
    PetscCall(RecordAdd(*root, "spectrum", RECORD_GROUP, &group));
    for (PetscInt side = 0; side < 2; side++)
      PetscCall(DescribeSpectrum(&findings->results->spectra[side], (PeriSide)side,
                                 StructureSide(findings->structure, side)->period, group));
  }
  PetscCall(DescribeProfiles(findings, *root));
  if (!resonates) PetscCall(DescribeDiscretisation(findings, *root));
  PetscCall(DescribeParameters(findings->settings, *root));
  if (detail == DETAIL_SUMMARY) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DescribeSurface(findings, *root));
  if (GridSize(findings->settings.problem->grid)) PetscCall(DescribeGrid(findings, *root));
  for (PetscInt side = 0; side < StructureSides(findings->structure) && detail == DETAIL_OPERATORS &&
                          HasOperators(findings->settings.problem);
       side++)
    PetscCall(DescribeOperators(&findings->marches[side], side ? "junction_operators" : "operators", *root));
  PetscFunctionReturn(PETSC_SUCCESS);
}
