/* What -spectrum asks for: the eigenvalues of R+-, the norms of their powers, and Bloch modes on the grid. */
#include "scatter.h"

PetscErrorCode ScatForgetSpectra(PeriScat scat)
{
  PetscFunctionBegin;
  for (Spectrum *spectrum = scat->spectra; spectrum < scat->spectra + 2; spectrum++) {
    PetscCall(PetscFree3(spectrum->eigenvalues, spectrum->residuals, spectrum->conditions));
    PetscCall(PetscFree(spectrum->powers.values));
    PetscCall(PetscFree(spectrum->norms.values));
    *spectrum = (Spectrum){0};
  }
  PetscCall(BlockDestroy(&scat->blochFields));
  PetscFunctionReturn(PETSC_SUCCESS);
}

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
  for (PetscInt power = 1; power <= (spectrum->contractingPower < 0 ? 1 << 10 : 1 << 29) && norm > 1e-3;
       power += power < 4 ? 1 : power) {
    PetscCall(PeriMarchComputePowerNorm(march, side, power, &norm));
    Append(spectrum->powers.values, spectrum->powers.count, power);
    Append(spectrum->norms.values, spectrum->norms.count, norm);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The leading modes of R+, on the surface without its defect. Each has unit du/dx1 on the row's first wall. */
static PetscErrorCode ComputeFields(PeriScat scat, PetscInt count)
{
  const Model *model = scat->best.model;
  const Cell *cell = model->cells[PERIODIC_KIND];
  const Grid grid = scat->problem.grid;
  const double T = scat->problem.period, origin = LayoutCellStart(&model->layout, 0);
  const PetscScalar *eigenvalues = scat->spectra[PERI_RIGHT].eigenvalues;
  PetscScalar *points;
  Traces traces;

  PetscFunctionBegin;
  PetscCall(TracesCreate(cell->boundary.size, count, &traces));
  for (PetscInt i = 0; i < count; i++) {
    const Block flux = BlockColumns(traces.flux, i, 1), left = SideRows(&cell->boundary, SIDE_LEFT, flux);

    PetscCall(PeriMarchGetMode(scat->marcher.march, i, NULL, NULL, NULL, left.values));
    BlockCopy(eigenvalues[i], left, SideRows(&cell->boundary, SIDE_RIGHT, flux));
    BlockCopy(-1, left, left);
  }
  PetscCall(CellComplete(cell, traces));
  PetscCall(PetscMalloc1(GridSize(grid), &points));
  for (PetscInt j = 0; j < GridSize(grid); j++)
    points[j] = GridPoint(grid, j) - origin - T * floor((creal(GridPoint(grid, j)) - origin) / T);
  PetscCall(BlockCreate(GridSize(grid), count, &scat->blochFields));
  PetscCall(PeriodicCellField(model, traces, points, scat->blochFields));
  for (PetscInt i = 0; i < count; i++)
    for (PetscInt j = 0; j < GridSize(grid); j++)
      At(scat->blochFields, j, i) *= cpow(eigenvalues[i], floor((creal(GridPoint(grid, j)) - origin) / T));
  PetscCall(PetscFree(points));
  PetscCall(TracesDestroy(&traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ScatComputeSpectra(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(ScatForgetSpectra(scat));
  if (!scat->problem.spectrum) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ComputeSide(scat->marcher.march, PERI_LEFT, &scat->spectra[PERI_LEFT]));
  PetscCall(ComputeSide(scat->marcher.march, PERI_RIGHT, &scat->spectra[PERI_RIGHT]));
  if (scat->problem.blochModes)
    PetscCall(ComputeFields(scat, PetscMin(scat->problem.blochModes, scat->spectra[PERI_RIGHT].count)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
