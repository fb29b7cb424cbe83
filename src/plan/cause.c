/* Estimates the unknowns that each of the user's sizes costs, and names the option behind the largest. */
#include "cause.h"
#include "cell/scheme_alpert.h"
#include "geometry/proportions.h"
#include "problem/drawing.h"

/* Costs are in units of the unknowns on one arc. The weights are empirical, and only choose the words of a message. */
#define FEW_ARCS 12         /* points of a profile, up to which smoothing is not suggested */
#define WAVE_UNKNOWNS 4     /* the cost of one wavelength of an edge or a wall */
#define PML_WAVELENGTHS 25  /* of a PML, whose mesh is graded, that cost as much as one arc */
#define HARMONIC_SHARE 0.05 /* the cost of one radian of the highest harmonic along the ceiling */

typedef enum {
  CAUSE_WIDTH,
  CAUSE_HEIGHT,
  CAUSE_ARCS,
  CAUSE_CLEARANCE,
  CAUSE_CEILING,
  CAUSE_PML,
  CAUSE_FILMS,
  CAUSES
} Cause;

__attribute__((format(printf, 1, 2))) static Phrase Say(const char *format, ...)
{
  Phrase phrase;
  va_list arguments;

  va_start(arguments, format);
  vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
  va_end(arguments);
  return phrase;
}

double PlanClearHeight(const Plan *plan)
{
  return PlanCeiling(plan, ABOVE) - plan->structure.top +
         (PlanHalves(plan) > 1 ? plan->structure.bottom - PlanCeiling(plan, BELOW) : 0);
}

/* The most arcs that one interface has in a period, and its profile. */
static double MostArcs(const Problem *problem, const Structure *structure, PeriProfile *profile)
{
  double most = 0;

  for (PetscInt side = 0; side < StructureSides(structure); side++) {
    const Arrangement *own = &structure->parts.sides[side];

    for (PetscInt i = 0; i < 2 * own->interfaceCount; i++) {
      const Surface *surface = &own->interfaces[i / 2].surface;
      const double periods = (surface->to - surface->from) / (surface->grating ? surface->grating : surface)->period;
      const double arcs = i % 2 ? surface->hasDefect * surface->spliced.count / fmax(1, periods) : surface->tile.count;

      if (arcs > most) *profile = DrawnProfile(ProblemSide(problem, side), i / 2, i % 2);
      most = fmax(most, arcs);
    }
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++) {
      if (body->outline.count > most) *profile = BodyProfile(problem, &structure->parts.all[body->part]);
      most = fmax(most, body->outline.count);
    }
  }
  return most;
}

/* The side with the most films. */
static PetscInt MostCoated(const Structure *structure)
{
  const Arrangement *sides = structure->parts.sides;

  return StructureSides(structure) > 1 && sides[1].coating.count > sides[0].coating.count;
}

#define FEW_FILMS 2 /* up to which their number is not blamed */

/* The cost of the faces of the films, in one period. */
static double FilmsCost(const Structure *structure, double lambda)
{
  const Structure *tiling = StructureSide(structure, MostCoated(structure));
  double cost = 0;

  if (tiling->parts.sides->coating.count <= FEW_FILMS) return 0;
  for (Edge *edge = tiling->tile.edges; edge < tiling->tile.edges + tiling->tile.count; edge++)
    if (structure->parts.all[edge->strand].isCoating)
      cost += 1 + WAVE_UNKNOWNS * EdgesLength(&(Edges){1, edge}) / lambda;
  return cost;
}

static Cause FindCause(const Problem *problem, const Plan *plan, PeriProfile *profile)
{
  const Structure *structure = &plan->structure;
  const double lambda = 2 * M_PI / structure->greatestWavenumber, height = structure->top - structure->bottom;
  const double waves = WAVE_UNKNOWNS * (EdgesLength(&structure->tile) + LongestPeriod(structure) + height) / lambda;
  const bool tall = height > LongestPeriod(structure);
  const double costs[CAUSES] = {!tall * waves,
                                tall * waves,
                                fmax(structure->tile.count, MostArcs(problem, structure, profile)),
                                2 * PlanClearHeight(plan) / lambda,
                                isnan(problem->pml.H) ? 0 : HARMONIC_SHARE * plan->harmonic * structure->period,
                                Modulus(StretchThickness(plan->absorbers[ABOVE].stretch)) / lambda / PML_WAVELENGTHS,
                                FilmsCost(structure, lambda)};
  Cause cause = CAUSE_WIDTH;

  for (Cause other = cause; other < CAUSES; other++)
    if (costs[other] > costs[cause]) cause = other;
  return cause;
}

/* A length that some option is responsible for. */
typedef struct {
  double length;
  Phrase phrase;
} NamedLength;

static void KeepLonger(NamedLength *longest, double length, Phrase phrase)
{
  if (length > longest->length) *longest = (NamedLength){length, phrase};
}

/* Names the depth, shift, thickness or body that adds the most to the structure's height. */
static Phrase HeightCause(const Problem *problem, const Structure *structure)
{
  const double lambda = 2 * M_PI / structure->greatestWavenumber;
  NamedLength longest = {-1, {""}};

  for (PetscInt side = 0; side < StructureSides(structure); side++) {
    const StatedSide *stated = ProblemSide(problem, side);
    const Arrangement *own = &structure->parts.sides[side];

    for (PetscInt i = 0; i < 2 * own->interfaceCount; i++) {
      const Surface *surface = &own->interfaces[i / 2].surface;
      const double depth = i % 2 && !surface->hasDefect ? 0 : surface->figures[i % 2].depth;

      KeepLonger(&longest, depth,
                 Say("the depth of the shape of -%stype, %.3g wavelengths%s", Prefix(StatedProfile(stated, i)),
                     depth / lambda,
                     IsAbsurdlyDeep(depth, surface->period, lambda)
                         ? ", which is absurd beside the period: are all lengths in one unit?"
                         : ""));
    }
    for (PetscInt i = 0; i < 2 * own->interfaceCount; i++) {
      PeriProfile profile = DrawnProfile(stated, i / 2, i % 2);
      const double shift = fabs(cimag(profile->shift));

      KeepLonger(&longest, shift, Say("the height, %.3g wavelengths, of -%sshift", shift / lambda, Prefix(profile)));
    }
    for (PetscInt i = 0; i < stated->layerCount; i++)
      KeepLonger(&longest, stated->layers[i].thickness,
                 Say("layer %d of -%slayer_thicknesses, which is %.3g wavelengths thick%s", (int)i + 1,
                     Prefix(stated->owner), stated->layers[i].thickness / lambda,
                     i + 1 < stated->layerCount ? "" : "; if its back face does not matter, make it the substrate"));
    const double depth = -own->interfaces[own->interfaceCount - 1].level;
    if (stated->layerRepeat > 1)
      KeepLonger(&longest, depth,
                 Say("-%slayer_repeat %d, which makes the layers %.3g wavelengths thick", Prefix(stated->owner),
                     (int)stated->layerRepeat, depth / lambda));
    KeepLonger(&longest, CoatingHeight(&own->coating),
               Say("the films of -%scoating_%s, which are %.3g wavelengths thick", Prefix(stated->owner),
                   stated->coatingRepeat > 1 ? "repeat" : "thicknesses", CoatingHeight(&own->coating) / lambda));
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++) {
      const double reach = fmax(cimag(body->high), 0) - fmin(cimag(body->low), -depth);

      KeepLonger(&longest, reach - depth,
                 Say("the height that the body of -%stype reaches, %.3g wavelengths",
                     Prefix(BodyProfile(problem, &structure->parts.all[body->part])), reach / lambda));
    }
  }
  return longest.phrase;
}

/* The greatest |x2| among the points, or -1 if there are none. */
static double Farthest(RealList points)
{
  double farthest = -1;

  for (PetscInt i = 0; i < PointCount(points); i++) farthest = fmax(farthest, fabs(cimag(PointAt(points, i))));
  return farthest;
}

/* Names the option that keeps the PML farthest from the structure. */
static Phrase ClearanceCause(const Problem *problem, const Plan *plan)
{
  const char *prefix = Prefix(problem->owner);
  const double *box = problem->grid.box;
  NamedLength highest = {0, Say("the margin that the period needs")};

  KeepLonger(&highest, Farthest(problem->sources), Say("-%s%s", prefix, problem->sourceOption));
  KeepLonger(&highest, Farthest(problem->probes), Say("-%sprobes", prefix));
  KeepLonger(&highest, Farthest(problem->segments), Say("-%sflux_through", prefix));
  if (GridSize(problem->grid)) KeepLonger(&highest, fmax(-box[2], box[3]), Say("-%sgrid", prefix));
  if (!isnan(problem->pml.H)) KeepLonger(&highest, INFINITY, Say("-%spml_H", prefix));
  return Say("the height, %.3g wavelengths, of %.100s", PlanClearHeight(plan) / Wavelength(problem),
             highest.phrase.text);
}

static Phrase FilmsCause(const Problem *problem, const Structure *structure)
{
  const StatedSide *stated = ProblemSide(problem, MostCoated(structure));

  return Say("the %d films of -%scoating_%s", (int)structure->parts.sides[MostCoated(structure)].coating.count,
             Prefix(stated->owner), stated->coatingRepeat > 1 ? "repeat" : "materials");
}

Phrase CellCause(const Problem *problem, const Plan *plan)
{
  const Structure *structure = &plan->structure;
  const char *prefix = Prefix(problem->owner);
  PeriProfile profile = problem->left.surface;

  if (plan->how.scheme == &SchemeAlpert) return Say("-%scell_points, on each smooth segment", prefix);
  switch (FindCause(problem, plan, &profile)) {
  case CAUSE_WIDTH:
    for (PetscInt i = 0; i < structure->parts.count; i++)
      if (GreatestBoundWavenumber(PlanDesign(plan), PlanDesign(plan)->media[i]) == structure->greatestWavenumber)
        return Say("the wave that %s binds, of which a period holds %.3g wavelengths; give it more loss",
                   structure->parts.all[i].name, LongestPeriod(structure) * structure->greatestWavenumber / (2 * M_PI));
    return Say("the size of one period, %.3g wavelengths in the densest material: see -%swavelength and -%speriod",
               LongestPeriod(structure) * structure->greatestWavenumber / (2 * M_PI), prefix, prefix);
  case CAUSE_HEIGHT:
    return HeightCause(problem, structure);
  case CAUSE_ARCS:
    if (!profile->shape || profile->shape->extent != EXTENT_OWN)
      return Say("the number of corners in one period, as those of -%s%s", Prefix(profile), ProfileOrigin(profile));
    return Say("the number of corners or knots of -%s%s, which -%ssmooth lowers", Prefix(profile),
               ProfileOrigin(profile), Prefix(profile));
  case CAUSE_CLEARANCE:
    return ClearanceCause(problem, plan);
  case CAUSE_CEILING:
    return Say("a -%spml_H that is very near the surface", prefix);
  case CAUSE_FILMS:
    return FilmsCause(problem, structure);
  default:
    if (isnan(problem->pml.L) && isnan(problem->pml.S))
      return Say("the long PML that waves near grazing need, for points far along the surface or near a Wood anomaly");
    return Say("the thickness of the PML under -%spml_%c", prefix, isnan(problem->pml.L) ? 'S' : 'L');
  }
}

const char *CellRemedy(const Problem *problem, const Plan *plan)
{
  PeriProfile profile = problem->left.surface;

  if (plan->how.scheme == &SchemeAlpert) return "fewer -cell_points, or -cell_type panel";
  switch (FindCause(problem, plan, &profile)) {
  case CAUSE_ARCS:
    if (!profile->shape || profile->shape->extent != EXTENT_OWN || PointCount(profile->points) <= FEW_ARCS)
      return "a looser -tol";
    return profile->role == ROLE_DEFECT ? "-defect_smooth, or a looser -tol" : "-surface_smooth, or a looser -tol";
  case CAUSE_CLEARANCE:
    return isnan(problem->pml.H) ? "lower sources and points" : "a lower -pml_H";
  case CAUSE_CEILING:
    return "a higher -pml_H";
  case CAUSE_PML:
    return isnan(problem->pml.L) ? "a looser -tol, or a slightly different -wavelength" : "a smaller -pml_L";
  default:
    return "a looser -tol";
  }
}

static const char *ExtentOption(PeriProfile defect)
{
  if (defect->count) return "count";
  if (defect->shape->extent == EXTENT_OWN && ProfileIsLocal(defect)) return ProfileOrigin(defect);
  return !isnan(defect->span[0]) ? "span" : !isnan(defect->period) ? "period" : "type";
}

/* The option that reaches farthest to the left, for a sign of -1, or to the right. */
static NamedLength RowEnd(const Problem *problem, const Structure *structure, double sign)
{
  NamedLength end = {-INFINITY, {""}};

  for (PetscInt side = 0; side < StructureSides(structure); side++) {
    const Arrangement *own = &structure->parts.sides[side];

    for (PetscInt i = 0; i < own->interfaceCount; i++) {
      const Surface *surface = &own->interfaces[i].surface;
      PeriProfile defect = DrawnProfile(ProblemSide(problem, side), i, true);

      if (surface->hasDefect && defect->shape)
        KeepLonger(&end, sign < 0 ? -surface->defectLeft : surface->defectRight,
                   Say("-%s%s", Prefix(defect), ExtentOption(defect)));
    }
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++) {
      PeriProfile outline = BodyProfile(problem, &structure->parts.all[body->part]);
      const bool far = fabs(creal(outline->shift)) > creal(body->high - body->low) / 2;

      for (PetscInt i = 0; i < (body->periodic ? body->missing.count : 1); i++)
        KeepLonger(&end,
                   sign * (creal(sign < 0 ? body->low : body->high) +
                           (body->periodic ? body->missing.values[i] * own->period : 0)),
                   Say("-%s%s", Prefix(outline),
                       body->periodic ? "missing"
                       : far          ? "center"
                                      : ProfileOrigin(outline)));
    }
  }
  if (problem->junction) KeepLonger(&end, sign * problem->joint, Say("-%sjunction_at", Prefix(problem->owner)));
  for (PetscInt i = 0; i < PointCount(problem->sources); i++)
    KeepLonger(&end, sign * creal(PointAt(problem->sources, i)),
               Say("-%s%s", Prefix(problem->owner), problem->sourceOption));
  return end;
}

Phrase RowCause(const Problem *problem, const Plan *plan)
{
  const NamedLength left = RowEnd(problem, &plan->structure, -1), right = RowEnd(problem, &plan->structure, 1);
  const bool one = !strcmp(left.phrase.text, right.phrase.text);

  if (isinf(left.length)) return CellCause(problem, plan);
  return Say("the length, %.3g wavelengths from x1 = %.6g to %.6g, of %.100s%s%.100s",
             (left.length + right.length) / Wavelength(problem), -left.length, right.length, left.phrase.text,
             one ? "" : " and ", one ? "" : right.phrase.text);
}
