/* Evaluates the parts' materials. */
#include "part_media.h"
#include "base/options.h"
#include "read/units.h"

/* Of a photon, in eV. */
static PetscScalar Energy(const Problem *problem, PetscScalar k0)
{
  return k0 / (2 * M_PI * ELECTRONVOLT * UnitLength(problem->unit));
}

Substance FormMaterialSubstance(const Problem *problem, const Material *material, PetscScalar k0)
{
  Substance substance = FormSubstance(material->form, problem->cover.form, Energy(problem, k0));

  substance.isSheet = material->isSheet;
  return substance;
}

Substance FormMaterialRates(const Problem *problem, const Material *material, PetscScalar k0,
                            const PetscScalar rates[2], PetscScalar growth)
{
  return FormRates(material->form, problem->cover.form, Energy(problem, k0), rates, growth);
}

/* Light and sound cannot be mixed. A conductor and an impedance wall serve both. */
static PetscErrorCode CheckKind(const Problem *problem, const Material *material)
{
  const FormKind kind = material->form.kind;
  const char *prefix = Prefix(problem->owner);

  PetscFunctionBegin;
  CheckInput(IsSound(problem) || !FormIsAcoustic(kind),
             "%s %.60s is for sound, so the cover must be a fluid, as in -%scover fluid:343:1.2", material->option,
             material->text, prefix);
  CheckInput(!IsSound(problem) || FormIsAcoustic(kind) || kind == FORM_IMPEDANCE ||
                 (kind == FORM_INDEX && MaterialIsWall(material)) ||
                 (kind == FORM_SHEET && material->form.values[0] == 0),
             "%s %.200s is for light, and -%scover is a fluid; give %s", material->option, material->text, prefix,
             material->isSheet ? "rigid or soft" : "fluid:speed:density, rigid, soft or impedance:value");
  CheckInput(kind != FORM_GRAPHENE || problem->unit != PERI_UNIT_NONE,
             "%s %.60s depends on the wavelength, so give the unit of -%swavelength and all lengths with -%sunit, such "
             "as nm or um",
             material->option, material->text, prefix, prefix);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemSubstance(const Problem *problem, const Material *material, double wavelength,
                                Substance *substance)
{
  PetscFunctionBegin;
  *substance = (Substance){.index = problem->index, .permeability = 1};
  if (!material) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CheckKind(problem, material));
  *substance = FormMaterialSubstance(problem, material, 2 * M_PI / wavelength);
  if (material->form.kind == FORM_INDEX)
    PetscCall(MaterialIndex(problem->owner, material, wavelength, problem->unit, &substance->index));
  CheckInput(!IsBackward(*substance) || (material != &problem->cover && material != &problem->substrate),
             "%s %.60s has a negative index, which a half space cannot have; make it a thick layer", material->option,
             material->text);
  PetscFunctionReturn(PETSC_SUCCESS);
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
