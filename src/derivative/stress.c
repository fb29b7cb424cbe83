/* Writes the form as a table of terms, and sums those. */
#include "stress.h"
#include "base/ranks.h"
#include "births.h"

/* The kinds of sample that a term takes of w and of u. A crossed term takes the other component of u. */
static const struct {
  PetscInt w, u;
  bool crossed;
} terms[] = {{SAMPLE_VALUE, SAMPLE_VALUE, false},     {SAMPLE_NORMAL, SAMPLE_NORMAL, false},
             {SAMPLE_TANGENT, SAMPLE_TANGENT, false}, {SAMPLE_NORMAL, SAMPLE_TANGENT, false},
             {SAMPLE_TANGENT, SAMPLE_NORMAL, false},  {SAMPLE_VALUE, SAMPLE_NORMAL, false},
             {SAMPLE_NORMAL, SAMPLE_VALUE, false},    {SAMPLE_VALUE, SAMPLE_TANGENT, true},
             {SAMPLE_TANGENT, SAMPLE_VALUE, true},    {SAMPLE_NORMAL, SAMPLE_TANGENT, true},
             {SAMPLE_TANGENT, SAMPLE_NORMAL, true}};

#define CROSSED_TERMS 4

/* The factors and the products have a row for each point, and a column for each term and component of w. */
static PetscInt ColumnCount(const StressRule *rule)
{
  return rule->cell.physics->components > 1 ? MOST_COMPONENTS * LENGTH(terms) : LENGTH(terms) - CROSSED_TERMS;
}

static Block TermRun(const StressRule *rule, PetscInt column, bool ofU, Block samples)
{
  const PetscInt components = rule->cell.physics->components, term = column / components,
                 component = column % components;

  return SampleRun(rule, samples, ofU ? terms[term].u : terms[term].w, component ^ (ofU && terms[term].crossed));
}

PetscErrorCode StressCreate(const StressRule *rule, Stress *stress)
{
  *stress = (Stress){.first = 0};
  return BlockCreate(rule->count, ColumnCount(rule), &stress->factors);
}

/* What one change gives all points. */
typedef struct {
  const StressRule *rule;
  const Change *change;
  Frame frame;
  double start, drift;  /* of the cell, and the velocity that it adds to the strands' */
  PetscScalar *corners; /* their velocities, without that */
} Moving;

static Spot SpotOfPoint(const Corner *corner, const StressPoint *point)
{
  return !corner || point->leg < 0 ? point->spot : corner->legs[point->leg].spots[1];
}

/* The part of V that counts at a point. Along an edge only the normal part does, since the rest cancels between its
   faces. */
static PetscScalar Velocity(const Moving *moving, const StressPoint *point)
{
  const Strands *strands = &moving->rule->cell.changes->variations->strands;
  const Motion *motion = &moving->change->variation->motion;

  if (point->kind == POINT_ON_PORT) return moving->frame.stretch * (moving->start + point->place.x1);
  const Corner *corner = point->corner < 0 ? NULL : &moving->rule->corners[point->corner];
  const bool carried = corner && corner->singular;
  const PetscScalar own = carried ? moving->corners[point->corner] : -moving->drift;

  if (point->kind == POINT_ON_ARC) return -(own + moving->drift);
  const Spot spot =
      BirthsOfLayers(strands, moving->rule->cell.view, SpotOfPoint(corner, point), moving->change->variation, NULL);

  if (!corner || point->leg < 0) return Dot(MotionAt(motion, strands, spot) - own, point->normal) * point->normal;
  const Leg *leg = &corner->legs[point->leg];

  return Dot(MotionAt(motion, strands, spot) - own, leg->normals[1]) * Modulus(point->fromCorner) / corner->near *
         copysign(1, Dot(point->normal, leg->normals[1])) * point->normal;
}

/* The films that are born on the point's face. */
static Births BirthsAt(const Moving *moving, const StressPoint *point)
{
  const StressCell *cell = &moving->rule->cell;
  const Strands *strands = &cell->changes->variations->strands;
  Variation *variation = moving->change->variation;
  Births births = {0};

  if (point->kind != POINT_ON_EDGE || !variation->motion.direction) return births;
  const Spot spot = SpotOfPoint(point->corner < 0 ? NULL : &moving->rule->corners[point->corner], point);

  if (Dot(SpotNormal(strands, spot), point->normal) < 0) BirthsOfLayers(strands, cell->view, spot, variation, &births);
  BirthsOfCoatings(strands, &cell->plan->structure.parts, cell->view, spot, point->region, point->normal, variation,
                   &births);
  return births;
}

static bool IsSharp(const Corner *corner)
{
  return corner->singular &&
         (corner->count > 2 || corner->changesLaw || fabs(corner->sectors->opening - M_PI) > LEAST_CURVED_CORNER);
}

/* Adds the film's T_nn less the host's, times a rate. As the flux is continuous, the film's p du/dn is the host's, plus
 * the difference of their couplings times the other component's du/dt. */
static void AddFilmTerms(const Medium *host, const Medium *film, PetscInt component, PetscInt other, double rate,
                         PetscScalar own[])
{
  const PetscScalar p = host->weights[component], q = film->weights[component],
                    coupling =
                        component == other ? 0 : MediumCoupling(*host, component) - MediumCoupling(*film, component);
  const PetscScalar added[LENGTH(terms)] = {
      p * host->k * host->k - q * film->k * film->k, p - p * p / q, q - p - coupling * coupling / film->weights[other],
      [LENGTH(terms) - 2] = -p * coupling / q, host->weights[other] * coupling / film->weights[other]};

  for (PetscInt term = 0; term < LENGTH(terms); term++) own[term] += rate * added[term];
}

/* On a sharp corner a film's term is bounded only if it has no gradient. And the upright side of a new groove would add
 * to a finite law's length. */
static void CheckOneSided(const Moving *moving, const StressPoint *point, const Births *births, PetscScalar velocity)
{
  const Physics *physics = moving->rule->cell.physics;
  Variation *variation = moving->change->variation;

  for (PetscInt i = 0; i < births->count && point->corner >= 0; i++)
    for (PetscInt j = 0; j < physics->components; j++)
      if (IsSharp(&moving->rule->corners[point->corner]) &&
          physics->media[births->at[i].part].p[j] != physics->media[point->region].p[j])
        VariationFail(variation,
                      "a film appears on a corner, where the field is singular; start from a thickness above 0");
  if (variation->motion.steps && point->kind == POINT_ON_EDGE && velocity != 0 && LawIsFinite(physics, point->law))
    VariationFail(variation, "an upright side appears on a sheet or an impedance wall; start from a depth above 0");
}

/* The x of Z. Within a disc it is measured from the corner, whose own x goes to the arcs. */
static Point Lever(const Moving *moving, const StressPoint *point)
{
  if (point->corner < 0) return (Point){moving->start + point->place.x1, point->place.x2};
  const PetscScalar lever =
      point->kind == POINT_ON_ARC ? -(moving->start + moving->rule->corners[point->corner].place) : point->fromCorner;

  return (Point){creal(lever), cimag(lever)};
}

/* The factor on w times the flux of u that a finite law adds. */
static PetscScalar LawFactor(const Moving *moving, const StressPoint *point, PetscInt component, PetscScalar velocity)
{
  if (point->kind == POINT_ON_ARC || !LawIsFinite(moving->rule->cell.physics, point->law)) return 0;
  if (point->kind == POINT_ON_EDGE)
    return -moving->change->media[point->law - LAW_COUNT].coefficients[component] -
           Dot(velocity, point->normal) * point->divergence;
  if (point->corner < 0) return -moving->frame.stretch * (moving->start + point->place.x1) * creal(point->onward);
  return Dot(moving->corners[point->corner] + moving->drift, point->onward);
}

/* Such a point has only the law's terms. */
static bool SetEnd(const Moving *moving, PetscInt number, Block factors)
{
  const StressPoint *point = &moving->rule->points[number];
  const Physics *physics = moving->rule->cell.physics;
  const PetscScalar law = LawFactor(moving, point, 0, 0);

  for (PetscInt column = 0; column < factors.columns && law != 0; column++) {
    const PetscInt term = column / physics->components, component = column % physics->components;
    const Medium medium = physics->media[point->region];

    if (terms[term].w == SAMPLE_VALUE && terms[term].u != SAMPLE_VALUE)
      At(factors, number, column) =
          law * (terms[term].crossed ? MediumCoupling(medium, component) : medium.weights[component]);
  }
  return law != 0;
}

/* Returns false if all of the point's factors are 0, and then leaves them alone. */
static bool SetPoint(const Moving *moving, PetscInt number, Block factors)
{
  const StressPoint *point = &moving->rule->points[number];
  const Physics *physics = moving->rule->cell.physics;
  const Medium *medium = &physics->media[point->region];
  const MediumChange *change = &moving->change->media[point->region];
  const double turn = point->region == moving->change->turned ? moving->change->turn : 0,
               direct = point->kind != POINT_ON_ARC;
  const PetscScalar velocity = Velocity(moving, point);
  const Births births = BirthsAt(moving, point);

  CheckOneSided(moving, point, &births, velocity);
  if (!births.count && velocity == 0 && turn == 0 && change->scaling == 0 && change->weights[0] == 0 &&
      change->coupling == 0 && change->index == 0 && change->weights[1] == 0 && LawFactor(moving, point, 0, 0) == 0 &&
      LawFactor(moving, point, 1, 0) == 0 && (point->kind != POINT_ON_PORT || moving->frame.wavenumber == 0))
    return false;
  const Point x = Lever(moving, point);
  const PetscScalar Z1 = creal(velocity) + change->scaling * x.x1 - turn * x.x2,
                    Z2 = cimag(velocity) + change->scaling * x.x2 + turn * x.x1;
  const PetscScalar normal = Z1 * creal(point->normal) + Z2 * cimag(point->normal),
                    tangent = Z2 * creal(point->normal) - Z1 * cimag(point->normal);
  const PetscScalar phase = point->kind == POINT_ON_PORT ? I * moving->frame.wavenumber * x.x1 : 0;

  for (PetscInt component = 0; component < physics->components; component++) {
    const PetscScalar p = medium->weights[component], coupling = MediumCoupling(*medium, component),
                      law = LawFactor(moving, point, component, velocity);
    PetscScalar own[LENGTH(terms)] = {-p * medium->k * medium->k * normal,
                                      -p * normal,
                                      p * normal,
                                      -p * tangent,
                                      -p * tangent,
                                      direct * change->weights[component] + (law - phase) * p,
                                      phase * p,
                                      direct * ChangeOfCoupling(change, component) + (law - phase) * coupling,
                                      -phase * coupling};

    for (PetscInt i = 0; i < births.count; i++)
      AddFilmTerms(medium, &physics->media[births.at[i].part], component, physics->components - 1 - component,
                   births.at[i].rate, own);
    for (PetscInt term = 0, column = component; column < factors.columns; term++, column += physics->components)
      At(factors, number, column) = point->weight * own[term];
  }
  return true;
}

PetscErrorCode StressSet(const StressRule *rule, const Change *change, Frame frame, Stress *stress)
{
  const Structure *structure = &rule->cell.plan->structure;
  const PetscInt side = PetscMax(0, rule->cell.view);
  Owned(FreeArray) PetscScalar *corners = NULL;

  PetscFunctionBegin;
  if (!StressIsZero(stress)) BlockZero(BlockRows(stress->factors, stress->first, stress->end - stress->first));
  stress->first = rule->count;
  stress->end = 0;
  PetscCall(PetscMalloc1(rule->cornerCount, &corners));
  for (PetscInt i = 0; i < rule->cornerCount; i++)
    corners[i] = CornerVelocity(&rule->corners[i], &rule->cell.changes->variations->strands, change->variation);
  const Moving moving = {rule,
                         change,
                         frame,
                         rule->cell.start + frame.periods * StructureSide(structure, side)->period,
                         frame.periods * ChangeOfPeriod(change, structure, side),
                         corners};

  for (PetscInt i = 0; i < rule->count && !change->variation->missing; i++) {
    if (!(rule->points[i].kind == POINT_AT_END ? SetEnd : SetPoint)(&moving, i, stress->factors)) continue;
    stress->first = PetscMin(stress->first, i);
    stress->end = i + 1;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StressForm(const StressRule *rule, const Stress *stress, Block w, Block u, Block form)
{
  const PetscInt first = stress->first, count = stress->end - first, components = rule->cell.physics->components;
  Owned(BlockDestroy) Block weighted = {0};

  PetscFunctionBegin;
  BlockZero(form);
  if (StressIsZero(stress)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(count, u.columns, &weighted));
  for (PetscInt run = 0; run < SAMPLE_KINDS * components; run++) {
    BlockZero(weighted);
    for (PetscInt column = run % components; column < stress->factors.columns; column += components)
      for (PetscInt j = 0; j < u.columns && terms[column / components].w == run / components; j++) {
        const PetscScalar *factors = &At(stress->factors, first, column),
                          *values = &At(TermRun(rule, column, true, u), first, j);

        for (PetscInt i = 0; i < count; i++) At(weighted, i, j) += factors[i] * values[i];
      }
    PetscCall(BlockMultiplyTransposed(1, BlockRows(w, run * rule->count + first, count), weighted, 1, form));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StressProducts(const StressRule *rule, Block w, Block u, Block *products)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(rule->count, ColumnCount(rule), products));
  for (PetscInt column = 0; column < products->columns; column++)
    for (PetscInt j = 0; j < u.columns; j++) {
      const PetscScalar *one = &At(TermRun(rule, column, false, w), 0, j),
                        *other = &At(TermRun(rule, column, true, u), 0, j);

      for (PetscInt i = 0; i < rule->count; i++) At(*products, i, column) += one[i] * other[i];
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar StressOfProducts(const Stress *stress, Block products)
{
  PetscScalar sum = 0;

  for (PetscInt column = 0; column < products.columns; column++)
    for (PetscInt i = stress->first; i < stress->end; i++)
      sum += At(stress->factors, i, column) * At(products, i, column);
  return sum;
}

/* The next period, and the ports, may move where the rule's own edges do not. */
PetscErrorCode StressActs(const StressRule *rule, PetscObject owner, bool *acts)
{
  const Changes *changes = rule->cell.changes;
  Owned(StressDestroy) Stress stress = {.first = 0};

  PetscFunctionBegin;
  PetscCall(StressCreate(rule, &stress));
  for (PetscInt i = 0; i < changes->count && StressIsZero(&stress); i++)
    for (PetscInt periods = 0; periods <= (rule->cell.view != WHOLE_STRUCTURE) && StressIsZero(&stress); periods++)
      PetscCall(StressSet(
          rule, &changes->at[i],
          (Frame){periods, periods ? ChangeOfPeriod(&changes->at[i], &rule->cell.plan->structure, rule->cell.view) : 0,
                  0},
          &stress));
  *acts = !StressIsZero(&stress);
  AgreeOn(PetscObjectComm(owner), *acts);
  PetscFunctionReturn(PETSC_SUCCESS);
}
