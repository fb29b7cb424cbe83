/* Joins a front's pieces, and tells those that face the open cover from those round a void. */
#include "front.h"

#define SLIVER 256         /* slacks: the length below which a piece is not drawn */
#define MOST_MISS 1024     /* slacks, by which a vertex may miss its pieces */
#define NARROW_COLUMN 4096 /* slacks: in a narrower one, rounding may decide which piece is the higher */

PetscErrorCode FrontAppend(Front *front, Offset offset)
{
  Piece piece = {.offset = offset, .next = -1};

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) piece.ends[end] = OffsetPoint(&offset, front->d, offset.range[end]);
  Append(front->pieces, front->count, piece);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsInWindow(const Front *front, PetscScalar point)
{
  return creal(point) > front->window[0] && creal(point) < front->window[1];
}

/* The piece whose start is nearest to the end of another and within reach of it, or -1. */
static PetscInt NearestStart(const Front *front, const Piece *before, double reach)
{
  PetscInt nearest = -1;

  for (PetscInt i = 0; i < front->count; i++) {
    const Piece *piece = &front->pieces[i];
    const PetscScalar gap = piece->ends[0] - before->ends[1];

    if (piece == before || piece->sliver || fabs(creal(gap)) >= reach || Modulus(gap) >= reach) continue;
    reach = Modulus(gap);
    nearest = i;
  }
  return nearest;
}

void FrontJoin(Front *front, const Tolerances *tolerances, PetscScalar *flaw)
{
  const double miss = MOST_MISS * tolerances->slack + tolerances->precision,
               reach = 4 * (front->d * tolerances->smooth + sqrt(front->d * miss));
  Piece *const first = front->pieces, *const last = first + front->count;

  *flaw = NAN;
  for (Piece *piece = first; piece < last; piece++)
    piece->sliver = Modulus(piece->ends[1] - piece->ends[0]) < SLIVER * tolerances->slack;
  for (Piece *piece = first; piece < last; piece++)
    if (IsInWindow(front, piece->ends[1])) piece->next = NearestStart(front, piece, reach);
  for (Piece *piece = first; piece < last; piece++) {
    const PetscScalar end = piece->ends[1];

    if (piece->sliver || !IsInWindow(front, end)) continue;
    if (piece->next >= 0 &&
        OffsetsMeet(&piece->offset, &first[piece->next].offset, front->d, tolerances, &piece->ends[1]) <= miss)
      first[piece->next].ends[0] = piece->ends[1];
    else *flaw = end;
  }
}

PetscErrorCode FrontColumns(const Front *front, double slack, RealList *bounds)
{
  PetscInt kept = 1;

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) Append(bounds->values, bounds->count, front->window[end]);
  for (PetscInt i = 0; i < 2 * front->count; i++) {
    const PetscScalar end = front->pieces[i / 2].ends[i % 2];

    if (IsInWindow(front, end)) Append(bounds->values, bounds->count, creal(end));
  }
  qsort(bounds->values, bounds->count, sizeof *bounds->values, CompareReals);
  for (PetscInt i = 1; i < bounds->count; i++)
    if (bounds->values[i] > bounds->values[kept - 1] + slack) bounds->values[kept++] = bounds->values[i];
  bounds->count = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FrontSection(const Front *front, double x1, RealList *section)
{
  PetscFunctionBegin;
  section->count = 0;
  for (PetscInt i = 0; i < front->count; i++) {
    const Piece *piece = &front->pieces[i];

    if (!piece->sliver && (creal(piece->ends[0]) < x1) != (creal(piece->ends[1]) < x1))
      PetscCall(AppendPoint(section, CMPLX(-OffsetHeight(&piece->offset, front->d, x1), i)));
  }
  if (section->count) qsort(section->values, PointCount(*section), 2 * sizeof *section->values, CompareReals);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Pieces that bound one connected part of the cover form a tree. This finds its root. */
static PetscInt RootOf(PetscInt parents[], PetscInt i)
{
  while (parents[i] != i) i = parents[i] = parents[parents[i]];
  return i;
}

static void Unite(PetscInt parents[], PetscInt one, PetscInt other)
{
  const PetscInt root = RootOf(parents, one);

  parents[root] = RootOf(parents, other);
}

static bool RunsLeft(const Piece *piece)
{
  return creal(piece->ends[1]) < creal(piece->ends[0]);
}

/* Two pieces bound the same part of the cover if one follows the other, or if they face each other up a column. The
   number `count` stands for the space above the structure. */
PetscErrorCode FrontFindOpen(Front *front, double slack)
{
  Owned(RealListDestroy) RealList bounds = {0}, section = {0};
  Owned(FreeArray) PetscInt *parents = NULL;
  const PetscInt sky = front->count;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(sky + 1, &parents));
  for (PetscInt i = 0; i <= sky; i++) parents[i] = i;
  for (PetscInt i = 0; i < sky; i++)
    if (front->pieces[i].next >= 0) Unite(parents, i, front->pieces[i].next);
  PetscCall(FrontColumns(front, slack, &bounds));
  for (const double *bound = bounds.values; bound + 1 < bounds.values + bounds.count; bound++) {
    if (bound[1] - bound[0] < NARROW_COLUMN * slack) continue;
    PetscCall(FrontSection(front, (bound[0] + bound[1]) / 2, &section));
    for (PetscInt i = 0, above = sky; i < PointCount(section); i++) {
      const PetscInt own = (PetscInt)cimag(PointAt(section, i));

      if (!RunsLeft(&front->pieces[own]) && (above == sky || RunsLeft(&front->pieces[above])))
        Unite(parents, own, above);
      above = own;
    }
  }
  for (PetscInt i = 0; i < sky; i++) front->pieces[i].open = RootOf(parents, i) == RootOf(parents, sky);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FrontOrder(const Front *front, Indices *order)
{
  enum { LEADS, FOLLOWS, LISTED };
  Owned(FreeArray) PetscInt *states = NULL;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(front->count + 1, &states));
  for (const Piece *piece = front->pieces; piece < front->pieces + front->count; piece++)
    if (piece->sliver) states[piece - front->pieces] = LISTED;
    else if (piece->next >= 0) states[piece->next] = FOLLOWS;
  for (PetscInt state = LEADS; state < LISTED; state++) /* what is left after the chains are loops */
    for (PetscInt first = 0; first < front->count; first++)
      for (PetscInt i = states[first] == state ? first : -1; i >= 0 && states[i] != LISTED; i = front->pieces[i].next) {
        states[i] = LISTED;
        Append(order->at, order->count, i);
      }
  PetscFunctionReturn(PETSC_SUCCESS);
}
