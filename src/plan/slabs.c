/* Finds the bands of heights in which a tile has only flat interfaces, and places the faces of a slab in each. */
#include "slabs.h"

/* A slab must save LEAST_SAVING unknowns, and FACE_COST more for each harmonic. These are empirical. */
#define LEAST_SAVING 80
#define FACE_COST 6
#define NODES_A_RADIAN 0.65
#define LEAST_NODES 6 /* on a layer's wall, or on an interface */

#define CLEAR_SHARE 0.25 /* of the margin or a wavelength: the distance from a face to a flat interface beside it */

/* Lists the heights of the flat interfaces, and as points the least and the greatest height of each other edge. */
static PetscErrorCode SortEdges(const Edges *tile, RealList *levels, RealList *patterns)
{
  PetscFunctionBegin;
  for (const Edge *edge = tile->edges; edge < tile->edges + tile->count; edge++) {
    Arc arc = edge->arc;
    PetscScalar low, high;

    if (edge->law == LAW_INTERFACE && ArcIsStraight(&arc) && cimag(arc.start) == cimag(arc.end)) {
      Append(levels->values, levels->count, cimag(arc.start));
      continue;
    }
    CurveBounds(&(Curve){.count = 1, .arcs = &arc}, &low, &high);
    PetscCall(AppendPoint(patterns, CMPLX(cimag(low), cimag(high))));
  }
  PetscCall(AppendPoint(patterns, CMPLX(INFINITY, INFINITY)));
  qsort(patterns->values, PointCount(*patterns), sizeof(PetscScalar), CompareReals);
  PetscCall(PetscSortRemoveDupsReal(&levels->count, levels->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The height of a slab's top (ABOVE) or bottom face, in a band that ends at `end` on that side. Toward a pattern it
   keeps the margin over which the harmonics that are left out die. Toward a half space it lies beyond all interfaces.
   Heights here are measured into the slab. */
static double PlaceFace(const Plan *plan, RealList levels, PetscInt half, double end)
{
  const double inward = -Outward(half), margin = plan->absorbers[ABOVE].gap;
  double before = -INFINITY, after = INFINITY, face = inward * end + margin;

  for (PetscInt i = 0; i < levels.count; i++)
    if (inward * levels.values[i] <= face) before = fmax(before, inward * levels.values[i]);
    else after = fmin(after, inward * levels.values[i]);
  if (isinf(end))
    return inward *
           (after - CLEAR_SHARE * fmin(plan->absorbers[half].gap, 2 * M_PI / Modulus(plan->absorbers[half].design.k)));
  return inward * fmax(face, before + fmin(CLEAR_SHARE * margin, (after - before) / 2));
}

static PetscErrorCode FillSlab(const Structure *tiling, RealList levels, double top, double bottom, Slab *slab)
{
  Whereabouts where;

  PetscFunctionBegin;
  for (PetscInt i = levels.count - 1; top > bottom; i--) {
    const double next = i < 0 ? bottom : fmax(bottom, levels.values[i]);

    if (next >= top) continue;
    PetscCall(StructureLocate(tiling, CMPLX(StructureStart(tiling), (top + next) / 2), 0, &where));
    Append(slab->layers, slab->count, ((SlabLayer){top, next, where.region}));
    top = next;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsWorthLeavingOut(const Plan *plan, const Slab *slab, double harmonic)
{
  const double density = NODES_A_RADIAN * plan->how.accuracy.k, T = PlanSide(plan, PERI_LEFT)->period;
  const double walls = density * (SlabFace(slab, ABOVE) - SlabFace(slab, BELOW)) + LEAST_NODES * slab->count,
               interfaces = (slab->count - 1) * (density * T + LEAST_NODES);

  for (PetscInt i = 0; i < slab->count; i++)
    if (slab->layers[i].region == CONDUCTOR) return false;
  return 2 * (walls + interfaces) > LEAST_SAVING + FACE_COST * harmonic * T / M_PI;
}

static PetscErrorCode TryBand(Plan *plan, RealList levels, double low, double high)
{
  const double harmonic = hypot(plan->how.accuracy.k, plan->resolution.nepers / plan->absorbers[ABOVE].gap);
  Slab slab = {0};

  PetscFunctionBegin;
  if (high - low <= plan->absorbers[ABOVE].gap || (isinf(low) && PlanHalves(plan) == 1))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FillSlab(PlanSide(plan, PERI_LEFT), levels, PlaceFace(plan, levels, ABOVE, high),
                     PlaceFace(plan, levels, BELOW, low), &slab));
  if (!slab.count || !IsWorthLeavingOut(plan, &slab, harmonic)) PetscFunctionReturn(PetscFree(slab.layers));
  Append(plan->slabs, plan->slabCount, slab);
  plan->harmonic = fmax(plan->harmonic, harmonic);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PlanFindSlabs(const Problem *problem, Plan *plan)
{
  Owned(RealListDestroy) RealList levels = {0};
  Owned(RealListDestroy) RealList patterns = {0};
  double low = -INFINITY;

  PetscFunctionBegin;
  if (!PlanMayDivide(problem, plan)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SortEdges(&PlanSide(plan, PERI_LEFT)->tile, &levels, &patterns));
  for (PetscInt i = 0; i < patterns.count; i += 2) {
    PetscCall(TryBand(plan, levels, low, patterns.values[i]));
    low = fmax(low, patterns.values[i + 1]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

double PlanSlabThickness(const Plan *plan)
{
  double sum = 0;

  for (const Slab *slab = plan->slabs; slab < plan->slabs + plan->slabCount; slab++)
    sum += SlabFace(slab, ABOVE) - SlabFace(slab, BELOW);
  return sum;
}

PetscErrorCode SectionRemoveSlabs(const Plan *plan, Edges *section)
{
  Edges kept = {0};

  PetscFunctionBegin;
  if (!plan->slabCount) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i <= plan->slabCount; i++)
    for (PetscInt j = 0; j < section->count; j++) {
      Edge edge = section->edges[j];
      const double from = fmax(cimag(edge.arc.start), i ? SlabFace(&plan->slabs[i - 1], ABOVE) : -INFINITY),
                   to = fmin(cimag(edge.arc.end), i < plan->slabCount ? SlabFace(&plan->slabs[i], BELOW) : INFINITY);

      edge.arc = ArcLine(CMPLX(0, from), CMPLX(0, to));
      if (from < to) PetscCall(EdgesAppend(&kept, edge));
    }
  PetscCall(EdgesDestroy(section));
  *section = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReferenceRemoveSlabs(const Plan *plan, Outline *outline)
{
  Mesh *lid = &outline->borders[BORDER_LID];

  PetscFunctionBegin;
  if (!plan->slabCount) PetscFunctionReturn(PETSC_SUCCESS);
  for (Mesh *mesh = &outline->borders[BORDER_FRONT]; mesh <= &outline->borders[BORDER_BACK]; mesh++) {
    const PetscInt count = mesh->count;

    mesh->count = 0;
    for (PetscInt i = 0; i < count; i++)
      if (!PlanSlabAt(plan, cimag(mesh->panels[i].arc.start))) mesh->panels[mesh->count++] = mesh->panels[i];
  }
  PetscCall(PlanPlaceCeilings(plan, 1, outline));
  for (const Slab *slab = plan->slabs; slab < plan->slabs + plan->slabCount; slab++)
    for (PetscInt face = ABOVE; face <= BELOW; face++)
      for (PetscInt i = 0; i < lid->count; i++) {
        Panel panel = lid->panels[i];

        panel.base.x2 = SlabFace(slab, face);
        panel.sign *= -Outward(face);
        panel.region = panel.beyond = slab->layers[face * (slab->count - 1)].region;
        PetscCall(MeshAppend(&outline->borders[BORDER_BASE], panel));
      }
  PetscFunctionReturn(PETSC_SUCCESS);
}
