/* The power Im u^H W f leaves a region through an edge, for the values u, the weights W and the outward fluxes f. A
   region absorbs minus the sum of that, and a wall or a sheet the sum over its own faces. */
#include "inflow.h"

/* The lossy parts that a panel's power counts for: its region, against it, and then its law's. Any other is -1. */
static void FindTakers(const Physics *physics, const Panel *panel, PetscInt takers[2])
{
  takers[0] = IsLossy(physics->media[panel->region]) ? panel->region : -1;
  takers[1] = IsLossy(LawMedium(physics, panel->law)) ? panel->law - LAW_COUNT : -1;
}

bool InflowWeights(const Boundary *boundary, PetscInt part, double weights[])
{
  PetscInt row = boundary->first[BORDER_FLOOR], takers[2];
  bool takes = false;

  for (PetscInt i = 0; i < boundary->size; i++) weights[i] = 0;
  for (const Mesh *mesh = &boundary->outline.borders[BORDER_FLOOR]; mesh <= &boundary->outline.borders[BORDER_BACK];
       mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
      FindTakers(boundary->physics, panel, takers);
      takes |= takers[0] == part || takers[1] == part;
      for (const PetscInt end = row + panel->order * boundary->physics->components; row < end; row++)
        weights[row] = ((takers[1] == part) - (takers[0] == part)) * boundary->nodes[row].weight;
    }
  return takes;
}

void AddInflow(const Boundary *boundary, PetscScalar factor, Block value, Block flux, Block absorbed)
{
  PetscInt row = boundary->first[BORDER_FLOOR], takers[2];

  for (const Mesh *mesh = &boundary->outline.borders[BORDER_FLOOR]; mesh <= &boundary->outline.borders[BORDER_BACK];
       mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
      const PetscInt end = row + panel->order * boundary->physics->components;

      FindTakers(boundary->physics, panel, takers);
      for (PetscInt which = 0; which < 2; which++)
        for (PetscInt column = 0; column < absorbed.columns && takers[which] >= 0; column++)
          for (PetscInt i = row; i < end; i++)
            At(absorbed, takers[which] % absorbed.rows, column) +=
                (which ? 1 : -1) * boundary->nodes[i].weight *
                cimag(factor * conj(At(value, i, column)) * At(flux, i, column));
      row = end;
    }
}
