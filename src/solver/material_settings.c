/* Checks, stores and gives back the material of one part. A refused material changes nothing. */
#include "problem/part_media.h"
#include "scat.h"

typedef struct {
  Material *material;
  char option[48]; /* that gives it, without dash and prefix */
} NamedMaterial;

/* The half spaces belong to both sides, so the right side's handle cannot name them. */
static PetscErrorCode FindPart(PeriScat scat, const char *part, NamedMaterial *found)
{
  Problem *problem = &scat->solver->problem;

  PetscFunctionBegin;
  PetscCall(ProblemFindMaterial(problem, ScatStatedSide(scat), part, &found->material));
  const bool isHalf = found->material == &problem->substrate || found->material == &problem->cover;
  if (isHalf) CheckWhole(scat);
  snprintf(found->option, sizeof found->option, isHalf ? "%s" : "%s_material", part);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetSubstrate(PeriScat scat, const char material[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameText(material);
  PetscCall(MaterialSet((PetscObject)scat, "substrate", "substrate", material, NULL, &ScatChange(scat)->substrate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetSubstrate(PeriScat scat, const char *material[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(material, MaterialText(&scat->problem.substrate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetCover(PeriScat scat, const char material[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckSameText(material);
  Material *cover = &ScatChange(scat)->cover;
  PetscCall(material ? MaterialSet((PetscObject)scat, "cover", "cover", material, NULL, cover)
                     : MaterialDestroy(cover));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetCover(PeriScat scat, const char *material[])
{
  PetscFunctionBegin;
  EnterSolver(scat);
  Give(material, scat->problem.cover.text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetMaterialFile(PeriScat scat, const char part[], const char path[], const char columns[])
{
  NamedMaterial found;

  PetscFunctionBegin;
  EnterSide(scat);
  CheckSameText(part);
  CheckSameText(path);
  CheckSameText(columns);
  PetscCall(FindPart(scat, part, &found));
  PetscCall(MaterialSet((PetscObject)scat, found.option, found.option, path, columns, found.material));
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetMaterialFile(PeriScat scat, const char part[], const char *path[], const char *columns[])
{
  NamedMaterial found;

  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(FindPart(scat, part, &found));
  Give(path, MaterialIsFile(found.material) ? found.material->text : NULL);
  Give(columns, found.material->columns);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetMaterialIndex(PeriScat scat, const char part[], PetscScalar index)
{
  NamedMaterial found;

  PetscFunctionBegin;
  EnterSide(scat);
  CheckSameText(part);
  CheckSame(creal(index), cimag(index));
  PetscCall(FindPart(scat, part, &found));
  PetscCall(MaterialSetIndex((PetscObject)scat, found.option, index, found.material));
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetMaterialIndex(PeriScat scat, const char part[], PetscScalar *index)
{
  NamedMaterial found;
  Substance substance;

  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(FindPart(scat, part, &found));
  Problem *problem = &scat->solver->problem;

  PetscCall(ProblemSettleWavelength(problem));
  PetscCall(ProblemSubstance(problem, found.material == &problem->cover && !problem->cover.text ? NULL : found.material,
                             problem->wavelength, &substance));
  Give(index, substance.index);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatSetMaterialFunction(PeriScat scat, const char part[], PeriIndexFunction function, void *context)
{
  NamedMaterial found;

  PetscFunctionBegin;
  EnterSide(scat);
  CheckSameText(part);
  CheckGiven(function);
  PetscCall(FindPart(scat, part, &found));
  PetscCall(MaterialSetFunction((PetscObject)scat, found.option, function, context, found.material));
  ScatStatedSide(scat)->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetMaterialFunction(PeriScat scat, const char part[], PeriIndexFunction *function,
                                           void **context)
{
  NamedMaterial found;

  PetscFunctionBegin;
  EnterSide(scat);
  PetscCall(FindPart(scat, part, &found));
  Give(function, found.material->function);
  Give(context, found.material->context);
  PetscFunctionReturn(PETSC_SUCCESS);
}
