/* From the modes' own amplitudes to those that are relative to the incidence. */
#include "port_rates.h"
#include "modes/bloch_mode.h"

/* Modes by the solution's columns. */
static PetscErrorCode Amplitudes(const Solution *solution, const ModeList *list, PeriSide side, Block amplitudes)
{
  const Node *nodes = RowGuideCell(solution->system, side)->boundary.nodes;
  Owned(TracesDestroy) Traces outgoing = {0};

  PetscFunctionBegin;
  PetscCall(SolutionOutgoing(solution, side, &outgoing));
  for (PetscInt column = 0; column < amplitudes.columns; column++)
    for (PetscInt i = 0; i < amplitudes.rows; i++)
      At(amplitudes, i, column) = ModeAmplitude(nodes, list->modes[i].wall, side, outgoing, column);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Both sides' modes go through the row together. The rates have the rows of the left list, and then those of the
   right. */
static PetscErrorCode ReactWithModes(const Study *study, Block rates)
{
  Owned(AdjointDestroy) Adjoint adjoint = {.incomingModes = NULL};
  Owned(IndicesDestroy) Indices rows = {0};
  Owned(BlockDestroy) Block own = {0};

  PetscFunctionBegin;
  AdjointBegin(study, &adjoint);
  for (PetscInt side = 0, row = 0; side < 2; side++) {
    const ModeList *list = &study->results->sides[side].modeList;
    const Node *nodes = RowGuideCell(study->solution->system, side)->boundary.nodes;

    for (const Mode *mode = list->modes; mode < list->modes + list->count; mode++, row++) {
      if (!ModeIsPort(mode)) continue;
      PetscCall(AdjointAddMode(&adjoint, (PeriSide)side, mode,
                               -1 / Reaction(nodes, mode->wall, PERI_LEFT, mode->wall, PERI_RIGHT)));
      Append(rows.at, rows.count, row);
    }
  }
  if (!rows.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(rows.count, rates.columns, &own));
  PetscCall(AdjointRates(study, &adjoint, own));
  BlockScatter(own, rows.at, rates);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Stores one mode's rates, given its amplitude and the rate of that. */
static void Keep(const Study *study, PetscInt side, PetscInt i, PetscInt number, PetscScalar amplitude,
                 PetscScalar rate)
{
  const Solution *solution = study->solution;
  const Problem *problem = solution->system->problem;
  const Mode *mode = &study->results->sides[side].modeList.modes[i];
  const SideRates *own = &study->results->rates.sides[side];
  const PetscInt column = number / StudyParameters(study), incidence = solution->first + column;
  const double power = HasBeams(problem) ? BeamPower(problem, solution->system->physics, incidence) : 1,
               growth = HasBeams(problem)
                            ? ChangeOfBeamPower(&study->changes.at[number], study->changes.variations->stated, problem,
                                                solution->system->physics, incidence)
                            : 0;
  const double carried = 2 * creal(conj(amplitude) * rate) * mode->powers[side];

  if (problem->power && (mode->guidedNumber >= 0 || (solution->incomingModes && mode->kind == PERI_MODE_LOSSY)))
    At(StudyColumns(study, study->results->rates.powers), POWER_GUIDED, number) += carried;
  if (i >= own->amplitudes.rows) return;
  At(StudyColumns(study, own->amplitudes), i, number) =
      (rate - amplitude * growth / 2) /
      (solution->incomingModes ? solution->incomingModes[column].factor : sqrt(power));
  At(StudyColumns(study, own->modePowers), i, number) =
      (carried - growth * Square(Modulus(amplitude)) * mode->powers[side]) / power;
}

static PetscErrorCode CompleteSide(const Study *study, PeriSide side, Block rates)
{
  const ModeList *list = &study->results->sides[side].modeList;
  const PetscInt parameters = StudyParameters(study);
  Owned(BlockDestroy) Block amplitudes = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(list->count, study->solution->count, &amplitudes));
  for (PetscInt p = 0; p < parameters; p++) {
    if (!study->forwards[p].solution.system) continue;
    PetscCall(Amplitudes(&study->forwards[p].solution, list, side, amplitudes));
    BlockAdd(1, amplitudes, BlockEveryColumn(rates, p, parameters));
  }
  PetscCall(Amplitudes(study->solution, list, side, amplitudes));
  AddIncomingShifts(study, amplitudes, rates);
  for (PetscInt number = 0; number < rates.columns; number++)
    for (PetscInt i = 0; i < list->count; i++) {
      const PetscScalar amplitude = At(amplitudes, i, number / parameters), shift = At(study->shifts[side], i, number);

      if (ModeIsPort(&list->modes[i]))
        Keep(study, side, i, number, amplitude,
             At(rates, i, number) - (isfinite(creal(shift)) ? I * shift * amplitude : 0));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PortsDifferentiate(const Study *study)
{
  const PetscInt left = study->results->sides[PERI_LEFT].modeList.count,
                 right = study->results->sides[PERI_RIGHT].modeList.count;
  Owned(BlockDestroy) Block rates = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(left + right, study->changes.count, &rates));
  PetscCall(ReactWithModes(study, rates));
  PetscCall(CompleteSide(study, PERI_LEFT, BlockRows(rates, 0, left)));
  PetscCall(CompleteSide(study, PERI_RIGHT, BlockRows(rates, left, right)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
