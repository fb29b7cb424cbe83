/* Gathers the strands, and finds points on them. */
#include "strands.h"
#include "geometry/coating.h"
#include "geometry/structure.h"

#define PARALLEL 0.1   /* the sine of the angle within which a strand runs along a tangent */
#define END_SHARE 0.01 /* of an arc, at which its ends are sampled for overlaps */

/* Takes over the strand's curve. */
static PetscErrorCode Add(Strand strand, Strands *strands)
{
  PetscFunctionBegin;
  strand.left = strand.right = creal(CurveStart(&strand.curve));
  for (const Arc *arc = strand.curve.arcs; arc < strand.curve.arcs + strand.curve.count; arc++) {
    strand.left = fmin(strand.left, fmin(creal(arc->start), creal(arc->end)));
    strand.right = fmax(strand.right, fmax(creal(arc->start), creal(arc->end)));
  }
  Append(strands->all, strands->count, strand);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Copy(const Curve *from, Curve *curve)
{
  return CurveAppendPart(curve, from, (Place){0, 0}, CurveLastPlace(from), 0);
}

static PetscErrorCode AddMark(Strand like, double x1, Strands *strands)
{
  Strand mark = {STRAND_MARK, like.side, .period = like.period, .owner = like.owner,
                 .replaced = {like.replaced[0], like.replaced[1]}};

  PetscFunctionBegin;
  PetscCall(CurveAppend(&mark.curve, ArcLine(x1, CMPLX(x1, strands->all->period))));
  PetscCall(Add(mark, strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Within a defect that has a sheet of its own only that one's span counts, and outside only the other's. */
static PetscErrorCode AddMarks(const Interface *interface, Strand tile, Strands *strands)
{
  const Surface *surface = &interface->surface;
  const Sheet *sheets = interface->sheets;
  const bool own = surface->hasDefect && sheets[1].part;
  const double T = surface->period, slack = CLOSING_SLACK * T, ends[2] = {surface->defectLeft, surface->defectRight};
  Strand single = {.side = tile.side, .owner = tile.owner};

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    const double x1 = sheets[0].span[end], inner = sheets[1].span[end];

    tile.replaced[0] = own && sheets[0].hasSpan ? (PetscInt)ceil((ends[0] + slack - x1) / T) : 1;
    tile.replaced[1] = own && sheets[0].hasSpan ? (PetscInt)floor((ends[1] - slack - x1) / T) : 0;
    if (sheets[0].part && sheets[0].hasSpan) PetscCall(AddMark(tile, x1, strands));
    if (!own) continue;
    single.replaced[0] = 1;
    PetscCall(AddMark(single, ends[end], strands));
    single.replaced[0] = inner > ends[0] - slack && inner < ends[1] + slack;
    if (sheets[1].hasSpan) PetscCall(AddMark(single, inner, strands));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddInterface(const Physics *design, const Interface *interface, PetscInt side, PetscInt owner,
                                   bool wide, Strands *strands)
{
  const Surface *surface = &interface->surface;
  Strand tile = {STRAND_TILE,
                 side,
                 .period = surface->period,
                 .flat = SurfaceIsFlat(surface),
                 .owner = owner,
                 .replaced = {surface->hasDefect ? surface->first : 1, surface->hasDefect ? surface->last : 0}};
  Strand defect = {.kind = STRAND_DEFECT, .side = side, .owner = owner, .replaced = {1, 0}};

  PetscFunctionBegin;
  tile.part = defect.part = interface->part;
  tile.above = defect.above = design->media[interface->part].substance;
  tile.hasSheet = defect.hasSheet = interface->sheets[0].part || interface->sheets[1].part;
  PetscCall(SurfaceAppendTiles(surface, -wide, wide, &tile.curve));
  CurveMove(&tile.curve, I * interface->level);
  PetscCall(Add(tile, strands));
  PetscCall(AddMarks(interface, tile, strands));
  if (!surface->hasDefect) PetscFunctionReturn(PETSC_SUCCESS);
  if (wide) PetscCall(SurfaceAppendTiles(surface, surface->first - 1, surface->first - 1, &defect.curve));
  PetscCall(Copy(&surface->spliced, &defect.curve));
  if (wide) PetscCall(SurfaceAppendTiles(surface, surface->last + 1, surface->last + 1, &defect.curve));
  CurveMove(&defect.curve, I * interface->level);
  PetscCall(Add(defect, strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddBody(const Body *body, PetscInt side, PetscInt owner, double period, Strands *strands)
{
  Strand strand = {STRAND_BODY, side, .period = body->periodic * period, .owner = owner, .replaced = {1, 0}};

  PetscFunctionBegin;
  strand.hasSheet = body->sheet.part;
  PetscCall(Copy(&body->outline, &strand.curve));
  PetscCall(RealListSet(&strand.missing, body->missing.count, body->missing.values));
  PetscCall(Add(strand, strands));
  for (PetscInt end = 0; end < 2 && body->sheet.part && body->sheet.hasSpan; end++)
    PetscCall(AddMark((Strand){.side = side, .period = strand.period, .owner = owner, .replaced = {1, 0}},
                      body->sheet.span[end], strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The width of the widest shape that repeats, and some clearance. */
static double Margin(const Parts *parts)
{
  double margin = 0;

  for (const Arrangement *own = parts->sides; own < parts->sides + PartsSides(parts); own++) {
    for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++)
      margin = fmax(margin, interface->surface.right - interface->surface.left);
    for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++)
      if (body->periodic) margin = fmax(margin, creal(body->high - body->low));
  }
  return (1 + TILE_CLEARANCE) * margin;
}

/* Adds a strand like the given one for each film, from its faces in a range that reach into `shown`. It takes
   the films that `stated` has, or else those that it lacks. */
static PetscErrorCode AddFaces(const Parts *parts, const Coating *coating, PaintRange range, const double shown[2],
                               Strand like, const Coating *stated, bool lacks, Strands *strands)
{
  Owned(EdgesDestroy) Edges edges = {0};

  PetscFunctionBegin;
  range.margin = Margin(parts);
  range.slack = CLOSING_SLACK * range.margin +
                SLACK_ROUNDINGS * COORDINATE_ROUNDING * (fmax(-range.ends[0], range.ends[1]) + CoatingHeight(coating));
  PetscCall(PartsPaintWithCoating(parts, coating, &range, &edges));
  for (const Film *film = coating->films; film < coating->films + coating->count; film++) {
    Strand strand = like;

    if (CoatingHasFilm(stated, film->part) == lacks) continue;
    strand.part = film->part;
    for (const Edge *edge = edges.edges; edge < edges.edges + edges.count; edge++)
      if (edge->strand == film->part && fmax(creal(edge->arc.start), creal(edge->arc.end)) > shown[0] &&
          fmin(creal(edge->arc.start), creal(edge->arc.end)) < shown[1])
        Append(strand.curve.arcs, strand.curve.count, edge->arc);
    if (strand.curve.count) PetscCall(Add(strand, strands));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Like an interface, each film has a strand for one period, and one that replaces its copies round the defects. */
static PetscErrorCode AddFilms(const Parts *parts, PetscInt side, const Strands *stated, bool lacks, Strands *strands)
{
  const Arrangement *own = &parts->sides[side];
  const bool wide = stated;
  const Coating *known = wide ? &stated->coatings[side] : &own->coating;
  const double T = own->interfaces->surface.period,
               start = creal(CurveStart(&own->interfaces->surface.tile)) - START_OFFSET * T,
               beyond = Margin(parts) + MOST_SPREAD_STEPS * PartsSpreadStep(parts);
  const bool local = strands->ends[0] <= strands->ends[1];
  const PetscInt first = local ? (PetscInt)floor((strands->ends[0] - beyond - start) / T) : 1,
                 last = local ? (PetscInt)floor((strands->ends[1] + beyond - start) / T) : 0;
  Parts periodic = *parts;

  PetscFunctionBegin;
  if (lacks ? own->coating.count == known->count : !known->count) PetscFunctionReturn(PETSC_SUCCESS);
  periodic.sides[0] = *own;
  periodic.joint = INFINITY;
  PetscCall(AddFaces(&periodic, &own->coating, (PaintRange){.ends = {start - wide * T, start + (1 + wide) * T}},
                     (const double[]){-INFINITY, INFINITY},
                     (Strand){STRAND_FILM, side, .period = T, .replaced = {first, last}}, known, lacks, strands));
  if (!local) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AddFaces(
      parts, &own->coating,
      (PaintRange){.ends = {start + (first - wide) * T, start + (last + 1 + wide) * T}, .perturbed = true},
      (const double[]){PartsClip(parts, side, -INFINITY) - wide * T, PartsClip(parts, side, INFINITY) + wide * T},
      (Strand){STRAND_FILM, side, .replaced = {1, 0}}, known, lacks, strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Its line reaches past every other strand. */
static PetscErrorCode AddJoint(Strands *strands)
{
  Strand strand = {.kind = STRAND_JOINT, .replaced = {1, 0}};
  double height = strands->all->period;
  PetscScalar low, high;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < strands->count; i++) {
    CurveBounds(&strands->all[i].curve, &low, &high);
    height = fmax(height, 2 * fmax(-cimag(low), cimag(high)));
  }
  PetscCall(CurveAppend(&strand.curve, ArcLine(CMPLX(strands->joint, -height), CMPLX(strands->joint, height))));
  PetscCall(Add(strand, strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StrandsCreate(const Parts *parts, const Strands *stated, Strands *strands)
{
  PetscFunctionBegin;
  *strands = (Strands){.joint = parts->joint, .substrate = parts->design->media[parts->substrate].substance};
  PartsDefectExtent(parts, strands->ends);
  for (PetscInt side = 0; side < PartsSides(parts); side++) {
    const Arrangement *own = &parts->sides[side];

    for (PetscInt i = 0; i < own->interfaceCount; i++)
      PetscCall(AddInterface(parts->design, &own->interfaces[i], side, i, stated != NULL, strands));
    for (PetscInt i = 0; i < own->bodyCount; i++)
      PetscCall(AddBody(&own->bodies[i], side, own->interfaceCount + i, own->interfaces->surface.period, strands));
    PetscCall(AddFilms(parts, side, stated, false, strands));
    for (PetscInt i = 0; i < own->coating.count; i++)
      Append(strands->coatings[side].films, strands->coatings[side].count, own->coating.films[i]);
  }
  if (PartsSides(parts) > 1) PetscCall(AddJoint(strands));
  const PetscInt known = strands->count;

  for (PetscInt side = 0; side < PartsSides(parts); side++) PetscCall(AddFilms(parts, side, stated, true, strands));
  strands->newCount = strands->count - known;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StrandsDestroy(Strands *strands)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < strands->count; i++) {
    PetscCall(CurveDestroy(&strands->all[i].curve));
    RealListDestroy(&strands->all[i].missing);
    RealListDestroy(&strands->all[i].breaks);
  }
  PetscCall(PetscFree(strands->all));
  for (PetscInt side = 0; side < 2; side++) PetscCall(PetscFree(strands->coatings[side].films));
  *strands = (Strands){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first and last copies that reach into [from, to]. */
static void FindCopies(const Strand *strand, double from, double to, PetscInt copies[2])
{
  copies[0] = strand->period > 0 ? (PetscInt)ceil((from - strand->right) / strand->period) : from > strand->right;
  copies[1] = strand->period > 0 ? (PetscInt)floor((to - strand->left) / strand->period) : -(to < strand->left);
}

/* Whether a view has a copy of a strand at x1. A point on the joint belongs to neither side. */
static bool IsShown(const Strands *strands, const Strand *strand, PetscInt view, PetscInt copy, double x1)
{
  if (view != WHOLE_STRUCTURE) return strand->period > 0 && strand->side == view;
  if (strand->kind != STRAND_JOINT && (strand->side ? x1 <= strands->joint : x1 >= strands->joint)) return false;
  for (PetscInt i = 0; i < strand->missing.count; i++)
    if (strand->missing.values[i] == copy) return false;
  return copy < strand->replaced[0] || copy > strand->replaced[1];
}

/* Lowers `reach` to the distance of any nearer arc of one copy, and moves the spot there. */
static void Approach(const Strands *strands, Spot trial, PetscScalar point, PetscScalar tangent, double *reach,
                     Spot *spot)
{
  const Strand *strand = &strands->all[trial.strand];

  point -= trial.copy * strand->period;
  for (trial.place.arc = 0; trial.place.arc < strand->curve.count; trial.place.arc++) {
    const Arc *arc = SpotArc(strands, trial);

    if (fabs(creal(2 * point - arc->start - arc->end)) > fabs(creal(arc->end - arc->start)) + 2 * *reach ||
        ArcLeastDistance(arc, point) > *reach)
      continue;
    trial.place.s = ArcNearest(arc, point);
    const double distance = Modulus(ArcPoint(arc, trial.place.s) - point);
    const PetscScalar turn = ArcSlope(arc, trial.place.s) / tangent;

    if (distance >= *reach || fabs(cimag(turn)) > PARALLEL * Modulus(turn)) continue;
    *reach = distance;
    *spot = trial;
  }
}

static bool IsMarkOf(const Strand *mark, const Strand *strand)
{
  return mark->kind == STRAND_MARK && mark->side == strand->side && mark->owner == strand->owner &&
         strand->kind != STRAND_FILM && strand->kind != STRAND_JOINT;
}

Spot StrandsLocate(const Strands *strands, PetscInt view, PetscScalar point, PetscScalar tangent, double reach,
                   const Spot *other)
{
  Spot spot = {.strand = -1};
  PetscInt copies[2];
  const Strand *mark = other && strands->all[other->strand].kind == STRAND_MARK ? &strands->all[other->strand] : NULL;

  for (PetscInt i = 0; i < strands->count; i++) {
    if (mark ? !IsMarkOf(&strands->all[i], mark) : strands->all[i].kind == STRAND_MARK) continue;
    FindCopies(&strands->all[i], creal(point) - reach, creal(point) + reach, copies);
    for (PetscInt copy = copies[0]; copy <= copies[1]; copy++)
      if (IsShown(strands, &strands->all[i], view, copy, creal(point)) &&
          !(other && other->strand == i && other->copy == copy))
        Approach(strands, (Spot){i, copy, {0, 0}}, point, tangent, &reach, &spot);
  }
  return spot;
}

static double Coincidence(const Strands *strands, PetscScalar point)
{
  return 2 * CLOSING_SLACK * (strands->all->period + Modulus(point));
}

Spot StrandCoincides(const Strands *strands, PetscInt number, PetscInt view, PetscScalar point, PetscScalar tangent)
{
  const Strand *strand = &strands->all[number];
  double reach = Coincidence(strands, point);
  Spot spot = {.strand = -1};
  PetscInt copies[2];

  FindCopies(strand, creal(point) - reach, creal(point) + reach, copies);
  for (PetscInt copy = copies[0]; copy <= copies[1] && strand->kind != STRAND_MARK; copy++)
    if (IsShown(strands, strand, view, copy, creal(point)))
      Approach(strands, (Spot){number, copy, {0, 0}}, point, tangent, &reach, &spot);
  return spot;
}

/* A point on the joint belongs to both sides here. */
static PetscErrorCode AddThrough(const Strands *strands, PetscInt number, PetscInt view, PetscScalar point,
                                 double reach, Spots *spots)
{
  const Strand *strand = &strands->all[number];
  PetscInt copies[2];

  PetscFunctionBegin;
  FindCopies(strand, creal(point) - reach, creal(point) + reach, copies);
  for (PetscInt copy = copies[0]; copy <= copies[1]; copy++) {
    const PetscScalar own = point - copy * strand->period;

    if (!IsShown(strands, strand, view, copy, creal(point) + (strand->side ? reach : -reach))) continue;
    for (PetscInt i = 0; i < strand->curve.count; i++) {
      const Arc *arc = &strand->curve.arcs[i];

      if (ArcLeastDistance(arc, own) > reach) continue;
      const double s = ArcNearest(arc, own);

      if (Modulus(ArcPoint(arc, s) - own) <= reach) Append(spots->at, spots->count, ((Spot){number, copy, {i, s}}));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StrandsThrough(const Strands *strands, PetscInt view, PetscScalar point, double reach, Spots *spots)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < strands->count; i++)
    if (strands->all[i].kind != STRAND_MARK) PetscCall(AddThrough(strands, i, view, point, reach, spots));
  for (PetscInt i = 0, curves = spots->count; i < strands->count; i++) {
    bool carried = false;

    for (PetscInt j = 0; j < curves; j++) carried |= IsMarkOf(&strands->all[i], &strands->all[spots->at[j].strand]);
    if (carried) PetscCall(AddThrough(strands, i, view, creal(point), reach, spots));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StrandsBreaksNear(const Strands *strands, PetscInt view, PetscScalar point, double reach,
                                 RealList *points)
{
  PetscInt copies[2];

  PetscFunctionBegin;
  for (const Strand *strand = strands->all; strand < strands->all + strands->count; strand++) {
    const PetscInt arcs = strand->curve.count;

    FindCopies(strand, creal(point) - reach, creal(point) + reach, copies);
    for (PetscInt copy = copies[0]; copy <= copies[1]; copy++)
      for (PetscInt i = 0; i <= arcs + PointCount(strand->breaks); i++) {
        const PetscScalar own = copy * strand->period + (i < arcs    ? strand->curve.arcs[i].start
                                                         : i == arcs ? CurveEnd(&strand->curve)
                                                                     : PointAt(strand->breaks, i - arcs - 1));

        if (Modulus(own - point) < reach && IsShown(strands, strand, view, copy, creal(own)))
          PetscCall(AppendPoint(points, own));
      }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindOverlapsOfCopy(const Strands *strands, Spot spot, Overlaps *overlaps)
{
  static const double places[] = {END_SHARE, OFF_CENTRE, 1 - END_SHARE};
  const Strand *strand = &strands->all[spot.strand];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < strand->curve.count * LENGTH(places); i++) {
    spot.place = (Place){i / LENGTH(places), places[i % LENGTH(places)]};
    const Arc *arc = SpotArc(strands, spot);
    const PetscScalar point = ArcPoint(arc, spot.place.s) + spot.copy * strand->period;

    if (!IsShown(strands, strand, WHOLE_STRUCTURE, spot.copy, creal(point))) continue;
    const Spot other =
        StrandsLocate(strands, WHOLE_STRUCTURE, point, ArcSlope(arc, spot.place.s), Coincidence(strands, point), &spot);

    if (other.strand >= 0) Append(overlaps->at, overlaps->count, ((struct Overlap){{spot, other}}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StrandsFindOverlaps(const Strands *strands, Overlaps *overlaps)
{
  const bool local = strands->ends[0] <= strands->ends[1];
  PetscInt copies[2];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < strands->count; i++) {
    const Strand *strand = &strands->all[i];

    copies[0] = copies[1] = 0;
    if (local && strand->period > 0)
      FindCopies(strand, strands->ends[0] - 2 * strand->period, strands->ends[1] + 2 * strand->period, copies);
    for (PetscInt copy = copies[0]; copy <= copies[1]; copy++)
      PetscCall(FindOverlapsOfCopy(strands, (Spot){i, copy, {0, 0}}, overlaps));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
