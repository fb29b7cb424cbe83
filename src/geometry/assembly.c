/* Builds a structure: paints one period of each tiling, and the local edges that join the tilings. */
#include "assembly.h"
#include "coating.h"
#include "gap_plasmon.h"
#include "grating.h"
#include "regions.h"
#include "sheets.h"

/* The width of a flat stack's cells, in halves of the shortest wavelength. Below 1, no guided mode is folded among the
   radiating ones. No small multiple of it is a whole number. */
#define STACK_CELL_WIDTH 0.8137

static void Widen(double *low, double *high, double from, double to)
{
  *low = fmin(*low, from);
  *high = fmax(*high, to);
}

/* Sets the period and the origin of a tiling, whose parts are in sides[0]. `level` says that an earlier painting showed
   only horizontal edges. */
static void FindPeriod(Structure *tiling, bool level)
{
  const Arrangement *own = tiling->parts.sides;
  const Surface *surface = &own->interfaces->surface;

  tiling->flat = !tiling->parts.corrugates && !ArrangementHasStrips(own);
  for (PetscInt i = 0; i < own->interfaceCount; i++) tiling->flat &= SurfaceIsFlat(&own->interfaces[i].surface);
  for (PetscInt i = 0; i < own->bodyCount; i++) tiling->flat &= !own->bodies[i].periodic;
  tiling->flat |= level;
  tiling->slowestMode = PhysicsHasLoss(tiling->parts.design) && !tiling->parts.modesMatter
                            ? tiling->greatestWavenumber
                            : LayersSlowestMode(&tiling->parts, own);
  const bool stack = StructureIsStack(tiling);
  tiling->period = stack ? STACK_CELL_WIDTH * M_PI / fmax(tiling->slowestMode, fabs(tiling->parts.blochWavenumber))
                         : surface->period;
  tiling->origin = stack ? -tiling->period / 2 : creal(CurveStart(&surface->tile));
}

static void StartTilings(Structure *structure, GratingRange grating)
{
  for (PetscInt i = 0; i < TILINGS; i++) {
    Structure *tiling = &structure->tilings[i];

    const bool level = i != TILING_GRATING && tiling->flat;
    *tiling = (Structure){.parts = structure->parts,
                          .greatestWavenumber = structure->greatestWavenumber,
                          .bare = structure->bare,
                          .tilings = tiling};
    tiling->parts.sides[0] = structure->parts.sides[i == TILING_GRATING ? grating.side : SideTiling(structure, i)];
    tiling->parts.joint = INFINITY;
    FindPeriod(tiling, level);
  }
  structure->slowestMode = structure->tilings->slowestMode;
  structure->period = structure->tilings->period;
  structure->origin = structure->tilings->origin;
  structure->grating.from = grating.from;
  structure->grating.to = grating.to;
  if (!grating.endless) return;
  Structure *own = &structure->tilings[TILING_GRATING];
  own->flat = false;
  own->period = grating.endless->period;
  own->origin = creal(CurveStart(&grating.endless->tile));
}

static void FindDefects(Structure *structure)
{
  const Parts *parts = &structure->parts;
  const Surface *surface = &parts->sides->interfaces->surface;

  double ends[2];

  structure->differs = StructureSides(structure) > 1;
  for (PetscInt side = 0; side < PartsSides(parts); side++) {
    const Arrangement *own = &parts->sides[side];

    for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++)
      structure->differs |= interface->surface.differs;
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++)
      structure->differs |= !body->periodic || body->missing.count;
  }
  structure->precision = PartsPrecision(parts);
  PartsDefectExtent(parts, ends);
  structure->hasDefect = ends[0] <= ends[1];
  structure->defectLeft = structure->hasDefect ? ends[0] : 0;
  structure->defectRight = structure->hasDefect ? ends[1] : 0;
  structure->from = structure->bare ? surface->from : structure->defectLeft;
  structure->to = structure->bare ? surface->to : structure->defectRight;
}

/* How far beyond a range to gather curves: the width of the widest shape that repeats, and some clearance. */
static double PaintMargin(const Structure *tiling, const Surface *endless)
{
  const Arrangement *own = tiling->parts.sides;
  double margin = 0;

  for (PetscInt i = 0; i < own->interfaceCount && !StructureIsStack(tiling); i++) {
    const Surface *surface = &own->interfaces[i].surface;

    if (endless) surface = FollowsGrating(surface, endless) ? surface->grating : endless;
    margin = fmax(margin, surface->right - surface->left);
  }
  for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++)
    if (body->periodic) margin = fmax(margin, creal(body->high - body->low));
  return TILE_CLEARANCE * tiling->period + margin;
}

static PetscInt TileAt(const Structure *tiling, double x1)
{
  return (PetscInt)floor((x1 - StructureStart(tiling)) / tiling->period);
}

/* Puts one end of a range at the start of a tile, in the tiling of this number. */
static void SetEnd(PaintRange *range, PetscInt end, const Structure *structure, PetscInt number, PetscInt tile)
{
  const Structure *tiling = &structure->tilings[number];

  range->ends[end] = StructureStart(tiling) + tile * tiling->period;
  range->cuts[end] = number == TILING_GRATING || StructureIsStack(tiling);
}

static PetscErrorCode PaintWithSheets(const Parts *parts, const PaintRange *range, Edges *edges)
{
  const PetscInt first = edges->count;

  PetscFunctionBegin;
  PetscCall(PartsPaintCoated(parts, range, edges));
  PetscCall(PartsLaySheets(parts, range, first, edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Paints the edges that replace the tiles round the defects: in one range, or in one at each end of a finite
   grating. */
static PetscErrorCode PaintLocal(Structure *structure, const double margins[], PaintRange range)
{
  const PetscInt right = SideTiling(structure, TILING_RIGHT);
  const Structure *grating = &structure->tilings[TILING_GRATING];
  const bool hasGrating = StructureHasGrating(structure);

  PetscFunctionBegin;
  structure->first = TileAt(structure->tilings, structure->defectLeft - margins[TILING_LEFT]);
  structure->last = TileAt(&structure->tilings[right], structure->defectRight + margins[right]);
  structure->grating.first = hasGrating ? TileAt(grating, structure->grating.from + margins[TILING_GRATING]) + 1 : 1;
  structure->grating.last = hasGrating ? TileAt(grating, structure->grating.to - margins[TILING_GRATING]) - 1 : 0;
  if (!structure->hasDefect) PetscFunctionReturn(PETSC_SUCCESS);
  SetEnd(&range, 0, structure, TILING_LEFT, structure->first);
  if (structure->grating.first <= structure->grating.last) {
    SetEnd(&range, 1, structure, TILING_GRATING, structure->grating.first);
    PetscCall(PaintWithSheets(&structure->parts, &range, &structure->local));
    SetEnd(&range, 0, structure, TILING_GRATING, structure->grating.last + 1);
  }
  SetEnd(&range, 1, structure, right, structure->last + 1);
  PetscCall(PaintWithSheets(&structure->parts, &range, &structure->local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Paint(Structure *structure, const Surface *endless, double slack)
{
  PaintRange local = {.slack = slack, .perturbed = true};
  double margins[TILINGS] = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < TILINGS; i++) {
    Structure *tiling = &structure->tilings[i];
    PaintRange range = {.slack = slack, .endless = i == TILING_GRATING ? endless : NULL};

    if (!StructureHasTiling(structure, i)) continue;
    range.margin = margins[i] = PaintMargin(tiling, range.endless);
    local.margin = fmax(local.margin, range.margin);
    for (PetscInt end = 0; end < 2; end++) SetEnd(&range, end, structure, i, end);
    PetscCall(PaintWithSheets(&tiling->parts, &range, &tiling->tile));
  }
  PetscCall(PaintLocal(structure, margins, local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void WidenToEdges(Structure *structure, const Edges *edges, double *left, double *right)
{
  for (Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++) {
    PetscScalar low, high;

    CurveBounds(&(Curve){1, &edge->arc}, &low, &high);
    Widen(&structure->bottom, &structure->top, cimag(low), cimag(high));
    Widen(left, right, creal(low), creal(high));
  }
}

/* Whether all edges are horizontal lines. That is so too if each profile that is not flat is hidden, or has the same
   material above and below. */
static bool AreLevel(const Edges *edges)
{
  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++)
    if (!ArcIsStraight(&edge->arc) || cimag(edge->arc.series[1]) != 0) return false;
  return true;
}

/* Finds each tiling's extent in x1, and gives all of them the top and bottom of the whole structure. */
static void FindBounds(Structure *structure)
{
  Structure *tilings = structure->tilings;

  structure->bottom = INFINITY;
  structure->top = -INFINITY;
  WidenToEdges(structure, &structure->local, &structure->left, &structure->right);
  for (Structure *tiling = tilings; tiling < tilings + TILINGS; tiling++) {
    tiling->left = tiling->right = tiling->origin;
    WidenToEdges(structure, &tiling->tile, &tiling->left, &tiling->right);
  }
  if (structure->bottom > structure->top) structure->bottom = structure->top = 0;
  for (Structure *tiling = tilings; tiling < tilings + TILINGS; tiling++) {
    tiling->bottom = structure->bottom;
    tiling->top = structure->top;
    tiling->flat |= !tiling->bare && !structure->parts.corrugates && !ArrangementHasStrips(tiling->parts.sides) &&
                    AreLevel(&tiling->tile);
  }
  structure->tile = tilings->tile;
  structure->left = tilings->left;
  structure->right = tilings->right;
  structure->flat = tilings->flat && StructureSide(structure, TILING_RIGHT)->flat;
}

static bool HaveSameMedia(const Physics *design, const Edge *one, const Edge *other)
{
  const Substance media[] = {RegionMedium(design, one->left).substance,  RegionMedium(design, other->left).substance,
                             RegionMedium(design, one->right).substance, RegionMedium(design, other->right).substance,
                             LawMedium(design, one->law).substance,      LawMedium(design, other->law).substance};

  for (PetscInt i = 0; i < LENGTH(media); i += 2)
    if (!SubstanceEqual(media[i], media[i + 1])) return false;
  return PetscMin(one->law, LAW_COUNT) == PetscMin(other->law, LAW_COUNT);
}

/* Whether every edge, at a few points along it, lies on one of the others with the same media and law. */
static bool LieOn(const Physics *design, const Edges *edges, const Edges *others, double slack)
{
  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++)
    for (PetscInt i = 0; i <= edge->arc.terms; i++) {
      const Whereabouts where =
          EdgesLocate(others, ArcPoint(&edge->arc, (i + OFF_CENTRE) / (edge->arc.terms + 1)), slack);

      if (where.edge < 0 || !HaveSameMedia(design, &others->edges[where.edge], edge)) return false;
    }
  return true;
}

/* Whether the structure has the edges of one of its tilings, between two values of x1. */
static PetscErrorCode FollowsTiling(const Structure *structure, PetscInt tiling, double from, double to, double slack,
                                    bool *follows)
{
  Owned(EdgesDestroy) Edges with = {0}, without = {0};

  PetscFunctionBegin;
  PetscCall(StructureEdges(structure, 0, from, to, &with));
  PetscCall(StructureEdges(&structure->tilings[tiling], 0, from, to, &without));
  *follows =
      LieOn(structure->parts.design, &with, &without, slack) && LieOn(structure->parts.design, &without, &with, slack);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define COMPARED_PERIODS 2    /* right of a junction, so that a whole tile is among them */
#define MOST_COMPARED_TILES 8 /* a longer finite grating is taken to differ, to save time */

/* Decides whether the structure differs from its left tiling, by comparing their edges. It may not: a defect may be
   hidden or have the material of its surroundings, and the sides of a junction may be the same. */
static PetscErrorCode FindDifference(Structure *structure)
{
  const double T = StructureSide(structure, TILING_RIGHT)->period;
  const double from = structure->defectLeft - EDGE_MARGIN * structure->period,
               to = structure->defectRight + (StructureSides(structure) > 1 ? COMPARED_PERIODS : EDGE_MARGIN) * T;
  const double rounding = SAME_CURVE_ROUNDINGS * StructureRounding(structure, fmax(-from, to));
  bool follows;

  PetscFunctionBegin;
  if (T != structure->period || structure->grating.last > structure->grating.first + MOST_COMPARED_TILES)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FollowsTiling(structure, TILING_LEFT, from, to, rounding, &follows));
  structure->differs = !follows;
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define WIDEST_DEFECT 1e6 /* periods; a wider one is taken for a mistake in the input */

static PetscErrorCode CheckExtent(const Structure *structure, double farthest)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const double T = StructureSide(structure, side)->period;

    CheckInput(farthest < FARTHEST_TILE * T && structure->defectRight - structure->defectLeft < WIDEST_DEFECT * T,
               "the defects and bodies, from x1 = %g to %g, or the layers, are out of all proportion to the wavelength "
               "and the period",
               structure->defectLeft, structure->defectRight);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Paints the structure and finds its regions. Sets `again` if painting showed a tiling to be flat: it then needs a flat
   stack's cells, and so another call. */
static PetscErrorCode LayOut(Structure *structure, GratingRange grating, bool *again)
{
  Structure *tilings = structure->tilings;
  Parts *parts = &structure->parts;
  Edges *const sets[] = {&tilings[0].tile, &tilings[1].tile, &tilings[2].tile, &structure->local};
  double depth = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(sets); i++) PetscCall(EdgesDestroy(sets[i]));
  StartTilings(structure, grating);
  FindDefects(structure);
  for (const Arrangement *side = parts->sides; side < parts->sides + PartsSides(parts); side++)
    depth = fmax(depth, fabs(side->interfaces[side->interfaceCount - 1].level) + CoatingHeight(&side->coating));
  const double farthest = fmax(-structure->defectLeft, structure->defectRight) + depth;
  const bool flat[] = {tilings[0].flat, StructureSide(structure, TILING_RIGHT)->flat};
  PetscCall(CheckExtent(structure, farthest));
  PetscCall(Paint(structure, grating.endless, StructureSlack(structure, farthest)));
  PartsMakeRegions(parts, LENGTH(sets), sets);
  FindBounds(structure);
  for (Structure *tiling = tilings; tiling < tilings + TILINGS; tiling++)
    PetscCall(EdgesScreen(parts->design, &tiling->tile, &tiling->screened));
  structure->screened = tilings->screened;
  *again = flat[0] != tilings[0].flat || flat[1] != StructureSide(structure, TILING_RIGHT)->flat;
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define SEAM_CLEARANCE 1e-6 /* periods, which keeps a comparison clear of a film that ends on the seam */

/* Whether the films beside the defects are those of the tilings. They are not where a defect opens a hollow to them, or
   seals one off, that reaches beyond it. */
static PetscErrorCode FilmsFollowTilings(const Structure *structure, bool *follow)
{
  double seams[2][2];
  const PetscInt count = StructureSeams(structure, seams);

  PetscFunctionBegin;
  *follow = true;
  for (PetscInt i = 0; i < 2 * count && *follow && PartsFilmReach(&structure->parts) > 0; i++) {
    const PetscInt tiling = !i ? TILING_LEFT : i + 1 < 2 * count ? TILING_GRATING : SideTiling(structure, TILING_RIGHT);
    const double x1 = seams[i / 2][i % 2], T = structure->tilings[tiling].period;
    const double near = x1 + (i % 2 ? 1 : -1) * SEAM_CLEARANCE * T, far = x1 + (i % 2 ? T : -T);

    PetscCall(FollowsTiling(structure, tiling, fmin(near, far), fmax(near, far),
                            StructureSlack(structure, x1) + structure->precision, follow));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckClosed(const Structure *structure, double from, double to)
{
  Owned(EdgesDestroy) Edges edges = {0};

  PetscFunctionBegin;
  if (!PartsCoating(&structure->parts)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(StructureEdgesAround(structure, 0, from, to, &edges));
  PetscCall(CoatingCheckClosed(PartsCoating(&structure->parts), &edges, from, to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The films of each tile, and of the local edges, were grown apart, and must meet. */
static PetscErrorCode CheckFilmsMeet(const Structure *structure)
{
  double seams[2][2], margin = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < TILINGS; i++) {
    const Structure *tiling = &structure->tilings[i];

    if (!StructureHasTiling(structure, i)) continue;
    margin = fmax(margin, 2 * (tiling->right - tiling->left + tiling->period));
    PetscCall(CheckClosed(tiling, StructureStart(tiling), StructureStart(tiling) + tiling->period));
  }
  for (PetscInt i = 0; i < StructureSeams(structure, seams); i++)
    PetscCall(CheckClosed(structure, seams[i][0] - margin, seams[i][1] + margin));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lays the structure out, with its defects widened until they hold all the films that they change. */
static PetscErrorCode LayOutCoated(Structure *structure)
{
  Parts *parts = &structure->parts;
  bool follow = false;

  PetscFunctionBegin;
  for (PetscInt steps = 0; !follow; steps++) {
    CheckInput(steps <= MOST_SPREAD_STEPS,
               "-%scoating_materials: a defect or the junction lets the films into a gap that has no end, such as the "
               "underside of a membrane; fill that gap with an index that differs from the cover's by 1e-6, or draw "
               "the films as layers and bodies",
               PartsCoating(parts)->prefix);
    parts->spread = steps * PartsSpreadStep(parts);
    const GratingRange grating = PartsFindGrating(parts);
    for (bool again = true; again;) PetscCall(LayOut(structure, grating, &again));
    PetscCall(FilmsFollowTilings(structure, &follow));
  }
  PetscCall(CheckFilmsMeet(structure));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StructureCreate(Parts *given, Structure *structure)
{
  const Parts *parts = &structure->parts;
  bool again = true;

  PetscFunctionBegin;
  *structure = (Structure){.parts = *given, .greatestWavenumber = GreatestWavenumber(given->design)};
  *given = (Parts){0};
  PetscCall(PetscNew(&structure->holders));
  *structure->holders = 1;
  PetscCall(PetscCalloc1(TILINGS, &structure->tilings));
  const GratingRange grating = PartsFindGrating(parts);
  structure->bare = PartsAreBare(parts) && PartsSides(parts) == 1 && !grating.endless &&
                    !(parts->seeksResonances && SurfaceIsFlat(&parts->sides->interfaces->surface));
  if (PartsCoating(parts)) PetscCall(LayOutCoated(structure));
  else
    while (again) PetscCall(LayOut(structure, grating, &again));
  if (!structure->bare && structure->differs) PetscCall(FindDifference(structure));
  PetscFunctionReturn(PETSC_SUCCESS);
}
