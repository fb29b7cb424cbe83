/* What -spectrum asks for: the eigenvalues of R+-, the norms of their powers, and Bloch modes on the grid. */
#include "spectra.h"
#include "modes/bloch_field.h"
#include "plan/cost.h"

/* The norms of R^n are listed for n = 1, 2, 3, 4, 8, 16, ..., until one is small or n is large. */
#define SMALL_NORM 1e-3
#define HIGHEST_POWER (1 << 29)    /* so that twice it fits a 32-bit integer */
#define HIGHEST_UNDAMPED (1 << 10) /* if no power contracts */

static PetscErrorCode ComputeSide(PeriMarch march, PeriSide side, Spectrum *spectrum)
{
  double norm = 1;

  PetscFunctionBegin;
  PetscCall(PeriMarchComputeSpectrum(march, side, &spectrum->count));
  const PetscInt count = spectrum->count;
  PetscCall(PetscMalloc3(count, &spectrum->eigenvalues, count, &spectrum->residuals, count, &spectrum->conditions));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(
        PeriMarchGetMode(march, i, &spectrum->eigenvalues[i], &spectrum->residuals[i], &spectrum->conditions[i], NULL));
  PetscCall(PeriMarchComputeContractingPower(march, side, &spectrum->contractingPower));
  for (PetscInt power = 1;
       power <= (spectrum->contractingPower < 0 ? HIGHEST_UNDAMPED : HIGHEST_POWER) && norm > SMALL_NORM;
       power += power < 4 ? 1 : power) {
    PetscCall(PeriMarchComputePowerNorm(march, side, power, &norm));
    Append(spectrum->powers.values, spectrum->powers.count, power);
    Append(spectrum->norms.values, spectrum->norms.count, norm);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The leading modes of R+, on the structure without its defect. Each has unit du/dx1 on the row's first wall or, at a
   junction, on its last. */
static PetscErrorCode ComputeFields(const RowSystem *system, PeriMarch march, PetscInt count, Results *results)
{
  const Cell *cell = RowGuideCell(system, PERI_RIGHT);
  const Grid grid = system->problem->grid;
  const PetscScalar *eigenvalues = results->spectra[PERI_RIGHT].eigenvalues;
  Owned(FreeArray) PetscScalar *points = NULL;
  Owned(BlockDestroy) Block fluxes = {0};
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(BorderSize(&cell->boundary, BORDER_LEFT), count, &fluxes));
  for (PetscInt i = 0; i < count; i++) PetscCall(PeriMarchGetMode(march, i, NULL, NULL, NULL, &At(fluxes, 0, i)));
  PetscCall(CellBlochTraces(cell, fluxes, eigenvalues, &traces));
  PetscCall(PetscMalloc1(GridSize(grid), &points));
  for (PetscInt j = 0; j < GridSize(grid); j++) points[j] = GridPoint(grid, j);
  PetscCall(BlockCreate(FieldsShown(system->physics->fields) * GridSize(grid), count, &results->blochFields));
  PetscCall(BlochField(
      &(BlochModes){&system->plan, system->physics, PlanSides(&system->plan) - 1, &cell->boundary, traces, eigenvalues},
      points, false, SolvedRows(system->physics, results->blochFields), NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsAddSpectra(const RowSystem *system, const PeriMarch marches[2], Results *results)
{
  PetscFunctionBegin;
  ProgressStep(system->problem->progress, "spectra", CostOfSpectra(system->problem, &system->plan));
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(ComputeSide(marches[side], (PeriSide)side, &results->spectra[side]));
  const PetscInt modes = PetscMin(system->problem->blochModes, results->spectra[PERI_RIGHT].count);
  if (modes) PetscCall(ComputeFields(system, marches[PERI_RIGHT], modes, results));
  PetscFunctionReturn(PETSC_SUCCESS);
}
