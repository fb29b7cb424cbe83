/* The power Im u^H W f leaves a region through an edge, for the values u, the weights W and the outward fluxes f. A
   region absorbs minus the sum of that, and a wall or a sheet the sum over its own faces. */
#include "inflow.h"
#include "tip.h"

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

/* The flux's rows are the panel's. */
static void WeighTip(const Boundary *boundary, const Panel *panel, Block flux)
{
  const PetscInt components = boundary->physics->components;
  PetscScalar own[GAUSS_MAX];
  TipBasis values, fluxes;

  if (!panel->exponentCount) return;
  TipBasisSet(boundary->quadrature.gauss, panel, TRACE_VALUE, &values);
  TipBasisSet(boundary->quadrature.gauss, panel, TRACE_FLUX, &fluxes);
  for (PetscInt column = 0; column < flux.columns; column++)
    for (PetscInt component = 0; component < components; component++) {
      for (PetscInt j = 0; j < panel->order; j++) own[j] = At(flux, j * components + component, column);
      TipWeighFlux(&values, &fluxes, own);
      for (PetscInt j = 0; j < panel->order; j++) At(flux, j * components + component, column) = own[j];
    }
}

void InflowWeighTips(const Boundary *boundary, Block flux)
{
  PetscInt row = 0;

  for (const Mesh *mesh = &boundary->outline.borders[BORDER_FLOOR]; mesh <= &boundary->outline.borders[BORDER_BACK];
       mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
      const PetscInt rows = panel->order * boundary->physics->components;

      WeighTip(boundary, panel, BlockRows(flux, row, rows));
      row += rows;
    }
}

/* Im(factor conj(u) flux), integrated over a panel that starts at this row, for one column. */
static double Inflow(const Boundary *boundary, const Panel *panel, PetscInt row, PetscScalar factor, Block value,
                     Block flux)
{
  const PetscInt rows = panel->order * boundary->physics->components;
  PetscScalar room[MOST_COMPONENTS * GAUSS_MAX];
  Block own = BlockRows(flux, row, rows);
  double sum = 0;

  if (panel->exponentCount) {
    BlockCopy(1, own, BlockOfArray(room, rows, 1));
    own = BlockOfArray(room, rows, 1);
    WeighTip(boundary, panel, own);
  }
  for (PetscInt i = 0; i < rows; i++)
    sum += boundary->nodes[row + i].weight * cimag(factor * conj(At(value, row + i, 0)) * At(own, i, 0));
  return sum;
}

void AddInflow(const Boundary *boundary, PetscScalar factor, Block value, Block flux, Block absorbed)
{
  PetscInt row = boundary->first[BORDER_FLOOR], takers[2];

  for (const Mesh *mesh = &boundary->outline.borders[BORDER_FLOOR]; mesh <= &boundary->outline.borders[BORDER_BACK];
       mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
      FindTakers(boundary->physics, panel, takers);
      for (PetscInt which = 0; which < 2; which++)
        for (PetscInt column = 0; column < absorbed.columns && takers[which] >= 0; column++)
          At(absorbed, takers[which] % absorbed.rows, column) +=
              (which ? 1 : -1) *
              Inflow(boundary, panel, row, factor, BlockColumns(value, column, 1), BlockColumns(flux, column, 1));
      row += panel->order * boundary->physics->components;
    }
}
