/* Takes the cells one at a time, and skips those in which nothing changes. */
#include "row_form.h"
#include "base/interrupt.h"
#include "guide_form.h"

PetscErrorCode RowFormCreate(const RowSystem *system, const Changes *changes, const ModeList *const lists[2],
                             RowForm *form)
{
  PetscFunctionBegin;
  *form = (RowForm){system, .changes = changes};
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(GuideBasisCreate(system, changes, lists[side], side, &form->guides[side]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RowFormDestroy(RowForm *form)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) PetscCall(GuideBasisDestroy(&form->guides[side]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddSampled(const StressRule *rule, Block w, Block u, Block forms)
{
  const Changes *changes = rule->cell.changes;
  const PetscInt parameters = changes->variations->count;
  Owned(StressDestroy) Stress stress = {.first = 0};
  Owned(BlockDestroy) Block own = {0};

  PetscFunctionBegin;
  PetscCall(StressCreate(rule, &stress));
  PetscCall(BlockCreate(w.columns, u.columns, &own));
  for (PetscInt p = 0; p < parameters; p++) {
    for (PetscInt column = 0, run; column < u.columns; column += run) {
      run = ChangesRun(changes, column * parameters + p);
      PetscCall(StressSet(rule, &changes->at[column * parameters + p], (Frame){0}, &stress));
      PetscCall(StressForm(rule, &stress, w, BlockColumns(u, column, run), BlockColumns(own, column, run)));
    }
    BlockAdd(1, own, BlockEveryColumn(forms, p, parameters));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddCell(const RowForm *form, PetscInt cell, Solution *w, Solution *u, Block forms)
{
  const RowSystem *system = form->system;
  const Plan *plan = &system->plan;
  Owned(StressRuleDestroy) StressRule rule = {.count = 0};
  Owned(BlockDestroy) Block adjoint = {0};
  Owned(BlockDestroy) Block field = {0};
  bool acts;

  PetscFunctionBegin;
  PetscCall(InterruptCheck());
  PetscCall(
      StressRuleCreate((StressCell){form->changes, plan, system->physics, &RowCell(system, cell)->boundary,
                                    PlanMeshOf(plan, cell), WHOLE_STRUCTURE, PlanCellStart(plan, cell), ALL_EDGES},
                       &rule));
  PetscCall(StressActs(&rule, system->problem->owner, &acts));
  if (!acts) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SampleSolution(&rule, u, cell, &field));
  if (w != u) PetscCall(SampleSolution(&rule, w, cell, &adjoint));
  PetscCall(AddSampled(&rule, w == u ? field : adjoint, field, forms));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RowFormCompute(const RowForm *form, Solution *w, Solution *u, Block forms)
{
  PetscFunctionBegin;
  BlockZero(forms);
  for (PetscInt cell = -1; cell <= form->system->plan.cellCount; cell++) PetscCall(AddCell(form, cell, w, u, forms));
  for (PetscInt side = 0; side < 2; side++) PetscCall(GuideFormAdd(&form->guides[side], w, u, forms));
  PetscFunctionReturn(PETSC_SUCCESS);
}
