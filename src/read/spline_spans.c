/* Finds the Bezier points of each span of a B-spline, as values of its blossom. */
#include "spline_spans.h"

typedef struct {
  PetscScalar moment; /* the point times its weight */
  double weight;
} Control;

static Control Blend(Control one, Control other, double share)
{
  return (Control){(1 - share) * one.moment + share * other.moment, (1 - share) * one.weight + share * other.weight};
}

/* De Boor's recursion on the span that starts at this knot, with the span's end in so many steps and its start in the
   others. */
static Control Blossom(const BSpline *spline, PetscInt span, int ends)
{
  const int degree = spline->degree;
  const double *knots = spline->knots.values + span - degree;
  Control controls[HIGHEST_DEGREE + 1] = {0};

  for (int j = 0; j <= degree; j++) {
    const double weight = spline->weights.count ? spline->weights.values[span - degree + j] : 1;

    controls[j] = (Control){weight * PointAt(spline->points, span - degree + j), weight};
  }
  for (int step = 1; step <= degree; step++)
    for (int j = degree; j >= step; j--)
      controls[j] = Blend(controls[j - 1], controls[j],
                          (knots[degree + (step <= ends)] - knots[j]) / (knots[j + 1 + degree - step] - knots[j]));
  return controls[degree];
}

static PetscErrorCode DrawSpan(const BSpline *spline, PetscInt span, bool first, Sketch *sketch)
{
  Control controls[HIGHEST_DEGREE + 1] = {0};
  PetscScalar points[HIGHEST_DEGREE + 1];

  PetscFunctionBeginUser;
  for (int j = 0; j <= spline->degree; j++) controls[j] = Blossom(spline, span, j);
  for (int raised = spline->degree + 1; raised <= HIGHEST_DEGREE; raised++) {
    controls[raised] = controls[raised - 1];
    for (int j = raised - 1; j > 0; j--) controls[j] = Blend(controls[j], controls[j - 1], (double)j / raised);
  }
  for (int j = 0; j <= HIGHEST_DEGREE; j++) points[j] = controls[j].moment / controls[j].weight;
  if (first) PetscCall(SketchMove(sketch, points[0]));
  /* A change of the parameter gives both ends the weight 1. */
  const double ratio = cbrt(controls[3].weight / controls[0].weight);
  PetscCall(SketchCubic(sketch, points + 1, controls[1].weight / controls[0].weight / ratio,
                        controls[2].weight / controls[3].weight * ratio));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A knot within the range that is repeated more often than the degree would break the curve. */
static bool IsSound(const BSpline *spline)
{
  const PetscInt count = PointCount(spline->points), degree = spline->degree;
  const double *knots = spline->knots.values;
  bool sound = degree >= 1 && count > degree && spline->knots.count == count + degree + 1 &&
               (!spline->weights.count || spline->weights.count == count) && knots[degree] < knots[count];

  for (PetscInt i = 1; i < spline->knots.count && sound; i++) sound = knots[i - 1] <= knots[i];
  for (PetscInt i = degree + 1; i + degree < count && sound; i++) sound = knots[i] < knots[i + degree];
  for (PetscInt i = 0; i < spline->weights.count && sound; i++) sound = spline->weights.values[i] > 0;
  return sound;
}

PetscErrorCode BSplineDraw(const BSpline *spline, Sketch *sketch)
{
  const double *knots = spline->knots.values;

  PetscFunctionBeginUser;
  CheckSketch(sketch, IsSound(spline),
              "the degree, knots and weights of this spline do not fit its points; export it as a polyline");
  for (PetscInt span = spline->degree; span < PointCount(spline->points); span++)
    if (knots[span] < knots[span + 1]) PetscCall(DrawSpan(spline, span, knots[span] == knots[spline->degree], sketch));
  PetscFunctionReturn(PETSC_SUCCESS);
}
