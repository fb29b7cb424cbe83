/* Builds a cell's boundary from its outline. */
#include "boundary.h"

/* Integrals aim so many nepers beyond the mesh, since a cell's matrix sums many; but not beyond rounding. */
#define QUADRATURE_MARGIN 5
#define ROUNDING_NEPERS 36

PetscErrorCode BoundaryCreate(const Discretisation *how, const Physics *physics, const Outline *outline,
                              Boundary *boundary)
{
  const PetscInt components = physics->components;

  PetscFunctionBegin;
  *boundary = (Boundary){.how = *how,
                         .physics = PhysicsShare(physics),
                         .quadrature = {fmin(how->accuracy.nepers + QUADRATURE_MARGIN, ROUNDING_NEPERS), GaussShared(),
                                        physics, 0, how->accuracy.loose},
                         .outline = {.components = components,
                                     .width = outline->width,
                                     .ceilings = {outline->ceilings[ABOVE], outline->ceilings[BELOW]}},
                         .gauss.components = components};
  for (PetscInt border = 0; border < BORDER_COUNT; border++) {
    PetscCall(MeshAppendAll(&boundary->outline.borders[border], &outline->borders[border]));
    boundary->first[border + 1] = boundary->first[border] + OutlineSize(&boundary->outline, border);
  }
  boundary->size = boundary->first[BORDER_COUNT];
  PetscCall(PetscMalloc2(boundary->size, &boundary->nodes, boundary->size / components, &boundary->targets));
  PetscCall(how->scheme->prepare(boundary));
  for (PetscInt i = 0; i < boundary->size / components; i++)
    boundary->targets[i] = boundary->nodes[i * components].target;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BoundaryDestroy(Boundary *boundary)
{
  PetscFunctionBegin;
  PetscCall(OutlineDestroy(&boundary->outline));
  PetscCall(OutlineDestroy(&boundary->gauss));
  PetscCall(PetscFree2(boundary->nodes, boundary->targets));
  PetscCall(PhysicsDestroy(&boundary->physics));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Only the media and the laws that its panels have count, so that a change elsewhere leaves it valid. */
static bool HasPhysics(const Boundary *boundary, const Physics *physics)
{
  for (const Mesh *mesh = boundary->outline.borders; mesh < boundary->outline.borders + BORDER_COUNT; mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      if (!PhysicsAgree(boundary->physics, physics, panel->region, panel->law)) return false;
  return true;
}

bool BoundaryMatches(const Boundary *boundary, const Discretisation *how, const Physics *physics,
                     const Outline *outline, double slack)
{
  const Discretisation *own = &boundary->how;

  return own->scheme == how->scheme && own->accuracy.k == how->accuracy.k &&
         own->accuracy.nepers == how->accuracy.nepers && own->compressFrom == how->compressFrom &&
         own->grading == how->grading && own->alpertOrder == how->alpertOrder &&
         OutlineEqual(&boundary->outline, outline, slack) && HasPhysics(boundary, physics);
}

void MeshNodes(const Quadrature *quadrature, const Mesh *mesh, Node nodes[])
{
  for (PetscInt i = 0; i < mesh->count; i++) {
    const Panel *panel = &mesh->panels[i];
    const GaussRule *rule = GaussGet(quadrature->gauss, panel->order);

    for (PetscInt j = 0; j < rule->size; j++) {
      const double t = rule->nodes[j], s = pow(t, panel->power);
      const Node node = PanelNode(panel, s, 1 - s, panel->power * s / t, rule->weights[j]);

      for (PetscInt component = 0; component < quadrature->physics->components; component++) *nodes++ = node;
    }
  }
}
