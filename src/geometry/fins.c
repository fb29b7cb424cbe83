/* Finds the fins of a curve, and takes them out of it. */
#include "fins.h"

/* Whether the second arc, which starts at the end of the first, runs back along it. */
static bool DoublesBack(const Arc *out, const Arc *back, double slack)
{
  return ArcIsStraight(out) && ArcIsStraight(back) && creal((out->end - out->start) / (back->end - back->start)) < 0 &&
         fmin(DistanceToSegment(back->end, (const PetscScalar[]){out->start, out->end}),
              DistanceToSegment(out->start, (const PetscScalar[]){back->start, back->end})) <= slack;
}

/* A fin that was drawn through several points is found piece by piece, from its tip down. */
static PetscErrorCode AddFin(Fin fin, double slack, Fins *fins)
{
  const PetscInt last = fins->count - 1;

  PetscFunctionBegin;
  if (last >= 0 && Modulus(fins->all[last].foot - fin.tip) <= slack &&
      DistanceToSegment(fin.tip, (const PetscScalar[]){fin.foot, fins->all[last].tip}) <= slack)
    fins->all[last].foot = fin.foot;
  else Append(fins->all, fins->count, fin);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CurveRemoveFins(Curve *curve, double slack, Fins *fins)
{
  PetscInt kept = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < curve->count; i++) {
    Arc arc = curve->arcs[i];
    bool remains = true;

    while (remains && kept && DoublesBack(&curve->arcs[kept - 1], &arc, slack)) {
      const PetscScalar start = curve->arcs[--kept].start, tip = arc.start;
      const PetscScalar foot = Modulus(start - tip) < Modulus(arc.end - tip) + slack ? start : arc.end;

      if (fins) PetscCall(AddFin((Fin){foot, tip}, slack, fins));
      remains = Modulus(arc.end - start) > slack;
      if (remains) arc = ArcLine(start, arc.end);
    }
    if (remains) curve->arcs[kept++] = arc;
  }
  curve->count = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Starts the tile at the end of its first arc. */
static void Advance(Curve *tile, double period)
{
  const Arc first = ArcMoved(tile->arcs, period);

  memmove(tile->arcs, tile->arcs + 1, (tile->count - 1) * sizeof first);
  tile->arcs[tile->count - 1] = first;
}

static bool HasFinAt(const Fins *fins, PetscScalar point, double slack)
{
  for (const Fin *fin = fins->all; fin < fins->all + fins->count; fin++)
    if (DistanceToSegment(point, (const PetscScalar[]){fin->foot, fin->tip}) <= slack) return true;
  return false;
}

PetscErrorCode TileStartOffFin(Curve *tile, double period, double slack)
{
  Owned(CurveDestroy) Curve tiles = {0};
  Fins fins = {0};

  PetscFunctionBegin;
  for (PetscInt j = -1; j <= 1; j++)
    PetscCall(CurveAppendPart(&tiles, tile, (Place){0, 0}, CurveLastPlace(tile), j * period));
  PetscCall(CurveRemoveFins(&tiles, slack, &fins));
  for (PetscInt i = 0; i < tile->count && HasFinAt(&fins, CurveStart(tile), slack); i++) {
    PetscScalar normal;

    if (CurveLocate(&tiles, CurveStart(tile), slack, &normal) == ON_CURVE) break;
    Advance(tile, period);
  }
  PetscCall(PetscFree(fins.all));
  PetscFunctionReturn(PETSC_SUCCESS);
}
