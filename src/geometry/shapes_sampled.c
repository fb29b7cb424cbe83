/* Shapes given by points: a polyline or a polygon, and a table or a drawing in a file. */
#include "shapes_sampled.h"
#include "read/outline_file.h"
#include "scan.h"
#include "shapes_closed.h"
#include "smoothing.h"
#include "spline.h"

static PetscErrorCode SetPoints(PeriProfile profile, const Shape *shape, PetscInt count, const double points[])
{
  PetscFunctionBegin;
  PetscCall(ProfileSetShape(profile, shape));
  PetscCall(CheckFinite(profile, ProfileOrigin(profile), 2 * count, points));
  PetscCall(RealListSet(&profile->points, 2 * count, points));
  profile->starts.count = profile->bends.count = 0;
  PetscCall(PetscFree(profile->starts.values));
  PetscCall(PetscFree(profile->bends.values));
  profile->scan.units[0] = profile->scan.units[1] = 0;
  profile->scan.namesDepth = false;
  profile->scan.cautions = (Cautions){""};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetVertices(PeriProfile profile, PetscInt count, const PetscReal points[])
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSameArray(2 * count, points);
  profile->interpolation = PERI_LINEAR;
  PetscCall(SetPoints(profile, profile->role == ROLE_BODY ? &ShapePolygon : &ShapePolyline, count, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSamples(PeriProfile profile, const TableSource *source)
{
  Owned(TableDestroy) Table table = {0};

  PetscFunctionBegin;
  PetscCall(TableReadShared(PetscObjectComm((PetscObject)profile), source, &table));
  PetscCall(SetPoints(profile, &ShapeFile, table.count, table.values));
  PetscCall(PetscArraycpy(profile->scan.units, table.units, 2));
  profile->scan.namesDepth = table.namesDepth;
  profile->scan.cautions = table.cautions;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOutlines(PeriProfile profile, const TableSource *source)
{
  Owned(OutlinesDestroy) Outlines outlines = {0};

  PetscFunctionBegin;
  PetscCall(OutlinesReadShared(PetscObjectComm((PetscObject)profile), source, &outlines));
  PetscCall(SetPoints(profile, &ShapeOutlineFile, PointCount(outlines.points), outlines.points.values));
  PetscCall(RealListSet(&profile->starts, outlines.starts.count, outlines.starts.values));
  PetscCall(RealListSet(&profile->bends, outlines.bends.count, outlines.bends.values));
  PetscCall(PetscArraycpy(profile->scan.units, outlines.units, 2));
  profile->scan.cautions = outlines.cautions;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetFile(PeriProfile profile, const char path[], PeriInterpolation interpolation)
{
  char option[256], columnsOption[256];

  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSameText(path);
  CheckSame(interpolation);
  CheckGiven(path);
  const TableSource source = {path,
                              option,
                              columnsOption,
                              {profile->scan.columns[0], profile->scan.columns[1]},
                              .isProfile = true,
                              .hasOutlines = profile->role == ROLE_BODY};
  CheckInput((unsigned)interpolation <= PERI_SPLINE, "-%sinterpolation is out of range", Prefix(profile));
  snprintf(option, sizeof option, "-%sfile", Prefix(profile));
  snprintf(columnsOption, sizeof columnsOption, "-%scolumns", Prefix(profile));
  PetscCall(profile->role == ROLE_BODY ? ReadOutlines(profile, &source) : ReadSamples(profile, &source));
  PetscCall(PetscFree(profile->path));
  PetscCall(PetscStrallocpy(path, &profile->path));
  profile->inherited = false;
  profile->interpolation = interpolation;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetColumns(PeriProfile profile, PetscInt x1, PetscInt x2)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(x1, x2);
  if (x1 == PETSC_DECIDE && x2 == PETSC_DECIDE) x1 = x2 = 0;
  else PetscCall(TableCheckColumns(Prefix(profile), "columns", (const double[]){x1, x2}));
  profile->scan.columns[0] = x1;
  profile->scan.columns[1] = x2;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetScale(PeriProfile profile, PetscReal x1, PetscReal x2)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(x1, x2);
  x1 = SignedFromCaller(x1);
  x2 = SignedFromCaller(x2);
  CheckInput((isnan(x1) && isnan(x2)) || (isfinite(x1 * x2) && x1 != 0),
             "-%sscale needs finite factors, and one for x1 that is not 0, not %g,%g", Prefix(profile), x1, x2);
  profile->scan.scale[0] = x1;
  profile->scan.scale[1] = x2;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetCrop(PeriProfile profile, PetscReal from, PetscReal to)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(from, to);
  from = SignedFromCaller(from);
  to = SignedFromCaller(to);
  CheckInput((isnan(from) && isnan(to)) || (isfinite(from) && isfinite(to) && from < to),
             "-%scrop needs a,b with a < b, not %g,%g", Prefix(profile), from, to);
  profile->scan.crop[0] = from;
  profile->scan.crop[1] = to;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetPeriods(PeriProfile surface, PetscInt count)
{
  PetscFunctionBegin;
  EnterProfile(surface);
  CheckSame(count);
  CheckInput(surface->role != ROLE_DEFECT, "only a surface has periods to average");
  CheckInput(count >= 1, "-%speriods must be at least 1, not %d", Prefix(surface), (int)count);
  surface->scan.periods = count;
  surface->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ScaleOption(PeriProfile profile, OptionItems items)
{
  RealList list;

  PetscFunctionBegin;
  PetscCall(OptionList(items, "-scale", "s or sx,sy: multiplies the points; a negative sy turns depths into heights",
                       "PeriProfileSetScale", &list));
  const double factors[2] = {list.count ? list.values[0] : 1, list.count ? list.values[list.count - 1] : 1};
  PetscCall(PetscFree(list.values));
  CheckInput(list.count <= 2, "-%sscale needs one number or two, not %d", Prefix(profile), (int)list.count);
  if (list.count) PetscCall(PeriProfileSetScale(profile, factors[0], factors[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PointOptions(PeriProfile profile, OptionItems items)
{
  double deviation = profile->smoothing, range[2];
  PetscInt periods = profile->scan.periods;
  bool given;

  PetscFunctionBegin;
  PetscCall(ScaleOption(profile, items));
  if (profile->role == ROLE_BODY) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OptionTuple(items, "-crop", "a,b: keeps this range of x1, after scaling", "PeriProfileSetCrop", 2, range,
                        &given));
  if (given) PetscCall(PeriProfileSetCrop(profile, range[0], range[1]));
  if (profile->role != ROLE_DEFECT) {
    PetscCall(OptionInteger(items, "-periods", "The points cover this many periods, which are averaged",
                            "PeriProfileSetPeriods", &periods));
    PetscCall(PeriProfileSetPeriods(profile, periods));
  }
  PetscCall(OptionReal(items, "-smooth", "Use a simpler curve within this distance of the points",
                       "PeriProfileSetSmoothing", &deviation));
  PetscCall(PeriProfileSetSmoothing(profile, deviation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InterpolationOption(PeriProfile profile, OptionItems items)
{
  int interpolation = profile->interpolation;

  PetscFunctionBegin;
  PetscCall(OptionChoice(items, "-interpolation", "What joins the points", "PeriProfileSetInterpolation",
                         InterpolationNames, &interpolation));
  PetscCall(PeriProfileSetInterpolation(profile, (PeriInterpolation)interpolation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PolylineOptions(PeriProfile profile, OptionItems items)
{
  RealList list;

  PetscFunctionBegin;
  PetscCall(
      OptionList(items, "-vertices", "x1,x2,x1,x2,...: the points of the curve", "PeriProfileSetVertices", &list));
  if (list.values) PetscCall(PeriProfileSetVertices(profile, list.count / 2, list.values));
  PetscCall(PetscFree(list.values));
  CheckInput(list.count % 2 == 0, "-%svertices needs pairs x1,x2, not %d numbers", Prefix(profile), (int)list.count);
  if (profile->role != ROLE_BODY) PetscCall(InterpolationOption(profile, items));
  PetscCall(PointOptions(profile, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FileOptions(PeriProfile profile, OptionItems items)
{
  const char *path = NULL;
  double columns[2];
  bool given;

  PetscFunctionBegin;
  PetscCall(OptionText(items, "-file",
                       profile->role == ROLE_BODY ? "A table of x1 and x2, or a drawing in DXF or SVG"
                                                  : "A table of x1 and x2",
                       "PeriProfileSetFile", &path));
  PetscCall(OptionTuple(items, "-columns",
                        "i,j: that table's columns of x1 and x2, counted from 1, if it has more than two",
                        "PeriProfileSetColumns", 2, columns, &given));
  if (given) PetscCall(TableCheckColumns(Prefix(profile), "columns", columns));
  if (given) PetscCall(PeriProfileSetColumns(profile, (PetscInt)columns[0], (PetscInt)columns[1]));
  PetscCall(InterpolationOption(profile, items));
  if (path) PetscCall(PeriProfileSetFile(profile, path, profile->interpolation));
  PetscCall(PointOptions(profile, items));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawSmoothed(PeriProfile profile, const Samples *samples, Curve *curve)
{
  PetscFunctionBegin;
  CheckInput(SamplesAscend(samples),
             "-%ssmooth with a spline takes no overhang or vertical step, such as -%sclose join makes; use "
             "-%sinterpolation linear or -%sclose tilt",
             Prefix(profile), Prefix(profile), Prefix(profile), Prefix(profile));
  PetscCall(SmoothDraw(samples, profile->smoothing, curve, &profile->smoothed.terms, &profile->smoothed.deviation));
  CheckInput(profile->smoothed.terms, "-%ssmooth %g is too tight: the closest smooth curve misses a point by %.3g",
             Prefix(profile), profile->smoothing, profile->smoothed.deviation);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawThrough(PeriProfile profile, const Canvas *canvas, Samples *samples, Curve *curve)
{
  PetscFunctionBegin;
  PetscCall(ScanGather(profile, &canvas->scales, samples));
  const double last = cimag(samples->points[samples->count - 1]);
  if (canvas->periodic) PetscCall(ScanClose(profile, canvas->scales.period, samples));
  if (profile->interpolation == PERI_SPLINE && profile->smoothing == 0) {
    PetscCall(SplineDraw(samples, canvas->scales.precision, curve));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  /* The deviation reported leaves out a tilt that was asked for, but counts a gap that was closed unasked. */
  const double moved = profile->closure == PERI_CLOSE_NONE ? last - cimag(samples->points[samples->count - 1]) : 0;
  if (profile->interpolation == PERI_SPLINE) {
    samples->points[samples->count - 1] += I * moved;
    PetscCall(DrawSmoothed(profile, samples, curve));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (profile->smoothing > 0) {
    profile->smoothed.deviation = fmax(SamplesSimplify(samples, profile->smoothing), fabs(moved));
    profile->smoothed.terms = samples->count;
  }
  PetscCall(CurveAppendPolyline(curve, samples->count, samples->points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawSamples(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  Samples samples = {.periodic = canvas->periodic};
  const PetscErrorCode outcome = DrawThrough(profile, canvas, &samples, curve);

  PetscFunctionBegin;
  PetscCall(PetscFree(samples.points));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Shape ShapePolyline = {.name = PERIPROFILEPOLYLINE,
                             .origin = "vertices",
                             .extent = EXTENT_OWN,
                             .draw = DrawSamples,
                             .options = PolylineOptions};
const Shape ShapeFile = {
    .name = PERIPROFILEFILE, .origin = "file", .extent = EXTENT_OWN, .draw = DrawSamples, .options = FileOptions};

const Shape ShapePolygon = {.name = PERIPROFILEPOLYGON,
                            .origin = "vertices",
                            .extent = EXTENT_CLOSED,
                            .draw = DrawPolygon,
                            .options = PolylineOptions};
const Shape ShapeOutlineFile = {
    .name = PERIPROFILEFILE, .origin = "file", .extent = EXTENT_CLOSED, .draw = DrawPolygon, .options = FileOptions};
