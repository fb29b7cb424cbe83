/* Interpolates the traces along the panels, and takes Green's formula on the arcs. */
#include "stress_samples.h"
#include "cell/gradient.h"
#include "cell/green.h"
#include "cell/tangent.h"
#include "cell/tip.h"
#include "observe/field.h"

/* Leaves the flux in place of du/dn, and both derivatives per unit of the panel's parameter. */
static PetscErrorCode Interpolate(const StressRule *rule, const StressPanel *own, Traces traces, Block samples)
{
  const Quadrature *quadrature = &rule->cell.boundary->quadrature;
  const PetscInt order = own->panel->order, components = rule->cell.physics->components;
  Owned(BlockDestroy) Block matrix = {0};
  Owned(BlockDestroy) Block nodal = {0};
  PetscScalar row[GAUSS_MAX];
  TipBasis basis;

  PetscFunctionBegin;
  const PetscInt bases = own->panel->exponentCount ? 2 : 1; /* a tip has one for each trace */
  PetscCall(BlockCreate(own->count, bases * order, &matrix));
  for (PetscInt trace = 0; trace < bases; trace++) {
    TipBasisSet(quadrature->gauss, own->panel, trace, &basis);
    for (PetscInt i = 0; i < own->count; i++) {
      TipInterpolate(&basis, rule->points[own->first + i].t, row);
      for (PetscInt j = 0; j < order; j++) At(matrix, i, trace * order + j) = row[j];
    }
  }
  PetscCall(BlockCreate(SAMPLE_KINDS * order, samples.columns, &nodal));
  for (PetscInt component = 0; component < components; component++) {
    for (PetscInt column = 0; column < samples.columns; column++)
      for (PetscInt j = 0; j < order; j++) {
        At(nodal, SAMPLE_VALUE * order + j, column) = At(traces.value, j * components + component, column);
        At(nodal, SAMPLE_NORMAL * order + j, column) = At(traces.flux, j * components + component, column);
      }
    PetscCall(MeshDerivative(quadrature, &(Mesh){1, (Panel *)own->panel},
                             BlockRowShare(nodal, SAMPLE_VALUE, SAMPLE_KINDS),
                             BlockRowShare(nodal, SAMPLE_TANGENT, SAMPLE_KINDS), (Block){0}));
    for (PetscInt kind = 0; kind < SAMPLE_KINDS; kind++)
      PetscCall(BlockMultiply(1, BlockShare(matrix, kind == SAMPLE_VALUE ? bases - 1 : TRACE_FLUX, bases),
                              BlockRowShare(nodal, kind, SAMPLE_KINDS), 0,
                              BlockRows(SampleRun(rule, samples, kind, component), own->first, own->count)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Turns those into du/dn and du/dt. */
static void Convert(const StressRule *rule, const StressPanel *own, Block samples)
{
  const Medium medium = rule->cell.physics->media[own->panel->region];
  const PetscInt components = rule->cell.physics->components;

  for (PetscInt kind = SAMPLE_TANGENT; kind >= SAMPLE_NORMAL; kind--)
    for (PetscInt component = 0; component < components; component++) {
      const Block run = BlockRows(SampleRun(rule, samples, kind, component), own->first, own->count);

      for (PetscInt i = 0; i < own->count; i++)
        BlockCopy(1 / rule->points[own->first + i].speed, BlockRows(run, i, 1), BlockRows(run, i, 1));
      if (kind == SAMPLE_TANGENT) continue;
      if (components > 1)
        BlockAdd(-MediumCoupling(medium, component),
                 BlockRows(SampleRun(rule, samples, SAMPLE_TANGENT, 1 - component), own->first, own->count), run);
      BlockCopy(1 / medium.weights[component], run, run);
    }
}

static PetscErrorCode SamplePanels(const StressRule *rule, const Boundary *boundary, Traces traces, Block samples)
{
  PetscFunctionBegin;
  for (const StressPanel *own = rule->panels; own < rule->panels + rule->panelCount; own++) {
    PetscCall(Interpolate(
        rule, own,
        TracesRows(traces, boundary->first[own->border] + own->row, rule->cell.physics->components * own->panel->order),
        samples));
    Convert(rule, own, samples);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `field` has the columns of u, then of du/dx1 and then of du/dx2. A point's components are `adjacent`, or else each
   has a run of rows. */
static void StoreArcs(const StressRule *rule, Block field, bool adjacent, Block samples)
{
  const PetscInt components = rule->cell.physics->components, count = rule->count - rule->firstOnArc,
                 columns = samples.columns;

  for (PetscInt column = 0; column < columns; column++)
    for (PetscInt component = 0; component < components; component++)
      for (PetscInt i = 0, point = rule->firstOnArc; i < count; i++, point++) {
        const PetscInt row = adjacent ? i * components + component : component * count + i;
        const PetscScalar normal = rule->points[point].normal, along1 = At(field, row, columns + column),
                          along2 = At(field, row, 2 * columns + column);

        At(SampleRun(rule, samples, SAMPLE_VALUE, component), point, column) = At(field, row, column);
        At(SampleRun(rule, samples, SAMPLE_NORMAL, component), point, column) =
            creal(normal) * along1 + cimag(normal) * along2;
        At(SampleRun(rule, samples, SAMPLE_TANGENT, component), point, column) =
            creal(normal) * along2 - cimag(normal) * along1;
      }
}

PetscErrorCode SampleTraces(const StressRule *rule, const Boundary *boundary, Traces traces, Block samples)
{
  const PetscInt count = rule->count - rule->firstOnArc;
  Owned(FreeArray) Target *targets = NULL;
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  if (!samples.columns) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SamplePanels(rule, boundary, traces, samples));
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(count, &targets));
  for (PetscInt i = 0; i < count; i++) {
    const StressPoint *point = &rule->points[rule->firstOnArc + i];
    const PetscScalar corner = rule->corners[point->corner].place;

    targets[i] =
        (Target){{creal(corner), cimag(corner)}, {creal(point->fromCorner), cimag(point->fromCorner)}, point->region};
  }
  PetscCall(BlockCreate(rule->cell.physics->components * count, 3 * samples.columns, &field));
  PetscCall(BoundaryField(boundary, MeshPotential, traces, targets, BlockShare(field, 0, 3)));
  PetscCall(BoundaryField(boundary, MeshGradient, traces, targets,
                          BlockColumns(field, samples.columns, 2 * samples.columns)));
  StoreArcs(rule, field, true, samples);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SampleSolution(const StressRule *rule, Solution *solution, PetscInt cell, Block *samples)
{
  const Boundary *boundary = rule->cell.boundary;
  Owned(TracesDestroy) Traces traces = {0};
  Owned(RealListDestroy) RealList points = {0};
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(SampleCount(rule), solution->count, samples));
  PetscCall(TracesCreate(boundary->size, solution->count, &traces));
  PetscCall(SolutionTraces(solution, cell, traces));
  PetscCall(SamplePanels(rule, boundary, traces, *samples));
  for (const StressPoint *point = rule->points + rule->firstOnArc; point < rule->points + rule->count; point++)
    PetscCall(AppendPoint(&points, CMPLX(rule->cell.start + point->place.x1, creal(point->place.x2))));
  PetscCall(BlockCreate(rule->cell.physics->components * PointCount(points), 3 * solution->count, &field));
  PetscCall(SolutionField(solution, (const PetscScalar *)points.values, BlockShare(field, 0, 3), NULL));
  PetscCall(SolutionGradient(solution, (const PetscScalar *)points.values,
                             (const Block[]){BlockShare(field, 1, 3), BlockShare(field, 2, 3)}));
  StoreArcs(rule, field, false, *samples);
  PetscFunctionReturn(PETSC_SUCCESS);
}
