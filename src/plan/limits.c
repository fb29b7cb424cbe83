/* Predicts the memory that a solve takes, and finds its largest share. */
#include "limits.h"
#include "cause.h"
#include "cell/compression.h"
#include "cell/scheme_alpert.h"
#include "cost.h"
#include "problem/orders.h"
#include "slabs.h"
#include "transient.h"

#define NODES_A_WAVELENGTH 8  /* below what the mesher gives, so that the rough check refuses nothing that fits */
#define COMPRESSED_LEAVES 2.0 /* entries that a compression holds for each unknown, over those in a leaf; empirical */

/* In matrix entries. A listed value stands in two levels' results, in the output's tree and in its JSON text; a value
   of a map in one level's, and in the tree with its parts. */
#define LISTED_COPIES 8
#define MAPPED_COPIES 3.5
#define RICHARDSON_COPIES 10 /* more, for a map that is extrapolated over PML lengths */
#define POINT_WORK 6         /* to place and evaluate a point */
#define INCIDENCE_WORK 200   /* an incidence's own branch of the tree */

/* Blocks of a wall's unknowns squared. */
#define MARCH_BLOCKS 20              /* about what one march holds */
#define LINK_BLOCKS (2 / WITH_CHECK) /* for each link of the row, which only one level joins at a time */
#define MERGE_BLOCKS 7               /* for each doubling of a link */

/* Low guesses for the rough estimate, which has no mesh. They are empirical. */
#define LEAST_ARC_NODES 6
#define GREATEST_BEND 0.25 /* that counts: see EdgeUnknowns() */
#define CORNER_ANGLE 1e-2  /* the turn between two edges from which they make a corner */
#define LEAST_WALL_NODES 20
#define PML_THINNING 50      /* the density of nodes on a wall over that in its PML */
#define SKELETON_THINNING 3  /* the density of nodes on an edge over that in its skeleton */
#define SLICED_ENTRIES 300   /* for each unknown of a sliced cell */
#define STACK_CELL_PERIODS 8 /* the width of a cell within a flat stack's defect */

/* A share of the memory, in matrix entries, with the options that make it large. */
typedef struct {
  double entries;
  const char *cause;
  Phrase (*explain)(const Problem *problem, const Plan *plan); /* in place of a fixed cause */
} Share;

/* The entries that the requested results take, and the largest share of them. */
static double ResultEntries(const Problem *problem, const Plan *plan, Share *largest)
{
  const double incidences = IncidenceCount(problem), grid = (double)problem->grid.columns * problem->grid.rows;
  const double fields = incidences * (problem->gradient ? 3 : 1);
  const Outline *periodic = plan->meshCount ? &plan->cellMeshes[PERIODIC_MESH].outline : &(Outline){.width = 0};
  const double orders =
      problem->thetas.count
          ? PlanHalves(plan) *
                (PlanSides(plan) * ListedPeriod(&plan->structure) * RadiatingWavenumber(PlanDesign(plan)) / M_PI + 2)
          : 0;
  const double modes = fmin(problem->blochModes, OutlineSize(periodic, BORDER_LEFT));
  const double flux = OutlineSize(periodic, BORDER_FLOOR) *
                      (problem->thetas.count ? plan->cellCount : fmin(plan->cellCount, incidences + plan->meshCount));
  const Share shares[] = {
      {grid * ((MAPPED_COPIES + RICHARDSON_COPIES * (plan->resolution.length > 0)) * fields + POINT_WORK),
       .cause = "the points of -grid, for each incidence"},
      {PointCount(problem->probes) * (LISTED_COPIES * fields + POINT_WORK),
       .cause = "the points of -probes, for each incidence"},
      {LISTED_COPIES * incidences * problem->angles.count, .cause = "the angles of the far field, for each incidence"},
      {LISTED_COPIES * incidences * problem->decayCells, .cause = "-decay_cells, for each incidence"},
      {incidences * (LISTED_COPIES * orders + MAPPED_COPIES * flux + INCIDENCE_WORK),
       .cause = "the number of incidences"},
      {2 * modes * grid, .cause = "the Bloch modes of -spectrum_modes, on -grid"}};
  double entries = 0;

  *largest = shares[0];
  for (PetscInt i = 0; i < LENGTH(shares); i++) {
    entries += shares[i].entries;
    if (shares[i].entries > largest->entries) *largest = shares[i];
  }
  return entries;
}

/* Sets the plan's gigabytes from these shares and the results. Without a row, the first check frees its matrices before
   the finer solve makes its own. */
static void AddUp(const Problem *problem, Plan *plan, PetscInt count, const Share shares[])
{
  Share largest;
  double entries = ResultEntries(problem, plan, &largest);

  for (PetscInt i = 0; i < count; i++) {
    entries += (!plan->hasRow && plan->resolution.level < 2 ? 1 : WITH_CHECK) * shares[i].entries;
    if (!(shares[i].entries <= largest.entries)) largest = shares[i];
  }
  plan->gigabytes = isnan(entries) ? INFINITY : entries * sizeof(PetscScalar) / 1e9;
  if (plan->gigabytes <= problem->memoryLimit) return;
  if (largest.explain) plan->largest = largest.explain(problem, plan);
  else snprintf(plan->largest.text, sizeof plan->largest.text, "%s", largest.cause);
}

/* A cell holds the share `fill` of its matrix, and its response to each unknown on its walls. A KSP copies that. */
static double CellEntries(double unknowns, double walls, double fill)
{
  return unknowns * (fill * (unknowns + walls) + walls);
}

static double CompressionEntries(const Plan *plan, double edges)
{
  const PetscInt components = PlanDesign(plan)->components;

  return edges / components >= plan->how.compressFrom ? COMPRESSED_LEAVES * LeafUnknowns(&plan->how, components) * edges
                                                      : 0;
}

/* For each cell of the row: the flux on its wall and, under plane waves, its forcing, for a batch of incidences. */
static double RowEntries(const Problem *problem, double wall, double cell)
{
  return (wall + (problem->thetas.count ? cell : 0)) * Clamp(IncidenceCount(problem), 1, INCIDENCES_AT_ONCE);
}

/* A low guess at the unknowns on some edges. Beyond the nodes for the waves, an arc with relative bulge b needs
   nepers/ln(1/b), and a corner nepers/2. */
static double EdgeUnknowns(const Plan *plan, const Edges *edges, double density)
{
  double unknowns = density * EdgesLength(edges);

  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++) {
    const Arc *arc = &edge->arc;
    const double bend = fmin(GREATEST_BEND, ArcBulge(arc, 1) / Modulus(arc->series[1]) / 2);

    unknowns += fmax(LEAST_ARC_NODES, -plan->resolution.nepers / log(bend + DBL_MIN));
    if (edge > edges->edges && fabs(carg(ArcSlope(arc, 0) / ArcSlope(&edge[-1].arc, 1))) > CORNER_ANGLE)
      unknowns += plan->resolution.nepers / 2;
  }
  return unknowns;
}

PetscErrorCode PlanEstimateMemoryRoughly(const Problem *problem, Plan *plan)
{
  const Structure *structure = &plan->structure;
  const double density = NODES_A_WAVELENGTH * structure->greatestWavenumber / (2 * M_PI), T = structure->period;
  const double span = structure->to - structure->from - (structure->grating.to - structure->grating.from);
  const double spanned = structure->hasDefect ? fmax(1, span / T + 2) : 1;
  const bool oneCurve = RulesOf(structure)->mostCrossings == 1; /* then a wall may stand on its crest */
  const double height =
      PlanClearHeight(plan) + (oneCurve ? 0 : structure->top - structure->bottom - PlanSlabThickness(plan));
  double wall = NODES_A_WAVELENGTH *
                    (height + Modulus(StretchThickness(plan->absorbers[ABOVE].stretch)) / PML_THINNING) /
                    Wavelength(problem) +
                LEAST_WALL_NODES;
  const double repeated = EdgeUnknowns(plan, &structure->tile, density),
               tiles = oneCurve || !structure->hasDefect ? structure->last - structure->first + 1 : spanned;
  double floor =
      fmax(repeated, (EdgeUnknowns(plan, &structure->local, density) - repeated * fmax(0, tiles - spanned)) / spanned);
  double lid = density * T / 2, from, to;

  PetscFunctionBegin;
  if (plan->how.scheme == &SchemeAlpert) wall = 2 * (floor = lid = problem->points);
  DisturbedStretch(problem, structure, &from, &to);
  const double kept = floor >= plan->how.compressFrom
                          ? fmin(floor, density * EdgesLength(&structure->tile) / SKELETON_THINNING)
                          : floor;
  const double whole =
      CompressionEntries(plan, floor) + CellEntries(2 * wall + lid + kept, 2 * wall, 1) + MARCH_BLOCKS * wall * wall;
  const Share shares[] = {
      {PlanMayDivide(problem, plan) ? fmin(whole, SLICED_ENTRIES * (2 * wall + lid + floor)) : whole,
       .explain = CellCause},
      {LINK_BLOCKS * wall * wall * span / (StructureIsStack(structure) ? STACK_CELL_PERIODS * T : T) +
           RowEntries(problem, wall, wall) * (to - from) / LongestPeriod(structure),
       .explain = RowCause}};
  AddUp(problem, plan, LENGTH(shares), shares);
  CheckInput(plan->gigabytes > problem->memoryLimit || plan->absorbers[ABOVE].reach < FARTHEST_TILE * T,
             "-%sprobes or -%sgrid reaches more than %g periods from the defect", Prefix(problem->owner),
             Prefix(problem->owner), FARTHEST_TILE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static double EdgeEntries(const Plan *plan, const Outline *outline)
{
  return CompressionEntries(plan, OutlineUnknowns(outline) - OutlineOpenUnknowns(outline));
}

static void EstimateMemory(const Problem *problem, bool crowded, Plan *plan)
{
  const double wall = OutlineSize(&plan->cellMeshes[PERIODIC_MESH].outline, BORDER_LEFT);
  const double reference = CostOfReference(problem, plan, PERI_LEFT).entries;
  Share shares[] = {
      {PlanSides(plan) * (MARCH_BLOCKS * wall * wall + reference), .explain = CellCause},
      {wall * wall * (LINK_BLOCKS * plan->linkCount + MERGE_BLOCKS * plan->mergeCount) +
           RowEntries(problem, wall, OutlineUnknowns(PlanGuideOutline(plan, PERI_LEFT))) * plan->cellCount,
       .explain = RowCause}};

  if (!plan->hasRow) {
    shares[0].entries = reference + EdgeEntries(plan, plan->references);
    shares[1].entries = 0;
  }
  if (plan->hasRow) shares[1].entries += PlanChooseTransientCells(problem, crowded, plan);
  for (PetscInt i = 0; i < plan->meshCount && plan->hasRow; i++) {
    const Outline *outline = &plan->cellMeshes[i].outline;
    const double walls = OutlineSize(outline, BORDER_LEFT) + OutlineSize(outline, BORDER_RIGHT);

    shares[i >= FEW_MESHES].entries +=
        EdgeEntries(plan, outline) +
        (plan->cellMeshes[i].transient
             ? TransientEntries(problem, &plan->cellMeshes[i])
             : CellEntries(OutlineOpenUnknowns(outline) + CompressedUnknowns(&plan->how, outline), walls,
                           problem->steeredCells ? 1 : MatrixFill(plan, outline)));
  }
  AddUp(problem, plan, LENGTH(shares), shares);
}

/* The coarsest level must leave room for the next, which may be crowded too. */
void PlanEstimateMemory(const Problem *problem, Plan *plan)
{
  EstimateMemory(problem, false, plan);
  if (plan->gigabytes > problem->memoryLimit * (plan->resolution.level ? 1 : WITH_CHECK - 1))
    EstimateMemory(problem, true, plan);
}
