/* The fast scheme: collocation at the Gauss nodes of each panel, with every nearly singular integral done
   accurately. */
#include "scheme_panel.h"
#include "entries.h"
#include "hard_corner.h"
#include "mesher.h"

static PetscErrorCode Prepare(Boundary *boundary)
{
  OutlineSetExponents(boundary->physics, &boundary->outline);
  for (PetscInt border = 0; border < BORDER_COUNT; border++)
    MeshNodes(&boundary->quadrature, &boundary->outline.borders[border], boundary->nodes + boundary->first[border]);
  return PETSC_SUCCESS;
}

static PetscErrorCode Assemble(const Boundary *boundary, bool compressed, const Operators *operators)
{
  Owned(ElementsDestroy) Elements elements = {0};

  PetscFunctionBegin;
  PetscCall(ElementsCreate(boundary, compressed, &elements));
  PetscCall(EntriesAdd(&elements, operators, 0, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Scheme SchemePanel = {
    .name = "panel", .meshEdges = PanelMeshEdges, .meshPML = PanelMeshPML, .prepare = Prepare, .assemble = Assemble};
