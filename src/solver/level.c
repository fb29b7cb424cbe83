/* One level of resolution: its plan, its row, and its results. */
#include "level.h"
#include "base/errors.h"
#include "base/events.h"
#include "base/ranks.h"
#include "collect.h"
#include "critical.h"
#include "plan/cost.h"
#include "plan/planner.h"
#include "problem/drawing.h"
#include "problem/soundness.h"

/* A plan is made again when the march finds a guided tail that its PML does not cover. These are empirical. */
#define MOST_COVERINGS 4 /* builds of one level */
#define SAME_TAIL 0.9    /* a decay rate above this share of the known one needs no new plan */
#define TAIL_EXCESS 2    /* the factor by which the PML's modelled error may then pass the level's target */

/* See LevelBuild(). Both are empirical. */
#define MOST_RETRIES 4
#define RETRY_STEP 1.1 /* nepers: enough to change most panels */

#define SOUGHT_TAIL_ANGLE M_PI_4 /* the arg kappa for which LevelsFindTails() flattens its PML */

PetscErrorCode LevelsBegin(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(ScatForgetCones(scat));
  ProblemAcceptChanges(&scat->problem);
  PetscCall(IncoherenceCheckRequests(&scat->problem));
  PetscCall(ProblemSettle(&scat->problem));
  PetscCall(ConesCreate(&scat->problem, &scat->cones));
  PetscCall(PetscCalloc1(scat->cones.count, &scat->solvedCones));
  for (Problem *cone = scat->cones.problems; cone < scat->cones.problems + scat->cones.count; cone++) {
    cone->ordersOnly = GivesOrdersOnly(cone);
    if (!HasIncoherentLayer(cone)) PetscCall(CriticalFind(cone, INFINITY)); /* each face finds its own */
  }
  scat->cone = scat->cones.problems;
  PetscCall(VariationsCreate(&scat->problem, scat->cone, &scat->variations));
  for (PetscInt i = 0; i < scat->cones.count; i++) {
    scat->cones.problems[i].corrugates = scat->variations.corrugates;
    scat->cones.problems[i].changesGuides = scat->variations.changeGuides;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An extrapolation would magnify a loose level's errors, and derivatives need the field on the edges. */
Resolution LevelResolution(PeriScat scat, PetscInt level, bool followsUser)
{
  const Problem *problem = scat->cone;
  const bool plain = problem->ordersOnly && !HasIncoherentLayer(&scat->problem) && problem->fields.critical <= 0 &&
                     !problem->derivatives && !SeeksResonances(problem) && !problem->pmlReference &&
                     problem->cellType == PERI_CELL_PANEL;
  const Resolution usual = ResolutionAt(problem, level, followsUser);

  return plain ? ResolutionLoosened(problem, usual, scat->feedsFit) : usual;
}

PetscErrorCode LevelsLayOut(PeriScat scat)
{
  const Problem *problem = scat->cone;
  Owned(IncoherentLayersDestroy) IncoherentLayers layers = {0};

  PetscFunctionBegin;
  scat->extrapolates = false;
  scat->tailDecay = scat->tailAngle = scat->progress.total = scat->progress.done = scat->progress.current = 0;
  PetscCall(StructureDestroy(&scat->structure));
  PetscCall(ProblemLayOut(problem, ResolutionPrecision(problem, LevelResolution(scat, 1, true)), &scat->structure));
  PetscCall(PhysicsDestroy(&scat->physics));
  PetscCall(ProblemCreatePhysics(problem, &scat->structure, problem->wavelength, &scat->physics));
  scat->cone->amplification = PhysicsAmplification(scat->physics);
  scat->cone->rateAmplification = VariationsAmplification(&scat->variations, scat->physics);
  /* The cautions of an incoherent layer's face would name the wrong parts. */
  if (HasIncoherentLayer(&scat->problem) && !HasIncoherentLayer(problem)) PetscFunctionReturn(PETSC_SUCCESS);
  ProblemCautions(problem, &scat->structure, &scat->cautions);
  PetscCall(IncoherentLayersFind(problem, &scat->structure, &scat->cautions, &layers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The meshes must resolve the adjoint fields' sources as they do the stated ones. */
static Problem PlannedProblem(PeriScat scat)
{
  Problem problem = *scat->cone;

  if (!scat->variations.probes.count) return problem;
  if (!problem.sources.count) problem.sourceOption = "probes";
  problem.sources = scat->variations.sources;
  return problem;
}

/* A spline's arcs are part of the discretisation: only if each level fits its own does their error show in the
   estimate. Any other structure is exact, and all levels share it. */
static PetscErrorCode PlanOn(PeriScat scat, const Structure *structure, Resolution resolution, bool required,
                             Plan *plan)
{
  const double precision = ResolutionPrecision(scat->cone, resolution);
  const bool refit = structure->precision > 0 && structure->precision != precision;
  Structure refitted = {0};
  const Problem planned = PlannedProblem(scat);

  PetscFunctionBegin;
  *plan = (Plan){0};
  resolution.tailDecay = scat->tailDecay;
  resolution.tailAngle = fmax(resolution.tailAngle, scat->tailAngle);
  resolution.extrapolates = scat->extrapolates;
  PetscCall(EventBegin(EVENT_PLAN));
  PetscErrorCode outcome = refit ? ProblemLayOut(scat->cone, precision, &refitted) : PETSC_SUCCESS;
  if (!outcome) outcome = PlanCreate(&planned, refit ? &refitted : structure, resolution, plan);
  PetscCall(StructureDestroy(&refitted));
  PetscCall(EventEnd(EVENT_PLAN));
  PetscCall(AgreeOnError(PetscObjectComm((PetscObject)scat), outcome));
  PetscCall(PlanCheckRanksAgree(scat->cone, plan));
  if (required) PetscCall(PlanRequireFit(&planned, plan));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LevelPlan(PeriScat scat, Resolution resolution, bool required, Plan *plan)
{
  return PlanOn(scat, &scat->structure, resolution, required, plan);
}

PetscErrorCode LevelsDistributeCells(PeriScat scat, const Plan plans[2])
{
  const CellPool existing[2] = {RowPool(scat->best.system), RowPool(scat->check.system)};
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)scat), &ranks));
  if (ranks > 1 && scat->cone->deal)
    PetscCall(CellPoolDeal(scat->cone, scat->physics, 2, plans, existing, &scat->pool));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Build(PeriScat scat, Plan *plan, SolvedPlan *solved)
{
  CellMarch *const marches[] = {ScatCellMarch(scat, PERI_LEFT, !plan->resolution.followsUser),
                                ScatCellMarch(scat, PERI_RIGHT, !plan->resolution.followsUser)};
  RowSystem *system = NULL;

  PetscFunctionBegin;
  const PetscErrorCode outcome =
      RowSystemCreate(scat->cone, plan, scat->physics, marches, solved->system, scat->pool, &system);
  PetscCall(SolvedPlanDestroy(solved));
  if (outcome) PetscCall(RowSystemDestroy(&system));
  PetscCall(outcome);
  solved->system = system;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where c is small and negative, some meshes guide a false wave in spite of the penalty, and the march then fails. The
   level is then meshed again. Level 0 moves away from level 1, and so does a level that is near rounding. */
PetscErrorCode LevelBuild(PeriScat scat, Plan *plan, SolvedPlan *solved)
{
  Resolution resolution = plan->resolution;
  const bool coarsens = !resolution.level || resolution.nepers + MOST_RETRIES * RETRY_STEP > MOST_NEPERS;
  HeldError held;

  PetscFunctionBegin;
  for (PetscInt retry = 0; retry < MOST_RETRIES && PhysicsHasPenalty(scat->physics); retry++) {
    PetscCall(HoldErrors(&held));
    const PetscErrorCode outcome = Build(scat, plan, solved);

    PetscCall(PetscPopErrorHandler());
    if (!outcome) PetscFunctionReturn(PETSC_SUCCESS);
    if (!IsNumericalFailure(outcome)) PetscCall(held.code ? RaiseHeldError(&held) : outcome);
    resolution.nepers += coarsens ? -RETRY_STEP : RETRY_STEP;
    PetscCall(PetscInfo(NULL, "the march failed, so level %d is meshed again\n", (int)resolution.level));
    PetscCall(LevelPlan(scat, resolution, true, plan));
  }
  PetscCall(Build(scat, plan, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The least decay rate along x2 among the guided modes of both sides, or 0 if there are none. */
static double WeakestTail(const RowSystem *system)
{
  const double tails[] = {system->guides[0].guided.tailDecay, system->guides[1].guided.tailDecay};

  return tails[0] > 0 && tails[1] > 0 ? fmin(tails[0], tails[1]) : fmax(tails[0], tails[1]);
}

/* Notes the guided tail that the system found, and returns whether its PML will do. */
static bool CoversTail(PeriScat scat, const RowSystem *system)
{
  const double found = WeakestTail(system);
  const Resolution resolution = system->plan.resolution;
  double error = 0;

  if (found == 0 || (scat->tailDecay > 0 && found > SAME_TAIL * scat->tailDecay)) return true;
  scat->tailDecay = found;
  for (PetscInt half = 0; half < PlanHalves(&system->plan); half++) {
    Absorber absorber = system->plan.absorbers[half];

    AbsorberSetTail(&absorber, &system->plan.structure, found);
    if (absorber.steepest > absorber.tailDecay) return false;
    error = fmax(error, AbsorberError(&absorber));
  }
  return (resolution.followsUser && !isnan(scat->cone->pml.L)) || error < TAIL_EXCESS * exp(-resolution.nepers);
}

PetscErrorCode LevelBuildCovering(PeriScat scat, Plan *plan, bool required, SolvedPlan *solved)
{
  PetscFunctionBegin;
  if (plan->resolution.tailDecay != scat->tailDecay) {
    Plan outdated = *plan;
    const PetscErrorCode outcome = PlanOn(scat, &outdated.structure, outdated.resolution, true, plan);

    PetscCall(PlanDestroy(&outdated));
    PetscCall(outcome);
  }
  PetscCall(LevelBuild(scat, plan, solved));
  for (PetscInt round = 1;; round++) {
    bool covered = CoversTail(scat, solved->system);

    AgreeOn(PetscObjectComm((PetscObject)scat), covered);
    if (covered || round == MOST_COVERINGS) break;
    PetscCall(PlanOn(scat, &solved->system->plan.structure, solved->system->plan.resolution, required, plan));
    if (!PlanFits(scat->cone, plan)) PetscFunctionReturn(PlanDestroy(plan));
    CostForecast(scat->cone, plan, false, &scat->progress);
    PetscCall(LevelBuild(scat, plan, solved));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a tiling can have a stop band outside the light cone. */
static bool MayHaveStopBand(const Structure *structure, const Physics *physics)
{
  return !structure->flat && BindingWavenumber(structure, physics) * structure->period < M_PI &&
         (RulesOf(structure)->hidesGuidedWaves || MayGuide(structure, physics));
}

PetscErrorCode LevelsFindTails(PeriScat scat, Plan *plan)
{
  const Problem *problem = scat->cone;

  PetscFunctionBegin;
  if (!WantsModes(problem) || !(MayHaveStopBand(&scat->structure, scat->physics) ||
                                MayHaveStopBand(StructureSide(&scat->structure, PERI_RIGHT), scat->physics)))
    PetscFunctionReturn(PETSC_SUCCESS);
  Resolution coarse = ResolutionAt(problem, 0, false);
  coarse.tailAngle = SOUGHT_TAIL_ANGLE;
  PetscCall(LevelPlan(scat, coarse, false, plan));
  if (!PlanFits(problem, plan)) PetscFunctionReturn(PlanDestroy(plan));
  CostForecast(problem, plan, false, &scat->progress);
  PetscCall(LevelBuild(scat, plan, &scat->check));
  for (PetscInt side = 0; side < 2; side++) {
    const GuidedModes *guided = &scat->check.system->guides[side].guided;

    for (PetscInt i = 0; i < guided->total; i++) scat->tailAngle = fmax(scat->tailAngle, guided->modes[i].angle);
  }
  scat->tailDecay = WeakestTail(scat->check.system);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LevelsFindWeakestTail(PeriScat scat, double factor)
{
  Owned(PlanDestroy) Plan plan = {.meshCount = 0};
  HeldError held;

  PetscFunctionBegin;
  if (!MayGuide(&scat->structure, scat->physics) &&
      !MayGuide(StructureSide(&scat->structure, PERI_RIGHT), scat->physics))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(LevelPlan(scat, ResolutionAt(scat->cone, 0, false), true, &plan));
  PetscCall(HoldErrors(&held));
  const PetscErrorCode outcome = Build(scat, &plan, &scat->check);

  PetscCall(PetscPopErrorHandler());
  if (outcome && !IsNumericalFailure(outcome)) PetscCall(held.code ? RaiseHeldError(&held) : outcome);
  if (!outcome) scat->tailDecay = factor * WeakestTail(scat->check.system);
  PetscCall(SolvedPlanDestroy(&scat->check));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LevelObserve(PeriScat scat, SolvedPlan *solved)
{
  PetscFunctionBegin;
  if (scat->best.system) PetscCall(ChainUnjoin(&scat->best.system->chain));
  if (scat->check.system) PetscCall(ChainUnjoin(&scat->check.system->chain));
  PetscCall(ResultsCompute(solved->system, &scat->structure, &scat->variations, &solved->results));
  PetscFunctionReturn(PETSC_SUCCESS);
}
