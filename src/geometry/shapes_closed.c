/* Draws bodies, clockwise about their centres: circle, ellipse, rectangle, polygon and file. */
#include "shapes_closed.h"
#include "crossing.h"
#include "fit.h"
#include "legs.h"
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
                           .parameters = {{"radius", "The circle's radius", NAN, true, false}}};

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

/* The points of one outline, among the profile's. */
typedef struct {
  PetscInt first, count;
} Range;

static Range OutlineRange(PeriProfile profile, PetscInt outline)
{
  const RealList starts = profile->starts;
  const PetscInt first = outline ? (PetscInt)starts.values[outline - 1] : 0;
  const PetscInt end = outline < starts.count ? (PetscInt)starts.values[outline] : PointCount(profile->points);

  return (Range){first, end - first};
}

static PetscScalar Scaled(PeriProfile profile, PetscScalar point)
{
  return CMPLX(profile->treatment.scale[0] * creal(point), profile->treatment.scale[1] * cimag(point));
}

static Leg OutlineLeg(PeriProfile profile, Range range, PetscInt i)
{
  const Bend bend = BendsFind(profile->bends, range.first + i);

  return (Leg){Scaled(profile, PointAt(profile->points, range.first + i)),
               Scaled(profile, PointAt(profile->points, range.first + (i + 1) % range.count)),
               {bend.kind, Scaled(profile, bend.a), Scaled(profile, bend.b), bend.p, bend.q}};
}

/* The coordinates of an SVG may have a unit that its author never saw, such as a pixel on a page in mm. */
static void ChooseScale(PeriProfile profile, double unit)
{
  const Scan *scan = &profile->scan;

  profile->treatment.cautions = scan->cautions;
  UnitFactors(scan->units, unit, profile->treatment.scale);
  for (PetscInt axis = 0; axis < 2 && !isnan(scan->scale[0]); axis++)
    profile->treatment.scale[axis] *= scan->scale[axis];
  if (unit == 0 && scan->units[0] > 0 && !*UnitSymbol(scan->units[0]))
    Caution(
        &profile->treatment.cautions,
        "-%sfile: the drawing's coordinates are in units of %g mm, and are taken as they stand; -unit converts them",
        Prefix(profile), 1e3 * scan->units[0]);
}

PetscErrorCode DrawPolygon(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  const Range range = OutlineRange(profile, canvas->outline);
  PetscScalar where = 0;
  double area = 0;
  bool crosses = false;

  PetscFunctionBegin;
  CheckInput(profile->interpolation == PERI_LINEAR && profile->smoothing == 0 && isnan(profile->scan.crop[0]),
             "-%stype %s joins all its points by straight sides", Prefix(profile), profile->shape->name);
  ChooseScale(profile, canvas->scales.unit);
  for (PetscInt i = 0; i < range.count; i++) {
    const Leg leg = OutlineLeg(profile, range, i);

    area += LegArea(&leg, Scaled(profile, PointAt(profile->points, range.first)));
  }
  CheckInput(isfinite(area) && area != 0, "-%stype %s needs -%s%s with at least three points, round some area",
             Prefix(profile), profile->shape->name, Prefix(profile), ProfileOrigin(profile));
  for (PetscInt i = 0; i < range.count; i++) {
    const Leg leg = OutlineLeg(profile, range, area < 0 ? i : range.count - 1 - i);

    PetscCall(CurveAppendLeg(curve, area < 0 ? leg : LegReversed(&leg), Prefix(profile)));
  }
  if (curve->count) PetscCall(CurveFindCrossing(curve, &crosses, &where));
  CheckInput(!crosses, "-%s%s: the outline crosses or touches itself near (%g, %g)", Prefix(profile),
             ProfileOrigin(profile), creal(where), cimag(where));
  PetscFunctionReturn(PETSC_SUCCESS);
}
