/* The first rank runs the NEP, and has all ranks solve at each k0 that it asks for. Each such solve also gives a step
   of Newton's method for every pole of the cluster, so the last one is not wasted. */
#include "refine.h"
#include "base/options.h"
#include "base/ranks.h"
#include "numerics/schur.h"
#include "numerics/singular.h"

/* These are empirical. */
#define OFFSET 1e-5     /* relative to k0, from which the slope is measured */
#define LEAST_RATE 1e-4 /* since the slope differs a little on the next mesh */
#define WILD_DRIFT 3    /* of a slope, from which there is no such pole */
#define MOST_ITERATIONS 9
#define DISC_OFFSETS 3  /* the radius of a region for the NEP, in such offsets */
#define ERROR_SHARE 0.1 /* of the target, that the iteration may leave */

typedef struct {
  const Response *response;
  Refinement *state;
  double offset;                      /* in t */
  double steps[PROBING_SUMS];         /* the shortest from which each pole was found */
  PetscScalar k0, T[CLUSTER_ENTRIES]; /* of the last solve */
  PetscErrorCode outcome;             /* held back, since SLEPc would leak */
} Iteration;

static Block Small(const Refinement *state, PetscScalar entries[])
{
  return BlockOfArray(entries, state->cluster.count, state->cluster.count);
}

Refinement RefinementOf(const Cluster *cluster)
{
  Refinement refinement = {.cluster = *cluster, .rate = 1};

  for (PetscInt i = 0; i < cluster->count; i++) At(Small(&refinement, refinement.slope), i, i) = 1;
  return refinement;
}

static PetscErrorCode Invert(Cluster *cluster, Block response, Block T)
{
  PetscScalar storage[2][CLUSTER_ENTRIES];
  const Block rows = BlockOfArray(storage[0], cluster->count, PROBING_SUMS),
              singular = BlockOfArray(storage[1], T.rows, T.rows);

  PetscFunctionBegin;
  BlockCopy(1, BlockOfArray(cluster->regular, T.rows, T.rows), singular);
  PetscCall(BlockMultiply(1, BlockOfArray(cluster->left, T.rows, PROBING_SUMS), response, 0, rows));
  PetscCall(BlockMultiply(1, rows, BlockOfArray(cluster->right, PROBING_SUMS, T.rows), -1, singular));
  PetscCall(PseudoInverse(singular, T, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the secant from the last solve as the slope. */
static void MeasureSlope(Iteration *iteration, PetscScalar distance, Block T)
{
  Refinement *state = iteration->state;
  const Block slope = Small(state, state->slope), secant = Small(state, iteration->T);

  BlockAdd(-1, T, secant);
  BlockCopy(-1 / distance, secant, secant);
  BlockAdd(-1, secant, slope);
  state->rate = fmax(LEAST_RATE, BlockNorm(slope) * sqrt(slope.rows) / BlockNorm(secant));
  BlockCopy(1, secant, slope);
  for (PetscInt i = 0; i < slope.rows; i++) At(secant, i, i) -= 1;
  state->drift = BlockNorm(secant);
  state->lost = state->drift > WILD_DRIFT;
}

/* The poles are t less the eigenvalues of slope^-1 T. Each goes to the nearest of the old places that is left. */
static PetscErrorCode Step(Iteration *iteration, PetscScalar t, Block T)
{
  Refinement *state = iteration->state;
  PetscScalar storage[2][CLUSTER_ENTRIES], steps[PROBING_SUMS], *places = state->cluster.places;
  bool taken[PROBING_SUMS] = {false};

  PetscFunctionBegin;
  PetscCall(PseudoInverse(Small(state, state->slope), Small(state, storage[0]), NULL));
  PetscCall(BlockMultiply(1, Small(state, storage[0]), T, 0, Small(state, storage[1])));
  PetscCall(DenseEigenvalues(Small(state, storage[1]), steps));
  for (PetscInt i = 0; i < T.rows; i++) {
    PetscInt best = -1;

    for (PetscInt j = 0; j < T.rows; j++)
      if (!taken[j] && (best < 0 || Modulus(t - steps[j] - places[i]) < Modulus(t - steps[best] - places[i]))) best = j;
    taken[best] = true;
    if (Modulus(steps[best]) > iteration->steps[i]) continue;
    iteration->steps[i] = Modulus(steps[best]);
    places[i] = t - steps[best];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The other ranks wait in Serve(). */
static PetscErrorCode Solve(Iteration *iteration, PetscScalar k0)
{
  Refinement *state = iteration->state;
  const PetscScalar t = RegionVariable(&state->cluster.region, k0);
  PetscScalar storage[2][CLUSTER_ENTRIES + 4]; /* see BlockCreate() */
  const Block response = BlockOfArray(storage[0], PROBING_SUMS, PROBING_SUMS), T = Small(state, storage[1]);
  bool solved;

  PetscFunctionBegin;
  state->lost |= !(Modulus(t - state->cluster.places[0]) < state->cluster.radius);
  if (state->lost) PetscFunctionReturn(PETSC_SUCCESS);
  AgreeOn(PetscObjectComm(iteration->response->problem->owner), k0);
  PetscCall(ResponseMatrix(iteration->response, k0, response, &solved));
  state->lost = !solved;
  if (state->lost) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Invert(&state->cluster, response, T));
  const PetscScalar distance = t - RegionVariable(&state->cluster.region, iteration->k0);

  if (iteration->k0 != 0 && Modulus(distance) > iteration->offset / 4) MeasureSlope(iteration, distance, T);
  iteration->k0 = k0;
  BlockCopy(1, T, Small(state, iteration->T));
  PetscCall(Step(iteration, t, T));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Serve(const Response *response)
{
  PetscScalar entries[CLUSTER_ENTRIES];
  bool solved;

  PetscFunctionBegin;
  for (;;) {
    PetscScalar k0 = 0;

    AgreeOn(PetscObjectComm(response->problem->owner), k0);
    if (k0 == 0) PetscFunctionReturn(PETSC_SUCCESS);
    PetscCall(ResponseMatrix(response, k0, BlockOfArray(entries, PROBING_SUMS, PROBING_SUMS), &solved));
  }
}

static PetscErrorCode Fill(Mat matrix, PetscScalar factor, Block entries)
{
  PetscScalar *values;

  PetscFunctionBegin;
  PetscCall(MatDenseGetArrayWrite(matrix, &values));
  BlockCopy(factor, entries, BlockOfArray(values, entries.rows, entries.rows));
  PetscCall(MatDenseRestoreArrayWrite(matrix, &values));
  PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Once the poles are lost, the test of convergence ends the iteration, and T only has to be regular. */
static PetscErrorCode Function(NEP solver, PetscScalar k0, Mat function, Mat preconditioner, void *context)
{
  Iteration *iteration = context;
  Refinement *state = iteration->state;

  PetscFunctionBegin;
  if (k0 != iteration->k0 && !state->lost) iteration->outcome = Solve(iteration, k0);
  state->lost |= iteration->outcome != PETSC_SUCCESS;
  PetscCall(Fill(function, 1, Small(state, state->lost ? state->slope : iteration->T)));
  if (preconditioner != function) PetscCall(MatCopy(function, preconditioner, SAME_NONZERO_PATTERN));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Jacobian(NEP solver, PetscScalar k0, Mat jacobian, void *context)
{
  Refinement *state = ((Iteration *)context)->state;
  const Region *region = &state->cluster.region;

  return Fill(jacobian, 1 / RegionRate(region, RegionVariable(region, k0)), Small(state, state->slope));
}

/* The relative error in k0 that a step in t leaves. */
static double ErrorAfter(const Refinement *state, double step)
{
  return state->rate * step *
         Modulus(RegionRate(&state->cluster.region, state->cluster.places[0]) / RefinedK0(state, 0));
}

/* The error of the pole that is nearest to the last solve. The last iteration always passes, since SLEPc 3.18 fails
   when none does; Drive() then reports the error that is left. */
static PetscErrorCode Converged(NEP solver, PetscScalar k0, PetscScalar unused, PetscReal residual, PetscReal *error,
                                void *context)
{
  const Iteration *iteration = context;
  const Refinement *state = iteration->state;
  const PetscScalar t = RegionVariable(&state->cluster.region, k0);
  double step = residual;
  PetscInt done, most;

  PetscFunctionBegin;
  PetscCall(NEPGetIterationNumber(solver, &done));
  PetscCall(NEPGetTolerances(solver, NULL, &most));
  for (PetscInt i = 0; i < state->cluster.count && k0 == iteration->k0; i++)
    step = fmin(step, Modulus(t - state->cluster.places[i]));
  *error = state->lost || done + 1 >= most ? 0 : state->rate == 1 ? 1 : ErrorAfter(state, step);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RefinerCreate(NEP *solver)
{
  PetscFunctionBegin;
  PetscCall(NEPCreate(PETSC_COMM_SELF, solver));
  PetscCall(NEPSetType(*solver, NEPSLP));
  PetscCall(NEPSetTolerances(*solver, PETSC_DEFAULT, MOST_ITERATIONS));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The others need a function that is a sum of fixed matrices, or fail on one that is all but linear. */
PetscErrorCode RefinerCheck(NEP solver)
{
  PetscBool suits;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompareAny((PetscObject)solver, &suits, NEPSLP, NEPRII, NEPCISS, ""));
  CheckInput(suits, "-%snep_type %s cannot refine a resonance; choose slp, rii or ciss", Prefix(solver),
             ((PetscObject)solver)->type_name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* CISS needs a region, which is a disc round the start. It takes no step from the poles that it finds, so this takes
   one from each. */
static PetscErrorCode RunInRegion(NEP solver, Iteration *iteration, PetscScalar start)
{
  const Region *region = &iteration->state->cluster.region;
  const double radius = DISC_OFFSETS * iteration->offset * Modulus(RegionRate(region, start));
  PetscInt count = 0;
  PetscScalar k0;
  RG disc;

  PetscFunctionBegin;
  PetscCall(NEPGetRG(solver, &disc));
  PetscCall(RGSetType(disc, RGELLIPSE));
  PetscCall(RGEllipseSetParameters(disc, RegionK0(region, start), radius, 1));
  PetscCall(NEPSolve(solver));
  PetscCall(NEPGetConverged(solver, &count));
  iteration->state->lost |= !count;
  for (PetscInt i = 0; i < count && !iteration->outcome; i++) {
    PetscCall(NEPGetEigenpair(solver, i, &k0, NULL, NULL, NULL));
    iteration->outcome = Solve(iteration, k0);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves from one start, at the user's tolerance if there is one. */
static PetscErrorCode RunSolver(NEP solver, Iteration *iteration, PetscScalar start, double tolerance)
{
  const PetscInt size = iteration->state->cluster.count;
  Owned(MatDestroy) Mat function = NULL;
  Owned(MatDestroy) Mat jacobian = NULL;
  PetscInt iterations;
  PetscBool needsRegion;
  double given;

  PetscFunctionBegin;
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, size, size, NULL, &function));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, size, size, NULL, &jacobian));
  PetscCall(NEPSetFunction(solver, function, function, Function, iteration));
  PetscCall(NEPSetJacobian(solver, jacobian, Jacobian, iteration));
  PetscCall(NEPSetConvergenceTestFunction(solver, Converged, iteration, NULL));
  PetscCall(NEPSetTarget(solver, RegionK0(&iteration->state->cluster.region, start)));
  PetscCall(NEPGetTolerances(solver, &given, &iterations));
  PetscCall(NEPSetTolerances(solver, given > 0 ? given : tolerance, iterations));
  PetscCall(PetscObjectTypeCompare((PetscObject)solver, NEPCISS, &needsRegion));
  const PetscErrorCode outcome = needsRegion ? RunInRegion(solver, iteration, start) : NEPSolve(solver);

  PetscCall(NEPSetTolerances(solver, given, iterations));
  PetscCall(NEPReset(solver));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A pole needs no start of its own if it lies near enough to another's. */
static PetscErrorCode Drive(NEP solver, Iteration *iteration, double target, bool measures)
{
  Refinement *state = iteration->state;
  const PetscScalar *places = state->cluster.places;

  PetscFunctionBegin;
  iteration->offset = fmin(OFFSET * Modulus(RefinedK0(state, 0) / RegionRate(&state->cluster.region, places[0])),
                           fmin(state->cluster.radius, Modulus(ccos(places[0]))) / 4);
  if (measures) state->rate = 1;
  for (PetscInt i = 0; i < state->cluster.count; i++) iteration->steps[i] = INFINITY;
  for (PetscInt i = 0; i < state->cluster.count && !state->lost; i++)
    if (!(ErrorAfter(state, iteration->steps[i]) < ERROR_SHARE * target))
      PetscCall(
          RunSolver(solver, iteration, places[i] + (measures && !i ? I * iteration->offset : 0), ERROR_SHARE * target));
  PetscCall(iteration->outcome);
  for (PetscInt i = 0; i < state->cluster.count; i++) state->errors[i] = ErrorAfter(state, iteration->steps[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode Refine(NEP solver, const Response *response, double target, bool measures, Refinement *refinement)
{
  MPI_Comm comm = PetscObjectComm(response->problem->owner);
  Iteration iteration = {.response = response, .state = refinement};
  PetscScalar end = 0;
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  const PetscErrorCode outcome = rank ? Serve(response) : Drive(solver, &iteration, target, measures);

  if (!rank && !iteration.outcome) AgreeOn(comm, end); /* a solve that failed has stopped the other ranks too */
  PetscCall(AgreeOnError(comm, outcome));
  AgreeOn(comm, *refinement);
  PetscFunctionReturn(PETSC_SUCCESS);
}
