/* Finds the unit from the root's width, height and viewBox. Pixels count as no unit. */
#include "svg_page.h"
#include "svg_values.h"

#define SAME_UNIT 1e-5 /* relative: a page's size is printed with some six digits */

static PetscErrorCode ReadBox(const char *text, Sketch *sketch, Page *page)
{
  const char *next = text;
  double box[4] = {0};
  int count = 0;

  PetscFunctionBeginUser;
  while (count < LENGTH(box) && SvgTakeNumber(&next, &box[count])) count++;
  CheckSketch(sketch, count == LENGTH(box) && !*next && box[2] > 0 && box[3] > 0,
              "the viewBox '%.40s' must be four numbers: x, y, and a positive width and height", text);
  page->corner = CMPLX(box[0], box[1]);
  page->size = CMPLX(box[2], box[3]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In pixels; NaN if it is left to the viewer. */
static PetscErrorCode ReadExtent(const XmlElement *root, const char *name, Sketch *sketch, double *pixels,
                                 bool *physical)
{
  const char *text = XmlAttribute(root, name);

  PetscFunctionBeginUser;
  *pixels = NAN;
  if (!text || !strcmp(text, "auto") || strchr(text, '%')) PetscFunctionReturn(PETSC_SUCCESS);
  *pixels = SvgLength(text, NAN, physical);
  CheckSketch(sketch, *pixels > 0 && isfinite(*pixels),
              "the %s '%.40s' is no positive length in mm, cm, in, pt, pc or px; for another unit, remove the width "
              "and height, and give the coordinates in that of -unit",
              name, text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A power of ten, or a point, stays exact. */
static double RoundedUnit(double metres)
{
  const double decade = pow(10, rint(log10(metres))), point = 0.0254 / 72;

  return fabs(metres / decade - 1) < SAME_UNIT ? decade : fabs(metres / point - 1) < SAME_UNIT ? point : metres;
}

PetscErrorCode SvgReadPage(const XmlElement *root, Sketch *sketch, Page *page)
{
  const char *box = XmlAttribute(root, "viewBox"), *aspect = XmlAttribute(root, "preserveAspectRatio");
  double width, height, scale = 1;
  bool physical[2] = {false, false};

  PetscFunctionBeginUser;
  sketch->line = root->line;
  CheckSketch(sketch, !XmlAttribute(root, "transform"), "the svg element has a transform; move it to a g within");
  PetscCall(ReadExtent(root, "width", sketch, &width, &physical[0]));
  PetscCall(ReadExtent(root, "height", sketch, &height, &physical[1]));
  *page = (Page){box != NULL, 0, CMPLX(width, height), {1, -I, 0}};
  if (box) {
    PetscCall(ReadBox(box, sketch, page));
    const double across = width / creal(page->size), down = height / cimag(page->size);
    const bool stretched = aspect && strstr(aspect, "none") && fabs(down / across - 1) > SAME_UNIT;

    scale = stretched ? across : aspect && strstr(aspect, "slice") ? fmax(across, down) : fmin(across, down);
    if (stretched) page->transform.y *= down / across;
  }
  if (physical[0] || physical[1]) sketch->unit = RoundedUnit(scale * METRES_PER_PIXEL);
  CheckSketch(sketch, !(physical[0] || physical[1]) || isnormal(sketch->unit), "the page's size is out of range");
  sketch->transform = page->transform;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What 100% of this attribute stands for. */
static double Whole(const Page *page, const char *name)
{
  if (strchr(name, 'x') || !strcmp(name, "width")) return creal(page->size);
  return strchr(name, 'y') || !strcmp(name, "height") ? cimag(page->size) : cabs(page->size) / M_SQRT2;
}

PetscErrorCode SvgReadLength(const XmlElement *element, const char *name, const Page *page, Sketch *sketch,
                             double *length)
{
  const char *text = XmlAttribute(element, name);
  bool physical = false;

  PetscFunctionBeginUser;
  if (!text || !strcmp(text, "auto")) PetscFunctionReturn(PETSC_SUCCESS);
  *length = SvgLength(text, Whole(page, name), &physical);
  CheckSketch(sketch, isfinite(*length), "%s=\"%.40s\" is no length that is read; give a plain number, such as 1.5",
              name, text);
  if (physical && !page->hasBox) sketch->unit = METRES_PER_PIXEL;
  if (physical && page->hasBox)
    SketchDoubt(sketch, "a length has a unit, and as in any SVG counts 96 of the viewBox's units to the inch");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SvgReadPoint(const XmlElement *element, const char *x, const char *y, const Page *page, Sketch *sketch,
                            PetscScalar *point)
{
  double parts[2] = {0, 0};

  PetscFunctionBeginUser;
  PetscCall(SvgReadLength(element, x, page, sketch, &parts[0]));
  PetscCall(SvgReadLength(element, y, page, sketch, &parts[1]));
  *point = CMPLX(parts[0], parts[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
