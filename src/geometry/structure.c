/* Cuts stretches out of the structure. */
#include "structure.h"

PetscErrorCode StructureDestroy(Structure *structure)
{
  PetscFunctionBegin;
  if (structure->holders && --*structure->holders == 0) {
    PetscCall(PartsDestroy(&structure->parts));
    for (PetscInt i = 0; structure->tilings && i < TILINGS; i++) PetscCall(EdgesDestroy(&structure->tilings[i].tile));
    PetscCall(PetscFree(structure->tilings));
    PetscCall(EdgesDestroy(&structure->local));
    PetscCall(PetscFree(structure->holders));
  }
  *structure = (Structure){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool StructureAbsorbsWithoutEnd(const Structure *structure, const Physics *physics)
{
  for (PetscInt side = 0; side < StructureSides(structure); side++)
    for (PetscInt face = 0; face < 2 * structure->tilings[side].tile.count; face++)
      if (IsLossy(TileMedium(&structure->tilings[side], physics, face)) ||
          IsLossy(LawMedium(physics, structure->tilings[side].tile.edges[face / 2].law)))
        return true;
  return false;
}

/* A stretch that is being cut out, with x1 measured from its origin. */
typedef struct {
  double origin, from, to, slack;
  Edges *edges;
} Cutting;

static PetscErrorCode AppendMoved(const Cutting *cutting, const Edges *others, double shift)
{
  PetscFunctionBegin;
  for (const Edge *other = others->edges; other < others->edges + others->count; other++) {
    const double start = creal(other->arc.start) + shift, end = creal(other->arc.end) + shift;

    if (fmax(start, end) < cutting->from || fmin(start, end) > cutting->to) continue;
    Edge edge = *other;
    edge.arc = ArcMoved(&other->arc, shift);
    PetscCall(EdgesAppendClipped(cutting->edges, edge, cutting->from, cutting->to, cutting->slack));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the tiles from `first` to `last`, either of which may be infinite, as far as they lie in the stretch. */
static PetscErrorCode AppendTiles(const Cutting *cutting, const Structure *tiling, double first, double last)
{
  const double T = tiling->period;

  PetscFunctionBegin;
  first = fmax(first, floor((cutting->origin + cutting->from - tiling->right) / T));
  last = fmin(last, ceil((cutting->origin + cutting->to - tiling->left) / T));
  for (PetscInt j = 0; j <= last - first; j++)
    PetscCall(AppendMoved(cutting, &tiling->tile, (first + j) * T - cutting->origin));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define CLIP_SHARE 0.125 /* of the slack, within which an edge's end moves onto a cut; empirical */

/* A single curve's arcs stay in their order. */
PetscErrorCode StructureEdges(const Structure *structure, double origin, double from, double to, Edges *edges)
{
  const double slack = StructureSlack(structure, origin + to);
  const Cutting cutting = {origin, from, to, CLIP_SHARE * slack, edges};

  PetscFunctionBegin;
  *edges = (Edges){0};
  PetscCall(AppendTiles(&cutting, structure, -INFINITY, structure->hasDefect ? structure->first - 1.0 : INFINITY));
  PetscCall(AppendMoved(&cutting, &structure->local, -origin));
  if (StructureHasGrating(structure))
    PetscCall(
        AppendTiles(&cutting, &structure->tilings[TILING_GRATING], structure->grating.first, structure->grating.last));
  if (structure->hasDefect)
    PetscCall(AppendTiles(&cutting, StructureSide(structure, TILING_RIGHT), structure->last + 1.0, INFINITY));
  PetscCall(EdgesConnect(edges, StructureVertexSlack(structure, origin + to)));
  if (!structure->bare) PetscCall(EdgesMerge(edges, StructureRounding(structure, 0)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StructureEdgesAround(const Structure *structure, double origin, double from, double to, Edges *edges)
{
  const double margin = EDGE_MARGIN * structure->period;

  return StructureEdges(structure, origin, from - margin, to + margin, edges);
}

PetscErrorCode StructureLocate(const Structure *structure, PetscScalar point, double slack, Whereabouts *where)
{
  Edges edges;

  PetscFunctionBegin;
  PetscCall(StructureEdgesAround(structure, creal(point), 0, 0, &edges));
  *where = EdgesLocate(&edges, I * cimag(point), slack);
  PetscCall(EdgesDestroy(&edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}
