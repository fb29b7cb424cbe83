/* Multifrontal elimination, in which fronts share columns but no rows. */
#include "dissection.h"
#include <petscblaslapack.h>

static PetscErrorCode FrontDestroy(Front *front)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(front->columns.at));
  PetscCall(PetscFree(front->outputs.at));
  PetscCall(BlockDestroy(&front->storage));
  *front = (Front){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FrontsDestroy(PetscInt count, Front **fronts)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < count && *fronts; i++) PetscCall(FrontDestroy(&(*fronts)[i]));
  PetscCall(PetscFree(*fronts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DissectionCreate(PetscInt partCount, PetscInt unknowns, PetscInt kept, PetscInt loads,
                                Dissection *dissection)
{
  PetscFunctionBegin;
  *dissection = (Dissection){.partCount = partCount, .unknowns = unknowns, .kept = kept, .loads = loads};
  PetscCall(PetscCalloc1(partCount, &dissection->parts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DissectionDestroy(Dissection *dissection)
{
  PetscFunctionBegin;
  PetscCall(FrontsDestroy(dissection->partCount, &dissection->parts));
  PetscCall(FrontsDestroy(dissection->upperCount, &dissection->uppers));
  PetscCall(FrontDestroy(&dissection->last));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  Dissection *dissection;
  PetscInt depth;
  Front *stack;
  PetscInt *starts;         /* the first step of each front on the stack */
  PetscInt *firsts, *lasts; /* for each unknown: the first and the last step whose part has it */
  PetscInt *places;         /* its column in the front that is being merged, or -1 */
} Sweep;

static PetscErrorCode SweepDestroy(Sweep *sweep)
{
  PetscFunctionBegin;
  PetscCall(FrontsDestroy(sweep->depth, &sweep->stack));
  PetscCall(PetscFree4(sweep->starts, sweep->firsts, sweep->lasts, sweep->places));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the columns of some fronts that are complete within a range of steps, or else those that are not. */
static PetscErrorCode ListColumns(Sweep *sweep, PetscInt count, const Front fronts[], const PetscInt range[2],
                                  bool complete, Indices *columns)
{
  PetscFunctionBegin;
  for (const Front *front = fronts; front < fronts + count; front++)
    for (const PetscInt *column = front->columns.at; column < front->columns.at + front->columns.count; column++) {
      const bool isComplete =
          *column < sweep->dissection->kept && sweep->firsts[*column] >= range[0] && sweep->lasts[*column] <= range[1];

      if (sweep->places[*column] >= 0 || isComplete != complete) continue;
      sweep->places[*column] = columns->count;
      Append(columns->at, columns->count, *column);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AddRows(const Sweep *sweep, const Front *front, Block from, Block to)
{
  const PetscInt loads = sweep->dissection->loads;

  for (PetscInt j = 0; j < front->columns.count; j++)
    BlockAdd(1, BlockColumns(from, j, 1), BlockColumns(to, sweep->places[front->columns.at[j]], 1));
  BlockCopy(1, BlockColumns(from, front->columns.count, loads), BlockColumns(to, to.columns - loads, loads));
}

/* Puts the fronts' equations, and then their outputs, into one whose columns are listed. It destroys those fronts. */
static PetscErrorCode Stack(Sweep *sweep, PetscInt count, Front fronts[], Front *merged)
{
  PetscInt rows = 0, equation = 0, output = 0;

  PetscFunctionBegin;
  for (const Front *front = fronts; front < fronts + count; front++) {
    rows += front->matrix.rows;
    output += front->matrix.rows - front->outputs.count;
  }
  PetscCall(BlockCreate(rows, merged->columns.count + sweep->dissection->loads, &merged->storage));
  merged->matrix = merged->storage;
  for (Front *front = fronts; front < fronts + count; front++) {
    const PetscInt outputs = front->outputs.count, equations = front->matrix.rows - outputs;

    AddRows(sweep, front, BlockRows(front->matrix, 0, equations), BlockRows(merged->matrix, equation, equations));
    AddRows(sweep, front, BlockRows(front->matrix, equations, outputs), BlockRows(merged->matrix, output, outputs));
    for (PetscInt i = 0; i < outputs; i++) Append(merged->outputs.at, merged->outputs.count, front->outputs.at[i]);
    equation += equations;
    output += outputs;
    PetscCall(FrontDestroy(front));
  }
  for (PetscInt j = 0; j < merged->columns.count; j++) sweep->places[merged->columns.at[j]] = -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Overwrites `block` with its quotient by a triangle. The words are those of BLAS. */
static PetscErrorCode Divide(const char *side, const char *part, Block triangle, Block block)
{
  const PetscBLASInt rows = block.rows, columns = block.columns, strides[2] = {triangle.stride, block.stride};
  const PetscScalar one = 1;

  PetscFunctionBegin;
  if (rows && columns)
    PetscCallBLAS("BLAStrsm", BLAStrsm_(side, part, "N", *part == 'L' ? "U" : "N", &rows, &columns, &one,
                                        triangle.values, &strides[0], block.values, &strides[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The LU factorisation of the equations' first columns. It exchanges the same rows in their other columns. */
static PetscErrorCode FactorPanel(Block equations, PetscInt size)
{
  const PetscBLASInt rows = equations.rows, columns = size, stride = equations.stride;
  Owned(FreeArray) PetscBLASInt *pivots = NULL;
  PetscBLASInt info = 1;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(size, &pivots));
  if (rows >= columns)
    PetscCallBLAS("LAPACKgetrf", LAPACKgetrf_(&rows, &columns, equations.values, &stride, pivots, &info));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT, "the matrix of a sliced cell is singular");
  for (PetscInt j = size; j < equations.columns; j++)
    for (PetscInt i = 0; i < size; i++) {
      const PetscScalar held = At(equations, i, j);

      At(equations, i, j) = At(equations, pivots[i] - 1, j);
      At(equations, pivots[i] - 1, j) = held;
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Eliminates a front's first unknowns, and keeps their rows of the upper factor. */
static PetscErrorCode Reduce(Dissection *dissection, PetscInt size, Front *front)
{
  const Block all = front->matrix, pivot = BlockPart(all, 0, size, 0, size);
  const PetscInt equations = all.rows - front->outputs.count, rows = all.rows - size, columns = all.columns - size;

  PetscFunctionBegin;
  if (!size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FactorPanel(BlockRows(all, 0, equations), size));
  PetscCall(Divide("L", "L", pivot, BlockPart(all, 0, size, size, columns)));
  PetscCall(Divide("R", "U", pivot, BlockPart(all, equations, front->outputs.count, 0, size)));
  front->matrix = BlockPart(all, size, rows, size, columns);
  if (rows)
    PetscCall(BlockMultiply(-1, BlockPart(all, size, rows, 0, size), BlockPart(all, 0, size, size, columns), 1,
                            front->matrix));
  Append(dissection->uppers, dissection->upperCount, ((Front){.columns = front->columns}));
  Front *upper = &dissection->uppers[dissection->upperCount - 1];
  front->columns = (Indices){0};
  for (PetscInt j = size; j < upper->columns.count; j++)
    Append(front->columns.at, front->columns.count, upper->columns.at[j]);
  PetscCall(BlockDuplicate(BlockRows(all, 0, size), &upper->storage));
  upper->matrix = upper->storage;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Replaces the top fronts of the stack by one. */
static PetscErrorCode Merge(Sweep *sweep, PetscInt count, PetscInt step)
{
  Front *fronts = sweep->stack + sweep->depth - count;
  const PetscInt range[2] = {sweep->starts[sweep->depth - count], step};
  Owned(FrontDestroy) Front merged = {0};

  PetscFunctionBegin;
  PetscCall(ListColumns(sweep, count, fronts, range, true, &merged.columns));
  const PetscInt complete = merged.columns.count;
  PetscCall(ListColumns(sweep, count, fronts, range, false, &merged.columns));
  PetscCall(Stack(sweep, count, fronts, &merged));
  PetscCall(Reduce(sweep->dissection, complete, &merged));
  *fronts = merged;
  merged = (Front){0};
  sweep->depth -= count - 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SweepCreate(Dissection *dissection, Indices steps, Sweep *sweep)
{
  const PetscInt unknowns = dissection->unknowns;

  PetscFunctionBegin;
  sweep->dissection = dissection;
  PetscCall(PetscCalloc1(steps.count, &sweep->stack));
  PetscCall(PetscCalloc4(steps.count, &sweep->starts, unknowns, &sweep->firsts, unknowns, &sweep->lasts, unknowns,
                         &sweep->places));
  for (PetscInt i = 0; i < unknowns; i++) sweep->firsts[i] = sweep->places[i] = -1;
  for (PetscInt step = 0; step < steps.count; step++) {
    const Indices columns = steps.at[step] == STEP_MERGE ? (Indices){0} : dissection->parts[steps.at[step]].columns;

    for (const PetscInt *column = columns.at; column < columns.at + columns.count; column++) {
      if (sweep->firsts[*column] < 0) sweep->firsts[*column] = step;
      sweep->lasts[*column] = step;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DissectionEliminate(Dissection *dissection, Indices steps, FillPart fill, void *context)
{
  Owned(SweepDestroy) Sweep sweep = {0};

  PetscFunctionBegin;
  PetscCall(SweepCreate(dissection, steps, &sweep));
  for (PetscInt step = 0; step < steps.count; step++) {
    const PetscInt part = steps.at[step];

    if (part != STEP_MERGE) {
      PetscCall(fill(context, part, &dissection->parts[part].storage));
      dissection->parts[part].matrix = dissection->parts[part].storage;
      sweep.starts[sweep.depth] = step;
      sweep.stack[sweep.depth++] = dissection->parts[part];
      dissection->parts[part] = (Front){0};
    }
    PetscCall(Merge(&sweep, part == STEP_MERGE ? 2 : 1, step));
  }
  dissection->last = sweep.stack[--sweep.depth];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DissectionSubstitute(const Dissection *dissection, Block solutions)
{
  PetscFunctionBegin;
  for (PetscInt i = dissection->upperCount - 1; i >= 0; i--) {
    const Front *upper = &dissection->uppers[i];
    const PetscInt size = upper->matrix.rows, rest = upper->columns.count - size;
    Owned(BlockDestroy) Block values = {0};

    PetscCall(BlockCreate(upper->columns.count, dissection->loads, &values));
    BlockGather(solutions, upper->columns.at, values);
    const Block own = BlockRows(values, 0, size);
    BlockCopy(1, BlockColumns(upper->matrix, upper->columns.count, dissection->loads), own);
    if (rest)
      PetscCall(BlockMultiply(-1, BlockColumns(upper->matrix, size, rest), BlockRows(values, size, rest), 1, own));
    PetscCall(Divide("L", "U", upper->matrix, own));
    BlockScatter(own, upper->columns.at, solutions);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
