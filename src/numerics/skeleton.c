/* With X the cluster's block after the combinations are taken away, `lower` is X_sr and `upper` is X_rr^-1 X_rs. */
#include "skeleton.h"
#include "base/ranks.h"
#include "interpolative.h"

PetscErrorCode SkeletonDestroy(Skeleton *skeleton)
{
  PetscFunctionBegin;
  for (SkeletonStep *step = skeleton->steps; step < skeleton->steps + skeleton->count; step++) {
    PetscCall(PetscFree(step->members.at));
    PetscCall(BlockDestroy(&step->combinations));
    PetscCall(BlockDestroy(&step->lower));
    PetscCall(BlockDestroy(&step->upper));
    PetscCall(KSPDestroy(&step->solver));
  }
  PetscCall(PetscFree(skeleton->steps));
  PetscCall(PetscFree(skeleton->roundEnds.at));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A new block of the first so many rows and columns in this order. */
static PetscErrorCode Reorder(Block matrix, PetscInt count, const PetscInt order[], Block *sorted)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(count, count, sorted));
  for (PetscInt j = 0; j < count; j++)
    BlockGather(BlockColumns(matrix, order[j], 1), order, BlockColumns(*sorted, j, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Eliminate(SkeletonStep *step, Block X, Block change)
{
  const PetscInt kept = step->kept, rest = step->members.count - kept;

  PetscFunctionBegin;
  if (!rest) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BlockMultiply(-1, BlockColumns(X, 0, kept), step->combinations, 1, BlockColumns(X, kept, rest)));
  PetscCall(BlockMultiplyTransposed(-1, step->combinations, BlockRows(X, 0, kept), 1, BlockRows(X, kept, rest)));
  PetscCall(BlockDuplicate(BlockPart(X, 0, kept, kept, rest), &step->lower));
  PetscCall(BlockDuplicate(BlockPart(X, kept, rest, 0, kept), &step->upper));
  PetscCall(SolverCreate(NULL, "peri_group_", &step->solver));
  PetscCall(SolverUseOnce(step->solver));
  PetscCall(SolverSetMatrix(step->solver, BlockPart(X, kept, rest, kept, rest)));
  PetscCall(SolverApply(step->solver, step->upper));
  PetscCall(BlockMultiply(-1, step->lower, step->upper, 1, change));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SkeletonStepCompute(SkeletonStep *step, Block outside, double tolerance, Block own, Block *change)
{
  const PetscInt count = step->members.count;
  Block earlier = *change, X;
  PetscInt *order;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count, &order));
  PetscCall(InterpolateColumns(outside, tolerance, order, &step->combinations));
  step->kept = step->combinations.rows;
  BlockAdd(1, earlier, own);
  PetscCall(Reorder(own, count, order, &X));
  PetscCall(Reorder(earlier, step->kept, order, change));
  for (PetscInt i = 0; i < count; i++) order[i] = step->members.at[order[i]];
  PetscCall(PetscFree(step->members.at));
  step->members.at = order;
  PetscCall(BlockDestroy(&earlier));
  const PetscErrorCode outcome = Eliminate(step, X, *change);
  PetscCall(BlockDestroy(&X));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SkeletonStepShare(MPI_Comm comm, SkeletonStep *step, Block *change)
{
  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&step->kept, 1, MPIU_INT, step->holder, comm));
  PetscCallMPI(MPI_Bcast(step->members.at, (int)step->members.count, MPIU_INT, step->holder, comm));
  if (!change->values) PetscCall(BlockCreate(step->kept, step->kept, change));
  PetscCall(BlockBroadcast(comm, step->holder, *change));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Forward(const SkeletonStep *step, Block kept, Block rest)
{
  PetscFunctionBegin;
  PetscCall(BlockMultiplyTransposed(-1, step->combinations, kept, 1, rest));
  PetscCall(SolverApply(step->solver, rest));
  PetscCall(BlockMultiply(-1, step->lower, rest, 1, kept));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Backward(const SkeletonStep *step, Block kept, Block rest)
{
  PetscFunctionBegin;
  PetscCall(BlockMultiply(-1, step->upper, kept, 1, rest));
  PetscCall(BlockMultiply(-1, step->combinations, rest, 1, kept));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef PetscErrorCode (*Substitution)(const SkeletonStep *, Block, Block);

static PetscErrorCode Substitute(const SkeletonStep *step, Substitution substitution, Block sides)
{
  Block own;

  PetscFunctionBegin;
  PetscCall(BlockCreate(step->members.count, sides.columns, &own));
  BlockGather(sides, step->members.at, own);
  PetscCall(substitution(step, BlockRows(own, 0, step->kept), BlockRows(own, step->kept, own.rows - step->kept)));
  BlockScatter(own, step->members.at, sides);
  PetscCall(BlockDestroy(&own));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ShareRows(MPI_Comm comm, const SkeletonStep *step, Block sides)
{
  Block own;

  PetscFunctionBegin;
  PetscCall(BlockCreate(step->members.count, sides.columns, &own));
  BlockGather(sides, step->members.at, own);
  PetscCall(BlockBroadcast(comm, step->holder, own));
  BlockScatter(own, step->members.at, sides);
  PetscCall(BlockDestroy(&own));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RunRound(const Skeleton *skeleton, PetscInt round, Substitution substitution, Block sides)
{
  const SkeletonStep *first = skeleton->steps + (round ? skeleton->roundEnds.at[round - 1] : 0),
                     *end = skeleton->steps + skeleton->roundEnds.at[round];
  PetscErrorCode outcome = PETSC_SUCCESS;
  PetscMPIInt ranks;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(skeleton->comm, &ranks));
  for (const SkeletonStep *step = first; step < end && !outcome; step++)
    if (step->solver) outcome = Substitute(step, substitution, sides);
  PetscCall(AgreeOnError(skeleton->comm, outcome));
  for (const SkeletonStep *step = first; step < end && ranks > 1; step++)
    PetscCall(ShareRows(skeleton->comm, step, sides));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SkeletonForward(const Skeleton *skeleton, Block sides)
{
  PetscFunctionBegin;
  for (PetscInt round = 0; round < skeleton->roundEnds.count; round++)
    PetscCall(RunRound(skeleton, round, Forward, sides));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SkeletonBackward(const Skeleton *skeleton, Block sides)
{
  PetscFunctionBegin;
  for (PetscInt round = skeleton->roundEnds.count - 1; round >= 0; round--)
    PetscCall(RunRound(skeleton, round, Backward, sides));
  PetscFunctionReturn(PETSC_SUCCESS);
}
