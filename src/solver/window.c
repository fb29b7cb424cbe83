/* Cuts the window at its branch points, searches each part on a coarse mesh, and refines what that finds. */
#include "window.h"
#include "base/errors.h"
#include "level.h"
#include "pole_fields.h"
#include "problem/soundness.h"
#include "resonance/branch_points.h"
#include "resonance/division.h"
#include "verdict.h"

/* These are empirical. */
#define SEARCH_TOLERANCE 1e-5 /* that the coarse mesh is made for */
#define USUAL_SOLVES 10       /* of one search, for the forecast */

/* The meshes are made for the highest k0 that they serve. */
static PetscErrorCode LayOutAt(PeriScat scat, double k0)
{
  const Cautions cautions = scat->cautions;
  const Progress progress = scat->progress;

  PetscFunctionBegin;
  scat->cone->wavelength = 2 * M_PI / k0;
  PetscCall(ProblemSettleCover(scat->cone, scat->cone->wavelength));
  PetscCall(LevelsLayOut(scat));
  scat->cautions = cautions;
  scat->progress = progress;
  PetscCall(ProblemCheckSound(scat->cone, &scat->structure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The corners that ask most of a PML: the two nearest to the real axis, and the two lowest. */
static void Extremes(const Region *region, PetscScalar extremes[4])
{
  for (PetscInt i = 0; i < 4; i++) {
    const Region lower = RegionClip(*region, 0, -1);
    const PetscScalar direction = CMPLX(i % 2 ? 1 : -1, i < 2 ? 1 : -3);

    extremes[i] = region->corners[0];
    for (PetscInt j = 0; j < lower.count; j++)
      if (creal((lower.corners[j] - extremes[i]) * conj(direction)) > 0) extremes[i] = lower.corners[j];
  }
}

static void ClusterPolesDestroy(ClusterPoles *poles)
{
  (void)BlockDestroy(&poles->rates);
}

static PetscErrorCode FindPoles(WindowSearch *search, Response response, Region region)
{
  Owned(CandidatesDestroy) Candidates candidates = {0};
  PetscScalar low, high;

  PetscFunctionBegin;
  if (!region.count) PetscFunctionReturn(PETSC_SUCCESS);
  RegionBounds(&region, &low, &high);
  response.sheet = creal(low + high) / 2;
  PetscCall(SearchRegion(&response, region, response.continuation->misfit, &candidates));
  for (const Omission *part = candidates.omissions; part < candidates.omissions + candidates.omissionCount; part++)
    PetscCall(NoteUnsearched(search, part->region, isnan(creal(part->tip)) ? UNSEARCHED_FAILED : UNSEARCHED_BAND_EDGE,
                             part->tip));
  for (PetscInt i = 0; i < candidates.count; i++) {
    Owned(ClusterPolesDestroy) ClusterPoles poles = {0};

    PetscCall(RefineCluster(search, &response, &candidates.clusters[i], &poles));
    PetscCall(KeepPoles(search, &response, &poles));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A band's edge beside the window casts its wedge into it, so those are sought farther out. */
static Region Widened(const Region *region)
{
  Region wider = *region;
  PetscScalar low, high;

  RegionBounds(region, &low, &high);
  for (PetscScalar *corner = wider.corners; corner < wider.corners + wider.count; corner++)
    *corner -= cimag(low) * (2 * creal(*corner) > creal(low + high) ? 1 : -1);
  return wider;
}

/* `part` lies between the Wood anomalies `strip` - 1 and `strip`. */
static PetscErrorCode SplitAtBandEdges(WindowSearch *search, Response response, const Region *whole,
                                       const BranchPoints *wood, PetscInt strip)
{
  const Region part = RegionBetween(*whole, wood, strip), wider = Widened(whole),
               sought = RegionBetween(wider, wood, strip);
  Owned(BranchPointsDestroy) BranchPoints points = {.wedged = true};
  PetscScalar low, high;

  PetscFunctionBegin;
  RegionBounds(&part, &low, &high);
  response.sheet = creal(low + high) / 2;
  for (PetscInt i = 0; i < wood->count; i++) Append(points.at, points.count, wood->at[i]);
  PetscCall(BranchPointsAddBandEdges(response, &sought, &points));
  for (PetscInt i = 0; i <= points.count; i++) {
    if (i < points.count && points.at[i].kind == UNSEARCHED_BAND_EDGE)
      PetscCall(
          NoteUnsearched(search, RegionInWedge(part, WedgeOf(points.at[i])), UNSEARCHED_BAND_EDGE, points.at[i].k0));
    PetscCall(FindPoles(search, response, RegionBetween(part, &points, i)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchStrip(WindowSearch *search, const Region *whole, const BranchPoints *wood, PetscInt strip)
{
  PeriScat scat = search->scat;
  const Region part = RegionBetween(*whole, wood, strip);
  Owned(ContinuationDestroy) Continuation continuation = {0};
  Owned(PlanDestroy) Plan plan = {.meshCount = 0};
  Owned(SourceSumsDestroy) SourceSums sums = {.points = {0}};
  PetscScalar low, high, extremes[4];

  PetscFunctionBegin;
  if (!RegionClip(part, 0, -1).count) PetscFunctionReturn(PETSC_SUCCESS);
  RegionBounds(&part, &low, &high);
  Extremes(&part, extremes);
  PetscCall(LayOutAt(scat, creal(high)));
  scat->cone->tolerance = SEARCH_TOLERANCE;
  if (scat->structure.hasDefect) PetscCall(LevelsFindWeakestTail(scat, Square(creal(low) / creal(high))));
  PetscCall(ContinuationCreateOver(scat->cone, &scat->structure, &part, &continuation));
  PetscCall(
      PlanForResonances(scat, ResolutionAt(scat->cone, 0, false), LENGTH(extremes), extremes, USUAL_SOLVES, &plan));
  PetscCall(ProbingCreate(&plan, plan.hasRow ? IN_ROW : PERI_LEFT, &sums));
  const Response response = {scat->cone,
                             &plan,
                             &continuation,
                             {ScatCellMarch(scat, PERI_LEFT, true), ScatCellMarch(scat, PERI_RIGHT, true)},
                             sums,
                             plan.hasRow ? IN_ROW : PERI_LEFT,
                             BlochWavenumberOf(scat->cone),
                             0};

  if (sums.points.count)
    PetscCall(plan.hasRow ? SplitAtBandEdges(search, response, whole, wood, strip) : FindPoles(search, response, part));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchPart(WindowSearch *search, double from, double to)
{
  PeriScat scat = search->scat;
  const Region region = RegionOfPart(search->asked.window, from, to);
  Owned(ContinuationDestroy) Continuation continuation = {0};
  Owned(BranchPointsDestroy) BranchPoints wood = {0};

  PetscFunctionBegin;
  PetscCall(LayOutAt(scat, to));
  PetscCall(ContinuationCreateOver(scat->cone, &scat->structure, &region, &continuation));
  PetscCall(BranchPointsAddWood(scat->cone, &scat->structure, &continuation, &region, &wood));
  for (PetscInt i = 0; i <= wood.count; i++) {
    if (i < wood.count && wood.wedged)
      PetscCall(NoteUnsearched(search, RegionInWedge(region, WedgeOf(wood.at[i])), UNSEARCHED_WOOD, wood.at[i].k0));
    PetscCall(SearchStrip(search, &region, &wood, i));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchWindow(WindowSearch *search)
{
  Owned(RealListDestroy) RealList cuts = {0};

  PetscFunctionBegin;
  PetscCall(WindowDivide(search->scat->cone, &search->scat->structure, &cuts));
  for (PetscInt i = 1; i < cuts.count; i++) PetscCall(SearchPart(search, cuts.values[i - 1], cuts.values[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first part that could not be searched for no known reason, or NULL. */
static const Unsearched *FindFailure(const Resonances *found)
{
  for (PetscInt i = 0; i < found->unsearchedCount; i++)
    if (found->unsearched[i].cause == UNSEARCHED_FAILED) return &found->unsearched[i];
  return NULL;
}

static void Conclude(const WindowSearch *search)
{
  PeriScat scat = search->scat;
  const Unsearched *failure = FindFailure(search->found);
  const double tolerance = search->asked.tolerance;
  const char *prefix = Prefix(scat);
  Verdict *verdict = &scat->verdict;
  char *text = verdict->cause, cause[400];

  *verdict =
      (Verdict){fmax(search->worst, search->difference), PERI_TOLERANCE_MISSED, "", search->difference, search->worst};
  if (search->asked.verify && !search->count) verdict->difference = 0;
  if (search->misfit)
    snprintf(cause, sizeof cause,
             "the data of %.60s %.200s are not smooth enough to be continued to a complex frequency more exactly",
             search->misfit->option, search->misfit->text);
  else
    snprintf(cause, sizeof cause, "%s",
             ScatIsFixed(scat)                    ? "of the PML or march that was given"
             : search->difference > search->worst ? "a much finer solve differs by that"
                                                  : search->cause);
  if (failure)
    snprintf(text, sizeof verdict->cause,
             "the resonances from the wavelength %.7g to %.7g could not be counted, so some may be missing; raise "
             "-%sresonance_q, or leave that part out of -%sresonances",
             failure->wavelengths[0], failure->wavelengths[1], prefix, prefix);
  else if (verdict->estimate > tolerance)
    snprintf(text, sizeof verdict->cause, "the estimated error of %sa resonance, %.1e, misses -%stol %g, because %s",
             search->ofRates ? "the derivatives of " : "", verdict->estimate, prefix, tolerance, cause);
  else if (search->doubtfulQ > 0)
    snprintf(
        text, sizeof verdict->cause,
        "the Q of the resonance at the wavelength %.9g is too high to be told to three digits, or from a bound state",
        search->doubtfulQ);
  else verdict->outcome = PERI_TOLERANCE_MET;
  if (!failure && !search->misfit && verdict->outcome != PERI_TOLERANCE_MET && ScatIsFixed(scat))
    verdict->outcome = PERI_TOLERANCE_FIXED;
}

static void CautionOnWedges(PeriScat scat, const Resonances *found)
{
  for (const Unsearched *part = found->unsearched; part < found->unsearched + found->unsearchedCount; part++)
    if (part->cause != UNSEARCHED_FAILED) {
      Caution(&scat->cautions,
              "a resonance is not sought if it is wider than its distance from a Wood anomaly or a band's edge, as at "
              "the wavelength %.7g; the results list those parts as unsearched",
              2 * M_PI / creal(part->branchPoint));
      return;
    }
}

static void WindowSearchDestroy(WindowSearch *search)
{
  *search->scat->cone = search->asked;
  for (PetscInt i = 0; i < search->count; i++) {
    (void)BlockDestroy(&search->poles[i].field);
    (void)BlockDestroy(&search->poles[i].rates);
  }
  FreeArray(&search->poles);
  FreeArray(&search->regions);
}

/* The doubling keeps the modes that decay, but below the real axis an outgoing one grows. */
static PetscErrorCode CheckSolvers(PeriScat scat)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2 && scat->structure.hasDefect; side++) {
    PeriMarch march = ScatMarch(scat, side);

    CheckInput(march->fixedSteps == PETSC_DECIDE && (!march->method || march->method->takesGuidedWaves),
               "-%sresonances needs the spectral march; leave out -%smarch_type and -%smarch_steps", Prefix(scat),
               Prefix(scat), Prefix(scat));
  }
  PetscCall(RefinerCheck(scat->refiner));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WindowSolve(PeriScat scat, ConeResults *solved)
{
  Resonances *found = &solved->resonances;
  Owned(WindowSearchDestroy) WindowSearch search = {scat, *scat->cone, .found = found, .difference = NAN, .cause = ""};

  PetscFunctionBegin;
  PetscCall(CheckSolvers(scat));
  PetscCall(SolvedPlanDestroy(&scat->best));
  solved->structure = StructureShare(&scat->structure);
  solved->physics = PhysicsShare(scat->physics);
  scat->cone->probes = (RealList){0};
  scat->cone->power = false;
  scat->cone->grid = (Grid){.columns = 0};
  PetscCall(SearchWindow(&search));
  if (search.count) qsort(search.poles, search.count, sizeof *search.poles, CompareReals);
  for (PetscInt i = 0; i < search.count; i++) Append(found->at, found->count, search.poles[i].resonance);
  PetscCall(BlockCreate(scat->variations.count, search.count, &found->rates));
  for (PetscInt i = 0; i < search.count; i++) BlockCopy(1, search.poles[i].rates, BlockColumns(found->rates, i, 1));
  PetscCall(PoleFieldsToResults(&search, solved->physics, &solved->results));
  Conclude(&search);
  CautionOnWedges(scat, found);
  PetscFunctionReturn(PETSC_SUCCESS);
}
