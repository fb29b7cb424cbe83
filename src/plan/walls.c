/* Places each standard wall that can stand, and replaces the others by walls with meshes of their own. */
#include "walls.h"
#include "rules.h"
#include "section.h"

#define NARROWEST 0.2 /* the width of a cell, as a share of the shorter period of its walls */

/* The search for a wall in place of a standard one. These are empirical. */
#define AHEAD_PERIODS 20               /* over which the unknowns beyond the wall are counted, at most */
#define OWN_TRIALS (CANDIDATES - 3)    /* places, alternately right and left, all within half a period */
#define OWN_STEPS (CANDIDATES + 0.137) /* in a period; not whole, so as to miss a table's evenly spaced points */
#define LEAST_SAVING 0.1               /* panels that a farther place must save */

/* Estimates the unknowns on the edges and the lids between two x1: one for each radian of phase, and `nepers` more for
   each edge. Lids and interfaces count twice. */
static PetscErrorCode UnknownsBetween(const WallSearch *search, double from, double to, double *unknowns)
{
  const Accuracy accuracy = search->how->accuracy;
  Edges edges;

  PetscFunctionBegin;
  PetscCall(StructureEdges(search->structure, from, 0, to - from, &edges));
  *unknowns = 2 * accuracy.k * (to - from);
  for (const Edge *edge = edges.edges; edge < edges.edges + edges.count; edge++)
    *unknowns +=
        (edge->right == CONDUCTOR ? 1 : 2) * (accuracy.nepers + accuracy.k * Modulus(edge->arc.end - edge->arc.start));
  PetscCall(EdgesDestroy(&edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a wall at x1 leaves enough unknowns on both sides to pay for itself. Walls through several media are large,
   and a flat stack's period is short, so such cells may span several periods. The wall also adds 2 `nepers` unknowns on
   each interface that it cuts, and each side must have twice that. */
static PetscErrorCode IsWorthCutting(const WallSearch *search, double behind, double x1, double ahead, bool *worth)
{
  double least = RulesOf(search->structure)->leastCellUnknowns, unknowns;
  Edges section;

  PetscFunctionBegin;
  *worth = least == 0;
  if (*worth) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SectionAt(search->structure, behind, search->heights, &section, NULL));
  least = fmax(least, 4 * search->how->accuracy.nepers * (section.count - 1));
  PetscCall(EdgesDestroy(&section));
  PetscCall(UnknownsBetween(search, behind, x1, &unknowns));
  if (unknowns < least) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(UnknownsBetween(search, x1, fmin(ahead, x1 + AHEAD_PERIODS * search->structure->period), &unknowns));
  *worth = unknowns > least;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the cheapest wall within half a period of a standard one that cannot stand. It may cost more than a standard
   wall by one panel, and by one more for each period since the last wall; otherwise none is added. */
static PetscErrorCode AddOwnWall(const WallSearch *search, const Lattice *lattice, double place, double ahead,
                                 Walls *walls)
{
  const double T = lattice->period, behind = walls->walls[walls->count - 1].x1;
  double least = INFINITY, cost, clearance;
  bool worth = place > behind && place < ahead;
  Wall best = {0};

  PetscFunctionBegin;
  if (worth) PetscCall(IsWorthCutting(search, behind, place, ahead, &worth));
  if (!worth) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < OWN_TRIALS; i++) {
    const PetscInt steps = i % 2 ? (i + 1) / 2 : -i / 2;
    const Wall wall = {place + T * steps / OWN_STEPS, NO_TILING};

    if (fmin(wall.x1 - behind, ahead - wall.x1) < NARROWEST * T) continue;
    PetscCall(WallCost(search, NO_TILING, wall.x1, &cost, &clearance));
    if (cost < least - LEAST_SAVING) {
      least = cost;
      best = wall;
    }
    if (least < lattice->cost) break;
  }
  if (least < lattice->cost + 1 + (best.x1 - behind) / T) Append(walls->walls, walls->count, best);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a standard wall is so far from every seam and source that it needs no test. */
static bool IsRemote(const WallSearch *search, double x1, double period)
{
  double seams[2][2];

  for (PetscInt i = 0; i < StructureSeams(search->structure, seams); i++)
    if (x1 > seams[i][0] - period && x1 < seams[i][1] + period) return false;
  for (PetscInt i = 0; i < PointCount(search->problem->sources); i++)
    if (fabs(creal(PointAt(search->problem->sources, i)) - x1) < period) return false;
  return true;
}

/* The tiling whose standard walls would stand at x1. */
static PetscInt TilingAt(const Structure *structure, double x1)
{
  if (x1 > structure->grating.from && x1 < structure->grating.to) return TILING_GRATING;
  return x1 > structure->parts.joint ? TILING_RIGHT : TILING_LEFT;
}

/* A standard wall's place, whether or not it can stand there. */
typedef struct {
  double x1; /* first, to sort by */
  PetscInt tiling;
  bool stands;
} Site;

typedef struct {
  PetscInt count;
  Site *sites;
} Sites;

/* Appends the sites of a lattice that lie strictly within the row. */
static PetscErrorCode AddSites(const WallSearch *search, const Lattice *lattice, const double row[2], Sites *list)
{
  const double T = lattice->period;

  PetscFunctionBegin;
  for (PetscInt j = (PetscInt)ceil((row[0] - lattice->origin) / T + NARROWEST);
       LatticeWall(lattice, j) < row[1] - NARROWEST * T; j++) {
    const double x1 = LatticeWall(lattice, j);
    double cost = 0;

    if (TilingAt(search->structure, x1) != lattice->tiling) continue;
    if (!IsRemote(search, x1, T)) PetscCall(LatticeWallCost(search, lattice, j, &cost));
    Append(list->sites, list->count, ((Site){x1, lattice->tiling, isfinite(cost)}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Turns the sorted sites into walls. The last site is the row's right end. */
static PetscErrorCode PlaceWalls(const WallSearch *search, const Lattice lattices[], Sites list, Walls *walls)
{
  const Site *last = &list.sites[list.count - 1], *ahead = list.sites;

  PetscFunctionBegin;
  for (const Site *site = list.sites; site <= last; site++) {
    const Lattice *lattice = &lattices[site->tiling];

    while (ahead < site || !ahead->stands) ahead++;
    if (!site->stands) PetscCall(AddOwnWall(search, lattice, site->x1, ahead->x1, walls));
    else if (site == last || site->x1 - walls->walls[walls->count - 1].x1 > NARROWEST * lattice->period)
      Append(walls->walls, walls->count, ((Wall){site->x1, site->tiling}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WallsChoose(const Problem *problem, const Structure *structure, const Discretisation *how,
                           const double heights[2], Resolution resolution, Walls *walls)
{
  WallSearch search = {problem, structure, how, &walls->landmarks, heights, 0, 0};
  Lattice lattices[TILINGS] = {{0}}, *right = &lattices[SideTiling(structure, PERI_RIGHT)];
  Sites list = {0};

  PetscFunctionBegin;
  *walls = (Walls){0};
  DisturbedStretch(problem, structure, &search.from, &search.to);
  PetscCall(LandmarksFind(problem, structure, &walls->landmarks));
  for (PetscInt i = 0; i < TILINGS; i++) {
    if (!StructureHasTiling(structure, i)) continue;
    PetscCall(LatticeChoose(&search, i, resolution, &lattices[i]));
    walls->origins[i] = lattices[i].origin;
  }
  double row[2] = {LatticeWall(lattices, lattices->ends[0]), LatticeWall(right, right->ends[1])};
  if (row[1] - row[0] < NARROWEST * fmin(lattices->period, right->period))
    row[1] = LatticeWall(right, right->ends[1] + 1);
  for (PetscInt i = 0; i < TILINGS; i++)
    if (StructureHasTiling(structure, i)) PetscCall(AddSites(&search, &lattices[i], row, &list));
  Append(list.sites, list.count, ((Site){row[1], right->tiling, true}));
  qsort(list.sites, list.count, sizeof *list.sites, CompareReals);
  Append(walls->walls, walls->count, ((Wall){row[0], TILING_LEFT}));
  PetscCall(PlaceWalls(&search, lattices, list, walls));
  PetscCall(PetscFree(list.sites));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WallsDestroy(Walls *walls)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(walls->walls));
  PetscCall(LandmarksDestroy(&walls->landmarks));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt WallsFind(const Walls *walls, double x1)
{
  PetscInt below = -1, above = walls->count;

  while (above - below > 1) *(walls->walls[(below + above) / 2].x1 <= x1 ? &below : &above) = (below + above) / 2;
  return below;
}
