/* Walks through a DXF file's entities, with its unit, its layers and its blocks. */
#include "dxf.h"
#include "dxf_curves.h"

enum { CODE_VARIABLE = 9, CODE_INVISIBLE = 60, CODE_COLOUR = 62, CODE_PAPER_SPACE = 67 };
enum { CODE_X_SCALE = 41, CODE_Y_SCALE, CODE_COLUMN_STEP = 44, CODE_ROW_STEP, CODE_ROTATION = 50 };
enum { CODE_COLUMNS = 70, CODE_ROWS };
enum { FLAG_FROZEN = 1, FLAG_EXTERNAL = 4 };

/* A layer or a block. */
typedef struct {
  const char *name;
  const Group *record;
  bool isFrozen, isOff; /* of a layer */
} Definition;

typedef struct {
  PetscInt count;
  Definition *at; /* by name */
} Definitions;

typedef struct {
  Sketch *sketch;
  Group *groups;
  Definitions layers, blocks;
  const char *firstLayer; /* that a curve was drawn on */
} Document;

/* Where a list of entities is drawn. */
typedef struct {
  Transform transform;
  const char *layer; /* which stands for layer 0 */
  int depth;
} Placement;

static void DocumentDestroy(Document *document)
{
  FreeArray(&document->groups);
  FreeArray(&document->layers.at);
  FreeArray(&document->blocks.at);
}

static int CompareNames(const void *one, const void *other)
{
  return strcasecmp(((const Definition *)one)->name, ((const Definition *)other)->name);
}

static const Definition *LookUp(Definitions list, const char *name)
{
  return list.count ? bsearch(&(Definition){.name = name}, list.at, list.count, sizeof *list.at, CompareNames) : NULL;
}

static PetscErrorCode ListDefinitions(const Group *groups, const char *kind, Definitions *list)
{
  PetscFunctionBeginUser;
  for (const Group *record = groups; !DxfIs(record, "EOF"); record = DxfNext(record))
    if (DxfIs(record, kind))
      Append(list->at, list->count,
             ((Definition){DxfText(record, CODE_NAME, ""), record, DxfHasFlag(record, FLAG_FROZEN),
                           DxfNumber(record, CODE_COLOUR, 0) < 0}));
  if (list->count) qsort(list->at, list->count, sizeof *list->at, CompareNames);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadUnit(const Group *header, Sketch *sketch)
{
  static const double metres[] = {0,       2.54e-2, 0.3048, 1609.344, 1e-3, 1e-2, 1,   1e3, 2.54e-8,
                                  2.54e-5, 0.9144,  1e-10,  1e-9,     1e-6, 0.1,  1e1, 1e2};

  PetscFunctionBeginUser;
  for (const Group *group = header + 1; group->code; group++) {
    if (group->code != CODE_VARIABLE || !DxfIs(group, "$INSUNITS")) continue;
    const double number = group[1].number;

    sketch->line = group[1].line;
    CheckSketch(sketch, number >= 0 && number < LENGTH(metres) && number == rint(number),
                "$INSUNITS %.40s is no unit that is read; set it to 13 for um, 12 for nm or 0 for none", group[1].text);
    sketch->unit = metres[(int)number];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawEntities(Document *document, const Group *before, Placement placement);

/* Draws the block in each of its rows and columns, whose steps are turned with it but not scaled. */
static PetscErrorCode DrawInsert(Document *document, const Group *insert, Placement placement)
{
  Sketch *sketch = document->sketch;
  const char *name = DxfText(insert, CODE_NAME, "");
  const Definition *block = LookUp(document->blocks, name);
  const PetscScalar turn = DirectionOfDegrees(DxfNumber(insert, CODE_ROTATION, 0));
  const double columns = fmax(1, DxfNumber(insert, CODE_COLUMNS, 1)), rows = fmax(1, DxfNumber(insert, CODE_ROWS, 1));
  const PetscScalar step = CMPLX(DxfNumber(insert, CODE_COLUMN_STEP, 0), DxfNumber(insert, CODE_ROW_STEP, 0));
  Transform own = {DxfNumber(insert, CODE_X_SCALE, 1), I * DxfNumber(insert, CODE_Y_SCALE, 1), 0};

  PetscFunctionBeginUser;
  CheckSketch(sketch, block, "the block '%.40s' is not in the file; export it again, with its blocks", name);
  CheckSketch(sketch, placement.depth++ < MOST_NESTING, "the block '%.40s' holds itself, or lies more than %d deep",
              name, MOST_NESTING);
  PetscCall(SketchSpend(sketch, columns * rows));
  PetscCall(DxfEnterPlane(insert, sketch));
  const Transform frame =
      TransformCompose(sketch->transform, (Transform){turn, I * turn, DxfPoint(insert, CODE_POINT)});
  PetscCall(DxfVisit(block->record, sketch));
  if (DxfHasFlag(block->record, FLAG_EXTERNAL)) SketchOmit(sketch, "a block in another file");
  own = TransformCompose(own, Translation(-DxfPoint(block->record, CODE_POINT)));
  const Group *last = DxfNext(block->record) - 1; /* of its own groups, to pass over them only once */
  for (int row = 0; row < rows; row++)
    for (int column = 0; column < columns; column++) {
      const Transform cell = Translation(CMPLX(column * creal(step), row * cimag(step)));

      placement.transform = TransformCompose(frame, TransformCompose(cell, own));
      PetscCall(DrawEntities(document, last, placement));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Why the model does not show the entity, or NULL. A layer that is off hides no part of a block on another layer. */
static const char *WhyHidden(const Group *entity, const Definition *layer)
{
  if (DxfNumber(entity, CODE_PAPER_SPACE, 0) != 0) return "an entity in paper space";
  if (DxfNumber(entity, CODE_INVISIBLE, 0) != 0) return "an invisible entity";
  if (layer && (layer->isFrozen || (layer->isOff && !DxfIs(entity, "INSERT")))) return "an entity on a hidden layer";
  return NULL;
}

static PetscErrorCode DrawEntity(Document *document, const Group *entity, Placement placement)
{
  Sketch *sketch = document->sketch;
  const char *layer = DxfText(entity, CODE_LAYER, "0");
  const PetscInt legs = sketch->legCount;

  PetscFunctionBeginUser;
  if (strcmp(layer, "0") != 0) placement.layer = layer;
  const char *hidden = WhyHidden(entity, LookUp(document->layers, placement.layer));
  sketch->transform = placement.transform;
  if (hidden) SketchOmit(sketch, hidden);
  else if (DxfIs(entity, "INSERT")) PetscFunctionReturn(DrawInsert(document, entity, placement));
  else PetscCall(DxfDrawCurve(entity, sketch));
  if (sketch->legCount == legs) PetscFunctionReturn(PETSC_SUCCESS);
  if (!document->firstLayer) document->firstLayer = placement.layer;
  if (strcasecmp(document->firstLayer, placement.layer) != 0)
    SketchDoubt(sketch, "this curve is on another layer than the first, but all are one body of one material; turn off "
                        "the layers that are not part of it");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Draws those after this group, up to the end of their block or section. A polyline draws its own vertices. */
static PetscErrorCode DrawEntities(Document *document, const Group *before, Placement placement)
{
  bool inPolyline = false;

  PetscFunctionBeginUser;
  for (const Group *entity = DxfNext(before); !DxfIs(entity, "ENDBLK") && !DxfIs(entity, "ENDSEC");
       entity = DxfNext(entity)) {
    inPolyline &= DxfIs(entity, "VERTEX");
    PetscCall(DxfVisit(entity, document->sketch));
    if (!inPolyline && !DxfIs(entity, "SEQEND")) PetscCall(DrawEntity(document, entity, placement));
    inPolyline |= DxfIs(entity, "POLYLINE");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DxfDraw(char *text, Sketch *sketch)
{
  Owned(DocumentDestroy) Document document = {.sketch = sketch};

  PetscFunctionBeginUser;
  PetscCall(DxfSplit(text, sketch, &document.groups));
  PetscCall(ListDefinitions(document.groups, "LAYER", &document.layers));
  PetscCall(ListDefinitions(document.groups, "BLOCK", &document.blocks));
  for (const Group *record = document.groups; !DxfIs(record, "EOF"); record = DxfNext(record)) {
    const char *section = DxfIs(record, "SECTION") ? DxfText(record, CODE_NAME, "") : "";

    if (!strcasecmp(section, "HEADER")) PetscCall(ReadUnit(record, sketch));
    if (!strcasecmp(section, "ENTITIES"))
      PetscCall(DrawEntities(&document, record, (Placement){Translation(0), "0", 0}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
