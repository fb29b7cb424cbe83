/* A pole is solved for on two meshes, as any result is, and their difference bounds the finer one's error. Finer meshes
   follow until that meets the tolerance, and gives Q to three digits. */
#include "poles.h"
#include "base/ranks.h"
#include "cluster_rates.h"
#include "level.h"
#include "numerics/hankel.h"
#include "periodic/driven.h"
#include "plan/cost.h"
#include "verdict.h"

/* Errors are relative to |k0|. These are empirical. */
#define LOOSEST 1e-7 /* the tolerance that the meshes are made for, so that they are finer than the search's */
#define ROUNDING 3e-14
#define Q_ERROR 2e-3 /* that the coarser of two levels may have */
#define BOUND 1e-12  /* the error from which an Im k0 that is no larger is taken to be 0 */
#define LEAST_GAIN 3 /* by which a level must lower the change, once that is near rounding */
#define NEAR_ROUNDING 1e-11
#define SURE_STRENGTH 1e-2 /* above which a cluster is no false resonance of the integral equations */
#define MOST_DRIFT 0.3     /* of a true pole's slope. A false one's residue is the mesh's error, and so falls with it */

#define OUTSIDE 1e-5 /* the distance from its region, beyond which a pole needs no second level */

PetscErrorCode PlanForResonances(PeriScat scat, Resolution resolution, PetscInt count, const PetscScalar k0[],
                                 double solves, Plan *plan)
{
  Progress *progress = &scat->progress;
  const double before = progress->total;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) resolution.detunings[i] = k0[i] / scat->physics->k0;
  PetscCall(LevelPlan(scat, resolution, true, plan));
  CostForecast(scat->cone, plan, false, progress);
  progress->total = fmax(before, progress->done) + solves * (progress->total - before);
  progress->advice = "a narrower window of -resonances, or a higher -resonance_q";
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode NoteUnsearched(WindowSearch *search, Region region, UnsearchedCause cause, PetscScalar branchPoint)
{
  const Window window = search->asked.window;
  Unsearched part = {cause, .branchPoint = branchPoint};
  PetscScalar low, high;

  PetscFunctionBegin;
  region = RegionClip(RegionClip(region, 0, CMPLX(1, -0.5 / window.leastQ)), 0, -1);
  if (!region.count) PetscFunctionReturn(PETSC_SUCCESS);
  RegionBounds(&region, &low, &high);
  part.wavelengths[0] = 2 * M_PI / creal(high);
  part.wavelengths[1] = 2 * M_PI / creal(low);
  part.mostQ = cimag(high) > -ROUNDING * creal(high) ? INFINITY : ResonanceQ(high);
  Append(search->found->unsearched, search->found->unsearchedCount, part);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One cluster, on its way through the levels. */
typedef struct {
  WindowSearch *search;
  const Response *response;
  Refinement state;
  PetscScalar changes[PROBING_SUMS]; /* that the last level made */
  double change;                     /* the largest modulus of those */
  double misfit;
  const Material *worst;
  Resolution resolution;
  ClusterRates rates;
} Levels;

static void LevelsDestroy(Levels *levels)
{
  (void)BlockDestroy(&levels->rates.values);
}

/* The materials are fitted anew on each level, as closely round the poles as those are known. */
static PetscErrorCode SolveLevel(Levels *levels, Resolution resolution, bool measures)
{
  PeriScat scat = levels->search->scat;
  const Refinement before = levels->state;
  const PetscScalar k0 = RefinedK0(&before, 0);
  Response response = *levels->response;
  Owned(ContinuationDestroy) Continuation continuation = {0};
  Owned(PlanDestroy) Plan plan = {.meshCount = 0};

  PetscFunctionBegin;
  PetscCall(ContinuationCreate(scat->cone, &scat->structure, k0,
                               creal(k0) * fmax(NARROWEST_FIT, 2 * fmin(levels->change, response.continuation->misfit)),
                               &continuation));
  PetscCall(PlanForResonances(scat, resolution, 1, &k0, 1 + measures, &plan));
  response.plan = &plan;
  response.continuation = &continuation;
  for (PetscInt side = 0; side < 2; side++) response.marches[side] = ScatCellMarch(scat, side, !resolution.followsUser);
  PetscCall(
      Refine(scat->refiner, &response, fmin(scat->cone->tolerance, exp(-resolution.nepers)), measures, &levels->state));
  PetscCall(ClusterRatesUpdate(&scat->variations, &response, &levels->state, &levels->rates));
  levels->change = 0;
  for (PetscInt i = 0; i < before.cluster.count; i++) {
    levels->changes[i] = (RefinedK0(&levels->state, i) - RefinedK0(&before, i)) / Modulus(k0);
    levels->change = fmax(levels->change, Modulus(levels->changes[i]));
  }
  levels->misfit = continuation.misfit;
  levels->worst = continuation.worst;
  levels->resolution = resolution;
  AgreeOn(PetscObjectComm((PetscObject)scat), levels->misfit);
  PetscCall(PetscInfo(NULL, "level %d moves the pole to %.14g%+.14gi, by %g\n", (int)resolution.level,
                      creal(RefinedK0(&levels->state, 0)), cimag(RefinedK0(&levels->state, 0)), levels->change));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsWanted(const Levels *levels, PetscInt i, double slack)
{
  const PetscScalar k0 = RefinedK0(&levels->state, i);

  return RegionDistance(&levels->state.cluster.region, k0) < slack * creal(k0) &&
         ResonanceQ(k0 + I * slack * creal(k0)) >= levels->search->asked.window.leastQ;
}

static bool HasWanted(const Levels *levels, double slack)
{
  for (PetscInt i = 0; i < levels->state.cluster.count; i++)
    if (IsWanted(levels, i, slack)) return true;
  return false;
}

/* Whether nothing absorbs, and no order of a periodic problem travels. */
static bool CannotDecay(const Levels *levels, PetscScalar k0)
{
  const Structure *structure = &levels->search->scat->structure;
  const Physics *physics = StructureDesign(structure);
  const double alpha =
      structure->flat ? levels->response->alpha : remainder(levels->response->alpha, 2 * M_PI / structure->period);

  if (structure->hasDefect || PhysicsHasLoss(physics) || levels->worst) return false;
  for (PetscInt half = 0; half < StructureHalves(structure); half++)
    if (IsTransparent(HalfMedium(physics, half)) && creal(k0) > creal(GrazingK0(physics, half, alpha))) return false;
  return true;
}

static double ImaginaryError(const Levels *levels, PetscInt i)
{
  return fabs(cimag(levels->changes[i])) + levels->state.errors[i] + ROUNDING;
}

/* -Im k0/|k0| */
static double Decay(const Levels *levels, PetscInt i)
{
  return -cimag(RefinedK0(&levels->state, i)) / Modulus(RefinedK0(&levels->state, i));
}

static bool KnowsQ(const Levels *levels, PetscInt i)
{
  return ImaginaryError(levels, i) < fmax(Q_ERROR * Decay(levels, i), BOUND) ||
         CannotDecay(levels, RefinedK0(&levels->state, i));
}

static double ErrorOf(const Levels *levels, PetscInt i)
{
  return Modulus(levels->changes[i]) + levels->state.errors[i] + ROUNDING + HankelErrorBelow(Decay(levels, i));
}

static bool NeedsLevel(const Levels *levels, double earlier)
{
  if (levels->state.lost || levels->resolution.level == FINEST_LEVEL || ScatIsFixed(levels->search->scat)) return false;
  for (PetscInt i = 0; i < levels->state.cluster.count && levels->resolution.nepers < MOST_NEPERS; i++)
    if (IsWanted(levels, i, levels->change) &&
        levels->rates.errors[i] > fmax(levels->search->asked.tolerance, levels->misfit))
      return true;
  if (levels->change < NEAR_ROUNDING &&
      (levels->change > earlier / LEAST_GAIN || levels->resolution.nepers >= MOST_NEPERS))
    return false;
  for (PetscInt i = 0; i < levels->state.cluster.count; i++)
    if (IsWanted(levels, i, levels->change) &&
        (ErrorOf(levels, i) > fmax(levels->search->asked.tolerance - levels->misfit, levels->misfit) ||
         !KnowsQ(levels, i)))
      return true;
  return false;
}

/* A much finer mesh, with other walls and another PML. */
static PetscErrorCode Verify(const Levels *levels, Levels *finer)
{
  Resolution resolution = ResolutionAt(levels->search->scat->cone, levels->resolution.level + 1, false);

  PetscFunctionBegin;

  *finer = *levels;
  finer->rates.values = (Block){0};
  PetscCall(BlockDuplicate(levels->rates.values, &finer->rates.values));
  resolution.independent = true;
  resolution.nepers = fmin(resolution.nepers + LEVEL_STEP, MOST_NEPERS);
  PetscCall(SolveLevel(finer, resolution, true));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Weigh(const Levels *levels, PetscInt i, double error)
{
  WindowSearch *search = levels->search;

  if (!KnowsQ(levels, i) && ImaginaryError(levels, i) > fmax(Q_ERROR * Decay(levels, i), NEAR_ROUNDING))
    search->doubtfulQ = 2 * M_PI / creal(RefinedK0(&levels->state, i));
  if (fmax(error, levels->rates.errors[i]) <= search->worst) return;
  search->worst = fmax(error, levels->rates.errors[i]);
  search->ofRates = levels->rates.errors[i] > error;
  search->misfit = 2 * levels->misfit > search->worst ? levels->worst : NULL;
  search->cause = levels->change < NEAR_ROUNDING
                      ? "of rounding"
                      : "finer solves do not agree, as beside a Wood anomaly or a band's edge";
}

static double Clearance(const Cluster *cluster, PetscScalar k0)
{
  return fmin(cluster->radius * Modulus(RegionRate(&cluster->region, cluster->places[0])),
              fmin(Modulus(k0 - cluster->region.branchPoints[0]), Modulus(k0 - cluster->region.branchPoints[1])));
}

static PetscErrorCode Conclude(const Levels *levels, ClusterPoles *poles)
{
  WindowSearch *search = levels->search;
  Owned(LevelsDestroy) Levels finer = {0};

  PetscFunctionBegin;
  if (search->asked.verify) PetscCall(Verify(levels, &finer));
  poles->resolution = levels->resolution;
  PetscCall(BlockDuplicate(levels->rates.values, &poles->rates));
  poles->clearance = Clearance(&levels->state.cluster, RefinedK0(&levels->state, 0));
  for (PetscInt i = 0; i < levels->state.cluster.count; i++) {
    const PetscScalar k0 = RefinedK0(&levels->state, i);
    const bool bound = Decay(levels, i) < ImaginaryError(levels, i) + BOUND || CannotDecay(levels, k0);
    const double difference = !search->asked.verify ? NAN : finer.state.lost ? 1 : Modulus(finer.changes[i]);
    const double error = ErrorOf(levels, i) + levels->misfit + bound * fabs(Decay(levels, i));

    if (IsWanted(levels, i, error)) Weigh(levels, i, error);
    if (!IsWanted(levels, i, 0)) continue;
    search->difference = fmax(search->difference, search->asked.verify ? fmax(difference, finer.rates.errors[i]) : NAN);
    ClusterRatesKeep(&search->scat->variations, &levels->rates, i, BlockColumns(poles->rates, poles->count, 1));
    poles->at[poles->count++] =
        (Resonance){bound ? creal(k0) : k0, fmax(error, difference), CMPLX(NAN, NAN), NAN, NAN, {NAN, NAN, NAN, NAN}};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RefineCluster(WindowSearch *search, const Response *response, const Cluster *cluster,
                             ClusterPoles *poles)
{
  PeriScat scat = search->scat;
  Owned(LevelsDestroy) Levels levels = {search, response, RefinementOf(cluster), .change = INFINITY};

  PetscFunctionBegin;
  poles->count = 0;
  scat->cone->tolerance = fmin(search->asked.tolerance, LOOSEST);
  if (!HasWanted(&levels, SEARCH_ERROR + response->continuation->misfit)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SolveLevel(&levels, ResolutionAt(scat->cone, ScatIsFixed(scat), false), true));
  if (cluster->strength < SURE_STRENGTH && (levels.state.lost || levels.state.drift > MOST_DRIFT))
    PetscFunctionReturn(PETSC_SUCCESS);
  if (!levels.state.lost && !HasWanted(&levels, OUTSIDE + levels.misfit)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt level = 1; !levels.state.lost; level++) {
    const double earlier = level > 1 ? levels.change : INFINITY;

    PetscCall(SolveLevel(&levels, ResolutionAt(scat->cone, level, true), false));
    if (!NeedsLevel(&levels, earlier)) break;
  }
  PetscCall(levels.state.lost ? NoteUnsearched(search, RegionAround(RegionK0(&cluster->region, cluster->places[0])),
                                               UNSEARCHED_FAILED, CMPLX(NAN, NAN))
                              : Conclude(&levels, poles));
  PetscFunctionReturn(PETSC_SUCCESS);
}
