/* Makes regions of the parts that touch, and keeps the edges between those. */
#include "regions.h"

/* Whether a sheet lies between two regions. They then stay apart, since one region's equations cannot tell the two
   faces of a sheet from each other. */
static bool HaveSheetBetween(const Parts *parts, PetscInt one, PetscInt other, PetscInt count, Edges *const sets[])
{
  for (PetscInt i = 0; i < count && parts->design->media[parts->count - 1].substance.isSheet; i++)
    for (const Edge *edge = sets[i]->edges; edge < sets[i]->edges + sets[i]->count; edge++) {
      const PetscInt left = parts->all[edge->left].region, right = parts->all[edge->right].region;

      if (edge->law && ((left == one && right == other) || (left == other && right == one))) return true;
    }
  return false;
}

static void JoinRegions(Parts *parts, const Edges *edges, PetscInt count, Edges *const sets[])
{
  const Medium *media = parts->design->media;

  for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++) {
    const PetscInt one = parts->all[edge->left].region, other = parts->all[edge->right].region;

    if (one == other || one == CONDUCTOR || other == CONDUCTOR ||
        !SubstanceEqual(media[one].substance, media[other].substance) ||
        HaveSheetBetween(parts, one, other, count, sets))
      continue;
    for (PetscInt i = 0; i < parts->count; i++)
      if (parts->all[i].region == PetscMax(one, other)) parts->all[i].region = PetscMin(one, other);
  }
}

/* On a wall, an ideal sheet puts its own condition in place of the wall's, and any other carries no current. */
static PetscInt LawOnWall(const Physics *design, PetscInt wall, PetscInt sheetLaw)
{
  if (!sheetLaw || LawIsFinite(design, sheetLaw)) return design->media[wall].law;
  return LawMedium(design, sheetLaw).substance.condition == CONDITION_RIGID ? LAW_RIGID : LAW_CONDUCTOR;
}

/* Drops the edges within a region, and gives each other edge its law. Reverses those that need it, so that the region
   of lower number is on the left, and a conductor on the right. */
static void KeepEdgesBetweenRegions(const Parts *parts, Edges *edges)
{
  PetscInt kept = 0;

  for (PetscInt i = 0; i < edges->count; i++) {
    Edge edge = edges->edges[i];
    const PetscInt left = parts->all[edge.left].region, right = parts->all[edge.right].region;
    const bool turned = left == CONDUCTOR || (right != CONDUCTOR && right < left);

    if (left == right) continue;
    if (turned) {
      edge.arc = ArcPart(&edge.arc, 1, 0);
      ArcSetEnds(&edge.arc, edges->edges[i].arc.end, edges->edges[i].arc.start);
    }
    if (left == CONDUCTOR || right == CONDUCTOR)
      edge.law = LawOnWall(parts->design, turned ? edge.left : edge.right, edge.law);
    else if (!edge.law) edge.law = LAW_INTERFACE;
    edge.left = turned ? right : left;
    edge.right = turned ? left : right;
    edges->edges[kept++] = edge;
  }
  edges->count = kept;
}

void PartsMakeRegions(Parts *parts, PetscInt count, Edges *const sets[])
{
  for (PetscInt i = 0; i < count; i++) JoinRegions(parts, sets[i], count, sets);
  for (PetscInt i = 0; i < count; i++) KeepEdgesBetweenRegions(parts, sets[i]);
  parts->design->halves[BELOW] = parts->all[parts->substrate].region;
}

PetscErrorCode EdgesScreen(const Physics *design, const Edges *edges, bool *screen)
{
  Owned(FreeArray) bool *reached = NULL;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(design->count, &reached));
  reached[COVER] = true;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Edge *edge = edges->edges; edge < edges->edges + edges->count; edge++)
      if (edge->right != CONDUCTOR && (edge->law == LAW_INTERFACE || LawIsFinite(design, edge->law)) &&
          reached[edge->left] != reached[edge->right])
        grew = reached[edge->left] = reached[edge->right] = true;
  }
  *screen = design->halves[BELOW] != CONDUCTOR && !reached[design->halves[BELOW]];
  PetscFunctionReturn(PETSC_SUCCESS);
}
