#include "layout.h"

/* What the cells share while they are meshed. */
typedef struct {
  const Problem *problem;
  Layout *layout;
  Mesh layer;
  Mesh standard; /* the standard wall below H */
} Workshop;

static PetscErrorCode MeshLine(const Discretisation *how, const Singularities *near, PetscScalar from, PetscScalar to,
                               Mesh *mesh)
{
  Arc line = ArcLine(from, to);

  *mesh = (Mesh){0};
  return how->scheme->meshCurve(how, near, &(Curve){1, &line}, mesh);
}

/* The part of a wall below H, for singular points measured from it. */
static PetscErrorCode MeshWall(const Layout *layout, const Singularities *near, double foot, Mesh *mesh)
{
  PetscFunctionBegin;
  PetscCall(MeshLine(&layout->how, near, CMPLX(0, foot), CMPLX(0, layout->absorber.stretch.H), mesh));
  for (PetscInt i = 0; i < mesh->count; i++) {
    Panel *panel = &mesh->panels[i];

    panel->arc = ArcLine(cimag(panel->arc.start), cimag(panel->arc.end));
    panel->upright = true;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The lid matters only as much as the field that reaches it. */
static PetscErrorCode MeshLid(const Layout *layout, const Singularities *near, double width, Mesh *mesh)
{
  const Layer layer = AbsorberLayer(&layout->absorber);
  const PetscScalar height = I * (layer.stretch.H + layer.stretch.L);
  Discretisation how = layout->how;

  PetscFunctionBegin;
  how.accuracy.digits = fmax(4, how.accuracy.digits + log(layer.relevance(layer.context, 1)));
  PetscCall(MeshLine(&how, near, height, width + height, mesh));
  for (PetscInt i = 0; i < mesh->count; i++) mesh->panels[i].arc = ArcMoved(&mesh->panels[i].arc, -height);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Along x2 = H, Gauss rules must integrate the field times every harmonic that gets there. */
static PetscErrorCode MeshCeiling(const Layout *layout, const Scheme *scheme, double width, Mesh *mesh)
{
  Discretisation how = layout->how;

  how.scheme = scheme;
  how.accuracy.k = fmax(how.accuracy.k, 0.4 * (how.accuracy.k + layout->harmonic));
  return MeshLine(&how, &(Singularities){0}, 0, width, mesh);
}

static PetscErrorCode MakeKind(const Workshop *shop, const Singularities *near, const Mesh *below[2], Kind *kind)
{
  const Layout *layout = shop->layout;
  const Stretch stretch = layout->absorber.stretch;
  const double width = creal(CurveEnd(&kind->floor));
  Mesh walls[2] = {{0}}, lid, floor = {0};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    PetscCall(MeshAppendAll(&walls[side], below[side]));
    PetscCall(MeshAppendAll(&walls[side], &shop->layer));
  }
  PetscCall(MeshLid(layout, near, width, &lid));
  PetscCall(layout->how.scheme->meshCurve(&layout->how, near, &kind->floor, &floor));
  PetscCall(OutlineCreate(&walls[0], &walls[1], &lid, shop->layer.panels[shop->layer.count - 1].arc.end, &floor, width,
                          &kind->outline));
  PetscCall(MeshCeiling(layout, &SchemePanel, width, &kind->ceiling));
  for (PetscInt i = 0; i < kind->ceiling.count; i++) {
    kind->ceiling.panels[i].base.x2 = stretch.H;
    kind->ceiling.panels[i].sign = -1;
  }
  PetscCall(MeshDestroy(&walls[0]));
  PetscCall(MeshDestroy(&walls[1]));
  PetscCall(MeshDestroy(&lid));
  PetscCall(MeshDestroy(&floor));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode KindDestroy(Kind *kind)
{
  PetscFunctionBegin;
  PetscCall(CurveDestroy(&kind->floor));
  PetscCall(OutlineDestroy(&kind->outline));
  PetscCall(MeshDestroy(&kind->ceiling));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Marks with -1 the cells that need a mesh of their own: those that are not one unchanged period, and those with a
   source near the surface. */
static void MarkOwnCells(const Problem *problem, Layout *layout)
{
  const Surface *surface = &layout->surface;
  const Wall *walls = layout->walls.walls;
  const double T = surface->period;

  for (PetscInt c = 0; c < layout->cellCount; c++) {
    const double slack = CLOSING_SLACK * T + LayoutRounding(layout, walls[c].x1);
    const bool changed =
        surface->hasDefect && walls[c].x1 < surface->to - slack && walls[c + 1].x1 > surface->from + slack;

    if (changed || !walls[c].standard || !walls[c + 1].standard || walls[c + 1].x1 - walls[c].x1 > 1.5 * T)
      layout->kindOf[c] = -1;
  }
  for (PetscInt i = 0; i < PointCount(problem->sources); i++)
    if (cimag(PointAt(problem->sources, i)) < surface->top + 0.2 * fmin(T, Wavelength(problem)))
      layout->kindOf[LayoutCellAt(layout, creal(PointAt(problem->sources, i)))] = -1;
}

/* Every singular point that some periodic cell sees, from that cell's left wall. Of those of the defect and the
   sources, only the view from the nearest cell on each side matters. */
static PetscErrorCode SeenByPeriodicCells(const Layout *layout, Singularities *near)
{
  const Walls *walls = &layout->walls, bare = {.periodic = walls->periodic};
  const Surface plain = SurfaceUnperturbed(&layout->surface);
  const double T = plain.period, origin = walls->origin.x1;

  PetscFunctionBegin;
  PetscCall(WallsSingularities(&bare, &plain, origin, origin + T, origin, near));
  for (PetscInt i = 0; i < walls->local.count; i++) {
    const Singularities one = {1, &walls->local.points[i]};
    const PetscInt cell = PetscMax(0, PetscMin(WallsFind(walls, creal(one.points->position)), layout->cellCount - 1));
    PetscInt left = cell, right = cell + 1;

    while (!walls->walls[left].standard) left--;
    while (!walls->walls[right].standard) right++;
    PetscCall(SingularitiesAddMoved(near, &one, -INFINITY, INFINITY, T - walls->walls[left].x1));
    PetscCall(SingularitiesAddMoved(near, &one, -INFINITY, INFINITY, -walls->walls[right].x1));
    if (layout->kindOf[cell] == PERIODIC_KIND)
      PetscCall(SingularitiesAddMoved(near, &one, -INFINITY, INFINITY, -walls->walls[left].x1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A coupled solver may have a source anywhere beyond its clearance from the periodic cell. */
static PetscErrorCode AddCallersScatterers(const Problem *problem, const Layout *layout, Singularities *near)
{
  const double step = problem->clearance, foot = layout->walls.origin.foot,
               count = (layout->absorber.stretch.H - foot) / step;

  PetscFunctionBegin;
  if (!isfinite(step)) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(count < 1000, "a clearance of %g is too small for a wall of height %g", step, count * step);
  for (PetscInt i = 0; i < count + 1; i++) {
    PetscCall(SingularitiesAddSource(near, CMPLX(-step, foot + i * step)));
    PetscCall(SingularitiesAddSource(near, CMPLX(problem->period + step, foot + i * step)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MakePeriodicKind(Workshop *shop)
{
  Layout *layout = shop->layout;
  const Problem *problem = shop->problem;
  const Surface plain = SurfaceUnperturbed(&layout->surface);
  const Wall origin = layout->walls.origin, next = {origin.x1 + plain.period, origin.foot, true};
  Singularities near, fromWall = {0};
  Mesh top;

  PetscFunctionBegin;
  Append(layout->kinds, layout->kindCount, (Kind){0});
  Kind *kind = &layout->kinds[PERIODIC_KIND];
  PetscCall(FloorBetween(&plain, origin, next, plain.period, &kind->floor));
  PetscCall(SeenByPeriodicCells(layout, &near));
  SingularitiesSnap(&near, &kind->floor, 4 * LayoutRounding(layout, origin.x1));
  PetscCall(SingularitiesAddMoved(&fromWall, &near, -INFINITY, plain.period, 0));
  PetscCall(SingularitiesAddMoved(&fromWall, &near, plain.period / 2, INFINITY, -plain.period));
  PetscCall(AddCallersScatterers(problem, layout, &fromWall));
  PetscCall(AddCallersScatterers(problem, layout, &near));
  PetscCall(MeshWall(layout, &fromWall, origin.foot, &shop->standard));
  PetscCall(MakeKind(shop, &near, (const Mesh *[]){&shop->standard, &shop->standard}, kind));
  PetscCall(SingularitiesDestroy(&near));
  PetscCall(SingularitiesDestroy(&fromWall));
  if (!problem->thetas.count && !problem->angles.count && !problem->power) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MeshCeiling(layout, layout->how.scheme, plain.period, &top));
  PetscCall(OutlineCreate(&shop->standard, &shop->standard, &top, layout->absorber.stretch.H,
                          &kind->outline.sides[SIDE_FLOOR], plain.period, &layout->reference));
  PetscCall(MeshDestroy(&top));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeshOwnWall(const Workshop *shop, Wall wall, Mesh *mesh)
{
  Singularities near;

  PetscFunctionBegin;
  *mesh = (Mesh){0};
  if (wall.standard) PetscFunctionReturn(MeshAppendAll(mesh, &shop->standard));
  PetscCall(WallsSingularities(&shop->layout->walls, &shop->layout->surface, wall.x1, wall.x1, wall.x1, &near));
  PetscCall(MeshWall(shop->layout, &near, wall.foot, mesh));
  PetscCall(SingularitiesDestroy(&near));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives a cell of the row its kind: a new one, unless an equal one exists. */
static PetscErrorCode MakeOwnKind(const Workshop *shop, PetscInt cell)
{
  Layout *layout = shop->layout;
  const Wall left = layout->walls.walls[cell], right = layout->walls.walls[cell + 1];
  const double rounding = LayoutRounding(layout, right.x1),
               periods = rint((right.x1 - left.x1) / layout->surface.period);
  const bool whole = fabs(right.x1 - left.x1 - periods * layout->surface.period) < rounding;
  Singularities near;
  Kind kind = {0};
  Mesh below[2];

  PetscFunctionBegin;
  PetscCall(FloorBetween(&layout->surface, left, right, whole ? periods * layout->surface.period : right.x1 - left.x1,
                         &kind.floor));
  PetscCall(MeshOwnWall(shop, left, &below[0]));
  PetscCall(MeshOwnWall(shop, right, &below[1]));
  PetscCall(WallsSingularities(&layout->walls, &layout->surface, left.x1, right.x1, left.x1, &near));
  SingularitiesSnap(&near, &kind.floor, 4 * rounding);
  PetscCall(MakeKind(shop, &near, (const Mesh *[]){&below[0], &below[1]}, &kind));
  PetscCall(SingularitiesDestroy(&near));
  PetscCall(MeshDestroy(&below[0]));
  PetscCall(MeshDestroy(&below[1]));
  PetscInt *number = &layout->kindOf[cell];
  for (*number = 0; *number < layout->kindCount; (*number)++)
    if (OutlineEqual(&kind.outline, &layout->kinds[*number].outline, rounding)) PetscFunctionReturn(KindDestroy(&kind));
  Append(layout->kinds, layout->kindCount, kind);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MakeKinds(Workshop *shop, bool required)
{
  Layout *layout = shop->layout;
  const Layer layer = AbsorberLayer(&layout->absorber);

  PetscFunctionBegin;
  layout->cellCount = layout->walls.count - 1;
  PetscCall(PetscCalloc1(layout->cellCount, &layout->kindOf));
  MarkOwnCells(shop->problem, layout);
  PetscCall(layout->how.scheme->meshLayer(&layout->how, &layer, &shop->layer));
  for (PetscInt i = 0; i < shop->layer.count; i++) shop->layer.panels[i].upright = true;
  PetscCall(MakePeriodicKind(shop));
  PetscCall(LayoutCheckMemory(shop->problem, layout, required));
  for (PetscInt c = 0; c < layout->cellCount && layout->gigabytes <= shop->problem->memoryLimit; c++) {
    if (layout->kindOf[c] >= 0) continue;
    PetscCall(MakeOwnKind(shop, c));
    PetscCall(LayoutCheckMemory(shop->problem, layout, required));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckSources(const Problem *problem, const Layout *layout)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < PointCount(problem->sources); i++) {
    const PetscScalar source = PointAt(problem->sources, i);
    const double margin = problem->period / 16;
    PetscScalar normal;
    Curve cover;

    CheckInput(fabs(creal(source)) < FARTHEST_TILE * problem->period,
               "-%s%s %g,%g is more than %g periods from the origin", Prefix(problem->owner), problem->sourceOption,
               creal(source), cimag(source), FARTHEST_TILE);
    PetscCall(SurfaceCover(&layout->surface, creal(source) - margin, creal(source) + margin, &cover));
    const Location location = CurveLocate(&cover, source, 256 * LayoutRounding(layout, creal(source)), &normal);
    PetscCall(CurveDestroy(&cover));
    CheckInput(location == IN_FIELD, "-%s%s %g,%g lies %s; it must be above the surface", Prefix(problem->owner),
               problem->sourceOption, creal(source), cimag(source),
               location == ON_SURFACE ? "on the conductor" : "in the conductor");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LayoutCreate(const Problem *problem, Effort effort, bool required, Layout *layout, bool *fits)
{
  const double k = Wavenumber(problem), precision = 0.1 * exp(-effort.digits) * fmin(1 / k, problem->period);
  const bool alpert = effort.obedient && problem->cellType == PERI_CELL_ALPERT;
  Workshop shop = {.problem = problem, .layout = layout};

  PetscFunctionBegin;
  *layout = (Layout){.effort = effort};
  layout->how =
      (Discretisation){.scheme = alpert ? &SchemeAlpert : &SchemePanel,
                       .accuracy = {k, effort.digits, problem->polarization == PERI_TM},
                       .extraNodes = effort.level,

                       .mostUnknowns = (PetscInt)fmin(1e7, sqrt(problem->memoryLimit * 1e9 / sizeof(PetscScalar))),
                       .points = problem->points,
                       .grading = problem->grading,
                       .alpertOrder = problem->alpertOrder};
  PetscCall(SurfaceCreate(problem->surface, problem->defect, problem->period, precision, &layout->surface));
  PetscCall(CheckSources(problem, layout));
  PetscCall(AbsorberChoose(problem, &layout->surface, effort, &layout->absorber));
  layout->harmonic = hypot(k, effort.digits / layout->absorber.gap);
  PetscCall(LayoutCheckRoughly(problem, layout, required));
  *fits = layout->gigabytes <= problem->memoryLimit;
  if (!*fits) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WallsChoose(problem, &layout->surface, &layout->how, layout->absorber.stretch.H, effort, &layout->walls));
  const PetscErrorCode outcome = MakeKinds(&shop, required);
  PetscCall(MeshDestroy(&shop.layer));
  PetscCall(MeshDestroy(&shop.standard));
  PetscCall(outcome);
  *fits = layout->gigabytes <= problem->memoryLimit;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LayoutDestroy(Layout *layout)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < layout->kindCount; i++) PetscCall(KindDestroy(&layout->kinds[i]));
  PetscCall(PetscFree(layout->kinds));
  PetscCall(PetscFree(layout->kindOf));
  PetscCall(OutlineDestroy(&layout->reference));
  PetscCall(WallsDestroy(&layout->walls));
  PetscCall(SurfaceDestroy(&layout->surface));
  layout->kindCount = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt LayoutCellAt(const Layout *layout, double x1)
{
  const PetscInt cell = WallsFind(&layout->walls, x1), end = cell < 0 ? 0 : layout->cellCount;

  if (cell >= 0 && cell < layout->cellCount) return cell;
  return end + (PetscInt)floor((x1 - layout->walls.walls[end].x1) / layout->surface.period);
}

double LayoutCellStart(const Layout *layout, PetscInt cell)
{
  const PetscInt nearest = PetscMax(0, PetscMin(cell, layout->cellCount));

  return layout->walls.walls[nearest].x1 + (cell - nearest) * layout->surface.period;
}
