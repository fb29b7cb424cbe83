/* Solves on two discretisations, the second finer in every panel and with a longer PML, and returns the second.

   Their difference is about the first one's error, and so bounds the second one's. If it misses the tolerance, a third
   is finer again. Where the user has fixed the PML or the points, the comparison is with the solver's own choice. */
#include "base/events.h"
#include "scatter.h"

#define FINEST_LEVEL 5
#define MOST_DIGITS 35.0 /* ln(1/error) beyond which rounding is all that is left */
#define LEVEL_STEP 3.2   /* from one level to the next: a factor of 25 */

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

static bool IsFixed(PeriScat scat)
{
  const Problem *problem = &scat->problem;

  /* Two doublings can keep the same incoming wave, so only the solver's own choice can check one. */
  if (scat->mayGuide && scat->marcher.march->method == &MarchDoubling) return true;
  return !isnan(problem->pml.L) || problem->cellType == PERI_CELL_ALPERT ||
         (problem->pmlReference && problem->thetas.count) || scat->marcher.march->fixedSteps != PETSC_DECIDE;
}

static Effort EffortAt(PeriScat scat, PetscInt level, bool obedient)
{
  /* The later steps are longer, to reach rounding from any start. */
  static const double steps[FINEST_LEVEL + 2] = {0, 1, 2, 3.5, 5.5, 8, 9};
  /* A field is more accurate than its densities, and the more so the higher their order. */
  const double first = Clamp(1.5 - 0.87 * log(scat->problem.tolerance), 7, MOST_DIGITS - 2 * LEVEL_STEP);

  return (Effort){fmin(first + steps[level] * LEVEL_STEP, MOST_DIGITS), level, obedient, false, scat->tailDecay};
}

/* Replaces the attempt's model, keeping what has not changed. If the new one does not fit in memory and is not
   `required`, the attempt is left as it was. */
static PetscErrorCode Build(PeriScat scat, Effort effort, Attempt *attempt, bool required, bool *fits)
{
  Marcher *marcher = effort.obedient ? &scat->marcher : &scat->checkMarcher;
  Model *model = NULL;
  Layout layout;

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_PLAN));
  PetscErrorCode outcome = LayoutCreate(&scat->problem, effort, required, &layout, fits);
  PetscCall(EventEnd(EVENT_PLAN));
  if (!outcome && *fits) outcome = ModelCreate(&scat->problem, &layout, marcher, attempt->model, scat->stock, &model);
  PetscCall(LayoutDestroy(&layout));
  if (outcome || *fits) PetscCall(AttemptDestroy(attempt));
  if (outcome) PetscCall(ModelDestroy(&model));
  PetscCall(outcome);
  if (*fits) attempt->model = model;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Builds again, with a longer PML, for as long as the march finds a guided tail that the PML does not cover. */
static PetscErrorCode BuildCovering(PeriScat scat, Effort effort, Attempt *attempt)
{
  bool fits;

  PetscFunctionBegin;
  for (PetscInt round = 0; round < 4; round++) {
    effort.tailDecay = scat->tailDecay;
    PetscCall(Build(scat, effort, attempt, true, &fits));
    PetscCheck(attempt->model, PETSC_COMM_SELF, PETSC_ERR_PLIB, "a required model was not built");
    Absorber absorber = attempt->model->layout.absorber;
    const double found = attempt->model->tailDecay;
    if (found == 0 || (scat->tailDecay > 0 && found > 0.9 * scat->tailDecay)) break;
    absorber.tailDecay = scat->tailDecay = found;
    if ((effort.obedient && !isnan(scat->problem.pml.L)) ||
        AbsorberError(&absorber, StretchThickness(absorber.stretch)) < 2 * exp(-effort.digits))
      break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Eleven periods around the defect, as in the paper, and a little more than the surface and the sources in height. */
static void ChooseGrid(Problem *problem, const Surface *surface)
{
  const double T = problem->period, lambda = Wavelength(problem);
  double from, to, top = surface->top;

  DisturbedStretch(problem, surface, &from, &to);
  for (PetscInt i = 0; i < PointCount(problem->sources); i++) top = fmax(top, cimag(PointAt(problem->sources, i)));
  const double half = T * ceil(fmax((to - from) / 2 + 2 * T, fmax(5.5 * fmin(T, 3 * lambda), 2 * lambda)) / T * 2) / 2;
  const double middle = T * rint((from + to) / (2 * T));
  problem->grid.box[0] = middle - half;
  problem->grid.box[1] = middle + half;
  problem->grid.box[2] = surface->bottom - 0.25 * fmin(T, lambda);
  problem->grid.box[3] = fmin(problem->pml.H, top + fmax(1.5 * lambda, fmin(half, 10 * lambda) / 2));
}

/* What depends on the surface but not on the discretisation. */
static PetscErrorCode Prepare(PeriScat scat, RealList *sample)
{
  Problem *problem = &scat->problem;
  Surface surface;

  PetscFunctionBegin;
  scat->solved = scat->setUp = problem->surface->changed = problem->defect->changed = false;
  scat->tailDecay = 0;
  PetscCall(PetscCitationsRegister(citation, &cited));
  CheckInput(problem->period > 1e-4 * Wavelength(problem),
             "-%speriod %g is below 1e-4 of the wavelength in the medium, %g", Prefix(scat), problem->period,
             Wavelength(problem));
  const PetscErrorCode outcome =
      SurfaceCreate(problem->surface, problem->defect, problem->period, 1e-6 * problem->period, &surface);
  if (!outcome) scat->mayGuide = MayGuide(problem, &surface);
  if (!outcome && scat->automaticGrid) ChooseGrid(problem, &surface);
  if (!outcome && sample) PetscCall(SamplePoints(problem, &surface, sample));
  PetscCall(SurfaceDestroy(&surface));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetUp(PeriScat scat)
{
  PetscFunctionBegin;
  if (ScatIsSetUp(scat)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Prepare(scat, NULL));
  PetscCall(BuildCovering(scat, EffortAt(scat, 1, true), &scat->best));
  scat->setUp = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The estimate's parts, each with what to say if it is the largest. */
typedef struct {
  Discrepancy change, rounding, imbalance;
  double wood, layer;
  bool outOfMemory;
} Evidence;

static Evidence Weigh(PeriScat scat)
{
  const Results *results = &scat->best.results;
  const Absorber *absorber = &scat->best.model->layout.absorber;
  Evidence evidence = {.change = ResultsCompare(results, &scat->check.results),
                       .rounding = ResultsRounding(scat->best.model, results),
                       .imbalance = ResultsImbalance(results),
                       .wood = results->woodDoubt};

  evidence.change.size += ResultsDesign(scat->best.model, results).size;
  /* The model of the PML is cautious, but two layers that are both far too short can agree. */
  if (absorber->capped) evidence.layer = AbsorberError(absorber, StretchThickness(absorber->stretch)) / 1e3;
  return evidence;
}

static Discrepancy Reducible(const Evidence *evidence)
{
  return evidence->change.size < evidence->imbalance.size ? evidence->imbalance : evidence->change;
}

static double Irreducible(const Evidence *evidence)
{
  return evidence->rounding.size + evidence->wood + evidence->layer;
}

static PetscErrorCode Refine(PeriScat scat, RealList sample, Evidence *evidence)
{
  const double tolerance = scat->problem.tolerance;
  double before = INFINITY;

  PetscFunctionBegin;
  for (PetscInt level = 2; level <= FINEST_LEVEL; level++) {
    const Layout *layout = &scat->best.model->layout;
    const double change = Reducible(evidence).size;
    bool fits;

    if (change + Irreducible(evidence) <= tolerance || change < evidence->rounding.size + evidence->wood) break;
    if (evidence->layer > tolerance) break;
    if ((layout->effort.digits >= MOST_DIGITS - LEVEL_STEP || layout->absorber.capped) && change > before / 3) break;
    before = change;
    PetscCall(Build(scat, EffortAt(scat, level, true), &scat->check, false, &fits));
    evidence->outOfMemory = !fits;
    if (!fits) break;
    const Attempt finer = scat->check;
    scat->check = scat->best;
    scat->best = finer;
    PetscCall(ResultsCompute(scat->best.model, sample, &scat->best.results));
    *evidence = Weigh(scat);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char *Cause(PeriScat scat, const Evidence *evidence)
{
  const double change = Reducible(evidence).size;

  if (IsFixed(scat)) return "of the PML, discretisation or march that was given";
  if (evidence->wood > change)
    return "an order is so near grazing that the rounding of the angle or the wavelength shows";
  if (evidence->outOfMemory) return "a finer solve would pass -memory_limit";
  if (scat->best.model->layout.absorber.capped && change + evidence->layer > 30 * evidence->rounding.size)
    return "the longest PML is too short, for points this far away or a period this near a multiple of half a "
           "wavelength";
  if (scat->marcher.march->rightGoing && scat->marcher.march->edgeDistance < 0.1)
    return "accuracy is lost at the edge of a band of guided waves";
  if (change < 1e3 * evidence->rounding.size) return "of rounding, which is large beside the values asked for";
  return "finer solves do not agree, as near a sharp resonance, or where the values asked for are nearly zero";
}

static void Conclude(PeriScat scat, const Evidence *evidence, double verified)
{
  const Discrepancy worst = Reducible(evidence);

  scat->estimate = worst.size + Irreducible(evidence);
  if (!isfinite(scat->estimate)) scat->estimate = 1;
  scat->verification.estimate = scat->estimate;
  scat->verification.difference = verified;
  scat->estimate = fmax(scat->estimate, verified);
  scat->outcome = PERI_TOLERANCE_MET;
  scat->cause[0] = '\0';
  if (scat->estimate <= scat->problem.tolerance) return;
  scat->outcome = IsFixed(scat) ? PERI_TOLERANCE_FIXED : PERI_TOLERANCE_MISSED;
  snprintf(scat->cause, sizeof scat->cause, "the estimated error of %s, %.1e, misses -%stol %g, because %s",
           worst.quantity, scat->estimate, Prefix(scat), scat->problem.tolerance, Cause(scat, evidence));
}

/* A much finer solve, with other walls and another PML. */
static PetscErrorCode Verify(PeriScat scat, RealList sample, double *difference)
{
  Effort effort = EffortAt(scat, scat->best.model->layout.effort.level + 1, false);
  Attempt finer = {0};

  PetscFunctionBegin;
  effort.unusual = true;
  effort.digits = fmin(effort.digits + LEVEL_STEP, MOST_DIGITS);
  PetscCall(BuildCovering(scat, effort, &finer));
  PetscCall(ResultsCompute(finer.model, sample, &finer.results));
  *difference = ResultsCompare(&scat->best.results, &finer.results).size;
  PetscCall(AttemptDestroy(&finer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Deals the cells of the first two models out to the ranks, all at once, since that evens the loads. */
static PetscErrorCode DealCells(PeriScat scat, const Effort efforts[2])
{
  const Stock existing[2] = {ModelStock(scat->best.model), ModelStock(scat->check.model)};
  PetscErrorCode outcome = PETSC_SUCCESS;
  Layout layouts[2] = {{.kindCount = 0}, {.kindCount = 0}};
  PetscMPIInt ranks;
  bool fits;

  PetscFunctionBegin;
  PetscCall(StockDestroy(&scat->stock));
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)scat), &ranks));
  if (ranks == 1 || !scat->problem.deal) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < 2 && !outcome; i++)
    outcome = LayoutCreate(&scat->problem, efforts[i], true, &layouts[i], &fits);
  if (!outcome) outcome = StockDeal(&scat->problem, 2, layouts, existing, &scat->stock);
  for (PetscInt i = 0; i < 2; i++) PetscCall(LayoutDestroy(&layouts[i]));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndCheck(PeriScat scat, RealList sample)
{
  Effort efforts[2] = {EffortAt(scat, 1, true), EffortAt(scat, IsFixed(scat), false)};
  double verified = NAN;

  PetscFunctionBegin;
  efforts[1].unusual = IsFixed(scat);
  PetscCall(DealCells(scat, efforts));
  PetscCall(BuildCovering(scat, efforts[0], &scat->best));
  PetscCall(BuildCovering(scat, efforts[1], &scat->check));
  PetscCall(StockDestroy(&scat->stock));
  PetscCall(ResultsCompute(scat->best.model, sample, &scat->best.results));
  PetscCall(ResultsCompute(scat->check.model, sample, &scat->check.results));
  Evidence evidence = Weigh(scat);
  if (!IsFixed(scat)) PetscCall(Refine(scat, sample, &evidence));
  if (scat->problem.verify) PetscCall(Verify(scat, sample, &verified));
  Conclude(scat, &evidence, verified);
  PetscCall(ResultsComplete(scat->best.model, &scat->best.results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSolve(PeriScat scat)
{
  RealList sample;

  PetscFunctionBegin;
  PetscCall(Prepare(scat, &sample));
  const PetscErrorCode outcome = IncidenceCount(&scat->problem) ? SolveAndCheck(scat, sample) : PETSC_SUCCESS;
  PetscCall(PetscFree(sample.values));
  PetscCall(outcome);
  CheckInput(IncidenceCount(&scat->problem),
             "nothing is incident: give -%ssource x1,x2, or -%stheta or -%sangle for a plane wave", Prefix(scat),
             Prefix(scat), Prefix(scat));
  PetscCall(ScatComputeSpectra(scat));
  scat->solved = scat->setUp = true;
  PetscCall(PetscObjectViewFromOptions((PetscObject)scat, NULL, "-scat_view"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
