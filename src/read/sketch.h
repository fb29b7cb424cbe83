/* The curves of a drawing, as a pen draws them, and notes of all that is left out. */
#pragma once
#include "base/cautions.h"
#include "bends.h"

/* The affine map to shift + x Re z + y Im z. */
typedef struct {
  PetscScalar x, y, shift;
} Transform;

static inline PetscScalar TransformVector(Transform map, PetscScalar z)
{
  return map.x * creal(z) + map.y * cimag(z);
}

/* The inner one acts first. */
static inline Transform TransformCompose(Transform outer, Transform inner)
{
  return (Transform){TransformVector(outer, inner.x), TransformVector(outer, inner.y),
                     outer.shift + TransformVector(outer, inner.shift)};
}

static inline Transform Translation(PetscScalar shift)
{
  return (Transform){1, I, shift};
}

/* The unit vector at this angle, exact at right angles. */
PetscScalar DirectionOfDegrees(double degrees);

/* Legs that follow each other. */
typedef struct {
  PetscInt first, count, line;
  bool closed; /* by a straight side, unless it ends where it starts */
} Stroke;

/* Things of one kind that were not read. */
typedef struct {
  char name[40];
  PetscInt line, count; /* the line is the first one's */
} Omission;

enum { MOST_OMISSIONS = 12, MOST_NESTING = 64 };

typedef struct {
  const char *label;
  PetscInt line;       /* of the file, that is being drawn */
  Transform transform; /* from the pen's coordinates to the outlines' */
  PetscScalar pen;
  Leg *legs;
  Stroke *strokes;
  PetscInt legCount, strokeCount;
  double work; /* the parts of the file visited so far, each copy apart */
  double unit; /* see units.h */
  Omission omissions[MOST_OMISSIONS];
  PetscInt omissionCount;
  Cautions cautions;
} Sketch;

/* Refuses the line that is being drawn. */
#define CheckSketch(sketch, condition, ...)                                                                            \
  do {                                                                                                                 \
    if (PetscUnlikely(!(condition))) {                                                                                 \
      PetscCall(SketchRefuse(sketch, __VA_ARGS__));                                                                    \
      return PETSC_ERR_USER_INPUT;                                                                                     \
    }                                                                                                                  \
  } while (0)

__attribute__((format(printf, 2, 3))) PetscErrorCode SketchRefuse(const Sketch *sketch, const char *format, ...);
void SketchDestroy(Sketch *sketch);

/* Counts work, and refuses a drawing whose copies make too much of it. A group of DXF is one unit, as are so many
 * bytes. */
#define BYTES_PER_WORK 16
PetscErrorCode SketchSpend(Sketch *sketch, double work);

/* Starts a stroke. The next three draw on from the pen, and drop a leg of no length. */
PetscErrorCode SketchMove(Sketch *sketch, PetscScalar to);
PetscErrorCode SketchLine(Sketch *sketch, PetscScalar to);
PetscErrorCode SketchBend(Sketch *sketch, Bend bend, PetscScalar to);
PetscErrorCode SketchCubic(Sketch *sketch, const PetscScalar points[3], double firstWeight, double secondWeight);

static inline void SketchClose(Sketch *sketch)
{
  sketch->strokes[sketch->strokeCount - 1].closed = true;
}

/* A stroke along centre + a cos t + b sin t, for t from 0 to the sweep. */
PetscErrorCode SketchEllipse(Sketch *sketch, PetscScalar centre, PetscScalar a, PetscScalar b, double sweep);

/* Notes that something on the line that is being drawn is not read. */
void SketchOmit(Sketch *sketch, const char *name);

/* Those notes as one phrase, which is empty if there are none. */
void SketchListOmissions(const Sketch *sketch, char phrase[], size_t size);

/* Cautions against the line that is being drawn, unless an earlier one got the same words. */
void SketchDoubt(Sketch *sketch, const char *words);
