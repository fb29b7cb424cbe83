/* The field at any points, by Green's formula in the cell of each. Points that stand at the same place in equal cells
   share their integrals. */
#include "field.h"
#include "base/events.h"
#include "base/ranks.h"
#include "cell/gradient.h"
#include "cell/green.h"
#include "plan/aim.h"

#define COLUMNS 64        /* of traces that are evaluated together; bounds the memory */
#define WORTH_SHARING 128 /* the fewest targets that are divided among the ranks; empirical */

/* A point asked for, as its cell sees it. */
typedef struct {
  PetscInt index, cell, mesh;
  PetscInt sortKey; /* puts the row's cells first, then the guides' from the inside out */
  PetscInt slot;    /* of its cell within a group */
  PetscInt target;  /* within the group; negative where nothing is evaluated */
  PetscInt region;
  double x1, x2; /* within its cell */
} PointInCell;

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static int ByCell(const void *one, const void *other)
{
  const PointInCell *a = one, *b = other;

  return a->mesh != b->mesh ? COMPARE(a->mesh, b->mesh) : COMPARE(a->sortKey, b->sortKey);
}

static int ByPlace(const void *one, const void *other)
{
  const PointInCell *a = one, *b = other;

  return a->x2 != b->x2 ? COMPARE(a->x2, b->x2) : COMPARE(a->x1, b->x1);
}

/* The points to evaluate at, and where their results go. */
typedef struct {
  const PetscScalar *points;
  Evaluated evaluated;
  Potential potential;
  const Block *fields; /* two for a gradient */
  PetscInt *regions;   /* may be NULL */
  /* Each rank fills in its share of the fields, and leaves zeros elsewhere. */
  PetscMPIInt rank, ranks;
  PetscInt turn;          /* the number of groups so far */
  PetscErrorCode outcome; /* of its share, so that a failure does not keep it from the collective calls */
} Evaluation;

static PetscInt Axes(const Evaluation *evaluation)
{
  return evaluation->evaluated == EVALUATE_GRADIENT ? 2 : 1;
}

/* Sorts the points by their places in the cell, and gives one target to those that agree to rounding. Returns the
   number of targets. */
static PetscInt Gather(const RowSystem *system, PetscInt count, PointInCell places[], const Evaluation *evaluation,
                       Target targets[])
{
  PetscInt found = 0;
  double farthest = 0;

  for (PetscInt i = 0; i < count; i++) farthest = fmax(farthest, fabs(creal(evaluation->points[places[i].index])));
  const double slack = StructureRounding(&system->plan.structure, farthest);
  qsort(places, count, sizeof *places, ByPlace);
  for (PetscInt i = 0, leader = 0; i < count; i++) {
    if (i && places[i].x2 == places[leader].x2 && places[i].x1 - places[leader].x1 <= slack / 2) {
      places[i].target = places[leader].target;
      places[i].region = places[leader].region;
      continue;
    }
    leader = i;
    places[i].target = Aim(&system->plan, system->physics, places[i].mesh, CMPLX(places[i].x1, places[i].x2),
                           evaluation->evaluated, slack, &targets[found]);
    places[i].region = targets[found].region;
    if (!places[i].target) places[i].target = found++;
  }
  return found;
}

/* The layer potentials of several cells of one mesh, at every `step`-th of the targets that they share. */
static PetscErrorCode Potentials(Solution *solution, Potential potential, PetscInt count, const PetscInt cells[],
                                 Traces traces, PetscInt first, PetscInt step, Target targets[], Block values)
{
  const PetscInt components = solution->system->physics->components;
  PetscInt own = 0;
  Owned(BlockDestroy) Block share = {0};

  PetscFunctionBegin;
  for (PetscInt i = first; i < values.rows / components; i += step) targets[own++] = targets[i];
  PetscCall(BlockCreate(own * components, values.columns, &share));
  PetscCall(BoundaryField(&RowCell(solution->system, cells[0])->boundary, potential, traces, targets, share));
  PetscCall(SolutionJumps(solution, potential, count, cells, targets, share));
  for (PetscInt i = 0; i < own; i++)
    BlockCopy(1, BlockRows(share, i * components, components),
              BlockRows(values, (first + i * step) * components, components));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ranks take the targets in turn, since neighbouring ones cost about the same, or else whole groups of few. */
static PetscErrorCode SharedPotentials(Solution *solution, Evaluation *evaluation, PetscInt count,
                                       const PetscInt cells[], Target targets[], Block values)
{
  const PetscInt columns = solution->count;
  const bool divided = values.rows >= WORTH_SHARING * solution->system->physics->components;
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(TracesCreate(RowCell(solution->system, cells[0])->boundary.size, count * columns, &traces));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(SolutionTraces(solution, cells[i], TracesColumns(traces, i * columns, columns)));
  if (!evaluation->outcome && (evaluation->turn++ % evaluation->ranks == evaluation->rank || divided))
    evaluation->outcome = Potentials(solution, evaluation->potential, count, cells, traces,
                                     divided ? evaluation->rank : 0, divided ? evaluation->ranks : 1, targets, values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies a point's values from its target's rows, in which each cell of the group has its own columns for each axis. */
static void Store(const Evaluation *evaluation, PetscInt components, Block values, const PointInCell *place)
{
  for (PetscInt axis = 0; axis < Axes(evaluation); axis++)
    for (PetscInt component = 0; component < components; component++) {
      const Block to = BlockRowShare(evaluation->fields[axis], component, components),
                  from = BlockShare(values, axis, Axes(evaluation));

      for (PetscInt column = 0; column < to.columns; column++)
        At(to, place->index, column) =
            place->target < 0 ? Unevaluated(place->target)
                              : At(from, place->target * components + component, place->slot * to.columns + column);
    }
  if (evaluation->regions) evaluation->regions[place->index] = place->region;
}

/* Evaluates the first of the `count` points: those in cells of one mesh, up to COLUMNS columns of traces. Sets `count`
   to the number that it took. */
static PetscErrorCode EvaluateGroup(Solution *solution, PetscInt *count, PointInCell places[], Evaluation *evaluation)
{
  const PetscInt most = PetscMax(1, COLUMNS / solution->count), components = solution->system->physics->components;
  PetscInt cells[COLUMNS], cellCount = 0, taken;
  Owned(FreeArray) Target *targets = NULL;
  Owned(BlockDestroy) Block values = {0};

  PetscFunctionBegin;
  for (taken = 0; taken < *count && places[taken].mesh == places[0].mesh; taken++) {
    if (!taken || places[taken].cell != cells[cellCount - 1]) {
      if (cellCount == most) break;
      cells[cellCount++] = places[taken].cell;
    }
    places[taken].slot = cellCount - 1;
  }
  PetscCall(PetscMalloc1(taken, &targets));
  PetscCall(BlockCreate(components * Gather(solution->system, taken, places, evaluation, targets),
                        Axes(evaluation) * cellCount * solution->count, &values));
  PetscCall(SharedPotentials(solution, evaluation, cellCount, cells, targets, values));
  for (const PointInCell *place = places; place < places + taken; place++) Store(evaluation, components, values, place);
  *count = taken;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a source's own field, in one component, at the points of its cell and region. */
static PetscErrorCode AddSource(const Solution *solution, PetscInt column, PetscInt component, PetscScalar direction,
                                PetscInt placeCount, const PointInCell places[], const PetscScalar points[],
                                Block field)
{
  const Plan *plan = &solution->system->plan;
  const PetscScalar source = PointAt(solution->sources, column);
  const PetscInt cell = PlanCellAt(plan, creal(source));
  PetscScalar values[BATCH_SIZE];
  PetscInt indices[BATCH_SIZE];
  Target targets[BATCH_SIZE];
  Source own = SolutionSource(solution, column, 0);

  PetscFunctionBegin;
  own.directions[1] = direction;
  own.strength *= SolutionAmplitudes(solution, column)[component];
  for (PetscInt i = 0, count = 0; i < placeCount && own.strength != 0; i++) {
    if (places[i].cell == cell && places[i].target >= 0) {
      indices[count] = places[i].index;
      targets[count] =
          (Target){{creal(points[indices[count]]), cimag(points[indices[count]])}, {0, 0}, places[i].region};
      values[count++] = 0;
    }
    if (count < BATCH_SIZE && i < placeCount - 1) continue;
    AddSourceField(own, count, targets, values);
    for (; count; count--) {
      PetscScalar *value = &At(field, indices[count - 1], column);

      *value += values[count - 1];
      if (IsAtSource(points[indices[count - 1]], source)) *value = CMPLX(INFINITY, cimag(*value));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PointInCell PlaceInCell(const Plan *plan, PetscInt index, PetscScalar point)
{
  const PetscInt cell = PlanCellAt(plan, creal(point));

  return (PointInCell){.index = index,
                       .cell = cell,
                       .mesh = PlanMeshOf(plan, cell),
                       .sortKey = cell < 0 ? 2 * (plan->cellCount - cell) - 1 : 2 * cell,
                       .x1 = creal(point) - PlanCellStart(plan, cell),
                       .x2 = cimag(point)};
}

/* periods below a conducting floor's lowest point, from which a point needs no test */
#define SURELY_BELOW 1e-6

/* Evaluates at the places, which are sorted by their cells. */
static PetscErrorCode EvaluatePlaces(Solution *solution, PetscInt count, PointInCell places[], Evaluation *evaluation)
{
  MPI_Comm comm = PetscObjectComm(solution->system->problem->owner);

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &evaluation->rank));
  PetscCallMPI(MPI_Comm_size(comm, &evaluation->ranks));
  for (PetscInt done = 0, taken; done < count; done += taken) {
    taken = count - done;
    PetscCall(EvaluateGroup(solution, &taken, places + done, evaluation));
    if (evaluation->ranks == 1) PetscCall(evaluation->outcome); /* so that an interrupt is prompt */
  }
  PetscCall(AgreeOnError(comm, evaluation->outcome));
  for (PetscInt axis = 0; axis < Axes(evaluation); axis++)
    for (PetscInt column = 0; column < evaluation->fields->columns; column++)
      PetscCall(BlockSumOverRanks(comm, BlockColumns(evaluation->fields[axis], column, 1)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Evaluate(Solution *solution, Evaluation *evaluation)
{
  const PetscScalar *points = evaluation->points;
  const Plan *plan = &solution->system->plan;
  const PetscInt components = solution->system->physics->components, pointCount = evaluation->fields->rows / components;
  PetscInt count = 0;
  Owned(FreeArray) PointInCell *places = NULL;

  PetscFunctionBegin;
  if (!pointCount) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EventBegin(EVENT_FIELD));
  PetscCall(PetscMalloc1(pointCount, &places));
  for (PetscInt i = 0; i < pointCount; i++) {
    if (PlanBeyond(plan, points[i]) >= 0)
      Store(evaluation, components, *evaluation->fields,
            &(PointInCell){.index = i, .target = TARGET_ZERO, .region = CONDUCTOR});
    else if (PlanHalves(plan) > 1 || cimag(points[i]) > plan->structure.bottom - SURELY_BELOW * plan->structure.period)
      places[count++] = PlaceInCell(plan, i, points[i]);
    else
      Store(evaluation, components, *evaluation->fields,
            &(PointInCell){.index = i, .target = TARGET_CONDUCTOR, .region = CONDUCTOR});
  }
  qsort(places, count, sizeof *places, ByCell);
  PetscCall(EvaluatePlaces(solution, count, places, evaluation));
  for (PetscInt axis = 0; axis < Axes(evaluation); axis++)
    for (PetscInt column = 0; column < PointCount(solution->sources) && !solution->omitsSources; column++)
      for (PetscInt component = 0; component < components && !SourceIsBeyond(solution, column); component++)
        PetscCall(AddSource(solution, column, component, Axes(evaluation) == 1 ? 0 : -(axis ? I : 1), count, places,
                            points, BlockRowShare(evaluation->fields[axis], component, components)));
  PetscCall(EventEnd(EVENT_FIELD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolutionField(Solution *solution, const PetscScalar points[], Block field, PetscInt regions[])
{
  return Evaluate(solution, &(Evaluation){points, EVALUATE_VALUE, MeshPotential, &field, .regions = regions});
}

PetscErrorCode SolutionGradient(Solution *solution, const PetscScalar points[], const Block gradients[2])
{
  return Evaluate(solution, &(Evaluation){points, EVALUATE_GRADIENT, MeshGradient, .fields = gradients});
}

PetscErrorCode SolutionContourGradient(Solution *solution, const PetscScalar points[], const Block gradients[2])
{
  return Evaluate(solution, &(Evaluation){points, EVALUATE_GRADIENT, MeshExactGradient, .fields = gradients});
}

PetscErrorCode SolutionResiduals(Solution *solution, const PetscScalar points[], Block residuals)
{
  return Evaluate(solution, &(Evaluation){points, EVALUATE_RESIDUAL, MeshPotential, .fields = &residuals});
}
