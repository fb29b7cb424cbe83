/* States a face's incidences, and the rates at which each parameter changes the face's own numbers. */
#include "face_waves.h"
#include "observe/mueller.h"
#include "problem/cones.h"
#include "problem/places.h"

static const Material *StatedMaterial(const WholeStructure *whole, PetscInt part)
{
  return PartMaterial(whole->stated, &whole->structure->parts.all[part]);
}

static bool IsAtNode(const FaceWaves *waves, PetscInt part)
{
  return !isnan(waves->node) && IsCrossed(waves->whole->structure, waves->whole->layers, part);
}

PetscErrorCode FaceWavesCreate(const WholeStructure *whole, PetscInt face, double node, FaceWaves *waves)
{
  bool absorbs = false;

  PetscFunctionBegin;
  *waves = (FaceWaves){.whole = whole, .node = node};
  PetscCall(FaceCreate(whole->stated, whole->structure, whole->layers, face, &waves->face));
  for (PetscInt i = 0; i < whole->structure->parts.count; i++) {
    const Medium medium = whole->physics->media[i];

    if (IsAtNode(waves, i)) FaceSetIndex(&waves->face, StatedMaterial(whole, i), AtNode(medium.index, node));
    absorbs |= IsLossy(medium) && !IsCrossed(whole->structure, whole->layers, i);
  }
  waves->states = !whole->cone->fields.maxwell ? 1 : absorbs ? STOKES : 2;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FaceWavesDestroy(FaceWaves *waves)
{
  FaceDestroy(&waves->face);
  FreeArray(&waves->arrivals);
  RealListDestroy(&waves->cone.thetas);
  FreeArray(&waves->cone.incidents);
}

/* The face's lists hold each arrival's theta and azimuth, and an incidence's number picks the pair of its own. */
static PetscErrorCode AddIncidences(PetscInt number, FaceWaves *waves)
{
  static const PetscScalar shares[STOKES][2] = {{1, 0}, {0, 1}, {M_SQRT1_2, M_SQRT1_2}, {M_SQRT1_2, I * M_SQRT1_2}};
  const Problem *problem = &waves->face.problem;
  Problem alone = *problem, *cone = &waves->cone;
  Owned(ConesDestroy) Cones cones = {0};

  PetscFunctionBegin;
  alone.thetas = (RealList){1, problem->thetas.values + number};
  if (alone.azimuths.count) alone.azimuths = (RealList){1, problem->azimuths.values + number};
  PetscCall(ConesCreate(&alone, &cones));
  if (!number) {
    *cone = *cones.problems;
    cone->thetas = (RealList){0};
    cone->incidents = NULL;
    cone->fields.axialIndex = waves->whole->cone->fields.axialIndex;
  }
  for (PetscInt state = 0, count = cone->thetas.count; state < waves->states; state++) {
    const Incident *pure = cones.problems->incidents;
    Incident incident = *pure;

    for (PetscInt i = 0; i < MOST_COMPONENTS && waves->states > 1; i++)
      incident.amplitudes[i] =
          shares[state][PART_S] * pure[PART_S].amplitudes[i] + shares[state][PART_P] * pure[PART_P].amplitudes[i];
    incident.axialIndex = cone->fields.axialIndex;
    incident.number = PolarizationCount(problem) * number * (problem->azimuths.count + 1);
    Append(cone->incidents, count, incident);
    Append(cone->thetas.values, cone->thetas.count, waves->arrivals[number].bearing.projected);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FaceWavesSetCone(double tolerance, FaceWaves *waves)
{
  Problem *problem = &waves->face.problem;

  PetscFunctionBegin;
  problem->tolerance = tolerance;
  problem->jones[0] = problem->jones[1] = 0;
  if (waves->states > 1) problem->polarization = PERI_TE_AND_TM;
  for (const Arrival *arrival = waves->arrivals; arrival < waves->arrivals + waves->count; arrival++) {
    Append(problem->thetas.values, problem->thetas.count, arrival->bearing.theta);
    if (waves->states > 1) Append(problem->azimuths.values, problem->azimuths.count, arrival->bearing.azimuth);
  }
  for (PetscInt i = 0; i < waves->count; i++) PetscCall(AddIncidences(i, waves));

  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rate of one of the face's numbers. Its bodies are placed from its own origin, which the layers above it move. */
static double FaceRate(const Face *face, const Parameter *parameter, const double *value)
{
  double rate = 0;

  for (const StatedNumber *own = parameter->numbers.at; own < parameter->numbers.at + parameter->numbers.count; own++)
    if (own->option[0] && FaceCounterpart(face, own->value) == value) rate += own->rate;
  for (PetscInt i = 0; i < face->problem.left.bodyCount; i++)
    for (PetscInt j = 0; j < face->first && value == (const double *)&face->outlines[i].shift + 1; j++)
      rate += ParameterRate(parameter, &face->stated->left.layers[j].thickness);
  return rate;
}

static PetscErrorCode AppendText(const char *text, char **list)
{
  const size_t length = *list ? strlen(*list) : 0;

  PetscFunctionBegin;
  PetscCall(PetscRealloc(length + strlen(text) + 1, list));
  memcpy(*list + length, text, strlen(text) + 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Spells a parameter as a sum of the numbers that shape the face, each under the first of its names. */
static PetscErrorCode SpellShapes(StatedNumbers numbers, const Parameter *parameter, Face *face)
{
  char term[128];

  PetscFunctionBegin;
  PetscCall(AppendText(face->problem.derivatives ? ",0*wavelength" : "0*wavelength", &face->problem.derivatives));
  for (const StatedNumber *number = numbers.at; number < numbers.at + numbers.count; number++) {
    const double rate = number->shapes ? FaceRate(face, parameter, number->value) / number->rate : 0;
    const StatedNumber *first = numbers.at;

    while (rate != 0 && first->value != number->value) first++;
    if (rate == 0 || first != number) continue;
    snprintf(term, sizeof term, "%+.17g*%s:%d", rate, number->option, (int)number->index);
    PetscCall(AppendText(term, &face->problem.derivatives));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetRate(double *value, double rate, Parameter *parameter)
{
  const StatedNumber number = {.value = value, .rate = rate - ParameterRate(parameter, value)};

  PetscFunctionBegin;
  if (number.rate != 0) Append(parameter->numbers.at, parameter->numbers.count, number);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The numbers that move no edge: the stated ones, the indices at the node, and the arrivals' directions. */
static PetscErrorCode SetOtherRates(FaceWaves *waves, PetscInt p, Parameter *own)
{
  const WholeStructure *whole = waves->whole;
  const Parameter *stated = whole->variations->at[p].parameter;
  const Problem *problem = &waves->face.problem;

  PetscFunctionBegin;
  for (const StatedNumber *number = stated->numbers.at; number < stated->numbers.at + stated->numbers.count; number++)
    if (!number->shapes)
      PetscCall(SetRate(FaceCounterpart(&waves->face, number->value), ParameterRate(stated, number->value), own));
  for (PetscInt i = 0; i < whole->structure->parts.count; i++) {
    if (!IsAtNode(waves, i)) continue;
    double *index = FaceCounterpart(&waves->face, &StatedMaterial(whole, i)->index);

    PetscCall(SetRate(index, AtNode(waves->arrivals->direction->changes.at[p].media[i].index, waves->node), own));
    PetscCall(SetRate(index + 1, 0, own));
  }
  for (PetscInt i = 0; i < waves->count; i++) {
    const Arrival *arrival = &waves->arrivals[i];
    const Bearing rate =
        ChannelBearingRate(arrival->direction, arrival->channel, isnan(waves->node) ? 0 : waves->node, p);

    PetscCall(SetRate(&problem->thetas.values[i], rate.theta, own));
    if (problem->azimuths.count) PetscCall(SetRate(&problem->azimuths.values[i], rate.azimuth, own));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FaceWavesVary(FaceWaves *waves, Variations *variations)
{
  const Variations *stated = waves->whole->variations;
  Owned(StatedNumbersDestroy) StatedNumbers numbers = {0};

  PetscFunctionBegin;
  if (stated->count) PetscCall(StatedNumbersList(&waves->face.problem, &numbers));
  for (PetscInt p = 0; p < stated->count; p++) PetscCall(SpellShapes(numbers, stated->at[p].parameter, &waves->face));
  waves->cone.derivatives = waves->face.problem.derivatives;
  PetscCall(VariationsCreate(&waves->face.problem, &waves->cone, variations));
  for (PetscInt p = 0; p < stated->count; p++) {
    PetscCall(SetOtherRates(waves, p, &variations->parameters.at[p]));
    variations->at[p].size = stated->at[p].size;
  }
  waves->cone.corrugates = variations->corrugates;
  waves->cone.changesGuides = variations->changeGuides;
  PetscFunctionReturn(PETSC_SUCCESS);
}
