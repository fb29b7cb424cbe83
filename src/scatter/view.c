/* The solver's settings and discretisation, for PeriScatView(). */
#include "scatter.h"

static PetscErrorCode ViewModel(const Model *model, const char *role, PetscViewer viewer)
{
  const Layout *layout = &model->layout;
  const Stretch stretch = layout->absorber.stretch;

  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIPrintf(viewer, "%s: %s, aiming at %.1e, about %.3f GB\n", role, layout->how.scheme->name,
                                   exp(-layout->effort.digits), layout->gigabytes));
  PetscCall(PetscViewerASCIIPrintf(viewer, "  PML: H %.6g, L %.6g, S %.6g, m %d, %s lid\n", stretch.H, stretch.L,
                                   stretch.S, (int)stretch.m, LidNames[layout->absorber.neumannLid]));
  PetscCall(PetscViewerASCIIPrintf(viewer, "  row: %d cells from x1 = %.6g to %.6g\n", (int)layout->cellCount,
                                   LayoutCellStart(layout, 0), LayoutCellStart(layout, layout->cellCount)));
  for (PetscInt kind = 0; kind < layout->kindCount; kind++) {
    const Boundary *boundary = &model->cells[kind]->boundary;

    PetscCall(PetscViewerASCIIPrintf(viewer, "  %s cell: %d unknowns (walls %d and %d, lid %d, surface %d)\n",
                                     kind == PERIODIC_KIND ? "periodic" : "central", (int)boundary->size,
                                     (int)SideSize(boundary, SIDE_LEFT), (int)SideSize(boundary, SIDE_RIGHT),
                                     (int)SideSize(boundary, SIDE_LID), (int)SideSize(boundary, SIDE_FLOOR)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatView(PeriScat scat, PetscViewer viewer)
{
  const Problem *problem = &scat->problem;

  PetscFunctionBegin;
  if (!viewer) PetscCall(PetscViewerASCIIGetStdout(PetscObjectComm((PetscObject)scat), &viewer));
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)scat, viewer));
  PetscCall(PetscViewerASCIIPushTab(viewer));
  PetscCall(PetscViewerASCIIPrintf(viewer, "period %.15g, wavelength %.15g, index %.15g, %s, tolerance %.3g\n",
                                   problem->period, problem->wavelength, problem->index,
                                   PolarizationNames[problem->polarization], problem->tolerance));
  PetscCall(PetscViewerASCIIPrintf(
      viewer, "%d sources, %d plane waves, %d probes, %d grid points, %d far-field angles\n",
      (int)PointCount(problem->sources), (int)problem->thetas.count, (int)PointCount(problem->probes),
      (int)GridSize(problem->grid), (int)problem->angles.count));
  PetscCall(PeriProfileView(problem->surface, viewer));
  PetscCall(PeriProfileView(problem->defect, viewer));
  if (scat->best.model) PetscCall(ViewModel(scat->best.model, "solved with", viewer));
  if (scat->check.model) PetscCall(ViewModel(scat->check.model, "checked with", viewer));
  PetscCall(PeriMarchView(scat->marcher.march, viewer));
  PetscCall(PetscViewerASCIIPopTab(viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}
