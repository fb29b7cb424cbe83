/* The form of the cell m periods out is K0 + m K1, since Z grows in proportion to x1. In the basis, the fields there
   are A^m and B^m times those of the first, so the sum solves Stein's equation twice. That is done for each change, or
   for each pair of fields if those are fewer.

   Two kinds of term have no such sum. A mode and its reverse give a constant, which is the change in the mode's phase,
   and for the rest a term on the wall. Two backgrounds give what the periodic problem alone would, which is no part of
   the far field. So that is taken away from the whole structure. */
#include "guide_form.h"

typedef struct {
  const GuideBasis *basis;
  GuideField w, u;
  Stress stresses[2]; /* of this cell and the next */
  PetscInt periods;   /* of the row and the guides' first cells, over which this side takes the backgrounds away */
} GuideForm;

static void GuideFormDestroy(GuideForm *form)
{
  (void)GuideFieldDestroy(&form->w);
  (void)GuideFieldDestroy(&form->u);
  for (PetscInt i = 0; i < 2; i++) (void)StressDestroy(&form->stresses[i]);
}

/* Returns in `grows` whether K1 may be other than 0. */
static PetscErrorCode SetStresses(GuideForm *form, const Change *change, bool *grows)
{
  const StressRule *rule = &form->basis->rule;

  PetscFunctionBegin;
  *grows = change->turn != 0 || ChangeOfPeriod(change, &rule->cell.plan->structure, form->basis->side) != 0;
  for (PetscInt i = 0; i < rule->count; i++) *grows |= change->media[rule->points[i].region].scaling != 0;
  for (PetscInt m = 0; m <= *grows; m++)
    PetscCall(StressSet(rule, change, (Frame){.periods = form->basis->side == PERI_LEFT ? -m : m}, &form->stresses[m]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces each entry by its sum over the periods, times m if it `grows`. */
static PetscErrorCode SumOverPeriods(const GuideForm *form, bool transposed, bool grows, Block terms)
{
  const PetscInt modes = form->basis->modeCount, own = form->basis->samples.columns, incoming = own - modes;
  const Block backgrounds = BlockPart(terms, own, terms.rows - own, own, terms.columns - own);
  Owned(BlockDestroy) Block kept = {0};
  Owned(BlockDestroy) Block once = {0};

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(backgrounds, &kept));
  BlockZero(backgrounds);
  for (PetscInt i = incoming; i < own; i++) At(terms, i, i - modes) = At(terms, i - modes, i) = 0;
  PetscCall(SteinSolve(&form->w.step, &form->u.step, transposed, terms));
  if (grows) {
    PetscCall(BlockDuplicate(terms, &once));
    PetscCall(SteinSolve(&form->w.step, &form->u.step, transposed, terms));
    BlockAdd(-1, once, terms);
  }
  for (PetscInt j = 0; j < kept.columns; j++)
    for (PetscInt i = 0; i < kept.rows; i++) {
      const PetscScalar inward = 1 / (form->w.step.diagonal[own + i] * form->u.step.diagonal[own + j]);
      PetscScalar term = At(kept, i, j);

      for (PetscInt m = -1; m >= -form->periods; m--) At(backgrounds, i, j) -= (grows ? m : 1) * (term *= inward);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For one change, which holds for a run of u's columns. */
static PetscErrorCode AddByChange(GuideForm *form, const Change *change, Block coefficients, Block forms)
{
  const StressRule *rule = &form->basis->rule;
  Owned(BlockDestroy) Block both = {0};
  Owned(BlockDestroy) Block product = {0};
  bool grows;

  PetscFunctionBegin;
  PetscCall(SetStresses(form, change, &grows));
  if (!grows && StressIsZero(form->stresses)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(form->w.step.size, 2 * form->u.step.size, &both));
  const Block K[2] = {BlockShare(both, 0, 2), BlockShare(both, 1, 2)};

  for (PetscInt m = 0; m <= grows; m++)
    PetscCall(StressForm(rule, &form->stresses[m], form->w.samples, form->u.samples, K[m]));
  if (grows) BlockAdd(-1, K[0], K[1]);
  for (PetscInt m = 0; m <= grows; m++) PetscCall(SumOverPeriods(form, false, m, K[m]));
  BlockAdd(1, K[1], K[0]);
  PetscCall(BlockCreate(both.rows, coefficients.columns, &product));
  PetscCall(BlockMultiply(1, K[0], coefficients, 0, product));
  PetscCall(BlockMultiplyTransposed(1, form->w.coefficients, product, 1, forms));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The products of the samples of one column of w and one of u, summed over the periods. */
static PetscErrorCode SumProducts(const GuideForm *form, PetscInt row, PetscInt column, bool grows, Block *products)
{
  Owned(BlockDestroy) Block pairs = {0};
  Owned(BlockDestroy) Block mixed = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(form->w.step.size, form->u.step.size, &pairs));
  for (PetscInt j = 0; j < pairs.columns; j++)
    BlockCopy(At(form->u.coefficients, j, column), BlockColumns(form->w.coefficients, row, 1),
              BlockColumns(pairs, j, 1));
  PetscCall(SumOverPeriods(form, true, grows, pairs));
  PetscCall(BlockCreate(form->w.samples.rows, pairs.columns, &mixed));
  PetscCall(BlockMultiply(1, form->w.samples, pairs, 0, mixed));
  PetscCall(StressProducts(&form->basis->rule, mixed, form->u.samples, products));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For one column of w and one of u, and all of the latter's changes. */
static PetscErrorCode AddByPair(GuideForm *form, PetscInt row, PetscInt column, Block forms)
{
  const Changes *changes = form->basis->rule.cell.changes;
  Owned(BlockDestroy) Block plain = {0};
  Owned(BlockDestroy) Block growing = {0};
  bool grows;

  PetscFunctionBegin;
  PetscCall(SumProducts(form, row, column, false, &plain));
  for (PetscInt i = column * changes->variations->count; i < (column + 1) * changes->variations->count; i++) {
    PetscCall(SetStresses(form, &changes->at[i], &grows));
    At(forms, row, i) += StressOfProducts(form->stresses, plain);
    if (grows && !growing.values) PetscCall(SumProducts(form, row, column, true, &growing));
    if (grows)
      At(forms, row, i) += StressOfProducts(&form->stresses[1], growing) - StressOfProducts(form->stresses, growing);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The wall is the inner one of the basis's cell, and so has the opposite normal. */
static PetscErrorCode AddWallTerms(const GuideForm *form, Block forms)
{
  const GuideBasis *basis = form->basis;
  const Changes *changes = basis->rule.cell.changes;
  const PetscInt modes = basis->modeCount, first = basis->triangle.rows;
  StressCell wall = basis->rule.cell;
  Owned(StressRuleDestroy) StressRule rule = {.count = 0};
  Owned(StressDestroy) Stress stress = {.first = 0};
  Owned(BlockDestroy) Block samples = {0};
  Owned(BlockDestroy) Block K = {0};

  PetscFunctionBegin;
  wall.borders = 1 << (basis->side == PERI_LEFT ? BORDER_RIGHT : BORDER_LEFT);
  PetscCall(StressRuleCreate(wall, &rule));
  PetscCall(StressCreate(&rule, &stress));
  PetscCall(BlockCreate(SampleCount(&rule), 2 * modes, &samples));
  PetscCall(SampleTraces(&rule, wall.boundary, basis->modeTraces, samples));
  PetscCall(BlockCreate(2 * modes, 2 * modes, &K));
  for (PetscInt number = 0; number < changes->count; number++) {
    PetscCall(StressSet(&rule, &changes->at[number], (Frame){0}, &stress));
    PetscCall(StressForm(&rule, &stress, samples, samples, K));
    for (PetscInt i = 0, j = modes; i < 2 * modes; i++, j = (j + 1) % (2 * modes))
      for (PetscInt row = 0; row < forms.rows; row++)
        At(forms, row, number) -= At(form->w.coefficients, first + i, row) * At(K, i, j) *
                                  At(form->u.coefficients, first + j, number / changes->variations->count);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt CountRuns(const Changes *changes)
{
  PetscInt count = 0;

  for (PetscInt p = 0; p < changes->variations->count; p++)
    for (PetscInt i = p; i < changes->count; i += ChangesRun(changes, i) * changes->variations->count) count++;
  return count;
}

PetscErrorCode GuideFormAdd(const GuideBasis *basis, const Solution *w, const Solution *u, Block forms)
{
  const Plan *plan = &basis->system->plan;
  const Changes *changes = basis->rule.cell.changes;
  const PetscInt parameters = changes->variations->count;
  const bool byPair = w->count * u->count < CountRuns(changes);
  Owned(GuideFormDestroy) GuideForm form = {.basis = basis};

  PetscFunctionBegin;
  if (!basis->acts) PetscFunctionReturn(PETSC_SUCCESS);
  if (basis->side == PERI_LEFT)
    form.periods = 2 + (PetscInt)rint((PlanEnd(plan, PERI_RIGHT) - PlanEnd(plan, PERI_LEFT)) / plan->structure.period);
  PetscCall(GuideFieldCreate(basis, w, &form.w));
  PetscCall(GuideFieldCreate(basis, u, &form.u));
  for (PetscInt m = 0; m < 2; m++) PetscCall(StressCreate(&basis->rule, &form.stresses[m]));
  for (PetscInt i = 0; i < w->count * u->count && byPair; i++)
    PetscCall(AddByPair(&form, i % w->count, i / w->count, forms));
  for (PetscInt p = 0; p < parameters && !byPair; p++)
    for (PetscInt column = 0, run; column < u->count; column += run) {
      run = ChangesRun(changes, column * parameters + p);
      PetscCall(AddByChange(&form, &changes->at[column * parameters + p],
                            BlockColumns(form.u.coefficients, column, run),
                            BlockColumns(BlockEveryColumn(forms, p, parameters), column, run)));
    }
  if (basis->modeCount && (w->incomingModes || u->incomingModes)) PetscCall(AddWallTerms(&form, forms));
  PetscFunctionReturn(PETSC_SUCCESS);
}
