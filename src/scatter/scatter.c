/* The solver object: its life cycle and its setters. */
#include "scatter.h"
#include "base/events.h"

#define FEWEST_POINTS 24

const char *const PolarizationNames[] = {"te", "tm", NULL};
const char *const LidNames[] = {"dirichlet", "neumann", NULL};
const char *const CellTypeNames[] = {"panel", "alpert", NULL};

PetscErrorCode PeriScatCreate(MPI_Comm comm, PeriScat *scat)
{
  PeriScat created;

  PetscFunctionBegin;
  PetscCall(EventsRegister());
  PetscCall(PetscHeaderCreate(created, ClassIds[CLASS_SCAT], "PeriScat", "Scattering problem", "Peri", comm,
                              PeriScatDestroy, PeriScatView));
  created->problem = (Problem){.owner = (PetscObject)created,
                               .period = 1,
                               .wavelength = 1,
                               .index = 1,
                               .sourceOption = "source",
                               .tolerance = 1e-10,
                               .memoryLimit = 8,
                               .pml = {NAN, NAN, NAN, 0},
                               .wall = NAN,
                               .clearance = NAN,
                               .deal = true,
                               .divideFrom = 800,
                               .points = 600,
                               .grading = 6,
                               .alpertOrder = 6};
  PetscCall(ProfileCreate(comm, false, &created->problem.surface));
  PetscCall(ProfileCreate(comm, true, &created->problem.defect));
  PetscCall(PeriMarchCreate(comm, &created->marcher.march));
  PetscCall(PeriMarchCreate(comm, &created->checkMarcher.march));
  PetscCall(PeriScatSetOptionsPrefix(created, NULL));
  *scat = created;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AttemptDestroy(Attempt *attempt)
{
  PetscFunctionBegin;
  PetscCall(ModelDestroy(&attempt->model));
  PetscCall(ResultsDestroy(&attempt->results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatDestroy(PeriScat *scat)
{
  PeriScat old = *scat;

  PetscFunctionBegin;
  *scat = NULL;
  if (!old || --((PetscObject)old)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  Problem *problem = &old->problem;
  RealList *const lists[] = {&problem->sources, &problem->thetas, &problem->probes, &problem->angles};
  for (PetscInt i = 0; i < LENGTH(lists); i++) PetscCall(PetscFree(lists[i]->values));
  for (PetscInt i = 0; i < 2; i++) {
    Marcher *marcher = i ? &old->checkMarcher : &old->marcher;

    PetscCall(AttemptDestroy(i ? &old->check : &old->best));
    PetscCall(ProfileDestroy(i ? &problem->defect : &problem->surface));
    PetscCall(PeriMarchDestroy(&marcher->march));
    PetscCall(CellDestroy(&marcher->cell));
    PetscCall(PetscFree(marcher->heights));
  }
  PetscCall(StockDestroy(&old->stock));
  PetscCall(ScatForgetSpectra(old));
  PetscCall(PetscHeaderDestroy(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetOptionsPrefix(PeriScat scat, const char prefix[])
{
  char text[256];

  PetscFunctionBegin;
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)scat, prefix));
  snprintf(text, sizeof text, "%ssurface_", Prefix(scat));
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)scat->problem.surface, text));
  snprintf(text, sizeof text, "%sdefect_", Prefix(scat));
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)scat->problem.defect, text));
  snprintf(text, sizeof text, "%scheck_", Prefix(scat));
  PetscCall(PeriMarchSetOptionsPrefix(scat->checkMarcher.march, text));
  PetscCall(PeriMarchSetOptionsPrefix(scat->marcher.march, prefix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The problem, for a setter: the results no longer belong to it. */
static Problem *Change(PeriScat scat)
{
  scat->solved = scat->setUp = false;
  return &scat->problem;
}

/* Lengths are squared along the way, so they must stay well within the range of a double. */
static PetscErrorCode CheckLength(PeriScat scat, const char *name, double value)
{
  PetscFunctionBegin;
  CheckPositive(scat, name, value);
  CheckInput(value > 1e-50 && value < 1e50, "-%s%s %g must be between 1e-50 and 1e50", Prefix(scat), name, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPeriod(PeriScat scat, PetscReal period)
{
  PetscFunctionBegin;
  PetscCall(CheckLength(scat, "period", period));
  Change(scat)->period = period;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetWave(PeriScat scat, PetscReal wavelength, PetscReal index)
{
  PetscFunctionBegin;
  PetscCall(CheckLength(scat, "wavelength", wavelength));
  PetscCall(CheckLength(scat, "index", index));
  Change(scat)->wavelength = wavelength;
  scat->problem.index = index;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPolarization(PeriScat scat, PeriPolarization polarization)
{
  PetscFunctionBegin;
  CheckInput((unsigned)polarization <= PERI_TM, "-%spolarization is out of range", Prefix(scat));
  Change(scat)->polarization = polarization;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSurface(PeriScat scat, PeriProfile *surface)
{
  *surface = scat->problem.surface;
  return PETSC_SUCCESS;
}

PetscErrorCode PeriScatGetDefect(PeriScat scat, PeriProfile *defect)
{
  *defect = scat->problem.defect;
  return PETSC_SUCCESS;
}

PetscErrorCode PeriScatGetMarch(PeriScat scat, PeriMarch *march)
{
  *march = scat->marcher.march;
  return PETSC_SUCCESS;
}

PetscErrorCode PeriScatSetSources(PeriScat scat, PetscInt count, const PetscReal points[])
{
  PetscFunctionBegin;
  PetscCall(CheckFinite(scat, "source", 2 * count, points));
  PetscCall(RealListSet(&Change(scat)->sources, 2 * count, points));
  scat->problem.thetas.count = 0;
  scat->problem.sourceOption = "source";
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPlaneWaves(PeriScat scat, PetscInt count, const PetscReal theta[])
{
  PetscFunctionBegin;
  PetscCall(CheckFinite(scat, "theta", count, theta));
  for (PetscInt i = 0; i < count; i++)
    CheckInput(
        theta[i] > 0 && theta[i] < M_PI,
        "-%stheta %g must lie between 0 and pi, in radians from the surface; for degrees from the normal use -%sangle",
        Prefix(scat), theta[i], Prefix(scat));
  PetscCall(RealListSet(&Change(scat)->thetas, count, theta));
  scat->problem.sources.count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetIncidenceCount(PeriScat scat, PetscInt *count)
{
  *count = IncidenceCount(&scat->problem);
  return PETSC_SUCCESS;
}

PetscErrorCode PeriScatSetProbes(PeriScat scat, PetscInt count, const PetscReal points[])
{
  PetscFunctionBegin;
  PetscCall(CheckFinite(scat, "probes", 2 * count, points));
  PetscCall(RealListSet(&Change(scat)->probes, 2 * count, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetGrid(PeriScat scat, const PetscReal box[4], PetscInt columns, PetscInt rows)
{
  Grid grid = {.columns = columns, .rows = columns ? rows : 0};

  PetscFunctionBegin;
  CheckInput(!columns || (columns > 0 && rows > 0 && (double)columns * rows < 2e9),
             "-%sgrid_points needs two positive numbers with a product below 2e9, not %d,%d", Prefix(scat),
             (int)columns, (int)rows);
  if (box && columns) {
    PetscCall(CheckFinite(scat, "grid", 4, box));
    CheckInput(box[0] <= box[1] && box[2] <= box[3],
               "-%sgrid needs left,right,bottom,top in that order, not %g,%g,%g,%g", Prefix(scat), box[0], box[1],
               box[2], box[3]);
    PetscCall(PetscArraycpy(grid.box, box, 4));
  }
  Change(scat)->grid = grid;
  scat->automaticGrid = !box && columns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetFarField(PeriScat scat, PetscInt count, const PetscReal angles[])
{
  PetscFunctionBegin;
  PetscCall(CheckFinite(scat, "far_field", count, angles));
  for (PetscInt i = 0; i < count; i++)
    CheckInput(angles[i] > 0 && angles[i] < M_PI,
               "-%sfar_field %g must lie between 0 and pi, in radians from the +x1 axis", Prefix(scat), angles[i]);
  PetscCall(RealListSet(&Change(scat)->angles, count, angles));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPower(PeriScat scat, PetscBool wanted)
{
  Change(scat)->power = wanted;
  return PETSC_SUCCESS;
}

PetscErrorCode PeriScatSetTolerance(PeriScat scat, PetscReal tolerance)
{
  PetscFunctionBegin;
  CheckPositive(scat, "tol", tolerance);
  CheckInput(tolerance < 1, "-%stol %g must be below 1; it is meant for 1e-3 to 1e-12", Prefix(scat), tolerance);
  Change(scat)->tolerance = tolerance;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPML(PeriScat scat, PetscReal S, PetscReal L, PetscReal H)
{
  PetscFunctionBegin;
  if (!isnan(S)) PetscCall(CheckLength(scat, "pml_S", S));
  if (!isnan(L)) PetscCall(CheckLength(scat, "pml_L", L));
  if (!isnan(H)) PetscCall(CheckFinite(scat, "pml_H", 1, &H));
  Change(scat)->pml = (Stretch){S, L, H, scat->problem.pml.m};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetPMLShape(PeriScat scat, PetscInt m, PeriLid lid)
{
  PetscFunctionBegin;
  CheckInput(m >= 0 && m <= 16, "-%spml_m must be from 0 to 16, not %d", Prefix(scat), (int)m);
  CheckInput((unsigned)lid <= PERI_LID_NEUMANN, "-%spml_bc is out of range", Prefix(scat));
  Change(scat)->pml.m = m;
  scat->problem.lid = lid;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetCellType(PeriScat scat, PeriCellType type, PetscInt points)
{
  PetscFunctionBegin;
  CheckInput((unsigned)type <= PERI_CELL_ALPERT, "-%scell_type is out of range", Prefix(scat));
  CheckInput(points == PETSC_DECIDE || points >= FEWEST_POINTS, "-%scell_points must be at least %d, not %d",
             Prefix(scat), FEWEST_POINTS, (int)points);
  Change(scat)->cellType = type;
  if (points != PETSC_DECIDE) scat->problem.points = points;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetWall(PeriScat scat, PetscReal x1, PetscReal clearance)
{
  PetscFunctionBegin;
  if (!isnan(x1)) PetscCall(CheckFinite(scat, "cell_wall", 1, &x1));
  if (!isnan(clearance)) CheckInput(clearance > 0, "a wall's clearance must be positive, not %g", clearance);
  Change(scat)->wall = x1;
  scat->problem.clearance = clearance;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetMemoryLimit(PeriScat scat, PetscReal gigabytes)
{
  PetscFunctionBegin;
  CheckPositive(scat, "memory_limit", gigabytes);
  Change(scat)->memoryLimit = gigabytes;
  PetscFunctionReturn(PETSC_SUCCESS);
}
