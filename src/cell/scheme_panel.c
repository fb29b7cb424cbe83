/* The fast scheme: collocation at the Gauss nodes of each panel, with every nearly singular integral done accurately.
 */
#include "boundary.h"

static PetscErrorCode Prepare(Boundary *boundary)
{
  for (PetscInt side = 0; side < SIDE_COUNT; side++)
    MeshNodes(&boundary->quadrature, &boundary->outline.sides[side], boundary->nodes + boundary->first[side]);
  return PETSC_SUCCESS;
}

static Block Columns(Block block, PetscInt first, PetscInt count)
{
  return block.values ? BlockColumns(block, first, count) : block;
}

static PetscErrorCode Assemble(const Boundary *boundary, const Operators *operators)
{
  const PetscInt first = operators->firstRow;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < SIDE_COUNT; side++) {
    const Mesh *mesh = &boundary->outline.sides[side];
    const Block single = operators->single[side], dipole = operators->dipole[side];

    for (PetscInt i = 0, column = 0; i < mesh->count; column += mesh->panels[i++].order) {
      const Panel *panel = &mesh->panels[i];

      PetscCall(PanelLayers(&boundary->quadrature, panel, operators->rowCount, boundary->targets + first,
                            boundary->first[side] + column - first, Columns(single, column, panel->order),
                            Columns(dipole, column, panel->order)));
    }
    for (PetscInt j = 0, row = boundary->first[side] - first; j < dipole.columns; j++, row++)
      if (row >= 0 && row < dipole.rows) At(dipole, row, j) += 0.5;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Scheme SchemePanel = {.name = "panel",
                            .meshCurve = PanelMeshCurve,
                            .meshLayer = PanelMeshLayer,
                            .prepare = Prepare,
                            .assemble = Assemble};
