/* Cuts every curve where another meets it, and finds which part lies on each face of each piece. */
#include "painting.h"
#include "grating.h"

#define ON_JOINT 2 /* a third value for a side: neither left nor right of the junction, but on its joint */

/* A strand is one whole curve before it is cut: an interface, the outline of one copy of a body, or the upright line of
   a junction's joint. A side's interfaces come before its bodies. */
typedef struct {
  Curve curve;
  PetscInt part; /* above the interface, or within the body */
  PetscInt side;
} Strand;

typedef struct {
  const Parts *parts;
  const PaintRange *range;
  PetscInt count;
  Strand *strands;
  Edges *edges;
} Painting;

static PetscErrorCode AddStrand(Painting *painting, const Curve *curve, PetscScalar shift, PetscInt part, PetscInt side)
{
  Strand strand = {.part = part, .side = side};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < curve->count; i++)
    Append(strand.curve.arcs, strand.curve.count, ArcMoved(&curve->arcs[i], shift));
  Append(painting->strands, painting->count, strand);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GatherSide(Painting *painting, PetscInt side)
{
  const PaintRange *range = painting->range;
  const Arrangement *own = &painting->parts->sides[side];
  const double from = PartsClip(painting->parts, side, range->ends[0]) - range->margin,
               to = PartsClip(painting->parts, side, range->ends[1]) + range->margin,
               T = own->interfaces->surface.period;

  PetscFunctionBegin;
  for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++) {
    const Surface plain = SurfaceUnperturbed(&interface->surface),
                  *shown = range->perturbed ? &interface->surface : &plain;
    Curve section;

    if (range->endless && FollowsGrating(&interface->surface, range->endless)) shown = interface->surface.grating;
    PetscCall(SurfaceCover(shown, from, to, &section));
    PetscCall(AddStrand(painting, &section, I * interface->level, interface->part, side));
    PetscCall(CurveDestroy(&section));
  }
  for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++) {
    const PetscInt first = body->periodic ? (PetscInt)ceil((from - creal(body->high)) / T) : 0;
    const PetscInt last = body->periodic ? (PetscInt)floor((to - creal(body->low)) / T) : 0;

    for (PetscInt copy = first; copy <= last; copy++)
      if (BodyIsPresent(body, copy, range->perturbed))
        PetscCall(AddStrand(painting, &body->outline, copy * T, body->part, side));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the joint's upright line, which reaches above and below every other strand. */
static PetscErrorCode AddJoint(Painting *painting)
{
  const double joint = painting->parts->joint;
  double bottom = INFINITY, top = -INFINITY;
  PetscScalar low, high;

  for (PetscInt i = 0; i < painting->count; i++) {
    CurveBounds(&painting->strands[i].curve, &low, &high);
    bottom = fmin(bottom, cimag(low) - painting->range->margin);
    top = fmax(top, cimag(high) + painting->range->margin);
  }
  Arc line = ArcLine(CMPLX(joint, bottom), CMPLX(joint, top));
  return AddStrand(painting, &(Curve){1, &line}, 0, COVER, ON_JOINT);
}

static PetscInt SideOf(const Painting *painting, double x1)
{
  return fabs(x1 - painting->parts->joint) <= painting->range->slack ? ON_JOINT : x1 > painting->parts->joint;
}

/* Finds the parts on the left and right faces of a piece of one strand. Returns false if the piece is no edge: if those
   are the same, or if it lies on an earlier strand, which supplies it. The joint runs upward, so its faces are numbered
   like the junction's sides. */
static bool FindPartsBeside(const Painting *painting, PetscInt own, const Arc *piece, PetscInt beside[2])
{
  const PetscInt substrate = painting->parts->substrate, home = painting->strands[own].side;
  const PetscScalar point = ArcPoint(piece, OFF_CENTRE), left = I * ArcSlope(piece, OFF_CENTRE);

  beside[0] = beside[1] = substrate;
  for (PetscInt i = 0; i < painting->count; i++) {
    const Strand *strand = &painting->strands[i];
    PetscScalar normal = left;

    if (strand->side == ON_JOINT || (home != ON_JOINT && strand->side != home)) continue;
    const Location location = i == own ? ON_CURVE : CurveLocate(&strand->curve, point, painting->range->slack, &normal);
    if (location == ON_CURVE && i < own && home != ON_JOINT) return false;
    for (PetscInt face = 0; face < 2; face++) {
      const bool above = location == ON_CURVE ? (creal(normal * conj(left)) > 0) != face : location == ABOVE_CURVE;

      if (home == ON_JOINT && face != strand->side) continue;
      if (painting->parts->all[strand->part].isBody ? !above : above && beside[face] == substrate)
        beside[face] = strand->part;
    }
  }
  return beside[0] != beside[1];
}

static PetscErrorCode AddPiece(Painting *painting, PetscInt strand, const Arc *piece)
{
  const double middle = creal(piece->start + piece->end) / 2;
  PetscInt beside[2];

  if (!RangeHolds(painting->range, middle) || SideOf(painting, middle) != painting->strands[strand].side ||
      !FindPartsBeside(painting, strand, piece, beside))
    return PETSC_SUCCESS;
  return EdgesAppend(
      painting->edges,
      (Edge){.arc = *piece, .left = beside[0], .right = beside[1], .strand = painting->strands[strand].part});
}

static bool CutsLevelLine(const PaintRange *range, PetscInt end, const Arc *arc)
{
  return range->cuts[end] && ArcIsStraight(arc) && fabs(cimag(arc->series[1])) <= range->slack;
}

PetscErrorCode RangeAppend(const PaintRange *range, Edge edge, Edges *edges)
{
  const double from = CutsLevelLine(range, 0, &edge.arc) ? range->ends[0] : -INFINITY,
               to = CutsLevelLine(range, 1, &edge.arc) ? range->ends[1] : INFINITY;

  if (!RangeHolds(range, (Clamp(creal(edge.arc.start), from, to) + Clamp(creal(edge.arc.end), from, to)) / 2))
    return PETSC_SUCCESS;
  return EdgesAppendClipped(edges, edge, from, to, 0);
}

static PetscErrorCode FindCuts(const Painting *painting, PetscInt own, const Arc *arc, RealList *points)
{
  const PaintRange *range = painting->range;
  const double low = fmin(creal(arc->start), creal(arc->end)), high = fmax(creal(arc->start), creal(arc->end));

  PetscFunctionBegin;
  for (PetscInt i = 0; i < painting->count; i++) {
    const Strand *other = &painting->strands[i];

    if (i == own || other->side + painting->strands[own].side == 1) continue; /* the two sides meet only at the joint */
    for (PetscInt j = 0; j < other->curve.count; j++)
      PetscCall(ArcContacts(arc, &other->curve.arcs[j], range->slack, points));
  }
  for (PetscInt end = 0; end < 2; end++) {
    const double x1 = range->ends[end];

    if (x1 <= low || x1 >= high) continue;
    if (range->clips) PetscCall(AppendPoint(points, CMPLX(x1, cimag(ArcPoint(arc, ArcAtAbscissa(arc, x1))))));
    else if (CutsLevelLine(range, end, arc)) PetscCall(AppendPoint(points, CMPLX(x1, cimag(arc->start))));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  double s; /* first, to sort by */
  PetscScalar point;
} Cut;

static PetscErrorCode AddArc(Painting *painting, PetscInt strand, const Arc *arc)
{
  const double slack = painting->range->slack;
  RealList points = {0};
  Cut *cuts, done = {0, arc->start};

  PetscFunctionBegin;
  PetscCall(FindCuts(painting, strand, arc, &points));
  const PetscInt count = PointCount(points);
  PetscCall(PetscMalloc1(count + 1, &cuts));
  for (PetscInt i = 0; i < count; i++) cuts[i] = (Cut){ArcNearest(arc, PointAt(points, i)), PointAt(points, i)};
  qsort(cuts, count, sizeof *cuts, CompareReals);
  cuts[count] = (Cut){1, arc->end};
  for (PetscInt i = 0; i <= count; i++) {
    if (i < count && fmin(Modulus(cuts[i].point - done.point), Modulus(cuts[i].point - arc->end)) <= slack) continue;
    Arc piece = *arc;

    if (done.s > 0 || i < count) {
      piece = ArcPart(arc, done.s, cuts[i].s);
      ArcSetEnds(&piece, done.point, cuts[i].point);
    }
    PetscCall(AddPiece(painting, strand, &piece));
    done = cuts[i];
  }
  PetscCall(PetscFree(cuts));
  PetscCall(PetscFree(points.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PartsPaint(const Parts *parts, const PaintRange *range, Edges *edges)
{
  Painting painting = {.parts = parts, .range = range, .edges = edges};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < PartsSides(parts); side++) PetscCall(GatherSide(&painting, side));
  if (PartsSides(parts) > 1) PetscCall(AddJoint(&painting));
  for (PetscInt i = 0; i < painting.count; i++) {
    const Curve *curve = &painting.strands[i].curve;

    for (const Arc *arc = curve->arcs; arc < curve->arcs + curve->count; arc++)
      if (fmax(creal(arc->start), creal(arc->end)) >= range->ends[0] &&
          fmin(creal(arc->start), creal(arc->end)) <= range->ends[1])
        PetscCall(AddArc(&painting, i, arc));
  }
  for (PetscInt i = 0; i < painting.count; i++) PetscCall(CurveDestroy(&painting.strands[i].curve));
  PetscCall(PetscFree(painting.strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}
