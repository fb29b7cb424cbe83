/* Builds a structure: paints one period of each tiling, and the local edges that join the tilings. */
#include "assembly.h"
#include "gap_plasmon.h"
#include "grating.h"
#include "painting.h"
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
  if (!grating.endless) return;
  structure->grating.from = grating.from;
  structure->grating.to = grating.to;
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

    for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++) {

      structure->differs |= interface->surface.differs;
      structure->precision = fmax(structure->precision, interface->surface.precision);
    }
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++)
      structure->differs |= !body->periodic || body->missing.count;
  }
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
  PetscCall(PartsPaint(parts, range, edges));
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
  const Medium media[] = {RegionMedium(design, one->left),  RegionMedium(design, other->left),
                          RegionMedium(design, one->right), RegionMedium(design, other->right),
                          LawMedium(design, one->law),      LawMedium(design, other->law)};

  for (PetscInt i = 0; i < LENGTH(media); i += 2)
    if (!SubstanceEqual(media[i].substance, media[i + 1].substance)) return false;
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
  Edges with, without;

  PetscFunctionBegin;
  if (T != structure->period || structure->grating.last > structure->grating.first + MOST_COMPARED_TILES)
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(StructureEdges(structure, 0, from, to, &with));
  PetscCall(StructureEdges(structure->tilings, 0, from, to, &without));
  structure->differs = !LieOn(structure->parts.design, &with, &without, rounding) ||
                       !LieOn(structure->parts.design, &without, &with, rounding);
  PetscCall(EdgesDestroy(&with));
  PetscCall(EdgesDestroy(&without));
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
    depth = fmax(depth, fabs(side->interfaces[side->interfaceCount - 1].level));
  const double farthest = fmax(-structure->defectLeft, structure->defectRight) + depth;
  const bool flat[] = {tilings[0].flat, StructureSide(structure, TILING_RIGHT)->flat};
  PetscCall(CheckExtent(structure, farthest));
  PetscCall(Paint(structure, grating.endless, StructureSlack(structure, farthest)));
  PartsMakeRegions(parts, LENGTH(sets), sets);
  FindBounds(structure);
  *again = flat[0] != tilings[0].flat || flat[1] != StructureSide(structure, TILING_RIGHT)->flat;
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
  while (again) PetscCall(LayOut(structure, grating, &again));
  if (!structure->bare && structure->differs) PetscCall(FindDifference(structure));
  PetscFunctionReturn(PETSC_SUCCESS);
}
