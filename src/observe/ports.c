/* Sets up the incoming modes, and finds the amplitudes of the outgoing ones by ModeAmplitude(). */
#include "ports.h"
#include "modes/bloch_mode.h"

static bool CanComeIn(const ModeList *list, PeriSide side, PetscInt number)
{
  return number < list->boundCount && list->modes[number].kind != PERI_MODE_STOPPED &&
         list->modes[number].powers[1 - side] > 0;
}

static PetscErrorCode CheckIncomingMode(const Problem *problem, PeriSide side, PetscInt number, const ModeList *list)
{
  const char *prefix = Prefix(problem->owner), *where = !problem->junction  ? "the structure"
                                                        : side == PERI_LEFT ? "the left of the junction"
                                                                            : "the right of the junction";

  PetscFunctionBegin;
  CheckInput(
      number < list->boundCount || (isnan(problem->pml.L) && problem->cellType == PERI_CELL_PANEL),
      "-%smode %d: %s shows %d guided modes with the PML or the points that were given; leave those to the solver",
      prefix, (int)number, where, (int)list->boundCount);
  CheckInput(
      number < list->boundCount,
      "-%smode %d: %s guides %d mode%s, counted from 0, at -%swavelength %.9g; -%smodes lists those, and any that leak",
      prefix, (int)number, where, (int)list->boundCount, list->boundCount == 1 ? "" : "s", prefix, problem->wavelength,
      prefix);
  const Mode *mode = &list->modes[number];
  CheckInput(CanComeIn(list, side, number),
             "-%smode %d is in a stop band of %s at -%swavelength %.9g, and brings no power; send it in along a flat "
             "guide, with -%sjunction_at",
             prefix, (int)number, where, prefix, problem->wavelength, prefix);
  CheckInput(mode->kind != PERI_MODE_LEAKY || !problem->power,
             "-%spower: -%smode %d leaks on its way in, and so radiates without "
             "bound; leave out "
             "-%spower, or thicken the layer that it leaks through",
             prefix, prefix, (int)number, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool IncomingModesExist(const Problem *problem, const Results *results)
{
  for (PetscInt i = 0; i < PointCount(problem->modes); i++)
    if (!CanComeIn(&results->sides[IncidentSide(problem, i)].modeList, IncidentSide(problem, i),
                   IncidentMode(problem, i)))
      return false;
  return true;
}

PetscErrorCode IncomingModesCreate(const RowSystem *system, const Results *results, IncomingMode **incomingModes)
{
  const Problem *problem = system->problem;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(PointCount(problem->modes), incomingModes));
  for (PetscInt i = 0; i < PointCount(problem->modes); i++) {
    const PeriSide side = IncidentSide(problem, i);

    PetscCall(CheckIncomingMode(problem, side, IncidentMode(problem, i), &results->sides[side].modeList));
    const Mode *mode = &results->sides[side].modeList.modes[IncidentMode(problem, i)];
    (*incomingModes)[i] = IncomingModeOf(side, mode, 1 / sqrt(mode->powers[1 - side]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OutgoingModeAmplitudes(const Solution *solution, PetscInt first, Results *results)
{
  const RowSystem *system = solution->system;
  const Problem *problem = system->problem;
  Traces outgoing;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const Node *nodes = RowGuideCell(system, side)->boundary.nodes;
    const SideResults *own = &results->sides[side];

    PetscCall(SolutionOutgoing(solution, (PeriSide)side, &outgoing));
    for (PetscInt column = 0; column < solution->count; column++) {
      const double power = HasBeams(problem) ? BeamPower(problem, system->physics, first + column) : 1;
      const PetscScalar incident = solution->incomingModes ? solution->incomingModes[column].factor : sqrt(power);

      for (PetscInt i = 0; i < own->amplitudes.rows; i++) {
        const Mode *mode = &results->sides[side].modeList.modes[i];
        const PetscScalar amplitude = ModeAmplitude(nodes, mode->wall, (PeriSide)side, outgoing, column);

        if (mode->kind == PERI_MODE_STOPPED) continue;
        At(own->amplitudes, i, first + column) = amplitude / incident;
        At(own->modePowers, i, first + column) = Square(Modulus(amplitude)) * mode->powers[side] / power;
      }
    }
    PetscCall(TracesDestroy(&outgoing));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
