/* Stores the structure of one side, and copies it from the left of a junction to the right. */
#include "side.h"
#include "geometry/shapes.h"

#define MOST_REPEATS 1000 /* of the layers or coatings; more are taken for a mistake in the input */
#define FARTHEST_COPY 1e8 /* the number of a missing one, well within the range of an int */

const char *const GrowthNames[] = {"normal", "vertical", NULL};

PetscErrorCode StatedSideCreate(PetscObject owner, StatedSide *side)
{
  PetscFunctionBegin;
  *side = (StatedSide){.owner = owner, .period = 1, .layerRepeat = 1, .coatingRepeat = 1};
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
  PetscCall(StatedSideResizeCoatings(side, 0));
  PetscCall(PetscFree(side->coatings));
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

PetscErrorCode StatedSideResizeCoatings(StatedSide *side, PetscInt count)
{
  PetscFunctionBegin;
  side->changed |= count != side->coatingCount;
  while (side->coatingCount > count) PetscCall(MaterialDestroy(&side->coatings[--side->coatingCount].material));
  while (side->coatingCount < count) Append(side->coatings, side->coatingCount, (StatedCoating){.thickness = NAN});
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

typedef struct {
  PetscInt count;
  Material *all;
} Materials;

static void MaterialsDestroy(Materials *materials)
{
  for (PetscInt i = 0; i < materials->count; i++) (void)MaterialDestroy(&materials->all[i]);
  FreeArray(&materials->all);
}

/* Checks a list of layers or coatings, as `stem` says, and reads its materials unless the texts are NULL. */
static PetscErrorCode ParseList(StatedSide *side, const char *stem, PetscInt count, const char *const texts[],
                                const PetscReal thicknesses[], Materials *materials)
{
  char option[32], part[48];
  double checked;

  PetscFunctionBegin;
  CheckInput(count >= 0, "-%s%s_materials cannot have a negative number of values", Prefix(side->owner), stem);
  snprintf(option, sizeof option, "%s_thicknesses", stem);
  for (PetscInt i = 0; i < count; i++) PetscCall(StatedSideSetThickness(side, option, thicknesses[i], &checked));
  PetscCall(PetscCalloc1(count, &materials->all));
  materials->count = count;
  snprintf(option, sizeof option, "%s_materials", stem);
  for (PetscInt i = 0; i < count && texts; i++) {
    snprintf(part, sizeof part, "%s%d_material", stem, (int)i + 1);
    PetscCall(MaterialSet(side->owner, option, part, texts[i], NULL, &materials->all[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetLayers(StatedSide *side, PetscInt count, const char *const materials[],
                                   const PetscReal thicknesses[])
{
  Owned(MaterialsDestroy) Materials parsed = {0};

  PetscFunctionBegin;
  PetscCall(ParseList(side, "layer", count, materials, thicknesses, &parsed));
  PetscCall(StatedSideResizeLayers(side, count));
  for (PetscInt i = 0; i < count; i++) {
    side->layers[i].thickness = thicknesses[i];
    if (materials) PetscCall(MaterialMove(&parsed.all[i], &side->layers[i].material));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetCoatings(StatedSide *side, PetscInt count, const char *const materials[],
                                     const PetscReal thicknesses[])
{
  Owned(MaterialsDestroy) Materials parsed = {0};

  PetscFunctionBegin;
  PetscCall(ParseList(side, "coating", count, materials, thicknesses, &parsed));
  PetscCall(StatedSideResizeCoatings(side, count));
  for (PetscInt i = 0; i < count; i++) {
    side->coatings[i].thickness = thicknesses[i];
    if (materials) PetscCall(MaterialMove(&parsed.all[i], &side->coatings[i].material));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedSideSetRepeat(StatedSide *side, const char *name, PetscInt value, PetscInt *repeat)
{
  PetscFunctionBegin;
  CheckInput(value >= 1 && value <= MOST_REPEATS, "-%s%s must be from 1 to %d, not %d", Prefix(side->owner), name,
             MOST_REPEATS, (int)value);
  side->changed |= value != *repeat;
  *repeat = value;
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

static PetscErrorCode InheritCoatings(const StatedSide *left, StatedSide *right)
{
  PetscFunctionBegin;
  right->coatingRepeat = left->coatingRepeat;
  right->growth = left->growth;
  PetscCall(StatedSideResizeCoatings(right, PetscMax(left->coatingCount, right->coatingCount)));
  for (PetscInt i = 0; i < left->coatingCount; i++) {
    right->coatings[i].thickness = left->coatings[i].thickness;
    PetscCall(InheritMaterial(&left->coatings[i].material, &right->coatings[i].material));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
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
  PetscCall(InheritCoatings(left, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}
