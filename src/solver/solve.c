/* Solves on two discretisations, the second finer in every panel and with a longer PML, and returns the second.

   Their difference is about the first one's error, and so bounds the second one's. If it misses the tolerance, a third
   is finer again. Where the user has fixed the PML or the points, the comparison is with the solver's own choice. Where
   no PML of a fair length will do, each further level is a Richardson extrapolation over a sequence of PML
   lengths. */
#include "base/ranks.h"
#include "collect.h"
#include "critical.h"
#include "incoherent.h"
#include "level.h"
#include "march/method.h"
#include "march/radius.h"
#include "modes/mode_list.h"
#include "observe/spectra.h"
#include "plan/cost.h"
#include "plan/planner.h"
#include "problem/requests.h"
#include "problem/soundness.h"
#include "richardson.h"
#include "shifts.h"
#include "verdict.h"
#include "window.h"

#define KEPT_GIGABYTES 0.05 /* up to which a check keeps its matrices: see SolveOrders() */

/* The tolerance over the truncation error that a Richardson extrapolation may leave. Empirical. */
#define TRUNCATION_MARGIN 3
#define VERIFY_TRUNCATION_MARGIN 10

static const char citation[] = "@article{YuHuLuRathsfeld2022,\n"
                               "  author  = {Xiuchen Yu and Guanghui Hu and Wangtao Lu and Andreas Rathsfeld},\n"
                               "  title   = {{PML} and high-accuracy boundary integral equation solver for wave\n"
                               "             scattering by a locally defected periodic surface},\n"
                               "  journal = {SIAM J. Numer. Anal.},\n"
                               "  volume  = {60},\n"
                               "  number  = {5},\n"
                               "  year    = {2022}\n"
                               "}\n";
static PetscBool cited;

/* Does the work that depends on the problem but not on the discretisation. */
static PetscErrorCode Prepare(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(PetscCitationsRegister(citation, &cited));
  PetscCall(LevelsLayOut(scat));
  if (HasIncoherentLayer(scat->cone))
    CheckInput(IncidenceCount(scat->cone), "-%slayer%d_incoherent needs a plane wave: give -%sangle or -%stheta",
               Prefix(scat), FirstIncoherentLayer(&scat->cone->left), Prefix(scat), Prefix(scat));
  PetscCall(ProblemCheckRequests(scat->cone, &scat->structure, &scat->cautions));
  PetscCall(ProblemCheckSound(scat->cone, &scat->structure));
  PetscCall(VariationsPlaceSources(&scat->structure, &scat->variations, &scat->cautions));
  if (!scat->cone->grid.automatic) PetscFunctionReturn(PETSC_SUCCESS);
  ChooseGrid(scat->cone, &scat->structure);
  scat->problem.grid = scat->cone->grid;
  for (Problem *problem = scat->cones.problems; problem < scat->cones.problems + scat->cones.count; problem++) {
    problem->grid = scat->problem.grid; /* so that all solves have the same points */
    problem->grid.automatic = false;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves a problem that has no row. A large check frees its matrices before the finer solve makes its own. A small one
   keeps them for the next solve. */
static PetscErrorCode SolveOrders(PeriScat scat, Plan plans[2])
{
  PetscFunctionBegin;
  PetscCall(LevelBuild(scat, &plans[1], &scat->check));
  PetscCall(LevelObserve(scat, &scat->check));
  if (scat->check.system->plan.gigabytes > KEPT_GIGABYTES) PetscCall(ReferenceDestroy(scat->check.system->references));
  PetscCall(LevelBuild(scat, &plans[0], &scat->best));
  PetscCall(LevelObserve(scat, &scat->best));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The functions below make their plans in the caller's storage, which the caller destroys whatever happens. */

static PetscErrorCode SolveAndCheck(PeriScat scat, Plan plans[2])
{
  const bool fixed = ScatIsFixed(scat);
  Resolution check = LevelResolution(scat, fixed, false);

  PetscFunctionBegin;
  check.independent = fixed;
  PetscCall(LevelPlan(scat, LevelResolution(scat, 1, true), true, &plans[0]));
  check.knowsWall = check.loose && isnan(scat->cone->wall);
  check.wall = plans->walls.origins[PERI_LEFT];
  PetscCall(LevelPlan(scat, check, true, &plans[1]));
  CostForecast(scat->cone, &plans[0], true, &scat->progress);
  CostForecast(scat->cone, &plans[1], false, &scat->progress);
  if (!plans->hasRow) PetscFunctionReturn(SolveOrders(scat, plans));
  PetscCall(LevelsDistributeCells(scat, plans));
  PetscCall(LevelBuildCovering(scat, &plans[0], true, &scat->best));
  PetscCall(LevelBuildCovering(scat, &plans[1], true, &scat->check));
  PetscCall(CellPoolDestroy(&scat->pool));
  PetscCall(LevelObserve(scat, &scat->check));
  PetscCall(LevelObserve(scat, &scat->best));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Swaps the best solve and its check, after a finer level has been solved in the check's storage. */
static void Promote(PeriScat scat)
{
  const SolvedPlan finer = scat->check;

  scat->check = scat->best;
  scat->best = finer;
}

/* Makes a Richardson extrapolation the best solve. If the last best solve was one too, it becomes the check. Otherwise
   the check is a second extrapolation, one level coarser, whose PML lengths lie between those of the first. */
static PetscErrorCode Extrapolate(PeriScat scat, PetscInt level, bool *fits)
{
  const Problem *problem = scat->cone;
  const double halfStep = sqrt(RICHARDSON_RATIO);

  PetscFunctionBegin;
  PetscCall(RichardsonSolve(scat, &scat->best.system->plan, ResolutionAt(problem, level, true),
                            (Richardson){halfStep * scat->best.system->plan.resolution.length, scat->best.pmlCount,
                                         problem->tolerance / TRUNCATION_MARGIN, true},
                            &scat->check, fits));
  if (!*fits) PetscFunctionReturn(PETSC_SUCCESS);
  Promote(scat);
  const Plan *best = &scat->best.system->plan;
  if (!scat->check.pmlCount)
    PetscCall(
        RichardsonSolve(scat, best, ResolutionAt(problem, level - 1, false),
                        (Richardson){best->resolution.length / halfStep, scat->best.pmlCount - 1, INFINITY, false},
                        &scat->check, &(bool){true}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves at the next level. The first Richardson extrapolation keeps the level, since the error is the PML's. */
static PetscErrorCode AddLevel(PeriScat scat, Plan *plan, bool *fits)
{
  const PetscInt level = scat->best.system->plan.resolution.level + 1;

  PetscFunctionBegin;
  if (PlanNeedsRichardson(&scat->best.system->plan))
    PetscFunctionReturn(Extrapolate(scat, level - !scat->best.pmlCount, fits));
  PetscCall(LevelPlan(scat, LevelResolution(scat, level, true), false, plan));
  *fits = PlanFits(scat->cone, plan);
  if (!*fits) PetscFunctionReturn(PlanDestroy(plan));
  CostForecast(scat->cone, plan, false, &scat->progress);
  PetscCall(LevelBuild(scat, plan, &scat->check));
  Promote(scat);
  PetscCall(LevelObserve(scat, &scat->best));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Refine(PeriScat scat, Plan *plan, Evidence *evidence)
{
  bool fits = true;

  PetscFunctionBegin;
  while (scat->best.system->plan.resolution.level < FINEST_LEVEL) {
    bool wanted = ScatShouldRefine(scat, evidence);

    AgreeOn(PetscObjectComm((PetscObject)scat), wanted);
    if (!wanted) break;
    PetscCall(AddLevel(scat, plan, &fits));
    if (fits) *evidence = ScatWeigh(scat, evidence);
    evidence->outOfMemory = !fits;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves the plan of -verify. If that takes an extrapolation, its truncation error must be below the estimated error of
   the solve that it checks. */
static PetscErrorCode SolveFiner(PeriScat scat, const Evidence *evidence, Plan *plan, SolvedPlan *finer)
{
  const Richardson richardson = {
      sqrt(RICHARDSON_RATIO) * scat->best.system->plan.resolution.length, scat->best.pmlCount,
      fmin(scat->cone->tolerance / VERIFY_TRUNCATION_MARGIN, evidence->change.size + evidence->rounding.size), false};

  PetscFunctionBegin;
  if (PlanNeedsRichardson(plan))
    PetscFunctionReturn(RichardsonSolve(scat, plan, plan->resolution, richardson, finer, &(bool){true}));
  CostForecast(scat->cone, plan, false, &scat->progress);
  PetscCall(LevelBuildCovering(scat, plan, false, finer));
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(GuidedModesDropGrazing(PetscObjectComm((PetscObject)scat), scat->physics,
                                     &scat->best.system->guides[side].guided, &finer->system->guides[side].guided));
  PetscCall(LevelObserve(scat, finer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A much finer solve, with other walls and another PML. */
static PetscErrorCode Verify(PeriScat scat, const Evidence *evidence, Plan *plan, Discrepancy *difference)
{
  Resolution resolution = ResolutionAt(scat->cone, scat->best.system->plan.resolution.level + 1, false);
  SolvedPlan finer = {0};

  PetscFunctionBegin;
  resolution.independent = true;
  resolution.nepers = fmin(resolution.nepers + LEVEL_STEP, MOST_NEPERS);
  PetscCall(LevelPlan(scat, resolution, false, plan));
  if (!PlanFits(scat->cone, plan)) {
    Caution(&scat->cautions,
            "-%sverify was left out, as it needs %.3g GB or more, past -%smemory_limit %g; the result has only its own "
            "estimate",
            Prefix(scat), plan->gigabytes, Prefix(scat), scat->cone->memoryLimit);
    PetscFunctionReturn(PlanDestroy(plan));
  }
  const PetscErrorCode outcome = SolveFiner(scat, evidence, plan, &finer);
  if (!outcome && finer.system) *difference = ResultsCompare(scat->cone, &scat->best.results, &finer.results);
  PetscCall(SolvedPlanDestroy(&finer));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The spectral method has its radii from its Schur form, and the doubling needs the largest eigenvalue. */
static PetscErrorCode CautionOnEigensolvers(PeriScat scat)
{
  const bool spectral = MarchMethodInUse(ScatMarch(scat, PERI_LEFT))->takesGuidedWaves;
  const char *prefix = Prefix(scat);
  bool forRadius, forSpectrum, aimed;

  PetscFunctionBegin;
  PetscCall(OptionsHaveStem(scat, "march_radius_", &forRadius));
  PetscCall(OptionsHaveStem(scat, "march_eps_", &forSpectrum));
  PetscCall(MarchAimsElsewhere(ScatMarch(scat, PERI_LEFT), &aimed));
  if (spectral && forRadius)
    Caution(&scat->cautions, "-%smarch_radius_* has no effect under -%smarch_type spectral", prefix, prefix);
  if (!scat->cone->spectrum && (aimed || (spectral && forSpectrum)))
    Caution(&scat->cautions, "these -%smarch_eps_* or -%smarch_st_* options have no effect without -%sspectrum", prefix,
            prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the results in the best solve, and their verdict. */
static PetscErrorCode SolveLevels(PeriScat scat, Plan plans[2])
{
  const Problem *problem = scat->cone;
  Discrepancy verified = {.size = NAN};

  PetscFunctionBegin;
  PetscCall(Prepare(scat));
  CheckIncident(problem, Prefix(scat));
  /* Spectra, modes and a caller's lateral condition are those of one PML. */
  scat->extrapolates =
      !ScatIsFixed(scat) && !problem->spectrum && !WantsModes(problem) && !isfinite(problem->clearance);
  PetscCall(LevelsFindTails(scat, plans));
  PetscCall(SolveAndCheck(scat, plans));
  Evidence evidence = ScatWeigh(scat, NULL);
  if (!ScatIsFixed(scat)) PetscCall(Refine(scat, plans, &evidence));
  for (PetscInt side = 0; side < 2; side++)
    PetscCall(ModeListKeepShared(&scat->check.results.sides[side].modeList, &scat->best.results.sides[side].modeList));
  if (!scat->best.pmlCount) PetscCall(ResultsComplete(scat->best.system, &scat->best.results));
  if (problem->verify) PetscCall(Verify(scat, &evidence, plans, &verified));
  ScatConclude(scat, &evidence, verified);
  AgreeOn(PetscObjectComm((PetscObject)scat), scat->verdict);
  if (problem->spectrum)
    PetscCall(ResultsAddSpectra(scat->best.system,
                                (const PeriMarch[]){ScatMarch(scat, PERI_LEFT), ScatMarch(scat, PERI_RIGHT)},
                                &scat->best.results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ChooseCriticalMedia(PeriScat scat)
{
  PetscFunctionBegin;
  for (bool confirmed = false; !confirmed && scat->cone->fields.critical > 0;) {
    PetscCall(LevelsLayOut(scat));
    PetscCall(CriticalConfirm(scat, &confirmed));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveCone(PeriScat scat, Plan plans[2], ConeResults *solved)
{
  PetscFunctionBegin;
  if (SeeksResonances(scat->cone)) {
    PetscCall(Prepare(scat));
    PetscFunctionReturn(WindowSolve(scat, solved));
  }
  if (HasIncoherentLayer(scat->cone)) {
    PetscCall(Prepare(scat));
    PetscFunctionReturn(IncoherentSolve(scat, SolveCone, plans, solved));
  }
  PetscCall(ChooseCriticalMedia(scat));
  PetscCall(scat->cone->fields.critical > 0 ? ShiftsSolve(scat, SolveLevels, plans) : SolveLevels(scat, plans));
  *solved = (ConeResults){StructureShare(&scat->best.system->plan.structure),
                          PhysicsShare(scat->best.system->physics),
                          scat->best.results,
                          {0}};
  scat->best.results = (Results){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first cone is solved last, so that its matrices stay. The verdict is the worst of any. */
static PetscErrorCode Solve(PeriScat scat, Plan plans[2])
{
  Verdict worst = NO_VERDICT;

  PetscFunctionBegin;
  if (scat->cones.count > 1 && scat->problem.grid.automatic) PetscCall(Prepare(scat)); /* the first chooses the grid */
  for (PetscInt i = scat->cones.count - 1; i >= 0; i--) {
    scat->cone = &scat->cones.problems[i];
    PetscCall(SolveCone(scat, plans, &scat->solvedCones[i]));
    VerdictKeepWorst(&scat->verdict, &worst);
  }
  scat->verdict = worst;
  PetscCall(CautionOnEigensolvers(scat));
  VariationsCaution(&scat->variations, &scat->cautions);
  scat->solved = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetUp(PeriScat scat, Plan plans[2])
{
  PetscFunctionBegin;
  PetscCall(ChooseCriticalMedia(scat));
  CriticalCaution(scat);
  PetscCall(Prepare(scat));
  if (SeeksResonances(scat->cone) || HasIncoherentLayer(scat->cone)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(LevelPlan(scat, LevelResolution(scat, 1, true), true, plans));
  PetscCall(LevelBuildCovering(scat, plans, true, &scat->best));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RunWithPlans(PeriScat scat, PetscErrorCode (*work)(PeriScat, Plan[2]))
{
  Plan plans[2] = {{.meshCount = 0}, {.meshCount = 0}};

  PetscFunctionBegin;
  locale_t callers = PlainLocaleBegin(); /* the inner solvers read their options now */
  PetscErrorCode outcome = LevelsBegin(scat);
  if (!outcome) outcome = work(scat, plans);
  PlainLocaleEnd(callers);
  for (PetscInt i = 0; i < 2; i++) PetscCall(PlanDestroy(&plans[i]));
  PetscCall(CellPoolDestroy(&scat->pool));
  PetscCall(outcome);
  scat->setUp = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetUp(PeriScat scat)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  if (!ScatIsSetUp(scat)) PetscCall(RunWithPlans(scat, SetUp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSolve(PeriScat scat)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(RunWithPlans(scat, Solve));
  PetscCall(PetscObjectViewFromOptions((PetscObject)scat, NULL, "-scat_view"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
