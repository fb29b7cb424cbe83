/* Follows a path's commands, and finds the centres of its arcs. */
#include "svg_path.h"
#include "svg_values.h"
#include <ctype.h>

#define ROUNDING (8 * DBL_EPSILON)

typedef struct {
  char command, previous; /* the second in lower case */
  PetscScalar start;      /* of the subpath */
  PetscScalar control;    /* the last one of the previous command */
} Path;

/* The numbers are the radii, the tilt, and the flags for the long arc and the sense. Radii that are too short grow. So
   do those that suffice only by rounding, whose square root would otherwise show. */
static PetscErrorCode DrawArc(const double numbers[], PetscScalar to, Sketch *sketch)
{
  const double width = fabs(numbers[0]), height = fabs(numbers[1]);
  const PetscScalar tilt = DirectionOfDegrees(numbers[2]), level = (to - sketch->pen) * conj(tilt);

  PetscFunctionBeginUser;
  if (width == 0 || height == 0 || level == 0) PetscFunctionReturn(SketchLine(sketch, to));
  const PetscScalar chord = CMPLX(creal(level) / width, cimag(level) / height);
  const double sine = cabs(chord) / 2, slack = ROUNDING * (1 + cabs(to) / fmin(width, height));
  const double half = sine < fmax(1 - slack, 0.5) ? asin(sine) : M_PI_2;
  const Transform frame = {width * tilt, I * height * tilt, 0};
  Bend bend = BendOfCircle(chord, 2 * (numbers[3] != 0 ? M_PI - half : half) * (numbers[4] != 0 ? 1 : -1));

  bend.a = TransformVector(frame, bend.a);
  bend.b = TransformVector(frame, bend.b);
  PetscCall(SketchBend(sketch, bend, to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A Bezier curve of either degree. The smooth forms mirror the last control point of a curve of their own degree. */
static PetscErrorCode DrawBezier(Path *path, char kind, const PetscScalar given[], Sketch *sketch)
{
  const bool cubic = kind == 'c' || kind == 's', smooth = kind == 's' || kind == 't';
  const PetscScalar pen = sketch->pen;
  const PetscScalar mirrored = strchr(cubic ? "cs" : "qt", path->previous) ? 2 * pen - path->control : pen;
  const PetscScalar first = smooth ? mirrored : *given++;

  path->control = cubic ? given[0] : first;
  if (cubic) return SketchCubic(sketch, (PetscScalar[]){first, given[0], given[1]}, 1, 1);
  return SketchCubic(sketch, (PetscScalar[]){(pen + 2 * first) / 3, (given[0] + 2 * first) / 3, given[0]}, 1, 1);
}

static PetscErrorCode Obey(Path *path, const double numbers[], Sketch *sketch)
{
  const char kind = (char)tolower(path->command);
  const PetscScalar pen = sketch->pen, origin = kind == path->command && path->previous ? pen : 0;
  PetscScalar points[3];

  for (int i = 0; i < LENGTH(points); i++) points[i] = origin + CMPLX(numbers[2 * i], numbers[2 * i + 1]);
  if (kind == 'z') SketchClose(sketch);
  if (kind == 'm') path->start = points[0];
  if (kind == 'm' || kind == 'z') return SketchMove(sketch, path->start);
  if (kind == 'l') return SketchLine(sketch, points[0]);
  if (kind == 'h') return SketchLine(sketch, CMPLX(creal(origin) + numbers[0], cimag(pen)));
  if (kind == 'v') return SketchLine(sketch, CMPLX(creal(pen), cimag(origin) + numbers[0]));
  if (kind == 'a') return DrawArc(numbers, origin + CMPLX(numbers[5], numbers[6]), sketch);
  return DrawBezier(path, kind, points, sketch);
}

/* Takes a command and its numbers. Numbers alone repeat the last command, or after a move draw lines. */
static bool TakeCommand(const char **cursor, Path *path, double numbers[])
{
  static const char kinds[] = "mlhvcsqtazMLHVCSQTAZ", counts[] = {2, 2, 1, 1, 6, 4, 4, 2, 7, 0};
  const char *next = *cursor;

  if (strchr(kinds, *next)) path->command = *next++;
  else if (!path->previous || path->previous == 'z') return false;
  else if (path->previous == 'm') path->command = path->command == 'm' ? 'l' : 'L';
  const ptrdiff_t kind = (strchr(kinds, path->command) - kinds) % LENGTH(counts);
  for (int i = 0; i < counts[kind]; i++)
    if (!(kinds[kind] == 'a' && (i == 3 || i == 4) ? SvgTakeFlag : SvgTakeNumber)(&next, &numbers[i])) return false;
  if (!path->previous && kinds[kind] != 'm') return false;
  *cursor = next + strspn(next, SVG_BLANKS);
  return true;
}

PetscErrorCode SvgDrawPath(const char *data, Sketch *sketch)
{
  Path path = {0};

  PetscFunctionBeginUser;
  for (data += strspn(data, SVG_BLANKS); *data; path.previous = (char)tolower(path.command)) {
    double numbers[7] = {0};

    CheckSketch(sketch, TakeCommand(&data, &path, numbers),
                "the path is damaged at '%.40s'; start it with M, and give each command all its numbers", data);
    PetscCall(Obey(&path, numbers, sketch));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
