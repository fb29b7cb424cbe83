/* Chooses H. A wall that reached a high point or source would be long, and the march's cost is cubic in its length. So
   such points are left beyond the ceiling, where the field is a Sommerfeld integral over plane waves. Heights here are
   measured out into the half space. */
#include "height.h"

/* H lies min(MARGIN_PERIODS T, MARGIN_WAVELENGTHS lambda + MARGIN_LONG_PERIODS T) above the surface. Nearer, the
   ceiling needs more harmonics; farther, the walls need more nodes. Empirical. */
#define MARGIN_PERIODS 0.4
#define MARGIN_WAVELENGTHS 0.5
#define MARGIN_LONG_PERIODS 0.05
#define SOURCE_MARGIN 0.3 /* in wavelengths, above the highest source */

#define INDEPENDENT_MARGIN 1.4 /* the factor on both margins in an independent check */
#define STEPS_A_MARGIN 4       /* H is rounded up to whole steps */
#define STEP_SLACK 0.01        /* of a step, so that rounding errors do not add one */

/* In wavelengths, and empirical. Points up to KEPT_HEIGHT stay below the ceiling, so that the Sommerfeld integral needs
   few evanescent waves. No point is left beyond unless one is higher still by WorthLeaving(). */
#define KEPT_HEIGHT 4
#define WORTH_LEAVING 7
#define TAIL_MARGIN 1.3 /* on the height over which a guided tail dies out, since the integral omits such tails */

/* The extent of some points, along x1 and outward, and the option that reaches farthest out. */
typedef struct {
  double left, right, out;
  const char *option;
  double limit, next; /* points above `limit` are left out, and `next` is the lowest of them */
} Reach;

static void Include(Reach *reach, RealList points, double outward, const char *option)
{
  for (PetscInt i = 0; i < PointCount(points); i++) {
    const PetscScalar point = PointAt(points, i);
    const double out = outward * cimag(point);

    if (out > reach->limit) {
      reach->next = fmin(reach->next, out);
      continue;
    }
    reach->left = fmin(reach->left, creal(point));
    reach->right = fmax(reach->right, creal(point));
    if (out > reach->out) reach->option = option;
    reach->out = fmax(reach->out, out);
  }
}

static Reach Sources(const Problem *problem, double outward, double limit)
{
  Reach reach = {0, 0, -INFINITY, NULL, limit, INFINITY};

  Include(&reach, problem->sources, outward, NULL);
  return reach;
}

/* Segments are never left out. A grid that passes the limit has points just on either side of it. */
static Reach PointsAskedFor(const Problem *problem, double from, double to, double outward, double limit)
{
  const double *box = problem->grid.box, edge = outward * limit;
  Reach reach = {from, to, -INFINITY, "probes", INFINITY, INFINITY};

  Include(&reach, problem->segments, outward, "flux_through");
  reach.limit = limit;
  Include(&reach, problem->probes, outward, "probes");
  if (!GridSize(problem->grid)) return reach;
  Include(&reach, (RealList){8, (double[]){box[0], box[2], box[1], box[2], box[0], box[3], box[1], box[3]}}, outward,
          "grid");
  if (box[2] <= edge && edge <= box[3]) reach.out = fmax(reach.out, reach.next = limit);
  return reach;
}

/* The Sommerfeld integral needs the reference problem of a single tiling, closed by the Rayleigh expansion. A caller's
   solver, Bloch modes and adjoint sources need a wall up to their points, and an incident mode is not outgoing. */
static bool MayLeavePoints(const Problem *problem, const Absorber *absorber)
{
  return isnan(absorber->stretch.H) && IsTransparent(absorber->design) && !problem->junction && !problem->modes.count &&
         !SeeksResonances(problem) && !problem->derivatives && !problem->pmlReference &&
         problem->cellType == PERI_CELL_PANEL && !isfinite(problem->clearance) &&
         !(problem->spectrum && problem->blochModes);
}

/* The height, in wavelengths, from which the Sommerfeld integral is cheaper than a taller wall. A wall costs the cube
   of its height, and the integral costs in proportion to 1 + kT/pi, for the intervals between Wood angles. */
static double WorthLeaving(const Structure *structure)
{
  const double halves = StructureHalves(structure),
               orders =
                   structure->flat ? 0 : RadiatingWavenumber(StructureDesign(structure)) * structure->period / M_PI;

  return WORTH_LEAVING * cbrt((1 + orders) * halves * halves * halves);
}

PetscErrorCode AbsorberChooseHeight(const Problem *problem, const Structure *structure, PetscInt half,
                                    Resolution resolution, Absorber *absorber)
{
  const double lambda = half == ABOVE
                            ? Wavelength(problem)
                            : 2 * M_PI / fmax(Wavenumber(problem), RadiatingWavenumber(StructureDesign(structure))),
               outward = Outward(half);
  const double T =
      fmax(LongestPeriod(structure), structure->tilings[TILING_GRATING].period * StructureHasGrating(structure));
  const double extra = resolution.independent ? INDEPENDENT_MARGIN : 1,
               margin = extra * fmin(MARGIN_PERIODS * T, MARGIN_WAVELENGTHS * lambda + MARGIN_LONG_PERIODS * T);
  const double tail = absorber->tailDecay > 0 ? TAIL_MARGIN * resolution.nepers / absorber->tailDecay : 0;
  const double near = fmax(fmax(KEPT_HEIGHT * lambda, 2 * margin), tail), far = near + WorthLeaving(structure) * lambda,
               step = margin / STEPS_A_MARGIN;
  const char *prefix = Prefix(problem->owner);
  double from, to;

  PetscFunctionBegin;
  if (half == BELOW) absorber->stretch.H = NAN;
  DisturbedStretch(problem, structure, &from, &to);
  const bool mayLeave = MayLeavePoints(problem, absorber);
  const double top = half == ABOVE ? structure->top : -structure->bottom,
               lowest = fmax(top, PointsAskedFor(problem, from, to, outward, -INFINITY).out);
  Reach sources = Sources(problem, outward, lowest + near),
        points = PointsAskedFor(problem, from, to, outward, INFINITY);
  if (!mayLeave || problem->power || problem->decayCells || sources.next < lowest + far + tail)
    sources = Sources(problem, outward, INFINITY);
  const double base = fmax(top, sources.out);
  if (mayLeave && (isfinite(sources.next) || points.out > fmax(lowest, base) + far))
    points = PointsAskedFor(problem, from, to, outward, fmax(lowest, base) + near);
  double H = absorber->stretch.H;
  /* In whole steps, so that a small change of shape leaves the periodic cell as it was. */
  if (isnan(H))
    H = fmax(points.out,
             step * ceil(fmax(top + margin, sources.out + extra * SOURCE_MARGIN * lambda) / step - STEP_SLACK));
  CheckInput(H > top, "-%spml_H %g must be above the surface, which reaches x2 = %g", prefix, H, top);
  CheckInput(H > sources.out, "-%spml_H %g must be above -%s%s, at x2 = %g", prefix, H, prefix, problem->sourceOption,
             sources.out);
  CheckInput(H >= points.out, "-%spml_H %g is below a point of -%s%s, at x2 = %g; the field in the PML is not physical",
             prefix, H, prefix, points.option, points.out);
  absorber->stretch.H = H;
  absorber->gap = fmin(H - base, problem->clearance);
  absorber->extent[0] = points.left;
  absorber->extent[1] = points.right;
  absorber->reach = fmax(points.right - from, to - points.left) + T;
  absorber->steepest = resolution.nepers / fmin(points.next - base, sources.next - H);
  PetscFunctionReturn(PETSC_SUCCESS);
}
