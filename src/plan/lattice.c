/* Searches for the standard walls that need the fewest unknowns. */
#include "lattice.h"
#include "rules.h"
#include "section.h"

#define MOST_GAPS 32       /* between vertices, whose middles are candidates too */
#define NARROWEST_GAP 1e-6 /* of a period: a narrower gap gives no candidate */
#define LOOSE_STRIDE 4     /* a loose plan takes one of so many even steps, unless no wall can stand there */

/* The cost of a wall. These are empirical. */
#define STEPS_A_PANEL 4
#define MOST_PANELS 1e4 /* at which counting stops */
#define TOUCHING 1e-9   /* of a period: a wall this near a singular point cannot stand */
#define REACH_PERIODS 2 /* singular points count within so many periods and one wavelength */

/* A standard wall needs a clearance of the lesser of these shares. Empirical. */
#define SCALE_SHARE 0.2     /* of LateralScale() */
#define CLEARANCE_SHARE 0.7 /* of its clearance in the tiling without defects */

#define END_SLACK_SHARE 0.125 /* of StructureSlack(): a wall this far within a defect's end is still clear of it */
#define WHOLE_PERIODS 1e-13   /* a count of periods this near a whole number is whole, but for rounding */
#define END_TRIALS 4          /* standard walls that are tried, outward, for each end of the row */
#define COST_TIE 1e-6         /* costs this close are equal, so that rounding does not choose the wall */

/* An independent check takes the best candidate that is far from the usual wall, or else shifts that wall. */
#define INDEPENDENT_DISTANCE 0.1 /* of a period */
#define INDEPENDENT_SHIFT 0.25   /* of its clearance, or of a period if that is less */

/* Estimates the panels on a part of a wall, by walking up it in steps of 1/(2/d + k/2), where d is the distance to the
   singular points. Lowers `clearance` to the least d. */
static double LineCost(const WallSearch *search, const Singularities *near, const Arc *line, double *clearance)
{
  const double top = cimag(line->end);
  double cost = 0, x2 = cimag(line->start);

  while (x2 < top && cost < MOST_PANELS) {
    const double distance = SingularitiesClearance(near, CMPLX(0, x2));
    const double step = 1 / (2 / distance + search->how->accuracy.k / 2);

    *clearance = fmin(*clearance, distance);
    if (distance < TOUCHING * search->structure->period) return INFINITY;
    cost += fmin(1, (top - x2) / step) / STEPS_A_PANEL;
    x2 += step;
  }
  return cost;
}

PetscErrorCode WallCost(const WallSearch *search, PetscInt tiling, double x1, double *cost, double *clearance)
{
  const Structure *structure = tiling == NO_TILING ? search->structure : &search->structure->tilings[tiling];
  const double reach = REACH_PERIODS * LongestPeriod(structure) + Wavelength(search->problem);
  Singularities all, near = {0};
  Edges section;
  double slant;

  PetscFunctionBegin;
  *cost = INFINITY;
  *clearance = 0;
  PetscCall(SectionAt(structure, x1, search->heights, &section, &slant));
  if (!section.count) PetscFunctionReturn(PETSC_SUCCESS);
  if (tiling == NO_TILING) PetscCall(LandmarksNear(search->landmarks, structure, x1, x1, x1, &all));
  else PetscCall(LandmarksOfTiling(search->landmarks, search->structure, tiling, x1, x1, x1, &all));
  for (PetscInt i = 0; i < all.count; i++) {
    const bool graded = search->how->scheme->wallsInCorners && all.points[i].kind == SINGULAR_JOINT &&
                        fabs(creal(all.points[i].position)) < StructureSlack(structure, x1);

    if (!graded && fabs(creal(all.points[i].position)) < reach) Append(near.points, near.count, all.points[i]);
  }
  *cost = RulesOf(structure)->slantCost * slant + RulesOf(structure)->stratumCost * section.count;
  *clearance = INFINITY;
  for (PetscInt i = 0; i < section.count; i++) *cost += LineCost(search, &near, &section.edges[i].arc, clearance);
  PetscCall(SingularitiesDestroy(&all));
  PetscCall(SingularitiesDestroy(&near));
  PetscCall(EdgesDestroy(&section));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LatticeWallCost(const WallSearch *search, const Lattice *lattice, PetscInt j, double *cost)
{
  const Structure *structure = search->structure;
  const double margin = fmin(SCALE_SHARE * LateralScale(search->problem, &structure->tilings[lattice->tiling]),
                             CLEARANCE_SHARE * lattice->clearance);
  const double x1 = LatticeWall(lattice, j), slack = END_SLACK_SHARE * StructureSlack(structure, x1);
  double clearance;

  PetscFunctionBegin;
  *cost = INFINITY;
  if (lattice->tiling != TILING_GRATING && structure->hasDefect && x1 > structure->from + slack &&
      x1 < structure->to - slack)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WallCost(search, NO_TILING, x1, cost, &clearance));
  if (clearance < margin) *cost = INFINITY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces `best` by the lattice through x1 if that is cheaper. Its cost is the greatest among its periodic wall and
   the row's end walls, plus one for each cell that it adds to the row. */
static PetscErrorCode TryOrigin(const WallSearch *search, double x1, Lattice *best)
{
  const double T = best->period;
  Lattice trial = {.tiling = best->tiling, .origin = x1, .period = T};
  double overhead = 0; /* a cell more in the row costs about as much as a panel more on every wall */

  PetscFunctionBegin;
  PetscCall(WallCost(search, trial.tiling, x1, &trial.cost, &trial.clearance));
  if (trial.cost >= best->cost) PetscFunctionReturn(PETSC_SUCCESS);
  trial.ends[0] = (PetscInt)floor((search->from - x1) / T + WHOLE_PERIODS) + 1;
  trial.ends[1] = PetscMax((PetscInt)ceil((search->to - x1) / T - WHOLE_PERIODS), trial.ends[0]) - 1;
  for (PetscInt side = 0; side < 2; side++) {
    double cost = INFINITY;

    if (SideTiling(search->structure, side) != trial.tiling) continue;
    for (PetscInt step = 0; step < END_TRIALS && isinf(cost); step++) {
      trial.ends[side] += side ? 1 : -1;
      PetscCall(LatticeWallCost(search, &trial, trial.ends[side], &cost));
    }
    trial.cost = fmax(trial.cost, cost);
    overhead += fabs(LatticeWall(&trial, trial.ends[side]) - (side ? search->to : search->from)) / T;
  }
  trial.cost += floor(overhead + fmod((search->to - search->from) / T, 1) + COST_TIE);
  if (trial.cost < best->cost * (1 - COST_TIE)) *best = trial;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first candidate is the paper's wall. Then come even steps over a period, and the middles of the gaps between
   vertices, which may be the only places free of corners and overhangs. Many gaps are split into at most MOST_GAPS
   runs, of which each gives its widest. */
static PetscErrorCode Candidates(const Structure *structure, double preferred, RealList *list)
{
  const double T = structure->period, start = structure->origin;
  const PetscInt count = StructureIsStack(structure) ? 0 : structure->tile.count, run = 1 + count / MOST_GAPS;
  double *vertices;

  PetscFunctionBegin;
  *list = (RealList){0};
  Append(list->values, list->count, start + remainder(preferred - start, T));
  for (PetscInt i = 0; i < CANDIDATES; i++) Append(list->values, list->count, start + T * i / CANDIDATES);
  PetscCall(PetscCalloc1(count + 1, &vertices));
  for (PetscInt i = 0; i < count; i++)
    vertices[i] = start + remainder(creal(structure->tile.edges[i].arc.end) - start, T);
  PetscCall(PetscSortReal(count, vertices));
  vertices[count] = vertices[0] + T;
  for (PetscInt first = 0; first < count; first += run) {
    const double *widest = &vertices[first];

    for (const double *gap = widest; gap < &vertices[PetscMin(first + run, count)]; gap++)
      if (gap[1] - gap[0] > widest[1] - widest[0]) widest = gap;
    if (widest[1] - widest[0] > NARROWEST_GAP * T) Append(list->values, list->count, (widest[0] + widest[1]) / 2);
  }
  PetscCall(PetscFree(vertices));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LatticeChoose(const WallSearch *search, PetscInt tiling, Resolution resolution, Lattice *best)
{
  const Structure *whole = search->structure, *own = &whole->tilings[tiling];
  const double T = own->period;
  PeriProfile profile =
      tiling == TILING_GRATING ? search->problem->left.defect : ProblemSide(search->problem, tiling)->surface;
  Lattice other = {.tiling = tiling, .period = T, .cost = INFINITY};
  RealList candidates;

  PetscFunctionBegin;
  *best = other;
  if (resolution.followsUser && !isnan(search->problem->wall) && tiling != TILING_GRATING) {
    PetscCall(TryOrigin(search, own->origin + remainder(search->problem->wall - own->origin, T), best));
    CheckInput(isfinite(best->cost), "-%scell_wall %g: a wall must %s, and away from its corners",
               Prefix(search->problem->owner), search->problem->wall, RulesOf(whole)->demand);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (resolution.knowsWall && tiling == TILING_LEFT) PetscCall(TryOrigin(search, resolution.wall, best));
  if (isfinite(best->cost)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Candidates(own, whole->hasDefect ? whole->from : -T / 2, &candidates));
  for (PetscInt i = 0; i < candidates.count && resolution.loose; i++)
    if (i > CANDIDATES || i % LOOSE_STRIDE == 1) PetscCall(TryOrigin(search, candidates.values[i], best));
  const bool found = isfinite(best->cost);
  for (PetscInt i = 0; i < candidates.count && !found && !(search->how->scheme->wallsInCorners && isfinite(best->cost));
       i++)
    PetscCall(TryOrigin(search, candidates.values[i], best));
  for (PetscInt i = 0; i < candidates.count && resolution.independent && isfinite(best->cost); i++)
    if (fabs(remainder(candidates.values[i] - best->origin, T)) > INDEPENDENT_DISTANCE * T)
      PetscCall(TryOrigin(search, candidates.values[i], &other));
  PetscCall(PetscFree(candidates.values));
  if (resolution.independent && isfinite(best->cost) && isinf(other.cost))
    PetscCall(TryOrigin(search, best->origin + INDEPENDENT_SHIFT * fmin(best->clearance, T), &other));
  if (isfinite(other.cost)) *best = other;
  CheckInput(isfinite(best->cost), "-%s%s: the surface overhangs everywhere; some vertical line must meet it only once",
             Prefix(profile), ProfileOrigin(profile));
  PetscFunctionReturn(PETSC_SUCCESS);
}
