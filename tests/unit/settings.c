/* Each getter gives back what its setter, or its option, was given. */
#include "harness.h"
#include <unistd.h>

#define EVERY_OPTION                                                                                                   \
  "-period 2 -wavelength 3 -index 1.25 -unit um -polarization tm -substrate gold -layer_materials 2,eps:3 "            \
  "-layer_thicknesses 0.5,0.25 -body1_type circle -body1_material 1.5 -body1_periodic -body1_missing -1,4 "            \
  "-junction_at -1 -junction_period 4 -source 0.5,1,2,3 -dipole -1 -beam_waist 5 -beam_focus 6,7 -grid 1,2,3,4 "       \
  "-grid_points 5,6 -far_field 1,2 -power -gradient -flux_through 0,1,2,3 -modes -mode_planes -1,8 -spectrum_modes 3 " \
  "-decay_cells 9 -orders_only -tol 1e-5 -verify -memory_limit 3 -pml_S 2 -pml_L 3 -pml_H -1 -pml_m 4 -pml_bc "        \
  "neumann -reference_closure pml -cell_type alpert -cell_points 50 -cell_grading 5 -cell_order 10 -cell_wall -1 "     \
  "-cell_compress 70 -cell_deal false -cell_divide 90 -march_type spectral -march_steps 7 -march_monitor"

/* Calls a getter, and tests what it gave. The variables below are for its outputs. */
#define ExpectFrom(getter, condition)                                                                                  \
  do {                                                                                                                 \
    PetscCall(getter);                                                                                                 \
    Expect(condition);                                                                                                 \
  } while (0)

static PetscReal a, b, c;
static PetscInt m, n, whole[2];
static PetscBool flag;
static const PetscReal *list, *other;
static const char *text, *texts[2];

static PetscErrorCode SetStructure(PeriScat scat)
{
  PeriScat right;

  PetscFunctionBeginUser;
  PetscCall(PeriScatSetPeriod(scat, 2));
  PetscCall(PeriScatSetWave(scat, 3, 1.25));
  PetscCall(PeriScatSetUnit(scat, PERI_UNIT_UM));
  PetscCall(PeriScatSetPolarization(scat, PERI_TM));
  PetscCall(PeriScatSetSubstrate(scat, "gold"));
  PetscCall(PeriScatSetLayers(scat, 2, (const char *const[]){"2", "eps:3"}, (const PetscReal[]){0.5, 0.25}));
  PetscCall(PeriScatSetBody(scat, 0, "1.5", PETSC_TRUE, 2, (const PetscInt[]){-1, 4}));
  PetscCall(PeriScatSetJunction(scat, -1));
  PetscCall(PeriScatGetJunction(scat, &right));
  PetscCall(PeriScatSetPeriod(right, 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectStructure(PeriScat scat)
{
  PeriPolarization polarization;
  PetscReal thicknesses[2];
  PeriScat right;
  PeriUnit unit;

  PetscFunctionBeginUser;
  ExpectFrom(PeriScatGetPeriod(scat, &a), a == 2);
  ExpectFrom(PeriScatGetWave(scat, &a, &b), a == 3 && b == 1.25);
  ExpectFrom(PeriScatGetUnit(scat, &unit), unit == PERI_UNIT_UM);
  ExpectFrom(PeriScatGetPolarization(scat, &polarization), polarization == PERI_TM);
  ExpectFrom(PeriScatGetSubstrate(scat, &text), !strcmp(text, "gold"));
  ExpectFrom(PeriScatGetStatedJunction(scat, &a), a == -1);
  PetscCall(PeriScatGetJunction(scat, &right));
  ExpectFrom(PeriScatGetPeriod(right, &a), a == 4);
  for (int side = 0; side < 2; side++) {
    ExpectFrom(PeriScatGetLayers(side ? right : scat, &n, texts, thicknesses),
               n == 2 && !strcmp(texts[0], "2") && !strcmp(texts[1], "eps:3") && thicknesses[1] == 0.25);
    ExpectFrom(PeriScatGetBodyCount(side ? right : scat, &n), n == 1);
    ExpectFrom(PeriScatGetStatedBody(side ? right : scat, 0, &text, &flag, &n, whole),
               !strcmp(text, "1.5") && flag && n == 2 && whole[0] == -1 && whole[1] == 4);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetRequests(PeriScat scat)
{
  PetscFunctionBeginUser;
  PetscCall(PeriScatSetSources(scat, 2, (const PetscReal[]){0.5, 1, 2, 3}));
  PetscCall(PeriScatSetDipole(scat, -1));
  PetscCall(PeriScatSetBeam(scat, 5, 6, 7));
  PetscCall(PeriScatSetGrid(scat, (const PetscReal[]){1, 2, 3, 4}, 5, 6));
  PetscCall(PeriScatSetFarField(scat, 2, (const PetscReal[]){1, 2}));
  PetscCall(PeriScatSetPower(scat, PETSC_TRUE));
  PetscCall(PeriScatSetGradient(scat, PETSC_TRUE));
  PetscCall(PeriScatSetSegments(scat, 1, (const PetscReal[]){0, 1, 2, 3}));
  PetscCall(PeriScatSetModes(scat, PETSC_TRUE, -1, 8));
  PetscCall(PeriScatSetSpectrum(scat, PETSC_FALSE, 3));
  PetscCall(PeriScatSetDecayCells(scat, 9));
  PetscCall(PeriScatSetOrdersOnly(scat, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectRequests(PeriScat scat)
{
  PetscFunctionBeginUser;
  ExpectFrom(PeriScatGetSources(scat, &n, &list), n == 2 && list[0] == 0.5 && list[3] == 3);
  ExpectFrom(PeriScatGetDipole(scat, &a), a == -1);
  ExpectFrom(PeriScatGetBeam(scat, &a, &b, &c), a == 5 && b == 6 && c == 7);
  ExpectFrom(PeriScatGetStatedGrid(scat, &list, &m, &n), list[0] == 1 && list[3] == 4 && m == 5 && n == 6);
  ExpectFrom(PeriScatGetStatedFarField(scat, &n, &list), n == 2 && list[1] == 2);
  ExpectFrom(PeriScatGetStatedPower(scat, &flag), flag);
  ExpectFrom(PeriScatGetStatedGradient(scat, &flag), flag);
  ExpectFrom(PeriScatGetSegments(scat, &n, &list), n == 1 && list[3] == 3);
  ExpectFrom(PeriScatGetStatedModes(scat, &flag, &a, &b), flag && a == -1 && b == 8);
  ExpectFrom(PeriScatGetStatedSpectrum(scat, &flag, &n), flag && n == 3);
  ExpectFrom(PeriScatGetDecayCells(scat, &n), n == 9);
  ExpectFrom(PeriScatGetOrdersOnly(scat, &flag), flag);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetMethod(PeriScat scat)
{
  PeriMarch march;

  PetscFunctionBeginUser;
  PetscCall(PeriScatSetTolerance(scat, 1e-5));
  PetscCall(PeriScatSetVerify(scat, PETSC_TRUE));
  PetscCall(PeriScatSetMemoryLimit(scat, 3));
  PetscCall(PeriScatSetPML(scat, 2, 3, -1));
  PetscCall(PeriScatSetPMLShape(scat, 4, PERI_LID_NEUMANN));
  PetscCall(PeriScatSetReferenceClosure(scat, PERI_REFERENCE_PML));
  PetscCall(PeriScatSetCellType(scat, PERI_CELL_ALPERT, 50));
  PetscCall(PeriScatSetAlpertRule(scat, 5, 10));
  PetscCall(PeriScatSetWall(scat, -1, PETSC_DECIDE));
  PetscCall(PeriScatSetCellCompression(scat, 70));
  PetscCall(PeriScatSetCellDistribution(scat, PETSC_FALSE, 90));
  PetscCall(PeriScatGetMarch(scat, &march));
  PetscCall(PeriMarchSetType(march, PERIMARCHSPECTRAL));
  PetscCall(PeriMarchSetSteps(march, 7));
  PetscCall(PeriMarchSetMonitor(march, PETSC_TRUE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectMethod(PeriScat scat)
{
  PeriReferenceClosure closure;
  PeriCellType type;
  PeriMarch march;
  PeriLid lid;

  PetscFunctionBeginUser;
  ExpectFrom(PeriScatGetTolerance(scat, &a), a == 1e-5);
  ExpectFrom(PeriScatGetVerify(scat, &flag), flag);
  ExpectFrom(PeriScatGetMemoryLimit(scat, &a), a == 3);
  ExpectFrom(PeriScatGetStatedPML(scat, &a, &b, &c), a == 2 && b == 3 && c == -1);
  ExpectFrom(PeriScatGetPMLShape(scat, &m, &lid), m == 4 && lid == PERI_LID_NEUMANN);
  ExpectFrom(PeriScatGetReferenceClosure(scat, &closure), closure == PERI_REFERENCE_PML);
  ExpectFrom(PeriScatGetCellType(scat, &type, &n), type == PERI_CELL_ALPERT && n == 50);
  ExpectFrom(PeriScatGetAlpertRule(scat, &m, &n), m == 5 && n == 10);
  ExpectFrom(PeriScatGetStatedWall(scat, &a, &b), a == -1 && b == PETSC_DECIDE);
  ExpectFrom(PeriScatGetCellCompression(scat, &n), n == 70);
  ExpectFrom(PeriScatGetCellDistribution(scat, &flag, &n), !flag && n == 90);
  PetscCall(PeriScatGetMarch(scat, &march));
  ExpectFrom(PeriMarchGetType(march, &text), !strcmp(text, PERIMARCHSPECTRAL));
  ExpectFrom(PeriMarchGetSteps(march, &n), n == 7);
  ExpectFrom(PeriMarchGetMonitor(march, &flag), flag);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Neither a reset nor reading an empty database may change any of them. */
static PetscErrorCode CallsAndOptionsSetTheSame(void)
{
  PeriScat scat;

  for (int byOption = 0; byOption < 2; byOption++) {
    PetscCall(TestCreateFromOptions(byOption ? EVERY_OPTION " -body1_radius 1" : "", &scat));
    if (!byOption) {
      PetscCall(SetStructure(scat));
      PetscCall(SetRequests(scat));
      PetscCall(SetMethod(scat));
    }
    for (int round = 0; round < 2; round++) {
      PetscCall(ExpectStructure(scat));
      PetscCall(ExpectRequests(scat));
      PetscCall(ExpectMethod(scat));
      PetscCall(PeriScatReset(scat));
      PetscCall(TestSetFromOptions("", scat));
    }
    PetscCall(PeriScatDestroy(&scat));
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode EachIncidenceReplacesTheOthers(void)
{
  PeriSide sides[2];
  PeriScat scat;

  PetscCall(TestCreateFromOptions("-mode 3 -mode_side both", &scat));
  ExpectFrom(PeriScatGetIncidentModes(scat, &n, sides, whole),
             n == 2 && sides[0] == PERI_LEFT && sides[1] == PERI_RIGHT && whole[0] == 3 && whole[1] == 3);
  ExpectFrom(PeriScatGetIncidentModesNear(scat, &n, NULL, NULL), n == 0);
  PetscCall(TestSetFromOptions("-mode_near 1.25 -mode_side right", scat));
  PetscReal index;
  ExpectFrom(PeriScatGetIncidentModesNear(scat, &n, sides, &index), n == 1 && sides[0] == PERI_RIGHT && index == 1.25);
  ExpectFrom(PeriScatGetIncidentModes(scat, &n, NULL, NULL), n == 0);
  PetscCall(TestSetFromOptions("-angle 0 -from_below", scat));
  ExpectFrom(PeriScatGetIncidentModesNear(scat, &n, NULL, NULL), n == 0);
  ExpectFrom(PeriScatGetIncidentModes(scat, &n, NULL, NULL), n == 0);
  ExpectFrom(PeriScatGetPlaneWaves(scat, &n, &list), n == 1 && list[0] == -M_PI_2);
  PetscCall(PeriScatSetPlaneWaves(scat, n, list));
  ExpectFrom(PeriScatGetPlaneWaves(scat, &n, &list), n == 1 && list[0] == -M_PI_2);
  PetscCall(PeriScatSetProbes(scat, 1, (const PetscReal[]){1, 2}));
  ExpectFrom(PeriScatGetStatedProbes(scat, &n, &list), n == 1 && list[0] == 1 && list[1] == 2);
  return PeriScatDestroy(&scat);
}

static PetscErrorCode ExpectConical(PeriScat scat)
{
  PeriPolarization polarization;
  PetscScalar s, p;

  PetscFunctionBeginUser;
  ExpectFrom(PeriScatGetAzimuths(scat, &n, &list), n == 2 && list[0] == M_PI_2 && list[1] == -M_PI_4);
  ExpectFrom(PeriScatGetAxialIndex(scat, &a), a == -1);
  ExpectFrom(PeriScatGetJonesVector(scat, &s, &p), s == 3 && p == 1 - 2 * I);
  ExpectFrom(PeriScatGetPolarization(scat, &polarization), polarization == PERI_TE_AND_TM);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* They do not go together, but only a set-up says so. */
static PetscErrorCode ConicalSettingsComeBack(void)
{
  PeriScat scat;

  for (int byOption = 0; byOption < 2; byOption++) {
    PetscCall(TestCreateFromOptions(byOption ? "-azimuth 90,-45 -axial_index -1 -jones 3,1-2i -polarization both" : "",
                                    &scat));
    if (!byOption) {
      PetscCall(PeriScatSetAzimuths(scat, 2, (const PetscReal[]){M_PI_2, -M_PI_4}));
      PetscCall(PeriScatSetAxialIndex(scat, -1));
      PetscCall(PeriScatSetJonesVector(scat, 3, 1 - 2 * I));
      PetscCall(PeriScatSetPolarization(scat, PERI_TE_AND_TM));
    }
    PetscCall(ExpectConical(scat));
    PetscCall(PeriScatReset(scat));
    PetscCall(TestSetFromOptions("", scat));
    ExpectRefusal(PeriScatSetAzimuths(scat, 2, (const PetscReal[]){0, NAN}), "-azimuth");
    ExpectRefusal(PeriScatSetAzimuths(scat, 1, (const PetscReal[]){45}), "-azimuth");
    ExpectRefusal(PeriScatSetAxialIndex(scat, 1e20), "-axial_index");
    ExpectRefusal(PeriScatSetJonesVector(scat, 1, NAN), "-jones");
    PetscCall(ExpectConical(scat));
    PetscCall(PeriScatDestroy(&scat));
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode ConicalSettingsCanBeCleared(void)
{
  PetscScalar s, p;
  PeriScat scat;

  PetscCall(TestCreateFromOptions("-angle 10,20 -azimuth 0:90:3 -axial_index 0.5 -jones 1,1i", &scat));
  ExpectFrom(PeriScatGetIncidenceCount(scat, &n), n == 6);
  PetscCall(PeriScatSetAzimuths(scat, 0, NULL));
  PetscCall(PeriScatSetAxialIndex(scat, PERI_DEFAULT));
  PetscCall(PeriScatSetJonesVector(scat, 0, 0));
  ExpectFrom(PeriScatGetIncidenceCount(scat, &n), n == 2);
  ExpectFrom(PeriScatGetAzimuths(scat, &n, NULL), n == 0);
  ExpectFrom(PeriScatGetAxialIndex(scat, &a), a == PERI_DEFAULT);
  ExpectFrom(PeriScatGetJonesVector(scat, &s, &p), s == 0 && p == 0);
  return PeriScatDestroy(&scat);
}

static PetscErrorCode ExpectDefaults(PeriScat scat)
{
  PeriScat right;

  PetscFunctionBeginUser;
  ExpectFrom(PeriScatGetStatedPML(scat, &a, &b, &c), a == PETSC_DECIDE && b == PETSC_DECIDE && c == PERI_DEFAULT);
  ExpectFrom(PeriScatGetStatedWall(scat, &a, &b), a == PERI_DEFAULT && b == PETSC_DECIDE);
  ExpectFrom(PeriScatGetStatedJunction(scat, &a), a == PERI_DEFAULT);
  ExpectFrom(PeriScatGetJunction(scat, &right), !right);
  ExpectFrom(PeriScatGetDipole(scat, &a), a == PERI_DEFAULT);
  ExpectFrom(PeriScatGetAxialIndex(scat, &a), a == PERI_DEFAULT);
  ExpectFrom(PeriScatGetBeam(scat, &a, NULL, NULL), a == PETSC_DECIDE);
  ExpectFrom(PeriScatGetStatedModes(scat, NULL, &a, &b), a == PERI_DEFAULT && b == PERI_DEFAULT);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DefaultsCanBeRestored(void)
{
  const PetscReal positives[] = {PETSC_DECIDE, PERI_DEFAULT, NAN}, coordinates[] = {PERI_DEFAULT, PERI_DEFAULT, NAN};
  PeriScat scat;

  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, &scat));
  PetscCall(ExpectDefaults(scat));
  for (int i = 0; i < LENGTH(positives); i++) {
    PetscCall(TestSetFromOptions(EVERY_OPTION, scat));
    PetscCall(PeriScatSetPML(scat, positives[i], positives[i], coordinates[i]));
    PetscCall(PeriScatSetWall(scat, coordinates[i], positives[i]));
    PetscCall(PeriScatSetJunction(scat, coordinates[i]));
    PetscCall(PeriScatSetDipole(scat, coordinates[i]));
    PetscCall(PeriScatSetBeam(scat, positives[i], 0, 0));
    PetscCall(PeriScatSetModes(scat, PETSC_FALSE, coordinates[i], coordinates[i]));
    PetscCall(ExpectDefaults(scat));
  }
  ExpectRefusal(TestSetFromOptions("-pml_S -1", scat), "-pml_S must be positive");
  ExpectRefusal(TestSetFromOptions("-pml_L -1", scat), "-pml_L must be positive");
  ExpectRefusal(TestSetFromOptions("-beam_waist -1", scat), "-beam_waist must be positive");
  ExpectRefusal(TestSetFromOptions("-defect_type flat -defect_period -1", scat), "-defect_period must be positive");
  return PeriScatDestroy(&scat);
}

static PetscErrorCode BadValuesChangeNothing(void)
{
  PeriScat scat;

  PetscCall(TestCreateFromOptions(EVERY_OPTION, &scat));
  ExpectRefusal(PeriScatSetSpectrum(scat, PETSC_FALSE, -1), "-spectrum_modes");
  ExpectRefusal(PeriScatSetDecayCells(scat, -1), "-decay_cells");
  ExpectRefusal(PeriScatSetReferenceClosure(scat, (PeriReferenceClosure)2), "-reference_closure");
  ExpectRefusal(PeriScatSetAlpertRule(scat, 1, 6), "-cell_grading");
  ExpectRefusal(PeriScatSetAlpertRule(scat, 6, 7), "-cell_order");
  ExpectRefusal(PeriScatSetCellCompression(scat, -1), "-cell_compress");
  ExpectRefusal(PeriScatSetCellDistribution(scat, PETSC_TRUE, -1), "-cell_divide");
  ExpectRefusal(PeriScatSetPML(scat, 1, -2, 1), "-pml_L");
  ExpectRefusal(PeriScatSetBody(scat, 0, "3", PETSC_FALSE, 1, (const PetscInt[]){0}), "needs -body1_periodic");
  ExpectRefusal(PeriScatSetBody(scat, 1, "nothing", PETSC_FALSE, 0, NULL), "no material");
  PetscCall(ExpectStructure(scat));
  PetscCall(ExpectRequests(scat));
  PetscCall(ExpectMethod(scat));
  return PeriScatDestroy(&scat);
}

static PetscErrorCode SetProfiles(PeriProfile surface, PeriProfile defect)
{
  PetscFunctionBeginUser;
  PetscCall(PeriProfileSetVertices(surface, 2, (const PetscReal[]){0, 1, 2, 3}));
  PetscCall(PeriProfileSetInterpolation(surface, PERI_SPLINE));
  PetscCall(PeriProfileSetScale(surface, 2, -1));
  PetscCall(PeriProfileSetCrop(surface, -1, 3));
  PetscCall(PeriProfileSetPeriods(surface, 4));
  PetscCall(PeriProfileSetSmoothing(surface, 0.5));
  PetscCall(PeriProfileSetShift(surface, 5, 6));
  PetscCall(PeriProfileSetClosure(surface, PERI_CLOSE_TILT));
  PetscCall(PeriProfileSetType(defect, PERIPROFILESINE));
  PetscCall(PeriProfileSetParameter(defect, "amplitude", 0.25));
  PetscCall(PeriProfileSetSpan(defect, -1, 2));
  PetscCall(PeriProfileSetGrating(defect, 0.75, 3));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectProfiles(PeriProfile surface, PeriProfile defect)
{
  PeriInterpolation interpolation;
  PeriClosure closure;

  PetscFunctionBeginUser;
  ExpectFrom(PeriProfileGetType(surface, &text), !strcmp(text, PERIPROFILEPOLYLINE));
  ExpectFrom(PeriProfileGetVertices(surface, &n, &list), n == 2 && list[1] == 1 && list[3] == 3);
  ExpectFrom(PeriProfileGetInterpolation(surface, &interpolation), interpolation == PERI_SPLINE);
  ExpectFrom(PeriProfileGetScale(surface, &a, &b), a == 2 && b == -1);
  ExpectFrom(PeriProfileGetCrop(surface, &a, &b), a == -1 && b == 3);
  ExpectFrom(PeriProfileGetPeriods(surface, &n), n == 4);
  ExpectFrom(PeriProfileGetSmoothing(surface, &a), a == 0.5);
  ExpectFrom(PeriProfileGetShift(surface, &a, &b), a == 5 && b == 6);
  ExpectFrom(PeriProfileGetClosure(surface, &closure), closure == PERI_CLOSE_TILT);
  ExpectFrom(PeriProfileGetType(defect, &text), !strcmp(text, PERIPROFILESINE));
  ExpectFrom(PeriProfileGetParameter(defect, "amplitude", &a), a == 0.25);
  ExpectFrom(PeriProfileGetParameter(defect, "phase", &a), a == 0);
  ExpectRefusal(PeriProfileGetParameter(defect, "depth", &a), "no parameter 'depth'");
  ExpectFrom(PeriProfileGetSpan(defect, &a, &b), a == -1 && b == 2);
  ExpectFrom(PeriProfileGetGrating(defect, &a, &n), a == 0.75 && n == 3);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RestoreProfiles(PeriProfile surface, PeriProfile defect)
{
  PetscFunctionBeginUser;
  PetscCall(PeriProfileSetScale(surface, PERI_DEFAULT, PERI_DEFAULT));
  ExpectFrom(PeriProfileGetScale(surface, &a, &b), a == PERI_DEFAULT && b == PERI_DEFAULT);
  PetscCall(PeriProfileSetCrop(surface, PERI_DEFAULT, PERI_DEFAULT));
  ExpectFrom(PeriProfileGetCrop(surface, &a, &b), a == PERI_DEFAULT && b == PERI_DEFAULT);
  ExpectRefusal(PeriProfileSetSpan(defect, PERI_DEFAULT, 1), "-defect_span");
  PetscCall(PeriProfileSetSpan(defect, PERI_DEFAULT, PERI_DEFAULT));
  ExpectFrom(PeriProfileGetSpan(defect, &a, &b), a == PERI_DEFAULT && b == PERI_DEFAULT);
  PetscCall(PeriProfileSetGrating(defect, PETSC_DECIDE, PETSC_DECIDE));
  ExpectFrom(PeriProfileGetGrating(defect, &a, &n), a == PETSC_DECIDE && n == PETSC_DECIDE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ProfilesGiveBackTheirSettings(void)
{
  PeriProfile surface, defect;
  PeriScat scat;

  for (int byOption = 0; byOption < 2; byOption++) {
    PetscCall(TestCreateFromOptions(
        byOption ? "-surface_type polyline -surface_vertices 0,1,2,3 -surface_interpolation spline -surface_scale 2,-1 "
                   "-surface_crop -1,3 -surface_periods 4 -surface_smooth 0.5 -surface_shift 5,6 -surface_close tilt "
                   "-defect_type sine -defect_amplitude 0.25 -defect_span -1,2 -defect_period 0.75 -defect_count 3"
                 : "",
        &scat));
    PetscCall(PeriScatGetSurface(scat, &surface));
    PetscCall(PeriScatGetDefect(scat, &defect));
    if (!byOption) PetscCall(SetProfiles(surface, defect));
    PetscCall(ExpectProfiles(surface, defect));
    PetscCall(RestoreProfiles(surface, defect));
    PetscCall(PeriScatDestroy(&scat));
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode Level(PetscReal x1, PetscReal *x2, void *context)
{
  *x2 = 0;
  return PETSC_SUCCESS;
}

static PetscErrorCode SeriesAndFunctionsComeBack(void)
{
  PeriHeightFunction height;
  PeriProfile surface;
  PeriScat scat;
  void *context;

  PetscCall(TestCreateFromOptions("-surface_type fourier -surface_cos 1,2 -surface_sin 3", &scat));
  PetscCall(PeriScatGetSurface(scat, &surface));
  ExpectFrom(PeriProfileGetFourier(surface, &m, &list, &n, &other), m == 2 && list[1] == 2 && n == 1 && other[0] == 3);
  PetscCall(PeriProfileSetFunction(surface, Level, &scat, 1, (const PetscReal[]){0.25}));
  ExpectFrom(PeriProfileGetFunction(surface, &height, &context, &n, &list),
             height == Level && context == &scat && n == 1 && list[0] == 0.25);
  return PeriScatDestroy(&scat);
}

/* The table serves as a profile, by its first and last columns, and as a material. */
static PetscErrorCode FilesComeBack(void)
{
  PeriInterpolation interpolation;
  PeriProfile surface;
  PeriScat scat;
  char path[64];

  snprintf(path, sizeof path, "settings-%d.txt", (int)getpid());
  FILE *table = fopen(path, "w");
  Expect(table && fputs("0.5 1.5 0.25\n1.5 1.5 0.25\n", table) >= 0 && !fclose(table));
  PetscCall(PeriScatCreate(PETSC_COMM_SELF, &scat));
  PetscCall(PeriScatGetSurface(scat, &surface));
  ExpectFrom(PeriProfileGetColumns(surface, &m, &n), m == PETSC_DECIDE && n == PETSC_DECIDE);
  PetscCall(PeriProfileSetColumns(surface, 1, 3));
  PetscCall(PeriProfileSetFile(surface, path, PERI_SPLINE));
  PetscCall(PeriScatSetMaterialFile(scat, "substrate", path, "um,n,k"));
  Expect(!unlink(path));
  ExpectFrom(PeriProfileGetColumns(surface, &m, &n), m == 1 && n == 3);
  ExpectFrom(PeriProfileGetFile(surface, &text, &interpolation), !strcmp(text, path) && interpolation == PERI_SPLINE);
  ExpectFrom(PeriProfileGetVertices(surface, &n, &list), n == 2 && list[2] == 1.5 && list[3] == 0.25);
  ExpectFrom(PeriScatGetMaterialFile(scat, "substrate", &texts[0], &texts[1]),
             !strcmp(texts[0], path) && !strcmp(texts[1], "um,n,k"));
  PetscCall(PeriProfileSetColumns(surface, PETSC_DECIDE, PETSC_DECIDE));
  ExpectFrom(PeriProfileGetColumns(surface, &m, NULL), m == PETSC_DECIDE);
  PetscCall(PeriProfileSetType(surface, PERIPROFILEFLAT));
  ExpectFrom(PeriProfileGetFile(surface, &text, NULL), !text);
  PetscCall(PeriScatSetSubstrate(scat, "gold"));
  ExpectFrom(PeriScatGetMaterialFile(scat, "substrate", &texts[0], &texts[1]), !texts[0] && !texts[1]);
  return PeriScatDestroy(&scat);
}

static PetscErrorCode CoatingsComeBack(void)
{
  PeriScat scat, right;
  PeriGrowth growth;
  const char *materials[2];
  PetscReal thicknesses[2];

  PetscCall(TestCreateFromOptions("-coating_materials 2 -coating_thicknesses 0.1 -coating_repeat 3 -angle 0", &scat));
  ExpectFrom(PeriScatGetCoatingRepeat(scat, &n), n == 3);
  ExpectFrom(PeriScatGetCoatingGrowth(scat, &growth), growth == PERI_GROWTH_NORMAL);
  PetscCall(PeriScatSetCoatings(scat, 2, (const char *[]){"1.5", "3"}, (PetscReal[]){0.2, 0}));
  PetscCall(PeriScatSetCoatings(scat, 2, NULL, (PetscReal[]){0.2, 0.3}));
  ExpectRefusal(PeriScatSetCoatings(scat, 1, NULL, (PetscReal[]){-1}), "-coating_thicknesses");
  ExpectRefusal(PeriScatSetCoatings(scat, 1, (const char *[]){"no such"}, (PetscReal[]){1}), "-coating_materials");
  ExpectRefusal(PeriScatSetCoatingRepeat(scat, 0), "-coating_repeat");
  PetscCall(PeriScatSetCoatingRepeat(scat, 2));
  PetscCall(PeriScatSetCoatingGrowth(scat, PERI_GROWTH_VERTICAL));
  PetscCall(PeriScatSetJunction(scat, 0));
  PetscCall(PeriScatGetJunction(scat, &right));
  ExpectFrom(PeriScatGetCoatings(right, &n, materials, thicknesses),
             n == 2 && !strcmp(materials[1], "3") && thicknesses[1] == 0.3);
  ExpectFrom(PeriScatGetCoatingRepeat(right, &n), n == 2);
  ExpectFrom(PeriScatGetCoatingGrowth(right, &growth), growth == PERI_GROWTH_VERTICAL);
  return PeriScatDestroy(&scat);
}

static PetscErrorCode SheetsAndFrequencyComeBack(void)
{
  PeriScat scat, coated;
  PeriProfile surface, foreign;
  PetscScalar index;

  PetscCall(TestCreateFromOptions("-unit mm -frequency 3430 -cover fluid:343:1.2 -substrate fluid:686:2 -angle 0 "
                                  "-period 50 -orders_only -surface_sheet rigid -surface_sheet_span 0,20 -tol 1e-3",
                                  &scat));
  PetscCall(TestCreateFromOptions("-coating_materials 2 -coating_thicknesses 0.1", &coated));
  PetscCall(PeriScatGetSurface(scat, &surface));
  PetscCall(PeriScatGetSurface(coated, &foreign));
  ExpectFrom(PeriScatGetSheet(scat, surface, &text, &a, &b), !strcmp(text, "rigid") && a == 0 && b == 20);
  ExpectRefusal(PeriScatSetSheet(scat, surface, "-1", 0, 1), "has gain");
  ExpectRefusal(PeriScatSetSheet(scat, foreign, "soft", 0, 1), "one that this handle gave");
  ExpectFrom(PeriScatGetSheet(scat, surface, &text, &a, &b), !strcmp(text, "rigid") && b == 20);
  PetscCall(PeriScatSetSheet(scat, surface, NULL, PERI_DEFAULT, PERI_DEFAULT));
  ExpectFrom(PeriScatGetSheet(scat, surface, &text, &a, &b), !text && a == PERI_DEFAULT);
  ExpectFrom(PeriScatGetMaterialIndex(scat, "substrate", &index), index == 0.5);
  PetscCall(PeriScatSetUp(scat));
  ExpectFrom(PeriScatGetWave(scat, &a, &b), fabs(a - 100) < 1e-13 && b == 1);
  ExpectFrom(PeriScatGetFrequency(scat, &a), a == 3430);
  PetscCall(PeriScatSetWave(scat, 80, 1));
  ExpectFrom(PeriScatGetFrequency(scat, &a), a == PETSC_DECIDE);
  PetscCall(PeriScatSetMaterialIndex(coated, "coating1", 3));
  ExpectFrom(PeriScatGetMaterialIndex(coated, "coating1", &index), index == 3);
  PetscCall(PeriScatDestroy(&coated));
  return PeriScatDestroy(&scat);
}

static PetscErrorCode ShortFormsComeBack(void)
{
  PeriScat scat;
  PeriProfile body;
  PetscBool below;

  PetscCall(TestCreateFromOptions("-layer_materials 2 -layer_thicknesses 0.1 -layer_repeat 2 -body1_type rectangle "
                                  "-body1_size 0.2,0.1 -body1_rounding 0.02 -body1_repeat 2 -body1_step 0,1 "
                                  "-body1_material 3 -body1_periodic -littrow -1 -orders_only -tol 1e-3",
                                  &scat));
  PetscCall(PeriScatGetBody(scat, 0, &body));
  ExpectFrom(PeriScatGetLayerRepeat(scat, &n), n == 2);
  ExpectFrom(PeriProfileGetRounding(body, &a), a == 0.02);
  ExpectFrom(PeriProfileGetRepeat(body, &n, &a, &b), n == 2 && a == 0 && b == 1);
  ExpectFrom(PeriProfileGetTable(body, &text), !text);
  ExpectRefusal(PeriProfileSetTable(body, "no such file"), "-body1_table");
  ExpectFrom(PeriScatGetLittrow(scat, &flag, &n, &below), flag && n == -1 && !below);
  PetscCall(PeriScatSetWave(scat, 1.2, 1));
  PetscCall(PeriScatSetUp(scat));
  ExpectFrom(PeriScatGetPlaneWaves(scat, &n, &list), n == 1 && fabs(cos(list[0]) - 0.6) < 1e-15);
  PetscCall(PeriScatSetLittrow(scat, PETSC_FALSE, 0, PETSC_FALSE));
  ExpectFrom(PeriScatGetPlaneWaves(scat, &n, &list), n == 0);
  PetscCall(PeriProfileSetRounding(body, PERI_DEFAULT));
  ExpectFrom(PeriProfileGetRounding(body, &a), a == PERI_DEFAULT);
  return PeriScatDestroy(&scat);
}

static PetscErrorCode PrefixesAreAppended(void)
{
  PeriScat scat, right;
  PeriMarch march;
  KSP solver;

  PetscCall(TestCreateFromOptions("-junction_at 0", &scat));
  ExpectFrom(PeriScatGetOptionsPrefix(scat, &text), !text);
  PetscCall(PeriScatSetOptionsPrefix(scat, "one_"));
  PetscCall(PeriScatAppendOptionsPrefix(scat, "two_"));
  ExpectFrom(PeriScatGetOptionsPrefix(scat, &text), !strcmp(text, "one_two_"));
  PetscCall(PeriScatGetJunction(scat, &right));
  ExpectFrom(PeriScatGetOptionsPrefix(right, &text), !strcmp(text, "one_two_junction_"));
  PetscCall(TestSetFromOptions("-one_two_junction_period 3 -one_two_march_steps 5", scat));
  ExpectFrom(PeriScatGetPeriod(right, &a), a == 3);
  PetscCall(PeriScatGetMarch(right, &march));
  ExpectFrom(PeriMarchGetSteps(march, &n), n == 5);
  PetscCall(PeriMarchAppendOptionsPrefix(march, "three_"));
  ExpectFrom(PeriMarchGetOptionsPrefix(march, &text), !strcmp(text, "one_two_three_"));
  PetscCall(PeriMarchGetKSP(march, &solver));
  ExpectFrom(KSPGetOptionsPrefix(solver, &text), !strcmp(text, "one_two_three_march_"));
  return PeriScatDestroy(&scat);
}

TEST_MAIN(TEST_CASE(CallsAndOptionsSetTheSame), TEST_CASE(EachIncidenceReplacesTheOthers),
          TEST_CASE(ConicalSettingsComeBack), TEST_CASE(ConicalSettingsCanBeCleared), TEST_CASE(DefaultsCanBeRestored),
          TEST_CASE(BadValuesChangeNothing), TEST_CASE(ProfilesGiveBackTheirSettings),
          TEST_CASE(SeriesAndFunctionsComeBack), TEST_CASE(FilesComeBack), TEST_CASE(ShortFormsComeBack),
          TEST_CASE(SheetsAndFrequencyComeBack), TEST_CASE(CoatingsComeBack), TEST_CASE(PrefixesAreAppended))
