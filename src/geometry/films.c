/* Paints the structure that films grow on, and closes their ends. */
#include "films.h"

/* Marks the cover, and the parts of its material that reach it. */
static void FindCover(const Parts *parts, const Edges *edges, bool isCover[])
{
  const Medium *media = parts->design->media;

  isCover[COVER] = true;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++)
      if (isCover[edge->left] != isCover[edge->right] &&
          SubstanceEqual(media[edge->left].substance, media[edge->right].substance))
        grew = isCover[edge->left] = isCover[edge->right] = true;
  }
}

static Edge FacingCover(Edge edge, const bool isCover[])
{
  const Arc arc = edge.arc;

  if (isCover[edge.right]) {
    edge.arc = ArcPart(&arc, 1, 0);
    ArcSetEnds(&edge.arc, arc.end, arc.start);
    edge.right = edge.left;
    edge.left = COVER;
  }
  if (isCover[edge.left]) edge.left = COVER;
  return edge;
}

/* One margin holds the pieces whose middles are in the range, and another the mouths of the hollows that they face. */
PetscErrorCode UncoatedCreate(const Parts *parts, const PaintRange *range, Uncoated *uncoated)
{
  const double beyond = 2 * (range->margin + FRONT_INSET * PartsFilmReach(parts));
  PaintRange wider = *range;
  Owned(EdgesDestroy) Edges painted = {0};
  Owned(FreeArray) bool *isCover = NULL;

  PetscFunctionBegin;
  *uncoated =
      (Uncoated){.window = {range->ends[0] - beyond, range->ends[1] + beyond}, .precision = PartsPrecision(parts)};
  memcpy(wider.ends, uncoated->window, sizeof wider.ends);
  wider.clips = true;
  PetscCall(PartsPaint(parts, &wider, &painted));
  PetscCall(PetscCalloc1(parts->count, &isCover));
  FindCover(parts, &painted, isCover);
  for (const Edge *edge = painted.edges; edge < painted.edges + painted.count; edge++)
    if (isCover[edge->left] && isCover[edge->right]) PetscCall(EdgesAppend(&uncoated->hidden, *edge));
    else PetscCall(EdgesAppend(&uncoated->edges, FacingCover(*edge, isCover)));
  PetscCall(EdgesConnect(&uncoated->edges, range->slack));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void UncoatedDestroy(Uncoated *uncoated)
{
  (void)EdgesDestroy(&uncoated->edges);
  (void)EdgesDestroy(&uncoated->hidden);
}

PetscErrorCode UncoatedFront(const Uncoated *uncoated, Front *front)
{
  PetscFunctionBegin;
  *front = (Front){.window = {uncoated->window[0], uncoated->window[1]}};
  for (const Edge *edge = uncoated->edges.edges; edge < uncoated->edges.edges + uncoated->edges.count; edge++)
    if (edge->left == COVER) PetscCall(FrontAppend(front, (Offset){.arc = &edge->arc, .range = {0, 1}}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CoatingCheckFlaw(const Coating *coating, PetscScalar flaw)
{
  PetscFunctionBegin;
  CheckInput(
      isnan(creal(flaw)),
      "-%scoating_thicknesses: the films cannot be drawn near (%g, %g), where a hollow is just closing or is too "
      "winding to follow; change a thickness by 0.1%%, or draw the films as bodies",
      coating->prefix, creal(flaw), cimag(flaw));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where an edge meets an upright line. Going down past it swaps the edge's two parts, on the sides that it reaches. */
typedef struct {
  double depth;      /* -x2; first, to sort by */
  PetscInt swaps[2]; /* the exclusive or of the parts, or 0, on the line's left and right */
} Step;

/* An upward edge between two heights. It takes the strand of an old edge that it lies on. */
static Edge UprightEdge(const Edges *old, double x1, const double heights[2], const PetscInt beside[2], PetscInt strand)
{
  const double middle = (heights[0] + heights[1]) / 2;

  for (const Edge *edge = old->edges; edge < old->edges + old->count; edge++)
    if ((cimag(edge->arc.start) < middle) != (cimag(edge->arc.end) < middle)) strand = edge->strand;
  return (Edge){.arc = ArcLine(CMPLX(x1, heights[0]), CMPLX(x1, heights[1])),
                .left = beside[0],
                .right = beside[1],
                .strand = strand};
}

static Step StepOf(const Edge *edge, double x1, double slack)
{
  const Arc *arc = &edge->arc;
  const double start = creal(arc->start) - x1, end = creal(arc->end) - x1;
  const double s = fabs(start) <= slack ? 0 : fabs(end) <= slack ? 1 : ArcAtAbscissa(arc, x1);
  const PetscInt swap = edge->left ^ edge->right;

  return (Step){-cimag(ArcPoint(arc, s)), {fmin(start, end) < -slack ? swap : 0, fmax(start, end) > slack ? swap : 0}};
}

PetscErrorCode EdgesRedrawUpright(Edges *edges, double x1, double slack, PetscInt strand)
{
  Owned(EdgesDestroy) Edges old = {0};
  Owned(FreeArray) Step *steps = NULL;
  PetscInt count = 0, kept = 0, beside[2] = {COVER, COVER};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < edges->count; i++) {
    const Edge *edge = &edges->edges[i];
    const double left = fmin(creal(edge->arc.start), creal(edge->arc.end)) - x1,
                 right = fmax(creal(edge->arc.start), creal(edge->arc.end)) - x1;
    const bool upright = left >= -slack && right <= slack;

    if (upright) PetscCall(EdgesAppend(&old, *edge));
    else if (left <= slack && right >= -slack) Append(steps, count, StepOf(edge, x1, slack));
    if (!upright && kept++ < i) edges->edges[kept - 1] = *edge;
  }
  edges->count = kept;
  if (count) qsort(steps, count, sizeof *steps, CompareReals);
  for (PetscInt i = 0; i + 1 < count; i++) {
    const double heights[] = {-steps[i + 1].depth, -steps[i].depth};

    for (PetscInt side = 0; side < 2; side++) beside[side] ^= steps[i].swaps[side];
    if (beside[0] != beside[1] && heights[1] - heights[0] > slack)
      PetscCall(EdgesAppend(edges, UprightEdge(&old, x1, heights, beside, strand)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
