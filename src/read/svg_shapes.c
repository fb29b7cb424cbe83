/* Draws rect, circle, ellipse, line, polyline, polygon and path. */
#include "svg_shapes.h"
#include "svg_path.h"
#include "svg_values.h"

/* One of rx and ry stands for both. */
static PetscErrorCode ReadRadii(const XmlElement *element, const Page *page, Sketch *sketch, double radii[2])
{
  const bool round = !strcmp(element->name, "circle");

  PetscFunctionBeginUser;
  radii[0] = radii[1] = NAN;
  PetscCall(SvgReadLength(element, round ? "r" : "rx", page, sketch, &radii[0]));
  if (!round) PetscCall(SvgReadLength(element, "ry", page, sketch, &radii[1]));
  for (int i = 0; i < 2; i++)
    if (isnan(radii[i])) radii[i] = isnan(radii[1 - i]) ? 0 : radii[1 - i];
  CheckSketch(sketch, radii[0] >= 0 && radii[1] >= 0, "this %s has a negative radius", element->name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawEllipse(const XmlElement *element, const Page *page, Sketch *sketch)
{
  PetscScalar centre;
  double radii[2];

  PetscFunctionBeginUser;
  PetscCall(SvgReadPoint(element, "cx", "cy", page, sketch, &centre));
  PetscCall(ReadRadii(element, page, sketch, radii));
  if (radii[0] > 0 && radii[1] > 0) PetscCall(SketchEllipse(sketch, centre, radii[0], I * radii[1], 2 * M_PI));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each corner is a quarter of an ellipse, from the side that comes in to the one that goes out. */
static PetscErrorCode DrawRectangle(const XmlElement *element, const Page *page, Sketch *sketch)
{
  PetscScalar low, size;
  double radii[2];

  PetscFunctionBeginUser;
  PetscCall(SvgReadPoint(element, "x", "y", page, sketch, &low));
  PetscCall(SvgReadPoint(element, "width", "height", page, sketch, &size));
  PetscCall(ReadRadii(element, page, sketch, radii));
  CheckSketch(sketch, creal(size) >= 0 && cimag(size) >= 0, "this rect has a negative width or height");
  if (creal(size) == 0 || cimag(size) == 0) PetscFunctionReturn(PETSC_SUCCESS);
  const bool rounded = radii[0] > 0 && radii[1] > 0;
  const double across = rounded ? fmin(radii[0], creal(size) / 2) : 0,
               down = rounded ? fmin(radii[1], cimag(size) / 2) : 0;
  const PetscScalar corners[] = {low + creal(size), low + size, low + I * cimag(size), low};
  const PetscScalar reaches[] = {across, I * down, -across, -I * down, across};

  PetscCall(SketchMove(sketch, low + across));
  for (int i = 0; i < LENGTH(corners); i++) {
    const Bend quarter = {BEND_ELLIPTIC, -reaches[i + 1], reaches[i], M_PI_2, 0};

    PetscCall(SketchLine(sketch, corners[i] - reaches[i]));
    if (rounded) PetscCall(SketchBend(sketch, quarter, corners[i] + reaches[i + 1]));
  }
  SketchClose(sketch);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawLine(const XmlElement *element, const Page *page, Sketch *sketch)
{
  PetscScalar from, to;

  PetscFunctionBeginUser;
  PetscCall(SvgReadPoint(element, "x1", "y1", page, sketch, &from));
  PetscCall(SvgReadPoint(element, "x2", "y2", page, sketch, &to));
  PetscCall(SketchMove(sketch, from));
  PetscCall(SketchLine(sketch, to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawPoints(const XmlElement *element, const Page *page, Sketch *sketch)
{
  const char *next = XmlAttribute(element, "points");
  bool started = false;

  PetscFunctionBeginUser;
  for (double x, y; next && next[strspn(next, SVG_BLANKS)]; started = true) {
    const char *pair = next;

    CheckSketch(sketch, SvgTakeNumber(&next, &x) && SvgTakeNumber(&next, &y),
                "the points are damaged at '%.40s'; give pairs of plain numbers", pair);
    PetscCall((started ? SketchLine : SketchMove)(sketch, CMPLX(x, y)));
  }
  if (started && !strcmp(element->name, "polygon")) SketchClose(sketch);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawPath(const XmlElement *element, const Page *page, Sketch *sketch)
{
  const char *data = XmlAttribute(element, "d");

  return data ? SvgDrawPath(data, sketch) : PETSC_SUCCESS;
}

SvgShape SvgShapeNamed(const char *name)
{
  static const struct {
    const char *name;
    SvgShape draw;
  } shapes[] = {{"rect", DrawRectangle},  {"circle", DrawEllipse}, {"ellipse", DrawEllipse}, {"line", DrawLine},
                {"polyline", DrawPoints}, {"polygon", DrawPoints}, {"path", DrawPath}};

  for (PetscInt i = 0; i < LENGTH(shapes); i++)
    if (!strcmp(name, shapes[i].name)) return shapes[i].draw;
  return NULL;
}
