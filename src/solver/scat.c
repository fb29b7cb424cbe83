/* The solver object: its life cycle, its options prefix, and its junction's handle and marches. */
#include "scat.h"
#include "base/events.h"
#include "resonance/refine.h"

static PetscErrorCode CreateHandle(MPI_Comm comm, PeriSide side, PeriScat *handle)
{
  PetscFunctionBegin;
  PetscCall(EventsRegister());
  PetscCall(PetscHeaderCreate(*handle, ClassIds[CLASS_SCAT], "PeriScat", "Scattering problem", "Peri", comm,
                              PeriScatDestroy, PeriScatView));
  (*handle)->side = side;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Passes the solver's options prefix on. Both sides' marches take the same options. */
static PetscErrorCode NameSide(PeriScat scat, PeriSide side)
{
  StatedSide *stated = side == PERI_LEFT ? &scat->problem.left : scat->problem.junction;
  char text[256];

  PetscFunctionBegin;
  snprintf(text, sizeof text, "%sjunction_", Prefix(scat));
  if (side == PERI_RIGHT) PetscCall(PetscObjectSetOptionsPrefix(stated->owner, text));
  PetscCall(StatedSideNameProfiles(stated));
  snprintf(text, sizeof text, "%sresonance_", Prefix(scat));
  PetscCall(NEPSetOptionsPrefix(scat->refiner, text));
  snprintf(text, sizeof text, "%scheck_", Prefix(scat));
  PetscCall(PeriMarchSetOptionsPrefix(scat->checkMarches[side].march, text));
  PetscCall(PeriMarchSetOptionsPrefix(scat->marches[side].march, ((PetscObject)scat)->prefix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateMarches(PeriScat scat, PeriSide side)
{
  PetscFunctionBegin;
  PetscCall(PeriMarchCreate(PetscObjectComm((PetscObject)scat), &scat->marches[side].march));
  PetscCall(PeriMarchCreate(PetscObjectComm((PetscObject)scat), &scat->checkMarches[side].march));
  PetscCall(NameSide(scat, side));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyMarches(PeriScat scat, PeriSide side)
{
  PetscFunctionBegin;
  PetscCall(CellMarchDestroy(&scat->marches[side]));
  PetscCall(CellMarchDestroy(&scat->checkMarches[side]));
  scat->marches[side] = scat->checkMarches[side] = (CellMarch){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatCreate(MPI_Comm comm, PeriScat *scat)
{
  PeriScat created;

  PetscFunctionBegin;
  CheckGiven(scat);
  PetscCall(CreateHandle(comm, PERI_LEFT, &created));
  created->solver = created;
  PetscCall(ProblemCreate((PetscObject)created, &created->problem));
  created->problem.progress = &created->progress;
  PetscCall(SolverAttachSetup((PetscObject)created, &created->cellSetup));
  PetscCall(RefinerCreate(&created->refiner));
  PetscCall(CreateMarches(created, PERI_LEFT));
  *scat = created;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddJunction(PeriScat scat)
{
  PeriScat right;

  PetscFunctionBegin;
  PetscCall(CreateHandle(PetscObjectComm((PetscObject)scat), PERI_RIGHT, &right));
  right->solver = scat;
  PetscCall(ProblemAddJunction(&scat->problem, (PetscObject)right));
  PetscCall(CreateMarches(scat, PERI_RIGHT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RemoveJunction(PeriScat scat)
{
  PeriScat right = ScatJunction(scat);

  PetscFunctionBegin;
  if (!right) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DestroyMarches(scat, PERI_RIGHT));
  PetscCall(ProblemRemoveJunction(&scat->problem));
  right->solver = NULL; /* the caller may hold a reference to it */
  PetscCall(PeriScatDestroy(&right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SolvedPlanDestroy(SolvedPlan *solved)
{
  PetscFunctionBegin;
  PetscCall(RowSystemDestroy(&solved->system));
  PetscCall(ResultsDestroy(&solved->results));
  *solved = (SolvedPlan){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ConeResultsDestroy(ConeResults *solved)
{
  PetscFunctionBegin;
  PetscCall(StructureDestroy(&solved->structure));
  PetscCall(PhysicsDestroy(&solved->physics));
  PetscCall(ResultsDestroy(&solved->results));
  ResonancesDestroy(&solved->resonances);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ScatForgetCones(PeriScat scat)
{
  PetscFunctionBegin;
  scat->solved = scat->setUp = false;
  scat->cautions = (Cautions){""};
  scat->cone = NULL;
  scat->faceUnknowns = scat->faceRefinements = 0;
  PetscCall(VariationsDestroy(&scat->variations));
  for (PetscInt i = 0; i < scat->cones.count && scat->solvedCones; i++)
    PetscCall(ConeResultsDestroy(&scat->solvedCones[i]));
  PetscCall(PetscFree(scat->solvedCones));
  PetscCall(ConesDestroy(&scat->cones));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Keeps the march object, with its settings, and lets go of the cell whose blocks it had. */
static PetscErrorCode ResetMarch(CellMarch *cellMarch)
{
  PeriMarch march = cellMarch->march;

  PetscFunctionBegin;
  if (!march) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscObjectReference((PetscObject)march));
  PetscCall(CellMarchDestroy(cellMarch));
  *cellMarch = (CellMarch){.march = march};
  PetscCall(PeriMarchReset(march));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ForgetSolves(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(ScatForgetCones(scat));
  PetscCall(SolvedPlanDestroy(&scat->best));
  PetscCall(SolvedPlanDestroy(&scat->check));
  PetscCall(CellPoolDestroy(&scat->pool));
  PetscCall(StructureDestroy(&scat->structure));
  PetscCall(PhysicsDestroy(&scat->physics));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatReset(PeriScat scat)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  PetscCall(ForgetSolves(scat));
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(ResetMarch(&scat->marches[side]));
    PetscCall(ResetMarch(&scat->checkMarches[side]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyContents(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(ForgetSolves(scat));
  PetscCall(RemoveJunction(scat));
  PetscCall(DestroyMarches(scat, PERI_LEFT));
  PetscCall(NEPDestroy(&scat->refiner));
  PetscCall(ProblemDestroy(&scat->problem));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatDestroy(PeriScat *scat)
{
  PetscFunctionBegin;
  CheckGiven(scat);
  PeriScat old = *scat;
  if (old) PetscCall(CheckHandle(old, CLASS_SCAT));
  *scat = NULL;
  if (!old || --((PetscObject)old)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  if (old->side == PERI_LEFT) PetscCall(DestroyContents(old));
  PetscCall(PetscHeaderDestroy(&old));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NameBothSides(PeriScat scat)
{
  PetscFunctionBegin;
  PetscCall(NameSide(scat, PERI_LEFT));
  if (scat->problem.junction) PetscCall(NameSide(scat, PERI_RIGHT));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetOptionsPrefix(PeriScat scat, const char prefix[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameText(prefix);
  PetscCall(PetscObjectSetOptionsPrefix((PetscObject)scat, prefix));
  PetscCall(NameBothSides(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatAppendOptionsPrefix(PeriScat scat, const char prefix[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameText(prefix);
  PetscCall(PetscObjectAppendOptionsPrefix((PetscObject)scat, prefix));
  PetscCall(NameBothSides(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetOptionsPrefix(PeriScat scat, const char *prefix[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(prefix, ((PetscObject)scat)->prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetJunction(PeriScat scat, PetscReal x1)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSame(x1);
  x1 = SignedFromCaller(x1);
  if (!isnan(x1)) PetscCall(CheckFinite(scat, "junction_at", 1, &x1));
  if (isnan(x1)) PetscCall(RemoveJunction(scat));
  else if (!scat->problem.junction) PetscCall(AddJunction(scat));
  ScatChange(scat)->joint = x1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetStatedJunction(PeriScat scat, PetscReal *x1)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(x1, SignedToCaller(scat->problem.joint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetJunction(PeriScat scat, PeriScat *right)
{
  PetscFunctionBegin;
  EnterSide(scat);
  Give(right, ScatJunction(scat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ScatExamineCellSolver(PeriScat scat)
{
  Owned(KSPDestroy) KSP example = NULL;
  bool exact;

  PetscFunctionBegin;
  PetscCall(SolverCreate((PetscObject)scat, "cell_", &example));
  CallInPlainLocale(KSPSetFromOptions(example));
  PetscCall(SolverIsExact(example, &exact));
  ScatChange(scat)->inexactCells = !exact;
  PetscCall(SolverHasOptions((PetscObject)scat, "cell_", &scat->problem.steeredCells));
  PetscFunctionReturn(PETSC_SUCCESS);
}
