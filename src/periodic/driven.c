/* Forces the reference problem's equations, closes them by Rayleigh's series, and completes the traces. */
#include "driven.h"
#include "base/events.h"
#include "cell/green.h"
#include "rayleigh.h"

/* The harmonics are centred on 0. */
AlphaGrid BlochProblemAlphas(const BlochProblem *problem)
{
  const double spacing = 2 * M_PI / PlanSide(problem->plan, problem->side)->period;
  const PetscInt middle = PlanHarmonics(problem->plan, problem->side) / 2;

  return (AlphaGrid){remainder(problem->alpha, spacing) - middle * spacing, spacing};
}

/* i beta. Each of its two forms has a branch cut only on the real axis, beyond the k0 at which the order grazes. */
PetscScalar BlochProblemSymbol(const BlochProblem *problem, PetscInt half, double alpha)
{
  const PetscScalar k = HalfMedium(problem->physics, half).k, square = (k - alpha) * (k + alpha);
  const bool travels = !IsOpaque(HalfMedium(PhysicsOnRealAxis(problem->physics), half)) &&
                       creal(problem->sheet->k0) > creal(GrazingK0(problem->sheet, half, alpha));

  return travels ? I * csqrt(square) : -csqrt(-square);
}

/* A source m periods on from the cell stands for one within it, of exp(-i alpha m T) times its strength. */
static PetscErrorCode Force(const BlochProblem *problem, const Boundary *boundary, SourceSums sums, Block forcing)
{
  const double start = PlanEnd(problem->plan, problem->side), T = PlanSide(problem->plan, problem->side)->period;
  const Edges *edges =
      &problem->plan->cellMeshes[PlanMeshOf(problem->plan, PlanGuideCell(problem->plan, problem->side))].edges;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < PointCount(sums.points); i++) {
    const double shift = T * floor((creal(PointAt(sums.points, i)) - start) / T);
    const PetscScalar place = PointAt(sums.points, i) - start - shift;
    const Source source = {RegionMedium(problem->physics, EdgesLocate(edges, place, 0).region),
                           {creal(place), cimag(place)},
                           cexp(-I * problem->alpha * shift),
                           {0, 0}};

    PetscCall(BoundaryAddSource(boundary, source, BlockRowShare(sums.amplitudes, i, PointCount(sums.points)), forcing));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sums the harmonics of u and of its flux at a ceiling's nodes. */
static PetscErrorCode FillCeiling(const Rayleigh *rayleigh, PetscInt half, Block solutions, Traces traces)
{
  const Boundary *boundary = &rayleigh->reference->boundary;
  const PetscInt components = rayleigh->physics->components, first = boundary->first[BORDER_LID + half];
  const Medium medium = HalfMedium(rayleigh->physics, half);
  Owned(BlockDestroy) Block table = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(BorderSize(boundary, BORDER_LID + half) / components, rayleigh->symbols.rows, &table));
  HarmonicsAtNodes(rayleigh->alphas, rayleigh->origin, boundary->nodes + first, components, table);
  for (PetscInt column = 0; column < solutions.columns; column++)
    for (PetscInt j = 0; j < table.columns; j++) {
      const PetscScalar *own = &At(solutions, RayleighFirst(rayleigh, half) + j * components, column);
      const PetscScalar u[MOST_COMPONENTS] = {own[0], components > 1 ? own[1] : 0};

      for (PetscInt component = 0; component < components; component++) {
        const PetscScalar flux =
            MediumWaveFlux(medium, component, u, -I * At(rayleigh->symbols, j, half),
                           -Outward(half) * (rayleigh->alphas.lowest + j * rayleigh->alphas.spacing));

        for (PetscInt i = 0, row = first + component; i < table.rows; i++, row += components) {
          At(traces.value, row, column) += u[component] * At(table, i, j);
          At(traces.flux, row, column) += flux * At(table, i, j) * boundary->nodes[row].speed;
        }
      }
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rows of the edges' values hold what the reduction left there. */
static PetscErrorCode Complete(const Rayleigh *rayleigh, Block solutions, Traces traces)
{
  const PetscInt edges = RayleighFirst(rayleigh, rayleigh->symbols.columns);

  PetscFunctionBegin;
  BlockZero(BlockRows(traces.value, 0, rayleigh->reference->open));
  RayleighWalls(rayleigh, solutions, traces);
  for (PetscInt half = 0; half < rayleigh->symbols.columns; half++)
    PetscCall(FillCeiling(rayleigh, half, solutions, traces));
  PetscCall(ReferenceComplete(rayleigh->reference, BlockRows(solutions, edges, solutions.rows - edges), traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlochProblemSolve(const BlochProblem *problem, const Reference *reference, SourceSums sums,
                                 Traces *traces, Block *harmonics)
{
  const Plan *plan = problem->plan;
  const double T = PlanSide(plan, problem->side)->period;
  const PetscInt count = PlanHarmonics(plan, problem->side), columns = sums.amplitudes.columns;
  Rayleigh rayleigh = {problem->owner,
                       plan,
                       problem->physics,
                       reference,
                       .alphas = BlochProblemAlphas(problem),
                       .specular = count / 2,
                       .gamma = cexp(I * problem->alpha * T)};
  Owned(BlockDestroy) Block symbols = {0};
  Owned(BlockDestroy) Block forcing = {0};
  Owned(BlockDestroy) Block solutions = {0};

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_REFERENCE));
  PetscCall(BlockCreate(count, PlanHalves(plan), &symbols));
  for (PetscInt half = 0; half < symbols.columns; half++)
    for (PetscInt j = 0; j < count; j++)
      At(symbols, j, half) = BlochProblemSymbol(problem, half, rayleigh.alphas.lowest + j * rayleigh.alphas.spacing);
  PetscCall(TracesCreate(reference->boundary.size, columns, traces));
  PetscCall(Force(problem, &reference->boundary, sums, traces->value));
  PetscCall(BlockCreate(reference->reduction.kept.count, columns, &forcing));
  PetscCall(ReductionForward(&reference->reduction, traces->value, forcing));
  rayleigh.symbols = symbols;
  rayleigh.forcing = forcing;
  PetscCall(BlockCreate(RayleighSize(&rayleigh), columns, &solutions));
  PetscCall(RayleighSolve(&rayleigh, solutions));
  PetscCall(Complete(&rayleigh, solutions, *traces));
  if (harmonics)
    PetscCall(BlockDuplicate(
        BlockRows(solutions, RayleighFirst(&rayleigh, 0), PlanHalves(plan) * RayleighCeilingSize(&rayleigh)),
        harmonics));
  PetscCall(EventEnd(EVENT_REFERENCE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

double BlochProblemRadiated(const BlochProblem *problem, PetscInt half, Block harmonics)
{
  const Medium medium = HalfMedium(problem->physics, half);
  const AlphaGrid alphas = BlochProblemAlphas(problem);
  const PetscInt components = problem->physics->components, count = PlanHarmonics(problem->plan, problem->side);
  double power = 0;

  for (PetscInt j = 0; j < count && IsTransparent(medium); j++) {
    const PetscScalar *u = &harmonics.values[(half * count + j) * components];

    power += sqrt(fmax(0, Square(creal(medium.k)) - Square(alphas.lowest + j * alphas.spacing))) *
             creal(MediumIntensity(medium, (const PetscScalar[]){u[0], components > 1 ? u[1] : 0}));
  }
  return power * PlanSide(problem->plan, problem->side)->period;
}
