/* A mode's phase is fixed by samples on its reference plane, which is smooth in the parameters only if its guide is
   flat. Its power follows from its reaction only if it has no loss. */
#include "unknown_rates.h"

#define WOOD_DISTANCE 1e-12 /* from a whole number of orders */
#define STILL 1e-9          /* for each radian of a change, below which a Wood anomaly stays */

static void Mark(Block block)
{
  for (PetscInt j = 0; j < block.columns; j++)
    for (PetscInt i = 0; i < block.rows; i++) At(block, i, j) = CMPLX(NAN, NAN);
}

static void MarkColumn(const Study *study, Block block, PetscInt number, const char *fault)
{
  if (block.rows) VariationNote(study->changes.at[number].variation, fault);
  Mark(BlockColumns(StudyColumns(study, block), number, 1));
}

/* What one change does to one side's guide. */
typedef struct {
  bool changes, gainsLoss, flat;
} GuideChange;

static PetscErrorCode GuideChangeOf(const Study *study, PetscInt side, const Change *change, GuideChange *own)
{
  const GuideBasis *basis = &study->form.guides[side];
  const Structure *structure = &study->solution->system->plan.structure;
  Change unturned = *change;
  Owned(StressDestroy) Stress stress = {.first = 0};

  PetscFunctionBegin;
  *own = (GuideChange){.flat = StructureSide(structure, side)->flat};
  if (!basis->acts) PetscFunctionReturn(PETSC_SUCCESS);
  unturned.turn = 0;
  PetscCall(StressCreate(&basis->rule, &stress));
  PetscCall(StressSet(&basis->rule, &unturned, (Frame){0}, &stress));
  own->changes = !StressIsZero(&stress) || ChangeOfPeriod(change, structure, side) != 0;
  for (PetscInt i = 0; i < basis->rule.count; i++) {
    const StressPoint *point = &basis->rule.points[i];

    own->gainsLoss |= (change->variation->motion.direction && PhysicsHasLoss(basis->rule.cell.physics)) ||
                      change->media[point->region].changesLoss ||
                      (point->law >= LAW_COUNT && change->media[point->law - LAW_COUNT].changesLoss);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  bool phase, power;
} Known;

static Known KnownOfMode(const Study *study, GuideChange guide, PetscInt side, const Mode *mode, PetscInt number)
{
  const PetscScalar shift = At(study->shifts[side], mode - study->results->sides[side].modeList.modes, number);
  const bool still = !guide.changes && shift == 0;

  return (Known){still || (guide.flat && isfinite(creal(shift))),
                 still || (mode->kind == PERI_MODE_GUIDED ? guide.flat || !guide.gainsLoss
                                                          : guide.flat && !guide.changes && isfinite(creal(shift)))};
}

static void MarkModes(const Study *study, const GuideChange guides[2], PetscInt number)
{
  static const char phase[] = "it changes a corrugated guide, or moves a mode's plane along one, and so the mode's "
                              "phase; the efficiencies have derivatives",
                    power[] = "it changes a guide whose modes have loss, and so their power";
  const IncomingMode *incoming =
      study->solution->incomingModes ? &study->solution->incomingModes[number / StudyParameters(study)] : NULL;
  const Known in = incoming ? KnownOfMode(study, guides[incoming->side], incoming->side, incoming->mode, number)
                            : (Known){true, true};
  const Rates *rates = &study->results->rates;

  if (!in.phase || !in.power) MarkColumn(study, rates->probes, number, in.power ? phase : power);
  if (!in.phase || !in.power) MarkColumn(study, rates->farField, number, in.power ? phase : power);
  if (!in.power) MarkColumn(study, rates->powers, number, power);
  for (PetscInt side = 0; side < 2; side++) {
    const ModeList *list = &study->results->sides[side].modeList;

    for (PetscInt i = 0; i < rates->sides[side].amplitudes.rows; i++) {
      const Known out = KnownOfMode(study, guides[side], side, &list->modes[i], number);
      const bool same = incoming && in.phase && out.phase && guides[side].flat &&
                        i == incoming->mode - study->results->sides[incoming->side].modeList.modes &&
                        (side == (PetscInt)incoming->side || PlanSides(&study->solution->system->plan) == 1);

      if (!ModeIsPort(&list->modes[i])) continue;
      if (!(in.power && out.power) && !same)
        MarkColumn(study, BlockRows(rates->sides[side].modePowers, i, 1), number, power);
      if (!out.power && (incoming || list->modes[i].guidedNumber >= 0)) MarkColumn(study, rates->powers, number, power);
      if (!in.phase || !out.phase) MarkColumn(study, BlockRows(rates->sides[side].amplitudes, i, 1), number, phase);
    }
    for (PetscInt i = 0; i < list->count && !guides[side].flat && guides[side].gainsLoss; i++)
      if (list->modes[i].guidedNumber >= 0) MarkColumn(study, rates->powers, number, power);
  }
}

/* Whether a change moves a tiling off a wavelength at which k + k' = 2 pi j/T, for two half spaces. The outgoing field
   has a branch point there. */
static bool LeavesWoodAnomaly(const RowSystem *system, const Change *change, PetscInt side)
{
  const Structure *structure = &system->plan.structure;
  const double T = StructureSide(structure, side)->period, stretch = ChangeOfPeriod(change, structure, side) / T;

  for (PetscInt pair = 0; pair < 2 * PlanHalves(&system->plan) - 1 && !StructureSide(structure, side)->flat; pair++) {
    const Medium one = HalfMedium(system->physics, pair / 2), other = HalfMedium(system->physics, (pair + 1) / 2);
    const PetscScalar rate = one.k * (change->media[one.region].scaling + stretch) +
                             other.k * (change->media[other.region].scaling + stretch);

    if (IsTransparent(one) && IsTransparent(other) &&
        fabs(remainder(creal(one.k + other.k) * T / (2 * M_PI), 1)) < WOOD_DISTANCE &&
        Modulus(rate) * change->variation->size > STILL * creal(one.k))
      return true;
  }
  return false;
}

PetscErrorCode StudyMarkUnknown(const Study *study)
{
  static const char wood[] = "the period is a whole number of half wavelengths, where the field is not smooth in it; "
                             "change the wavelength a little";
  const RowSystem *system = study->solution->system;
  const Rates *rates = &study->results->rates;
  const Block blocks[] = {rates->probes,
                          rates->farField,
                          rates->powers,
                          rates->sides[0].amplitudes,
                          rates->sides[1].amplitudes,
                          rates->sides[0].modePowers,
                          rates->sides[1].modePowers};
  GuideChange guides[2];

  PetscFunctionBegin;
  for (PetscInt number = 0; number < study->changes.count; number++) {
    const Change *change = &study->changes.at[number];
    const bool scatters = study->solution->sources.count || system->plan.structure.hasDefect;

    for (PetscInt side = 0; side < 2; side++) PetscCall(GuideChangeOf(study, side, change, &guides[side]));
    MarkModes(study, guides, number);
    if (PlanSides(&system->plan) > 1 && SolutionHasWaves(study->solution) && !change->variation->local)
      MarkColumn(study, rates->farField, number,
                 "it changes the orders of a junction's sides, which the far field leaves out");
    for (PetscInt i = 0;
         i < LENGTH(blocks) && scatters &&
         (LeavesWoodAnomaly(system, change, PERI_LEFT) || LeavesWoodAnomaly(system, change, PERI_RIGHT));
         i++)
      MarkColumn(study, blocks[i], number, wood);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void ResultsMarkMissing(const Variations *variations, Results *results)
{
  results->rates.error = variations->error;
  for (PetscInt p = 0; p < variations->count; p++) {
    if (!variations->at[p].missing) continue;
    for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++)
      if (entry->isRate) Mark(BlockEveryColumn(*ResultBlock(results, entry->offset), p, variations->count));
    for (const SideResults *side = results->sides; side < results->sides + 2; side++)
      for (const Mode *mode = side->modeList.modes; mode < side->modeList.modes + side->modeList.count; mode++)
        if (mode->rates.values) Mark(BlockColumns(mode->rates, p, 1));
  }
}
