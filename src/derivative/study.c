/* Sets up the forms and the forward solutions, and solves for adjoint fields. */
#include "study.h"
#include "mode_rates.h"
#include "observe/field.h"

#define DIPOLE_STEP 2e-3 /* of a five-point difference of w's gradient, over the distance in which that may vary */

/* The same waves, with the rates of their amplitudes. */
static PetscErrorCode SolveForward(Study *study, PetscInt parameter)
{
  const Solution *solution = study->solution;
  const RowSystem *system = solution->system;
  const Problem *stated = study->changes.variations->stated;
  const Waves *waves = solution->background.waves;
  struct Forward *forward = &study->forwards[parameter];
  Owned(PlaneWaveListDestroy) PlaneWaveList list = {0};
  bool changes = false;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < waves->count; i++)
    changes |= ChangesAmplitudes(WaveChange(&study->waves, i, parameter), stated);
  for (PetscInt i = 0; i < waves->count && changes; i++) {
    const Harmonics *harmonics = &waves->harmonics[i];
    PlaneWave wave = {harmonics->wave.theta,
                      .height = system->plan.absorbers[IncidentHalf(harmonics->wave.theta)].stretch.H,
                      .column = harmonics->column, .sharesMatrix = harmonics->sharesMatrix};

    ChangeOfWave(WaveChange(&study->waves, i, parameter), stated, system->problem, system->physics,
                 solution->first + harmonics->column, harmonics, wave.amplitudes);
    Append(list.at, list.count, wave);
  }
  if (changes) PetscCall(SolutionCreateOfWaves(system, list, solution->count, &forward->solution));
  if (changes && study->contour->solution) PetscCall(ContourCreate(&forward->solution, &forward->contour));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A plane that was not given lies at an end of the defects or at a source, and moves with that. */
static double PlaneRate(const Study *study, const Change *change, PetscInt side)
{
  const Problem *stated = study->changes.variations->stated;
  const double plane = study->results->sides[side].modeList.plane;

  if (!isnan(stated->planes[side])) return 0;
  for (PetscInt i = 0; i < PointCount(stated->sources); i++)
    if (stated->sources.values[2 * i] == plane)
      return ParameterRate(change->variation->parameter, &stated->sources.values[2 * i]);
  return change->variation->motion.ends[side];
}

static PetscErrorCode FindShifts(Study *study, PetscInt side)
{
  const RowSystem *system = study->solution->system;
  const ModeList *list = &study->results->sides[side].modeList;
  const double T = PlanSide(&system->plan, side)->period, outward = side == PERI_LEFT ? -1 : 1;
  const double distance = outward * (PlanEnd(&system->plan, side) - list->plane) + T;
  const Block *shifts = &study->shifts[side];

  PetscFunctionBegin;
  PetscCall(BlockCreate(list->count, study->changes.count, &study->shifts[side]));
  if (study->form.guides[side].acts) PetscCall(ModePhaseRates(system, &study->changes, side, list, *shifts));
  for (PetscInt j = 0; j < shifts->columns; j++)
    for (PetscInt i = 0; i < shifts->rows; i++)
      At(*shifts, i, j) = At(*shifts, i, j) / T * distance -
                          outward * list->modes[i].wavenumber * PlaneRate(study, &study->changes.at[j], side);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StudyCreate(Variations *variations, Solution *solution, const Contour *contour, Results *results,
                           Study *study)
{
  const RowSystem *system = solution->system;
  const Problem *problem = system->problem;

  PetscFunctionBegin;
  *study = (Study){solution, contour, .results = results};
  PetscCall(ChangesCreate(variations, problem, &system->plan.structure.parts, system->physics, solution->first,
                          solution->count, &study->changes));
  study->waves = (WaveRates){system, &study->changes, PERI_LEFT, solution->first, .waves = solution->background.waves};
  if (!(variations->probes.count || problem->angles.count || problem->power || WantsModes(problem)))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RowFormCreate(system, &study->changes,
                          (const ModeList *[]){&results->sides[0].modeList, &results->sides[1].modeList},
                          &study->form));
  for (PetscInt side = 0; side < 2; side++) PetscCall(FindShifts(study, side));
  PetscCall(PetscCalloc1(variations->count, &study->forwards));
  for (PetscInt p = 0; p < variations->count; p++) PetscCall(SolveForward(study, p));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StudyDestroy(Study *study)
{
  PetscFunctionBegin;
  for (PetscInt p = 0; study->forwards && p < StudyParameters(study); p++) {
    PetscCall(ContourDestroy(&study->forwards[p].contour));
    PetscCall(SolutionDestroy(&study->forwards[p].solution));
  }
  PetscCall(PetscFree(study->forwards));
  for (PetscInt side = 0; side < 2; side++) PetscCall(BlockDestroy(&study->shifts[side]));
  PetscCall(WaveRatesDestroy(&study->waves));
  PetscCall(RowFormDestroy(&study->form));
  PetscCall(ChangesDestroy(&study->changes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void AdjointBegin(const Study *study, Adjoint *adjoint)
{
  *adjoint = (Adjoint){*study->solution->system->problem, .system = *study->solution->system};
  adjoint->system.problem = &adjoint->problem;
  adjoint->problem.sources = adjoint->problem.thetas = adjoint->problem.modes = (RealList){0};
  adjoint->problem.incidents = NULL;
  adjoint->problem.dipole = NAN;
  adjoint->problem.beam.waist = 0;
}

static PetscErrorCode AddIncident(Problem *problem, PetscInt component, PetscScalar amplitude)
{
  PetscInt count = IncidenceCount(problem);
  Incident incident = {0};

  PetscFunctionBegin;
  incident.amplitudes[component] = amplitude;
  Append(problem->incidents, count, incident);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdjointAddSource(Adjoint *adjoint, PetscScalar point, PetscInt component, PetscScalar amplitude)
{
  PetscFunctionBegin;
  PetscCall(AddIncident(&adjoint->problem, component, amplitude));
  PetscCall(AppendPoint(&adjoint->problem.sources, point));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdjointAddWave(Adjoint *adjoint, double theta, PetscInt component, PetscScalar amplitude)
{
  PetscFunctionBegin;
  PetscCall(AddIncident(&adjoint->problem, component, amplitude));
  Append(adjoint->problem.thetas.values, adjoint->problem.thetas.count, theta);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdjointAddMode(Adjoint *adjoint, PeriSide side, const Mode *mode, PetscScalar amplitude)
{
  PetscInt count = IncidenceCount(&adjoint->problem);

  PetscFunctionBegin;
  Append(adjoint->incomingModes, count, IncomingModeOf(side, mode, amplitude));
  PetscCall(AppendPoint(&adjoint->problem.modes, side));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdjointDestroy(Adjoint *adjoint)
{
  PetscFunctionBegin;
  PetscCall(SolutionDestroy(&adjoint->solution));
  RealListDestroy(&adjoint->problem.sources);
  RealListDestroy(&adjoint->problem.thetas);
  RealListDestroy(&adjoint->problem.modes);
  PetscCall(PetscFree(adjoint->problem.incidents));
  PetscCall(PetscFree(adjoint->incomingModes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar AlongChange(const Change *change, PetscInt region, PetscScalar point, PetscScalar along1,
                        PetscScalar along2)
{
  const PetscScalar scaling = change->media[region].scaling;
  const double turn = region == change->turned ? change->turn : 0;

  if (scaling == 0 && turn == 0) return 0;
  return scaling * (creal(point) * along1 + cimag(point) * along2) +
         turn * (creal(point) * along2 - cimag(point) * along1);
}

static double DipoleStep(const Study *study, PetscScalar place, Medium medium)
{
  const Plan *plan = &study->solution->system->plan;
  const RealList sources = study->changes.variations->sources;
  const PetscInt middle = PlanCellAt(plan, creal(place));
  double clearance = 1 / Modulus(medium.k);

  for (PetscInt cell = middle - 1; cell <= middle + 1; cell++)
    clearance = EdgesClearance(&plan->cellMeshes[PlanMeshOf(plan, cell)].edges, place - PlanCellStart(plan, cell), -1,
                               clearance);
  for (PetscInt i = 0; i < PointCount(sources); i++)
    if (!IsAtSource(PointAt(sources, i), place)) clearance = fmin(clearance, Modulus(PointAt(sources, i) - place));
  return DIPOLE_STEP * clearance;
}

/* Gives the gradient of w at a source, and for a dipole also that of its derivative along the dipole. Each is a row,
   with the columns of one axis and then of the other. */
static PetscErrorCode GradientsAtSource(const Study *study, Solution *w, PetscInt column, Block gradients)
{
  static const double offsets[] = {0, 1, -1, 2, -2}, weights[] = {0, 2.0 / 3, -2.0 / 3, -1.0 / 12, 1.0 / 12};
  const Source source = SolutionSource(study->solution, column, 0);
  const PetscScalar place = PointAt(study->solution->sources, column);
  const PetscInt count = source.directions[0] == 0 ? 1 : LENGTH(offsets),
                 first = count * (SolutionAmplitudes(study->solution, column)[0] == 0);
  const double step = count > 1 ? DipoleStep(study, place, source.medium) : 1;
  PetscScalar points[LENGTH(offsets)];
  Owned(BlockDestroy) Block all = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) points[i] = place + offsets[i] * step * source.directions[0];
  PetscCall(BlockCreate(count * w->system->physics->components, 2 * w->count, &all));
  PetscCall(SolutionGradient(w, points, (const Block[]){BlockShare(all, 0, 2), BlockShare(all, 1, 2)}));
  BlockCopy(1, BlockRows(all, first, 1), BlockRows(gradients, 0, 1));
  BlockZero(BlockRows(gradients, 1, 1));
  for (PetscInt i = 1; i < count; i++)
    BlockAdd(weights[i] / step, BlockRows(all, first + i, 1), BlockRows(gradients, 1, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A source at y moves with its own velocity plus s y. A dipole also turns. */
PetscErrorCode AddSourceRates(const Study *study, Solution *w, Block rates)
{
  const Solution *solution = study->solution;
  Owned(BlockDestroy) Block gradients = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(2, 2 * w->count, &gradients));
  for (PetscInt number = 0, known = -1; number < rates.columns && solution->sources.count; number++) {
    const Change *change = &study->changes.at[number];
    const PetscInt column = number / StudyParameters(study), component = SolutionAmplitudes(solution, column)[0] == 0;
    const Source source = SolutionSource(solution, column, 0);
    const PetscScalar place = PointAt(solution->sources, column), scaling = change->media[source.medium.region].scaling,
                      turn = I * source.directions[0] *
                             ParameterRate(change->variation->parameter, &study->changes.variations->stated->dipole);
    const PetscScalar moves[2] = {creal(change->source) + scaling * creal(place),
                                  cimag(change->source) + scaling * cimag(place)};

    if (moves[0] == 0 && moves[1] == 0 && turn == 0) continue;
    if (known != column) PetscCall(GradientsAtSource(study, w, column, gradients));
    known = column;
    for (PetscInt axis = 0; axis < 2; axis++)
      for (PetscInt row = 0, own = axis * w->count; row < rates.rows; row++, own++)
        At(rates, row, number) += source.medium.weights[component] * source.strength *
                                  (moves[axis] * At(gradients, source.directions[0] != 0, own) +
                                   (axis ? cimag(turn) : creal(turn)) * At(gradients, 0, own));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AdjointRates(const Study *study, Adjoint *adjoint, Block rates)
{
  PetscFunctionBegin;
  PetscCall(SolutionCreate(&adjoint->system, 0, rates.rows, adjoint->incomingModes, &adjoint->solution));
  PetscCall(RowFormCompute(&study->form, &adjoint->solution, study->solution, rates));
  BlockCopy(-1, rates, rates);
  PetscCall(AddSourceRates(study, &adjoint->solution, rates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void AddIncomingShifts(const Study *study, Block values, Block rates)
{
  for (PetscInt number = 0; number < rates.columns && study->solution->incomingModes; number++) {
    const PetscInt column = number / StudyParameters(study);
    const IncomingMode *incoming = &study->solution->incomingModes[column];
    const PetscScalar shift = At(study->shifts[incoming->side],
                                 incoming->mode - study->results->sides[incoming->side].modeList.modes, number);

    if (isfinite(creal(shift))) BlockAdd(-I * shift, BlockColumns(values, column, 1), BlockColumns(rates, number, 1));
  }
}
