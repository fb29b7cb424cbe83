/* Solves the row for each batch of incidences, and collects what was asked for. */
#include "collect.h"
#include "derivative/mode_rates.h"
#include "derivative/order_rates.h"
#include "derivative/solution_rates.h"
#include "derivative/unknown_rates.h"
#include "observe/beyond.h"
#include "observe/corners.h"
#include "observe/diffraction.h"
#include "observe/field.h"
#include "observe/flux.h"
#include "observe/maxwell.h"
#include "observe/ports.h"
#include "observe/power.h"
#include "observe/segments.h"
#include "plan/cost.h"
#include "plan/limits.h"

#define BEAMS_AT_ONCE 4 /* bounds the memory, since each is a sum of many plane waves */

/* The points at which the error estimate compares the field. The numbers are empirical. */
#define GRID_SAMPLE 600 /* the most of a grid */
#define LINE_SAMPLE 8   /* on a line above the defect, if nothing else is asked for */
#define LINE_HEIGHT 0.3 /* of that line above the structure, in periods or wavelengths, whichever are shorter */
#define LINE_OFFSET 0.3 /* of each point within its step, which keeps the points off a plane of symmetry */

/* A large grid is sampled at its four corners, where the PML errs most, and then evenly, by the additive sequence of
   the plastic number. */
static PetscErrorCode SamplePoints(const Problem *problem, const Structure *structure, RealList *points)
{
  const Grid grid = problem->grid;
  double from, to;

  PetscFunctionBegin;
  *points = (RealList){0};
  for (PetscInt i = 0; i < PetscMin(GridSize(grid), GRID_SAMPLE); i++) {
    const double across = i < 4 ? i % 2 : fmod(i * PLASTIC_STEP, 1),
                 up = i < 4 ? i >= 2 : fmod(i * Square(PLASTIC_STEP), 1);
    const PetscInt index =
        (PetscInt)rint(across * (grid.columns - 1)) + grid.columns * (PetscInt)rint(up * (grid.rows - 1));

    PetscCall(AppendPoint(points, GridPoint(grid, GridSize(grid) <= GRID_SAMPLE ? i : index)));
  }
  if (points->count || problem->probes.count || problem->angles.count || problem->segments.count || problem->power ||
      problem->modes.count)
    PetscFunctionReturn(PETSC_SUCCESS);
  DisturbedStretch(problem, structure, &from, &to);
  if (HasBeams(problem) && !structure->hasDefect) from = to = creal(problem->beam.focus);
  const double T = StructureIsStack(structure) ? LateralScale(problem, structure) : LongestPeriod(structure);
  const double height =
      fmin(problem->pml.H, structure->top + LINE_HEIGHT * fmin(structure->period, Wavelength(problem)));
  for (PetscInt i = 0; i < LINE_SAMPLE; i++)
    PetscCall(AppendPoint(points, CMPLX(from - T + (to - from + 2 * T) * (i + LINE_OFFSET) / LINE_SAMPLE, height)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills in the results that do not depend on the incidence. */
static PetscErrorCode DescribeRow(const RowSystem *system, const Structure *structure, Variations *variations,
                                  Results *results)
{
  PetscFunctionBegin;
  results->woodDoubt = OrdersWoodDoubt(system);
  results->rates.count = variations->count;
  for (PetscInt p = 0; p < variations->count; p++)
    Append(results->rates.sizes.values, results->rates.sizes.count, variations->at[p].size);
  if (!system->plan.hasRow) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SamplePoints(system->problem, structure, &results->samplePoints));
  for (PetscInt i = 0; i <= system->plan.linkCount; i++)
    Append(results->walls.values, results->walls.count, PlanCellStart(&system->plan, PlanLinkWall(&system->plan, i)));
  for (PetscInt side = 0; side < 2; side++) {
    const ModeSource source = {system->problem,
                               &system->plan,
                               system->physics,
                               side,
                               RowGuideCell(system, side),
                               &RowGuides(system, side)->guided};

    PetscCall(ModeListCreate(&source, structure, &results->sides[side].modeList));
    PetscCall(ModesDifferentiate(variations, system, side, &results->sides[side].modeList));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FillBothComponents(Block values, PetscInt regions[])
{
  const PetscInt count = values.rows / MOST_COMPONENTS;

  for (PetscInt i = 0; i < values.rows; i++) {
    regions[i] = regions[i % count];
    for (PetscInt column = 0; column < values.columns && regions[i] == CONDUCTOR; column++)
      At(values, i, column) = CMPLX(NAN, NAN);
  }
}

static PetscErrorCode Fill(Solution *solution, PetscInt first, const PetscScalar points[], FieldValues *field)
{
  const Physics *physics = solution->system->physics;
  const Block shown[3] = {BlockColumns(field->values, first, solution->count),
                          BlockColumns(field->gradients[0], first, solution->count),
                          BlockColumns(field->gradients[1], first, solution->count)};
  const Block solved[3] = {SolvedRows(physics, shown[0]), SolvedRows(physics, shown[1]), SolvedRows(physics, shown[2])};

  PetscFunctionBegin;
  ProgressStep(solution->system->problem->progress, "field", CostOfField(&solution->system->plan, solved->rows));
  PetscCall(SolutionField(solution, points, solved[0], field->regions));
  PetscCall(SolutionGradient(solution, points, solved + 1));
  PetscCall(SolutionBeyond(solution, points, solved, field->regions));
  if (!physics->fields.maxwell) PetscFunctionReturn(PETSC_SUCCESS);
  FillBothComponents(shown[0], field->regions);
  TransverseFields(physics, field->regions, shown + 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Observe(Solution *solution, PetscInt first, Variations *variations, Results *results)
{
  const Problem *problem = solution->system->problem;
  const PetscInt count = solution->count;
  Owned(ContourDestroy) Contour contour = {0};

  PetscFunctionBegin;
  PetscCall(Fill(solution, first, (const PetscScalar *)problem->probes.values, &results->probes));
  PetscCall(Fill(solution, first, (const PetscScalar *)results->samplePoints.values, &results->sample));
  PetscCall(CornerErrorsAtPoints(solution, problem->probes, results->probes.cornerErrors + first));
  PetscCall(CornerErrorsOnGrid(solution, problem->grid, results->sample.cornerErrors + first));
  for (PetscInt side = 0; side < PlanSides(&solution->system->plan) && PlaneWaveCount(problem); side++)
    OrdersKeep(&solution->background, side, first, &results->sides[side]);
  RowFluxNorms(solution, BlockColumns(results->wallNorms, first, count));
  if (WantsModes(problem)) PetscCall(OutgoingModeAmplitudes(solution, first, results));
  PetscCall(SegmentPowers(solution, BlockColumns(results->segments, first, count)));
  if (problem->angles.count || problem->power) PetscCall(ContourCreate(solution, &contour));
  if (problem->angles.count)
    PetscCall(FarField(&contour, problem->angles.values,
                       SolvedRows(solution->system->physics, BlockColumns(results->farField, first, count))));
  if (problem->power) PetscCall(Power(solution, &contour, first, results));
  PetscCall(SolutionDifferentiate(variations, solution, &contour, results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Complete(Solution *solution, PetscInt first, Variations *variations, Results *results)
{
  const Grid grid = solution->system->problem->grid;
  Owned(FreeArray) PetscScalar *points = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(GridSize(grid), &points));
  for (PetscInt i = 0; i < GridSize(grid); i++) points[i] = GridPoint(grid, i);
  PetscCall(Fill(solution, first, points, &results->grid));
  PetscCall(SurfaceFlux(solution,
                        SolvedRows(solution->system->physics, BlockColumns(results->flux, first, solution->count))));
  PetscCall(WallFluxNorms(solution, BlockColumns(results->decay, first, solution->count)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForEachBatch(const RowSystem *system,
                                   PetscErrorCode (*use)(Solution *, PetscInt, Variations *, Results *),
                                   Variations *variations, Results *results)
{
  const PetscInt count = IncidenceCount(system->problem),
                 most = HasBeams(system->problem) || (system->problem->sources.count && PlanLeavesBeyond(&system->plan))
                            ? BEAMS_AT_ONCE
                            : INCIDENCES_AT_ONCE;
  IncomingMode *incomingModes;

  PetscFunctionBegin;
  PetscErrorCode outcome = IncomingModesCreate(system, results, &incomingModes);
  for (PetscInt first = 0; first < count && !outcome; first += most) {
    Solution solution;

    outcome = SolutionCreate(system, first, PetscMin(most, count - first), incomingModes, &solution);
    if (!outcome) outcome = use(&solution, first, variations, results);
    PetscCall(SolutionDestroy(&solution));
  }
  PetscCall(PetscFree(incomingModes));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CollectOrders(const RowSystem *system, Variations *variations, Results *results)
{
  const RealList thetas = system->problem->thetas;
  PlaneWave planeWaves[INCIDENCES_AT_ONCE];
  Owned(BackgroundDestroy) Background background = {0};

  PetscFunctionBegin;
  for (PetscInt first = 0; first < thetas.count; first += INCIDENCES_AT_ONCE) {
    const PetscInt count = PetscMin(INCIDENCES_AT_ONCE, thetas.count - first);

    for (PetscInt i = 0; i < count; i++) planeWaves[i] = IncidentWave(system->problem, first, i);
    PetscCall(BackgroundCreate(system, true, count, planeWaves, &background));
    OrdersKeep(&background, PERI_LEFT, first, results->sides);
    PetscCall(OrdersDifferentiate(variations, &background, first, results));
    PetscCall(BackgroundDestroy(&background));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsCompute(const RowSystem *system, const Structure *structure, Variations *variations,
                              Results *results)
{
  PetscFunctionBegin;
  PetscCall(ResultsDestroy(results));
  PetscCall(DescribeRow(system, structure, variations, results));
  PetscCall(ResultsAllocate(system, STAGE_EVERY_LEVEL, results));
  if (!IncomingModesExist(system->problem, results))
    PetscFunctionReturn(PETSC_SUCCESS); /* a finer level may yet find them */
  PetscCall(system->plan.hasRow ? ForEachBatch(system, Observe, variations, results)
                                : CollectOrders(system, variations, results));
  ResultsMarkMissing(variations, results);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsComplete(const RowSystem *system, Results *results)
{
  const Problem *problem = system->problem;

  PetscFunctionBegin;
  if (system->plan.hasRow) PetscCall(SurfaceFluxPlaces(system, results));
  PetscCall(ResultsAllocate(system, STAGE_LAST_LEVEL, results));
  if (GridSize(problem->grid) || results->flux.rows || problem->decayCells || !IncomingModesExist(problem, results))
    PetscCall(ForEachBatch(system, Complete, NULL, results));
  PetscFunctionReturn(PETSC_SUCCESS);
}
