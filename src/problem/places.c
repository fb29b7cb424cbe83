/* Finds what the user stated for each part. */
#include "places.h"

static PetscInt FirstCoatingPlace(const StatedSide *stated)
{
  PetscInt count = DrawnLayerCount(stated) + 2;

  for (PetscInt i = 0; i < stated->bodyCount; i++) count += stated->bodies[i].outline->shape != NULL;
  return count;
}

PetscInt PlaceCount(const StatedSide *stated)
{
  return FirstCoatingPlace(stated) + DrawnCoatingCount(stated);
}

const Material *PlaceMaterial(const Problem *problem, PetscInt side, PetscInt place)
{
  const StatedSide *stated = ProblemSide(problem, side);

  if (place < 0) return &StatedSheetAt(stated, -1 - place)->material;
  if (place == COVER) return problem->cover.text ? &problem->cover : NULL;
  if (place <= DrawnLayerCount(stated)) return &DrawnLayer(stated, place - 1)->material;
  if (place >= FirstCoatingPlace(stated)) return &DrawnCoating(stated, place - FirstCoatingPlace(stated))->material;
  place -= DrawnLayerCount(stated) + 1;
  for (const StatedBody *body = stated->bodies; place; body++)
    if (body->outline->shape && !--place) return &body->material;
  return &problem->substrate;
}

/* Fins are sheets with the condition of the wall that they stand on. */
static const Material *FinMaterial(const Problem *problem)
{
  static const Material rigid = {.form.kind = FORM_RIGID, .isSheet = true}, conductor = {.isSheet = true};

  return problem->substrate.form.kind == FORM_RIGID ? &rigid : &conductor;
}

const Material *PartMaterial(const Problem *problem, const Part *part)
{
  if (part->ofFins && !part->isBody) return FinMaterial(problem);
  return PlaceMaterial(problem, part->side, part->place);
}

const StatedCoating *PartCoating(const Problem *problem, const Part *part)
{
  const StatedSide *stated = ProblemSide(problem, part->side);

  return DrawnCoating(stated, part->place - FirstCoatingPlace(stated));
}

PeriProfile BodyProfile(const Problem *problem, const Part *part)
{
  const StatedSide *stated = ProblemSide(problem, part->side);
  const Material *material = PartMaterial(problem, part);

  if (part->ofFins) return stated->defect->shape ? stated->defect : stated->surface;
  for (PetscInt i = 0; material && i < stated->bodyCount; i++)
    if (&stated->bodies[i].material == material) return stated->bodies[i].outline;
  return NULL;
}
