/* Shifts each point by whole periods into one cell, and applies Green's formula there. */
#include "bloch_field.h"
#include "cell/gradient.h"
#include "cell/green.h"
#include "plan/aim.h"

PetscErrorCode BlochField(const BlochModes *modes, const PetscScalar points[], bool gradient, Block field,
                          PetscInt regions[])
{
  const Plan *plan = modes->plan;
  const PetscInt cell = PlanGuideCell(plan, modes->side), components = modes->physics->components,
                 pointCount = field.rows / components;
  const double T = PlanSide(plan, modes->side)->period, start = PlanEnd(plan, modes->side);
  Owned(FreeArray) PetscInt *numbers = NULL;
  PetscInt count = 0;
  Owned(FreeArray) Target *targets = NULL;
  Owned(BlockDestroy) Block values = {0};

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(pointCount, &numbers));
  PetscCall(PetscMalloc1(pointCount, &targets));
  for (PetscInt i = 0; i < pointCount; i++) {
    const PetscScalar within = points[i] - start - T * floor((creal(points[i]) - start) / T);

    numbers[i] =
        Aim(plan, modes->physics, PlanMeshOf(plan, cell), within, gradient ? EVALUATE_GRADIENT : EVALUATE_VALUE,
            StructureRounding(&plan->structure, creal(points[i])), &targets[count]);
    if (regions) regions[i] = targets[count].region;
    if (!numbers[i]) numbers[i] = count++;
  }
  PetscCall(BlockCreate(components * count, field.columns, &values));
  PetscCall(BoundaryField(modes->boundary, gradient ? MeshGradient : MeshPotential, modes->traces, targets, values));
  for (PetscInt column = 0; column < field.columns; column++)
    for (PetscInt row = 0; row < field.rows; row++) {
      const PetscInt i = row % pointCount;

      At(field, row, column) = numbers[i] < 0 ? Unevaluated(numbers[i])
                                              : At(values, components * numbers[i] + row / pointCount, column) *
                                                    cpow(modes->factors[column % modes->traces.value.columns],
                                                         floor((creal(points[i]) - start) / T));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}
