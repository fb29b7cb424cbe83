/* Cuts, connects and searches sets of edges. */
#include "edges.h"

PetscErrorCode EdgesAppend(Edges *edges, Edge edge)
{
  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) edge.next[end] = 2 * edges->count + end;
  Append(edges->edges, edges->count, edge);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode EdgesDestroy(Edges *edges)
{
  edges->count = 0;
  return PetscFree(edges->edges);
}

PetscErrorCode EdgesAppendClipped(Edges *edges, Edge edge, double from, double to, double slack)
{
  double x1[2] = {creal(edge.arc.start), creal(edge.arc.end)}, s[2] = {0, 1};
  bool moved = false;

  if (fmax(x1[0], x1[1]) <= from + slack || fmin(x1[0], x1[1]) >= to - slack) return PETSC_SUCCESS;
  for (PetscInt end = 0; end < 2; end++) {
    const double kept = x1[end] <= from + slack ? from : x1[end] >= to - slack ? to : x1[end];

    if (fabs(kept - x1[end]) > slack) s[end] = ArcAtAbscissa(&edge.arc, kept);
    moved |= kept != x1[end];
    x1[end] = kept;
  }
  if (s[0] != 0 || s[1] != 1) edge.arc = ArcPart(&edge.arc, s[0], s[1]);
  if (moved) ArcSetEnds(&edge.arc, CMPLX(x1[0], cimag(edge.arc.start)), CMPLX(x1[1], cimag(edge.arc.end)));
  return EdgesAppend(edges, edge);
}

typedef struct {
  double x[2];
  PetscInt end;
} End;

static int ByPosition(const void *one, const void *other)
{
  const End *a = one, *b = other;

  for (PetscInt axis = 0; axis < 2; axis++)
    if (a->x[axis] != b->x[axis]) return a->x[axis] < b->x[axis] ? -1 : 1;
  return 0;
}

static int ByPositionThenNumber(const void *one, const void *other)
{
  const PetscInt a = ((const End *)one)->end, b = ((const End *)other)->end;

  return ByPosition(one, other) ? ByPosition(one, other) : (a > b) - (a < b);
}

/* Gives ends that are within `slack` the same coordinates: x1 first, so that upright edges stay upright. Leaves the
   ends of each vertex adjacent, in the order of their numbers. */
static void SnapTogether(PetscInt count, End ends[], double slack)
{
  for (PetscInt axis = 0; axis < 2; axis++) {
    qsort(ends, count, sizeof *ends, ByPosition);
    for (End *end = ends + 1; end < ends + count; end++)
      if (end->x[axis] - end[-1].x[axis] <= slack && (!axis || end->x[0] == end[-1].x[0]))
        end->x[axis] = end[-1].x[axis];
  }
  qsort(ends, count, sizeof *ends, ByPositionThenNumber);
}

/* Moves the ends onto their vertices, and links those of each vertex in a ring. Returns whether some edge has shrunk to
   a point. */
static bool Link(Edges *edges, End ends[], double slack)
{
  const PetscInt count = 2 * edges->count;
  bool collapsed = false;

  for (PetscInt i = 0; i < count; i++) ends[i] = (End){{creal(EndPoint(edges, i)), cimag(EndPoint(edges, i))}, i};
  SnapTogether(count, ends, slack);
  for (PetscInt i = 0, first = 0; i < count; i++) {
    const PetscInt end = ends[i].end;
    const PetscScalar vertex = CMPLX(ends[i].x[0], ends[i].x[1]);
    const bool last = i + 1 == count || ByPosition(&ends[i], &ends[i + 1]);
    Edge *edge = &edges->edges[end / 2];

    if (vertex != EndPoint(edges, end))
      ArcSetEnds(&edge->arc, end % 2 ? edge->arc.start : vertex, end % 2 ? vertex : edge->arc.end);
    edge->next[end % 2] = ends[last ? first : i + 1].end;
    collapsed |= edge->arc.start == edge->arc.end;
    if (last) first = i + 1;
  }
  return collapsed;
}

PetscErrorCode EdgesConnect(Edges *edges, double slack)
{
  End *ends;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(2 * edges->count, &ends));
  while (edges->count && Link(edges, ends, slack)) {
    PetscInt kept = 0;

    for (PetscInt i = 0; i < edges->count; i++)
      if (edges->edges[i].arc.start != edges->edges[i].arc.end) edges->edges[kept++] = edges->edges[i];
    edges->count = kept;
  }
  PetscCall(PetscFree(ends));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The edge that goes straight on from this end, where no third one meets them; or NULL. */
static const Edge *Continuation(const Edges *edges, PetscInt end, double slack)
{
  const PetscInt next = NextEnd(edges, end);
  const Edge *edge = &edges->edges[end / 2], *other = &edges->edges[next / 2];

  if (next % 2 == end % 2 || NextEnd(edges, next) != end) return NULL;
  if (!ArcIsStraight(&edge->arc) || !ArcIsStraight(&other->arc) || edge->law != other->law) return NULL;
  const Arc *before = &(end % 2 ? edge : other)->arc,
            *after = &(end % 2 ? other : edge)->arc; /* the same from either end */
  const PetscScalar turn = (after->end - after->start) * conj(before->end - before->start);
  return creal(turn) > 0 && fabs(cimag(turn)) <= slack * Modulus(after->end - before->start) ? other : NULL;
}

PetscErrorCode EdgesMerge(Edges *edges, double slack)
{
  Edges merged = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < edges->count; i++) {
    Edge edge = edges->edges[i];

    if (Continuation(edges, 2 * i, slack)) continue;
    for (const Edge *last = &edges->edges[i];
         (last = Continuation(edges, 2 * (PetscInt)(last - edges->edges) + 1, slack));)
      edge.arc = ArcLine(edge.arc.start, last->arc.end);
    PetscCall(EdgesAppend(&merged, edge));
  }
  PetscCall(EdgesDestroy(edges));
  *edges = merged;
  PetscCall(EdgesConnect(edges, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define CLOSE_DIRECTIONS 1e-4 /* radians, within which tangents may not tell the order of two edges */

/* The chord from an end to the point of its edge at this distance. */
static PetscScalar ChordFrom(const Edges *edges, PetscInt end, double distance)
{
  const Arc *arc = &edges->edges[end / 2].arc;
  const double s = end % 2;

  return ArcChord(arc, s, ArcCrossing(arc, s, 1 - s, EndPoint(edges, end), distance) - s);
}

/* Whether one sector's edge lies anticlockwise from the other's. Edges do not cross, so those that leave together keep
   the order that they have farther out. */
static bool ComesAfter(const Edges *edges, Sector one, Sector other)
{
  const Arc *first = &edges->edges[one.end / 2].arc, *second = &edges->edges[other.end / 2].arc;

  if (fabs(one.direction - other.direction) > CLOSE_DIRECTIONS) return one.direction > other.direction;
  const double distance = fmin(Modulus(first->end - first->start), Modulus(second->end - second->start)) / 2;
  return cimag(ChordFrom(edges, one.end, distance) * conj(ChordFrom(edges, other.end, distance))) > 0;
}

/* Directions start a little past -pi, since edges often share a level tangent. */
static double DirectionFrom(const Edges *edges, PetscInt end)
{
  const Arc *arc = &edges->edges[end / 2].arc;
  const double direction = carg(end % 2 ? -ArcSlope(arc, 1) : ArcSlope(arc, 0));

  return direction < CLOSE_DIRECTIONS - M_PI ? direction + 2 * M_PI : direction;
}

PetscInt EdgesSectors(const Edges *edges, PetscInt end, Sector sectors[MOST_SECTORS])
{
  PetscInt count = 0, next = end;

  do {
    const Sector sector = {DirectionFrom(edges, next), 0, FaceRegion(edges, next), next, edges->edges[next / 2].law};
    PetscInt place = count++;

    for (; place && ComesAfter(edges, sectors[place - 1], sector); place--) sectors[place] = sectors[place - 1];
    sectors[place] = sector;
    next = NextEnd(edges, next);
  } while (next != end && count < MOST_SECTORS);
  for (PetscInt i = 1; i < count; i++)
    if (sectors[i].direction < sectors[i - 1].direction + SAME_DIRECTION)
      sectors[i].direction = sectors[i - 1].direction;
  for (PetscInt i = 0; i < count; i++)
    sectors[i].opening =
        (i + 1 < count ? sectors[i + 1].direction : sectors[0].direction + 2 * M_PI) - sectors[i].direction;
  return count;
}

/* The face of an edge that looks toward a point. */
static PetscInt FaceToward(const Edges *edges, PetscInt edge, PetscScalar point)
{
  const Arc *arc = &edges->edges[edge].arc;
  const double s = ArcNearest(arc, point);

  return 2 * edge + (cimag((point - ArcPoint(arc, s)) * conj(ArcSlope(arc, s))) < 0);
}

PetscErrorCode EdgesGaps(const Edges *edges, Gaps *gaps)
{
  PetscFunctionBegin;
  *gaps = (Gaps){0};
  for (PetscInt i = 0; i < edges->count; i++)
    for (PetscInt j = 0; j < i; j++) {
      const Arc *one = &edges->edges[i].arc, *other = &edges->edges[j].arc;
      const PetscInt known = gaps->count;

      if (one->start != other->start && one->start != other->end && one->end != other->start && one->end != other->end)
        PetscCall(ArcGaps(one, other, gaps));
      for (Gap *gap = gaps->gaps + known; gap < gaps->gaps + gaps->count; gap++)
        for (PetscInt side = 0; side < 2; side++) gap->faces[side] = FaceToward(edges, side ? j : i, gap->middle);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On the way down from the cover to the point, each edge crossed swaps one of its two regions for the other. As an
   exclusive or of their numbers, that does not depend on the order of the edges. */
Whereabouts EdgesLocate(const Edges *edges, PetscScalar point, double slack)
{
  PetscInt region = COVER;
  bool above;

  for (PetscInt i = 0; i < edges->count; i++) {
    const Edge *edge = &edges->edges[i];
    const PetscScalar normal = ArcTouch(&edge->arc, point, slack, &above);

    if (normal != 0) return (Whereabouts){edge->left, i, normal};
    if (above) region ^= edge->left ^ edge->right;
  }
  return (Whereabouts){region, -1, 0};
}

double EdgesLength(const Edges *edges)
{
  double length = 0;

  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++)
    length += 2 * (Modulus(edge->arc.series[1]) + ArcBulge(&edge->arc, 1) / 2);
  return length;
}

double EdgesClearance(const Edges *edges, PetscScalar point, PetscInt vertex, double most)
{
  for (PetscInt i = 0; i < edges->count; i++) {
    const Arc *arc = &edges->edges[i].arc;
    bool meets = false;

    if (ArcLeastDistance(arc, point) > most) continue;
    for (PetscInt end = vertex; end >= 0; end = NextEnd(edges, end) == vertex ? -1 : NextEnd(edges, end))
      meets |= end / 2 == i;
    most = fmin(most, meets ? Modulus(arc->end - arc->start) : Modulus(ArcPoint(arc, ArcNearest(arc, point)) - point));
  }
  return most;
}
