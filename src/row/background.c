/* Evaluates the reference solutions on the row's walls, edges and ceilings. */
#include "background.h"
#include "cell/samples.h"
#include "cell/unknowns.h"

PetscErrorCode BackgroundCreate(const RowSystem *system, bool edges, PetscInt count, const PlaneWave planeWaves[],
                                Background *background)
{
  PetscFunctionBegin;
  *background = (Background){.system = system};
  for (PetscInt side = 0; side < PlanSides(&system->plan); side++)
    PetscCall(WavesCreate(system->problem, &system->plan, system->physics, side, system->references[side], edges, count,
                          planeWaves, &background->waves[side]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BackgroundDestroy(Background *background)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) PetscCall(WavesDestroy(&background->waves[side]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar WavesPhase(const Waves *waves, PetscInt column, double x1)
{
  return cexp(I * waves->harmonics[column].alpha * waves->period * rint((x1 - waves->origin) / waves->period));
}

static void AddShifted(const Waves *waves, double x1, double factor, Block from, Block to)
{
  for (PetscInt i = 0; i < waves->count; i++)
    BlockAdd(factor * WavesPhase(waves, i, x1), BlockColumns(from, i, 1),
             BlockColumns(to, waves->harmonics[i].column, 1));
}

void WavesAddBorder(const Waves *waves, double x1, PetscInt border, Traces traces)
{
  if (!waves->count) return;
  AddShifted(waves, x1, 1, BorderRows(&waves->reference->boundary, border, waves->traces.flux), traces.flux);
  AddShifted(waves, x1, 1, BorderRows(&waves->reference->boundary, border, waves->traces.value), traces.value);
}

PetscErrorCode BackgroundAddCeiling(const Background *background, PetscInt cell, PetscInt half, Traces traces)
{
  if (!background->waves->count) return PETSC_SUCCESS;
  const Plan *plan = &background->system->plan;

  return WavesAddCeiling(BackgroundWaves(background, cell >= plan->cellCount), half, PlanCellStart(plan, cell),
                         RowCeilingNodes(background->system, PlanMeshOf(plan, cell), half), true, traces);
}

/* Adds the Rayleigh expansion, continued to complex x2, at the nodes of the row's right wall within the PMLs. The
   incident wave is wrongly continued as if it were outgoing, but cancels in the difference of the two sides. */
static void AddOrders(const RowSystem *system, const Waves *waves, double factor, Traces traces)
{
  const Plan *plan = &system->plan;
  const NodeRange physical = PlanPhysicalNodes(plan, PERI_RIGHT);
  const Boundary *boundary = &RowGuideCell(system, PERI_RIGHT)->boundary;
  PetscScalar values[MOST_COMPONENTS];

  for (PetscInt i = 0; i < traces.value.rows; i++) {
    const PetscInt half = i < physical.first ? BELOW : ABOVE, component = ComponentOfRow(boundary, i);
    const Medium medium = HalfMedium(system->physics, half);
    const PetscScalar depth =
        Outward(half) * TargetPoint(boundary->nodes[i].target).x2 - plan->absorbers[half].stretch.H;

    for (PetscInt wave = 0; wave < waves->count && (half == BELOW || i >= physical.first + physical.count); wave++) {
      const Harmonics *harmonics = &waves->harmonics[wave];

      for (PetscInt j = 0; j < waves->halves[half].betas.rows; j++) {
        const double alpha = HarmonicAlpha(harmonics, j);
        const PetscScalar beta = At(waves->halves[half].betas, j, wave),
                          phase = alpha * PlanEnd(plan, PERI_RIGHT) + beta * depth;

        if (cimag(phase) > MOST_NEPERS) continue;
        const PetscScalar scale = factor * cexp(I * phase);
        ComponentsAt(waves->physics, waves->halves[half].values, j, wave, values);
        At(traces.value, i, harmonics->column) += scale * values[component];
        At(traces.flux, i, harmonics->column) +=
            scale * boundary->nodes[i].speed * MediumWaveFlux(medium, component, values, alpha, Outward(half) * beta);
      }
    }
  }
}

void BackgroundAddEnd(const Background *background, PeriSide side, Traces traces)
{
  const Waves *waves = BackgroundWaves(background, side);

  if (!waves->count) return;
  const Plan *plan = &background->system->plan;
  const NodeRange physical = PlanPhysicalNodes(plan, side);
  const Traces between = TracesRows(traces, physical.first, physical.count);
  AddShifted(waves, PlanEnd(plan, side), -1, BlockRows(waves->traces.flux, 0, physical.count), between.flux);
  AddShifted(waves, PlanEnd(plan, side), 1, BlockRows(waves->traces.value, 0, physical.count), between.value);
  if (waves == background->waves) return;
  AddOrders(background->system, waves, 1, traces);
  AddOrders(background->system, background->waves, -1, traces);
}
