/* Sorts the incidences by their k3, and finds the components that each cone needs. */
#include "cones.h"
#include "part_media.h"

#define SAME_CONE (4 * DBL_EPSILON) /* the relative difference in k3 */
#define MOST_INCIDENCES 1e8         /* which an int holds with room to spare */

static bool IsMaxwell(const Problem *problem)
{
  return !IsSound(problem) && (problem->azimuths.count || !isnan(problem->axialIndex) || HasJones(problem) ||
                               problem->polarization == PERI_TE_AND_TM);
}

static PetscErrorCode CheckStated(const Problem *problem)
{
  const char *prefix = Prefix(problem->owner);
  const bool others = problem->sources.count || problem->modes.count || SeeksResonances(problem);

  PetscFunctionBegin;
  CheckInput(!IsSound(problem) || (problem->polarization == PERI_TE && !HasJones(problem)),
             "-%s%s: sound has none, so leave it out; for a hard wall give the material rigid", prefix,
             HasJones(problem) ? "jones" : "polarization");
  CheckInput(!problem->azimuths.count || !(others || (problem->listModes && !problem->thetas.count)),
             "-%sazimuth goes with -%sangle or -%stheta; for a source, a mode or a resonance give -%saxial_index",
             prefix, prefix, prefix, prefix);
  CheckInput(isnan(problem->axialIndex) || !problem->thetas.count,
             "-%saxial_index is for sources and modes; for a plane wave or a beam give -%sazimuth", prefix, prefix);
  CheckInput(!HasJones(problem) || !others,
             "-%sjones is for plane waves and beams; for a source, a mode or a resonance give -%spolarization", prefix,
             prefix);
  CheckInput(!HasJones(problem) || problem->polarization == PERI_TE, "give only one of -%sjones and -%spolarization",
             prefix, prefix);
  CheckInput((double)problem->thetas.count * problem->azimuths.count < MOST_INCIDENCES,
             "-%sazimuth: %d of them at each of %d angles are too many", prefix, (int)problem->azimuths.count,
             (int)problem->thetas.count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The wave vector is k (cos theta cos f, -sin theta, cos theta sin f), for the azimuth f. With s = (-sin f, 0, cos f),
   an s wave has E = s and a p wave has B = (n/mu) s. `parts` are those two's shares. */
static void SetWave(double admittance, const PetscScalar parts[2], Incident *incident)
{
  const double cosine = (double)ExactCosine(incident->azimuth),
               tilt = sin(incident->theta) * (double)ExactSine(incident->azimuth);

  incident->amplitudes[FIELD_E3] = parts[0] * cosine + parts[1] * tilt;
  incident->amplitudes[FIELD_B3] = admittance * (parts[1] * cosine - parts[0] * tilt);
}

/* `halves` are the substances of the half spaces. */
static Incident IncidentOf(const Problem *problem, const Substance halves[2], PetscInt number)
{
  static const char *const names[2][2] = {{"te", "tm"}, {"s", "p"}};
  const PetscInt direction = number / PolarizationCount(problem), azimuths = PetscMax(1, problem->azimuths.count);
  const PetscInt own = PolarizationCount(problem) > 1 ? number % 2 : (PetscInt)problem->polarization;
  const double size = hypot(Modulus(problem->jones[0]), Modulus(problem->jones[1]));
  Incident incident = {.axialIndex = isnan(problem->axialIndex) ? 0 : problem->axialIndex,
                       .amplitudes = {own == FIELD_E3, own == FIELD_B3},
                       .number = number};

  if (PolarizationCount(problem) > 1 && !problem->modes.count)
    incident.polarization = names[problem->thetas.count > 0][own];
  if (!problem->thetas.count) return incident;
  const PetscScalar parts[2] = {size > 0 ? problem->jones[0] / size : !own, size > 0 ? problem->jones[1] / size : own};
  incident.theta = problem->thetas.values[direction / azimuths];
  incident.azimuth = problem->azimuths.count ? problem->azimuths.values[direction % azimuths] : 0;
  const Substance from = halves[incident.theta < 0 ? BELOW : ABOVE];

  if (incident.azimuth != 0)
    incident.axialIndex = creal(from.index) * ExactCosine(incident.theta) * ExactSine(incident.azimuth);
  if (IsMaxwell(problem)) SetWave(creal(from.index / from.permeability), parts, &incident);
  return incident;
}

static double ProjectedTheta(const Incident *incident)
{
  const long double theta = incident->theta;

  return incident->azimuth == 0 ? incident->theta
                                : (double)atan2l(sinl(theta), cosl(theta) * ExactCosine(incident->azimuth));
}

static PetscErrorCode AddCone(const Problem *stated, long double axialIndex, Cones *cones)
{
  Problem problem = *stated;

  PetscFunctionBegin;
  problem.wavelength = DesignWavelength(stated);
  problem.sources = problem.thetas = problem.azimuths = (RealList){0};
  problem.fields = (FieldChoice){.maxwell = IsMaxwell(stated), .axialIndex = axialIndex};
  if (problem.polarization == PERI_TE_AND_TM)
    problem.polarization = PERI_TE; /* its lists have each incidence already */
  Append(cones->problems, cones->count, problem);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Mirror azimuths, such as 30 and 150 degrees, have one k3 but for rounding. */
static bool IsOnCone(const Problem *problem, const Incident *incident)
{
  const long double own = problem->fields.axialIndex;

  return fabsl(incident->axialIndex - own) <= SAME_CONE * fabsl(own);
}

static PetscErrorCode AddIncidence(const Problem *stated, PetscInt number, Incident incident, Cones *cones)
{
  PetscInt cone = 0;

  PetscFunctionBegin;
  while (cone < cones->count && !IsOnCone(&cones->problems[cone], &incident)) cone++;
  if (cone == cones->count) PetscCall(AddCone(stated, incident.axialIndex, cones));
  Problem *problem = &cones->problems[cone];
  PetscInt count = stated->modes.count ? number : IncidenceCount(problem);
  cones->places[number] = (ConePlace){cone, count};
  Append(problem->incidents, count, incident);
  if (stated->thetas.count) Append(problem->thetas.values, problem->thetas.count, ProjectedTheta(&incident));
  if (stated->sources.count)
    PetscCall(AppendPoint(&problem->sources, PointAt(stated->sources, number / PolarizationCount(stated))));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With k3 = 0 the two components are independent, and one that nothing excites is left out. A derivative may change k3,
   and then needs both. */
static void ChooseComponents(const Problem *stated, Problem *problem)
{
  const bool both =
      problem->fields.maxwell && (problem->fields.axialIndex != 0 || stated->polarization == PERI_TE_AND_TM ||
                                  (stated->derivatives && (stated->azimuths.count || !isnan(stated->axialIndex))));
  const PetscInt count = IncidenceCount(problem);
  bool needed[2] = {both || (!count && stated->polarization == PERI_TE),
                    both || (!count && stated->polarization == PERI_TM)};

  for (PetscInt i = 0; i < 2 * count; i++) needed[i % 2] |= problem->incidents[i / 2].amplitudes[i % 2] != 0;
  problem->fields.first = needed[FIELD_E3] ? FIELD_E3 : FIELD_B3;
  problem->fields.count = needed[FIELD_E3] + needed[FIELD_B3];
  for (Incident *incident = problem->incidents; incident < problem->incidents + count && !needed[FIELD_E3];
       incident++) {
    incident->amplitudes[0] = incident->amplitudes[FIELD_B3];
    incident->amplitudes[1] = 0;
  }
}

static PetscErrorCode CheckCones(const Problem *stated, const Cones *cones)
{
  const char *prefix = Prefix(stated->owner), *option = stated->spectrum    ? "spectrum"
                                                        : stated->listModes ? "modes"
                                                                            : "beam_waist";

  PetscFunctionBegin;
  CheckInput(cones->count == 1 || !(stated->spectrum || WantsModes(stated)),
             "-%s%s needs one k3, and these angles and azimuths have %d; give one of each, or use -%ssweep", prefix,
             option, (int)cones->count, prefix);
  for (const Problem *problem = cones->problems; problem < cones->problems + cones->count; problem++) {
    CheckInput(problem->fields.count == 1 || stated->cellType == PERI_CELL_PANEL,
               "-%scell_type alpert takes only E3 or only B3, with k3 = 0; leave it out", prefix);
    CheckInput(problem->fields.axialIndex == 0 || stated->lid == PERI_LID_DIRICHLET,
               "-%spml_bc neumann does not go with a wave along the grooves; leave it out", prefix);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckCoversWindow(const Problem *problem, const Material *material)
{
  const double *window = problem->window.wavelengths;
  double range[2] = {0, INFINITY};

  PetscFunctionBegin;
  MaterialRange(material, problem->unit, range);
  CheckInput(IsWithin(window[0], range[0], range[1]) && IsWithin(window[1], range[0], range[1]),
             "%s %.200s has data from %.7g to %.7g, and -%sresonances %.9g,%.9g goes outside that", material->option,
             material->text, range[0], range[1], Prefix(problem->owner), window[0], window[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckWindow(const Problem *problem)
{
  PetscFunctionBegin;
  PetscCall(CheckCoversWindow(problem, &problem->cover));
  PetscCall(CheckCoversWindow(problem, &problem->substrate));
  for (PetscInt side = 0; side < 2; side++) {
    const StatedSide *stated = ProblemSide(problem, side);

    for (PetscInt i = 0; i < stated->layerCount; i++)
      PetscCall(CheckCoversWindow(problem, &stated->layers[i].material));
    for (PetscInt i = 0; i < stated->coatingCount; i++)
      PetscCall(CheckCoversWindow(problem, &stated->coatings[i].material));
    for (PetscInt i = 0; i < stated->bodyCount; i++) PetscCall(CheckCoversWindow(problem, &stated->bodies[i].material));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ConesCreate(const Problem *stated, Cones *cones)
{
  Substance halves[2] = {{0}};

  PetscFunctionBegin;
  *cones = (Cones){0};
  PetscCall(CheckStated(stated));
  if (SeeksResonances(stated)) PetscCall(CheckWindow(stated));
  for (PetscInt half = 0; half < 2 && stated->thetas.count; half++)
    PetscCall(ProblemSubstance(stated, half == BELOW ? &stated->substrate : PlaceMaterial(stated, PERI_LEFT, COVER),
                               stated->wavelength, &halves[half]));
  PetscCall(PetscMalloc1(IncidenceCount(stated), &cones->places));
  for (PetscInt i = 0; i < IncidenceCount(stated); i++)
    PetscCall(AddIncidence(stated, i, IncidentOf(stated, halves, i), cones));
  if (!cones->count) PetscCall(AddCone(stated, isnan(stated->axialIndex) ? 0 : stated->axialIndex, cones));
  for (PetscInt i = 0; i < cones->count; i++) ChooseComponents(stated, &cones->problems[i]);
  PetscCall(CheckCones(stated, cones));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ConesDestroy(Cones *cones)
{
  PetscFunctionBegin;
  for (Problem *problem = cones->problems; problem < cones->problems + cones->count; problem++) {
    RealListDestroy(&problem->sources);
    RealListDestroy(&problem->thetas);
    PetscCall(PetscFree(problem->incidents));
  }
  PetscCall(PetscFree(cones->problems));
  PetscCall(PetscFree(cones->places));
  *cones = (Cones){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}
