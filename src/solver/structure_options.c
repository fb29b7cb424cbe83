/* Reads the materials, the layers' thicknesses and the bodies' copies. A material that is named as before is not read
   again, so that a sweep sees one state of its file. */
#include "structure_options.h"

static bool IsSameText(const char *one, const char *other)
{
  return one && other ? !strcmp(one, other) : one == other;
}

/* The option `name` gives the material; or else `listed` does, an entry of -layer_materials, which may be NULL. The
   columns that were named for a file are dropped when the material changes. */
static PetscErrorCode MaterialOptions(StatedSide *side, OptionItems items, const char *name, const char *help,
                                      const char *call, const char *listed, Material *material)
{
  const char *own = NULL, *columns = NULL;
  char columnsName[64];

  PetscFunctionBegin;
  snprintf(columnsName, sizeof columnsName, "%s_columns", name);
  PetscCall(OptionText(items, name, help, call, &own));
  PetscCall(OptionText(items, columnsName, "What the columns of that file hold, such as eV,n,k",
                       "PeriScatSetMaterialFile", &columns));
  if (!own && !listed && !columns) PetscFunctionReturn(PETSC_SUCCESS);
  const char *text = own ? own : listed ? listed : MaterialText(material);
  const bool same = IsSameText(text, material->text);
  material->inherited = false;
  if (same && (!columns || IsSameText(columns, material->columns))) PetscFunctionReturn(PETSC_SUCCESS);
  side->changed = true;
  PetscCall(MaterialSet(side->owner, own || !listed ? name + 1 : "layer_materials", name + 1, text, columns, material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LayerOptions(StatedSide *side, OptionItems items, PetscInt i, const char *listed,
                                   double thickness)
{
  StatedLayer *layer = &side->layers[i];
  bool incoherent = layer->incoherent;
  char name[48];

  PetscFunctionBegin;
  snprintf(name, sizeof name, "-layer%d_material", (int)i + 1);
  PetscCall(MaterialOptions(side, items, name, "Replaces its entry in -layer_materials", "PeriScatSetLayers", listed,
                            &layer->material));
  if (!isnan(thickness)) PetscCall(StatedSideSetThickness(side, "layer_thicknesses", thickness, &layer->thickness));
  snprintf(name, sizeof name, "-layer%d_thickness", (int)i + 1);
  thickness = layer->thickness;
  PetscCall(OptionReal(items, name, "Replaces its entry in -layer_thicknesses", "PeriScatSetLayers", &thickness));
  if (!isnan(thickness)) PetscCall(StatedSideSetThickness(side, name + 1, thickness, &layer->thickness));
  snprintf(name, sizeof name, "-layer%d_incoherent", (int)i + 1);
  PetscCall(OptionFlag(items, name, "It is thick and flat, and powers add across it", "PeriScatSetLayerIncoherent",
                       &incoherent));
  side->changed |= incoherent != layer->incoherent;
  layer->incoherent = incoherent;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `materials` is the text of -layer_materials, or NULL. It is cut up at its commas. */
static PetscErrorCode SetLayers(StatedSide *side, OptionItems items, char *materials, RealList thicknesses)
{
  const char *prefix = Prefix(side->owner);
  PetscInt count = materials ? 1 : side->layerCount;

  PetscFunctionBegin;
  for (const char *next = materials; next && *next; next++) count += *next == ',';
  CheckInput(!thicknesses.values || thicknesses.count == count,
             "-%slayer_thicknesses has %d values, and needs one for each of the %d of -%slayer_materials", prefix,
             (int)thicknesses.count, (int)count, prefix);
  PetscCall(StatedSideResizeLayers(side, count));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(LayerOptions(side, items, i, strsep(&materials, ","), thicknesses.values ? thicknesses.values[i] : NAN));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode BodyOptions(StatedSide *side, OptionItems items, PetscInt i)
{
  StatedBody *body = &side->bodies[i];
  bool periodic = body->periodic;
  RealList missing;
  char name[48];

  PetscFunctionBegin;
  snprintf(name, sizeof name, "-body%d_material", (int)i + 1);
  PetscCall(
      MaterialOptions(side, items, name, "Its material, as for -substrate", "PeriScatSetBody", NULL, &body->material));
  snprintf(name, sizeof name, "-body%d_periodic", (int)i + 1);
  PetscCall(OptionFlag(items, name, "Repeat it in every period", "PeriScatSetBody", &periodic));
  snprintf(name, sizeof name, "-body%d_missing", (int)i + 1);
  PetscCall(OptionList(items, name, "The copies to leave out; the one given is 0", "PeriScatSetBody", &missing));
  const PetscErrorCode outcome = StatedSideSetCopies(side, body, periodic, missing.values ? missing : body->missing);
  PetscCall(PetscFree(missing.values));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StructureOptions(StatedSide *side, OptionItems items)
{
  const char *listed = NULL;
  char *materials, name[48];
  RealList thicknesses;
  PetscInt repeat = side->layerRepeat;

  PetscFunctionBegin;
  PetscCall(
      OptionText(items, "-layer_materials", "The layers' materials, from the top down", "PeriScatSetLayers", &listed));
  PetscCall(OptionList(items, "-layer_thicknesses", "Their thicknesses", "PeriScatSetLayers", &thicknesses));
  PetscCall(PetscStrallocpy(listed, &materials));
  const PetscErrorCode outcome = SetLayers(side, items, materials, thicknesses);
  PetscCall(PetscFree(materials));
  PetscCall(PetscFree(thicknesses.values));
  PetscCall(outcome);
  PetscCall(
      OptionInteger(items, "-layer_repeat", "That list of layers so many times", "PeriScatSetLayerRepeat", &repeat));
  CheckInput(side->layerCount || repeat == side->layerRepeat, "-%slayer_repeat needs -%slayer_materials",
             Prefix(side->owner), Prefix(side->owner));
  PetscCall(StatedSideSetRepeat(side, repeat));
  for (PetscInt i = 0; i <= side->bodyCount; i++) {
    const char *type = NULL;

    snprintf(name, sizeof name, "-body%d_type", (int)i + 1);
    if (i == side->bodyCount)
      PetscCall(OptionText(items, name, "Adds a body: circle, ellipse, rectangle, polygon or file",
                           "PeriProfileSetType", &type));
    if (type) PetscCall(StatedSideAddBody(side));
    if (i < side->bodyCount) PetscCall(BodyOptions(side, items, i));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode HalfSpaceOptions(Problem *problem, OptionItems items)
{
  const char *prefix = Prefix(problem->owner);
  PetscBool index, cover;

  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(items->options, items->prefix, "-index", &index));
  PetscCall(PetscOptionsHasName(items->options, items->prefix, "-cover", &cover));
  CheckInput(!index || !cover, "give only one of -%sindex and -%scover", prefix, prefix);
  if (index) PetscCall(MaterialDestroy(&problem->cover));
  PetscCall(MaterialOptions(&problem->left, items, "-cover",
                            "A medium, in place of -index; fluid:343:1.2 makes the wave sound", "PeriScatSetCover",
                            NULL, &problem->cover));
  PetscCall(
      MaterialOptions(&problem->left, items, "-substrate",
                      "conductor, the default; an index such as 1.5 or 0.22+6.71i; eps:-33.2+1.2i; a name such as "
                      "gold; drude:1:9:0.07; eps:2:mu:3; impedance:1.5+0.8i; fluid:1500:1000; rigid; or a file",
                      "PeriScatSetSubstrate", NULL, &problem->substrate));
  PetscFunctionReturn(PETSC_SUCCESS);
}
