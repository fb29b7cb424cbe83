/* Reads the materials, the thicknesses of layers and coatings, and the bodies' copies. A material that is named as
   before is not read again, so that a sweep sees one state of its file. */
#include "structure_options.h"

static bool IsSameText(const char *one, const char *other)
{
  return one && other ? !strcmp(one, other) : one == other;
}

/* An entry of -layer_materials or -coating_materials. */
typedef struct {
  const char *option, *text; /* the text is NULL if there is none */
} Listed;

/* The option `name` gives the material, or else the listed entry does. The columns that were named for a file are
 * dropped when the material changes. */
static PetscErrorCode MaterialOptions(StatedSide *side, OptionItems items, const char *name, const char *help,
                                      const char *call, Listed listed, Material *material)
{
  const char *own = NULL, *columns = NULL;
  char columnsName[64];

  PetscFunctionBegin;
  snprintf(columnsName, sizeof columnsName, "%s_columns", name);
  PetscCall(OptionText(items, name, help, call, &own));
  PetscCall(OptionText(items, columnsName, "What the columns of that material's file hold, such as eV,n,k",
                       "PeriScatSetMaterialFile", &columns));
  if (!own && !listed.text && !columns) PetscFunctionReturn(PETSC_SUCCESS);
  const char *text = own ? own : listed.text ? listed.text : MaterialText(material);
  const bool same = IsSameText(text, material->text);
  material->inherited = false;
  if (same && (!columns || IsSameText(columns, material->columns))) PetscFunctionReturn(PETSC_SUCCESS);
  side->changed = true;
  PetscCall(
      MaterialSet(side->owner, own || !listed.text ? name + 1 : listed.option, name + 1, text, columns, material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The options that give the list of layers, or of coatings. */
typedef struct {
  const char *stem, *call, *repeatCall;
  const char *help; /* of its materials */
} ListNames;

static const ListNames layerNames = {"layer", "PeriScatSetLayers", "PeriScatSetLayerRepeat",
                                     "The layers' materials, from the top down"},
                       coatingNames = {"coating", "PeriScatSetCoatings", "PeriScatSetCoatingRepeat",
                                       "The materials of films on all that faces the cover, from the inside out"};

/* What those options say. */
typedef struct {
  const ListNames *names;
  PetscInt count;
  char *materials, *unread; /* the text, or NULL; it is cut up at its commas */
  RealList thicknesses;
} List;

static void ListDestroy(List *list)
{
  FreeArray(&list->materials);
  RealListDestroy(&list->thicknesses);
}

/* The list keeps its count unless its materials are given. */
static PetscErrorCode ListOptions(StatedSide *side, OptionItems items, List *list, PetscInt *repeat)
{
  const char *prefix = Prefix(side->owner), *stem = list->names->stem, *text = NULL;
  PetscInt times = *repeat;
  char name[48];

  PetscFunctionBegin;
  snprintf(name, sizeof name, "-%s_materials", stem);
  PetscCall(OptionText(items, name, list->names->help, list->names->call, &text));
  snprintf(name, sizeof name, "-%s_thicknesses", stem);
  PetscCall(OptionList(items, name, "The thickness of each entry in that list", list->names->call, &list->thicknesses));
  PetscCall(PetscStrallocpy(text, &list->materials));
  list->unread = list->materials;
  if (text) list->count = 1;
  for (; text && *text; text++) list->count += *text == ',';
  CheckInput(!list->thicknesses.values || list->thicknesses.count == list->count,
             "-%s%s_thicknesses has %d values, and needs one for each of the %d of -%s%s_materials", prefix, stem,
             (int)list->thicknesses.count, (int)list->count, prefix, stem);
  snprintf(name, sizeof name, "-%s_repeat", stem);
  PetscCall(OptionInteger(items, name, "Repeats that list so many times, up to 1000", list->names->repeatCall, &times));
  CheckInput(list->count || times == *repeat, "-%s%s_repeat needs -%s%s_materials", prefix, stem, prefix, stem);
  PetscCall(StatedSideSetRepeat(side, name + 1, times, repeat));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the list's next entry, number i, unless options of its own replace it. */
static PetscErrorCode EntryOptions(StatedSide *side, OptionItems items, List *list, PetscInt i, Material *material,
                                   double *thickness)
{
  const char *stem = list->names->stem;
  char name[48], whole[32], help[64];

  PetscFunctionBegin;
  snprintf(name, sizeof name, "-%s%d_material", stem, (int)i + 1);
  snprintf(whole, sizeof whole, "%s_materials", stem);
  snprintf(help, sizeof help, "Replaces its entry in -%s", whole);
  PetscCall(MaterialOptions(side, items, name, help, list->names->call, (Listed){whole, strsep(&list->unread, ",")},
                            material));
  snprintf(name, sizeof name, "-%s%d_thickness", stem, (int)i + 1);
  snprintf(whole, sizeof whole, "%s_thicknesses", stem);
  snprintf(help, sizeof help, "Replaces its entry in -%s", whole);
  if (list->thicknesses.values) PetscCall(StatedSideSetThickness(side, whole, list->thicknesses.values[i], thickness));
  double own = *thickness;
  PetscCall(OptionReal(items, name, help, list->names->call, &own));
  if (!isnan(own)) PetscCall(StatedSideSetThickness(side, name + 1, own, thickness));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LayerOptions(StatedSide *side, OptionItems items)
{
  Owned(ListDestroy) List list = {.names = &layerNames, .count = side->layerCount};
  char name[48];

  PetscFunctionBegin;
  PetscCall(ListOptions(side, items, &list, &side->layerRepeat));
  PetscCall(StatedSideResizeLayers(side, list.count));
  for (PetscInt i = 0; i < list.count; i++) {
    StatedLayer *layer = &side->layers[i];
    bool incoherent = layer->incoherent;

    PetscCall(EntryOptions(side, items, &list, i, &layer->material, &layer->thickness));
    snprintf(name, sizeof name, "-layer%d_incoherent", (int)i + 1);
    PetscCall(OptionFlag(items, name,
                         "Powers add across this thick flat layer, as in a wafer; the results are efficiencies only",
                         "PeriScatSetLayerIncoherent", &incoherent));
    side->changed |= incoherent != layer->incoherent;
    layer->incoherent = incoherent;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CoatingOptions(StatedSide *side, OptionItems items)
{
  Owned(ListDestroy) List list = {.names = &coatingNames, .count = side->coatingCount};
  int growth = side->growth;

  PetscFunctionBegin;
  PetscCall(ListOptions(side, items, &list, &side->coatingRepeat));
  PetscCall(StatedSideResizeCoatings(side, list.count));
  for (PetscInt i = 0; i < list.count; i++)
    PetscCall(EntryOptions(side, items, &list, i, &side->coatings[i].material, &side->coatings[i].thickness));
  PetscCall(OptionChoice(items, "-coating_growth", "Whether films grow along the normal, or by evaporation from above",
                         "PeriScatSetCoatingGrowth", GrowthNames, &growth));
  CheckInput(list.count || growth == (int)side->growth, "-%scoating_growth needs -%scoating_materials",
             Prefix(side->owner), Prefix(side->owner));
  side->changed |= growth != (int)side->growth;
  side->growth = (PeriGrowth)growth;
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
  PetscCall(MaterialOptions(side, items, name, "The body's material, as for -substrate", "PeriScatSetBody", (Listed){0},
                            &body->material));
  snprintf(name, sizeof name, "-body%d_periodic", (int)i + 1);
  PetscCall(OptionFlag(items, name, "Repeat the body in every period", "PeriScatSetBody", &periodic));
  snprintf(name, sizeof name, "-body%d_missing", (int)i + 1);
  PetscCall(OptionList(items, name, "The periods in which to leave it out; the body as given is in period 0",
                       "PeriScatSetBody", &missing));
  const PetscErrorCode outcome = StatedSideSetCopies(side, body, periodic, missing.values ? missing : body->missing);
  PetscCall(PetscFree(missing.values));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StructureOptions(StatedSide *side, OptionItems items)
{
  char name[48];

  PetscFunctionBegin;
  PetscCall(LayerOptions(side, items));
  for (PetscInt i = 0; i <= side->bodyCount; i++) {
    const char *type = NULL;

    snprintf(name, sizeof name, "-body%d_type", (int)i + 1);
    if (i == side->bodyCount)
      PetscCall(OptionText(items, name, "Adds a body: circle, ellipse, rectangle, polygon or file",
                           "PeriProfileSetType", &type));
    if (type) PetscCall(StatedSideAddBody(side));
    if (i < side->bodyCount) PetscCall(BodyOptions(side, items, i));
  }
  PetscCall(CoatingOptions(side, items));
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
  PetscCall(
      MaterialOptions(&problem->left, items, "-cover",
                      "The cover's material, in place of -index; a fluid such as fluid:343:1.2 makes the wave sound",
                      "PeriScatSetCover", (Listed){0}, &problem->cover));
  PetscCall(MaterialOptions(
      &problem->left, items, "-substrate",
      "The material beneath everything: conductor, the default; an index such as 1.5 or 0.22+6.71i; eps:-33.2+1.2i; a "
      "name such as gold; drude:1:9:0.07; eps:2:mu:3; impedance:1.5+0.8i; fluid:1500:1000; rigid; or a file",
      "PeriScatSetSubstrate", (Listed){0}, &problem->substrate));
  PetscFunctionReturn(PETSC_SUCCESS);
}
