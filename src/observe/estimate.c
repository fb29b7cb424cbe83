/* The parts of the error estimate. Each is relative to a quantity's largest value for one incidence. */
#include "estimate.h"

/* The share of exp(-nepers), the error that a mesh aims for, that two meshes may have in common. Empirical. */
#define DESIGN_SHARE 3e-3

#define CORNER_MARGIN 2 /* on the residual at a corner, which is about the error there */

/* The far field's noise, in roundings of the incident field over sqrt(k). Empirical. */
#define FAR_NOISE_OF_SOURCE 100
#define FAR_NOISE_OF_WAVE 500

#define POWER_NOISE (2 * DBL_EPSILON)  /* absolute; empirical */
#define LEAST_NOISE (16 * DBL_EPSILON) /* relative, of any result; empirical */

static Discrepancy Larger(Discrepancy one, Discrepancy other)
{
  return other.size > one.size || isnan(other.size) ? other : one;
}

/* The finite part of a value: 0 in the conductor, and the imaginary part at a source. ResultsFindBreakdown() finds any
   other value that is not finite. */
static PetscScalar FinitePart(PetscScalar value)
{
  if (isinf(creal(value))) return I * cimag(value);
  return isnan(creal(value)) ? 0 : value;
}

static double Largest(Block block, PetscInt column)
{
  double largest = 0;

  for (PetscInt i = 0; i < block.rows; i++) largest = fmax(largest, Modulus(FinitePart(At(block, i, column))));
  return largest;
}

/* For one incidence. The error is relative to the largest value, or to `least` if that is larger. */
static double CompareColumns(Block one, Block other, PetscInt column, double least)
{
  const double scale = fmax(least, fmax(Largest(one, column), Largest(other, column)));
  double worst = 0;

  for (PetscInt i = 0; i < one.rows && scale > 0 && !isnan(worst); i++) {
    const PetscScalar a = At(one, i, column), b = At(other, i, column);
    const double size = Modulus(FinitePart(a) - FinitePart(b)) / scale;

    if ((a == 0 && isnan(creal(b))) || (b == 0 && isnan(creal(a)))) continue; /* on the surface, to rounding */
    if (!(size <= worst)) worst = size;
  }
  return worst;
}

/* One that either level does not give is left out. */
static double CompareRates(Block one, Block other, PetscInt column, double least)
{
  const double scale = fmax(RATE_SHARE * least, fmax(Largest(one, column), Largest(other, column)));
  double worst = 0;

  for (PetscInt i = 0; i < one.rows && scale > 0; i++)
    worst = fmax(worst, Modulus(At(one, i, column) - At(other, i, column)) / scale);
  return worst;
}

static Discrepancy CompareEntry(const Problem *problem, const ResultEntry *entry, const Results *results,
                                const Results *other)
{
  const Block one = *ResultBlock(results, entry->offset), two = *ResultBlock(other, entry->offset);
  Discrepancy worst = {one.rows != two.rows, entry->name, entry->isPower};

  for (PetscInt column = 0; column < one.columns && one.rows == two.rows; column++) {
    const PetscInt count = entry->isRate ? results->rates.count : 1;
    const double least = fmax(entry->least ? entry->least(problem) : 0,
                              entry->partner ? Largest(*ResultBlock(results, entry->partner), column / count) : 0);
    const double size = entry->isRate
                            ? CompareRates(one, two, column, least / results->rates.sizes.values[column % count])
                            : CompareColumns(one, two, column, least);

    worst = Larger(worst, (Discrepancy){size, entry->name, entry->isPower});
  }
  return worst;
}

/* Compares the modes' wavenumbers. A leaky mode that only one list has is dropped from the results, and so is no
   error. */
static Discrepancy CompareModes(const Problem *problem, RealList sizes, const ModeList *list, const ModeList *other)
{
  const RealList one = list->wavenumbers, two = other->wavenumbers;
  Discrepancy worst = {one.count != two.count || list->boundCount != other->boundCount, .quantity = "the guided modes"};

  for (PetscInt i = 0; i < one.count && one.count == two.count; i++)
    worst.size = fmax(worst.size, fabs(two.values[i] / one.values[i] - 1));
  for (PetscInt i = 0; i < list->count && list->boundCount == other->boundCount; i++) {
    const Mode *mode = &list->modes[i], *match = ModeListCounterpart(other, mode, i);

    for (PetscInt p = 0; match && p < mode->rates.columns; p++)
      worst = Larger(worst,
                     (Discrepancy){CompareRates(BlockRows(mode->rates, MODE_WAVENUMBER, 1), match->rates, p,
                                                fmax(Wavenumber(problem), Modulus(mode->wavenumber)) / sizes.values[p]),
                                   .quantity = "the derivatives of the modes' wavenumbers"});
    if (match)
      worst.size = fmax(worst.size, fmax(Modulus(match->wavenumber - mode->wavenumber), mode->droppedDecay) /
                                        fmax(Wavenumber(problem), Modulus(mode->wavenumber)));
  }
  return worst;
}

Discrepancy ResultsCompare(const Problem *problem, const Results *results, const Results *other)
{
  Discrepancy worst =
      Larger(CompareModes(problem, results->rates.sizes, &results->sides[0].modeList, &other->sides[0].modeList),
             CompareModes(problem, results->rates.sizes, &results->sides[1].modeList, &other->sides[1].modeList));

  for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++)
    if (entry->stage == STAGE_EVERY_LEVEL && !entry->ofOneMesh)
      worst = Larger(worst, CompareEntry(problem, entry, results, other));
  return worst;
}

#define NEAR_CORNER 1e-4 /* in periods; empirical */
#define AT_CORNER 4      /* roundings of a coordinate, within which a point is the corner itself; empirical */

/* The field's relative gradient at a point near a corner, where it goes like r^nu; 0 at any other. */
static double CornerSteepness(const RowSystem *system, PetscScalar point)
{
  const Plan *plan = &system->plan;
  const PetscInt cell = PlanCellAt(plan, creal(point));
  const Edges *edges = &plan->cellMeshes[PlanMeshOf(plan, cell)].edges;
  const double near = NEAR_CORNER * plan->structure.period;
  double steepness = 0;

  for (PetscInt end = 0; end < 2 * edges->count && cimag(point) < plan->structure.top + near; end++) {
    const double r = Modulus(point - PlanCellStart(plan, cell) - EndPoint(edges, end));

    if (!LeadsVertex(edges, end) || r > near || r < AT_CORNER * StructureRounding(&plan->structure, creal(point)))
      continue;
    const Joint joint = JointAt(system->physics, edges, end);
    const bool vanishes = !joint.hasValue && !joint.penetrable;
    steepness = fmax(steepness, hypot(joint.exponent, joint.oscillation) / r *
                                    (vanishes ? 1 : pow(plan->how.accuracy.k * r, joint.exponent)));
  }
  return steepness;
}

/* About |u_inc|. For a source it is |G|, about 1/(8 pi k r)^(1/2) = 0.2/(k r)^(1/2), up to Im G(0) = 1/4. */
static double IncidentSize(const Problem *problem, PetscScalar point, PetscInt incidence)
{
  if (!problem->sources.count) return 1;
  return fmin(0.25, 0.2 / sqrt(Wavenumber(problem) * Modulus(point - PointAt(problem->sources, incidence))));
}

#define VALUE_ROUNDINGS 8      /* of the value itself; these five are empirical */
#define TERM_ROUNDINGS 4       /* of the incident field */
#define CORNER_ROUNDINGS 0.125 /* of a coordinate, times the gradient near a corner */
#define SOURCE_ROUNDINGS 0.05  /* of a source's coordinate, over the length of the path from it */
#define SHORTEST_PATH 1e-4     /* of the period or 1/k, whichever is less */

/* The rounding error of one value. The value is a sum of terms as large as the incident field, however much they
   cancel. Its phase has the rounding error of k x1. The rounding of coordinates also shows where the field is steep:
   near a corner, and between a source and a surface that is close to it. */
static double ValueRounding(const RowSystem *system, PetscScalar point, PetscInt incidence, double value)
{
  const Problem *problem = system->problem;
  const Structure *structure = &system->plan.structure;
  const double k = structure->greatestWavenumber, height = fmax(fabs(structure->top), fabs(structure->bottom));
  const double coordinate = Modulus(point) + structure->period;
  const double own = value * (VALUE_ROUNDINGS + coordinate * (k + CORNER_ROUNDINGS * CornerSteepness(system, point)));
  const double terms = (TERM_ROUNDINGS + k * height) * IncidentSize(problem, point, incidence);

  if (!problem->sources.count) return DBL_EPSILON * (own + terms);
  const PetscScalar source = PointAt(problem->sources, incidence);
  const double distance = Modulus(point - source), path = fmax(fmax(distance, cimag(source) - structure->top),
                                                               SHORTEST_PATH * fmin(structure->period, 1 / k));
  return DBL_EPSILON * (own + value * k * Modulus(source) + terms +
                        SOURCE_ROUNDINGS * (Modulus(source) + structure->period) / path * exp(-k * distance));
}

static double ValueDesign(const RowSystem *system, PetscScalar point, PetscInt incidence, double value)
{
  return DESIGN_SHARE * exp(-system->plan.resolution.nepers) * IncidentSize(system->problem, point, incidence);
}

/* The largest of an error that is known at each point of the probes and the sample. */
static Discrepancy OverField(const RowSystem *system, const Results *results,
                             double (*error)(const RowSystem *, PetscScalar, PetscInt, double))
{
  Discrepancy worst = {0, .quantity = "the field"};

  for (PetscInt set = 0; set < 2 * results->probes.values.columns; set++) {
    const RealList points = set % 2 ? results->samplePoints : system->problem->probes;
    const Block values = BlockColumns(set % 2 ? results->sample.values : results->probes.values, set / 2, 1);
    const double largest = Largest(values, 0);

    for (PetscInt i = 0; i < values.rows; i++) {
      const double value = Modulus(FinitePart(values.values[i]));

      if (value > 0)
        worst.size = fmax(worst.size, error(system, PointAt(points, i % PointCount(points)), set / 2, value) / largest);
    }
  }
  return worst;
}

Discrepancy ResultsDesign(const RowSystem *system, const Results *results)
{
  if (!system->plan.hasRow)
    return (Discrepancy){DESIGN_SHARE * exp(-system->plan.resolution.nepers), .quantity = "the diffraction orders"};
  return OverField(system, results, ValueDesign);
}

Discrepancy ResultsCorners(const Results *results)
{
  Discrepancy worst = {0, .quantity = "the field beside a corner"};

  for (PetscInt set = 0; set < 2; set++) {
    const FieldValues *field = set ? &results->sample : &results->probes;

    for (PetscInt column = 0; column < field->values.columns; column++)
      if (Largest(field->values, column) > 0)
        worst.size = fmax(worst.size, CORNER_MARGIN * field->cornerErrors[column] / Largest(field->values, column));
  }
  return worst;
}

/* For a quantity whose noise has a known size, however small its values. */
static Discrepancy Noise(Block values, double noise, const char *quantity)
{
  Discrepancy worst = {LEAST_NOISE, .quantity = quantity};

  for (PetscInt column = 0; column < values.columns; column++)
    if (Largest(values, column) > 0) worst.size = fmax(worst.size, noise / Largest(values, column));
  return worst;
}

/* The far field's noise is that of du/dn on the contour, for a field about as large as the incident one. */
Discrepancy ResultsRounding(const RowSystem *system, const Results *results)
{
  const Problem *problem = system->problem;
  const double farNoise =
      (problem->sources.count ? FAR_NOISE_OF_SOURCE : FAR_NOISE_OF_WAVE) * DBL_EPSILON / sqrt(Wavenumber(problem));
  Discrepancy worst = Noise(results->farField, farNoise, "the far field");

  worst = Larger(worst, Noise(results->powers, POWER_NOISE, "the power"));
  worst = Larger(worst, (Discrepancy){results->rates.error, .quantity = "the derivatives"});
  return Larger(worst, OverField(system, results, ValueRounding));
}

Discrepancy ResultsImbalance(const Results *results, bool balanced)
{
  Discrepancy worst = {0, "the power balance", true};

  for (PetscInt column = 0; column < results->powers.columns && results->powers.rows; column++) {
    const PetscScalar *powers = &At(results->powers, 0, column);
    const double largest = Largest(results->powers, column);

    if (largest > 0)
      worst.size = fmax(worst.size, Modulus(powers[POWER_EMITTED] - powers[POWER_RADIATED] - powers[POWER_GUIDED] -
                                            powers[POWER_ABSORBED]) /
                                        largest);
  }
  for (const SideResults *side = results->sides; side < results->sides + 2 && balanced; side++)
    for (PetscInt column = 0; column < side->absorbedShares.columns && side->absorbedShares.rows; column++) {
      double sum = EfficiencySum(side, column);

      for (PetscInt i = 0; i < side->absorbedShares.rows; i++) sum += creal(At(side->absorbedShares, i, column));
      worst = Larger(worst, (Discrepancy){fabs(sum - 1), .quantity = "the sum of the efficiencies"});
    }
  return worst;
}

/* The points are the list's, or else the grid's. */
static bool IsFiniteField(const Problem *problem, const FieldValues *field, const RealList *points)
{
  for (PetscInt column = 0; column < field->values.columns; column++)
    for (PetscInt i = 0; i < field->values.rows; i++) {
      const PetscScalar value = At(field->values, i, column);
      const PetscInt point = i % (field->values.rows / FieldsShown(problem->fields));

      if (field->regions[i] == CONDUCTOR || (isfinite(creal(value)) && isfinite(cimag(value)))) continue;
      if (!problem->sources.count || !isfinite(cimag(value))) return false;
      if (!IsAtSource(points ? PointAt(*points, point) : GridPoint(problem->grid, point),
                      PointAt(problem->sources, column)))
        return false;
    }
  return true;
}

const char *ResultsFindBreakdown(const Problem *problem, const Results *results)
{
  for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++) {
    const Block *block = ResultBlock(results, entry->offset);
    const RealList *points = block == &results->probes.values   ? &problem->probes
                             : block == &results->sample.values ? &results->samplePoints
                                                                : NULL;

    if (entry->isSingular) continue;
    if (entry->isField ? !IsFiniteField(problem, (const FieldValues *)block, points) : !isfinite(BlockNorm(*block)))
      return entry->name;
  }
  return NULL;
}
