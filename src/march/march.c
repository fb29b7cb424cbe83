#include "march.h"
#include "base/events.h"

#define LARGEST_RESIDUAL 1e-7

static const MarchMethod *const methods[] = {&MarchDoubling, &MarchSpectral};

static PetscErrorCode CreateEigensolvers(PeriMarch march)
{
  PetscFunctionBegin;
  PetscCall(EPSCreate(PETSC_COMM_SELF, &march->eigensolver));
  PetscCall(EPSSetProblemType(march->eigensolver, EPS_NHEP));
  PetscCall(EPSSetType(march->eigensolver, EPSLAPACK));
  PetscCall(EPSSetTwoSided(march->eigensolver, PETSC_TRUE));
  PetscCall(EPSSetTolerances(march->eigensolver, 1e-12, PETSC_DEFAULT));
  PetscCall(EPSCreate(PETSC_COMM_SELF, &march->radiusSolver));
  PetscCall(EPSSetProblemType(march->radiusSolver, EPS_NHEP));
  PetscCall(EPSSetTolerances(march->radiusSolver, 1e-13, 50));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchCreate(MPI_Comm comm, PeriMarch *march)
{
  PeriMarch created;

  PetscFunctionBegin;
  PetscCall(EventsRegister());
  PetscCall(PetscHeaderCreate(created, ClassIds[CLASS_MARCH], "PeriMarch", "Marching operators", "Peri", comm,
                              PeriMarchDestroy, PeriMarchView));
  created->fixedSteps = PETSC_DECIDE;
  created->advice = "add absorption, or use -march_type spectral if waves are guided";
  PetscCall(SolverCreate(NULL, "march_", &created->solver));
  PetscCall(CreateEigensolvers(created));
  PetscCall(PeriMarchSetOptionsPrefix(created, NULL));
  *march = created;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForgetResults(PeriMarch march)
{
  PetscFunctionBegin;
  march->solved = false;
  march->steps = march->modeCount = 0;
  PetscCall(PetscFree(march->rightGoing));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(MatDestroy(&march->sides[side].marching));
    PetscCall(MatDestroy(&march->sides[side].lateral));
    PetscCall(BlockDestroy(&march->sides[side].power));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForgetBlocks(PeriMarch march)
{
  PetscFunctionBegin;
  PetscCall(ForgetResults(march));
  for (PetscInt i = 0; i < 4; i++) PetscCall(MatDestroy(&march->matrices[i / 2][i % 2]));
  PetscCall(PetscFree2(march->weights, march->scales));
  march->size = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchDestroy(PeriMarch *march)
{
  PeriMarch old = *march;

  PetscFunctionBegin;
  *march = NULL;
  if (!old || --((PetscObject)old)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ForgetBlocks(old));
  PetscCall(KSPDestroy(&old->solver));
  PetscCall(EPSDestroy(&old->eigensolver));
  PetscCall(EPSDestroy(&old->radiusSolver));
  PetscCall(PetscHeaderDestroy(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetOptionsPrefix(PeriMarch march, const char prefix[])
{
  PetscFunctionBegin;
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)march, prefix));
  PetscCall(KSPSetOptionsPrefix(march->solver, prefix));
  PetscCall(KSPAppendOptionsPrefix(march->solver, "march_"));
  PetscCall(EPSSetOptionsPrefix(march->eigensolver, prefix));
  PetscCall(EPSAppendOptionsPrefix(march->eigensolver, "march_"));
  PetscCall(EPSSetOptionsPrefix(march->radiusSolver, prefix));
  PetscCall(EPSAppendOptionsPrefix(march->radiusSolver, "march_radius_"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetType(PeriMarch march, PeriMarchType type)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(methods); i++) {
    if (strcmp(type, methods[i]->name) != 0) continue;
    if (methods[i] != MarchMethodInUse(march)) PetscCall(ForgetResults(march));
    march->method = methods[i];
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_ARG_UNKNOWN_TYPE, "-%smarch_type '%.40s' is unknown", Prefix(march), type);
}

PetscErrorCode PeriMarchSetSteps(PeriMarch march, PetscInt steps)
{
  PetscFunctionBegin;
  CheckInput(steps == PETSC_DECIDE || (steps >= 1 && steps <= MOST_STEPS),
             "-%smarch_steps must be from 1 to %d, not %d", Prefix(march), MOST_STEPS, (int)steps);
  if (steps != march->fixedSteps) PetscCall(ForgetResults(march));
  march->fixedSteps = steps;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetFromOptions(PeriMarch march)
{
  static const char *const types[] = {"auto", PERIMARCHDOUBLING, PERIMARCHSPECTRAL, NULL};
  PetscInt steps = march->fixedSteps;
  int type = 0;

  PetscFunctionBegin;
  PetscObjectOptionsBegin((PetscObject)march);
  PetscCall(OptionChoice(PetscOptionsObject, "-march_type", "Method", types, &type));
  PetscCall(OptionInteger(PetscOptionsObject, "-march_steps", "A fixed number of doublings", &steps));
  PetscCall(
      OptionFlag(PetscOptionsObject, "-march_monitor", "Show the Riccati residual at each step", &march->monitor));
  PetscOptionsEnd();
  if (type) PetscCall(PeriMarchSetType(march, types[type]));
  PetscCall(PeriMarchSetSteps(march, steps));
  PetscCall(KSPSetFromOptions(march->solver));
  PetscCall(EPSSetFromOptions(march->eigensolver));
  PetscCall(EPSSetFromOptions(march->radiusSolver));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Gather(Mat given, PetscInt size, Mat *whole)
{
  PetscMPIInt ranks;
  Mat *copies;
  IS all;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)given), &ranks));
  if (ranks == 1) {
    PetscCall(MatConvert(given, MATSEQDENSE, MAT_INITIAL_MATRIX, whole));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(ISCreateStride(PETSC_COMM_SELF, size, 0, 1, &all));
  PetscCall(MatCreateSubMatrices(given, 1, &all, &all, MAT_INITIAL_MATRIX, &copies));
  PetscCall(MatConvert(copies[0], MATSEQDENSE, MAT_INITIAL_MATRIX, whole));
  PetscCall(MatDestroySubMatrices(1, &copies));
  PetscCall(ISDestroy(&all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetBlocks(PeriMarch march, Mat N00, Mat N01, Mat N10, Mat N11)
{
  const Mat given[4] = {N00, N01, N10, N11};
  Mat copies[4];
  PetscInt size, rows, columns;

  PetscFunctionBegin;
  PetscCall(MatGetSize(N00, &size, NULL));
  for (PetscInt i = 0; i < 4; i++) {
    PetscCall(MatGetSize(given[i], &rows, &columns));
    PetscCheck(size > 0 && rows == size && columns == size, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
               "the four blocks must be square and of one size, but one is %d by %d", (int)rows, (int)columns);
  }
  for (PetscInt i = 0; i < 4; i++) PetscCall(Gather(given[i], size, &copies[i]));
  PetscCall(ForgetBlocks(march));
  for (PetscInt i = 0; i < 4; i++) {
    march->matrices[i / 2][i % 2] = copies[i];
    PetscCall(BlockOfMat(copies[i], &march->blocks[i / 2][i % 2]));
  }
  march->size = size;
  PetscCall(PetscMalloc2(size, &march->weights, size, &march->scales));
  for (PetscInt i = 0; i < size; i++) march->scales[i] = march->weights[i] = 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSetWall(PeriMarch march, const PetscReal weights[], const PetscScalar scales[])
{
  PetscFunctionBegin;
  PetscCheck(march->size, PETSC_COMM_SELF, PETSC_ERR_ORDER, "call PeriMarchSetBlocks() first");
  for (PetscInt i = 0; i < march->size; i++)
    PetscCheck(weights[i] > 0 && isfinite(weights[i] / Modulus(scales[i])), PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
               "a wall's weights must be positive and its scales not zero, but node %d's are not", (int)i);
  PetscCall(ForgetResults(march));
  PetscCall(PetscArraycpy(march->weights, weights, march->size));
  PetscCall(PetscArraycpy(march->scales, scales, march->size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MarchFromLateral(PeriMarch march, PeriSide side, Block lateral, Block marching, double *residual)
{
  const Block inward = march->blocks[side][1 - side], outward = march->blocks[1 - side][side];
  Block work, remainder;

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(lateral, &work));
  BlockAdd(1, march->blocks[side][side], work);
  PetscCall(SolverSetMatrix(march->solver, work));
  BlockCopy(1, inward, marching);
  PetscCall(SolverApply(march->solver, marching));
  BlockCopy(1, march->blocks[0][0], work);
  BlockAdd(1, march->blocks[1][1], work);
  const double scale = BlockNorm(work);
  PetscCall(BlockMultiply(-1, outward, marching, 1, work));
  PetscCall(BlockDuplicate(inward, &remainder));
  PetscCall(BlockMultiply(-1, work, marching, 1, remainder));
  *residual = BlockNorm(remainder) / scale;
  PetscCall(BlockDestroy(&remainder));
  PetscCall(BlockDestroy(&work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FinishSide(PeriMarch march, PeriSide side)
{
  MarchSide *result = &march->sides[side];
  Block lateral, marching;

  PetscFunctionBegin;
  PetscCall(EventBegin(EVENT_MARCH));
  PetscCall(MatDuplicate(result->lateral, MAT_DO_NOT_COPY_VALUES, &result->marching));
  PetscCall(BlockOfMat(result->lateral, &lateral));
  PetscCall(BlockOfMat(result->marching, &marching));
  PetscCall(MarchFromLateral(march, side, lateral, marching, &result->residual));
  PetscCall(EventEnd(EVENT_MARCH));
  PetscCheck(result->residual < LARGEST_RESIDUAL, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the Riccati residual is %.2g: %s", result->residual,
             march->fixedSteps == PETSC_DECIDE ? march->advice : "raise -march_steps, or leave it out");
  if (!result->power.values) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MarchComputeRadius(march, side));
  PetscCheck(result->radius < 1, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
             "the marching operator's spectral radius is %.12g, not below 1: %s", result->radius, march->advice);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchSolve(PeriMarch march)
{
  PetscFunctionBegin;
  PetscCheck(march->size, PETSC_COMM_SELF, PETSC_ERR_ORDER, "call PeriMarchSetBlocks() first");
  if (march->solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ForgetResults(march));
  PetscCall(PetscObjectChangeTypeName((PetscObject)march, MarchMethodInUse(march)->name));
  PetscCall(EventBegin(EVENT_MARCH));
  const PetscErrorCode outcome = MarchMethodInUse(march)->solve(march);
  PetscCall(EventEnd(EVENT_MARCH));
  PetscCall(outcome);
  PetscCall(FinishSide(march, PERI_LEFT));
  PetscCall(FinishSide(march, PERI_RIGHT));
  march->solved = true;
  PetscCall(KSPViewFromOptions(march->solver, NULL, "-ksp_view"));
  PetscCall(PetscObjectViewFromOptions((PetscObject)march, NULL, "-march_view"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetBlocks(PeriMarch march, Mat *N00, Mat *N01, Mat *N10, Mat *N11)
{
  Mat *const wanted[4] = {N00, N01, N10, N11};

  PetscFunctionBegin;
  PetscCheck(march->size, PETSC_COMM_SELF, PETSC_ERR_ORDER, "call PeriMarchSetBlocks() or PeriScatSetUp() first");
  for (PetscInt i = 0; i < 4; i++)
    if (wanted[i]) *wanted[i] = march->matrices[i / 2][i % 2];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetOperators(PeriMarch march, PeriSide side, Mat *R, Mat *N)
{
  PetscFunctionBegin;
  CheckMarchSolved(march, side);
  if (R) *R = march->sides[side].marching;
  if (N) *N = march->sides[side].lateral;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetChecks(PeriMarch march, PeriSide side, PetscReal *residual, PetscReal *radius)
{
  PetscFunctionBegin;
  CheckMarchSolved(march, side);
  if (residual) *residual = march->sides[side].residual;
  if (radius) *radius = march->sides[side].radius;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriMarchGetKSP(PeriMarch march, KSP *ksp)
{
  *ksp = march->solver;
  return PETSC_SUCCESS;
}

PetscErrorCode PeriMarchGetEPS(PeriMarch march, EPS *eps)
{
  *eps = march->eigensolver;
  return PETSC_SUCCESS;
}

PetscErrorCode PeriMarchView(PeriMarch march, PetscViewer viewer)
{
  PetscFunctionBegin;
  if (!viewer) PetscCall(PetscViewerASCIIGetStdout(PetscObjectComm((PetscObject)march), &viewer));
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)march, viewer));
  PetscCall(
      PetscViewerASCIIPrintf(viewer, "  %d unknowns a wall, %d doublings\n", (int)march->size, (int)march->steps));
  for (PetscInt side = 0; side < 2 && march->solved; side++)
    PetscCall(PetscViewerASCIIPrintf(viewer, "  %s: Riccati residual %.2e, spectral radius %.12f\n",
                                     side ? "right" : "left", march->sides[side].residual, march->sides[side].radius));
  PetscFunctionReturn(PETSC_SUCCESS);
}
