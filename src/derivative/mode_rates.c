/* A change of the phase adds i times that change, times the reaction, to the form. The sum is 0. */
#include "mode_rates.h"
#include "modes/bloch_mode.h"

static PetscErrorCode SampleModes(const StressRule *rule, const RowSystem *system, PetscInt side, const ModeList *list,
                                  Block *samples)
{
  const Cell *cell = RowGuideCell(system, side);
  Owned(BlockDestroy) Block fluxes = {0};
  Owned(FreeArray) PetscScalar *factors = NULL;
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(BorderSize(&cell->boundary, BORDER_LEFT), 2 * list->count, &fluxes));
  PetscCall(PetscMalloc1(fluxes.columns, &factors));
  for (PetscInt i = 0; i < list->count; i++) {
    BlockCopy(1, list->modes[i].wall.flux, BlockColumns(fluxes, 2 * i, 2));
    factors[2 * i + PERI_LEFT] = 1 / list->modes[i].factor;
    factors[2 * i + PERI_RIGHT] = list->modes[i].factor;
  }
  PetscCall(CellBlochTraces(cell, fluxes, factors, &traces));
  PetscCall(BlockCreate(SampleCount(rule), fluxes.columns, samples));
  PetscCall(SampleTraces(rule, &cell->boundary, traces, *samples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModePhaseRates(const RowSystem *system, const Changes *changes, PetscInt side, const ModeList *list,
                              Block rates)
{
  const Plan *plan = &system->plan;
  const PetscInt cell = PlanGuideCell(plan, side);
  const Boundary *boundary = &RowGuideCell(system, side)->boundary;
  Owned(StressRuleDestroy) StressRule rule = {.count = 0};
  Owned(StressDestroy) Stress stress = {.first = 0};
  Owned(BlockDestroy) Block samples = {0};
  bool acts;

  PetscFunctionBegin;
  if (!list->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(StressRuleCreate((StressCell){changes, plan, system->physics, boundary, PlanMeshOf(plan, cell),
                                          SideTiling(&plan->structure, side), PlanCellStart(plan, cell),
                                          ALL_EDGES | BOTH_WALLS},
                             &rule));
  PetscCall(StressActs(&rule, system->problem->owner, &acts));
  if (!acts) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SampleModes(&rule, system, side, list, &samples));
  PetscCall(StressCreate(&rule, &stress));
  for (PetscInt j = 0; j < changes->count; j++) {
    PetscCall(StressSet(
        &rule, &changes->at[j],
        (Frame){.stretch = ChangeOfPeriod(&changes->at[j], &plan->structure, side) / PlanSide(plan, side)->period},
        &stress));
    for (PetscInt i = 0; i < list->count; i++) {
      const Traces wall = list->modes[i].wall;

      PetscCall(StressForm(&rule, &stress, BlockColumns(samples, 2 * i + PERI_LEFT, 1),
                           BlockColumns(samples, 2 * i + PERI_RIGHT, 1), BlockPart(rates, i, 1, j, 1)));
      At(rates, i, j) /= I * Reaction(boundary->nodes, wall, PERI_LEFT, wall, PERI_RIGHT);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModesDifferentiate(Variations *variations, const RowSystem *system, PetscInt side, ModeList *list)
{
  const Structure *structure = &system->plan.structure;
  const double T = StructureSide(structure, side)->period, k0 = creal(system->physics->k0);
  Owned(ChangesDestroy) Changes changes = {0};
  Owned(BlockDestroy) Block phases = {0};

  PetscFunctionBegin;
  if (!variations->count || !WantsModes(system->problem)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ChangesCreate(variations, system->problem, &structure->parts, system->physics, 0, 1, &changes));
  PetscCall(BlockCreate(list->count, changes.count, &phases));
  PetscCall(ModePhaseRates(system, &changes, side, list, phases));
  for (PetscInt i = 0; i < list->count; i++) {
    Mode *mode = &list->modes[i];
    const double sign = mode->kind == PERI_MODE_STOPPED &&
                                fabs(remainder(carg(mode->factor) - creal(mode->wavenumber) * T, 2 * M_PI)) >
                                    fabs(remainder(carg(mode->factor) + creal(mode->wavenumber) * T, 2 * M_PI))
                            ? -1
                            : 1;

    PetscCall(BlockCreate(MODE_RATES, changes.count, &mode->rates));
    for (PetscInt p = 0; p < changes.count; p++) {
      const double stretch = ChangeOfPeriod(&changes.at[p], structure, side) / T;
      const PetscScalar phase = CMPLX(sign * creal(At(phases, i, p)), cimag(At(phases, i, p)));

      At(mode->rates, MODE_WAVENUMBER, p) = phase / T - stretch * mode->wavenumber;
      At(mode->rates, MODE_EFFECTIVE_INDEX, p) =
          creal(phase) / (k0 * T) - (stretch + changes.at[p].wavenumber) * mode->effectiveIndex;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
