/* Forces the row with a batch of incidences, solves it, and gives the traces of any cell. */
#include "solution.h"
#include "base/events.h"
#include "beam.h"
#include "cell/green.h"
#include "cell/unknowns.h"
#include "visits.h"

#define CELLS_AT_ONCE 64 /* times the incidences: bounds the columns of one evaluation of the potentials */

Source SolutionSource(const Solution *solution, PetscInt column, double origin)
{
  const Physics *physics = solution->system->physics;
  const double dipole = solution->system->problem->dipole;
  Source source = PlanSource(&solution->system->plan, physics, PointAt(solution->sources, column), origin);

  if (isnan(dipole)) return source;
  source.strength =
      1 / (PhysicsIsOblique(physics) && HasRealIndex(source.medium) ? Modulus(source.medium.k) : source.medium.k);
  source.directions[0] = cexp(I * dipole);
  return source;
}

/* The source's x1 is measured from its cell's left wall. `amplitudes` is components by the columns from `first` on. */
static PetscErrorCode ForceCell(Solution *solution, PetscInt cell, Source source, Block amplitudes, PetscInt first)
{
  const Boundary *boundary = &RowCell(solution->system, cell)->boundary;
  Block *forced = &solution->forced[cell];

  PetscFunctionBegin;
  if (!forced->values) PetscCall(BlockCreate(boundary->size, solution->count, forced));
  PetscCall(BoundaryAddSource(boundary, source, amplitudes, BlockColumns(*forced, first, amplitudes.columns)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForceBySources(Solution *solution)
{
  const Plan *plan = &solution->system->plan;

  PetscFunctionBegin;
  for (PetscInt column = 0; column < solution->count; column++) {
    const PetscInt cell = PlanCellAt(plan, creal(PointAt(solution->sources, column)));

    if (SourceIsBeyond(solution, column)) continue;
    PetscCall(ForceCell(solution, cell, SolutionSource(solution, column, PlanCellStart(plan, cell)),
                        BlockOfArray((PetscScalar *)SolutionAmplitudes(solution, column), MOST_COMPONENTS, 1), column));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionJumps(const Solution *solution, Potential potential, PetscInt count, const PetscInt cells[],
                             const Target targets[], Block field)
{
  const RowSystem *system = solution->system;
  const Plan *plan = &system->plan;
  const PetscInt mesh = PlanMeshOf(plan, cells[0]);
  Owned(TracesDestroy) Traces jump = {0};

  PetscFunctionBegin;
  for (PetscInt half = 0; half < PlanHalves(plan) && SolutionHasWaves(solution); half++) {
    const Quadrature *quadrature = &system->cells[mesh]->boundary.quadrature;
    const Mesh *ceiling = &plan->cellMeshes[mesh].ceilings[half];

    PetscCall(TracesCreate(RowCeilingSize(system, mesh, half), count * solution->count, &jump));
    for (PetscInt i = 0; i < count; i++)
      PetscCall(BackgroundAddCeiling(&solution->background, cells[i], half,
                                     TracesColumns(jump, i * solution->count, solution->count)));
    PetscCall(potential ? MeshField(quadrature, potential, ceiling, jump, targets, field)
                        : MeshForcing(quadrature, ceiling, jump, targets, field));
    PetscCall(TracesDestroy(&jump));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateBackground(Solution *solution, PlaneWaveList *planeWaves)
{
  const Problem *problem = solution->system->problem;

  PetscFunctionBegin;
  for (PetscInt column = 0; column < solution->count; column++)
    if (HasBeams(problem) || SourceIsBeyond(solution, column))
      PetscCall(IlluminationAppendWaves(solution->system, IlluminationOf(problem, solution->first + column), column,
                                        planeWaves));
    else if (problem->thetas.count)
      Append(planeWaves->at, planeWaves->count, IncidentWave(problem, solution->first, column));
  if (planeWaves->count)
    PetscCall(BackgroundCreate(solution->system, true, planeWaves->count, planeWaves->at, &solution->background));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each cell's load is the potential of the background's traces on its ceilings. Equal cells share their integrals. */
static PetscErrorCode ForceByWaves(Solution *solution)
{
  const Plan *plan = &solution->system->plan;
  const PetscInt columns = solution->count, most = PetscMax(1, CELLS_AT_ONCE / columns);
  PetscInt cells[CELLS_AT_ONCE];
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  for (PetscInt first = 0, count = 0; first < plan->cellCount; first += count) {
    const Boundary *boundary = &RowCell(solution->system, first)->boundary;

    for (count = 0;
         count < most && first + count < plan->cellCount && plan->meshOf[first + count] == plan->meshOf[first]; count++)
      cells[count] = first + count;
    PetscCall(BlockCreate(boundary->size, count * columns, &field));
    PetscCall(SolutionJumps(solution, NULL, count, cells, boundary->targets, field));
    for (PetscInt i = 0; i < count; i++)
      PetscCall(BlockDuplicate(BlockColumns(field, i * columns, columns), &solution->forced[first + i]));
    PetscCall(BlockDestroy(&field));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SolutionAddIncomingModes(const Solution *solution, PeriSide side, Traces traces)
{
  for (PetscInt column = 0; solution->incomingModes && column < solution->count; column++) {
    const IncomingMode *incoming = &solution->incomingModes[column];

    if (incoming->side != side) continue;
    TracesAdd(incoming->factor, incoming->wall, TracesColumns(traces, column, 1));
  }
}

/* On the right (+) and left (-) end walls, u - u_in = -+N+- (f - f_in), where f = p du/dx1 and u_in is the known part
   that is not outgoing. This adds f_in and u_in to the wall's jump, and leaves -f_in in the guide's `start`. */
static PetscErrorCode ForceEnd(Solution *solution, PeriSide side)
{
  const RowSystem *system = solution->system;
  const double sign = side == PERI_LEFT ? -1 : 1;
  const Block lateral = RowGuides(system, side)->lateral[side];
  Traces incoming;

  PetscFunctionBegin;
  PetscCall(TracesCreate(lateral.rows, solution->count, &incoming));
  BackgroundAddEnd(&solution->background, side, incoming);
  SolutionAddIncomingModes(solution, side, incoming);
  PetscCall(BlockMultiply(sign, lateral, incoming.flux, 1, incoming.value));
  PetscCall(WallFluxesForce(&solution->fluxes, (PetscInt)side * system->plan.cellCount, sign, incoming.value));
  BlockCopy(-1, incoming.flux, incoming.flux);
  PetscCall(BlockDuplicate(incoming.flux, &solution->guides[side].start));
  PetscCall(TracesDestroy(&incoming));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(Solution *solution)
{
  const RowSystem *system = solution->system;
  const PetscInt count = system->plan.cellCount;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) PetscCall(ForceEnd(solution, (PeriSide)side));
  PetscCall(ChainJoin(&system->chain, solution->forced));
  for (PetscInt c = 0; c < count; c++) {
    const Cell *cell = RowCell(system, c);

    if (!solution->forced[c].values) continue;
    if (CellIsFactored(cell)) PetscCall(CellSolve(cell, solution->forced[c]));
    PetscCall(WallFluxesForce(&solution->fluxes, c, 1, BorderRows(&cell->boundary, BORDER_LEFT, solution->forced[c])));
    PetscCall(
        WallFluxesForce(&solution->fluxes, c + 1, -1, BorderRows(&cell->boundary, BORDER_RIGHT, solution->forced[c])));
  }
  PetscCall(ChainSolve(&system->chain, &solution->fluxes));
  for (PetscInt side = 0; side < 2; side++) {
    BlockAdd(1, solution->fluxes.walls[side * count], solution->guides[side].start);
    /* Without a defect a plane wave scatters nothing, and rounding should not say otherwise. */
    if (SolutionHasWaves(solution) && !SolutionScatters(solution)) BlockZero(solution->guides[side].start);
    PetscCall(BlockDuplicate(solution->guides[side].start, &solution->guides[side].flux));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Allocate(Solution *solution)
{
  PetscFunctionBegin;
  PetscCall(WallFluxesCreate(solution->system->plan.cellCount + 1, &solution->fluxes));
  PetscCall(PetscCalloc2(solution->system->plan.cellCount, &solution->forced, solution->system->plan.cellCount,
                         &solution->traced));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionCreateOfSums(const RowSystem *system, SourceSums sums, Solution *solution)
{
  const Plan *plan = &system->plan;

  PetscFunctionBegin;
  *solution = (Solution){.system = system, .count = sums.amplitudes.columns};
  PetscCall(EventBegin(EVENT_ROW));
  PetscCall(Allocate(solution));
  for (PetscInt i = 0; i < PointCount(sums.points); i++) {
    const PetscScalar point = PointAt(sums.points, i);
    const PetscInt cell = PlanCellAt(plan, creal(point));

    if (cell < 0 || cell >= plan->cellCount) continue;
    PetscCall(ForceCell(solution, cell, PlanSource(plan, system->physics, point, PlanCellStart(plan, cell)),
                        BlockRowShare(sums.amplitudes, i, PointCount(sums.points)), 0));
  }
  PetscCall(Solve(solution));
  PetscCall(EventEnd(EVENT_ROW));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionCreateOfWaves(const RowSystem *system, PlaneWaveList planeWaves, PetscInt count,
                                     Solution *solution)
{
  PetscFunctionBegin;
  *solution = (Solution){.system = system, .count = count};
  PetscCall(BackgroundCreate(system, true, planeWaves.count, planeWaves.at, &solution->background));
  PetscCall(Allocate(solution));
  PetscCall(ForceByWaves(solution));
  PetscCall(Solve(solution));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionCreate(const RowSystem *system, PetscInt first, PetscInt count,
                              const IncomingMode incomingModes[], Solution *solution)
{
  const Problem *problem = system->problem;
  Owned(PlaneWaveListDestroy) PlaneWaveList planeWaves = {0};

  PetscFunctionBegin;
  *solution = (Solution){.system = system,
                         .first = first,
                         .count = count,
                         .incomingModes = problem->modes.count ? incomingModes + first : NULL};
  if (problem->sources.count) solution->sources = (RealList){2 * count, problem->sources.values + 2 * first};
  PetscCall(CreateBackground(solution, &planeWaves));
  PetscCall(EventBegin(EVENT_ROW));
  PetscCall(Allocate(solution));
  if (SolutionHasWaves(solution)) PetscCall(ForceByWaves(solution));
  if (problem->sources.count) PetscCall(ForceBySources(solution));
  PetscCall(Solve(solution));
  PetscCall(EventEnd(EVENT_ROW));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionDestroy(Solution *solution)
{
  PetscFunctionBegin;
  for (PetscInt c = 0; solution->forced && c < solution->system->plan.cellCount; c++) {
    PetscCall(BlockDestroy(&solution->forced[c]));
    PetscCall(TracesDestroy(&solution->traced[c]));
  }
  PetscCall(PetscFree2(solution->forced, solution->traced));
  PetscCall(WallFluxesDestroy(&solution->fluxes));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(BlockDestroy(&solution->guides[side].start));
    PetscCall(BlockDestroy(&solution->guides[side].flux));
  }
  PetscCall(BackgroundDestroy(&solution->background));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionGuideFlux(Solution *solution, PeriSide side, PetscInt distance, Block *flux)
{
  PetscFunctionBegin;
  *flux = solution->guides[side].flux;
  if (distance < solution->guides[side].distance) {
    BlockCopy(1, solution->guides[side].start, *flux);
    solution->guides[side].distance = 0;
  }
  PetscCall(BlockApplyPower(RowGuides(solution->system, side)->marching[side],
                            distance - solution->guides[side].distance, *flux));
  solution->guides[side].distance = distance;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionOutgoing(const Solution *solution, PeriSide side, Traces *traces)
{
  const Block start = solution->guides[side].start;

  PetscFunctionBegin;
  PetscCall(TracesCreate(start.rows, start.columns, traces));
  BlockCopy(1, start, traces->flux);
  PetscCall(BlockMultiply(side == PERI_LEFT ? 1 : -1, RowGuides(solution->system, side)->lateral[side], start, 0,
                          traces->value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The flux on a guide's wall: that of the outgoing field and any incoming mode, without the background. */
static PetscErrorCode CopyGuideFlux(Solution *solution, PeriSide side, PetscInt distance, double factor, Block to)
{
  Block flux;

  PetscFunctionBegin;
  PetscCall(SolutionGuideFlux(solution, side, distance, &flux));
  BlockCopy(factor, flux, to);
  for (PetscInt column = 0; solution->incomingModes && column < solution->count; column++) {
    const IncomingMode *incoming = &solution->incomingModes[column];

    if (incoming->side == side)
      BlockAdd(factor * incoming->factor * cpow(incoming->growth, distance), incoming->wall.flux,
               BlockColumns(to, column, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GuideTraces(Solution *solution, PetscInt cell, Traces traces)
{
  const Plan *plan = &solution->system->plan;
  const PeriSide side = cell < 0 ? PERI_LEFT : PERI_RIGHT;
  const Cell *periodic = RowGuideCell(solution->system, side);
  const Boundary *boundary = &periodic->boundary;
  const PetscInt distance = cell < 0 ? -1 - cell : cell - plan->cellCount;
  const PetscInt borders[] = {BORDER_LEFT, BORDER_RIGHT, BORDER_FLOOR, BORDER_FRONT, BORDER_BACK};

  PetscFunctionBegin;
  for (PetscInt far = 0; far < 2; far++) {
    const PetscInt wall = (side == PERI_RIGHT) == far ? BORDER_RIGHT : BORDER_LEFT;

    PetscCall(CopyGuideFlux(solution, side, distance + far, wall == BORDER_LEFT ? -1 : 1,
                            BorderRows(boundary, wall, traces.flux)));
  }
  PetscCall(CellComplete(periodic, traces));
  for (PetscInt i = 0; i < LENGTH(borders); i++) {
    const PetscInt skipped = borders[i] <= BORDER_RIGHT ? PlanPhysicalNodes(plan, side).first : 0;

    WavesAddBorder(
        BackgroundWaves(&solution->background, side), PlanCellStart(plan, cell), borders[i],
        TracesRows(traces, boundary->first[borders[i]] + skipped, BorderSize(boundary, borders[i]) - skipped));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetWallFluxes(Solution *solution, PetscInt c, Traces traces)
{
  const Cell *cell = RowCell(solution->system, c);
  Block flux;

  PetscFunctionBegin;
  for (PetscInt wall = BORDER_LEFT; wall <= BORDER_RIGHT; wall++) {
    PetscCall(ChainFlux(&solution->system->chain, &solution->fluxes, c + wall, &flux));
    BlockCopy(wall == BORDER_LEFT ? -1 : 1, flux, BorderRows(&cell->boundary, wall, traces.flux));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Finds the traces of a transient cell, and of those after it that the other ranks can take meanwhile. A contour needs
   them all, and so takes more at once. */
static PetscErrorCode TraceTransientCells(Solution *solution, PetscInt first)
{
  const RowSystem *system = solution->system;
  const Problem *problem = system->problem;
  Owned(VisitsDestroy) Visits visits = {0};
  Owned(IndicesDestroy) Indices cells = {0};
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm(problem->owner), &ranks));
  const PetscInt most = problem->angles.count || problem->power ? VisitsAtOnce(ranks) : ranks;
  for (PetscInt c = first; c < system->plan.cellCount && visits.count < most; c++) {
    const Cell *cell = RowCell(system, c);
    Traces *traces = &solution->traced[c];

    if (CellIsFactored(cell) || traces->value.values) continue;
    PetscCall(TracesCreate(cell->boundary.size, solution->count, traces));
    PetscCall(SetWallFluxes(solution, c, *traces));
    Append(cells.at, cells.count, c);
    Append(visits.at, visits.count,
           ((Visit){cell, traces->value, .fluxes = BlockRows(traces->flux, 0, cell->boundary.first[BORDER_LID])}));
  }
  PetscCall(VisitsMake(problem, &system->plan, visits));
  for (const PetscInt *c = cells.at; c < cells.at + cells.count; c++) {
    if (solution->forced[*c].values) BlockAdd(1, solution->forced[*c], solution->traced[*c].value);
    UnknownsToTraces(&RowCell(system, *c)->boundary, solution->traced[*c]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RowTraces(Solution *solution, PetscInt c, Traces traces)
{
  PetscFunctionBegin;
  PetscCall(SetWallFluxes(solution, c, traces));
  if (solution->forced[c].values) BlockCopy(1, solution->forced[c], traces.value);
  PetscCall(CellComplete(RowCell(solution->system, c), traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionTraces(Solution *solution, PetscInt c, Traces traces)
{
  PetscFunctionBegin;
  if (c < 0 || c >= solution->system->plan.cellCount) PetscFunctionReturn(GuideTraces(solution, c, traces));
  if (CellIsFactored(RowCell(solution->system, c))) PetscFunctionReturn(RowTraces(solution, c, traces));
  if (!solution->traced[c].value.values) PetscCall(TraceTransientCells(solution, c));
  TracesCopy(1, solution->traced[c], traces);
  PetscFunctionReturn(PETSC_SUCCESS);
}
