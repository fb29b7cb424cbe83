/* Tries upright and level cuts at several spacings, and keeps the cheapest. */
#include "slices.h"
#include "cost.h"
#include "cuts.h"
#include "limits.h"
#include "merges.h"
#include "outlook.h"
#include "slabs.h"

/* These are empirical. */
#define LEAST_SECONDS 0.15 /* of a whole cell that is worth slicing */
#define LOW_MARGIN 1.2     /* of a long period: k times the ceilings' distance from the structure, over the nepers */
#define FEWEST_SEGMENTS 4
#define MOST_SEGMENT_PANELS 16
#define THINNEST_SLICE 4 /* in the shortest wavelength, between level cuts */
#define LEVEL_SPACINGS 3 /* each twice the last */
#define SHIFTS 7         /* places at which a level cut is tried */

#define STANDING_SLACK 1e-9 /* of kT/pi from a whole number, within which two orders may both graze */

void PlanLowerCeiling(const Problem *problem, Plan *plan, PetscInt half)
{
  Absorber *absorber = &plan->absorbers[half];
  const double k = plan->how.accuracy.k, excess = absorber->gap - LOW_MARGIN * plan->resolution.nepers / k;

  if (!PlanMayDivide(problem, plan) || plan->structure.period < LONG_PERIOD * Wavelength(problem) || excess <= 0)
    return;
  absorber->stretch.H -= excess;
  absorber->gap -= excess;
}

/* The best way to cut the cell that has been found so far. */
typedef struct {
  const Problem *problem;
  const Plan *plan;
  Singularities near;
  double seconds;
  Slicing slicing;
  Outline outline;
} Search;

static PetscErrorCode SearchDestroy(Search *search)
{
  PetscFunctionBegin;
  PetscCall(SingularitiesDestroy(&search->near));
  PetscCall(OutlineDestroy(&search->outline));
  PetscCall(PetscFree(search->slicing.steps.at));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Exchange(Search *search, Slicing *slicing, Outline *outline)
{
  const Search held = *search;

  search->slicing = *slicing;
  search->outline = *outline;
  *slicing = held.slicing;
  *outline = held.outline;
}

static PetscErrorCode Try(Search *search, const Outline *whole, Cuts cuts, PetscInt segments)
{
  Owned(SearchDestroy) Search trial = {.slicing = {.count = cuts.places.count + 1, .segments = segments}};
  Plan plan = *search->plan;

  PetscFunctionBegin;
  if (!cuts.places.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OutlineCut(&plan, &search->near, whole, cuts, &trial.outline));
  PetscCall(SlicingChooseMerges(&plan, &trial.outline, &trial.slicing));
  plan.slicing = trial.slicing;
  const double seconds = CostOfAllAngles(search->problem, &plan);
  PetscCall(PetscInfo(NULL, "%d slices, with %d unknowns, would take %g s and %g entries\n", (int)plan.slicing.count,
                      (int)OutlineUnknowns(&trial.outline), seconds, plan.slicing.stored));
  if (seconds >= search->seconds) PetscFunctionReturn(PETSC_SUCCESS);
  search->seconds = seconds;
  Exchange(search, &trial.slicing, &trial.outline);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Divides the ceilings into segments of so many panels, and cuts between those wherever it is clean. */
static PetscErrorCode TryUpright(Search *search, PetscInt panels)
{
  Owned(OutlineDestroy) Outline whole = {0};
  Owned(RealListDestroy) RealList places = {0};

  PetscFunctionBegin;
  PetscCall(OutlineCut(search->plan, &search->near, search->plan->references, (Cuts){0}, &whole));
  PetscCall(PlanPlaceCeilings(search->plan, panels, &whole));
  const Mesh *ceiling = &whole.borders[BORDER_LID];
  if (ceiling->count < FEWEST_SEGMENTS * panels) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = panels; i < ceiling->count; i += panels)
    if (CutIsClean(&whole, true, creal(ceiling->panels[i].arc.start)))
      Append(places.values, places.count, creal(ceiling->panels[i].arc.start));
  PetscCall(Try(search, &whole, (Cuts){true, places}, ceiling->count / panels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TryLevel(Search *search, double spacing)
{
  const Plan *plan = search->plan;
  Owned(RealListDestroy) RealList places = {0};
  double x2 = plan->structure.bottom + spacing;

  PetscFunctionBegin;
  while (x2 < plan->structure.top - spacing / 2) {
    const Slab *slab = PlanSlabAt(plan, x2);
    const bool clean = !slab && CutIsClean(plan->references, false, x2);

    if (clean) Append(places.values, places.count, x2);
    x2 = (slab ? SlabFace(slab, ABOVE) : x2) + (clean ? spacing : spacing / SHIFTS);
  }
  PetscCall(Try(search, plan->references, (Cuts){false, places}, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Segments have neither the faces of slabs, nor the remedy for a standing wave of periodic/rayleigh.c. */
static bool MayHaveSegments(const Plan *plan)
{
  const Physics *physics = PlanDesign(plan);
  const Curve *tile = &plan->structure.parts.sides->interfaces->surface.tile;
  bool stands = RulesOf(&plan->structure)->holdsStandingWaves && FieldReachesConductors(physics) &&
                fabs(remainder(CoverWavenumber(physics) * plan->structure.period / M_PI, 1)) < STANDING_SLACK;

  for (const Arc *arc = tile->arcs; arc < tile->arcs + tile->count; arc++)
    stands &= ArcIsStraight(arc) && creal(arc->series[1]) * cimag(arc->series[1]) == 0;
  return !plan->slabCount && !stands;
}

static PetscErrorCode Slice(const Problem *problem, Plan *plan)
{
  const double spacing = fmax(plan->structure.period, THINNEST_SLICE * 2 * M_PI / plan->how.accuracy.k);
  Owned(SearchDestroy) Search search = {.problem = problem, .plan = plan, .seconds = CostOfAllAngles(problem, plan)};

  PetscFunctionBegin;
  if (search.seconds < LEAST_SECONDS) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscInfo(NULL, "the whole cell would take %g s\n", search.seconds));
  if (plan->gigabytes > problem->memoryLimit) search.seconds = INFINITY;
  PetscCall(TilingOutlook(plan, TILING_LEFT, &search.near));
  for (PetscInt panels = 1; panels <= MOST_SEGMENT_PANELS && MayHaveSegments(plan); panels += 1 + panels / 8)
    PetscCall(TryUpright(&search, panels));
  for (PetscInt i = 0; i < LEVEL_SPACINGS; i++) PetscCall(TryLevel(&search, ldexp(spacing, (int)i)));
  if (!search.slicing.count) PetscFunctionReturn(PETSC_SUCCESS);
  Exchange(&search, &plan->slicing, plan->references);
  plan->how.compressFrom = PETSC_MAX_INT;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PlanDivideReference(const Problem *problem, Plan *plan)
{
  PetscFunctionBegin;
  if (!PlanMayDivide(problem, plan) || !OutlineUnknowns(plan->references)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ReferenceRemoveSlabs(plan, plan->references));
  PlanEstimateMemory(problem, plan);
  PetscCall(Slice(problem, plan));
  PlanEstimateMemory(problem, plan);
  PetscFunctionReturn(PETSC_SUCCESS);
}
