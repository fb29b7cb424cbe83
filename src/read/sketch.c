/* Collects a drawing's legs in the outlines' coordinates, within limits of size. */
#include "sketch.h"

#define MOST_LEGS 100000
#define MOST_WORK 2e7
#define LARGEST_COORDINATE 1e100    /* so that areas are finite */
#define ROUNDING (16 * DBL_EPSILON) /* relative to the coordinates */

PetscScalar DirectionOfDegrees(double degrees)
{
  int quarters = 0;
  const double rest = remquo(degrees, 90, &quarters) * (M_PI / 180);
  const PetscScalar turns[] = {1, I, -1, -I};

  return turns[(unsigned)quarters % 4] * CMPLX(cos(rest), sin(rest));
}

/* Words from the file may hold anything. */
static void MakePrintable(char *text)
{
  for (; *text; text++)
    if ((unsigned char)*text < ' ' || (unsigned char)*text > '~') *text = '?';
}

PetscErrorCode SketchRefuse(const Sketch *sketch, const char *format, ...)
{
  char problem[512];
  va_list arguments;

  PetscFunctionBeginUser;
  va_start(arguments, format);
  vsnprintf(problem, sizeof problem, format, arguments);
  va_end(arguments);
  MakePrintable(problem);
  CheckInput(false, "%s line %d: %s", sketch->label, (int)sketch->line, problem);
}

void SketchDestroy(Sketch *sketch)
{
  FreeArray(&sketch->legs);
  FreeArray(&sketch->strokes);
}

PetscErrorCode SketchSpend(Sketch *sketch, double work)
{
  PetscFunctionBeginUser;
  sketch->work += work;
  CheckSketch(sketch, sketch->work <= MOST_WORK, "the drawing has too many copies of its parts; keep only the body");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SketchMove(Sketch *sketch, PetscScalar to)
{
  PetscFunctionBeginUser;
  if (!sketch->strokeCount || sketch->strokes[sketch->strokeCount - 1].count)
    Append(sketch->strokes, sketch->strokeCount, (Stroke){0});
  sketch->strokes[sketch->strokeCount - 1] = (Stroke){.first = sketch->legCount, .line = sketch->line};
  sketch->pen = to;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a control point, measured from the leg's start, lies on its chord. */
static bool IsOnChord(const Leg *leg, PetscScalar point, double noise)
{
  const PetscScalar chord = leg->end - leg->start;

  return cabs(chord) > noise && cabs(point - chord * Clamp(creal(point / chord), 0, 1)) <= noise;
}

PetscErrorCode SketchBend(Sketch *sketch, Bend bend, PetscScalar to)
{
  const Transform map = sketch->transform;
  Leg leg = {map.shift + TransformVector(map, sketch->pen),
             map.shift + TransformVector(map, to),
             {bend.kind, TransformVector(map, bend.a), TransformVector(map, bend.b), bend.p, bend.q}};
  const double length = LegLength(&leg), noise = ROUNDING * (cabs(leg.start) + cabs(map.shift) + length);

  PetscFunctionBeginUser;
  CheckSketch(sketch, cabs(leg.start) + length < LARGEST_COORDINATE, "a coordinate is out of range");
  CheckSketch(sketch, sketch->legCount < MOST_LEGS, "the drawing has more than %d sides; keep only the body",
              MOST_LEGS);
  if (length <= noise) PetscFunctionReturn(PETSC_SUCCESS);
  if (bend.kind == BEND_CUBIC && IsOnChord(&leg, leg.bend.a, noise) && IsOnChord(&leg, leg.bend.b, noise))
    leg.bend = (Bend){.kind = BEND_NONE};
  Append(sketch->legs, sketch->legCount, leg);
  sketch->strokes[sketch->strokeCount - 1].count++;
  sketch->pen = to;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SketchLine(Sketch *sketch, PetscScalar to)
{
  return SketchBend(sketch, (Bend){.kind = BEND_NONE}, to);
}

PetscErrorCode SketchCubic(Sketch *sketch, const PetscScalar points[3], double firstWeight, double secondWeight)
{
  const Bend bend = {BEND_CUBIC, points[0] - sketch->pen, points[1] - sketch->pen, firstWeight, secondWeight};

  return SketchBend(sketch, bend, points[2]);
}

PetscErrorCode SketchEllipse(Sketch *sketch, PetscScalar centre, PetscScalar a, PetscScalar b, double sweep)
{
  const Bend bend = {BEND_ELLIPTIC, a, b, sweep, 0};

  PetscFunctionBeginUser;
  PetscCall(SketchMove(sketch, centre + a));
  if (sweep < 2 * M_PI) PetscFunctionReturn(SketchBend(sketch, bend, centre + a * cos(sweep) + b * sin(sweep)));
  PetscCall(SketchBend(sketch, (Bend){BEND_ELLIPTIC, a, b, M_PI, 0}, centre - a));
  PetscCall(SketchBend(sketch, (Bend){BEND_ELLIPTIC, -a, -b, M_PI, 0}, centre + a));
  SketchClose(sketch);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SketchOmit(Sketch *sketch, const char *name)
{
  Omission added = {.line = sketch->line};
  PetscInt i = 0;

  snprintf(added.name, sizeof added.name, "%s", name);
  MakePrintable(added.name);
  while (i < sketch->omissionCount && strcmp(sketch->omissions[i].name, added.name) != 0) i++;
  if (i >= MOST_OMISSIONS - 1) {
    i = MOST_OMISSIONS - 1;
    snprintf(added.name, sizeof added.name, "other things");
  }
  if (i == sketch->omissionCount) sketch->omissions[sketch->omissionCount++] = added;
  sketch->omissions[i].count++;
}

void SketchListOmissions(const Sketch *sketch, char phrase[], size_t size)
{
  *phrase = '\0';
  for (const Omission *one = sketch->omissions; one < sketch->omissions + sketch->omissionCount; one++) {
    char more[32] = "";

    if (one->count > 1) snprintf(more, sizeof more, ", and %d more", (int)one->count - 1);
    snprintf(phrase + strlen(phrase), size - strlen(phrase), "%s%s (line %d%s)", *phrase ? ", " : "", one->name,
             (int)one->line, more);
  }
}

void SketchDoubt(Sketch *sketch, const char *words)
{
  if (!strstr(sketch->cautions.text, words))
    Caution(&sketch->cautions, "%s line %d: %s", sketch->label, (int)sketch->line, words);
}
