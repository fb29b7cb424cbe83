/* Differentiates the Lagrange polynomials of a panel's nodes. */
#include "tangent.h"
#include "tip.h"

void PanelDerivative(const Quadrature *quadrature, const Panel *panel, Block matrix)
{
  const GaussRule *rule = GaussGet(quadrature->gauss, panel->order);
  PetscScalar basis[GAUSS_MAX];
  TipBasis values;

  TipBasisSet(quadrature->gauss, panel, TRACE_VALUE, &values);
  for (PetscInt i = 0; i < rule->size; i++) {
    At(matrix, i, i) = 0;
    for (PetscInt j = 0; j < rule->size; j++) {
      if (j == i) continue;
      At(matrix, i, j) =
          panel->sign * rule->barycentric[j] / (rule->barycentric[i] * (rule->nodes[i] - rule->nodes[j]));
      At(matrix, i, i) -= At(matrix, i, j);
    }
  }
  TipDifferentiate(&values, panel->sign, matrix);
  for (PetscInt end = 0; end < 2; end++) {
    TipInterpolate(&values, end, basis);
    for (PetscInt j = 0; j < rule->size; j++) At(matrix, rule->size + end, j) = (end ? -1 : 1) * panel->sign * basis[j];
  }
}

void AddEndKernels(const Quadrature *quadrature, const Panel *panel, PetscScalar direction, const Target targets[],
                   Block kernels)
{
  for (PetscInt end = 0; end < 2; end++) {
    const Source source = {quadrature->physics->media[panel->region],
                           PanelPoint(panel, end ? panel->arc.end : panel->arc.start),
                           1,
                           {direction, 0}};

    AddSourceField(source, kernels.rows, targets, &At(kernels, 0, end));
  }
}

/* The matrix takes a constant to zero only up to rounding, which its large entries magnify. So it is applied to the
   density less its first value. */
static PetscErrorCode Differentiate(Block matrix, Block density, Block slopes)
{
  Owned(BlockDestroy) Block varying = {0};

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(density, &varying));
  for (PetscInt i = 0; i < density.rows; i++) BlockAdd(-1, BlockRows(density, 0, 1), BlockRows(varying, i, 1));
  PetscCall(BlockMultiply(1, matrix, varying, 0, slopes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshDerivative(const Quadrature *quadrature, const Mesh *mesh, Block density, Block slopes, Block masses)
{
  Owned(BlockDestroy) Block room = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(GAUSS_MAX + 2, GAUSS_MAX, &room));
  for (PetscInt i = 0, first = 0; i < mesh->count; first += mesh->panels[i++].order) {
    const PetscInt order = mesh->panels[i].order;
    const Block matrix = BlockPart(room, 0, order + 2, 0, order), own = BlockRows(density, first, order);

    PanelDerivative(quadrature, &mesh->panels[i], matrix);
    if (slopes.values) PetscCall(Differentiate(BlockRows(matrix, 0, order), own, BlockRows(slopes, first, order)));
    if (masses.values) PetscCall(BlockMultiply(1, BlockRows(matrix, order, 2), own, 0, BlockRows(masses, 2 * i, 2)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AddMasses(const Quadrature *quadrature, const Panel *panel, PetscScalar direction, Block masses,
                         const Target targets[], Block field)
{
  Owned(BlockDestroy) Block kernels = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(field.rows, 2, &kernels));
  AddEndKernels(quadrature, panel, direction, targets, kernels);
  PetscCall(BlockMultiply(1, kernels, masses, 1, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}
