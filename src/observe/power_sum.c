/* Sums the geometric series as (1 - A M) x = e. Its derivative is (1 - A M) x' = A' y + A M' x. */
#include "power_sum.h"
#include "mueller.h"
#include "numerics/solver.h"

static void JonesOf(Block block, Jones J)
{
  for (PetscInt i = 0; i < 4; i++) J[i / 2][i % 2] = At(block, i / 2, i % 2);
}

/* M in run 0, and otherwise its derivative. */
static void FillMueller(const Network *network, PetscInt run, Block matrix)
{
  const PetscInt states = NetworkStates(network);
  double mueller[STOKES * STOKES];
  Jones J, K;

  for (PetscInt in = 0; in < network->count; in++)
    for (PetscInt out = 0; out < network->count && ChannelIsLit(network, in); out++) {
      const Block value = JonesBetween(network, network->jones, 0, out, in),
                  other = JonesBetween(network, network->jones, run, out, in);

      if (network->channels[in].face != network->channels[out].face) continue;
      if (states == 1) mueller[0] = (run ? 2 : 1) * creal(conj(*other.values) * *value.values);
      else {
        JonesOf(value, J);
        JonesOf(other, K);
        Mueller(J, K, run ? 2 : 1, mueller);
      }
      for (PetscInt i = 0; i < states * states; i++)
        At(matrix, out * states + i / states, in * states + i % states) = mueller[i];
    }
}

/* arriving += factor A leaving, with the A of one run. */
static void AddCrossing(const Network *network, PetscInt run, double factor, Block leaving, Block arriving)
{
  for (PetscInt i = 0; i < network->count; i++)
    if (network->channels[i].across >= 0)
      BlockAdd(factor * At(network->survival, i, run), BlockRowShare(leaving, i, network->count),
               BlockRowShare(arriving, network->channels[i].across, network->count));
}

/* An order that both faces reflect totally, and that nothing feeds, makes the matrix singular. An imaginary rounding
   error on the diagonal leaves it empty, and changes the real parts of the others only to second order. */
static PetscErrorCode Factor(const Network *network, Block mueller, KSP *solver)
{
  Block matrix;

  PetscFunctionBegin;
  PetscCall(SolverCreate(NULL, "power_sum_", solver));
  PetscCall(SolverNewMatrix(*solver, mueller.rows, &matrix));
  AddCrossing(network, 0, -1, mueller, matrix);
  for (PetscInt i = 0; i < matrix.rows; i++) At(matrix, i, i) += CMPLX(1, DBL_EPSILON);
  PetscCall(SolverFactor(*solver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PowerSumCreate(const Network *network, PowerSum *sum)
{
  const PetscInt states = NetworkStates(network), size = network->count * states, runs = 1 + network->parameters;
  Owned(BlockDestroy) Block mueller = {0};
  Owned(BlockDestroy) Block rate = {0};
  Owned(KSPDestroy) KSP solver = NULL;

  PetscFunctionBegin;
  *sum = (PowerSum){0};
  PetscCall(BlockCreate(size, states * runs, &sum->arriving));
  PetscCall(BlockCreate(size, states * runs, &sum->leaving));
  PetscCall(BlockCreate(size, size, &mueller));
  if (runs > 1) PetscCall(BlockCreate(size, size, &rate));
  FillMueller(network, 0, mueller);
  PetscCall(Factor(network, mueller, &solver));
  for (PetscInt i = 0; i < states; i++) At(sum->arriving, network->entrance * states + i, i) = 1;
  for (PetscInt run = 0; run < runs; run++) {
    const Block x = BlockShare(sum->arriving, run, runs), y = BlockShare(sum->leaving, run, runs);

    if (run) {
      FillMueller(network, run, rate);
      PetscCall(BlockMultiply(1, rate, BlockShare(sum->arriving, 0, runs), 0, y));
      AddCrossing(network, 0, 1, y, x);
      AddCrossing(network, run, 1, BlockShare(sum->leaving, 0, runs), x);
    }
    PetscCall(SolverApply(solver, x));
    PetscCall(BlockMultiply(1, mueller, x, 1, y));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void PowerSumDestroy(PowerSum *sum)
{
  (void)BlockDestroy(&sum->arriving);
  (void)BlockDestroy(&sum->leaving);
}

void NetworkDestroy(Network *network)
{
  FreeArray(&network->channels);
  (void)BlockDestroy(&network->jones);
  (void)BlockDestroy(&network->survival);
  (void)BlockDestroy(&network->absorbed);
}
