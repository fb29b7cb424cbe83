/* The block tridiagonal system of the row, solved by elimination from left to right.

   With f = du/dx1, a cell gives u_left = -N00 f_left + N01 f_right + g_left and u_right = -N10 f_left + N11 f_right +
   g_right. All that lies left of wall c gives u_c = Y_c f_c + y_c, starting from Y = N-; the right guide gives
   u = -N+ f. */
#include "base/events.h"
#include "solution.h"

PetscErrorCode ModelFactorRow(Model *model)
{
  const PetscInt count = model->layout.cellCount;
  Block behind;

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_ROW));
  PetscCall(PetscCalloc1(count + 1, &model->steps));
  PetscCall(BlockDuplicate(model->lateral[PERI_LEFT], &behind));
  for (PetscInt c = 0; c <= count; c++) {
    RowStep *step = &model->steps[c];
    const Cell *cell = ModelCell(model, c);

    BlockAdd(1, c < count ? CellBlock(cell, 0, 0) : model->lateral[PERI_RIGHT], behind);
    PetscCall(SolverCreate(model->problem->owner, "cell_", &step->solver));
    PetscCall(SolverUseOnce(step->solver));
    PetscCall(SolverSetMatrix(step->solver, behind));
    PetscCall(BlockDestroy(&behind));
    if (c == count) break;
    PetscCall(BlockDuplicate(CellBlock(cell, 0, 1), &step->onward));
    PetscCall(SolverApply(step->solver, step->onward));
    PetscCall(BlockDuplicate(CellBlock(cell, 1, 1), &behind));
    PetscCall(BlockMultiply(-1, CellBlock(cell, 1, 0), step->onward, 1, behind));
  }
  PetscCall(EventEnd(EVENT_ROW));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForceBySources(Solution *solution)
{
  const Model *model = solution->model;

  PetscFunctionBegin;
  for (PetscInt column = 0; column < solution->count; column++) {
    const PetscScalar source = PointAt(solution->sources, column);
    const PetscInt c = LayoutCellAt(&model->layout, creal(source));
    const Boundary *boundary = &ModelCell(model, c)->boundary;

    if (!solution->forced[c].values) PetscCall(BlockCreate(boundary->size, solution->count, &solution->forced[c]));
    AddSourceField(boundary->quadrature.k, (Point){creal(source) - LayoutCellStart(&model->layout, c), cimag(source)},
                   boundary->size, boundary->targets, &At(solution->forced[c], 0, column));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForceByWaves(Solution *solution)
{
  const Model *model = solution->model;

  PetscFunctionBegin;
  for (PetscInt c = 0; c < model->layout.cellCount; c++) {
    const PetscInt kind = model->layout.kindOf[c];
    const Boundary *boundary = &model->cells[kind]->boundary;
    const Mesh *ceiling = &model->layout.kinds[kind].ceiling;
    Traces jump;

    PetscCall(TracesCreate(MeshUnknowns(ceiling), solution->count, &jump));
    WavesOnCeiling(&solution->waves, model->ceilings[kind], LayoutCellStart(&model->layout, c), jump);
    PetscCall(BlockCreate(boundary->size, solution->count, &solution->forced[c]));
    PetscCall(
        MeshPotential(&boundary->quadrature, ceiling, jump.flux, jump.value, boundary->targets, solution->forced[c]));
    PetscCall(TracesDestroy(&jump));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a multiple of one side of the reference's traces, in the cell that starts at x1, to the top of a block. */
static void AddReference(const Solution *solution, double x1, double factor, Block from, PetscInt side, Block to)
{
  for (PetscInt column = 0; column < solution->waves.count; column++)
    BlockAdd(factor * WavesPhase(&solution->model->layout, &solution->waves, column, x1),
             BlockColumns(SideRows(&solution->model->reference->boundary, side, from), column, 1),
             BlockColumns(to, column, 1));
}

/* At an end of the row u - u_ref = -+N+- (f - f_ref). Adds u_ref +- N+- f_ref times a factor, and leaves -f_ref as the
   start of the guide's flux. */
static PetscErrorCode AddEndTerm(Solution *solution, PeriSide side, double factor, Block to)
{
  const Model *model = solution->model;
  const double x1 = LayoutCellStart(&model->layout, side == PERI_LEFT ? 0 : model->layout.cellCount);
  Block *start = &solution->guides[side].start;

  PetscFunctionBegin;
  PetscCall(BlockCreate(to.rows, to.columns, start));
  AddReference(solution, x1, 1, solution->waves.traces.flux, SIDE_LEFT, *start);
  AddReference(solution, x1, factor, solution->waves.traces.value, SIDE_LEFT, to);
  PetscCall(BlockMultiply(side == PERI_LEFT ? factor : -factor, model->lateral[side], *start, 1, to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Sweep(Solution *solution)
{
  const Model *model = solution->model;
  const PetscInt count = model->layout.cellCount;
  Block *f = solution->fluxes;

  PetscFunctionBegin;
  for (PetscInt c = 0; c <= count; c++)
    PetscCall(BlockCreate(SideSize(&ModelCell(model, c)->boundary, SIDE_LEFT), solution->count, &f[c]));
  PetscCall(AddEndTerm(solution, PERI_LEFT, -1, f[0]));
  PetscCall(AddEndTerm(solution, PERI_RIGHT, 1, f[count]));
  for (PetscInt c = 0; c < count; c++) {
    const Cell *cell = ModelCell(model, c);

    if (solution->forced[c].values) {
      PetscCall(FactorsSolve(&cell->factors, solution->forced[c]));
      PetscCall(FactorsShare(&cell->factors, solution->forced[c]));
      BlockAdd(1, SideRows(&cell->boundary, SIDE_LEFT, solution->forced[c]), f[c]);
      BlockAdd(-1, SideRows(&cell->boundary, SIDE_RIGHT, solution->forced[c]), f[c + 1]);
    }
    PetscCall(SolverApply(model->steps[c].solver, f[c]));
    PetscCall(BlockMultiply(1, CellBlock(cell, 1, 0), f[c], 1, f[c + 1]));
  }
  PetscCall(SolverApply(model->steps[count].solver, f[count]));
  for (PetscInt c = count - 1; c >= 0; c--) PetscCall(BlockMultiply(1, model->steps[c].onward, f[c + 1], 1, f[c]));
  for (PetscInt side = 0; side < 2; side++) {
    BlockAdd(1, f[side * count], solution->guides[side].start);
    /* Without a defect a plane wave scatters nothing, and rounding should not say otherwise. */
    if (solution->waves.count && !model->layout.surface.hasDefect) BlockZero(solution->guides[side].start);
    PetscCall(BlockDuplicate(solution->guides[side].start, &solution->guides[side].flux));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionCreate(const Model *model, PetscInt first, PetscInt count, Solution *solution)
{
  const Problem *problem = model->problem;

  PetscFunctionBegin;
  *solution = (Solution){.model = model, .count = count};
  if (problem->sources.count) solution->sources = (RealList){2 * count, problem->sources.values + 2 * first};
  else
    PetscCall(WavesCreate(problem, &model->layout, model->reference, count, problem->thetas.values + first,
                          &solution->waves));
  PetscCall(EventBegin(EVENT_ROW));
  PetscCall(
      PetscCalloc2(model->layout.cellCount + 1, &solution->fluxes, model->layout.cellCount + 1, &solution->forced));
  PetscCall(problem->sources.count ? ForceBySources(solution) : ForceByWaves(solution));
  PetscCall(Sweep(solution));
  PetscCall(EventEnd(EVENT_ROW));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionDestroy(Solution *solution)
{
  PetscFunctionBegin;
  for (PetscInt c = 0; solution->fluxes && c <= solution->model->layout.cellCount; c++) {
    PetscCall(BlockDestroy(&solution->fluxes[c]));
    PetscCall(BlockDestroy(&solution->forced[c]));
  }
  PetscCall(PetscFree2(solution->fluxes, solution->forced));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(BlockDestroy(&solution->guides[side].start));
    PetscCall(BlockDestroy(&solution->guides[side].flux));
  }
  PetscCall(WavesDestroy(&solution->waves));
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
  PetscCall(BlockApplyPower(solution->model->marching[side], distance - solution->guides[side].distance, *flux));
  solution->guides[side].distance = distance;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionOutgoing(const Solution *solution, PeriSide side, Traces *traces)
{
  const Block start = solution->guides[side].start;

  PetscFunctionBegin;
  PetscCall(TracesCreate(start.rows, start.columns, traces));
  BlockCopy(1, start, traces->flux);
  PetscCall(BlockMultiply(side == PERI_LEFT ? 1 : -1, solution->model->lateral[side], start, 0, traces->value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GuideTraces(Solution *solution, PetscInt cell, Traces traces)
{
  const Model *model = solution->model;
  const Boundary *boundary = &model->cells[PERIODIC_KIND]->boundary;
  const PeriSide side = cell < 0 ? PERI_LEFT : PERI_RIGHT;
  const PetscInt distance = cell < 0 ? -1 - cell : cell - model->layout.cellCount;
  const PetscInt sides[] = {SIDE_LEFT, SIDE_RIGHT, SIDE_FLOOR};
  Block flux;

  PetscFunctionBegin;
  for (PetscInt far = 0; far < 2; far++) {
    const PetscInt wall = (side == PERI_RIGHT) == far ? SIDE_RIGHT : SIDE_LEFT;

    PetscCall(SolutionGuideFlux(solution, side, distance + far, &flux));
    BlockCopy(wall == SIDE_LEFT ? -1 : 1, flux, SideRows(boundary, wall, traces.flux));
  }
  PetscCall(CellComplete(model->cells[PERIODIC_KIND], traces));
  for (PetscInt i = 0; i < LENGTH(sides); i++) {
    const double x1 = LayoutCellStart(&model->layout, cell);

    AddReference(solution, x1, 1, solution->waves.traces.flux, sides[i], SideRows(boundary, sides[i], traces.flux));
    AddReference(solution, x1, 1, solution->waves.traces.value, sides[i], SideRows(boundary, sides[i], traces.value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionTraces(Solution *solution, PetscInt c, Traces traces)
{
  const Cell *cell = ModelCell(solution->model, c);

  PetscFunctionBegin;
  if (c < 0 || c >= solution->model->layout.cellCount) PetscFunctionReturn(GuideTraces(solution, c, traces));
  BlockCopy(-1, solution->fluxes[c], SideRows(&cell->boundary, SIDE_LEFT, traces.flux));
  BlockCopy(1, solution->fluxes[c + 1], SideRows(&cell->boundary, SIDE_RIGHT, traces.flux));
  if (solution->forced[c].values) BlockCopy(1, solution->forced[c], traces.value);
  PetscCall(CellComplete(cell, traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}
