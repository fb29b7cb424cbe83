/* Multifrontal elimination, in which fronts share columns but no rows. With P the equations that pivoting picks, Q the
   others, and 1 and 2 the columns that go and stay, a merge leaves Q2 - (Q1 P1^-1) P2. Each row of P2 has only the
   columns of the front that it came from, which halves the work. */
#include "dissection.h"
#include "base/ranks.h"
#include <petscblaslapack.h>

#define COMMON (-1)

static PetscErrorCode FrontDestroy(Front *front)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(front->columns.at));
  PetscCall(BlockDestroy(&front->matrix));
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

PetscErrorCode DissectionCreate(MPI_Comm comm, PetscInt partCount, Dissection *dissection)
{
  PetscFunctionBegin;
  *dissection = (Dissection){.comm = comm, .partCount = partCount};
  PetscCall(PetscCalloc1(partCount, &dissection->parts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DissectionDestroy(Dissection *dissection)
{
  PetscFunctionBegin;
  PetscCall(FrontsDestroy(dissection->partCount, &dissection->parts));
  for (Pivots *pivots = dissection->merges; pivots < dissection->merges + dissection->mergeCount; pivots++) {
    PetscCall(PetscFree(pivots->unknowns.at));
    PetscCall(BlockDestroy(&pivots->factors));
    for (PetscInt i = 0; i < 2; i++) {
      PetscCall(FrontDestroy(&pivots->rests[i]));
      PetscCall(PetscFree(pivots->rows[i].at));
    }
  }
  PetscCall(PetscFree(dissection->merges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  Dissection *dissection;
  Indices steps;
  PetscInt step;
  PetscMPIInt rank, ranks;
  Front *fronts;            /* that each step leaves, until a later one merges it */
  PetscInt *starts;         /* the first step that went into each of those */
  PetscMPIInt *holders;     /* the rank whose run has each step, or COMMON */
  PetscInt *firsts, *lasts; /* for each unknown: the first and the last step whose part has it */
  PetscInt *places;         /* its column in the front that is being merged, or -1 */
} Sweep;

static PetscErrorCode SweepDestroy(Sweep *sweep)
{
  PetscFunctionBegin;
  PetscCall(FrontsDestroy(sweep->steps.count, &sweep->fronts));
  PetscCall(PetscFree5(sweep->starts, sweep->holders, sweep->firsts, sweep->lasts, sweep->places));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The step whose front a merge takes, beside that of the step just before the merge. */
static PetscInt EarlierHalf(const Sweep *sweep, PetscInt step)
{
  return sweep->starts[step - 1] - 1;
}

/* One merge, of one front or two. Its panel has the columns that go. */
typedef struct {
  Sweep *sweep;
  PetscInt count;
  Front fronts[2];
  Pivots *pivots;
  Front merged;
  Block panel;
  PetscInt *rows[2]; /* the panel's row for each row of each front */
} Merge;

static PetscErrorCode MergeDestroy(Merge *merge)
{
  PetscFunctionBegin;
  PetscCall(FrontDestroy(&merge->merged));
  PetscCall(BlockDestroy(&merge->panel));
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(FrontDestroy(&merge->fronts[i]));
    PetscCall(PetscFree(merge->rows[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether no front but those that are being merged has this unknown. */
static bool Goes(const Merge *merge, PetscInt unknown)
{
  const Sweep *sweep = merge->sweep;

  return sweep->firsts[unknown] >= sweep->starts[sweep->step] && sweep->lasts[unknown] <= sweep->step;
}

static PetscErrorCode ListColumns(Merge *merge)
{
  PetscInt *places = merge->sweep->places;

  PetscFunctionBegin;
  for (const Front *front = merge->fronts; front < merge->fronts + merge->count; front++)
    for (const PetscInt *column = front->columns.at; column < front->columns.at + front->columns.count; column++) {
      Indices *list = Goes(merge, *column) ? &merge->pivots->unknowns : &merge->merged.columns;

      if (places[*column] >= 0) continue;
      places[*column] = list->count;
      Append(list->at, list->count, *column);
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreatePanel(Merge *merge)
{
  PetscInt equations = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < merge->count; i++) {
    PetscCall(PetscMalloc1(merge->fronts[i].matrix.rows, &merge->rows[i]));
    for (PetscInt row = 0; row < merge->fronts[i].matrix.rows; row++) merge->rows[i][row] = equations++;
  }
  PetscCall(BlockCreate(equations, merge->pivots->unknowns.count, &merge->panel));
  for (PetscInt i = 0; i < merge->count; i++)
    for (PetscInt j = 0; j < merge->fronts[i].columns.count; j++)
      if (Goes(merge, merge->fronts[i].columns.at[j]))
        BlockScatterAdd(BlockColumns(merge->fronts[i].matrix, j, 1), merge->rows[i],
                        &merge->sweep->places[merge->fronts[i].columns.at[j]], merge->panel);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Overwrites `block` with its quotient by L or U, from the left ("L") or the right ("R"). */
static PetscErrorCode Divide(const char *side, const char *factor, Block factors, Block block)
{
  const PetscBLASInt rows = block.rows, columns = block.columns, strides[2] = {factors.stride, block.stride};
  const PetscScalar one = 1;

  PetscFunctionBegin;
  if (rows && columns)
    PetscCallBLAS("BLAStrsm", BLAStrsm_(side, factor, "N", *factor == 'L' ? "U" : "N", &rows, &columns, &one,
                                        factors.values, &strides[0], block.values, &strides[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the factors of P1 in the panel's first rows and Q1 P1^-1 in its others, and notes where each row has gone. */
static PetscErrorCode FactorPanel(Merge *merge)
{
  const Block panel = merge->panel;
  const PetscBLASInt rows = panel.rows, size = panel.columns, stride = panel.stride;
  Owned(FreeArray) PetscBLASInt *swaps = NULL;
  PetscBLASInt info = rows < size;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(size, &swaps));
  if (size && !info) PetscCallBLAS("LAPACKgetrf", LAPACKgetrf_(&rows, &size, panel.values, &stride, swaps, &info));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT, "the matrix of a sliced cell is singular");
  for (PetscInt i = 0; i < merge->count; i++)
    for (PetscInt *row = merge->rows[i]; row < merge->rows[i] + merge->fronts[i].matrix.rows; row++)
      for (PetscInt j = 0; j < size && j <= *row; j++)
        *row = *row == j ? swaps[j] - 1 : *row == swaps[j] - 1 ? j : *row;
  PetscCall(Divide("R", "L", panel, BlockRows(panel, size, panel.rows - size)));
  PetscCall(BlockDuplicate(BlockRows(panel, 0, size), &merge->pivots->factors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The merged front's column for one of a front's that stays, or for a load. */
static PetscInt PlaceOf(const Merge *merge, const Front *front, PetscInt column)
{
  return column < front->columns.count ? merge->sweep->places[front->columns.at[column]]
                                       : merge->merged.columns.count + column - front->columns.count;
}

/* Shares out one front's columns that stay, between P2 and Q2. */
static PetscErrorCode Distribute(Merge *merge, PetscInt which)
{
  const Front *front = &merge->fronts[which];
  const PetscInt size = merge->panel.columns, *rows = merge->rows[which];
  Front *rest = &merge->pivots->rests[which];
  Indices *picked = &merge->pivots->rows[which];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < front->matrix.rows; i++)
    if (rows[i] < size) Append(picked->at, picked->count, rows[i]);
  for (PetscInt j = 0; j < front->columns.count; j++)
    if (!Goes(merge, front->columns.at[j])) Append(rest->columns.at, rest->columns.count, front->columns.at[j]);
  PetscCall(BlockCreate(picked->count, rest->columns.count + merge->sweep->dissection->loads, &rest->matrix));
  PetscScalar *kept = rest->matrix.values;
  for (PetscInt j = 0; j < front->matrix.columns; j++) {
    if (j < front->columns.count && Goes(merge, front->columns.at[j])) continue;
    PetscScalar *to = &At(merge->merged.matrix, 0, PlaceOf(merge, front, j));

    for (PetscInt i = 0; i < front->matrix.rows; i++)
      if (rows[i] < size) *kept++ = At(front->matrix, i, j);
      else to[rows[i] - size] += At(front->matrix, i, j);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Subtracts the terms of Q1 P1^-1 P2 that one front's pivots make. */
static PetscErrorCode Update(Merge *merge, const Front *rest, const Indices *picked)
{
  const Block to = merge->merged.matrix, quotient = BlockRows(merge->panel, merge->panel.columns, to.rows);
  Owned(BlockDestroy) Block left = {0};

  PetscFunctionBegin;
  if (!to.rows || !picked->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(to.rows, picked->count, &left));
  for (PetscInt j = 0; j < left.columns; j++)
    BlockCopy(1, BlockColumns(quotient, picked->at[j], 1), BlockColumns(left, j, 1));
  for (PetscInt first = 0, end = 1; first < rest->matrix.columns; first = end++) {
    while (end < rest->matrix.columns && PlaceOf(merge, rest, end) == PlaceOf(merge, rest, end - 1) + 1) end++;
    PetscCall(BlockMultiply(-1, left, BlockColumns(rest->matrix, first, end - first), 1,
                            BlockColumns(to, PlaceOf(merge, rest, first), end - first)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Front Take(Front *front)
{
  const Front taken = *front;

  *front = (Front){0};
  return taken;
}

/* Makes the front of the step in hand: from its part, or from the fronts of its two halves. */
static PetscErrorCode TakeStep(Sweep *sweep)
{
  Dissection *dissection = sweep->dissection;
  const PetscInt step = sweep->step, part = sweep->steps.at[step], count = part == STEP_MERGE ? 2 : 1;
  Owned(MergeDestroy) Merge merge = {.sweep = sweep, .count = count, .pivots = &dissection->merges[step]};
  Front *merged = &merge.merged;

  PetscFunctionBegin;
  merge.fronts[0] = Take(count == 1 ? &dissection->parts[part] : &sweep->fronts[EarlierHalf(sweep, step)]);
  if (count == 2) merge.fronts[1] = Take(&sweep->fronts[step - 1]);
  PetscCall(ListColumns(&merge));
  PetscCall(CreatePanel(&merge));
  PetscCall(FactorPanel(&merge));
  PetscCall(
      BlockCreate(merge.panel.rows - merge.panel.columns, merged->columns.count + dissection->loads, &merged->matrix));
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(Distribute(&merge, i));
    PetscCall(FrontDestroy(&merge.fronts[i]));
    PetscCall(Update(&merge, &merge.pivots->rests[i], &merge.pivots->rows[i]));
  }
  for (PetscInt j = 0; j < merged->columns.count; j++) sweep->places[merged->columns.at[j]] = -1;
  sweep->fronts[step] = Take(merged);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Empirical, and with the part's share of the merges. */
static double Work(const Sweep *sweep, PetscInt step)
{
  const PetscInt part = sweep->steps.at[step];

  return part == STEP_MERGE ? 0 : Square(1 + sweep->dissection->parts[part].columns.count);
}

static void ShareOutSteps(Sweep *sweep)
{
  PetscMPIInt *holders = sweep->holders;
  double total = 0, done = 0;

  for (PetscInt step = 0; step < sweep->steps.count; step++) total += Work(sweep, step);
  for (PetscInt step = 0; step < sweep->steps.count; done += Work(sweep, step++)) {
    const bool merges = sweep->steps.at[step] == STEP_MERGE;

    sweep->starts[step] = merges ? sweep->starts[EarlierHalf(sweep, step)] : step;
    if (merges) holders[step] = holders[EarlierHalf(sweep, step)] == holders[step - 1] ? holders[step - 1] : COMMON;
    else holders[step] = (PetscMPIInt)(sweep->ranks * (done + Work(sweep, step) / 2) / total);
  }
}

static PetscErrorCode SweepCreate(Dissection *dissection, Indices steps, Sweep *sweep)
{
  const PetscInt unknowns = dissection->unknowns;

  PetscFunctionBegin;
  *sweep = (Sweep){.dissection = dissection, .steps = steps};
  PetscCallMPI(MPI_Comm_rank(dissection->comm, &sweep->rank));
  PetscCallMPI(MPI_Comm_size(dissection->comm, &sweep->ranks));
  PetscCall(PetscCalloc1(steps.count, &sweep->fronts));
  PetscCall(PetscCalloc5(steps.count, &sweep->starts, steps.count, &sweep->holders, unknowns, &sweep->firsts, unknowns,
                         &sweep->lasts, unknowns, &sweep->places));
  ShareOutSteps(sweep);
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

static PetscErrorCode TakeOwnSteps(Sweep *sweep, FillPart fill, void *context)
{
  PetscFunctionBegin;
  for (sweep->step = 0; sweep->step < sweep->steps.count; sweep->step++) {
    const PetscInt part = sweep->steps.at[sweep->step];

    if (sweep->holders[sweep->step] != sweep->rank) continue;
    if (part != STEP_MERGE) PetscCall(fill(context, part, &sweep->dissection->parts[part].matrix));
    PetscCall(TakeStep(sweep));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscMPIInt Holder(const Sweep *sweep, PetscInt step)
{
  return sweep->holders[step] == COMMON ? (PetscMPIInt)(step % sweep->ranks) : sweep->holders[step];
}

static PetscErrorCode TakeCommonSteps(Sweep *sweep)
{
  MPI_Comm comm = sweep->dissection->comm;
  Front *fronts = sweep->fronts;

  PetscFunctionBegin;
  for (sweep->step = 0; sweep->step < sweep->steps.count; sweep->step++) {
    if (sweep->holders[sweep->step] != COMMON) continue;
    const PetscInt halves[2] = {EarlierHalf(sweep, sweep->step), sweep->step - 1};

    for (PetscInt i = 0; i < 2; i++) {
      PetscCall(IndicesShare(comm, Holder(sweep, halves[i]), &fronts[halves[i]].columns));
      PetscCall(BlockHandOut(comm, Holder(sweep, halves[i]), &fronts[halves[i]].matrix));
    }
    PetscCall(AgreeOnError(comm, Holder(sweep, sweep->step) == sweep->rank ? TakeStep(sweep) : PETSC_SUCCESS));
    for (PetscInt i = 0; i < 2; i++) PetscCall(FrontDestroy(&fronts[halves[i]]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets some rows of `own` to their loads, less P2 times the unknowns that stayed. */
static PetscErrorCode SubtractRest(const Front *rest, const Indices *picked, Block solutions, Block own)
{
  Owned(BlockDestroy) Block values = {0};
  Owned(BlockDestroy) Block loads = {0};

  PetscFunctionBegin;
  if (!picked->count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockCreate(rest->columns.count, own.columns, &values));
  BlockGather(solutions, rest->columns.at, values);
  PetscCall(BlockDuplicate(BlockColumns(rest->matrix, values.rows, own.columns), &loads));
  if (values.rows) PetscCall(BlockMultiply(-1, BlockColumns(rest->matrix, 0, values.rows), values, 1, loads));
  BlockScatter(loads, picked->at, own);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Finds the unknowns of one merge, from those that stayed. */
static PetscErrorCode Substitute(const Pivots *pivots, Block solutions)
{
  Owned(BlockDestroy) Block own = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(pivots->unknowns.count, solutions.columns, &own));
  for (PetscInt j = 0; j < 2; j++) PetscCall(SubtractRest(&pivots->rests[j], &pivots->rows[j], solutions, own));
  PetscCall(Divide("L", "L", pivots->factors, own));
  PetscCall(Divide("L", "U", pivots->factors, own));
  BlockScatter(own, pivots->unknowns.at, solutions);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* This takes little time, so the ranks take turns. Each hands on the solutions so far, which must have no gaps. */
static PetscErrorCode SubstituteAll(const Sweep *sweep, Block solutions)
{
  PetscFunctionBegin;
  for (PetscInt step = sweep->steps.count - 1; step >= 0; step--) {
    const PetscMPIInt holder = Holder(sweep, step);

    if (holder == sweep->rank) PetscCall(Substitute(&sweep->dissection->merges[step], solutions));
    if (!step || Holder(sweep, step - 1) != holder)
      PetscCall(BlockBroadcast(sweep->dissection->comm, holder, solutions));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DissectionSolve(Dissection *dissection, Indices steps, FillPart fill, void *context, Block solutions)
{
  Owned(SweepDestroy) Sweep sweep = {0};

  PetscFunctionBegin;
  dissection->unknowns = solutions.rows;
  dissection->loads = solutions.columns;
  PetscCall(PetscCalloc1(steps.count, &dissection->merges));
  dissection->mergeCount = steps.count;
  PetscCall(SweepCreate(dissection, steps, &sweep));
  PetscCall(AgreeOnError(dissection->comm, TakeOwnSteps(&sweep, fill, context)));
  PetscCall(TakeCommonSteps(&sweep));
  PetscCall(SubstituteAll(&sweep, solutions));
  PetscFunctionReturn(PETSC_SUCCESS);
}
