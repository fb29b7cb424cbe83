/* Draws lines, polylines, circles, arcs, ellipses and splines. */
#include "dxf_curves.h"
#include "spline_spans.h"

#define WHOLE_TURN_SLACK 1e-4 /* radians: 2 pi may be printed with four decimals */
#define MOST_SLOPE 1e-9       /* of z along a curve */

enum { CODE_START_WIDTH = 40, CODE_END_WIDTH = 41, CODE_BULGE = 42, CODE_WIDTH = 43, CODE_VERTEX_COUNT = 90 };
enum { CODE_RADIUS = 40, CODE_START_ANGLE = 50, CODE_END_ANGLE = 51 };
enum { CODE_RATIO = 40, CODE_START_PARAMETER = 41, CODE_END_PARAMETER = 42 };
enum { CODE_KNOT = 40, CODE_WEIGHT = 41, CODE_DEGREE = 71 };
enum { CODE_X = CODE_POINT, CODE_Y = CODE_X + CODE_TO_Y, CODE_Z = CODE_X + CODE_TO_Z };
enum { FLAG_CLOSED = 1, FLAG_SPATIAL = 8, FLAG_MESH = 16, FLAG_FACES = 64, FLAG_FRAME_VERTEX = 16 };

typedef struct {
  PetscScalar point;
  double z, bulge;
} Vertex;

typedef struct {
  PetscInt count;
  Vertex *at;
} Vertices;

static void VerticesDestroy(Vertices *vertices)
{
  FreeArray(&vertices->at);
}

/* Lists the record's points, each with the z and the bulge that follow it. */
static PetscErrorCode ListVertices(const Group *record, Sketch *sketch, Vertices *vertices)
{
  bool lacksY = false, paired = true;

  PetscFunctionBeginUser;
  for (const Group *group = record + 1; group->code; group++) {
    if (group->code == CODE_X || group->code == CODE_Y) {
      paired &= lacksY == (group->code == CODE_Y);
      lacksY = group->code == CODE_X;
    }
    if (group->code == CODE_X) Append(vertices->at, vertices->count, ((Vertex){group->number, 0, 0}));
    if (!vertices->count) continue;
    Vertex *last = &vertices->at[vertices->count - 1];

    if (group->code == CODE_Y) last->point += I * group->number;
    if (group->code == CODE_Z) last->z = group->number;
    if (group->code == CODE_BULGE) last->bulge = group->number;
  }
  CheckSketch(sketch, paired && !lacksY, "a point of this %s lacks its x or y; export the file again", record->text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckLevel(const Group *entity, Vertices vertices, Sketch *sketch)
{
  double size = 0, rise = 0;

  PetscFunctionBeginUser;
  for (PetscInt i = 1; i < vertices.count; i++) {
    size = fmax(size, cabs(vertices.at[i].point - vertices.at->point));
    rise = fmax(rise, fabs(vertices.at[i].z - vertices.at->z));
  }
  CheckSketch(sketch, rise <= MOST_SLOPE * size,
              "this %s is tilted out of the xy plane; draw the outline in that plane", entity->text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A wide polyline is a band, and a closed one a ring. */
static PetscErrorCode RefuseWidth(const Group *record, Sketch *sketch)
{
  PetscFunctionBeginUser;
  for (const Group *group = record + 1; group->code; group++)
    CheckSketch(sketch,
                (group->code != CODE_START_WIDTH && group->code != CODE_END_WIDTH && group->code != CODE_WIDTH) ||
                    group->number == 0,
                "this polyline has a width; draw the body's edge as a polyline of width 0");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A bulge is the tangent of a quarter of the angle by which the side after its vertex turns. */
static PetscErrorCode DrawVertices(Vertices vertices, bool closed, Sketch *sketch)
{
  PetscFunctionBeginUser;
  if (vertices.count < 2) {
    SketchOmit(sketch, "a polyline without sides");
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SketchMove(sketch, vertices.at->point));
  for (PetscInt i = 0; i < vertices.count - !closed; i++) {
    const PetscScalar to = vertices.at[(i + 1) % vertices.count].point;
    const double bulge = vertices.at[i].bulge;

    if (fabs(bulge) > DBL_EPSILON) PetscCall(SketchBend(sketch, BendOfCircle(to - sketch->pen, 4 * atan(bulge)), to));
    else if (i + 1 < vertices.count) PetscCall(SketchLine(sketch, to));
  }
  if (closed) SketchClose(sketch);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawLine(const Group *entity, Sketch *sketch)
{
  Vertex ends[2];

  PetscFunctionBeginUser;
  for (int i = 0; i < 2; i++) {
    PetscCall(DxfRequire(entity, (const int[]){CODE_X + i, CODE_Y + i, 0}, sketch));
    ends[i] = (Vertex){DxfPoint(entity, CODE_X + i), DxfNumber(entity, CODE_Z + i, 0), 0};
  }
  PetscCall(CheckLevel(entity, (Vertices){2, ends}, sketch));
  PetscCall(DrawVertices((Vertices){2, ends}, false, sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawLightPolyline(const Group *entity, Sketch *sketch)
{
  Owned(VerticesDestroy) Vertices vertices = {0};

  PetscFunctionBeginUser;
  PetscCall(RefuseWidth(entity, sketch));
  PetscCall(ListVertices(entity, sketch, &vertices));
  const double stated = DxfNumber(entity, CODE_VERTEX_COUNT, vertices.count);
  CheckSketch(sketch, stated == vertices.count, "this LWPOLYLINE states %g vertices, but has %d; export the file again",
              stated, (int)vertices.count);
  PetscCall(DxfEnterPlane(entity, sketch));
  PetscCall(DrawVertices(vertices, DxfHasFlag(entity, FLAG_CLOSED), sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawPolyline(const Group *entity, Sketch *sketch)
{
  Owned(VerticesDestroy) Vertices vertices = {0};

  PetscFunctionBeginUser;
  if (DxfHasFlag(entity, FLAG_MESH) || DxfHasFlag(entity, FLAG_FACES)) {
    SketchOmit(sketch, "a mesh");
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(RefuseWidth(entity, sketch));
  for (const Group *vertex = DxfNext(entity); DxfIs(vertex, "VERTEX"); vertex = DxfNext(vertex)) {
    PetscCall(DxfVisit(vertex, sketch));
    if (DxfHasFlag(vertex, FLAG_FRAME_VERTEX)) continue;
    PetscCall(RefuseWidth(vertex, sketch));
    PetscCall(DxfRequire(vertex, (const int[]){CODE_X, CODE_Y, 0}, sketch));
    Append(vertices.at, vertices.count,
           ((Vertex){DxfPoint(vertex, CODE_X), DxfNumber(vertex, CODE_Z, 0), DxfNumber(vertex, CODE_BULGE, 0)}));
  }
  sketch->line = entity->line;
  PetscCall(DxfHasFlag(entity, FLAG_SPATIAL) ? CheckLevel(entity, vertices, sketch) : DxfEnterPlane(entity, sketch));
  PetscCall(DrawVertices(vertices, DxfHasFlag(entity, FLAG_CLOSED), sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Draws from the first radius toward the second, through an angle that counts up to whole turns. */
static PetscErrorCode DrawSweep(const Group *entity, PetscScalar a, PetscScalar b, double angle, Sketch *sketch)
{
  const bool whole = fabs(fabs(angle) - 2 * M_PI) < WHOLE_TURN_SLACK;
  const double sweep = whole ? 2 * M_PI : angle - 2 * M_PI * floor(angle / (2 * M_PI));

  PetscFunctionBeginUser;
  if (sweep == 0 || a == 0 || b == 0) SketchOmit(sketch, "a curve of no size");
  else PetscCall(SketchEllipse(sketch, DxfPoint(entity, CODE_POINT), a, b, sweep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawArc(const Group *entity, Sketch *sketch)
{
  const bool whole = DxfIs(entity, "CIRCLE");
  const double from = whole ? 0 : DxfNumber(entity, CODE_START_ANGLE, 0),
               to = whole ? 360 : DxfNumber(entity, CODE_END_ANGLE, 0), radius = DxfNumber(entity, CODE_RADIUS, 0);
  const PetscScalar start = radius * DirectionOfDegrees(from);

  PetscFunctionBeginUser;
  PetscCall(DxfRequire(entity, (const int[]){CODE_X, CODE_Y, CODE_RADIUS, 0}, sketch));
  if (!whole) PetscCall(DxfRequire(entity, (const int[]){CODE_START_ANGLE, CODE_END_ANGLE, 0}, sketch));
  CheckSketch(sketch, radius >= 0, "this %s has a negative radius", entity->text);
  PetscCall(DxfEnterPlane(entity, sketch));
  PetscCall(DrawSweep(entity, start, I * start, (to - from) / 180 * M_PI, sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Its points are in the world's coordinates, and its normal only says which way round it runs. */
static PetscErrorCode DrawEllipse(const Group *entity, Sketch *sketch)
{
  const int codes[] = {CODE_X, CODE_Y, CODE_SECOND_POINT, CODE_SECOND_POINT + CODE_TO_Y, CODE_RATIO, 0};
  const double from = DxfNumber(entity, CODE_START_PARAMETER, 0), to = DxfNumber(entity, CODE_END_PARAMETER, 2 * M_PI);
  double facing;

  PetscFunctionBeginUser;
  PetscCall(DxfRequire(entity, codes, sketch));
  PetscCall(DxfFacing(entity, sketch, &facing));
  const PetscScalar major = DxfPoint(entity, CODE_SECOND_POINT),
                    minor = I * major * facing * DxfNumber(entity, CODE_RATIO, 0);
  PetscCall(DrawSweep(entity, major * cos(from) + minor * sin(from), minor * cos(from) - major * sin(from), to - from,
                      sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawSpline(const Group *entity, Sketch *sketch)
{
  const double degree = DxfNumber(entity, CODE_DEGREE, 0);
  Owned(VerticesDestroy) Vertices vertices = {0};
  Owned(BSplineDestroy) BSpline spline = {0};

  PetscFunctionBeginUser;
  PetscCall(ListVertices(entity, sketch, &vertices));
  if (!vertices.count || degree > HIGHEST_DEGREE) {
    SketchOmit(sketch, vertices.count ? "a SPLINE of degree above 3" : "a SPLINE without control points");
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(CheckLevel(entity, vertices, sketch));
  spline.degree = (int)fmax(degree, 0);
  for (PetscInt i = 0; i < vertices.count; i++) PetscCall(AppendPoint(&spline.points, vertices.at[i].point));
  for (const Group *group = entity + 1; group->code; group++) {
    if (group->code == CODE_KNOT) Append(spline.knots.values, spline.knots.count, group->number);
    if (group->code == CODE_WEIGHT) Append(spline.weights.values, spline.weights.count, group->number);
  }
  PetscCall(BSplineDraw(&spline, sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DxfDrawCurve(const Group *entity, Sketch *sketch)
{
  static const struct {
    const char *name;
    PetscErrorCode (*draw)(const Group *entity, Sketch *sketch);
  } kinds[] = {{"LINE", DrawLine}, {"LWPOLYLINE", DrawLightPolyline}, {"POLYLINE", DrawPolyline}, {"CIRCLE", DrawArc},
               {"ARC", DrawArc},   {"ELLIPSE", DrawEllipse},          {"SPLINE", DrawSpline}};

  for (PetscInt i = 0; i < LENGTH(kinds); i++)
    if (DxfIs(entity, kinds[i].name)) return kinds[i].draw(entity, sketch);
  SketchOmit(sketch, entity->text);
  return PETSC_SUCCESS;
}
