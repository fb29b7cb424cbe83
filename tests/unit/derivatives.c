/* The C calls for derivatives: a function's velocities, and the Jacobian as a matrix. */
#include "harness.h"

#define WAVE "-wavelength 0.8 -angle 20 -orders_only -polarization tm -tol 1e-9 "
#define ORDERS 2

static PetscErrorCode Height(PetscReal x1, PetscReal *height, void *context)
{
  const double *coefficients = context;

  *height = coefficients[0] * sin(2 * M_PI * x1) + coefficients[1] * sin(4 * M_PI * x1);
  return PETSC_SUCCESS;
}

static PetscErrorCode Velocity(PetscReal x1, PetscInt index, PetscReal *rate, void *context)
{
  (void)context;
  *rate = sin(2 * M_PI * (index + 1) * x1);
  return PETSC_SUCCESS;
}

static PetscErrorCode SolveForJacobian(PeriScat scat, const char name[], PetscScalar entries[2 * ORDERS])
{
  Owned(MatDestroy) Mat jacobian = NULL;
  const PetscInt both[] = {0, 1};
  PetscInt rows, columns;

  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatCreateJacobian(scat, name, &jacobian));
  PetscCall(MatGetSize(jacobian, &rows, &columns));
  Expect(rows == ORDERS && columns == 2);
  PetscCall(MatGetValues(jacobian, ORDERS, both, 2, both, entries));
  return PETSC_SUCCESS;
}

static PetscErrorCode AFunctionsVelocitiesGiveThoseOfItsSeries(void)
{
  Owned(PeriScatDestroy) PeriScat scat = NULL;
  Owned(PeriScatDestroy) PeriScat series = NULL;
  double coefficients[] = {0.1, 0.03};
  PetscScalar found[2 * ORDERS], expected[2 * ORDERS];
  PeriProfile surface;

  PetscCall(
      TestCreateFromOptions(WAVE "-surface_type fourier -surface_sin 0.1,0.03 -derivatives surface_sin", &series));
  PetscCall(SolveForJacobian(series, "orders/value", expected));
  PetscCall(TestCreateFromOptions(WAVE, &scat));
  PetscCall(PeriScatGetSurface(scat, &surface));
  PetscCall(PeriProfileSetFunction(surface, Height, coefficients, 0, NULL));
  PetscCall(PeriScatSetDerivatives(scat, "surface_function"));
  ExpectRefusal(PeriScatSolve(scat), "no number of that name");
  PetscCall(PeriProfileSetVelocities(surface, 2, Velocity, NULL));
  PetscCall(SolveForJacobian(scat, "orders/value", found));
  ExpectBelow(Difference(LENGTH(found), found, expected), 1e-9);
  return PETSC_SUCCESS;
}

/* A flat conductor at the height h reflects with exp(-2i beta h), whatever its shift along x1. */
static PetscErrorCode TheJacobianHasARowForEachResult(void)
{
  Owned(PeriScatDestroy) PeriScat scat = NULL;
  const double beta = 2 * M_PI / 0.8 * cos(M_PI / 9);
  const PetscScalar exact[] = {0, 0, 0, -2 * I * beta};
  PetscScalar found[2 * ORDERS];
  Mat jacobian = NULL;

  PetscCall(TestCreateFromOptions(WAVE "-derivatives surface_shift", &scat));
  ExpectRefusal(PeriScatCreateJacobian(scat, "orders/value", &jacobian), "PeriScatSolve");
  PetscCall(SolveForJacobian(scat, "orders/value", found));
  ExpectBelow(Difference(LENGTH(found), found, exact), 1e-9);
  ExpectRefusal(PeriScatCreateJacobian(scat, "probes/value", &jacobian), "probes/value");
  PetscCall(PeriScatSetDerivatives(scat, NULL));
  PetscCall(PeriScatSolve(scat));
  ExpectRefusal(PeriScatCreateJacobian(scat, "orders/value", &jacobian), "PeriScatSetDerivatives");
  Expect(!jacobian);
  return PETSC_SUCCESS;
}

TEST_MAIN(TEST_CASE(AFunctionsVelocitiesGiveThoseOfItsSeries), TEST_CASE(TheJacobianHasARowForEachResult))
