#include "results.h"

#define INCIDENCES_AT_ONCE 128
#define GRID_SAMPLE 600

/* A grid is sampled at its corners, where the PML errs most, and evenly, by the additive sequence of the plastic
 * number. */
PetscErrorCode SamplePoints(const Problem *problem, const Surface *surface, RealList *points)
{
  const Grid grid = problem->grid;
  double from, to;

  PetscFunctionBegin;
  *points = (RealList){0};
  for (PetscInt i = 0; i < PetscMin(GridSize(grid), GRID_SAMPLE); i++) {
    const double across = i < 4 ? i % 2 : fmod(i * 0.7548776662466927, 1),
                 up = i < 4 ? i >= 2 : fmod(i * 0.5698402909980532, 1);
    const PetscInt index =
        (PetscInt)rint(across * (grid.columns - 1)) + grid.columns * (PetscInt)rint(up * (grid.rows - 1));

    PetscCall(AppendPoint(points, GridPoint(grid, GridSize(grid) <= GRID_SAMPLE ? i : index)));
  }
  if (points->count || problem->probes.count || problem->angles.count || problem->power)
    PetscFunctionReturn(PETSC_SUCCESS);
  DisturbedStretch(problem, surface, &from, &to);
  const double height = fmin(problem->pml.H, surface->top + 0.3 * fmin(problem->period, Wavelength(problem)));
  for (PetscInt i = 0; i < 8; i++)
    PetscCall(
        AppendPoint(points, CMPLX(from - problem->period + (to - from + 2 * problem->period) * (i + 0.3) / 8, height)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Allocate(const Model *model, RealList sample, Results *results)
{
  const Problem *problem = model->problem;
  const PetscInt count = IncidenceCount(problem);
  const PetscInt orders = problem->thetas.count ? (PetscInt)(2 * problem->period / Wavelength(problem)) + 2 : 0;

  PetscFunctionBegin;
  PetscCall(BlockCreate(PointCount(problem->probes), count, &results->probes));
  PetscCall(RealListSet(&results->samplePoints, sample.count, sample.values));
  PetscCall(BlockCreate(PointCount(sample), count, &results->sample));
  PetscCall(BlockCreate(problem->angles.count, count, &results->farField));
  PetscCall(BlockCreate(problem->power ? POWER_MODES + 2 * model->modeCount : 0, count, &results->powers));
  PetscCall(BlockCreate(orders, count, &results->orders));
  PetscCall(
      PetscCalloc3(orders * count, &results->efficiencies, count, &results->firstOrder, count, &results->orderCount));
  for (PetscInt i = 0; i < model->modeCount; i++)
    Append(results->wavenumbers.values, results->wavenumbers.count, model->modes[i].wavenumber);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void KeepOrders(const Waves *waves, PetscInt first, Results *results)
{
  for (PetscInt column = 0; column < waves->count; column++) {
    const PetscInt incidence = first + column, lowest = waves->harmonics[column].first;
    PetscInt *count = &results->orderCount[incidence];

    for (PetscInt j = 0; j < waves->betas.rows; j++) {
      const PetscScalar beta = At(waves->betas, j, column), coefficient = At(waves->coefficients, j, column);

      if (cimag(beta) != 0) continue;
      if (!*count) results->firstOrder[incidence] = lowest + j;
      At(results->orders, *count, incidence) = coefficient;
      results->efficiencies[incidence * results->orders.rows + (*count)++] =
          Square(Modulus(coefficient)) * creal(beta) / creal(At(waves->betas, -lowest, column));
    }
  }
}

/* Near a Wood anomaly the field moves by a few times the change in the grazing order's beta/k. */
static double WoodDoubt(const Model *model)
{
  const Problem *problem = model->problem;
  const double orders = problem->period / Wavelength(problem);
  double worst = 0, doubt;

  for (PetscInt i = 0; i < problem->thetas.count + problem->angles.count && !SurfaceIsFlat(&model->layout.surface); i++)
    for (PetscInt edge = -1; edge <= 1; edge += 2) {
      const double theta = i < problem->thetas.count ? problem->thetas.values[i]
                                                     : M_PI - problem->angles.values[i - problem->thetas.count];

      (void)VerticalCosine(problem, theta, (PetscInt)rint((edge - cos(theta)) * orders), &doubt);
      worst = fmax(worst, 3 * doubt);
    }
  return worst;
}

static PetscErrorCode Observe(Solution *solution, PetscInt first, Results *results)
{
  const Problem *problem = solution->model->problem;
  const PetscInt count = solution->count;
  Contour contour;

  PetscFunctionBegin;
  PetscCall(SolutionField(solution, (const PetscScalar *)problem->probes.values,
                          BlockColumns(results->probes, first, count)));
  PetscCall(SolutionField(solution, (const PetscScalar *)results->samplePoints.values,
                          BlockColumns(results->sample, first, count)));
  KeepOrders(&solution->waves, first, results);
  if (!problem->angles.count && !problem->power) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ContourCreate(solution, &contour));
  PetscCall(FarField(&contour, problem->angles.values, BlockColumns(results->farField, first, count)));
  if (problem->power) PetscCall(Power(solution, &contour, BlockColumns(results->powers, first, count)));
  PetscCall(ContourDestroy(&contour));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The row's cells, less the runs of plain periods that only join a source to the defect. */
static bool ShowsFlux(const Model *model, PetscInt cell)
{
  const Layout *layout = &model->layout;
  const RealList sources = model->problem->sources;

  for (PetscInt i = 0; i < PointCount(sources); i++)
    if (LayoutCellAt(layout, creal(PointAt(sources, i))) == cell) return true;
  return !sources.count || layout->kindOf[cell] != PERIODIC_KIND ||
         (layout->surface.hasDefect && LayoutCellStart(layout, cell + 1) > layout->surface.from &&
          LayoutCellStart(layout, cell) < layout->surface.to);
}

/* The floor's nodes from left to right: a panel graded toward its right end numbers them the other way. */
static PetscInt FloorNode(const Boundary *boundary, PetscInt place)
{
  const Mesh *floor = &boundary->outline.sides[SIDE_FLOOR];
  PetscInt first = 0, i = 0;

  while (first + floor->panels[i].order <= place) first += floor->panels[i++].order;
  return boundary->first[SIDE_FLOOR] +
         (floor->panels[i].sign > 0 ? place : 2 * first + floor->panels[i].order - 1 - place);
}

static PetscErrorCode AllocateFlux(const Model *model, Results *results)
{
  PetscFunctionBegin;
  for (PetscInt c = 0; c < model->layout.cellCount; c++) {
    const Boundary *boundary = &ModelCell(model, c)->boundary;

    for (PetscInt i = 0; i < SideSize(boundary, SIDE_FLOOR) && (i || ShowsFlux(model, c)); i++) {
      const Node *node = &boundary->nodes[FloorNode(boundary, i)];
      const Point point = TargetPoint(node->target);

      PetscCall(
          AppendPoint(&results->fluxPoints, CMPLX(LayoutCellStart(&model->layout, c) + point.x1, creal(point.x2))));
      Append(results->fluxWeights.values, results->fluxWeights.count, node->weight * creal(node->speed));
    }
  }
  PetscCall(BlockCreate(results->fluxWeights.count, IncidenceCount(model->problem), &results->flux));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode KeepFlux(Solution *solution, Block flux)
{
  const Model *model = solution->model;

  PetscFunctionBegin;
  for (PetscInt c = 0, row = 0; c < model->layout.cellCount; c++) {
    const Boundary *boundary = &ModelCell(model, c)->boundary;
    const bool neumann = boundary->hasValue[SIDE_FLOOR];
    Traces traces;

    if (!ShowsFlux(model, c)) continue;
    PetscCall(TracesCreate(boundary->size, solution->count, &traces));
    PetscCall(SolutionTraces(solution, c, traces));
    for (PetscInt i = 0; i < SideSize(boundary, SIDE_FLOOR); i++) {
      const PetscInt node = FloorNode(boundary, i);

      BlockCopy(neumann ? 1 : -1 / creal(boundary->nodes[node].speed),
                BlockRows(neumann ? traces.value : traces.flux, node, 1), BlockRows(flux, row++, 1));
    }
    PetscCall(TracesDestroy(&traces));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode KeepDecay(Solution *solution, Block decay)
{
  const Node *nodes = solution->model->cells[PERIODIC_KIND]->boundary.nodes;
  const PetscInt count = decay.rows / 2;
  Block flux;

  PetscFunctionBegin;
  for (PetscInt row = 0; row < decay.rows; row++) {
    PetscCall(SolutionGuideFlux(solution, row < count ? PERI_LEFT : PERI_RIGHT, row % count, &flux));
    for (PetscInt column = 0; column < decay.columns; column++) {
      double sum = 0;

      for (PetscInt i = 0; i < flux.rows; i++)
        sum += nodes[i].weight * creal(nodes[i].speed) * Square(Modulus(At(flux, i, column) / nodes[i].speed));
      At(decay, row, column) = sqrt(sum);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Complete(Solution *solution, PetscInt first, Results *results)
{
  const Grid grid = solution->model->problem->grid;
  PetscScalar *points;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(GridSize(grid), &points));
  for (PetscInt i = 0; i < GridSize(grid); i++) points[i] = GridPoint(grid, i);
  PetscCall(SolutionField(solution, points, BlockColumns(results->grid, first, solution->count)));
  PetscCall(PetscFree(points));
  PetscCall(KeepFlux(solution, BlockColumns(results->flux, first, solution->count)));
  PetscCall(KeepDecay(solution, BlockColumns(results->decay, first, solution->count)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForEachBatch(const Model *model, PetscErrorCode (*use)(Solution *, PetscInt, Results *),
                                   Results *results)
{
  const PetscInt count = IncidenceCount(model->problem);

  PetscFunctionBegin;
  for (PetscInt first = 0; first < count; first += INCIDENCES_AT_ONCE) {
    Solution solution;

    PetscCall(SolutionCreate(model, first, PetscMin(INCIDENCES_AT_ONCE, count - first), &solution));
    PetscCall(use(&solution, first, results));
    PetscCall(SolutionDestroy(&solution));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsCompute(const Model *model, RealList sample, Results *results)
{
  PetscFunctionBegin;
  PetscCall(ResultsDestroy(results));
  PetscCall(Allocate(model, sample, results));
  results->woodDoubt = WoodDoubt(model);
  PetscCall(ForEachBatch(model, Observe, results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsComplete(const Model *model, Results *results)
{
  const Problem *problem = model->problem;

  PetscFunctionBegin;
  PetscCall(BlockCreate(GridSize(problem->grid), IncidenceCount(problem), &results->grid));
  PetscCall(BlockCreate(2 * problem->decayCells, IncidenceCount(problem), &results->decay));
  PetscCall(AllocateFlux(model, results));
  PetscCall(ForEachBatch(model, Complete, results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsDestroy(Results *results)
{
  Block *const blocks[] = {&results->probes, &results->farField, &results->powers, &results->sample,
                           &results->orders, &results->grid,     &results->flux,   &results->decay};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(blocks); i++) PetscCall(BlockDestroy(blocks[i]));
  PetscCall(PetscFree3(results->efficiencies, results->firstOrder, results->orderCount));
  PetscCall(PetscFree(results->samplePoints.values));
  PetscCall(PetscFree(results->wavenumbers.values));
  PetscCall(PetscFree(results->fluxPoints.values));
  PetscCall(PetscFree(results->fluxWeights.values));
  *results = (Results){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}
