/* Evaluates the parts' materials. */
#include "part_media.h"

PetscErrorCode ProblemSubstance(const Problem *problem, const Material *material, double wavelength,
                                Substance *substance)
{
  *substance = (Substance){.index = problem->index, .permeability = 1};
  return material ? MaterialIndex(problem->owner, material, wavelength, problem->unit, &substance->index)
                  : PETSC_SUCCESS;
}

PetscErrorCode ProblemIndices(const Problem *problem, RealList *indices)
{
  Substance substance;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++)
    for (PetscInt place = 0; place < PlaceCount(ProblemSide(problem, side)); place++) {
      PetscCall(ProblemSubstance(problem, PlaceMaterial(problem, side, place), problem->wavelength, &substance));
      if (substance.index != 0) PetscCall(AppendPoint(indices, substance.index));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Parts that were laid out as one region, or as one part on both sides of a junction, must still be one medium. */
static PetscErrorCode CheckSameRegions(const Problem *problem, const Parts *parts, const Physics *physics)
{
  Substance right;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < parts->count; i++) {
    const Part *part = &parts->all[i];
    const Substance own = physics->media[i].substance;

    right = own;
    if (part->rightPlace)
      PetscCall(
          ProblemSubstance(problem, PlaceMaterial(problem, PERI_RIGHT, part->rightPlace), physics->wavelength, &right));
    const bool same = SubstanceEqual(own, right) &&
                      (part->region == CONDUCTOR || SubstanceEqual(own, physics->media[part->region].substance));
    PetscCheck(same, PETSC_COMM_SELF, PETSC_ERR_ARG_INCOMP,
               "%s is one region with another part at the wavelength %g of the mesh, but not at %g", part->name,
               parts->design->wavelength, physics->wavelength);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemCreatePhysics(const Problem *problem, const Structure *structure, double wavelength,
                                    Physics **physics)
{
  const Parts *parts = &structure->parts;
  Substance substance;

  PetscFunctionBegin;
  PetscCall(PhysicsCreate(wavelength, problem->fields, physics));
  for (const Part *part = parts->all; part < parts->all + parts->count; part++) {
    PetscCall(ProblemSubstance(problem, PartMaterial(problem, part), wavelength, &substance));
    PetscCall(PhysicsAddPart(*physics, substance));
  }
  (*physics)->halves[BELOW] = parts->design->halves[BELOW];
  PetscCall(CheckSameRegions(problem, parts, *physics));
  PetscFunctionReturn(PETSC_SUCCESS);
}
