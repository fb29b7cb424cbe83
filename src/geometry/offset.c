/* Evaluates offsets, finds where two meet, and fits arcs to them. */
#include "offset.h"
#include "fit.h"

static PetscScalar Normal(const Offset *offset, double s)
{
  return offset->arc ? I * Unit(ArcSlope(offset->arc, s)) : offset->normal * cexp(I * offset->turn * s);
}

PetscScalar OffsetPoint(const Offset *offset, double d, double s)
{
  return (offset->arc ? ArcPoint(offset->arc, s) : offset->corner) + d * Normal(offset, s);
}

#define HEIGHT_BISECTIONS 44 /* enough to tell which of two offsets is the higher */

double OffsetHeight(const Offset *offset, double d, double x1)
{
  double low = offset->range[0], high = offset->range[1];
  const bool leftward = cimag(Normal(offset, (low + high) / 2)) < 0;

  for (PetscInt i = 0; i < HEIGHT_BISECTIONS; i++)
    *((creal(OffsetPoint(offset, d, (low + high) / 2)) < x1) != leftward ? &low : &high) = (low + high) / 2;
  return cimag(OffsetPoint(offset, d, low));
}

/* An offset near one of its points. */
typedef struct {
  double s;
  PetscScalar point, tangent;
  double speed, curvature; /* |z'| (1 - d c) and c/(1 - d c), where the edge has the curvature c */
} Frame;

static Frame FrameAt(const Offset *offset, double d, double s)
{
  Frame frame = {s, OffsetPoint(offset, d, s), -I * Normal(offset, s), -d * offset->turn, -1 / d};

  if (!offset->arc) return frame;
  const double curvature = ArcIsStraight(offset->arc) ? 0 : ArcCurvature(offset->arc, s);
  frame.speed = Modulus(ArcSlope(offset->arc, s)) * (1 - d * curvature);
  frame.curvature = curvature / (1 - d * curvature);
  return frame;
}

static Frame Advance(const Offset *offset, double d, Frame frame, double length)
{
  return FrameAt(offset, d, frame.s + length / frame.speed);
}

/* Two ends that are being brought together. */
typedef struct {
  const Offset *offsets[2];
  double d;
  Frame frames[2];
} Meeting;

static double Miss(const Meeting *meeting)
{
  return Modulus(meeting->frames[1].point - meeting->frames[0].point);
}

static Meeting AdvanceBoth(Meeting meeting, double first, double second)
{
  for (PetscInt i = 0; i < 2; i++)
    meeting.frames[i] = Advance(meeting.offsets[i], meeting.d, meeting.frames[i], i ? second : first);
  return meeting;
}

#define MOST_NEWTON_STEPS 12
#define PARALLEL 1e-7 /* the sine of the angle below which rounding would decide where two offsets cross */
#define FACING 1e-4   /* the angle within which two offsets that run opposite ways may be touching */

/* Newton's method, for as long as the ends come nearer. */
static Meeting Cross(Meeting meeting)
{
  for (PetscInt i = 0; i < MOST_NEWTON_STEPS; i++) {
    const Frame *one = meeting.frames, *other = one + 1;
    const PetscScalar gap = other->point - one->point;
    const double sine = cimag(other->tangent * conj(one->tangent));

    if (fabs(sine) < PARALLEL) break;
    const Meeting next =
        AdvanceBoth(meeting, cimag(other->tangent * conj(gap)) / sine, cimag(one->tangent * conj(gap)) / sine);
    if (!(Miss(&next) < Miss(&meeting))) break;
    meeting = next;
  }
  return meeting;
}

/* Where a gap has only just closed, Newton's method for the points that face each other with opposite tangents. */
static Meeting Touch(Meeting meeting)
{
  for (PetscInt i = 0; i < MOST_NEWTON_STEPS; i++) {
    const Frame *one = meeting.frames, *other = one + 1;
    const double along = creal((other->point - one->point) * conj(one->tangent)),
                 step = (carg(-other->tangent * conj(one->tangent)) + other->curvature * along) /
                        (one->curvature + other->curvature);

    if (!isfinite(step)) break;
    meeting = AdvanceBoth(meeting, step, along - step);
  }
  return meeting;
}

/* The offsets of two edges that join, if those are straight or join smoothly, meet on the bisector of the normals. That
   formula keeps its digits at any small angle. */
static bool MeetOnBisector(const Meeting *meeting, const Tolerances *tolerances, PetscScalar *vertex)
{
  const Offset *before = meeting->offsets[0], *after = meeting->offsets[1];

  if (!before->arc || !after->arc || before->arc->end != after->arc->start) return false;
  const PetscScalar one = Normal(before, 1), other = Normal(after, 0), turn = other * conj(one);
  const double angle = fabs(carg(turn));

  *vertex = after->arc->start + meeting->d * ((one + other) / (1 + creal(turn)));
  if (OffsetIsStraight(before) && OffsetIsStraight(after)) return creal(turn) > -0.5;
  return angle <= tolerances->smooth &&
         Modulus(meeting->frames[0].point - *vertex) + Modulus(meeting->frames[1].point - *vertex) <=
             2 * meeting->d * angle + tolerances->slack;
}

static Frame Project(const Offset *offset, double d, Frame frame, PetscScalar point)
{
  for (PetscInt i = 0; i < MOST_NEWTON_STEPS; i++) {
    const Frame next = Advance(offset, d, frame, creal((point - frame.point) * conj(frame.tangent)));

    if (!(Modulus(next.point - point) < Modulus(frame.point - point))) break;
    frame = next;
  }
  return frame;
}

double OffsetsMeet(Offset *before, Offset *after, double d, const Tolerances *tolerances, PetscScalar *vertex)
{
  Meeting meeting = {{before, after}, d, {FrameAt(before, d, before->range[1]), FrameAt(after, d, after->range[0])}};

  if (!MeetOnBisector(&meeting, tolerances, vertex)) {
    const bool facing = Modulus(meeting.frames[0].tangent + meeting.frames[1].tangent) < FACING;
    const Meeting touching = facing ? Touch(meeting) : meeting;

    meeting = facing && Miss(&touching) <= 2 * tolerances->slack ? touching : Cross(meeting);
    *vertex = meeting.frames[OffsetIsStraight(after)].point; /* so that a level or upright line stays so */
  }
  const Frame end = Project(before, d, meeting.frames[0], *vertex),
              start = Project(after, d, meeting.frames[1], *vertex);
  before->range[1] = end.s;
  after->range[0] = start.s;
  return fmax(Modulus(end.point - *vertex), Modulus(start.point - *vertex));
}

typedef struct {
  const Offset *offset;
  double d;
} Fitting;

/* It is measured from the edge's first point, so that the fit is as good far from the origin. */
static PetscErrorCode RelativePoint(const void *context, double s, PetscScalar *z)
{
  const Fitting *fitting = context;
  const Offset *offset = fitting->offset;

  *z = fitting->d * Normal(offset, s) +
       (offset->arc ? ArcChord(offset->arc, offset->range[0], s - offset->range[0]) : 0);
  return PETSC_SUCCESS;
}

/* The rounding of a normal, which is greatest where the arc's parameter runs slowest. */
static double NormalRounding(const Offset *offset)
{
  PetscScalar slopes[ARC_MOST_SAMPLES + 1];
  double least = INFINITY, most = 0;

  if (!offset->arc) return 2 * DBL_EPSILON;
  for (PetscInt i = ArcSampleSlopes(offset->arc, slopes); i >= 0; i--) {
    least = fmin(least, Modulus(slopes[i]));
    most = fmax(most, Modulus(slopes[i]));
  }
  return 2 * DBL_EPSILON * most / least;
}

#define PRECISION_SHARE (1.0 / 16) /* of a spline's precision, that the fit may take for noise */

PetscErrorCode OffsetDraw(const Offset *offset, double d, const PetscScalar ends[2], double precision, Curve *curve)
{
  const Fitting fitting = {offset, d};

  PetscFunctionBegin;
  *curve = (Curve){0};
  if (!OffsetIsStraight(offset)) {
    const Fit fit = {.point = RelativePoint,
                     .context = &fitting,
                     .noise = fmax(d * NormalRounding(offset), offset->arc ? PRECISION_SHARE * precision : 0),
                     .name = "the coating"};

    PetscCall(CurveAppendFit(curve, &fit, offset->range[0], offset->range[1]));
    CurveMove(curve, offset->arc ? ArcPoint(offset->arc, offset->range[0]) : offset->corner);
  }
  if (!curve->count) Append(curve->arcs, curve->count, ArcLine(ends[0], ends[1]));
  Arc *last = &curve->arcs[curve->count - 1];
  ArcSetEnds(curve->arcs, ends[0], curve->arcs->end);
  ArcSetEnds(last, last->start, ends[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
