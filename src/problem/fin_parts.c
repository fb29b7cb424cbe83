/* Decides whether the surface may have fins, and makes parts for them. */
#include "fin_parts.h"
#include "geometry/pockets.h"
#include "geometry/rounding.h"
#include "part_media.h"

const char *FinsNeed(const Problem *problem)
{
  const StatedSide *stated = &problem->left;

  if (!MaterialIsWall(&problem->substrate) || problem->substrate.form.kind == FORM_IMPEDANCE)
    return "a substrate that is a conductor, rigid or soft";
  if (stated->layerCount || stated->coatingCount) return "a structure without layers or coatings";
  if (problem->junction) return "a structure without a junction";
  if (RoundingOf(stated->surface, 0) > 0 || RoundingOf(stated->defect, 0) > 0) return "corners that are not rounded";
  if (StatedSheetAt(stated, 0)->material.text || StatedSheetAt(stated, 1)->material.text)
    return "a surface that has no sheet";
  return NULL;
}

static PetscErrorCode AddPart(const Problem *problem, Part part, Parts *parts)
{
  Substance substance;

  PetscFunctionBegin;
  PetscCall(ProblemSubstance(problem, PartMaterial(problem, &part), problem->wavelength, &substance));
  PetscCall(PhysicsAddPart(parts->design, substance));
  part.region = parts->design->media[parts->count].region;
  PetscCall(PetscRealloc((parts->count + 1) * sizeof part, &parts->all));
  parts->all[parts->count++] = part;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemAddFins(const Problem *problem, Parts *parts)
{
  const Fins *fins = parts->sides->interfaces->surface.fins;
  const Body like = {.part = parts->count, .sheet.part = parts->count + 1};

  PetscFunctionBegin;
  if (!fins[0].count && !fins[1].count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AddPart(problem, (Part){"cover", .place = COVER, .isBody = true, .ofFins = true}, parts));
  PetscCall(AddPart(problem, (Part){"fins", .place = parts->substrate, .ofFins = true}, parts));
  PetscCall(ArrangementAddPockets(parts->sides, like, problem->sources, Prefix(problem->owner)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
