/* Grows each side's films, and joins the sides. */
#include "coating.h"
#include "evaporation.h"
#include "growth.h"

static PetscErrorCode Grow(const Uncoated *uncoated, const Coating *coating, const PaintRange *range, Edges *edges)
{
  PetscFunctionBegin;
  if (coating->count) PetscCall((coating->vertical ? GrowVertically : GrowNormally)(uncoated, coating, range, edges));
  for (PetscInt i = 0; i < uncoated->edges.count && !coating->count; i++)
    PetscCall(RangeAppend(range, uncoated->edges.edges[i], edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PartsPaintWithCoating(const Parts *parts, const Coating *coating, const PaintRange *range, Edges *edges)
{
  Owned(UncoatedDestroy) Uncoated uncoated = {0};

  PetscFunctionBegin;
  PetscCall(UncoatedCreate(parts, range, &uncoated));
  PetscCall(Grow(&uncoated, coating, range, edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddSide(const Parts *parts, PetscInt side, const Uncoated *uncoated, const PaintRange *range,
                              Edges *edges)
{
  Owned(EdgesDestroy) Edges own = {0};

  PetscFunctionBegin;
  PetscCall(Grow(uncoated, &parts->sides[side].coating, range, &own));
  for (PetscInt i = 0; i < own.count; i++)
    PetscCall(EdgesAppendClipped(edges, own.edges[i], PartsClip(parts, side, -INFINITY),
                                 PartsClip(parts, side, INFINITY), range->slack));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The hidden edges are passed on so that their parts become one region, which then drops them. */
PetscErrorCode PartsPaintCoated(const Parts *parts, const PaintRange *range, Edges *edges)
{
  Owned(UncoatedDestroy) Uncoated uncoated = {0};
  Owned(EdgesDestroy) Edges coated = {0};

  PetscFunctionBegin;
  if (!PartsCoating(parts)) PetscFunctionReturn(PartsPaint(parts, range, edges));
  PetscCall(UncoatedCreate(parts, range, &uncoated));
  for (PetscInt side = 0; side < PartsSides(parts); side++) PetscCall(AddSide(parts, side, &uncoated, range, &coated));
  if (RangeHolds(range, parts->joint)) PetscCall(EdgesRedrawUpright(&coated, parts->joint, range->slack, COVER));
  for (PetscInt i = 0; i < coated.count; i++) PetscCall(EdgesAppend(edges, coated.edges[i]));
  for (PetscInt i = 0; i < uncoated.hidden.count; i++) PetscCall(EdgesAppend(edges, uncoated.hidden.edges[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Once round a vertex, the swaps of region from edge to edge must cancel. */
PetscErrorCode CoatingCheckClosed(const Coating *coating, const Edges *edges, double from, double to)
{
  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2 * edges->count; end++) {
    const PetscScalar vertex = EndPoint(edges, end);
    PetscInt swaps = 0, next = end;

    do swaps ^= edges->edges[next / 2].left ^ edges->edges[next / 2].right;
    while ((next = NextEnd(edges, next)) != end);
    if (swaps && creal(vertex) >= from && creal(vertex) <= to) PetscCall(CoatingCheckFlaw(coating, vertex));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
