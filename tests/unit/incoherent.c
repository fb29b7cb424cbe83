/* An incoherent layer, through the C calls. */
#include "harness.h"

static PetscErrorCode Reflectance(PeriScat scat, const PetscScalar **amplitudes, double *reflectance)
{
  const PetscReal *efficiencies;
  PetscInt first;

  PetscFunctionBegin;
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatGetOrders(scat, 0, &first, NULL, amplitudes, &efficiencies));
  *reflectance = efficiencies[-first];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The plate is a whole number of half wavelengths thick, so it reflects only if it is incoherent: 2R/(1 + R). */
static PetscErrorCode OneSolverTakesBothKinds(void)
{
  const PetscScalar *amplitudes;
  double reflectance;
  PeriScat scat;

  PetscFunctionBegin;
  PetscCall(TestCreateFromOptions("-layer_materials 1.5 -layer_thicknesses 1 -substrate 1 -angle 0", &scat));
  for (PetscInt i = 0; i < 3; i++) {
    const bool incoherent = i != 1;

    PetscCall(PeriScatSetLayerIncoherent(scat, 0, incoherent ? PETSC_TRUE : PETSC_FALSE));
    PetscCall(PeriScatSetUp(scat));
    PetscCall(Reflectance(scat, &amplitudes, &reflectance));
    ExpectBelow(fabs(reflectance - incoherent * 0.08 / 1.04), 1e-10);
    Expect(!amplitudes == incoherent);
  }
  ExpectRefusal(PeriScatGetPML(scat, NULL, NULL, NULL), "incoherent");
  PetscCall(PeriScatDestroy(&scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PartsAreThoseOfTheWholeStructure(void)
{
  const PetscReal *transmitted;
  double reflectance, shares[4];
  PetscInt count, first;
  const char *name;
  PeriScat scat;

  PetscFunctionBegin;
  PetscCall(TestCreateFromOptions("-layer_materials 1.5+1e-5i,2 -layer_thicknesses 1000,0.1 -layer1_incoherent "
                                  "-substrate 1 -angle 30 -derivatives layer_thicknesses",
                                  &scat));
  PetscCall(Reflectance(scat, NULL, &reflectance));
  PetscCall(PeriScatGetPartCount(scat, &count));
  PetscCall(PeriScatGetPart(scat, 2, &name, NULL));
  Expect(count == LENGTH(shares) && !strcmp(name, "layer2"));
  PetscCall(PeriScatGetTransmittedOrders(scat, 0, &first, NULL, NULL, &transmitted));
  PetscCall(PeriScatGetAbsorbedShares(scat, 0, shares));
  Expect(shares[1] > 0.1);
  ExpectBelow(fabs(reflectance + transmitted[-first] + shares[1] - 1), 1e-12);
  PetscCall(PeriScatDestroy(&scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

TEST_MAIN(TEST_CASE(OneSolverTakesBothKinds), TEST_CASE(PartsAreThoseOfTheWholeStructure))
