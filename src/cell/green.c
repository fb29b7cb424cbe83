/* Turns traces into the densities of the layer potentials, which take each component as a column of its own. */
#include "green.h"
#include "tangent.h"

/* Nodes by solutions and components. A block has no values if the laws make it zero. */
typedef struct {
  Block slope, value; /* du/dn per unit t, and u */
  Block masses;       /* the point masses in du/dn, two rows for each panel */
} Densities;

static void DensitiesDestroy(Densities *densities)
{
  (void)BlockDestroy(&densities->slope);
  (void)BlockDestroy(&densities->value);
  (void)BlockDestroy(&densities->masses);
}

static PetscErrorCode SplitComponents(const Physics *physics, const Mesh *mesh, PetscInt trace, Block rows,
                                      Block *density)
{
  const PetscInt components = physics->components;
  bool needed = false;

  PetscFunctionBegin;
  for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
    needed |= PhysicsNeedsLayer(physics, panel->law, panel->face, trace);
  if (needed) PetscCall(BlockCreate(rows.rows / components, rows.columns * components, density));
  for (PetscInt column = 0; column < density->columns; column++)
    for (PetscInt node = 0; node < density->rows; node++)
      At(*density, node, column) = At(rows, node * components + column % components, column / components);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Turns fluxes into du/dn, given du/dt. That has no values without a coupling. */
static void FluxToSlope(const Physics *physics, Medium medium, Block tangential, Block flux)
{
  for (PetscInt column = 0; column < flux.columns; column++) {
    const PetscInt component = column % physics->components;
    const Block own = BlockColumns(flux, column, 1);

    if (tangential.values) BlockAdd(-MediumCoupling(medium, component), BlockColumns(tangential, column ^ 1, 1), own);
    BlockCopy(1 / medium.weights[component], own, own);
  }
}

static PetscErrorCode DensitiesCreate(const Quadrature *quadrature, const Mesh *mesh, Traces traces,
                                      Densities *densities)
{
  const Physics *physics = quadrature->physics;
  Owned(BlockDestroy) Block along = {0};
  Owned(BlockDestroy) Block jumps = {0};

  PetscFunctionBegin;
  PetscCall(SplitComponents(physics, mesh, TRACE_FLUX, traces.flux, &densities->slope));
  PetscCall(SplitComponents(physics, mesh, TRACE_VALUE, traces.value, &densities->value));
  const bool coupled = PhysicsCouples(physics) && densities->value.values;
  if (coupled) {
    PetscCall(BlockCreate(densities->value.rows, densities->value.columns, &along));
    PetscCall(BlockCreate(2 * mesh->count, along.columns, &jumps));
    PetscCall(BlockCreate(2 * mesh->count, along.columns, &densities->masses));
    PetscCall(MeshDerivative(quadrature, mesh, densities->value, along, jumps));
  }
  for (PetscInt i = 0, first = 0; i < mesh->count && densities->slope.values; first += mesh->panels[i++].order) {
    const Panel *panel = &mesh->panels[i];
    const Medium medium = physics->media[panel->region];

    FluxToSlope(physics, medium, coupled ? BlockRows(along, first, panel->order) : along,
                BlockRows(densities->slope, first, panel->order));
    if (coupled) FluxToSlope(physics, medium, BlockRows(jumps, 2 * i, 2), BlockRows(densities->masses, 2 * i, 2));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddField(const Quadrature *quadrature, Potential potential, bool withJumps, const Mesh *mesh,
                               Traces traces, const Target targets[], Block field)
{
  const PetscInt components = quadrature->physics->components;
  Owned(DensitiesDestroy) Densities densities = {.slope = {0}};
  Owned(BlockDestroy) Block apart = {0};

  PetscFunctionBegin;
  if (!mesh->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DensitiesCreate(quadrature, mesh, traces, &densities));
  if (components > 1) PetscCall(BlockCreate(field.rows / components, field.columns * components, &apart));
  PetscCall(potential(quadrature, mesh, densities.slope, densities.value, targets, components > 1 ? apart : field));

  for (PetscInt i = 0; i < mesh->count && densities.masses.values && withJumps; i++)
    PetscCall(AddMasses(quadrature, &mesh->panels[i], 0, BlockRows(densities.masses, 2 * i, 2), targets, apart));
  for (PetscInt column = 0; column < apart.columns; column++)
    for (PetscInt i = 0; i < apart.rows; i++)
      At(field, i * components + column % components, column / components) += At(apart, i, column);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshField(const Quadrature *quadrature, Potential potential, const Mesh *mesh, Traces traces,
                         const Target targets[], Block field)
{
  return AddField(quadrature, potential, false, mesh, traces, targets, field);
}

PetscErrorCode MeshForcing(const Quadrature *quadrature, const Mesh *mesh, Traces traces, const Target targets[],
                           Block field)
{
  return AddField(quadrature, MeshPotential, true, mesh, traces, targets, field);
}

static PetscErrorCode BordersField(const Boundary *boundary, Potential potential, Traces traces, const Target targets[],
                                   Block field)
{
  const Scheme *scheme = boundary->how.scheme;
  const Outline *outline = scheme->resample ? &boundary->gauss : &boundary->outline;
  Owned(TracesDestroy) Traces resampled = {0};

  PetscFunctionBegin;
  if (scheme->resample) {
    PetscCall(TracesCreate(OutlineUnknowns(outline), traces.flux.columns, &resampled));
    PetscCall(scheme->resample(boundary, traces.flux, true, resampled.flux));
    PetscCall(scheme->resample(boundary, traces.value, false, resampled.value));
    traces = resampled;
  }
  for (PetscInt border = 0, first = 0; border < BORDER_NULL; first += OutlineSize(outline, border++))
    PetscCall(MeshField(&boundary->quadrature, potential, &outline->borders[border],
                        TracesRows(traces, first, OutlineSize(outline, border)), targets, field));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define AT_VERTEX 1e-25 /* of a cell's width: a target that is anchored at a vertex, and this near, stands for it */
#define LONGEST_STEP 10 /* in ln r, between the targets of an extrapolation */

/* A tip that starts at the vertex for which a target stands, or NULL. */
static const Panel *TipOfTarget(const Outline *outline, const Target *target)
{
  if (fabs(target->offset.x1) + Modulus(target->offset.x2) > AT_VERTEX * outline->width) return NULL;
  if (target->offset.x1 == 0 && target->offset.x2 == 0) return NULL;
  for (const Mesh *mesh = &outline->borders[BORDER_FLOOR]; mesh <= &outline->borders[BORDER_FRONT]; mesh++)
    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++)
      if (panel->exponentCount && creal(panel->arc.start) == target->anchor.x1 &&
          cimag(panel->arc.start) == target->anchor.x2)
        return panel;
  return NULL;
}

/* However near a target is to a hard corner, r^nu may not yet be small there. So this adds what takes its field to the
   limit r = 0, by Richardson's extrapolation from one more target for each exponent. */
static PetscErrorCode AddLimit(const Boundary *boundary, const Panel *tip, Traces traces, Target target, Block field)
{
  const PetscInt count = tip->exponentCount + 1;
  Owned(BlockDestroy) Block values = {0};
  Target targets[TIP_EXPONENTS + 1];
  double step = LONGEST_STEP;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < tip->exponentCount; i++) step = fmin(step, M_PI / Modulus(tip->exponents[i]));
  for (PetscInt i = 0; i < count; i++) {
    targets[i] = target;
    targets[i].offset = (Point){target.offset.x1 * exp(-i * step), target.offset.x2 * exp(-i * step)};
  }
  PetscCall(BlockCreate(count * field.rows, field.columns, &values));
  PetscCall(BordersField(boundary, MeshPotential, traces, targets, values));
  BlockAdd(-1, BlockRowShare(values, 0, count), field);
  for (PetscInt i = 0; i < tip->exponentCount; i++) {
    const PetscScalar ratio = cexp(-step * tip->exponents[i]);

    for (PetscInt j = 0; j < tip->exponentCount - i; j++) {
      const Block own = BlockRowShare(values, j, count);

      BlockCopy(-ratio / (1 - ratio), own, own);
      BlockAdd(1 / (1 - ratio), BlockRowShare(values, j + 1, count), own);
    }
  }
  BlockAdd(1, BlockRowShare(values, 0, count), field);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BoundaryField(const Boundary *boundary, Potential potential, Traces traces, const Target targets[],
                             Block field)
{
  const PetscInt count = field.rows / boundary->physics->components;

  PetscFunctionBegin;
  PetscCall(BordersField(boundary, potential, traces, targets, field));
  for (PetscInt i = 0; i < count && potential == MeshPotential; i++) {
    const Panel *tip = TipOfTarget(&boundary->outline, &targets[i]);

    if (tip) PetscCall(AddLimit(boundary, tip, traces, targets[i], BlockRowShare(field, i, count)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BoundaryAddSource(const Boundary *boundary, Source source, Block amplitudes, Block forcing)
{
  const PetscInt components = boundary->physics->components;
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(boundary->size / components, 1, &field));
  AddSourceField(source, field.rows, boundary->targets, field.values);
  for (PetscInt column = 0; column < forcing.columns; column++)
    for (PetscInt row = 0; row < boundary->size; row++)
      At(forcing, row, column) += At(amplitudes, row % components, column) * field.values[row / components];
  PetscFunctionReturn(PETSC_SUCCESS);
}
