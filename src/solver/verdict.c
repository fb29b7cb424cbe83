/* Weighs the parts of the error estimate, and names the cause of a miss. */
#include "verdict.h"
#include "march/method.h"
#include "observe/hazards.h"
#include "richardson.h"

#define PML_CAUTION 1e3 /* about how far the model of the PML overstates its error; empirical */

/* These are empirical too. */
#define ROUNDING_MARGIN 1e3                /* a change within this factor of the estimated rounding may be rounding */
#define CAPPED_MARGIN 30                   /* the same factor, where a capped PML is the other suspect */
#define MARCH_ROUNDING (100 * DBL_EPSILON) /* the error that the march makes in one period */
#define BAND_EDGE_DISTANCE 0.1             /* from -1 to an eigenvalue of R+, within which a band's edge is blamed */
#define DEGENERACY_SHARE 1e-3              /* of the error, from which nearly equal modes are blamed */
#define LOOSE_MARGIN 2                     /* on the change between loose levels, which may lie close together */
#define LEAST_GAIN 3 /* the factor by which a level must lower the error, where refining may have stalled */
#define CREEP_FALL 2 /* a creep rate that falls by this factor in one level is ordinary convergence */
#define RICHARDSON_ROUNDING_SHARE 0.5 /* of the tolerance: with more rounding, longer PMLs cannot help */

bool ScatIsFixed(PeriScat scat)
{
  const Problem *problem = scat->cone;

  if (problem->ordersOnly && !problem->pmlReference) return problem->cellType == PERI_CELL_ALPERT;
  for (PetscInt side = 0; side < 2; side++) {
    PeriMarch march = ScatMarch(scat, side);

    /* The doubling can keep an incoming guided wave at every level, so only the solver's own method can check it. */
    if (march->method && !march->method->takesGuidedWaves &&
        MayGuide(StructureSide(&scat->structure, side), scat->physics))
      return true;
    if (march->fixedSteps != PETSC_DECIDE) return true;
  }
  return !isnan(problem->pml.L) || problem->cellType == PERI_CELL_ALPERT ||
         (problem->pmlReference && problem->thetas.count);
}

static bool IsCapped(const Plan *plan)
{
  return plan->hasRow && (plan->absorbers[ABOVE].capped || plan->absorbers[BELOW].capped);
}

/* Whether the PML's error may fall only like log L: see CREEP. That takes TM, and scattering into a wave so near
   grazing that pinch L < 1. A Richardson extrapolation measures this error itself. */
static bool MayCreep(PeriScat scat)
{
  const Absorber *absorber = &scat->best.system->plan.absorbers[ABOVE];

  return FieldReachesConductors(scat->physics) && absorber->couples && !scat->best.pmlCount && !ScatIsFixed(scat) &&
         fmin(absorber->pinch[0], absorber->pinch[1]) * absorber->stretch.L < 1;
}

/* The part of the estimate that a finer level can lower. */
static Discrepancy Reducible(const Evidence *evidence)
{
  return evidence->change.size < evidence->imbalance.size ? evidence->imbalance : evidence->change;
}

/* The parts of the estimate that comparing two levels does not show. */
static double Irreducible(const Evidence *evidence)
{
  return evidence->rounding.size + evidence->wood + evidence->pml + evidence->creep;
}

Evidence ScatWeigh(PeriScat scat, const Evidence *earlier)
{
  const Results *results = &scat->best.results;
  const Plan *plan = &scat->best.system->plan;
  Evidence evidence = {
      .change = ResultsCompare(scat->cone, results, &scat->check.results),
      .rounding = ResultsRounding(scat->best.system, results),
      .imbalance = ResultsImbalance(results, RulesOf(&plan->structure)->checksEnergy && !scat->cone->pmlReference),
      .wood = results->woodDoubt,
      .earlierChange = earlier ? Reducible(earlier).size : INFINITY};

  const Discrepancy corners = ResultsCorners(results);
  const char *broken = ResultsFindBreakdown(scat->cone, &scat->check.results);
  if (MayCreep(scat)) {
    const double growth = plan->absorbers[ABOVE].stretch.L / scat->check.system->plan.absorbers[ABOVE].stretch.L;

    evidence.creepRate = fmax(0, evidence.change.size - ROUNDING_MARGIN * evidence.rounding.size) *
                         log(RICHARDSON_RATIO) / fabs(log(growth));
    if (!earlier || !(evidence.creepRate < earlier->creepRate / CREEP_FALL))
      evidence.creep = CREEP * evidence.creepRate;
  }
  if (plan->resolution.loose) evidence.change.size *= LOOSE_MARGIN;
  if (corners.size > evidence.change.size)
    evidence.change = (Discrepancy){evidence.change.size, corners.quantity, false};
  evidence.change.size += corners.size + ResultsDesign(scat->best.system, results).size;
  const Discrepancy resonance = ResultsResonance(results, &scat->check.results),
                    degeneracy = ResultsDegeneracy(results);
  if (resonance.size > evidence.change.size && !ScatIsFixed(scat)) evidence.change = resonance;
  if (degeneracy.size > evidence.rounding.size) evidence.rounding = degeneracy;
  evidence.change.size = fmax(evidence.change.size, scat->best.truncation);
  evidence.rounding.size += scat->best.rounding;
  if (broken) evidence.change = (Discrepancy){1, .quantity = broken};
  /* The model of the PML is cautious, but two PMLs that are both far too short can agree. */
  for (PetscInt half = 0; half < 2 && plan->hasRow; half++)
    if (plan->absorbers[half].capped) evidence.pml += AbsorberError(&plan->absorbers[half]) / PML_CAUTION;
  (void)PetscInfo(NULL, "level %d changes %s by %g\n", (int)plan->resolution.level, evidence.change.quantity,
                  evidence.change.size);
  return evidence;
}

/* Whether the change may be rounding, summed over the 1/(1 - spectral radius) cells that the slowest mode crosses. A
   longer PML would only bring that radius nearer to 1. */
static bool IsAmplifiedRounding(PeriScat scat, double change)
{
  for (PetscInt side = 0; side < 2 && RulesOf(&scat->structure)->hidesGuidedWaves && scat->best.system->plan.hasRow;
       side++) {
    PeriMarch march = ScatMarch(scat, side);

    if (change * (1 - march->sides[PERI_RIGHT].radius) < MARCH_ROUNDING && !MarchMethodInUse(march)->takesGuidedWaves)
      return true;
  }
  return false;
}

static bool IsNearBandEdge(PeriScat scat)
{
  for (PetscInt side = 0; side < 2 && scat->best.system->plan.hasRow; side++) {
    PeriMarch march = ScatMarch(scat, side);

    if (MarchMethodInUse(march)->takesGuidedWaves && march->edgeDistance < BAND_EDGE_DISTANCE) return true;
  }
  return false;
}

static const char *Cause(PeriScat scat, const Evidence *evidence)
{
  const double change = Reducible(evidence).size;

  if (ScatIsFixed(scat)) return "of the PML, discretisation or march that was given";
  if ((ScatMarch(scat, PERI_LEFT)->inexact || scat->cone->inexactCells) && change > evidence->rounding.size)
    return "the linear solver of -cell_ksp_* or -march_ksp_* may be too inexact";
  if (ResultsDegeneracy(&scat->best.results).size > DEGENERACY_SHARE * fmax(change, scat->cone->tolerance))
    return "two modes have all but the same wavenumber, and cannot be told apart; make their guides differ a little";
  if (evidence->wood > change)
    return "an order is so near grazing that the rounding of the angle or the wavelength shows";
  if (scat->cone->changesGuides && Reducible(evidence).isPower && change > ROUNDING_MARGIN * evidence->rounding.size)
    return "with loss, the power's derivative converges slowly for a parameter that changes every period; leave out "
           "-power, or that parameter";
  if (scat->best.system->plan.absorbers[ABOVE].absorbsGrazing && Reducible(evidence).isPower &&
      change > ROUNDING_MARGIN * evidence->rounding.size)
    return "the absorption over all periods converges slowly, as when an order nearly grazes or a mode hardly loses "
           "anything; change the angle, or leave out a faint loss or -power";
  if (evidence->outOfMemory) return "a finer solve would pass -memory_limit";
  if (IsCapped(&scat->best.system->plan) && change + evidence->pml > CAPPED_MARGIN * evidence->rounding.size)
    return "the longest PML is too short, for points this far away or a period this near a multiple of half a "
           "wavelength";
  if (scat->best.pmlCount || evidence->creep > 0 ||
      (IsAmplifiedRounding(scat, change) && change > ROUNDING_MARGIN * evidence->rounding.size))
    return "waves that graze the structure hardly decay, as when its period is a multiple of half a wavelength; change "
           "-wavelength by 0.1%";
  if (IsNearBandEdge(scat)) return "accuracy is lost at the edge of a band of guided waves";
  if (change < ROUNDING_MARGIN * evidence->rounding.size)
    return "of rounding, which is large beside the values asked for";
  return "finer solves do not agree, as near a sharp resonance, or where the values asked for are nearly zero";
}

void ScatConclude(PeriScat scat, const Evidence *evidence, Discrepancy verified)
{
  const char *broken = ResultsFindBreakdown(scat->cone, &scat->best.results);
  const Discrepancy worst = broken ? (Discrepancy){1, .quantity = broken} : Reducible(evidence);
  Verdict *verdict = &scat->verdict;

  verdict->estimate = worst.size + Irreducible(evidence);
  if (!isfinite(verdict->estimate)) verdict->estimate = 1;
  verdict->unverified = verdict->estimate;
  verdict->difference = verified.size;
  verdict->estimate = fmax(verdict->estimate, verified.size);
  verdict->outcome = PERI_TOLERANCE_MET;
  verdict->cause[0] = '\0';
  if (verdict->estimate <= scat->cone->tolerance) return;
  verdict->outcome = ScatIsFixed(scat) && !broken ? PERI_TOLERANCE_FIXED : PERI_TOLERANCE_MISSED;
  const bool byVerifying = verdict->unverified <= scat->cone->tolerance;
  snprintf(verdict->cause, sizeof verdict->cause, "the estimated error of %s, %.1e, misses -%stol %g, because %s",
           (byVerifying ? verified : worst).quantity, verdict->estimate, Prefix(scat), scat->cone->tolerance,
           broken        ? "the arithmetic broke down, and some values are not numbers"
           : byVerifying ? "the much finer solve differs by that much"
                         : Cause(scat, evidence));
}

void VerdictKeepWorst(const Verdict *verdict, Verdict *worst)
{
  const double difference = fmax(worst->difference, verdict->difference),
               unverified = fmax(worst->unverified, verdict->unverified);

  if (verdict->estimate > worst->estimate) *worst = *verdict;
  worst->difference = difference;
  worst->unverified = unverified;
}

bool ScatShouldRefine(PeriScat scat, const Evidence *evidence)
{
  const Plan *plan = &scat->best.system->plan;
  const double change = Reducible(evidence).size, tolerance = scat->cone->tolerance;

  if (change + Irreducible(evidence) <= tolerance || change < evidence->rounding.size + evidence->wood) return false;
  if (evidence->outOfMemory) return false;
  if (PlanNeedsRichardson(plan))
    return !scat->best.pmlCount ||
           (change < evidence->earlierChange / LEAST_GAIN &&
            scat->best.rounding < RICHARDSON_ROUNDING_SHARE * tolerance && scat->best.truncation < tolerance);
  if (evidence->pml > tolerance) return false;
  return !((plan->resolution.nepers >= MOST_NEPERS - LEVEL_STEP || IsCapped(plan) ||
            IsAmplifiedRounding(scat, change) || plan->absorbers[ABOVE].absorbsGrazing) &&
           change > evidence->earlierChange / LEAST_GAIN);
}
