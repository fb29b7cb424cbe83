/* Draws bodies, clockwise about their centres: circle, ellipse, rectangle, polygon and file. */
#include "shapes_closed.h"
#include "crossing.h"
#include "fit.h"
#include "read/units.h"

static PetscErrorCode EllipsePoint(const void *context, double angle, PetscScalar *z)
{
  const double *halves = context;

  *z = CMPLX(-halves[0] * cos(angle), halves[1] * sin(angle));
  return PETSC_SUCCESS;
}

static PetscErrorCode DrawOval(double width, double height, Curve *curve)
{
  const double halves[2] = {width / 2, height / 2};
  const Fit fit = {.point = EllipsePoint, .context = halves, .name = "the ellipse"};

  PetscFunctionBegin;
  PetscCall(CurveAppendFit(curve, &fit, 0, M_PI));
  PetscCall(CurveAppendFit(curve, &fit, -M_PI, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawCircle(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  return DrawOval(2 * profile->parameters[0], 2 * profile->parameters[0], curve);
}

const Shape ShapeCircle = {.name = PERIPROFILECIRCLE,
                           .extent = EXTENT_CLOSED,
                           .draw = DrawCircle,
                           .parameters = {{"radius", "Its radius", NAN, true, false}}};

static PetscErrorCode SizeOption(PeriProfile profile, OptionItems items)
{
  double size[2];
  bool given;

  PetscFunctionBegin;
  PetscCall(OptionTuple(items, "-size", "w,h: its width and height", "PeriProfileSetParameter", 2, size, &given));
  for (PetscInt axis = 0; axis < 2 && given; axis++) {
    CheckPositive(profile, "size", size[axis]);
    PetscCall(PeriProfileSetParameter(profile, axis ? "height" : "width", size[axis]));
  }
  CheckInput(profile->copies.path || !isnan(profile->parameters[0]) || !isnan(profile->parameters[1]),
             "-%stype %s needs -%ssize w,h", Prefix(profile), profile->shape->name, Prefix(profile));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawEllipse(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  return DrawOval(profile->parameters[0], profile->parameters[1], curve);
}

const Shape ShapeEllipse = {
    .name = PERIPROFILEELLIPSE,
    .extent = EXTENT_CLOSED,
    .draw = DrawEllipse,
    .options = SizeOption,
    .parameters = {{"width", "Its extent in x1", NAN, true, false}, {"height", "Its extent in x2", NAN, true, false}}};

static PetscErrorCode DrawRectangle(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  const PetscScalar corner = CMPLX(profile->parameters[0], profile->parameters[1]) / 2;
  const PetscScalar vertices[] = {-corner, -conj(corner), corner, conj(corner), -corner};

  return CurveAppendPolyline(curve, LENGTH(vertices), vertices);
}

const Shape ShapeRectangle = {
    .name = PERIPROFILERECTANGLE,
    .extent = EXTENT_CLOSED,
    .draw = DrawRectangle,
    .options = SizeOption,
    .parameters = {{"width", "Its extent in x1", NAN, true, false}, {"height", "Its extent in x2", NAN, true, false}}};

static RealList OutlinePoints(PeriProfile profile, PetscInt outline)
{
  const RealList starts = profile->starts;
  const PetscInt first = outline ? (PetscInt)starts.values[outline - 1] : 0;
  const PetscInt end = outline < starts.count ? (PetscInt)starts.values[outline] : PointCount(profile->points);

  return (RealList){2 * (end - first), profile->points.values + 2 * first};
}

static PetscScalar Vertex(RealList points, const double scale[2], PetscInt i)
{
  const PetscScalar point = PointAt(points, i % PointCount(points));

  return CMPLX(scale[0] * creal(point), scale[1] * cimag(point));
}

PetscErrorCode DrawPolygon(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  const RealList points = OutlinePoints(profile, canvas->outline);
  const PetscInt count = PointCount(points);
  const double *scale = profile->treatment.scale;
  const Scan *scan = &profile->scan;
  PetscScalar where = 0;
  double area = 0;
  bool crosses;

  PetscFunctionBegin;
  CheckInput(profile->interpolation == PERI_LINEAR && profile->smoothing == 0 && isnan(scan->crop[0]),
             "-%stype %s joins all its points by straight sides", Prefix(profile), profile->shape->name);
  profile->treatment.cautions = scan->cautions;
  UnitFactors(scan->units, canvas->scales.unit, profile->treatment.scale);
  for (PetscInt axis = 0; axis < 2 && !isnan(scan->scale[0]); axis++)
    profile->treatment.scale[axis] *= scan->scale[axis];
  for (PetscInt i = 1; i < count; i++)
    area += cimag(conj(Vertex(points, scale, i) - Vertex(points, scale, 0)) *
                  (Vertex(points, scale, i + 1) - Vertex(points, scale, 0)));
  CheckInput(isfinite(area) && area != 0, "-%stype %s needs -%s%s with at least three points, round some area",
             Prefix(profile), profile->shape->name, Prefix(profile), ProfileOrigin(profile));
  for (PetscInt i = 0; i < count; i++)
    PetscCall(
        CurveAppend(curve, area < 0 ? ArcLine(Vertex(points, scale, i), Vertex(points, scale, i + 1))
                                    : ArcLine(Vertex(points, scale, count - i), Vertex(points, scale, count - i - 1))));
  PetscCall(CurveFindCrossing(curve, &crosses, &where));
  CheckInput(!crosses, "-%s%s: the outline crosses or touches itself near (%g, %g)", Prefix(profile),
             ProfileOrigin(profile), creal(where), cimag(where));
  PetscFunctionReturn(PETSC_SUCCESS);
}
