/* So near a pole, the response to any source is the resonance's own field. A change of k0 is taken as one more
   parameter. */
#include "pole_rates.h"
#include "numerics/singular.h"
#include "periodic/driven.h"
#include "periodic_form.h"
#include "problem/part_media.h"
#include "resonance/probing.h"
#include "row_form.h"

#define SLOPE_STEP 1e-5 /* relative to k0, for the slope of a continued index, which is all but a polynomial */

typedef struct {
  const Response *response;
  Physics *physics;
  SourceSums sums;       /* as many as the multiplicity */
  Variations variations; /* a shallow copy, with one more that changes k0 */
  Changes changes;
  Block forms; /* the reverse fields, by the changes of the fields */
} Pencil;

static void PencilDestroy(Pencil *pencil)
{
  (void)PhysicsDestroy(&pencil->physics);
  (void)ChangesDestroy(&pencil->changes);
  (void)BlockDestroy(&pencil->forms);
  FreeArray(&pencil->variations.at);
}

/* The derivative of a part's substance in ln k0. `beside` is the physics a step above and below. */
static Substance SubstanceSlope(const Pencil *pencil, Physics *const beside[2], PetscInt part)
{
  const Continuation *continuation = pencil->response->continuation;
  const Material *material = PartMaterial(continuation->problem, &continuation->parts->all[part]);
  const PetscScalar k0 = pencil->physics->k0;

  if (material && material->form.kind != FORM_INDEX)
    return FormMaterialRates(continuation->problem, material, k0, (const PetscScalar[]){0, 0}, 1);
  if (!continuation->models[part])
    return (Substance){.index = (beside[0]->media[part].index - beside[1]->media[part].index) / (2 * SLOPE_STEP)};
  return (Substance){.index = MaterialModelSlope(material, k0, continuation->problem->unit) /
                              (2 * pencil->physics->media[part].index)};
}

/* Makes the last change of each field that of ln k0, with the materials' dispersion. */
static PetscErrorCode SetFrequencyChanges(Pencil *pencil)
{
  const Physics *physics = pencil->physics;
  Owned(PhysicsDestroy) Physics *above = NULL;
  Owned(PhysicsDestroy) Physics *below = NULL;

  PetscFunctionBegin;
  PetscCall(ContinuationPhysics(pencil->response->continuation, physics->k0 * (1 + SLOPE_STEP), &above));
  PetscCall(ContinuationPhysics(pencil->response->continuation, physics->k0 * (1 - SLOPE_STEP), &below));
  Physics *const beside[] = {above, below};

  for (PetscInt number = pencil->variations.count - 1; number < pencil->changes.count;
       number += pencil->variations.count)
    for (PetscInt i = 0; i < physics->count; i++)
      pencil->changes.at[number].media[i] =
          MediumChangeOf(physics, i, 1, SubstanceSlope(pencil, beside, i), SubstanceSlope(pencil, beside, COVER), 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormsOfSystem(const Pencil *pencil, const RowSystem *system)
{
  Owned(SolutionDestroy) Solution solution = {0};
  Owned(RowFormDestroy) RowForm form = {0};

  PetscFunctionBegin;
  PetscCall(SolutionCreateOfSums(system, pencil->sums, &solution));
  PetscCall(RowFormCreate(system, &pencil->changes, (const ModeList *[]){NULL, NULL}, &form));
  PetscCall(RowFormCompute(&form, &solution, &solution, pencil->forms));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With a defect, a resonance is its own reverse. */
static PetscErrorCode FormsOfRow(const Pencil *pencil)
{
  const Response *response = pencil->response;
  RowSystem *system = NULL;
  PetscErrorCode outcome = RowSystemCreate(response->problem, response->plan, pencil->physics, response->marches, NULL,
                                           (CellPool){0}, &system);

  PetscFunctionBegin;
  if (!outcome) outcome = FormsOfSystem(pencil, system);
  PetscCall(RowSystemTakeApart(&system, response->plan));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The fields at one Bloch wavenumber. */
typedef struct {
  BlochProblem problem;
  Block samples, harmonics;
} BlochFields;

static void BlochFieldsDestroy(BlochFields *fields)
{
  (void)BlockDestroy(&fields->samples);
  (void)BlockDestroy(&fields->harmonics);
}

static PetscErrorCode SolveBloch(const Pencil *pencil, const Reference *reference, const StressRule *rule,
                                 BlochFields *fields)
{
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(BlochProblemSolve(&fields->problem, reference, pencil->sums, &traces, &fields->harmonics));
  PetscCall(BlockCreate(SampleCount(rule), traces.value.columns, &fields->samples));
  PetscCall(SampleTraces(rule, &reference->boundary, traces, fields->samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Subtracts the ceilings' terms from the forms of one column of u. */
static void CloseForms(const Change *change, BlochChange bloch, const BlochFields *w, const BlochFields *u,
                       PetscInt column, Block forms)
{
  const Physics *physics = u->problem.physics;
  const AlphaGrid alphas = BlochProblemAlphas(&u->problem);
  const PetscInt components = physics->components, count = PlanHarmonics(u->problem.plan, u->problem.side);
  PetscScalar fluxes[MOST_COMPONENTS];

  for (PetscInt half = 0; half < PlanHalves(u->problem.plan); half++)
    for (PetscInt j = 0; j < count; j++) {
      const double alpha = alphas.lowest + j * alphas.spacing;
      const PetscInt opposite = (PetscInt)rint((-alpha - BlochProblemAlphas(&w->problem).lowest) / alphas.spacing);
      const PetscScalar *own = &At(u->harmonics, (half * count + j) * components, column);

      if (opposite < 0 || opposite >= count) continue;
      HarmonicFluxRate(
          physics, change, bloch, half,
          MovingHarmonicOf(physics, change, bloch, half, alpha, -I * BlochProblemSymbol(&u->problem, half, alpha)),
          (const PetscScalar[]){own[0], components > 1 ? own[1] : 0}, fluxes);
      for (PetscInt row = 0; row < forms.rows; row++)
        for (PetscInt i = 0; i < components; i++)
          forms.values[row] -= fluxes[i] * At(w->harmonics, (half * count + opposite) * components + i, row);
    }
}

/* Without a defect, the reverse has the opposite Bloch wavenumber. */
static PetscErrorCode FormsOfPeriod(const Pencil *pencil)
{
  const Response *response = pencil->response;
  const Plan *plan = response->plan;
  const double T = PlanSide(plan, response->side)->period;
  Owned(PhysicsDestroy) Physics *sheet = NULL;
  Owned(ReferenceDestroy) Reference *reference = NULL;
  Owned(StressRuleDestroy) StressRule rule = {.count = 0};
  Owned(StressDestroy) Stress stress = {.first = 0};
  Owned(BlochFieldsDestroy) BlochFields u = {.samples = {0}};
  Owned(BlochFieldsDestroy) BlochFields w = {.samples = {0}};

  PetscFunctionBegin;
  PetscCall(ContinuationPhysics(response->continuation, response->sheet, &sheet));
  PetscCall(ReferenceCreate(response->problem->owner, plan, pencil->physics, response->side, NULL, &reference));
  PetscCall(ReferenceRuleCreate(&pencil->changes, plan, pencil->physics, reference, response->side,
                                PlanEnd(plan, response->side), &rule));
  u.problem = w.problem =
      (BlochProblem){response->problem->owner, plan, pencil->physics, response->side, response->alpha, sheet};
  w.problem.alpha = -response->alpha;
  PetscCall(SolveBloch(pencil, reference, &rule, &u));
  PetscCall(SolveBloch(pencil, reference, &rule, &w));
  PetscCall(StressCreate(&rule, &stress));
  for (PetscInt number = 0; number < pencil->changes.count; number++) {
    const Change *change = &pencil->changes.at[number];
    const PetscInt column = number / pencil->variations.count;
    const double rate = ChangeOfPeriod(change, &plan->structure, response->side);
    const BlochChange bloch = {
        T, rate,
        response->alpha * rate +
            T * ParameterRate(change->variation->parameter, &pencil->variations.stated->window.blochWavenumber)};

    PetscCall(StressSet(&rule, change, BlochFrame(bloch), &stress));
    PetscCall(StressForm(&rule, &stress, w.samples, BlockColumns(u.samples, column, 1),
                         BlockColumns(pencil->forms, number, 1)));
    CloseForms(change, bloch, &w, &u, column, BlockColumns(pencil->forms, number, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rates of ln k0 are the eigenvalues of minus the inverse of the last forms times a parameter's. */
static PetscErrorCode Divide(const Pencil *pencil, PetscScalar rates[], double spreads[])
{
  const PetscInt size = pencil->forms.rows, count = pencil->variations.count;
  const PetscScalar k0 = pencil->physics->k0;
  Owned(BlockDestroy) Block both = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(size, 2 * size, &both));
  const Block inverse = BlockShare(both, 0, 2), quotient = BlockShare(both, 1, 2);

  BlockCopy(1, BlockEveryColumn(pencil->forms, count - 1, count), quotient);
  PetscCall(PseudoInverse(quotient, inverse, NULL));
  for (PetscInt p = 0; p < count - 1; p++) {
    PetscCall(BlockMultiply(-k0, inverse, BlockEveryColumn(pencil->forms, p, count), 0, quotient));
    rates[p] = 0;
    for (PetscInt i = 0; i < size; i++) rates[p] += At(quotient, i, i) / size;
    for (PetscInt i = 0; i < size; i++) At(quotient, i, i) -= rates[p];
    spreads[p] = BlockNorm(quotient);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PoleRates(Variations *variations, const Response *response, PetscScalar k0, PetscInt multiplicity,
                         PetscScalar rates[], double spreads[])
{
  static const Parameter none = {0};
  const PetscInt count = variations->count;
  Owned(PencilDestroy)
      Pencil pencil = {response,
                       NULL,
                       {response->sums.points, BlockColumns(response->sums.amplitudes, 0, multiplicity)},
                       .variations = *variations};

  PetscFunctionBegin;
  pencil.variations.at = NULL;
  PetscCall(PetscMalloc1(++pencil.variations.count, &pencil.variations.at));
  PetscCall(PetscArraycpy(pencil.variations.at, variations->at, count));
  pencil.variations.at[count] = (Variation){&none, .size = 1};
  PetscCall(ContinuationPhysics(response->continuation, k0, &pencil.physics));
  PetscCall(ChangesCreate(&pencil.variations, response->problem, &response->plan->structure.parts, pencil.physics, 0,
                          multiplicity, &pencil.changes));
  PetscCall(SetFrequencyChanges(&pencil));
  PetscCall(BlockCreate(multiplicity, pencil.changes.count, &pencil.forms));
  PetscCall(response->side == IN_ROW ? FormsOfRow(&pencil) : FormsOfPeriod(&pencil));
  PetscCall(Divide(&pencil, rates, spreads));
  PetscCall(PetscArraycpy(variations->at, pencil.variations.at, count));
  PetscFunctionReturn(PETSC_SUCCESS);
}
