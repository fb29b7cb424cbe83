#include "absorber.h"

#define LADDER 1.1 /* between the thicknesses tried */

double LongestLayer(const Problem *problem, PetscInt level)
{
  return 800 * pow(1.25, level) * Wavelength(problem);
}

void DisturbedStretch(const Problem *problem, const Surface *surface, double *from, double *to)
{
  *from = surface->hasDefect ? surface->defectLeft : INFINITY;
  *to = surface->hasDefect ? surface->defectRight : -INFINITY;
  for (PetscInt i = 0; i < PointCount(problem->sources); i++) {
    *from = fmin(*from, creal(PointAt(problem->sources, i)));
    *to = fmax(*to, creal(PointAt(problem->sources, i)));
  }
  if (*from > *to) *from = *to = 0;
}

/* Three waves come back from the lid.
   - The source's image, over the complex distance (reach^2 + 4 thickness^2)^(1/2), compared with a field that falls
     faster along the surface than the image does.
   - Waves near grazing. The Floquet integral must pass between the branch points k and 2 pi j/T - k. The closer they
     are, the slower the wave it cannot avoid; when they meet, the error falls only like thickness^-4.
   - The tail of a guided wave. */
static double Reflection(const Absorber *absorber, PetscScalar thickness, bool periodic)
{
  const double k = absorber->k, spread = 1 + k * absorber->reach / 16;
  const double damping = 2 * fmin(absorber->pinch[0] * cimag(thickness), absorber->pinch[1] * creal(thickness));
  double error = 20 * spread * exp(-k * cimag(csqrt(Square(absorber->reach) + 4 * thickness * thickness)));

  if (periodic) error += 100 * pow(spread, 1.5) * pow(k * Modulus(thickness), -4) * Square(1 + damping) * exp(-damping);
  if (absorber->tailDecay > 0)
    error += fmin(1, 10 * absorber->tailDecay / k) * exp(-2 * absorber->tailDecay * creal(thickness));
  return fmin(error, 1);
}

double AbsorberError(const Absorber *absorber, PetscScalar thickness)
{
  return Reflection(absorber, thickness, absorber->couples);
}

/* The error of a mesh repeats with the period, so it couples the orders even above a flat surface. */
static double Relevance(const void *context, double share)
{
  const Absorber *absorber = context;

  if (absorber->resolveAll || share == 0) return 1;
  return Clamp(10 * Reflection(absorber, share * StretchThickness(absorber->stretch), true), 1e-16, 1);
}

Layer AbsorberLayer(const Absorber *absorber)
{
  return (Layer){absorber->stretch, absorber->gap, Relevance, absorber};
}

/* The box around the points asked for, and the option that reaches highest. */
static void PointsAskedFor(const Problem *problem, double *left, double *right, double *top, const char **option)
{
  *option = "probes";
  for (PetscInt i = 0; i < PointCount(problem->probes); i++) {
    *left = fmin(*left, creal(PointAt(problem->probes, i)));
    *right = fmax(*right, creal(PointAt(problem->probes, i)));
    *top = fmax(*top, cimag(PointAt(problem->probes, i)));
  }
  if (!GridSize(problem->grid)) return;
  if (problem->grid.box[3] > *top) *option = "grid";
  *left = fmin(*left, problem->grid.box[0]);
  *right = fmax(*right, problem->grid.box[1]);
  *top = fmax(*top, problem->grid.box[3]);
}

static PetscErrorCode ChooseHeight(const Problem *problem, const Surface *surface, Effort effort, Absorber *absorber)
{
  const double lambda = Wavelength(problem), T = problem->period, extra = effort.unusual ? 1.4 : 1;
  const char *prefix = Prefix(problem->owner), *option;
  double from, to, highestSource = -INFINITY, highestPoint = -INFINITY, H = effort.obedient ? problem->pml.H : NAN;

  PetscFunctionBegin;
  DisturbedStretch(problem, surface, &from, &to);
  double left = from, right = to;
  PointsAskedFor(problem, &left, &right, &highestPoint, &option);
  absorber->reach = fmax(right - from, to - left) + T;
  for (PetscInt i = 0; i < PointCount(problem->sources); i++)
    highestSource = fmax(highestSource, cimag(PointAt(problem->sources, i)));
  if (isnan(H)) {
    /* In whole steps, so that a small change of shape leaves the periodic cell as it was. */
    const double margin = extra * fmin(0.4 * T, 0.5 * lambda + 0.05 * T), step = margin / 4;
    H = fmax(highestPoint,
             step * ceil(fmax(surface->top + margin, highestSource + extra * 0.3 * lambda) / step - 0.01));
  }
  CheckInput(H > surface->top, "-%spml_H %g must be above the surface, which reaches x2 = %g", prefix, H, surface->top);
  CheckInput(H > highestSource, "-%spml_H %g must be above -%s%s, at x2 = %g", prefix, H, prefix, problem->sourceOption,
             highestSource);
  CheckInput(H >= highestPoint,
             "-%spml_H %g is below a point of -%s%s, at x2 = %g; the field in the PML is not physical", prefix, H,
             prefix, option, highestPoint);
  absorber->stretch.H = H;
  absorber->gap = fmin(H - fmax(surface->top, highestSource), problem->clearance);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Half way between two branch points a distance d apart, the vertical wavenumber is about (k d)^(1/2). */
static void FindPinch(const Problem *problem, const Surface *surface, Absorber *absorber)
{
  const double k = absorber->k, spacing = 2 * M_PI / problem->period, orders = floor(2 * k / spacing);
  const bool scatters = surface->hasDefect || !problem->thetas.count;

  if (!scatters) absorber->reach = 0;
  absorber->couples = scatters && !SurfaceIsFlat(surface);
  absorber->pinch[0] = orders > 0 ? sqrt(k * fmax(0, 2 * k - orders * spacing)) : INFINITY;
  absorber->pinch[1] = sqrt(k * fmax(0, (orders + 1) * spacing - 2 * k));
}

PetscErrorCode AbsorberChoose(const Problem *problem, const Surface *surface, Effort effort, Absorber *absorber)
{
  const Stretch given = effort.obedient ? problem->pml : (Stretch){NAN, NAN, NAN, 0};
  const double target = exp(-effort.digits), longest = LongestLayer(problem, effort.level);
  Stretch *stretch = &absorber->stretch;

  PetscFunctionBegin;
  *absorber = (Absorber){.stretch = given,
                         .neumannLid = effort.obedient && problem->lid == PERI_LID_NEUMANN,
                         .resolveAll = !isnan(given.L) || (effort.obedient && problem->spectrum),
                         .k = Wavenumber(problem),
                         .tailDecay = effort.tailDecay};
  PetscCall(ChooseHeight(problem, surface, effort, absorber));
  FindPinch(problem, surface, absorber);
  if (isnan(given.S)) stretch->S = effort.unusual ? 0.8 : 1;
  if (!isnan(given.L)) {
    while (isnan(given.S) && stretch->S < 4 && AbsorberError(absorber, StretchThickness(*stretch)) > target)
      stretch->S *= LADDER;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  for (stretch->L = Wavelength(problem) / 4; AbsorberError(absorber, StretchThickness(*stretch)) > target;
       stretch->L *= LADDER) {
    absorber->capped = Modulus(StretchThickness(*stretch)) > M_SQRT2 * longest;
    if (absorber->capped) break;
  }
  stretch->L *= pow(LADDER, effort.level); /* so that no two levels share a PML, whatever the model says */
  PetscFunctionReturn(PETSC_SUCCESS);
}
