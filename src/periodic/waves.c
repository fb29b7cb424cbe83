/* Solves the reference problem for each plane wave, or for each run of plane waves that share a matrix. */
#include "waves.h"
#include "base/events.h"
#include "cell/samples.h"
#include "plan/cost.h"
#include "rayleigh.h"
#include "segmented.h"
#include "slab_response.h"

#define ROWS_AT_ONCE 256 /* of a ceiling, which bounds its table of harmonics. It is even, as the components need */

typedef struct {
  const Problem *problem;
  PetscInt side;
  Rayleigh rayleigh;
  Block remaining;  /* the edges' unknowns by plane waves, if the edges are asked for */
  Block *responses; /* of each slab, at the angle in hand */
} Closure;

PlaneWave IncidentWave(const Problem *problem, PetscInt first, PetscInt column)
{
  const double *theta = &problem->thetas.values[first + column];
  const PetscScalar *amplitudes = problem->incidents[first + column].amplitudes;

  return (PlaneWave){
      *theta, {amplitudes[0], amplitudes[1]}, .column = column, .sharesMatrix = column && theta[-1] == *theta};
}

/* The number of plane waves, from `first` on, that share its matrix. */
static PetscInt RunLength(const Waves *waves, PetscInt first)
{
  PetscInt count = 1;

  while (first + count < waves->count && waves->harmonics[first + count].sharesMatrix) count++;
  return count;
}

static AlphaGrid AlphaGridOf(const Harmonics *harmonics)
{
  return (AlphaGrid){HarmonicAlpha(harmonics, 0), harmonics->spacing};
}

/* The reflection coefficient r of the PML at its ceiling: -+exp(2i beta D) for a complex thickness D and a Dirichlet or
   Neumann lid. It is 0 unless the user asks for the PML in place of the exact Rayleigh expansion. */
static PetscScalar LidReflection(const Closure *closure, PetscInt half, PetscScalar beta)
{
  const Plan *plan = closure->rayleigh.plan;
  const Absorber *absorber = &plan->absorbers[half];

  if (!closure->problem->pmlReference || !plan->resolution.followsUser) return 0;
  return (absorber->neumannLid ? 1 : -1) * cexp(2 * I * beta * StretchThickness(absorber->stretch));
}

/* Sets each beta, and the symbol (du/dn)/u = i beta (1 - r)/(1 + r). Its limit at r = -1 is -1/D. */
static void SetSymbols(const Closure *closure, PetscInt half, const Harmonics *harmonics, Block betas)
{
  const Absorber *absorber = &closure->rayleigh.plan->absorbers[half];
  PetscScalar *symbols = &At(closure->rayleigh.symbols, 0, half);

  for (PetscInt j = 0; j < betas.rows; j++) {
    const PetscScalar beta = VerticalWavenumber(&harmonics->wave, half, harmonics->first + j, NULL),
                      reflection = LidReflection(closure, half, beta);

    for (PetscInt wave = 0; wave < betas.columns; wave++) At(betas, j, wave) = beta;
    symbols[j] =
        reflection == -1 ? -1 / StretchThickness(absorber->stretch) : I * beta * (1 - reflection) / (1 + reflection);
    /* A flat structure excites only order 0. The others get the symbol ik, since 0 could make the matrix singular. */
    if (!PlanExcites(closure->rayleigh.plan, closure->side, harmonics->first + j))
      symbols[j] = I * HalfMedium(closure->rayleigh.physics, half).k;
  }
}

void WavesOutgoing(const Waves *waves, PetscInt half, PetscInt j, PetscInt wave,
                   PetscScalar components[MOST_COMPONENTS])
{
  ComponentsAt(waves->physics, waves->halves[half].values, j, wave, components);
  for (PetscInt i = 0; i < MOST_COMPONENTS && HarmonicIsIncident(&waves->harmonics[wave], half, j); i++)
    components[i] -= waves->harmonics[wave].incident[i];
}

/* Finds the flux on a ceiling, and the outgoing orders' coefficients, from the harmonics of u there. */
static void Expand(const Closure *closure, PetscInt half, Waves *waves, PetscInt wave)
{
  const Harmonics *harmonics = &waves->harmonics[wave];
  const Expansion *expansion = &waves->halves[half];
  const Medium medium = HalfMedium(waves->physics, half);
  const double H = closure->rayleigh.plan->absorbers[half].stretch.H;
  PetscScalar total[MOST_COMPONENTS], outgoing[MOST_COMPONENTS], normal[MOST_COMPONENTS], along[MOST_COMPONENTS];

  for (PetscInt j = 0; j < expansion->betas.rows; j++) {
    const PetscScalar beta = At(expansion->betas, j, wave), withReflection = 1 + LidReflection(closure, half, beta);

    ComponentsAt(waves->physics, expansion->values, j, wave, total);
    WavesOutgoing(waves, half, j, wave, outgoing);
    for (PetscInt i = 0; i < MOST_COMPONENTS; i++) {
      normal[i] = At(closure->rayleigh.symbols, j, half) * total[i] +
                  HarmonicIsIncident(harmonics, half, j) * harmonics->datum[i];
      along[i] = -Outward(half) * I * HarmonicAlpha(harmonics, j) * total[i];
    }
    for (PetscInt i = 0, row = j; i < waves->physics->components; i++, row += expansion->betas.rows) {
      At(expansion->fluxes, row, wave) = MediumFlux(medium, i, normal, along);
      if (cimag(beta) == 0)
        At(expansion->coefficients, row, wave) =
            outgoing[i] * cexp(-I * beta * H) / (withReflection == 0 ? 1 : withReflection);
    }
  }
}

/* Sets one plane wave's value on its ceiling, and its datum g: -(i beta + symbol) times that. */
static void SetIncident(const Rayleigh *rayleigh, const PlaneWave *planeWave, Waves *waves, PetscInt number,
                        PetscScalar data[])
{
  Harmonics *harmonics = &waves->harmonics[number];
  const PetscInt half = IncidentHalf(planeWave->theta);
  const PetscScalar beta = At(waves->halves[half].betas, -harmonics->first, number);

  for (PetscInt i = 0; i < waves->physics->components; i++) {
    harmonics->incident[i] =
        planeWave->isDatum ? 0
                           : planeWave->amplitudes[i] *
                                 cexp(-I * beta * (rayleigh->plan->absorbers[half].stretch.H - planeWave->height));
    data[i] = harmonics->datum[i] =
        planeWave->isDatum ? planeWave->amplitudes[i]
                           : -(I * beta + At(rayleigh->symbols, -harmonics->first, half)) * harmonics->incident[i];
  }
}

static void StoreSolution(const Closure *closure, Block solution, Waves *waves, PetscInt number)
{
  const Rayleigh *rayleigh = &closure->rayleigh;
  const Traces traces = TracesColumns(waves->traces, number, 1);
  const PetscInt edges = RayleighFirst(rayleigh, rayleigh->symbols.columns), components = waves->physics->components;

  for (PetscInt half = 0; half < rayleigh->symbols.columns; half++) {
    for (PetscInt i = 0; i < RayleighCeilingSize(rayleigh); i++)
      At(BlockRowShare(waves->halves[half].values, i % components, components), i / components, number) =
          At(solution, RayleighFirst(rayleigh, half) + i, 0);
    Expand(closure, half, waves, number);
  }
  RayleighWalls(rayleigh, solution, traces);
  if (closure->remaining.values)
    BlockCopy(1, BlockRows(solution, edges, closure->remaining.rows), BlockColumns(closure->remaining, number, 1));
  for (PetscInt i = 0; i < rayleigh->plan->slabCount; i++)
    SlabAddLosses(&rayleigh->plan->slabs[i], waves->physics, closure->responses[i],
                  &At(solution, RayleighFaceFirst(rayleigh, i, ABOVE), 0), &At(waves->slabLosses, 0, number));
}

/* Adds the traces on a slab's face to those of some waves, from the waves that enter it. */
static PetscErrorCode CompleteFace(const Closure *closure, PetscInt slab, PetscInt face, Block solutions, Traces traces)
{
  const Rayleigh *rayleigh = &closure->rayleigh;
  const PetscInt components = rayleigh->physics->components, harmonics = rayleigh->symbols.rows,
                 first = ReferenceLineFirst(rayleigh->reference, rayleigh->symbols.columns + 2 * slab + face);
  const Node *nodes = rayleigh->reference->boundary.nodes + first;
  Owned(BlockDestroy) Block table = {0};
  PetscScalar values[MOST_COMPONENTS], fluxes[MOST_COMPONENTS];

  PetscFunctionBegin;
  PetscCall(BlockCreate(BorderSize(&rayleigh->reference->boundary, BORDER_LID) / components, harmonics, &table));
  HarmonicsAtNodes(rayleigh->alphas, rayleigh->origin, nodes, components, table);
  for (PetscInt wave = 0; wave < solutions.columns; wave++)
    for (PetscInt j = 0; j < harmonics; j++) {
      SlabField(closure->responses[slab], components, face * rayleigh->plan->slabs[slab].count, j,
                &At(solutions, RayleighFaceFirst(rayleigh, slab, ABOVE), wave), values, fluxes);
      for (PetscInt i = 0; i < table.rows * components; i++) {
        const PetscScalar harmonic = At(table, i / components, j);

        At(traces.value, first + i, wave) += harmonic * values[i % components];
        At(traces.flux, first + i, wave) -= Outward(face) * harmonic * fluxes[i % components] * nodes[i].speed;
      }
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveRun(Closure *closure, const PlaneWave planeWaves[], PetscInt first, PetscInt count,
                               Waves *waves)
{
  Rayleigh *rayleigh = &closure->rayleigh;
  const Harmonics *leader = &waves->harmonics[first];
  Owned(FreeArray) PetscInt *incidentHarmonics = NULL;
  Owned(BlockDestroy) Block data = {0};
  Owned(BlockDestroy) Block solutions = {0};

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * count, &incidentHarmonics));
  for (PetscInt i = 0; i < count; i++) {
    incidentHarmonics[i] = -leader[i].first;
    incidentHarmonics[count + i] = IncidentHalf(leader[i].wave.theta);
  }
  rayleigh->alphas = AlphaGridOf(leader);
  rayleigh->specular = -leader->first;
  rayleigh->gamma = cexp(I * leader->alpha * waves->period);
  rayleigh->incidentHalves = incidentHarmonics + count;
  rayleigh->incidentHarmonics = incidentHarmonics;
  for (PetscInt half = 0; half < rayleigh->symbols.columns; half++)
    SetSymbols(closure, half, leader, BlockColumns(waves->halves[half].betas, first, count));
  PetscCall(BlockCreate(waves->physics->components, count, &data));
  for (PetscInt i = 0; i < count; i++) SetIncident(rayleigh, &planeWaves[first + i], waves, first + i, &At(data, 0, i));
  rayleigh->data = data;
  PetscCall(BlockCreate(RayleighSize(rayleigh), count, &solutions));
  for (PetscInt i = 0; i < rayleigh->plan->slabCount; i++) {
    PetscCall(BlockDestroy(&closure->responses[i]));
    PetscCall(SlabRespond(&rayleigh->plan->slabs[i], waves->physics, rayleigh->alphas, rayleigh->symbols.rows,
                          rayleigh->plan->resolution.level, &closure->responses[i]));
  }
  PetscCall(rayleigh->plan->slicing.segments ? SegmentedSolve(rayleigh, solutions)
                                             : RayleighSolve(rayleigh, solutions));
  for (PetscInt i = 0; i < count; i++) StoreSolution(closure, BlockColumns(solutions, i, 1), waves, first + i);
  for (PetscInt i = 0; i < 2 * rayleigh->plan->slabCount && waves->traces.value.rows > RayleighFirst(rayleigh, 0); i++)
    PetscCall(CompleteFace(closure, i / 2, i % 2, solutions, TracesColumns(waves->traces, first, count)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The harmonics are centred on alpha = 0, and are enough to include the incident one from either half space. */
static PetscErrorCode Allocate(const Closure *closure, const PlaneWave planeWaves[], bool edges, Waves *waves)
{
  const Boundary *boundary = &waves->reference->boundary;
  const PetscInt orders = closure->rayleigh.symbols.rows;
  const double spacing = 2 * M_PI / waves->period;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(waves->count, &waves->harmonics));
  for (PetscInt i = 0; i < waves->count; i++) {
    Harmonics *harmonics = &waves->harmonics[i];

    *harmonics = (Harmonics){DiffractionOf(waves->physics, waves->period, planeWaves[i].theta), .spacing = spacing,
                             .column = planeWaves[i].column, .sharesMatrix = planeWaves[i].sharesMatrix};
    harmonics->wave.excess = planeWaves[i].excess;
    harmonics->alpha = HorizontalWavenumber(&harmonics->wave, 0);
    if (planeWaves[i].sharesMatrix)
      harmonics->first = harmonics[-1].first - (PetscInt)rint((harmonics->alpha - harmonics[-1].alpha) / spacing);
    else harmonics->first = -(PetscInt)rint(harmonics->alpha / spacing) - orders / 2;
  }
  PetscCall(BlockCreate(waves->physics->count, waves->count, &waves->slabLosses));
  PetscCall(TracesCreate(edges ? boundary->size : boundary->first[BORDER_LID], waves->count, &waves->traces));
  for (Expansion *expansion = waves->halves; expansion < waves->halves + closure->rayleigh.symbols.columns;
       expansion++) {
    Block *const results[] = {&expansion->coefficients, &expansion->values, &expansion->fluxes};

    PetscCall(BlockCreate(orders, waves->count, &expansion->betas));
    for (PetscInt i = 0; i < LENGTH(results); i++)
      PetscCall(BlockCreate(RayleighCeilingSize(&closure->rayleigh), waves->count, results[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CompleteTraces(const Closure *closure, Waves *waves)
{
  const Boundary *boundary = &waves->reference->boundary;

  PetscFunctionBegin;
  for (PetscInt half = 0; half < closure->rayleigh.symbols.columns; half++) {
    const PetscInt end = ReferenceLineFirst(waves->reference, half + 1);

    for (PetscInt first = boundary->first[BORDER_LID + half]; first < end; first += ROWS_AT_ONCE)
      PetscCall(WavesAddCeiling(waves, half, waves->origin, boundary->nodes + first, false,
                                TracesRows(waves->traces, first, PetscMin(ROWS_AT_ONCE, end - first))));
  }
  PetscCall(ReferenceComplete(waves->reference, closure->remaining, waves->traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WavesCreate(const Problem *problem, const Plan *plan, const Physics *physics, PetscInt side,
                           const Reference *reference, bool edges, PetscInt count, const PlaneWave planeWaves[],
                           Waves *waves)
{
  Closure closure = {problem,
                     side,
                     {.owner = problem->owner,
                      .plan = plan,
                      .physics = physics,
                      .reference = reference,
                      .origin = plan->walls.origins[side]},
                     {0},
                     NULL};
  const double cost = CostOfReference(problem, plan, side).angle;
  PetscErrorCode outcome = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_REFERENCE));
  *waves = (Waves){.count = count,
                   .physics = physics,
                   .reference = reference,
                   .origin = closure.rayleigh.origin,
                   .period = PlanSide(plan, side)->period};
  PetscCall(BlockCreate(PlanHarmonics(plan, side), PlanHalves(plan), &closure.rayleigh.symbols));
  if (edges) PetscCall(BlockCreate(reference->remaining, count, &closure.remaining));
  PetscCall(PetscCalloc1(plan->slabCount, &closure.responses));
  closure.rayleigh.responses = closure.responses;
  PetscCall(Allocate(&closure, planeWaves, edges, waves));
  for (PetscInt first = 0; first < count && !outcome; first += RunLength(waves, first)) {
    ProgressStep(problem->progress, "angles", cost);
    outcome = SolveRun(&closure, planeWaves, first, RunLength(waves, first), waves);
  }
  if (edges && !outcome) outcome = CompleteTraces(&closure, waves);
  PetscCall(BlockDestroy(&closure.rayleigh.symbols));
  PetscCall(BlockDestroy(&closure.remaining));
  for (PetscInt i = 0; i < plan->slabCount; i++) PetscCall(BlockDestroy(&closure.responses[i]));
  PetscCall(PetscFree(closure.responses));
  PetscCall(EventEnd(EVENT_REFERENCE));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WavesDestroy(Waves *waves)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(waves->harmonics));
  for (Expansion *expansion = waves->halves; expansion < waves->halves + 2; expansion++) {
    PetscCall(BlockDestroy(&expansion->betas));
    PetscCall(BlockDestroy(&expansion->coefficients));
    PetscCall(BlockDestroy(&expansion->values));
    PetscCall(BlockDestroy(&expansion->fluxes));
  }
  PetscCall(TracesDestroy(&waves->traces));
  PetscCall(BlockDestroy(&waves->slabLosses));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WavesAddCeiling(const Waves *waves, PetscInt half, double x1, const Node nodes[], bool ownColumns,
                               Traces traces)
{
  const Expansion *expansion = &waves->halves[half];
  const double near = remainder(x1, waves->period);
  const PetscInt components = waves->physics->components;
  Owned(BlockDestroy) Block table = {0};
  Owned(TracesDestroy) Traces sums = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(traces.flux.rows / components, expansion->betas.rows, &table));
  for (PetscInt first = 0; first < waves->count; first += RunLength(waves, first)) {
    const Harmonics *leader = &waves->harmonics[first];
    const PetscScalar phase = cexp(I * leader->alpha * (x1 - near));
    const PetscInt count = RunLength(waves, first);
    const Traces run = TracesColumns((Traces){expansion->fluxes, expansion->values}, first, count);

    HarmonicsAtNodes(AlphaGridOf(leader), near, nodes, components, table);
    PetscCall(TracesCreate(table.rows, count, &sums));
    for (PetscInt component = 0; component < components; component++) {
      PetscCall(BlockMultiply(phase, table, BlockRowShare(run.value, component, components), 0, sums.value));
      PetscCall(BlockMultiply(phase, table, BlockRowShare(run.flux, component, components), 0, sums.flux));
      for (PetscInt j = 0; j < count; j++)
        for (PetscInt i = 0, row = component, column = ownColumns ? leader[j].column : first + j; i < table.rows;
             i++, row += components) {
          At(traces.value, row, column) += At(sums.value, i, j);
          At(traces.flux, row, column) += At(sums.flux, i, j) * nodes[row].speed;
        }
    }
    PetscCall(TracesDestroy(&sums));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar WavesBeyond(const Plan *plan, const Waves *waves, PetscInt wave, PetscInt component, PetscScalar point,
                        PetscScalar direction)
{
  const PetscInt half = PlanBeyond(plan, point);
  const Harmonics *harmonics = &waves->harmonics[wave];
  const double out = Outward(half) * cimag(point) - plan->absorbers[half].stretch.H;
  PetscScalar sum = 0, outgoing[MOST_COMPONENTS];

  for (PetscInt j = 0; j < waves->halves[half].betas.rows; j++) {
    const PetscScalar beta = At(waves->halves[half].betas, j, wave),
                      incoming = HarmonicIsIncident(harmonics, half, j) ? harmonics->incident[component] : 0;
    const double alpha = HarmonicAlpha(harmonics, j);

    WavesOutgoing(waves, half, j, wave, outgoing);

    for (PetscInt sign = incoming == 0 ? 1 : -1; sign <= 1 && cimag(beta) * out < MOST_NEPERS; sign += 2)
      sum += (sign < 0 ? incoming : outgoing[component]) * cexp(I * (alpha * creal(point) + sign * beta * out)) *
             (direction == 0 ? 1 : I * (alpha * creal(direction) + sign * Outward(half) * beta * cimag(direction)));
  }
  return sum;
}

double WavesIncidentPower(const Waves *waves, PetscInt column)
{
  const Harmonics *harmonics = &waves->harmonics[column];
  const PetscInt incidentHalf = IncidentHalf(harmonics->wave.theta);

  return creal(MediumIntensity(HalfMedium(waves->physics, incidentHalf), harmonics->incident) *
               At(waves->halves[incidentHalf].betas, -harmonics->first, column));
}
