/* Offsets the edges that face the open cover, and trims those offsets further for each film. */
#include "growth.h"
#include "base/interrupt.h"
#include "trimming.h"

#define LEG_SHARE 1e-3 /* of the shorter edge: the length of the chords that tell the two sides of a cusp apart */

/* The angle by which the boundary turns left from one arc into the next. At a cusp, the chords give its sign. */
static double Turn(const Arc *before, const Arc *after)
{
  const double leg = LEG_SHARE * fmin(Modulus(before->end - before->start), Modulus(after->end - after->start));
  const double tangents = carg(ArcSlope(after, 0) / ArcSlope(before, 1)),
               chords = carg(-ArcChord(after, 0, ArcCrossing(after, 0, 1, after->start, leg)) /
                             ArcChord(before, 1, ArcCrossing(before, 1, 0, before->end, leg) - 1));

  return tangents + 2 * M_PI * rint((chords - tangents) / (2 * M_PI));
}

/* Where several pieces start at one vertex, the same part of the cover goes on along the one that turns most left. */
static void LinkEdges(Front *front)
{
  for (Piece *piece = front->pieces; piece < front->pieces + front->count; piece++)
    for (PetscInt i = 0; i < front->count; i++) {
      const Arc *own = piece->offset.arc, *other = front->pieces[i].offset.arc;

      if (front->pieces[i].ends[0] == piece->ends[1] &&
          (piece->next < 0 || Turn(own, other) > Turn(own, front->pieces[piece->next].offset.arc)))
        piece->next = i;
    }
}

static double ShareInCusp(const Arc *arc, double d)
{
  return fmin(LEG_SHARE, d / (2 * Modulus(arc->end - arc->start)));
}

/* No face comes from the tip of a cusp in the cover. Trimming would not show that, since the offset of each side is
   clear of the other there, from within. */
static void SkipCusps(Front *front, double d)
{
  for (Piece *piece = front->pieces; piece < front->pieces + front->count; piece++) {
    Offset *own = &piece->offset, *next = piece->next < 0 ? NULL : &front->pieces[piece->next].offset;

    if (!next || Turn(own->arc, next->arc) < M_PI - LEAST_CURVED_CORNER) continue;
    own->range[1] -= ShareInCusp(own->arc, d);
    next->range[0] += ShareInCusp(next->arc, d);
  }
}

#define LEAST_SWEEP 1e-6 /* radians: a corner's arc is not cut nearer than this to an end */

/* Appends the arc round a convex corner, cut where it is upright. */
static PetscErrorCode AddCorner(const Arc *before, double turn, Offsets *offsets)
{
  const PetscScalar slope = ArcSlope(before, 1), normal = I * slope / Modulus(slope);
  const double upright = carg(normal) - M_PI * floor((carg(normal) - LEAST_SWEEP) / M_PI),
               cut = upright < -turn - LEAST_SWEEP ? upright / -turn : 1;

  PetscFunctionBegin;
  Append(offsets->all, offsets->count, ((Offset){NULL, before->end, normal, turn, {0, cut}}));
  if (cut < 1) Append(offsets->all, offsets->count, ((Offset){NULL, before->end, normal, turn, {cut, 1}}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  const Uncoated *uncoated;
  const Coating *coating;
  const PaintRange *range;
  Tolerances tolerances;
  Obstacles obstacles;
  Offsets growing; /* the parts of the offsets that face the open cover, after the films so far */
  Edges *edges;
} Growth;

static void GrowthDestroy(Growth *growth)
{
  ObstaclesDestroy(&growth->obstacles);
  OffsetsDestroy(&growth->growing);
}

static PetscErrorCode AddSource(Growth *growth, const Front *front, const Piece *piece)
{
  const Arc *arc = piece->offset.arc;
  const double turn = piece->next < 0 ? 0 : Turn(arc, front->pieces[piece->next].offset.arc);

  PetscFunctionBegin;
  PetscCall(ObstaclesAdd(&growth->obstacles, arc));
  Append(growth->growing.all, growth->growing.count, piece->offset);
  if (turn < -growth->tolerances.smooth) PetscCall(AddCorner(arc, turn, &growth->growing));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Puts the first film beside the edges that face the open cover, and starts their offsets. */
static PetscErrorCode Start(Growth *growth)
{
  const Edges *given = &growth->uncoated->edges;
  Owned(FrontDestroy) Front front = {0};

  PetscFunctionBegin;
  PetscCall(UncoatedFront(growth->uncoated, &front));
  LinkEdges(&front);
  PetscCall(FrontFindOpen(&front, growth->tolerances.slack));
  SkipCusps(&front, growth->coating->films->height);
  for (PetscInt i = 0, count = 0; i < given->count; i++) {
    Edge edge = given->edges[i];
    const Piece *piece = edge.left == COVER ? &front.pieces[count++] : NULL;

    if (piece && piece->open) {
      edge.left = growth->coating->films->part;
      PetscCall(AddSource(growth, &front, piece));
    }
    PetscCall(RangeAppend(growth->range, edge, growth->edges));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All the arcs of a curved piece belong to one range, since a copy in another period may be fitted with other arcs. */
static PetscErrorCode AddFace(const Growth *growth, PetscInt film, const Piece *piece)
{
  const Film *own = &growth->coating->films[film];
  Edge edge = {
      .left = piece->open ? PartOverFilm(growth->coating, film) : COVER, .right = own->part, .strand = own->part};
  Owned(CurveDestroy) Curve curve = {0};

  PetscFunctionBegin;
  if (OffsetIsStraight(&piece->offset)) {
    edge.arc = ArcLine(piece->ends[0], piece->ends[1]);
    PetscCall(RangeAppend(growth->range, edge, growth->edges));
  } else if (RangeHolds(growth->range, creal(piece->ends[0] + piece->ends[1]) / 2))
    PetscCall(OffsetDraw(&piece->offset, own->height, piece->ends, growth->tolerances.precision, &curve));
  for (PetscInt i = 0; i < curve.count; i++) {
    edge.arc = curve.arcs[i];
    PetscCall(EdgesAppend(growth->edges, edge));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The offsets are trimmed for a film that is thicker by the slack, so that a gap which exactly closes is closed. */
static PetscErrorCode AddFilm(Growth *growth, PetscInt film)
{
  const Tolerances *tolerances = &growth->tolerances;
  const double d = growth->coating->films[film].height, *window = growth->uncoated->window;
  Owned(FrontDestroy) Front front = {.d = d, .window = {window[0] + FRONT_INSET * d, window[1] - FRONT_INSET * d}};
  Owned(OffsetsDestroy) Offsets trimmed = {0};
  Owned(IndicesDestroy) Indices order = {0};
  PetscScalar flaw;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < growth->growing.count; i++) {
    PetscCall(InterruptCheck());
    PetscCall(
        OffsetTrim(&growth->growing.all[i], d + tolerances->slack, &growth->obstacles, tolerances->rounding, &trimmed));
  }
  for (PetscInt i = 0; i < trimmed.count; i++) PetscCall(FrontAppend(&front, trimmed.all[i]));
  FrontJoin(&front, tolerances, &flaw);
  PetscCall(CoatingCheckFlaw(growth->coating, flaw));
  PetscCall(FrontFindOpen(&front, tolerances->slack));
  PetscCall(FrontOrder(&front, &order));
  for (PetscInt i = 0; i < order.count; i++) PetscCall(AddFace(growth, film, &front.pieces[order.at[i]]));
  growth->growing.count = 0;
  for (PetscInt i = 0; i < trimmed.count; i++)
    if (front.pieces[i].open) Append(growth->growing.all, growth->growing.count, trimmed.all[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define DISTANCE_ROUNDING (8 * DBL_EPSILON) /* relative to the coordinates */
#define LEAST_SLACK 32                      /* of those */

/* Leaving out the arc round a corner of the angle a errs by d a^2/8. */
static Tolerances ChooseTolerances(const Uncoated *uncoated, double d, double slack)
{
  double size = 0;

  for (PetscInt end = 0; end < 2 * uncoated->edges.count; end++)
    size = fmax(size, Modulus(EndPoint(&uncoated->edges, end)));
  const double rounding = DISTANCE_ROUNDING * (size + d);
  slack = fmax(slack, LEAST_SLACK * rounding);
  return (Tolerances){rounding, slack, uncoated->precision,
                      fmin(sqrt(fmax(slack, uncoated->precision) / d), LEAST_CURVED_CORNER)};
}

PetscErrorCode GrowNormally(const Uncoated *uncoated, const Coating *coating, const PaintRange *range, Edges *edges)
{
  Owned(GrowthDestroy) Growth growth = {
      uncoated, coating, range, ChooseTolerances(uncoated, CoatingHeight(coating), range->slack), .edges = edges};

  PetscFunctionBegin;
  PetscCall(Start(&growth));
  for (PetscInt film = 0; film < coating->count; film++) PetscCall(AddFilm(&growth, film));
  PetscFunctionReturn(PETSC_SUCCESS);
}
