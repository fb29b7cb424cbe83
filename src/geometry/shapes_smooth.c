/* Shapes that are graphs of a formula: flat, sine, Fourier series, the caller's function, and the bump. */
#include "shapes_smooth.h"
#include "fit.h"

#define MOST_HARMONICS 2000 /* a limit on the input, as every point drawn sums them all */

typedef struct {
  PeriProfile profile;
  const Canvas *canvas;
  const Arc *beneath;
} Formula;

static PetscErrorCode DrawFlat(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  return CurveAppend(curve, ArcLine(canvas->from, canvas->to));
}

const Shape ShapeFlat = {.name = PERIPROFILEFLAT, .extent = EXTENT_SPAN, .draw = DrawFlat};

static PetscErrorCode DrawFormula(PeriProfile profile, const Canvas *canvas, Curve *curve,
                                  PetscErrorCode (*point)(const void *, double, PetscScalar *), double from, double to)
{
  const Formula formula = {profile, canvas, NULL};
  const Fit fit = {
      .point = point, .context = &formula, .name = profile->role == ROLE_DEFECT ? "the defect" : "the surface"};

  return CurveAppendFit(curve, &fit, from, to);
}

static PetscErrorCode SinePoint(const void *context, double x1, PetscScalar *z)
{
  const Formula *formula = context;
  const double amplitude = formula->profile->parameters[0],
               phase = remainder(formula->profile->parameters[1], 2 * M_PI);

  *z = CMPLX(x1, amplitude * sin(2 * M_PI * x1 / formula->canvas->scales.period + phase));
  return PETSC_SUCCESS;
}

static PetscErrorCode DrawSine(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  return DrawFormula(profile, canvas, curve, SinePoint, canvas->from, canvas->to);
}

const Shape ShapeSine = {
    .name = PERIPROFILESINE,
    .extent = EXTENT_PERIODIC,
    .draw = DrawSine,
    .parameters = {{"amplitude", "The amplitude a in x2 = a sin(2 pi x1/T + p)", NAN, false, false},
                   {"phase", "The phase p, in radians", 0, false, true}}};

PetscErrorCode PeriProfileSetFourier(PeriProfile profile, PetscInt cosineCount, const PetscReal cosines[],
                                     PetscInt sineCount, const PetscReal sines[])
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSameArray(cosineCount, cosines);
  CheckSameArray(sineCount, sines);
  PetscCall(CheckFinite(profile, "cos", cosineCount, cosines));
  PetscCall(CheckFinite(profile, "sin", sineCount, sines));
  CheckInput(cosineCount <= MOST_HARMONICS && sineCount <= MOST_HARMONICS, "-%scos and -%ssin take at most %d numbers",
             Prefix(profile), Prefix(profile), MOST_HARMONICS);
  PetscCall(ProfileSetShape(profile, &ShapeFourier));
  PetscCall(RealListSet(&profile->cosines, cosineCount, cosines));
  PetscCall(RealListSet(&profile->sines, sineCount, sines));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FourierOptions(PeriProfile profile, OptionItems items)
{
  RealList cosines, sines;

  PetscFunctionBegin;
  PetscCall(
      OptionList(items, "-cos", "a0,a1,...: the coefficients of cos(2 pi j x1/T)", "PeriProfileSetFourier", &cosines));
  PetscCall(
      OptionList(items, "-sin", "b1,b2,...: the coefficients of sin(2 pi j x1/T)", "PeriProfileSetFourier", &sines));
  const RealList a = cosines.values ? cosines : profile->cosines, b = sines.values ? sines : profile->sines;
  PetscCall(PeriProfileSetFourier(profile, a.count, a.values, b.count, b.values));
  PetscCall(PetscFree(cosines.values));
  PetscCall(PetscFree(sines.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* By Horner's rule in exp(2 pi i x1/T). */
static PetscErrorCode FourierPoint(const void *context, double x1, PetscScalar *z)
{
  const Formula *formula = context;
  const RealList cosines = formula->profile->cosines, sines = formula->profile->sines;
  const PetscScalar turn = cexp(2 * M_PI * I * x1 / formula->canvas->scales.period);
  PetscScalar sum = 0;

  for (PetscInt j = PetscMax(cosines.count - 1, sines.count); j >= 0; j--)
    sum =
        sum * turn + CMPLX(j < cosines.count ? cosines.values[j] : 0, j && j <= sines.count ? -sines.values[j - 1] : 0);
  *z = CMPLX(x1, creal(sum));
  return PETSC_SUCCESS;
}

static PetscErrorCode DrawFourier(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  PetscFunctionBegin;
  CheckInput(profile->cosines.count || profile->sines.count, "-%stype fourier needs -%scos or -%ssin", Prefix(profile),
             Prefix(profile), Prefix(profile));
  PetscCall(DrawFormula(profile, canvas, curve, FourierPoint, canvas->from, canvas->to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Shape ShapeFourier = {
    .name = PERIPROFILEFOURIER, .extent = EXTENT_PERIODIC, .draw = DrawFourier, .options = FourierOptions};

PetscErrorCode PeriProfileSetFunction(PeriProfile profile, PeriHeightFunction height, void *context,
                                      PetscInt cornerCount, const PetscReal corners[])
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSameArray(cornerCount, corners);
  CheckGiven(height);
  PetscCall(CheckFinite(profile, "type function's corners", cornerCount, corners));
  for (PetscInt i = 1; i < cornerCount; i++)
    CheckInput(corners[i] > corners[i - 1], "the corners of a profile's function must ascend");
  PetscCall(ProfileSetShape(profile, &ShapeFunction));
  PetscCall(RealListSet(&profile->corners, cornerCount, corners));
  profile->height = height;
  profile->context = context;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriProfileSetVelocities(PeriProfile profile, PetscInt count, PeriVelocityFunction velocity,
                                        void *context)
{
  PetscFunctionBegin;
  EnterProfile(profile);
  CheckSame(count);
  CheckCall(count >= 0 && count <= LONGEST_LIST, PETSC_ERR_ARG_OUTOFRANGE,
            "the count of velocities, %d, is out of range", (int)count);
  if (count) CheckGiven(velocity);
  RealListDestroy(&profile->offsets);
  PetscCall(PetscCalloc1(count, &profile->offsets.values));
  profile->offsets.count = count;
  profile->velocity = velocity;
  profile->velocityContext = context;
  profile->changed = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FunctionPoint(const void *context, double x1, PetscScalar *z)
{
  PeriProfile profile = ((const Formula *)context)->profile;
  double x2 = NAN;

  PetscFunctionBegin;
  PetscCall(profile->height(x1, &x2, profile->context));
  for (PetscInt i = 0; i < profile->offsets.count; i++) {
    double velocity = 0;

    if (profile->offsets.values[i] != 0) PetscCall(profile->velocity(x1, i, &velocity, profile->velocityContext));
    x2 += profile->offsets.values[i] * velocity;
  }
  CheckInput(isfinite(x2), "the profile's function is not finite at x1 = %g", x1);
  *z = CMPLX(x1, x2);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawFunction(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  double from = canvas->from;

  PetscFunctionBegin;
  CheckInput(profile->height, "a profile of type function needs PeriProfileSetFunction()");
  for (PetscInt i = 0; i < profile->corners.count; i++) {
    const double corner = profile->corners.values[i];

    if (corner <= from || corner >= canvas->to) continue;
    PetscCall(DrawFormula(profile, canvas, curve, FunctionPoint, from, corner));
    from = corner;
  }
  PetscCall(DrawFormula(profile, canvas, curve, FunctionPoint, from, canvas->to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Shape ShapeFunction = {.name = PERIPROFILEFUNCTION, .extent = EXTENT_SPAN, .draw = DrawFunction};

/* Adds h cos^4(pi (x1 - middle)/width) to an arc of the surface beneath, whose parameter runs over its span. */
static PetscErrorCode BumpPoint(const void *context, double parameter, PetscScalar *z)
{
  const Formula *formula = context;
  const Canvas *canvas = formula->canvas;

  *z = ArcPoint(formula->beneath, parameter / formula->beneath->span);
  const double rise = Square(sin(M_PI * (creal(*z) - canvas->from) / (canvas->to - canvas->from)));
  *z += I * formula->profile->parameters[0] * Square(rise);
  return PETSC_SUCCESS;
}

static PetscErrorCode DrawBump(PeriProfile profile, const Canvas *canvas, Curve *curve)
{
  Arc level = ArcLine(canvas->from, canvas->to);
  const Curve beneath = canvas->beneath ? *canvas->beneath : (Curve){1, &level};

  PetscFunctionBegin;
  CheckInput(!ProfileIsLocal(profile) || profile->shift == 0, "-%sshift does not move a bump: use -%sspan",
             Prefix(profile), Prefix(profile));
  for (PetscInt i = 0; i < beneath.count; i++) {
    Arc arc = beneath.arcs[i];
    const Formula formula = {profile, canvas, &arc};
    const Fit fit = {.point = BumpPoint, .context = &formula, .name = "the bump"};

    ArcSetEnds(&arc, arc.start, arc.end); /* a short part's ends carry the rounding of the whole period */
    PetscCall(CurveAppendFit(curve, &fit, 0, arc.span));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

const Shape ShapeBump = {
    .name = PERIPROFILEBUMP,
    .extent = EXTENT_SPAN,
    .draw = DrawBump,
    .parameters = {{"height", "The height added at the middle of the span; negative for a pit", NAN, false, false}}};
