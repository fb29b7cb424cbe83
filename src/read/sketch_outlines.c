/* Pairs the ends of open strokes, and follows them round. End 2i is the start of stroke i, and 2i + 1 its end. */
#include "sketch_outlines.h"

/* These are empirical. Two ends meet if their gap is within the first two. */
#define WIDEST_GAP 1e-4    /* of the length of a lone stroke, or the extent of the open ones */
#define GAP_OF_LEG 1e-2    /* of the leg at either end */
#define SILENT_GAP 1e-6    /* of the outline's length; closing a wider gap is reported */
#define CLEARLY_NEAREST 10 /* any third end must be so many times as far */
#define SAME_POINT 1e-12   /* relative to the coordinates */

typedef struct {
  double place; /* along a direction that few lines of a drawing are normal to */
  PetscScalar point;
  double reach;
  PetscInt number;
} End;

static const Leg *EndLeg(const Sketch *sketch, const Stroke *stroke, bool last)
{
  return &sketch->legs[stroke->first + (last ? stroke->count - 1 : 0)];
}

static double StrokeLength(const Sketch *sketch, const Stroke *stroke)
{
  double length = 0;

  for (PetscInt i = 0; i < stroke->count; i++) length += LegLength(&sketch->legs[stroke->first + i]);
  return length;
}

bool StrokeReturns(const Sketch *sketch, const Stroke *stroke)
{
  const Leg *first = EndLeg(sketch, stroke, false), *last = EndLeg(sketch, stroke, true);

  return cabs(last->end - first->start) <=
         fmin(WIDEST_GAP * StrokeLength(sketch, stroke), GAP_OF_LEG * fmin(LegLength(first), LegLength(last)));
}

/* The ends of the open strokes, by their places. A stroke that returns is marked as closed instead. */
static PetscInt ListEnds(Sketch *sketch, End ends[])
{
  PetscInt count = 0;
  double longest = 0;

  for (Stroke *stroke = sketch->strokes; stroke < sketch->strokes + sketch->strokeCount; stroke++) {
    if (!stroke->count || (stroke->closed |= StrokeReturns(sketch, stroke))) continue;
    longest = fmax(longest, StrokeLength(sketch, stroke));
    for (int last = 0; last < 2; last++) {
      const Leg *leg = EndLeg(sketch, stroke, last);
      const PetscScalar point = last ? leg->end : leg->start;

      ends[count++] = (End){creal(point) * cos(1) + cimag(point) * sin(1), point, GAP_OF_LEG * LegLength(leg),
                            2 * (PetscInt)(stroke - sketch->strokes) + last};
    }
  }
  PetscScalar low = count ? ends->point : 0, high = low;
  for (const End *end = ends; end < ends + count; end++) {
    low = CMPLX(fmin(creal(low), creal(end->point)), fmin(cimag(low), cimag(end->point)));
    high = CMPLX(fmax(creal(high), creal(end->point)), fmax(cimag(high), cimag(end->point)));
  }
  for (End *end = ends; end < ends + count; end++)
    end->reach = fmin(end->reach, WIDEST_GAP * fmax(longest, cabs(high - low)));
  qsort(ends, count, sizeof *ends, CompareReals);
  return count;
}

/* The number of the end that meets this one, or -1. */
static PetscErrorCode FindPartner(Sketch *sketch, PetscInt count, const End ends[], const End *own, PetscInt *partner)
{
  double least = INFINITY, second = INFINITY;
  const End *other = own;

  PetscFunctionBeginUser;
  *partner = -1;
  sketch->line = sketch->strokes[own->number / 2].line;
  while (other > ends && other[-1].place >= own->place - own->reach) other--;
  for (; other < ends + count && other->place <= own->place + own->reach; other++) {
    const double gap = cabs(other->point - own->point);

    PetscCall(SketchSpend(sketch, 1));
    if (other == own || gap > fmin(own->reach, other->reach)) continue;
    second = fmin(second, fmax(least, gap));
    if (gap < least) *partner = other->number;
    least = fmin(least, gap);
  }
  CheckSketch(sketch, isinf(second) || second > CLEARLY_NEAREST * least + SAME_POINT * cabs(own->point),
              "three or more curves end at (%g, %g); remove doubled and stray ones, or draw each outline as one "
              "closed curve",
              creal(own->point), cimag(own->point));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PairEnds(Sketch *sketch, PetscInt partners[])
{
  Owned(FreeArray) End *ends = NULL;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(2 * sketch->strokeCount + 1, &ends));
  const PetscInt count = ListEnds(sketch, ends);
  for (const End *end = ends; end < ends + count; end++)
    PetscCall(FindPartner(sketch, count, ends, end, &partners[end->number]));
  for (const End *end = ends; end < ends + count; end++)
    if (partners[end->number] >= 0 && partners[partners[end->number]] != end->number) partners[end->number] = -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The legs of one outline, in order. It has room for all of the sketch's, and one more. */
typedef struct {
  Leg *legs;
  PetscInt count;
} Ring;

static void AddStroke(const Sketch *sketch, const Stroke *stroke, bool backward, Ring *ring)
{
  const Leg *legs = sketch->legs + stroke->first;

  for (PetscInt i = 0; i < stroke->count; i++)
    ring->legs[ring->count++] = backward ? LegReversed(&legs[stroke->count - 1 - i]) : legs[i];
}

/* Takes the strokes of this one's chain out of the sketch, and tells whether they close. */
static bool TakeChain(Sketch *sketch, const PetscInt partners[], PetscInt first, Ring *ring)
{
  Stroke *strokes = sketch->strokes;
  PetscInt end = 2 * first;

  if (strokes[first].closed) {
    AddStroke(sketch, &strokes[first], false, ring);
    if (!StrokeReturns(sketch, &strokes[first])) {
      ring->legs[ring->count] = (Leg){.start = ring->legs[ring->count - 1].end, .end = ring->legs->start};
      ring->count++;
    }
    return true;
  }
  for (; end >= 0 && strokes[end / 2].count; end = partners[end ^ 1]) {
    AddStroke(sketch, &strokes[end / 2], end % 2, ring);
    strokes[end / 2].count = 0;
  }
  for (PetscInt back = partners[2 * first]; end < 0 && back >= 0; back = partners[back ^ 1])
    strokes[back / 2].count = 0;
  return end >= 0;
}

/* At a gap, a straight leg's end is kept rather than a curved one's, so that level and upright sides stay so. */
static PetscErrorCode AddOutline(Sketch *sketch, const Ring *ring, Outlines *outlines)
{
  const Leg *legs = ring->legs;
  double length = 0, area = 0, gap = 0;

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < ring->count; i++) {
    length += LegLength(&legs[i]);
    area += fabs(LegArea(&legs[i], legs->start));
    gap = fmax(gap, cabs(legs[i].end - legs[(i + 1) % ring->count].start));
  }
  if (area <= SAME_POINT * Square(length)) {
    SketchOmit(sketch, "an outline of no area");
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (gap > SILENT_GAP * length) SketchDoubt(sketch, "the ends of curves miss each other slightly, and were joined");
  if (outlines->points.count) Append(outlines->starts.values, outlines->starts.count, PointCount(outlines->points));
  for (PetscInt i = 0; i < ring->count; i++) {
    const Leg *before = &legs[(i ? i : ring->count) - 1];
    const bool afterLine = before->bend.kind == BEND_NONE && legs[i].bend.kind != BEND_NONE;

    PetscCall(BendsAppend(&outlines->bends, PointCount(outlines->points), legs[i].bend));
    PetscCall(AppendPoint(&outlines->points, afterLine ? before->end : legs[i].start));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SketchFindOutlines(Sketch *sketch, Outlines *outlines)
{
  Owned(FreeArray) PetscInt *partners = NULL;
  Owned(FreeArray) Leg *legs = NULL;
  char omitted[1024];

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(2 * sketch->strokeCount + 1, &partners));
  PetscCall(PetscCalloc1(sketch->legCount + 1, &legs));
  PetscCall(PairEnds(sketch, partners));
  for (PetscInt i = 0; i < sketch->strokeCount; i++) {
    Ring ring = {legs, 0};

    if (!sketch->strokes[i].count) continue;
    sketch->line = sketch->strokes[i].line;
    if (TakeChain(sketch, partners, i, &ring)) PetscCall(AddOutline(sketch, &ring, outlines));
    else SketchOmit(sketch, "an open curve");
  }
  SketchListOmissions(sketch, omitted, sizeof omitted);
  CheckInput(outlines->points.count, "%s has no closed outline%s%s; draw the body as a visible, closed curve",
             sketch->label, *omitted ? " that is read, only " : "", omitted);
  if (*omitted) Caution(&outlines->cautions, "%s: skipped %s", sketch->label, omitted);
  CautionsAppend(&outlines->cautions, &sketch->cautions);
  outlines->units[0] = outlines->units[1] = sketch->unit;
  PetscFunctionReturn(PETSC_SUCCESS);
}
