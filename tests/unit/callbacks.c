/* Shapes from a caller's function. */
#include "grooves.h"

#define LIT "-wavelength 3 -angle 20 -orders_only -tol 1e-4"

static PetscErrorCode SineHeight(PetscReal x1, PetscReal *x2, void *amplitude)
{
  *x2 = *(const double *)amplitude * sin(2 * M_PI * x1);
  return PETSC_SUCCESS;
}

/* A groove with a mouth of 0.6 and a bottom of 0.2. */
static PetscErrorCode TrapezoidHeight(PetscReal x1, PetscReal *x2, void *depth)
{
  *x2 = -*(const double *)depth * Clamp((0.3 - fabs(x1)) / 0.2, 0, 1);
  return PETSC_SUCCESS;
}

static PetscErrorCode CallbacksMatchBuiltInShapes(void)
{
  const PetscReal source[] = {0.1, 0.6}, corners[] = {-0.3, -0.1, 0.1, 0.3};
  PetscScalar fields[4][PROBES];
  const PetscScalar *values;
  PeriProfile surface, defect;
  double size = 0.1;
  PeriScat scat;

  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, &scat));
  PetscCall(PeriScatSetWave(scat, WAVELENGTH, 1));
  PetscCall(PeriScatSetTolerance(scat, 1e-9));
  PetscCall(PeriScatSetSources(scat, 1, source));
  PetscCall(PeriScatSetProbes(scat, PROBES, usual.probes));
  PetscCall(PeriScatGetSurface(scat, &surface));
  PetscCall(PeriScatGetDefect(scat, &defect));
  for (PetscInt i = 0; i < 4; i++) {
    if (i == 0) PetscCall(PeriProfileSetFunction(surface, SineHeight, &size, 0, NULL));
    if (i == 1) PetscCall(PeriProfileSetType(surface, PERIPROFILESINE));
    if (i == 1) PetscCall(PeriProfileSetParameter(surface, "amplitude", size));
    if (i == 2) PetscCall(PeriProfileSetType(surface, PERIPROFILEFLAT));
    if (i == 2) PetscCall(PeriProfileSetFunction(defect, TrapezoidHeight, &size, LENGTH(corners), corners));
    if (i == 3) {
      PetscCall(PeriProfileSetType(defect, PERIPROFILETRAPEZOID));
      PetscCall(PeriProfileSetParameter(defect, "depth", size));
      PetscCall(PeriProfileSetParameter(defect, "width", 0.6));
      PetscCall(PeriProfileSetParameter(defect, "bottom", 0.2));
    }
    PetscCall(PeriScatSolve(scat));
    PetscCall(PeriScatGetProbes(scat, 0, &values));
    PetscCall(PetscArraycpy(fields[i], values, PROBES));
  }
  ExpectBelow(Difference(PROBES, fields[0], fields[1]), 1e-9);
  ExpectBelow(Difference(PROBES, fields[2], fields[3]), 1e-9);
  Expect(Difference(PROBES, fields[0], fields[2]) > 1e-2);
  return PeriScatDestroy(&scat);
}

static PetscErrorCode RampHeight(PetscReal x1, PetscReal *x2, void *slope)
{
  *x2 = *(const double *)slope * x1;
  return PETSC_SUCCESS;
}

/* Solves, and compares the one order with that of the surface that the options state. */
static PetscErrorCode ExpectSurface(PeriScat scat, const char *options)
{
  const PetscScalar *values[2];
  PeriScat meant;

  PetscCall(TestCreateFromOptions(LIT, &meant));
  PetscCall(TestSetFromOptions(options, meant));
  PetscCall(PeriScatSolve(meant));
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatGetOrders(meant, 0, NULL, NULL, &values[0], NULL));
  PetscCall(PeriScatGetOrders(scat, 0, NULL, NULL, &values[1], NULL));
  ExpectBelow(Difference(1, values[1], values[0]), 2e-4);
  return PeriScatDestroy(&meant);
}

static PetscErrorCode AdviceOnFunctionsGivesTheShape(void)
{
  const PetscReal corners[] = {-0.3, -0.1, 0.1, 0.3};
  PeriProfile surface;
  double size = 0.1;
  PeriScat scat;

  PetscCall(TestCreateFromOptions(LIT, &scat));
  PetscCall(PeriScatGetSurface(scat, &surface));
  PetscCall(PeriProfileSetType(surface, PERIPROFILEFUNCTION));
  ExpectRefusal(PeriScatSolve(scat), "needs PeriProfileSetFunction()");
  PetscCall(PeriProfileSetFunction(surface, TrapezoidHeight, &size, 0, NULL));
  ExpectRefusal(PeriScatSolve(scat), "declare its corners");
  PetscCall(PeriProfileSetFunction(surface, TrapezoidHeight, &size, LENGTH(corners), corners));
  PetscCall(ExpectSurface(scat, "-surface_type trapezoid -surface_depth 0.1 -surface_width 0.6 -surface_bottom 0.2"));
  PetscCall(PeriProfileSetFunction(surface, RampHeight, &size, 0, NULL));
  ExpectRefusal(PeriScatSolve(scat), "close it with -surface_close join");
  PetscCall(PeriProfileSetClosure(surface, PERI_CLOSE_JOIN));
  PetscCall(ExpectSurface(scat, "-surface_type polyline -surface_vertices -0.5,-0.05,0.5,0.05,0.5,-0.05"));
  return PeriScatDestroy(&scat);
}

TEST_MAIN(TEST_CASE(CallbacksMatchBuiltInShapes), TEST_CASE(AdviceOnFunctionsGivesTheShape))
