static const char help[] =
    "Recovers the depth and width of one odd groove in a binary grating from the far field of a plane wave.\n"
    "The data are computed for depth 0.15 and width 0.7, and the fit starts from 0.2 and 0.55. It is\n"
    "Gauss-Newton through SNES, because PETSc has no TAO solvers with complex scalars. Try -snes_monitor.\n\n";

#include <periscat.h>
#include <petscsnes.h>

#define ANGLES 8
#define LONGEST_MOVE 0.1 /* of the shape in one iteration, lest the groove close or vanish */

typedef struct {
  PeriScat scat;
  PetscScalar data[ANGLES];
  PetscReal shape[2];            /* the last that was solved */
  PetscScalar residuals[ANGLES]; /* r, its far field less the data */
  Mat jacobian;                  /* J, the derivatives of r by the depth and the width */
} Fit;

static PetscErrorCode SetGroove(PeriProfile profile, const PetscReal shape[2])
{
  PetscFunctionBeginUser;
  PetscCall(PeriProfileSetType(profile, PERIPROFILEBINARY));
  PetscCall(PeriProfileSetParameter(profile, "depth", shape[0]));
  PetscCall(PeriProfileSetParameter(profile, "width", shape[1]));
  PetscFunctionReturn(0);
}

static PetscErrorCode CreateGrating(PeriScat *scat)
{
  const PetscReal theta = PETSC_PI / 3;
  PetscReal angles[ANGLES];
  PeriProfile surface;

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < ANGLES; i++) angles[i] = PETSC_PI * (i + 0.5) / ANGLES;
  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, scat));
  PetscCall(PeriScatSetWave(*scat, 1.3, 1));
  PetscCall(PeriScatGetSurface(*scat, &surface));
  PetscCall(SetGroove(surface, (const PetscReal[]){0.25, 0.5}));
  PetscCall(PeriScatSetPlaneWaves(*scat, 1, &theta));
  PetscCall(PeriScatSetFarField(*scat, ANGLES, angles));
  PetscFunctionReturn(0);
}

/* One object serves every shape, so the periodic cell and its marching operators can be kept. */
static PetscErrorCode FarField(PeriScat scat, const PetscReal shape[2], PetscScalar values[ANGLES])
{
  const PetscScalar *solved;
  PeriProfile defect;

  PetscFunctionBeginUser;
  PetscCall(PeriScatGetDefect(scat, &defect));
  PetscCall(SetGroove(defect, shape));
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatGetFarField(scat, 0, &solved));
  PetscCall(PetscArraycpy(values, solved, ANGLES));
  PetscFunctionReturn(0);
}

/* One solve gives r and J, and SNES asks for several things at each shape. The unknowns are complex in type only. */
static PetscErrorCode MoveTo(Fit *fit, Vec unknowns)
{
  const PetscScalar *entries;

  PetscFunctionBeginUser;
  PetscCall(VecGetArrayRead(unknowns, &entries));
  const PetscReal shape[] = {PetscRealPart(entries[0]), PetscRealPart(entries[1])};

  PetscCall(VecRestoreArrayRead(unknowns, &entries));
  if (fit->jacobian && shape[0] == fit->shape[0] && shape[1] == fit->shape[1]) PetscFunctionReturn(0);
  PetscCall(PetscArraycpy(fit->shape, shape, 2));
  PetscCall(FarField(fit->scat, shape, fit->residuals));
  for (PetscInt a = 0; a < ANGLES; a++) fit->residuals[a] -= fit->data[a];
  PetscCall(MatDestroy(&fit->jacobian));
  PetscCall(PeriScatCreateJacobian(fit->scat, "far_field/value", &fit->jacobian));
  PetscFunctionReturn(0);
}

/* |r|^2/2. */
static PetscErrorCode Objective(PETSC_UNUSED SNES solver, Vec unknowns, PetscReal *value, void *context)
{
  Fit *fit = context;

  PetscFunctionBeginUser;
  PetscCall(MoveTo(fit, unknowns));
  *value = 0;
  for (PetscInt a = 0; a < ANGLES; a++) *value += PetscSqr(PetscAbsScalar(fit->residuals[a])) / 2;
  PetscFunctionReturn(0);
}

/* Its gradient, Re J^H r. */
static PetscErrorCode Gradient(PETSC_UNUSED SNES solver, Vec unknowns, Vec gradient, void *context)
{
  Fit *fit = context;
  Vec residuals;

  PetscFunctionBeginUser;
  PetscCall(MoveTo(fit, unknowns));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, ANGLES, fit->residuals, &residuals));
  PetscCall(MatMultHermitianTranspose(fit->jacobian, residuals, gradient));
  PetscCall(VecRealPart(gradient));
  PetscCall(VecDestroy(&residuals));
  PetscFunctionReturn(0);
}

/* Re J^H J, which Gauss-Newton takes for the gradient's derivative. */
static PetscErrorCode NormalMatrix(PETSC_UNUSED SNES solver, Vec unknowns, Mat matrix, PETSC_UNUSED Mat same,
                                   void *context)
{
  Fit *fit = context;
  Mat adjoint, product;

  PetscFunctionBeginUser;
  PetscCall(MoveTo(fit, unknowns));
  PetscCall(MatHermitianTranspose(fit->jacobian, MAT_INITIAL_MATRIX, &adjoint));
  PetscCall(MatMatMult(adjoint, fit->jacobian, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &product));
  PetscCall(MatRealPart(product));
  PetscCall(MatCopy(product, matrix, SAME_NONZERO_PATTERN));
  PetscCall(MatDestroy(&product));
  PetscCall(MatDestroy(&adjoint));
  PetscFunctionReturn(0);
}

/* Every rank gets the whole far field and Jacobian, so each runs the same sequential iteration. */
static PetscErrorCode Minimise(Fit *fit)
{
  PetscScalar shape[] = {0.2, 0.55};
  PetscReal objective;
  PetscInt iterations;
  SNESLineSearch search;
  Vec unknowns;
  SNES solver;
  Mat matrix;

  PetscFunctionBeginUser;
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, 2, shape, &unknowns));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 2, 2, NULL, &matrix));
  PetscCall(SNESCreate(PETSC_COMM_SELF, &solver));
  PetscCall(SNESSetObjective(solver, Objective, fit));
  PetscCall(SNESSetFunction(solver, NULL, Gradient, fit));
  PetscCall(SNESSetJacobian(solver, matrix, matrix, NormalMatrix, fit));
  PetscCall(SNESSetTolerances(solver, PETSC_DEFAULT, 1e-5, 1e-6, 20, PETSC_DEFAULT));
  PetscCall(SNESGetLineSearch(solver, &search));
  PetscCall(SNESLineSearchSetTolerances(search, PETSC_DEFAULT, LONGEST_MOVE, PETSC_DEFAULT, PETSC_DEFAULT,
                                        PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(SNESSetErrorIfNotConverged(solver, PETSC_TRUE));
  PetscCall(SNESSetFromOptions(solver));
  PetscCall(SNESSolve(solver, NULL, unknowns));
  PetscCall(SNESGetIterationNumber(solver, &iterations));
  PetscCall(SNESComputeObjective(solver, unknowns, &objective));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "depth %.8f  width %.8f  misfit %.1e  iterations %d\n",
                        PetscRealPart(shape[0]), PetscRealPart(shape[1]), PetscSqrtReal(2 * objective),
                        (int)iterations));
  PetscCall(SNESDestroy(&solver));
  PetscCall(MatDestroy(&matrix));
  PetscCall(VecDestroy(&unknowns));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  Fit fit = {0};

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(CreateGrating(&fit.scat));
  /* The data come from a finer discretisation than the fit uses. */
  PetscCall(PeriScatSetTolerance(fit.scat, 1e-9));
  PetscCall(FarField(fit.scat, (const PetscReal[]){0.15, 0.7}, fit.data));
  PetscCall(PeriScatSetTolerance(fit.scat, 1e-6));
  PetscCall(PeriScatSetDerivatives(fit.scat, "defect_depth,defect_width"));
  PetscCall(Minimise(&fit));
  PetscCall(MatDestroy(&fit.jacobian));
  PetscCall(PeriScatDestroy(&fit.scat));
  PetscCall(SlepcFinalize());
  return 0;
}
