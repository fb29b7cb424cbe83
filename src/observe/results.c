/* The table of results, and their storage. */
#include "results.h"
#include "mueller.h"
#include "problem/incoherence.h"
#include "problem/orders.h"

static PetscInt Shown(ResultContext context)
{
  return FieldsShown(context.system->physics->fields);
}

static PetscInt ProbeRows(ResultContext context)
{
  return Shown(context) * PointCount(context.system->problem->probes);
}

static PetscInt SampleRows(ResultContext context)
{
  return Shown(context) * PointCount(context.results->samplePoints);
}

static PetscInt GridRows(ResultContext context)
{
  return Shown(context) * GridSize(context.system->problem->grid);
}

static PetscInt ProbeGradientRows(ResultContext context)
{
  return context.system->problem->gradient * ProbeRows(context);
}

static PetscInt SampleGradientRows(ResultContext context)
{
  return context.system->problem->gradient * SampleRows(context);
}

static PetscInt GridGradientRows(ResultContext context)
{
  return context.system->problem->gradient * GridRows(context);
}

static PetscInt AngleRows(ResultContext context)
{
  return Shown(context) * context.system->problem->angles.count;
}

static PetscInt SegmentRows(ResultContext context)
{
  return context.system->problem->segments.count / 4; /* two ends, of two coordinates */
}

static PetscInt PowerRows(ResultContext context)
{
  const Guides *guides = context.system->guides;

  return context.system->problem->power * (POWER_MODES + 2 * PetscMax(guides[0].guided.count, guides[1].guided.count));
}

static PetscInt AbsorbedRows(ResultContext context)
{
  return context.system->problem->power * context.system->plan.structure.parts.count;
}

static bool HasOrders(ResultContext context)
{
  return PlaneWaveCount(context.system->problem) && context.side < PlanSides(&context.system->plan);
}

/* At most kT/pi + 1 orders travel, and one more may graze. */
static PetscInt OrderRows(ResultContext context)
{
  const Structure *structure = PlanSide(&context.system->plan, context.side);
  const Medium medium = HalfMedium(context.system->physics, context.half);

  if (!HasOrders(context) || (context.half == BELOW && !HasRealIndex(medium))) return 0;
  return Shown(context) * ((PetscInt)(ListedPeriod(structure) * creal(medium.k) / M_PI) + 2);
}

static PetscInt ShareRows(ResultContext context)
{
  return HasOrders(context) * context.system->plan.structure.parts.count;
}

static PetscInt ModeRows(ResultContext context)
{
  return WantsModes(context.system->problem) * context.results->sides[context.side].modeList.boundCount;
}

static PetscInt WallRows(ResultContext context)
{
  return context.results->walls.count;
}

static PetscInt FluxRows(ResultContext context)
{
  return Shown(context) * context.results->fluxWeights.count;
}

static PetscInt DecayRows(ResultContext context)
{
  return 2 * context.system->problem->decayCells;
}

static PetscInt EfficiencyRows(ResultContext context)
{
  return OrderRows(context) / Shown(context);
}

static PetscInt MuellerRows(ResultContext context)
{
  return (HasIncoherentLayer(context.system->problem) && Shown(context) > 1) * STOKES * STOKES *
         EfficiencyRows(context);
}

static PetscInt OneShare(ResultContext context)
{
  return HasOrders(context);
}

static PetscInt PowerRateRows(ResultContext context)
{
  return context.system->problem->power * (POWER_REFERENCE + 1);
}

static double LeastOrder(const Problem *problem)
{
  return FAINTEST_ORDER;
}

static double WholeShare(const Problem *problem)
{
  return 1;
}

/* A mode or a beam brings unit power. Anything else is measured against a free source's power, 1/4. */
static double LeastPower(const Problem *problem)
{
  return problem->modes.count || HasBeams(problem) ? 1 : 0.25;
}

static double LeastAmplitude(const Problem *problem)
{
  return sqrt(LeastPower(problem));
}

/* The far field of a defect that scatters nothing still has a derivative. */
static double LeastFarField(const Problem *problem)
{
  return FAINTEST_ORDER / sqrt(8 * M_PI * Wavenumber(problem));
}

#define AT(member) offsetof(Results, member)

/* The two parts of a gradient share one scale. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `field` is the name of a member */
#define GRADIENT(field, axis, rows, when)                                                                              \
  {                                                                                                                    \
    "the gradient", AT(field.gradients[axis]), rows, .partner = AT(field.gradients[1 - (axis)]), .stage = (when),      \
                                                     .isSingular = true                                                \
  }
/* NOLINTEND(bugprone-macro-parentheses) */
#define ORDERS(s, h)                                                                                                   \
  {                                                                                                                    \
    "the diffraction orders", AT(sides[s].orders[h].coefficients), OrderRows, LeastOrder, .side = (s), .half = (h),    \
                                                                                          .ofOnePML = true             \
  }
#define MUELLER(h)                                                                                                     \
  {                                                                                                                    \
    "the Mueller matrices", AT(sides[PERI_LEFT].orders[h].mueller), MuellerRows, WholeShare, .half = (h),              \
                                                                                             .ofOnePML = true          \
  }
#define SHARES(s)                                                                                                      \
  {                                                                                                                    \
    "the share absorbed", AT(sides[s].absorbedShares), ShareRows, WholeShare, .side = (s), .ofOnePML = true            \
  }
#define AMPLITUDES(s)                                                                                                  \
  {                                                                                                                    \
    "the modes' amplitudes", AT(sides[s].amplitudes), ModeRows, LeastAmplitude, .side = (s), .ofOnePML = true          \
  }
#define MODE_POWERS(s)                                                                                                 \
  {                                                                                                                    \
    "the modes' powers", AT(sides[s].modePowers), ModeRows, LeastPower, .side = (s), .isPower = true, .ofOnePML = true \
  }

/* NOLINTBEGIN(bugprone-macro-parentheses): these are the names of members */
#define SIDE_RATE(words, member, result, rows, least, s, h)                                                            \
  {                                                                                                                    \
    "the derivatives of " words, AT(rates.sides[s].member), rows, least, AT(sides[s].result),                          \
        .side = (s), .half = (h), .isRate = true, .isSingular = true, .ofOnePML = true                                 \
  }
/* NOLINTEND(bugprone-macro-parentheses) */
#define ORDER_RATES(s, h)                                                                                              \
  SIDE_RATE("the orders", orders[h], orders[h].coefficients, OrderRows, LeastOrder, s, h),                             \
      SIDE_RATE("the efficiencies", efficiencies[h], absorbedShares, EfficiencyRows, WholeShare, s, h)
#define SIDE_RATES(s)                                                                                                  \
  ORDER_RATES(s, ABOVE), ORDER_RATES(s, BELOW),                                                                        \
      SIDE_RATE("the share absorbed", absorbed, absorbedShares, OneShare, WholeShare, s, 0),                           \
      SIDE_RATE("the modes' amplitudes", amplitudes, amplitudes, ModeRows, LeastAmplitude, s, 0),                      \
      SIDE_RATE("the modes' powers", modePowers, modePowers, ModeRows, LeastPower, s, 0)
#define RATE(words, member, result, rows, least, power)                                                                \
  {                                                                                                                    \
    "the derivatives of " words, AT(rates.member), rows, least, AT(result), .isPower = (power), .isRate = true,        \
                                                                            .isSingular = true                         \
  }

const ResultEntry ResultTable[] = {
    ORDERS(PERI_LEFT, ABOVE),
    ORDERS(PERI_LEFT, BELOW),
    MUELLER(ABOVE),
    MUELLER(BELOW),
    SHARES(PERI_LEFT),
    AMPLITUDES(PERI_LEFT),
    MODE_POWERS(PERI_LEFT),
    ORDERS(PERI_RIGHT, ABOVE),
    ORDERS(PERI_RIGHT, BELOW),
    SHARES(PERI_RIGHT),
    AMPLITUDES(PERI_RIGHT),
    MODE_POWERS(PERI_RIGHT),
    {"the field at the probes", AT(probes.values), ProbeRows, .isField = true},
    GRADIENT(probes, 0, ProbeGradientRows, STAGE_EVERY_LEVEL),
    GRADIENT(probes, 1, ProbeGradientRows, STAGE_EVERY_LEVEL),
    {"the field", AT(sample.values), SampleRows, .isField = true},
    GRADIENT(sample, 0, SampleGradientRows, STAGE_EVERY_LEVEL),
    GRADIENT(sample, 1, SampleGradientRows, STAGE_EVERY_LEVEL),
    {"the far field", AT(farField), .rows = AngleRows},
    {"the power through the segments", AT(segments), SegmentRows, .isPower = true},
    {"the power absorbed", AT(absorbed), AbsorbedRows, .partner = AT(powers), .isPower = true},
    {"the power", AT(powers), PowerRows, .isPower = true},
    SIDE_RATES(PERI_LEFT),
    SIDE_RATES(PERI_RIGHT),
    SIDE_RATE("the Mueller matrices", mueller[ABOVE], absorbedShares, MuellerRows, WholeShare, PERI_LEFT, ABOVE),
    SIDE_RATE("the Mueller matrices", mueller[BELOW], absorbedShares, MuellerRows, WholeShare, PERI_LEFT, BELOW),
    RATE("the field at the probes", probes, probes.values, ProbeRows, NULL, false),
    RATE("the far field", farField, farField, AngleRows, LeastFarField, false),
    RATE("the power", powers, powers, PowerRateRows, LeastPower, true),
    {"the field on the walls", AT(wallNorms), WallRows, .ofOnePML = true, .ofOneMesh = true},
    {"the field", AT(grid.values), GridRows, .stage = STAGE_LAST_LEVEL, .isField = true},
    GRADIENT(grid, 0, GridGradientRows, STAGE_LAST_LEVEL),
    GRADIENT(grid, 1, GridGradientRows, STAGE_LAST_LEVEL),
    {"the flux on the surface", AT(flux), FluxRows, .stage = STAGE_LAST_LEVEL, .isSingular = true, .ofOneMesh = true},
    {"the decay", AT(decay), DecayRows, .stage = STAGE_LAST_LEVEL, .ofOnePML = true},
    {"the Bloch modes", AT(blochFields), GridRows, .stage = STAGE_SPECTRA, .isSingular = true, .ofOnePML = true}};

const PetscInt ResultCount = LENGTH(ResultTable);

static PetscErrorCode AllocateBeside(PetscInt incidences, Orders *orders)
{
  return PetscCalloc3(orders->coefficients.rows * incidences, &orders->efficiencies, incidences, &orders->first,
                      incidences, &orders->count);
}

PetscErrorCode ResultsAllocate(const RowSystem *system, ResultStage stage, Results *results)
{
  const PetscInt incidences = IncidenceCount(system->problem);

  PetscFunctionBegin;
  for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++) {
    Block *block = ResultBlock(results, entry->offset);
    FieldValues *field = (FieldValues *)block;

    if (entry->stage != stage) continue;
    PetscCall(BlockCreate(entry->rows((ResultContext){system, results, entry->side, entry->half}),
                          incidences * (entry->isRate ? results->rates.count : 1), block));
    if (entry->isField) PetscCall(PetscCalloc2(block->rows, &field->regions, incidences, &field->cornerErrors));
  }
  for (PetscInt i = 0; i < 4 && stage == STAGE_EVERY_LEVEL; i++)
    PetscCall(AllocateBeside(incidences, &results->sides[i / 2].orders[i % 2]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsDestroy(Results *results)
{
  RealList *const lists[] = {&results->samplePoints, &results->walls, &results->fluxPoints, &results->fluxWeights,
                             &results->rates.sizes};

  PetscFunctionBegin;
  for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++) {
    FieldValues *field = (FieldValues *)ResultBlock(results, entry->offset);

    PetscCall(BlockDestroy(ResultBlock(results, entry->offset)));
    if (entry->isField) PetscCall(PetscFree2(field->regions, field->cornerErrors));
  }
  for (PetscInt i = 0; i < LENGTH(lists); i++) RealListDestroy(lists[i]);
  for (PetscInt side = 0; side < 2; side++) {
    Spectrum *spectrum = &results->spectra[side];

    for (Orders *orders = results->sides[side].orders; orders < results->sides[side].orders + 2; orders++)
      PetscCall(PetscFree3(orders->efficiencies, orders->first, orders->count));
    PetscCall(ModeListDestroy(&results->sides[side].modeList));
    PetscCall(PetscFree3(spectrum->eigenvalues, spectrum->residuals, spectrum->conditions));
    RealListDestroy(&spectrum->powers);
    RealListDestroy(&spectrum->norms);
  }
  *results = (Results){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ResultsForgetMesh(Results *results)
{
  PetscFunctionBegin;
  for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++)
    if (entry->ofOneMesh) PetscCall(BlockDestroy(ResultBlock(results, entry->offset)));
  RealListDestroy(&results->fluxPoints);
  RealListDestroy(&results->fluxWeights);
  PetscFunctionReturn(PETSC_SUCCESS);
}

double EfficiencySum(const SideResults *side, PetscInt incidence)
{
  double sum = 0;

  for (const Orders *orders = side->orders; orders < side->orders + 2; orders++)
    for (PetscInt i = 0; i < orders->count[incidence]; i++)
      sum += orders->efficiencies[incidence * orders->coefficients.rows + i];

  return sum;
}
