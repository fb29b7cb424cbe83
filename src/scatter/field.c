/* The field at any points, by Green's formula in the cell of each. Points that stand at the same place in equal cells
   share their integrals. */
#include "base/events.h"
#include "solution.h"

#define COLUMNS 64        /* of traces that are evaluated together */
#define WORTH_SHARING 128 /* targets, among the ranks */
#define HAIR 1e-30        /* of a period: how far a point on the boundary is moved inside */

typedef struct {
  PetscInt index, cell, kind;
  PetscInt rank;   /* puts the row's cells first, then the guides' from the inside out */
  PetscInt slot;   /* of its cell within a group */
  PetscInt target; /* within the group; negative where nothing is evaluated */
  double x1, x2;   /* within its cell */
} Visit;

enum { TARGET_CONDUCTOR = -1, TARGET_ZERO = -2 };

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int ByCell(const void *one, const void *other)
{
  const Visit *a = one, *b = other;

  return a->kind != b->kind ? COMPARE(a->kind, b->kind) : COMPARE(a->rank, b->rank);
}

static int ByPlace(const void *one, const void *other)
{
  const Visit *a = one, *b = other;

  return a->x2 != b->x2 ? COMPARE(a->x2, b->x2) : COMPARE(a->x1, b->x1);
}

/* A point of a Neumann surface is moved into the field: by a hair from a vertex, which is known exactly, and otherwise
   past the doubt in the surface's position. */
static Target OffSurface(const Kind *kind, PetscScalar point, PetscScalar normal, double slack, double hair)
{
  const Mesh *floor = &kind->outline.sides[SIDE_FLOOR];

  for (PetscInt i = 0; i < 2 * floor->count; i++) {
    const PetscScalar vertex = i % 2 ? floor->panels[i / 2].arc.end : floor->panels[i / 2].arc.start;
    const bool foot = creal(vertex) == 0 || creal(vertex) == kind->outline.width;

    if (Modulus(point - vertex) > 2 * slack) continue;
    const PetscScalar way = foot ? I + (creal(vertex) == 0 ? -I : I) * normal : normal;
    return (Target){{creal(vertex), cimag(vertex)}, {hair * creal(way), hair * cimag(way)}};
  }
  return (Target){{creal(point), cimag(point)}, {1.5 * slack * creal(normal), 1.5 * slack * cimag(normal)}};
}

/* Returns 0, or why the point needs no target. */
static PetscInt Aim(const Model *model, PetscInt number, PetscScalar point, double slack, Target *target)
{
  const Layout *layout = &model->layout;
  const Kind *kind = &layout->kinds[number];
  const double width = kind->outline.width, x1 = Clamp(creal(point), 0, width), x2 = cimag(point);
  const double hair = HAIR * layout->surface.period, gap = 1e-18 * fmin(width, 1 / layout->how.accuracy.k);
  Location location = IN_FIELD;
  PetscScalar normal;

  if (x2 < layout->surface.top + 2 * slack)
    location = CurveLocate(&kind->floor, CMPLX(fmin(x1, nextafter(width, 0)), x2), slack, &normal);
  if (location == IN_CONDUCTOR) return TARGET_CONDUCTOR;
  if (location == ON_SURFACE && !layout->how.accuracy.neumann) return TARGET_ZERO;
  if (location == ON_SURFACE) *target = OffSurface(kind, CMPLX(x1, x2), normal, slack, hair);
  else
    *target =
        (Target){{x1, x2}, {gap * ((x1 < gap) - (x1 == width)), x2 >= layout->absorber.stretch.H - gap ? -gap : 0}};
  return 0;
}

/* Sorts the visits, and gives those at one place one target. */
static PetscInt Gather(const Model *model, PetscInt count, Visit visits[], const PetscScalar points[], Target targets[])
{
  PetscInt found = 0;
  double farthest = 0;

  for (PetscInt i = 0; i < count; i++) farthest = fmax(farthest, fabs(creal(points[visits[i].index])));
  const double slack = LayoutRounding(&model->layout, farthest);
  qsort(visits, count, sizeof *visits, ByPlace);
  for (PetscInt i = 0, leader = 0; i < count; i++) {
    if (i && visits[i].x2 == visits[leader].x2 && visits[i].x1 - visits[leader].x1 <= slack / 2) {
      visits[i].target = visits[leader].target;
      continue;
    }
    leader = i;
    visits[i].target = Aim(model, visits[i].kind, CMPLX(visits[i].x1, visits[i].x2), slack, &targets[found]);
    if (!visits[i].target) visits[i].target = found++;
  }
  return found;
}

static PetscScalar Unevaluated(PetscInt target)
{
  return target == TARGET_ZERO ? 0 : CMPLX(NAN, NAN);
}

static Traces TracesColumns(Traces traces, PetscInt first, PetscInt count)
{
  return (Traces){BlockColumns(traces.flux, first, count), BlockColumns(traces.value, first, count)};
}

/* The layer potentials of several cells of one kind, at targets that they share. */
static PetscErrorCode Potentials(Solution *solution, PetscInt count, const PetscInt cells[], const Target targets[],
                                 Block values)
{
  const Model *model = solution->model;
  const PetscInt kind = LayoutKindOf(&model->layout, cells[0]), columns = solution->count;
  const Boundary *boundary = &model->cells[kind]->boundary;
  const Mesh *ceiling = &model->layout.kinds[kind].ceiling;
  Traces traces;

  PetscFunctionBegin;
  PetscCall(TracesCreate(boundary->size, values.columns, &traces));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(SolutionTraces(solution, cells[i], TracesColumns(traces, i * columns, columns)));
  PetscCall(BoundaryPotential(boundary, traces, targets, values));
  PetscCall(TracesDestroy(&traces));
  if (!solution->waves.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TracesCreate(MeshUnknowns(ceiling), values.columns, &traces));
  for (PetscInt i = 0; i < count; i++)
    WavesOnCeiling(&solution->waves, model->ceilings[kind], LayoutCellStart(&model->layout, cells[i]),
                   TracesColumns(traces, i * columns, columns));
  PetscCall(MeshPotential(&boundary->quadrature, ceiling, traces.flux, traces.value, targets, values));
  PetscCall(TracesDestroy(&traces));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ranks take the targets in turn, since neighbouring ones cost about the same. */
static PetscErrorCode SharedPotentials(Solution *solution, PetscInt count, const PetscInt cells[], Target targets[],
                                       Block values)
{
  MPI_Comm comm = PetscObjectComm(solution->model->problem->owner);
  PetscMPIInt rank, ranks;
  PetscInt own = 0;
  Block share;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &ranks));
  if (ranks == 1 || values.rows < WORTH_SHARING)
    PetscFunctionReturn(Potentials(solution, count, cells, targets, values));
  for (PetscInt i = rank; i < values.rows; i += ranks) targets[own++] = targets[i];
  PetscCall(BlockCreate(own, values.columns, &share));
  PetscCall(Potentials(solution, count, cells, targets, share));
  for (PetscInt i = 0; i < own; i++) BlockCopy(1, BlockRows(share, i, 1), BlockRows(values, rank + i * ranks, 1));
  PetscCall(BlockDestroy(&share));
  PetscCall(BlockSumOverRanks(comm, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Evaluates the leading visits: those of up to COLUMNS traces of one kind. Returns how many it took. */
static PetscErrorCode EvaluateGroup(Solution *solution, PetscInt *count, Visit visits[], const PetscScalar points[],
                                    Block field)
{
  const PetscInt most = PetscMax(1, COLUMNS / solution->count);
  PetscInt cells[COLUMNS], cellCount = 0, taken;
  Target *targets;
  Block values;

  PetscFunctionBegin;
  for (taken = 0; taken < *count && visits[taken].kind == visits[0].kind; taken++) {
    if (!taken || visits[taken].cell != cells[cellCount - 1]) {
      if (cellCount == most) break;
      cells[cellCount++] = visits[taken].cell;
    }
    visits[taken].slot = cellCount - 1;
  }
  PetscCall(PetscMalloc1(taken, &targets));
  PetscCall(BlockCreate(Gather(solution->model, taken, visits, points, targets), cellCount * solution->count, &values));
  PetscCall(SharedPotentials(solution, cellCount, cells, targets, values));
  for (PetscInt column = 0; column < solution->count; column++)
    for (const Visit *visit = visits; visit < visits + taken; visit++)
      At(field, visit->index, column) = visit->target < 0
                                            ? Unevaluated(visit->target)
                                            : At(values, visit->target, visit->slot * solution->count + column);
  PetscCall(BlockDestroy(&values));
  PetscCall(PetscFree(targets));
  *count = taken;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a source's own field at the points of its cell. */
static PetscErrorCode AddSource(const Solution *solution, PetscInt column, PetscInt visitCount, const Visit visits[],
                                const PetscScalar points[], Block field)
{
  const Layout *layout = &solution->model->layout;
  const PetscScalar source = PointAt(solution->sources, column);
  const PetscInt cell = LayoutCellAt(layout, creal(source));
  PetscScalar values[BATCH_SIZE];
  PetscInt indices[BATCH_SIZE];
  Target targets[BATCH_SIZE];

  PetscFunctionBegin;
  for (PetscInt i = 0, count = 0; i < visitCount; i++) {
    if (visits[i].cell == cell && visits[i].target >= 0) {
      indices[count] = visits[i].index;
      targets[count] = (Target){{creal(points[indices[count]]), cimag(points[indices[count]])}, {0, 0}};
      values[count++] = 0;
    }
    if (count < BATCH_SIZE && i < visitCount - 1) continue;
    AddSourceField(layout->how.accuracy.k, (Point){creal(source), cimag(source)}, count, targets, values);
    for (; count; count--) {
      PetscScalar *value = &At(field, indices[count - 1], column);

      *value += values[count - 1];
      if (Modulus(points[indices[count - 1]] - source) <= 2 * DBL_EPSILON * Modulus(source))
        *value = CMPLX(INFINITY, cimag(*value));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Visit VisitOf(const Layout *layout, PetscInt index, PetscScalar point)
{
  const PetscInt cell = LayoutCellAt(layout, creal(point));

  return (Visit){.index = index,
                 .cell = cell,
                 .kind = LayoutKindOf(layout, cell),
                 .rank = cell < 0 ? 2 * (layout->cellCount - cell) - 1 : 2 * cell,
                 .x1 = creal(point) - LayoutCellStart(layout, cell),
                 .x2 = cimag(point)};
}

PetscErrorCode SolutionField(Solution *solution, const PetscScalar points[], Block field)
{
  const Layout *layout = &solution->model->layout;
  PetscInt count = 0;
  Visit *visits;

  PetscFunctionBegin;
  if (!field.rows) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EventBegin(EVENT_FIELD));
  PetscCall(PetscMalloc1(field.rows, &visits));
  for (PetscInt i = 0; i < field.rows; i++) {
    if (cimag(points[i]) > layout->surface.bottom - 1e-6 * layout->surface.period)
      visits[count++] = VisitOf(layout, i, points[i]);
    else
      for (PetscInt column = 0; column < field.columns; column++) At(field, i, column) = Unevaluated(TARGET_CONDUCTOR);
  }
  qsort(visits, count, sizeof *visits, ByCell);
  for (PetscInt done = 0, taken; done < count; done += taken) {
    taken = count - done;
    PetscCall(EvaluateGroup(solution, &taken, visits + done, points, field));
  }
  for (PetscInt column = 0; column < PointCount(solution->sources); column++)
    PetscCall(AddSource(solution, column, count, visits, points, field));
  PetscCall(PetscFree(visits));
  PetscCall(EventEnd(EVENT_FIELD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriodicCellField(const Model *model, Traces traces, const PetscScalar points[], Block field)
{
  PetscInt *numbers, count = 0;
  Target *targets;
  Block values;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(field.rows, &numbers, field.rows, &targets));
  for (PetscInt i = 0; i < field.rows; i++) {
    numbers[i] = Aim(model, PERIODIC_KIND, points[i], LayoutRounding(&model->layout, 0), &targets[count]);
    if (!numbers[i]) numbers[i] = count++;
  }
  PetscCall(BlockCreate(count, field.columns, &values));
  PetscCall(BoundaryPotential(&model->cells[PERIODIC_KIND]->boundary, traces, targets, values));
  for (PetscInt column = 0; column < field.columns; column++)
    for (PetscInt i = 0; i < field.rows; i++)
      At(field, i, column) = numbers[i] < 0 ? Unevaluated(numbers[i]) : At(values, numbers[i], column);
  PetscCall(BlockDestroy(&values));
  PetscCall(PetscFree2(numbers, targets));
  PetscFunctionReturn(PETSC_SUCCESS);
}
