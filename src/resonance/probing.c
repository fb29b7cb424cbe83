/* Places sources along the edges of each cell, as far from every panel as the region allows. */
#include "probing.h"

/* These are empirical. Lengths are in the wavelength of the source's own medium. */
#define SPACING 0.5         /* along an edge */
#define FARTHEST 0.3        /* from the edge */
#define LEAST_CLEARANCE 0.6 /* from all other panels, over the distance from its own edge */
#define MOST_HALVINGS 12    /* of that distance */
#define FEWEST_SOURCES 12   /* that are tried along a cell's edges */
#define MOST_SOURCES 96     /* likewise, but for one in each region */
#define FREE_SOURCES 4      /* that are tried anywhere in a cell, which may have no edges */
#define MOST_EQUAL_CELLS 48 /* of one tiling, that get sources */

typedef struct {
  const Plan *plan;
  const CellMesh *mesh;
  double start; /* the x1 of the cell's left wall */
  PetscInt trials;
  RealList *points;
} Placing;

/* The next of a sequence that spreads evenly over (0, 1) and has no symmetry. */
static double Share(Placing *placing)
{
  return fmod(++placing->trials * PLASTIC_STEP, 1);
}

static double Clearance(const Placing *placing, PetscScalar point)
{
  const Outline *outline = &placing->mesh->outline;
  const Edges *edges = &placing->mesh->edges;
  double clearance = fmin(fmin(creal(point), outline->width - creal(point)),
                          fmin(outline->ceilings[ABOVE] - cimag(point), cimag(point) - outline->ceilings[BELOW]));

  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count && clearance > 0; edge++)
    clearance = fmin(clearance, Modulus(point - ArcPoint(&edge->arc, ArcNearest(&edge->arc, point))));
  return clearance;
}

static bool HoldsWaves(Medium medium)
{
  return !IsConductor(medium) && !IsOpaque(medium);
}

/* A source near a wall is left out, if the edge goes on to a better place. */
static PetscErrorCode PlaceBeside(Placing *placing, PetscInt face, double s, double distance, bool *placed)
{
  const Edges *edges = &placing->mesh->edges;
  const Arc *arc = &edges->edges[face / 2].arc;
  const PetscScalar slope = ArcSlope(arc, s), inward = (face % 2 ? -I : I) * slope / Modulus(slope);
  const double width = placing->mesh->outline.width;

  PetscFunctionBegin;
  for (PetscInt halving = 0; halving < MOST_HALVINGS; halving++, distance /= 2) {
    PetscScalar point = ArcPoint(arc, s) + distance * inward;
    const double margin = fmin(distance, width / 3);

    point = CMPLX(Clamp(creal(point), margin, width - margin), cimag(point));
    if (Clearance(placing, point) < LEAST_CLEARANCE * margin ||
        EdgesLocate(edges, point, 0).region != FaceRegion(edges, face))
      continue;
    PetscCall(AppendPoint(placing->points, placing->start + point));
    *placed = true;
    break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceAlongEdges(Placing *placing)
{
  const Physics *design = PlanDesign(placing->plan);
  const Edges *edges = &placing->mesh->edges;
  const double length = EdgesLength(edges), shortest = 2 * M_PI / placing->plan->structure.greatestWavenumber;
  const double spacing = Clamp(SPACING * shortest, 2 * length / MOST_SOURCES, length / FEWEST_SOURCES);
  Owned(FreeArray) bool *served = NULL;
  double owed = 0;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(design->count, &served));
  for (PetscInt face = 0; face < 2 * edges->count; face++) {
    const Medium medium = RegionMedium(design, FaceRegion(edges, face));
    const double own = 2 * Modulus(edges->edges[face / 2].arc.series[1]);

    if (!HoldsWaves(medium)) continue;
    owed = fmax(owed + own / spacing, !served[medium.region] || 2 * edges->count <= MOST_SOURCES);
    for (PetscInt i = 0; i < (PetscInt)owed; i++)
      PetscCall(PlaceBeside(placing, face, (1 + 3 * Share(placing)) / 5,
                            fmin(FARTHEST * 2 * M_PI / Modulus(medium.k), own) * (3 + Share(placing)) / 4,
                            &served[medium.region]));
    owed -= floor(owed);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In the middle of the cell, and at the heights of the structure's edges. */
static PetscErrorCode PlaceFreely(Placing *placing)
{
  const Structure *structure = &placing->plan->structure;
  const double width = placing->mesh->outline.width, margin = fmin(width, placing->plan->absorbers[ABOVE].gap) / 4;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < FREE_SOURCES; i++) {
    const double across = (1 + Share(placing)) / 3, up = fmod(placing->trials * Square(PLASTIC_STEP), 1);
    const PetscScalar point =
        CMPLX(width * across, structure->bottom + up * (structure->top + 2 * margin - structure->bottom));

    if (Clearance(placing, point) > margin &&
        !IsConductor(RegionMedium(PlanDesign(placing->plan), EdgesLocate(&placing->mesh->edges, point, 0).region)))
      PetscCall(AppendPoint(placing->points, placing->start + point));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PlaceInCell(Placing *placing, PetscInt cell, double start)
{
  PetscFunctionBegin;
  placing->mesh = &placing->plan->cellMeshes[PlanMeshOf(placing->plan, cell)];
  placing->start = start;
  PetscCall(PlaceAlongEdges(placing));
  PetscCall(PlaceFreely(placing));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A long run of one tiling's cells holds only modes that spread over many of them. */
static bool GetsSources(const Plan *plan, PetscInt cell)
{
  return cell % (1 + plan->cellCount / MOST_EQUAL_CELLS) == 0 || cell == plan->cellCount - 1 ||
         plan->meshOf[cell - 1] != plan->meshOf[cell] || plan->meshOf[cell + 1] != plan->meshOf[cell];
}

PetscErrorCode ProbingCreate(const Plan *plan, PetscInt side, SourceSums *sums)
{
  const Physics *design = PlanDesign(plan);
  Placing placing = {.plan = plan, .points = &sums->points};

  PetscFunctionBegin;
  if (side != IN_ROW) PetscCall(PlaceInCell(&placing, PlanGuideCell(plan, side), PlanEnd(plan, side)));
  for (PetscInt cell = 0; cell < plan->cellCount && side == IN_ROW; cell++)
    if (GetsSources(plan, cell)) PetscCall(PlaceInCell(&placing, cell, PlanCellStart(plan, cell)));
  PetscCall(BlockCreate(design->components * PointCount(sums->points), PROBING_SUMS, &sums->amplitudes));
  for (PetscInt i = 0; i < sums->amplitudes.rows; i++)
    for (PetscInt j = 0; j < PROBING_SUMS; j++)
      At(sums->amplitudes, i, j) = cexp(2 * M_PI * I * fmod(PLASTIC_STEP * Square(i + 1) * sqrt(j + 1), 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SourceSumsDestroy(SourceSums *sums)
{
  RealListDestroy(&sums->points);
  return BlockDestroy(&sums->amplitudes);
}
