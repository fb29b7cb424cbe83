/* Walks through an SVG document's groups and copies, with their transforms and inherited styles. */
#include "svg.h"
#include "svg_paint.h"
#include "svg_shapes.h"
#include "svg_values.h"
#include <strings.h>

#define ELEMENT_WORK 10 /* an element takes about as long as so many groups of DXF */

typedef struct {
  const char *id;
  PetscInt element;
} Target;

typedef struct {
  Sketch *sketch;
  Xml xml;
  Style *styles;   /* of each element */
  Target *targets; /* by id */
  PetscInt targetCount;
  Page page;
  const char *colour;
} Document;

/* What an element takes from those round it. */
typedef struct {
  Transform transform;
  Style style;
  int depth;
} Context;

static void DocumentDestroy(Document *document)
{
  XmlDestroy(&document->xml);
  FreeArray(&document->styles);
  FreeArray(&document->targets);
}

static bool IsNamed(const XmlElement *element, const char *name)
{
  return !strcmp(element->name, name);
}

static bool IsOfSvg(const XmlElement *element)
{
  return !*element->space || !strcmp(element->space, "http://www.w3.org/2000/svg");
}

/* Whether it shows nothing where it stands, as a definition or an editor's note does. */
static bool IsInert(const XmlElement *element)
{
  static const char *const names[] = {"defs",    "symbol",         "title",          "desc",    "metadata",
                                      "style",   "view",           "mask",           "marker",  "filter",
                                      "pattern", "linearGradient", "radialGradient", "clipPath"};

  for (PetscInt i = 0; i < LENGTH(names); i++)
    if (IsNamed(element, names[i])) return true;
  return !IsOfSvg(element);
}

static bool IsConditional(const XmlElement *element)
{
  return XmlAttribute(element, "requiredExtensions") || XmlAttribute(element, "systemLanguage");
}

static int CompareIds(const void *one, const void *other)
{
  return strcmp(((const Target *)one)->id, ((const Target *)other)->id);
}

static PetscErrorCode ListTargets(Document *document)
{
  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < document->xml.count; i++) {
    const char *id = XmlAttribute(&document->xml.elements[i], "id");

    if (id) Append(document->targets, document->targetCount, ((Target){id, i}));
  }
  if (document->targets) qsort(document->targets, document->targetCount, sizeof(Target), CompareIds);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawElement(Document *document, PetscInt number, Context context);

static PetscErrorCode DrawCopy(Document *document, const XmlElement *use, Context context)
{
  Sketch *sketch = document->sketch;
  const Target *first = document->targets;
  const char *link = XmlAttribute(use, "href");
  PetscScalar shift;

  PetscFunctionBeginUser;
  if (!link) link = XmlAttribute(use, "http://www.w3.org/1999/xlink href");
  const Target *target = link && *link == '#' && first
                             ? bsearch(&(Target){link + 1, 0}, first, document->targetCount, sizeof *first, CompareIds)
                             : NULL;
  CheckSketch(sketch, target, "this use refers to '%.40s', which is not in the file; put the shape itself here",
              link ? link : "");
  CheckSketch(sketch,
              (target == first || CompareIds(target, target - 1)) &&
                  (target == first + document->targetCount - 1 || CompareIds(target, target + 1)),
              "this use refers to '%.40s', which several elements have as their id; give each its own", link);
  PetscCall(SvgReadPoint(use, "x", "y", &document->page, sketch, &shift));
  context.transform = TransformCompose(context.transform, Translation(shift));
  if (IsNamed(&document->xml.elements[target->element], "symbol")) SketchOmit(sketch, "the use of a symbol");
  else PetscCall(DrawElement(document, target->element, context));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawShape(Document *document, const XmlElement *element, const Style *style)
{
  Sketch *sketch = document->sketch;
  const PetscInt legs = sketch->legCount;

  PetscFunctionBeginUser;
  if (!SvgIsPainted(style)) {
    SketchOmit(sketch, "a hidden element");
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SketchMove(sketch, 0));
  const PetscInt first = sketch->strokeCount - 1;
  PetscCall(SvgShapeNamed(element->name)(element, &document->page, sketch));
  if (sketch->legCount == legs) SketchOmit(sketch, "a shape of no size");
  PetscCall(SvgPaint(style, &document->page, first, &document->colour, sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A switch shows its first child that sets no condition. The children of a shape or a use, such as animations, are
   only reported. */
static PetscErrorCode DrawChildren(Document *document, PetscInt parent, bool isGroup, Context context)
{
  const XmlElement *elements = document->xml.elements;

  PetscFunctionBeginUser;
  for (PetscInt child = parent + 1; child < elements[parent].end; child = elements[child].end) {
    document->sketch->line = elements[child].line;
    PetscCall(SketchSpend(document->sketch, 1));
    if (IsInert(&elements[child])) continue;
    if (isGroup) PetscCall(DrawElement(document, child, context));
    else SketchOmit(document->sketch, elements[child].name);
    if (IsNamed(&elements[parent], "switch") && !IsConditional(&elements[child])) break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes on the element's transform and style, and reports its effects. */
static PetscErrorCode Enter(const XmlElement *element, const Style *own, Sketch *sketch, Context *context)
{
  char name[40];

  PetscFunctionBeginUser;
  CheckSketch(sketch, !XmlAttribute(element, "transform-origin"),
              "transform-origin is not applied; write it into the transform, as a translate before and after");
  sketch->transform = context->transform;
  PetscCall(SvgApplyTransform(element, sketch));
  context->transform = sketch->transform;
  for (int i = 0; i < STYLE_COUNT; i++) {
    if (!own->values[i] || !strcasecmp(own->values[i], "inherit")) continue;
    context->style.values[i] = own->values[i];
    snprintf(name, sizeof name, "the effect of %s", StyleNames[i]);
    if (i >= STYLE_CLIP_PATH && strcasecmp(own->values[i], "none") != 0) SketchOmit(sketch, name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawElement(Document *document, PetscInt number, Context context)
{
  Sketch *sketch = document->sketch;
  const XmlElement *element = &document->xml.elements[number];
  const bool isGroup = !number || IsNamed(element, "g") || IsNamed(element, "a") || IsNamed(element, "switch");

  PetscFunctionBeginUser;
  sketch->line = element->line;
  CheckSketch(sketch, context.depth++ < MOST_NESTING, "this element is a copy of itself, or lies more than %d deep",
              MOST_NESTING);
  PetscCall(SketchSpend(sketch, ELEMENT_WORK + (double)element->size / BYTES_PER_WORK));
  if (!SvgIsDisplayed(&document->styles[number])) SketchOmit(sketch, "a hidden element");
  else if (IsConditional(element)) SketchOmit(sketch, "an element with a condition");
  else if (!IsOfSvg(element) || (!isGroup && !IsNamed(element, "use") && !SvgShapeNamed(element->name)))
    SketchOmit(sketch, IsNamed(element, "svg") ? "a nested svg" : element->name);
  else {
    PetscCall(Enter(element, &document->styles[number], sketch, &context));
    if (IsNamed(element, "use")) PetscCall(DrawCopy(document, element, context));
    else if (!isGroup) PetscCall(DrawShape(document, element, &context.style));
    PetscCall(DrawChildren(document, number, isGroup, context));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SvgDraw(const char *text, Sketch *sketch)
{
  Owned(DocumentDestroy) Document document = {.sketch = sketch};
  const Style initial = {.values = {[STYLE_FILL] = "black", [STYLE_STROKE] = "none"}};

  PetscFunctionBeginUser;
  PetscCall(XmlParse(text, sketch, &document.xml));
  const XmlElement *root = document.xml.elements;
  sketch->line = root->line;
  CheckSketch(sketch, IsOfSvg(root) && IsNamed(root, "svg"),
              "the document is '%.40s', and not an SVG; save the drawing as a file of its own", root->name);
  PetscCall(PetscCalloc1(document.xml.count, &document.styles));
  PetscCall(SvgFindStyles(&document.xml, sketch, document.styles));
  PetscCall(ListTargets(&document));
  PetscCall(SvgReadPage(root, sketch, &document.page));
  PetscCall(DrawElement(&document, 0, (Context){sketch->transform, initial, 0}));
  PetscFunctionReturn(PETSC_SUCCESS);
}
