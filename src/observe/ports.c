/* Sets up the incoming modes, and finds the amplitudes of the outgoing ones by ModeAmplitude(). */
#include "ports.h"
#include "modes/bloch_mode.h"

static bool CanComeIn(const ModeList *list, PeriSide side, PetscInt number)
{
  return number < list->boundCount && list->modes[number].kind != PERI_MODE_STOPPED &&
         list->modes[number].powers[1 - side] > 0;
}

/* Of the modes that can come in, the one whose effective index is nearest to this; or -1. */
static PetscInt NearestCarrier(const ModeList *list, PeriSide side, double index)
{
  PetscInt best = -1;

  for (PetscInt i = 0; i < list->boundCount; i++)
    if (CanComeIn(list, side, i) &&
        (best < 0 || fabs(list->modes[i].sortingIndex - index) < fabs(list->modes[best].sortingIndex - index)))
      best = i;
  return best;
}

static PetscErrorCode CheckIncomingMode(const Problem *problem, const Results *results, PetscInt incidence)
{
  const PeriSide side = IncidentSide(problem, incidence);
  const ModeList *list = &results->sides[side].modeList;
  const PetscInt number = IncidentMode(problem, results, incidence);
  const double stated = StatedMode(problem, incidence);
  const char *prefix = Prefix(problem->owner), *option = ModeOption(problem),
             *where = !problem->junction  ? "the structure"
                      : side == PERI_LEFT ? "the left of the junction"
                                          : "the right of the junction";

  PetscFunctionBegin;
  CheckInput(number < list->boundCount || (isnan(problem->pml.L) && problem->cellType == PERI_CELL_PANEL),
             "-%s%s %g: %s shows %d guided modes with the PML or the points that were given; leave those to the solver",
             prefix, option, stated, where, (int)list->boundCount);
  CheckInput(number < list->boundCount,
             "-%s%s %g: %s guides %d mode%s, counted from 0, at -%swavelength %.9g; -%smodes lists those, and any that "
             "leak. Light comes into a leaky grating along a flat guide, with -%sjunction_at",
             prefix, option, stated, where, (int)list->boundCount, list->boundCount == 1 ? "" : "s", prefix,
             problem->wavelength, prefix, prefix);
  const Mode *mode = &list->modes[number];
  const PetscInt carrier = NearestCarrier(list, side, problem->modesByIndex ? stated : mode->sortingIndex);
  CheckInput(CanComeIn(list, side, number) || carrier < 0,
             "-%s%s %g is in a stop band of %s at -%swavelength %.9g, and brings no power; the nearest mode that does "
             "is number %d: send it in by its effective index, with -%smode_near %.6g",
             prefix, option, stated, where, prefix, problem->wavelength, (int)carrier, prefix,
             list->modes[carrier].sortingIndex);
  CheckInput(CanComeIn(list, side, number),
             "-%s%s %g is in a stop band of %s at -%swavelength %.9g, and brings no power; send it in along a flat "
             "guide, with -%sjunction_at, or see with -%smodes whether the mode that you want leaks",
             prefix, option, stated, where, prefix, problem->wavelength, prefix, prefix);
  CheckInput(mode->kind != PERI_MODE_LEAKY || !problem->power,
             "-%spower: -%s%s %g leaks on its way in, and so radiates without bound; leave out -%spower, thicken "
             "a layer that it leaks through, or send it into a leaky grating along a flat guide, with -%sjunction_at",
             prefix, prefix, option, stated, prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool IncomingModesExist(const Problem *problem, const Results *results)
{
  for (PetscInt i = 0; i < PointCount(problem->modes); i++)
    if (!CanComeIn(&results->sides[IncidentSide(problem, i)].modeList, IncidentSide(problem, i),
                   IncidentMode(problem, results, i)))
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

    PetscCall(CheckIncomingMode(problem, results, i));
    const Mode *mode = &results->sides[side].modeList.modes[IncidentMode(problem, results, i)];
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
