/* Stores the structure of one side, and copies it from the left of a junction to the right. */
#include "side.h"
#include "geometry/shapes.h"

#define MOST_REPEATS 1000 /* of the layers; more are taken for a mistake in the input */
#define FARTHEST_COPY 1e8 /* the number of a missing one, well within the range of an int */

PetscErrorCode StatedSideCreate(PetscObject owner, StatedSide *side)
{
  PetscFunctionBegin;
  *side = (StatedSide){.owner = owner, .period = 1, .layerRepeat = 1};
  PetscCall(ProfileCreate(PetscObjectComm(owner), ROLE_SURFACE, &side->surface));
  PetscCall(ProfileCreate(PetscObjectComm(owner), ROLE_DEFECT, &side->defect));
  PetscCall(StatedSideNameProfiles(side));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideDestroy(StatedSide *side)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < StatedProfileCount(side); i++) PetscCall(MaterialDestroy(&StatedSheetAt(side, i)->material));
  PetscCall(StatedSideResizeLayers(side, 0));
  for (StatedBody *body = side->bodies; body < side->bodies + side->bodyCount; body++) {
    PetscCall(MaterialDestroy(&body->material));
    PetscCall(ProfileDestroy(&body->outline));
    PetscCall(PetscFree(body->missing.values));
  }
  PetscCall(PetscFree(side->layers));
  PetscCall(PetscFree(side->bodies));
  PetscCall(ProfileDestroy(&side->surface));
  PetscCall(ProfileDestroy(&side->defect));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideResizeLayers(StatedSide *side, PetscInt count)
{
  const bool grows = count > side->layerCount;

  PetscFunctionBegin;
  side->changed |= count != side->layerCount;
  while (side->layerCount > count) {
    StatedLayer *layer = &side->layers[--side->layerCount];

    PetscCall(MaterialDestroy(&layer->material));
    for (PetscInt i = 0; i < 2; i++) PetscCall(MaterialDestroy(&layer->sheets[i].material));
    PetscCall(ProfileDestroy(&layer->bottom));
    PetscCall(ProfileDestroy(&layer->defect));
  }
  while (side->layerCount < count) {
    StatedLayer layer = {.thickness = NAN};

    PetscCall(ProfileCreate(PetscObjectComm(side->owner), ROLE_LAYER, &layer.bottom));
    PetscCall(ProfileCreate(PetscObjectComm(side->owner), ROLE_DEFECT, &layer.defect));
    Append(side->layers, side->layerCount, layer);
  }
  if (grows) PetscCall(StatedSideNameProfiles(side));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideAddBody(StatedSide *side)
{
  StatedBody body = {.periodic = false};

  PetscFunctionBegin;
  PetscCall(ProfileCreate(PetscObjectComm(side->owner), ROLE_BODY, &body.outline));
  Append(side->bodies, side->bodyCount, body);
  PetscCall(StatedSideNameProfiles(side));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ParseMaterials(PetscObject owner, PetscInt count, const char *const texts[], Material materials[])
{
  char part[48];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < count; i++) {
    snprintf(part, sizeof part, "layer%d_material", (int)i + 1);
    PetscCall(MaterialSet(owner, "layer_materials", part, texts[i], NULL, &materials[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetThickness(StatedSide *side, const char *name, double value, double *thickness)
{
  PetscFunctionBegin;
  CheckInput(value >= 0 && value < LARGEST_LENGTH, "-%s%s must be from 0 to 1e50, not %g", Prefix(side->owner), name,
             value);
  *thickness = value;
  side->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetLayers(StatedSide *side, PetscInt count, const char *const materials[],
                                   const PetscReal thicknesses[])
{
  Material *parsed;
  double checked;

  PetscFunctionBegin;
  CheckInput(count >= 0, "-%slayer_materials cannot have a negative number of values", Prefix(side->owner));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(StatedSideSetThickness(side, "layer_thicknesses", thicknesses[i], &checked));
  PetscCall(PetscCalloc1(count, &parsed));
  const PetscErrorCode outcome = ParseMaterials(side->owner, materials ? count : 0, materials, parsed);
  if (!outcome) PetscCall(StatedSideResizeLayers(side, count));
  for (PetscInt i = 0; i < count; i++) {
    if (!outcome) side->layers[i].thickness = thicknesses[i];
    if (!outcome && materials) PetscCall(MaterialMove(&parsed[i], &side->layers[i].material));
    PetscCall(MaterialDestroy(&parsed[i]));
  }
  PetscCall(PetscFree(parsed));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetRepeat(StatedSide *side, PetscInt repeat)
{
  PetscFunctionBegin;
  CheckInput(repeat >= 1 && repeat <= MOST_REPEATS, "-%slayer_repeat must be from 1 to %d, not %d", Prefix(side->owner),
             MOST_REPEATS, (int)repeat);
  side->changed |= repeat != side->layerRepeat;
  side->layerRepeat = repeat;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetCopies(StatedSide *side, StatedBody *body, bool periodic, RealList missing)
{
  const char *prefix = Prefix(body->outline);

  PetscFunctionBegin;
  CheckInput(periodic || !missing.count, "-%smissing needs -%speriodic", prefix, prefix);
  for (PetscInt i = 0; i < missing.count; i++)
    CheckInput(missing.values[i] == rint(missing.values[i]) && fabs(missing.values[i]) < FARTHEST_COPY,
               "-%smissing needs whole numbers below 1e8 in size, not %g", prefix, missing.values[i]);
  if (missing.values != body->missing.values) PetscCall(RealListSet(&body->missing, missing.count, missing.values));
  body->periodic = periodic;
  side->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PeriProfile StatedProfile(const StatedSide *side, PetscInt i)
{
  const PetscInt layer = i / 2 - 1, body = i - 2 * (side->layerCount + 1);

  if (layer < 0) return i ? side->defect : side->surface;
  if (body < 0) return i % 2 ? side->layers[layer].defect : side->layers[layer].bottom;
  return body < side->bodyCount ? side->bodies[body].outline : NULL;
}

StatedSheet *StatedSheetAt(const StatedSide *side, PetscInt i)
{
  const PetscInt layer = i / 2 - 1, body = i - 2 * (side->layerCount + 1);

  if (layer < 0) return (StatedSheet *)&side->sheets[i];
  return body < 0 ? &side->layers[layer].sheets[i % 2] : &side->bodies[body].sheet;
}

PetscErrorCode StatedSideNameProfiles(StatedSide *side)
{
  const char *prefix = Prefix(side->owner);
  char text[256];

  PetscFunctionBegin;
  for (int i = 0; i < StatedProfileCount(side); i++) {
    const int body = i - 2 * ((int)side->layerCount + 1);

    if (i < 2) snprintf(text, sizeof text, "%s%s", prefix, i ? "defect_" : "surface_");
    else if (body < 0) snprintf(text, sizeof text, "%slayer%d_%s", prefix, i / 2, i % 2 ? "defect_" : "");
    else snprintf(text, sizeof text, "%sbody%d_", prefix, body + 1);
    PetscCall(PetscObjectSetOptionsPrefix((PetscObject)StatedProfile(side, i), text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool StatedSideHasChanged(const StatedSide *side)
{
  for (PetscInt i = 0; i < StatedProfileCount(side); i++)
    if (StatedProfile(side, i)->changed) return true;
  return side->changed;
}

void StatedSideAcceptChanges(StatedSide *side)
{
  for (PetscInt i = 0; i < StatedProfileCount(side); i++) StatedProfile(side, i)->changed = false;
  side->changed = false;
}

static PetscErrorCode InheritMaterial(const Material *from, Material *material)
{
  PetscFunctionBegin;
  if (!from->text || (material->text && !material->inherited)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MaterialCopy(from, material));
  material->inherited = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InheritSheet(const StatedSheet *from, StatedSheet *sheet)
{
  sheet->hasSpan = from->hasSpan;
  sheet->span[0] = from->span[0];
  sheet->span[1] = from->span[1];
  return InheritMaterial(&from->material, &sheet->material);
}

PetscErrorCode StatedSideInherit(const StatedSide *left, StatedSide *right)
{
  PetscFunctionBegin;
  right->changed = true;
  right->period = left->period;
  right->layerRepeat = left->layerRepeat;
  PetscCall(ProfileInherit(left->surface, right->surface));
  PetscCall(ProfileInherit(left->defect, right->defect));
  PetscCall(StatedSideResizeLayers(right, PetscMax(left->layerCount, right->layerCount)));
  for (PetscInt i = 0; i < left->layerCount; i++) {
    right->layers[i].thickness = left->layers[i].thickness;
    right->layers[i].incoherent = left->layers[i].incoherent;
    PetscCall(InheritMaterial(&left->layers[i].material, &right->layers[i].material));
    PetscCall(ProfileInherit(left->layers[i].bottom, right->layers[i].bottom));
    PetscCall(ProfileInherit(left->layers[i].defect, right->layers[i].defect));
  }
  for (PetscInt i = 0; i < left->bodyCount; i++) {
    const StatedBody *body = &left->bodies[i];

    if (i == right->bodyCount) PetscCall(StatedSideAddBody(right));
    right->bodies[i].periodic = body->periodic;
    PetscCall(RealListSet(&right->bodies[i].missing, body->missing.count, body->missing.values));
    PetscCall(InheritMaterial(&body->material, &right->bodies[i].material));
    PetscCall(ProfileInherit(body->outline, right->bodies[i].outline));
    PetscCall(InheritSheet(&body->sheet, &right->bodies[i].sheet));
  }
  for (PetscInt i = 0; i < 2 * (left->layerCount + 1); i++)
    PetscCall(InheritSheet(StatedSheetAt(left, i), StatedSheetAt(right, i)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
