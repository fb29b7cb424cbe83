/* Block Gaussian elimination. Each block right of the diagonal is stored as A_ii^-1 A_ij. */
#include "grouped.h"
#include "base/interrupt.h"
#include "base/list.h"
#include "small_lu.h"

static PetscInt Size(const GroupedLU *factors, PetscInt group)
{
  return factors->first[group + 1] - factors->first[group];
}

static Block *Between(const GroupedLU *factors, PetscInt row, PetscInt column)
{
  return &factors->blocks[row * factors->count + column];
}

static PetscErrorCode FindGroups(PetscInt size, const PetscInt labels[], GroupedLU *factors)
{
  Owned(IndicesDestroy) Indices distinct = {size, NULL};

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(size, &distinct.at));
  if (labels) PetscCall(PetscArraycpy(distinct.at, labels, size));
  PetscCall(PetscSortRemoveDupsInt(&distinct.count, distinct.at));
  const PetscInt count = distinct.count;
  PetscCall(PetscCalloc7(count + 1, &factors->first, size, &factors->members, size, &factors->groups, size,
                         &factors->places, count * count, &factors->blocks, count, &factors->solvers, size,
                         &factors->pivots));
  factors->count = count;
  for (PetscInt i = 0; i < size; i++) {
    factors->groups[i] = labels ? IndicesFind(distinct, labels[i]) : 0;
    factors->places[i] = factors->first[factors->groups[i] + 1]++;
  }
  for (PetscInt group = 0; group < count; group++) factors->first[group + 1] += factors->first[group];
  for (PetscInt i = 0; i < size; i++) factors->members[factors->first[factors->groups[i]] + factors->places[i]] = i;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GroupedLUCreate(PetscObject owner, const char *name, PetscInt size, const PetscInt labels[],
                               GroupedLU *factors)
{
  bool steered = false;

  PetscFunctionBegin;
  PetscCall(FindGroups(size, labels, factors));
  if (owner) PetscCall(SolverHasOptions(owner, name, &steered));
  for (PetscInt group = 0; group < factors->count; group++) {
    if (!steered && LUIsSmall(Size(factors, group))) {
      PetscCall(BlockCreate(Size(factors, group), Size(factors, group), Between(factors, group, group)));
      continue;
    }
    PetscCall(SolverCreate(owner, name, &factors->solvers[group]));
    PetscCall(SolverUseOnce(factors->solvers[group]));
    PetscCall(SolverNewMatrix(factors->solvers[group], Size(factors, group), Between(factors, group, group)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether its first byte is zero, and each equals the next. */
static bool IsZeroColumn(Block block, PetscInt column)
{
  const char *bytes = (const char *)&At(block, 0, column);

  return !block.rows || (!*bytes && !memcmp(bytes, bytes + 1, block.rows * sizeof(PetscScalar) - 1));
}

/* GroupedLUAdd() for rows that follow each other in one group, from this row on. */
static PetscErrorCode AddRows(GroupedLU *factors, PetscInt row, const PetscInt columns[], Block part)
{
  const PetscInt group = factors->groups[row];

  PetscFunctionBegin;
  for (PetscInt j = 0; j < part.columns; j++) {
    const PetscInt column = columns ? columns[j] : j, other = factors->groups[column];
    Block *block = Between(factors, group, other);

    if (IsZeroColumn(part, j)) continue;
    if (!block->values) PetscCall(BlockCreate(Size(factors, group), Size(factors, other), block));
    BlockAdd(1, BlockColumns(part, j, 1), BlockPart(*block, factors->places[row], part.rows, factors->places[column], 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GroupedLUAdd(GroupedLU *factors, const PetscInt rows[], const PetscInt columns[], Block part)
{
  PetscFunctionBegin;
  for (PetscInt first = 0, end = 1; first < part.rows; first = end++) {
    const PetscInt row = rows ? rows[first] : first;

    while (end < part.rows && (!rows || rows[end] == row + end - first) && factors->groups[row + end - first] == factors->groups[row]) end++;
    PetscCall(AddRows(factors, row, columns, BlockRows(part, first, end - first)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FactorDiagonal(GroupedLU *factors, PetscInt group)
{
  PetscFunctionBegin;
  if (factors->solvers[group]) PetscFunctionReturn(SolverFactor(factors->solvers[group]));
  PetscCall(InterruptCheck());
  PetscCall(SmallLUFactor(*Between(factors, group, group), factors->pivots + factors->first[group]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveDiagonal(const GroupedLU *factors, PetscInt group, Block loads)
{
  if (factors->solvers[group]) return SolverApply(factors->solvers[group], loads);
  return SmallLUSolve(*Between(factors, group, group), factors->pivots + factors->first[group], loads);
}

/* to -= lower right. Only one face of an interface has equations in each region, so half of the rows of `lower` are
   often zero. Those at its ends are left out. */
static PetscErrorCode SubtractProduct(Block lower, Block right, Block to)
{
  PetscInt first = lower.rows, end = 0;

  for (PetscInt j = 0; j < lower.columns; j++) {
    while (!IsZeroColumn(BlockRows(lower, 0, first), j)) first--;
    while (!IsZeroColumn(BlockRows(lower, end, lower.rows - end), j)) end++;
  }
  if (first >= end) return PETSC_SUCCESS;
  return BlockMultiply(-1, BlockRows(lower, first, end - first), right, 1, BlockRows(to, first, end - first));
}

static PetscErrorCode Eliminate(GroupedLU *factors, PetscInt pivot)
{
  PetscFunctionBegin;
  PetscCall(FactorDiagonal(factors, pivot));
  for (PetscInt column = pivot + 1; column < factors->count; column++) {
    const Block upper = *Between(factors, pivot, column);

    if (!upper.values) continue;
    PetscCall(SolveDiagonal(factors, pivot, upper));
    for (PetscInt row = pivot + 1; row < factors->count; row++) {
      const Block lower = *Between(factors, row, pivot);
      Block *block = Between(factors, row, column);

      if (!lower.values) continue;
      if (!block->values) PetscCall(BlockCreate(lower.rows, upper.columns, block));
      PetscCall(SubtractProduct(lower, upper, *block));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GroupedLUFactor(GroupedLU *factors)
{
  PetscFunctionBegin;
  for (PetscInt pivot = 0; pivot < factors->count; pivot++) PetscCall(Eliminate(factors, pivot));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GroupedLUDestroy(GroupedLU *factors)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < factors->count * factors->count; i++)
    if (i / factors->count != i % factors->count || !factors->solvers[i / factors->count])
      PetscCall(BlockDestroy(&factors->blocks[i]));
  for (PetscInt i = 0; i < factors->count; i++) PetscCall(KSPDestroy(&factors->solvers[i]));
  PetscCall(PetscFree7(factors->first, factors->members, factors->groups, factors->places, factors->blocks,
                       factors->solvers, factors->pivots));
  factors->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Block RowsOf(const GroupedLU *factors, PetscInt group, Block sorted)
{
  return BlockRows(sorted, factors->first[group], Size(factors, group));
}

/* One step of forward substitution. Many loads are zero in most groups, so it takes only the runs of columns that are
   not zero in the pivot's. */
static PetscErrorCode Forward(const GroupedLU *factors, PetscInt pivot, Block sorted)
{
  const Block own = RowsOf(factors, pivot, sorted);

  PetscFunctionBegin;
  for (PetscInt first = 0, end = 0; first < own.columns; first = ++end) {
    while (end < own.columns && !IsZeroColumn(own, end)) end++;
    const Block run = BlockColumns(sorted, first, end - first);

    if (!run.columns) continue;
    PetscCall(SolveDiagonal(factors, pivot, RowsOf(factors, pivot, run)));
    for (PetscInt row = pivot + 1; row < factors->count; row++)
      if (Between(factors, row, pivot)->values)
        PetscCall(SubtractProduct(*Between(factors, row, pivot), RowsOf(factors, pivot, run),
                                RowsOf(factors, row, run)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveSorted(const GroupedLU *factors, Block sorted)
{
  PetscFunctionBegin;
  for (PetscInt pivot = 0; pivot < factors->count; pivot++) PetscCall(Forward(factors, pivot, sorted));
  for (PetscInt row = factors->count - 2; row >= 0; row--)
    for (PetscInt column = row + 1; column < factors->count; column++)
      if (Between(factors, row, column)->values)
        PetscCall(BlockMultiply(-1, *Between(factors, row, column), RowsOf(factors, column, sorted), 1,
                                RowsOf(factors, row, sorted)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GroupedLUSolve(const GroupedLU *factors, Block loads)
{
  Owned(BlockDestroy) Block column = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(loads.rows, 1, &column));
  for (PetscInt j = 0; j < loads.columns; j++) {
    BlockCopy(1, BlockColumns(loads, j, 1), column);
    BlockGather(column, factors->members, BlockColumns(loads, j, 1));
  }
  PetscCall(SolveSorted(factors, loads));
  for (PetscInt j = 0; j < loads.columns; j++) {
    BlockCopy(1, BlockColumns(loads, j, 1), column);
    BlockScatter(column, factors->members, BlockColumns(loads, j, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
