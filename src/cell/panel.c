/* A panel's nodes, and lists of panels. */
#include "panel.h"

Node PanelNode(const Panel *panel, double s, double rest, double rate, double weight)
{
  const Arc *arc = &panel->arc;
  const PetscScalar slope = ArcSlope(arc, s), offset = s <= 0.5 ? ArcChord(arc, 0, s) : ArcChord(arc, 1, -rest);
  const Target target = {PanelPoint(panel, s <= 0.5 ? arc->start : arc->end), PanelVector(panel, offset),
                         panel->region};

  return (Node){target, rate * (panel->upright ? slope : Modulus(slope)), weight};
}

PetscErrorCode MeshAppend(Mesh *mesh, Panel panel)
{
  PetscFunctionBegin;
  Append(mesh->panels, mesh->count, panel);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshAppendAll(Mesh *mesh, const Mesh *from)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < from->count; i++) PetscCall(MeshAppend(mesh, from->panels[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshDestroy(Mesh *mesh)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(mesh->panels));
  mesh->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt MeshNodeCount(const Mesh *mesh)
{
  double sum = 0;

  for (PetscInt i = 0; i < mesh->count; i++) sum += mesh->panels[i].order;
  return (PetscInt)fmin(sum, 2.5e8); /* so that absurd sizes still add up, to be refused */
}

static bool PanelEqual(const Panel *one, const Panel *other, double slack)
{
  double distance = fabs(one->base.x1 - other->base.x1) + Modulus(one->base.x2 - other->base.x2);

  if (one->order != other->order || one->sign != other->sign || fabs(one->power - other->power) > 1e-13) return false;
  if (one->region != other->region || one->law != other->law || one->face != other->face) return false;
  if (one->exponentCount != other->exponentCount || one->keptWhole != other->keptWhole) return false;
  distance = fmax(distance, fmax(Modulus(one->arc.start - other->arc.start), Modulus(one->arc.end - other->arc.end)));
  for (PetscInt n = 1; n < ARC_TERMS; n++)
    distance = fmax(distance, Modulus(one->arc.series[n] - other->arc.series[n]));
  return distance <= slack;
}

bool MeshEqual(const Mesh *one, const Mesh *other, double slack)
{
  if (one->count != other->count) return false;
  for (PetscInt i = 0; i < one->count; i++)
    if (!PanelEqual(&one->panels[i], &other->panels[i], slack)) return false;
  return true;
}
