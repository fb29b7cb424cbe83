/* The exact lateral condition, for a caller's own solver. */
#include "cell/scheme_panel.h"
#include "scat.h"

#define HIGHEST_DEGREE 12  /* of the polynomials through the caller's points */
#define HEIGHT_SLACK 1e-12 /* of the wall's height: the rounding allowed in the caller's x2 */
#define END_SPACINGS 2     /* the farthest that those polynomials are extrapolated, in spacings of the end points */

#define CheckHasGuides(scat)                                                                                           \
  do {                                                                                                                 \
    CheckScatSetUp(scat);                                                                                              \
    CheckCall(HasOperators(&(scat)->problem), PETSC_ERR_ARG_WRONGSTATE,                                                \
              "there is no PML and no wall under PeriScatSetOrdersOnly() or PeriScatSetResonances(), or with an "      \
              "incoherent layer");                                                                                     \
  } while (0)

static PetscErrorCode GetPML(PeriScat scat, PetscInt half, PetscReal *S, PetscReal *L, PetscReal *H)
{
  PetscFunctionBegin;
  EnterSolver(scat);
  CheckHasGuides(scat);
  const Plan *plan = &scat->best.system->plan;
  CheckCall(half < PlanHalves(plan), PETSC_ERR_ARG_WRONGSTATE, "there is no PML in a conducting substrate");
  Give(S, plan->absorbers[half].stretch.S);
  Give(L, plan->absorbers[half].stretch.L);
  Give(H, PlanCeiling(plan, half));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetPML(PeriScat scat, PetscReal *S, PetscReal *L, PetscReal *H)
{
  return GetPML(scat, ABOVE, S, L, H);
}

PetscErrorCode PeriScatGetLowerPML(PeriScat scat, PetscReal *S, PetscReal *L, PetscReal *H)
{
  return GetPML(scat, BELOW, S, L, H);
}

PetscErrorCode PeriScatGetWall(PeriScat scat, PetscReal *x1, PetscInt *count, const PetscScalar *x2[],
                               const PetscReal *weights[], const PetscScalar *scales[])
{
  PetscFunctionBegin;
  EnterSide(scat);
  const PetscInt side = ScatResolve(&scat);
  const CellMarch *own = ScatCellMarch(scat, side, false);
  CheckHasGuides(scat);
  Give(x1, PlanEnd(&scat->best.system->plan, side));
  Give(count, own->march->size);
  Give(x2, own->heights);
  Give(weights, own->march->weights);
  Give(scales, own->march->scales);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The caller's points on a part of the guide's wall that lies in one medium. Values at them stand for their piecewise
   polynomial interpolant in the complex x2, in which the field has no kink at H. */
typedef struct {
  const Plan *plan;
  const Physics *physics;
  const Boundary *boundary;
  Mesh wall;
  PetscInt count, degree;
  const double *heights;
} Points;

static PetscScalar Stretched(const Plan *plan, double x2)
{
  return CMPLX(x2, plan->absorbers[ABOVE].stretch.S * fmax(0, x2 - PlanCeiling(plan, ABOVE)) +
                       plan->absorbers[BELOW].stretch.S * fmin(0, x2 - PlanCeiling(plan, BELOW)));
}

static double PanelParameter(const Panel *panel, double x2)
{
  return (x2 - creal(panel->arc.start)) / creal(panel->arc.end - panel->arc.start);
}

/* Fills the matrix, points by nodes, that evaluates the panels' polynomials at the caller's points. */
static void FillEvaluation(const Points *points, Block evaluation)
{
  const Mesh *wall = &points->wall;
  double basis[GAUSS_MAX];

  for (PetscInt i = 0, number = 0, first = 0; i < points->count; i++) {
    while (number < wall->count - 1 && points->heights[i] > creal(wall->panels[number].arc.end))
      first += wall->panels[number++].order;
    const Panel *panel = &wall->panels[number];
    GaussBasis(GaussGet(points->boundary->quadrature.gauss, panel->order), PanelParameter(panel, points->heights[i]),
               basis);
    for (PetscInt j = 0; j < panel->order; j++) At(evaluation, i, first + j) = basis[j];
  }
}

/* Adds the integrals over the part of a panel that lies between points `interval` and interval + 1. The first and the
   last interval reach to the wall's ends. */
static void ProjectInterval(const Points *points, const Panel *panel, PetscInt interval, Block rows)
{
  GaussCache *cache = points->boundary->quadrature.gauss;
  const GaussRule *nodes = GaussGet(cache, panel->order),
                  *rule = GaussGet(cache, (panel->order + points->degree) / 2 + 1);
  const double from = interval ? fmax(0, PanelParameter(panel, points->heights[interval])) : 0;
  const double to = interval < points->count - 2 ? fmin(1, PanelParameter(panel, points->heights[interval + 1])) : 1;
  const PetscInt first = PetscMax(0, PetscMin(interval - (points->degree - 1) / 2, points->count - 1 - points->degree));
  double basis[GAUSS_MAX];

  for (PetscInt q = 0; q < rule->size && from < to; q++) {
    const double t = from + (to - from) * rule->nodes[q];
    const PetscScalar x2 = ArcPoint(&panel->arc, t);

    GaussBasis(nodes, t, basis);
    for (PetscInt i = first; i <= first + points->degree; i++) {
      PetscScalar weight = (to - from) * rule->weights[q];

      for (PetscInt l = first; l <= first + points->degree; l++) {
        const PetscScalar other = Stretched(points->plan, points->heights[l]);

        if (l != i) weight *= (x2 - other) / (Stretched(points->plan, points->heights[i]) - other);
      }
      for (PetscInt j = 0; j < nodes->size; j++) At(rows, j, i) += weight * basis[j] / nodes->weights[j];
    }
  }
}

/* Fills the matrix, nodes by points, of the L2 projection of the caller's interpolant on the panels' polynomials.
   Sampling it at the nodes instead would alias what a finer grid holds. */
static void FillProjection(const Points *points, Block projection)
{
  const Mesh *wall = &points->wall;

  for (PetscInt number = 0, first = 0; number < wall->count; first += wall->panels[number++].order)
    for (PetscInt interval = 0; interval < points->count - 1; interval++)
      ProjectInterval(points, &wall->panels[number], interval,
                      BlockRows(projection, first, wall->panels[number].order));
}

static double Bottom(const Mesh *wall)
{
  return creal(wall->panels[0].arc.start);
}

static double Top(const Mesh *wall)
{
  return creal(wall->panels[wall->count - 1].arc.end);
}

static PetscErrorCode CheckPoints(const Points *points)
{
  const double foot = Bottom(&points->wall), lid = Top(&points->wall), slack = HEIGHT_SLACK * (lid - foot);

  PetscFunctionBegin;
  CheckInput(points->plan->how.scheme == &SchemePanel && !points->plan->absorbers[ABOVE].stretch.m,
             "the lateral condition on other points needs -cell_type panel and -pml_m 0");
  CheckInput(points->degree >= 1 && points->degree <= HIGHEST_DEGREE && points->count > points->degree,
             "the degree must be from 1 to %d, and less than the number of points, not %d", HIGHEST_DEGREE,
             (int)points->degree);
  for (PetscInt i = 0; i < points->count; i++)
    CheckInput(points->heights[i] <= lid + slack &&
                   (i ? points->heights[i] > points->heights[i - 1] : points->heights[0] >= foot - slack),
               "the points must ascend from the wall's foot, at x2 = %g, to the lid, at %g; point %d is at %g", foot,
               lid, (int)i, points->heights[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckCover(const Points *points)
{
  const double *first = points->heights, *last = first + points->count - 1, foot = Bottom(&points->wall),
               top = Top(&points->wall);

  PetscFunctionBegin;
  CheckInput(points->count > points->degree, "the medium from x2 = %g to %g needs more points than the degree, not %d",
             foot, top, (int)points->count);
  CheckInput(*first - foot <= END_SPACINGS * (first[1] - *first) && top - *last <= END_SPACINGS * (*last - last[-1]),
             "the points must cover the wall, from x2 = %g to %g, but run from %g to %g", foot, top, *first, *last);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Fills both matrices medium by medium, since the field has a kink at an interface. A point on an interface gives its
   datum to both media, and takes its result from the lower. A scalar problem's march works with p du/dn, so the data
   are multiplied by p or, for the `inverse` map, the results are divided by it. */
static PetscErrorCode FillTransfers(const Points *all, bool inverse, Block evaluation, Block projection)
{
  const Panel *end = all->wall.panels + all->wall.count;
  const double slack = HEIGHT_SLACK * (Top(&all->wall) - Bottom(&all->wall));
  Points part = *all;
  PetscInt node = 0, served = 0;

  PetscFunctionBegin;
  for (; part.wall.panels < end; node += MeshNodeCount(&part.wall), part.wall.panels += part.wall.count) {
    const Panel *panel = part.wall.panels;
    PetscInt first = 0, next = served;

    while (++panel < end && panel->region == panel[-1].region &&
           creal(panel->arc.start) <= creal(panel[-1].arc.end) + slack)
      continue;
    part.wall.count = (PetscInt)(panel - part.wall.panels);
    while (first < all->count && all->heights[first] < Bottom(&part.wall) - slack) first++;
    while (next < all->count && all->heights[next] <= Top(&part.wall) + slack) next++;
    CheckInput(first <= served, "point %d, at x2 = %g, lies in a conductor", (int)served, all->heights[served]);
    part.heights = all->heights + first;
    part.count = next - first;
    PetscCall(CheckCover(&part));
    const Block columns = BlockPart(projection, node, MeshNodeCount(&part.wall), first, part.count);
    const Block rows = BlockPart(evaluation, served, next - served, node, columns.rows);
    FillProjection(&part, columns);
    part.heights = all->heights + served;
    part.count = rows.rows;
    FillEvaluation(&part, rows);
    const PetscScalar p = all->physics->fields.maxwell ? 1 : all->physics->media[part.wall.panels->region].p[0];
    if (inverse) BlockCopy(1 / p, rows, rows);
    else BlockCopy(p, columns, columns);
    served = next;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A new block that does to each of several adjacent components what this one does to one. */
static PetscErrorCode RepeatForComponents(PetscInt components, Block one, Block *all)
{
  PetscFunctionBegin;
  PetscCall(BlockCreate(components * one.rows, components * one.columns, all));
  for (PetscInt j = 0; j < all->columns; j++)
    for (PetscInt i = 0; i < one.rows; i++) At(*all, i * components + j % components, j) = At(one, i, j / components);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateTransfers(const Points *points, bool inverse, Block *evaluation, Block *projection)
{
  Owned(BlockDestroy) Block toPoints = {0};
  Owned(BlockDestroy) Block toNodes = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(points->count, MeshNodeCount(&points->wall), &toPoints));
  PetscCall(BlockCreate(toPoints.columns, points->count, &toNodes));
  PetscCall(FillTransfers(points, inverse, toPoints, toNodes));
  PetscCall(RepeatForComponents(points->physics->components, toPoints, evaluation));
  PetscCall(RepeatForComponents(points->physics->components, toNodes, projection));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With g = p du/dn out of the caller's region, the guide's own outward flux is -scale g, so u = -N scale g. */
PetscErrorCode PeriScatCreateLateralMap(PeriScat scat, PeriSide side, PeriMapForm form, PetscInt count,
                                        const PetscReal x2[], PetscInt degree, Mat *map)
{
  Owned(BlockDestroy) Block evaluation = {0};
  Owned(BlockDestroy) Block projection = {0};
  Owned(BlockDestroy) Block scaled = {0};
  Block result;

  PetscFunctionBegin;
  EnterSolver(scat);
  const RowSystem *system = scat->best.system;
  CheckHasGuides(scat);
  CheckMarchSolved(ScatMarch(scat, PERI_LEFT), side);
  CheckCall((unsigned)form <= PERI_DIRICHLET_TO_NEUMANN, PETSC_ERR_ARG_OUTOFRANGE, "no such form");
  if (count > 0) CheckGiven(x2);
  const Boundary *boundary = &RowGuideCell(system, side)->boundary;
  const Points points = {&system->plan, system->physics, boundary, boundary->outline.borders[BORDER_LEFT],
                         count,         degree,          x2};
  const PetscInt size = BorderSize(points.boundary, BORDER_LEFT);
  PetscCall(CheckPoints(&points));
  CheckGiven(map);
  PetscCall(CreateTransfers(&points, form == PERI_DIRICHLET_TO_NEUMANN, &evaluation, &projection));
  PetscCall(BlockCreate(size, size, &scaled));
  for (PetscInt j = 0; j < size; j++)
    BlockCopy(-points.boundary->nodes[j].speed, BlockColumns(RowGuides(system, side)->lateral[side], j, 1),
              BlockColumns(scaled, j, 1));
  if (form == PERI_DIRICHLET_TO_NEUMANN) {
    PetscCall(SolverSetMatrix(ScatMarch(scat, PERI_LEFT)->solver, scaled));
    PetscCall(SolverApply(ScatMarch(scat, PERI_LEFT)->solver, projection));
  } else PetscCall(BlockApplyPower(scaled, 1, projection));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, evaluation.rows, evaluation.rows, NULL, map));
  PetscCall(BlockOfMat(*map, &result));
  PetscCall(BlockMultiply(1, evaluation, projection, 0, result));
  PetscFunctionReturn(PETSC_SUCCESS);
}
