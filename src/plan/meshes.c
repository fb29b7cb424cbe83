/* Meshes the walls and each distinct cell. */
#include "meshes.h"
#include "cell/holes.h"
#include "cell/scheme_panel.h"
#include "closures.h"
#include "discs.h"
#include "limits.h"
#include "links.h"
#include "outlook.h"
#include "section.h"
#include "slabs.h"

#define NEAR_SURFACE 0.2     /* of the lateral scale: a source this near the edges gives its cell its own mesh */
#define WIDE_CELL 1.5        /* periods: standard walls further apart than this are not neighbours */
#define MOST_CLEARANCES 1000 /* in a wall's height, which bounds the points that stand for a caller's scatterers */

/* What the cells share while they are meshed. */
typedef struct {
  const Problem *problem;
  Plan *plan;
  Mesh pmlWalls[2];        /* the walls within each PML */
  Edges sections[TILINGS]; /* of each tiling's standard walls */
  Mesh standards[TILINGS]; /* and their meshes */
} SharedMeshes;

/* Meshes a cell's lid and ceiling in one half space. */
static PetscErrorCode CloseHalf(const SharedMeshes *shared, PetscInt half, const Singularities *near,
                                CellMesh *cellMesh)
{
  const Plan *plan = shared->plan;
  const Mesh *pmlWall = &shared->pmlWalls[half];
  const PetscScalar height = half == ABOVE ? pmlWall->panels[pmlWall->count - 1].arc.end : pmlWall->panels[0].arc.start;
  Mesh lid, *ceiling = &cellMesh->ceilings[half];

  PetscFunctionBegin;
  PetscCall(MeshLid(plan, half, near, cellMesh->outline.width, &lid));
  PetscCall(OutlinePlace(&cellMesh->outline, BORDER_LID + half, &lid, (Point){0, height}));
  PetscCall(MeshDestroy(&lid));
  PetscCall(MeshCeiling(plan, half, &SchemePanel, cellMesh->outline.width, ceiling));
  for (PetscInt i = 0; i < ceiling->count; i++) {
    ceiling->panels[i].base.x2 = PlanCeiling(plan, half);
    ceiling->panels[i].sign = -Outward(half);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Meshes all borders of a cell whose edges and width are set, given the meshes of its walls between the PMLs. */
static PetscErrorCode MeshCell(const SharedMeshes *shared, const Singularities *near, const Mesh walls[2],
                               CellMesh *cellMesh)
{
  const Plan *plan = shared->plan;
  Outline *outline = &cellMesh->outline;
  Mesh mesh = {0};

  PetscFunctionBegin;
  outline->components = PlanDesign(plan)->components;
  for (PetscInt side = BORDER_LEFT; side <= BORDER_RIGHT; side++) {
    PetscCall(MeshAppendAll(&mesh, &shared->pmlWalls[BELOW]));
    PetscCall(MeshAppendAll(&mesh, &walls[side]));
    PetscCall(MeshAppendAll(&mesh, &shared->pmlWalls[ABOVE]));
    PetscCall(OutlinePlace(outline, side, &mesh, (Point){side * outline->width, 0}));
    PetscCall(MeshDestroy(&mesh));
  }
  for (PetscInt half = 0; half < 2; half++)
    outline->ceilings[half] = half < PlanHalves(plan) ? PlanCeiling(plan, half) : -INFINITY;
  for (PetscInt half = 0; half < PlanHalves(plan); half++) PetscCall(CloseHalf(shared, half, near, cellMesh));
  if (shared->problem->derivatives) DiscsChoose(PlanDesign(plan), outline, near, &cellMesh->edges);
  PetscCall(plan->how.scheme->meshEdges(&plan->how, PlanDesign(plan), near, &cellMesh->edges, &mesh));
  PetscCall(OutlinePlaceEdges(outline, &mesh));
  PetscCall(MeshDestroy(&mesh));
  PetscCall(HolesFind(PlanDesign(plan), &cellMesh->edges, &outline->borders[BORDER_NULL]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SectionOf(const Plan *plan, const Structure *structure, double x1, Edges *section)
{
  return SectionAt(structure, x1, (double[]){PlanCeiling(plan, ABOVE), PlanCeiling(plan, BELOW)}, section, NULL);
}

/* The distance by which one vertex may differ between two calls of StructureEdges(). */
static double SnapDistance(const Structure *structure, double x1)
{
  return 2 * StructureVertexSlack(structure, x1);
}

/* Marks with -1 the cells that need a mesh of their own: those that are not one unchanged period, and those with a
   source near the surface. */
static void MarkOwnCells(const Problem *problem, Plan *plan)
{
  const Structure *structure = &plan->structure;
  const double near = NEAR_SURFACE * LateralScale(problem, structure);

  for (PetscInt c = 0; c < plan->cellCount; c++) {
    const Wall *walls = &plan->walls.walls[c];
    const PetscInt tiling = walls[0].tiling;
    const double slack = CLOSING_SLACK * structure->period + StructureRounding(structure, walls[0].x1);
    const bool changed = tiling != TILING_GRATING && structure->hasDefect && walls[0].x1 < structure->to - slack &&
                         walls[1].x1 > structure->from + slack;
    const bool own = changed || tiling == NO_TILING || walls[1].tiling != tiling ||
                     walls[1].x1 - walls[0].x1 > WIDE_CELL * structure->tilings[tiling].period;

    plan->meshOf[c] = own ? -1 : plan->tilingMeshes[tiling];
  }
  for (PetscInt i = 0; i < PointCount(problem->sources); i++)
    if (cimag(PointAt(problem->sources, i)) < structure->top + near &&
        cimag(PointAt(problem->sources, i)) > structure->bottom - near)
      plan->meshOf[PlanCellAt(plan, creal(PointAt(problem->sources, i)))] = -1;
}

/* A coupled solver may have a source anywhere beyond its clearance from the periodic cell. A column of singular points
   on each side, at that distance, stands for them. */
static PetscErrorCode AddCallersScatterers(const SharedMeshes *shared, PetscInt tiling, Singularities *near)
{
  const double step = shared->problem->clearance, foot = cimag(shared->sections[tiling].edges->arc.start),
               count = (PlanCeiling(shared->plan, ABOVE) - foot) / step;

  PetscFunctionBegin;
  if (!isfinite(step) || tiling == TILING_GRATING) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(count < MOST_CLEARANCES, "a clearance of %g is too small for a wall of height %g", step, count * step);
  for (PetscInt i = 0; i < count + 1; i++) {
    PetscCall(SingularitiesAddSource(near, CMPLX(-step, foot + i * step)));
    PetscCall(
        SingularitiesAddSource(near, CMPLX(shared->plan->structure.tilings[tiling].period + step, foot + i * step)));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The reference problem's cell is the periodic cell without its PMLs, and has the ceilings in place of the lids. */
static PetscErrorCode MeshReference(const SharedMeshes *shared, PetscInt tiling)
{
  Plan *plan = shared->plan;
  const Outline *periodic = PlanGuideOutline(plan, tiling);
  Outline *outline = &plan->references[tiling];
  Mesh ceiling;

  PetscFunctionBegin;
  *outline = (Outline){.components = periodic->components,
                       .width = periodic->width,
                       .ceilings = {periodic->ceilings[ABOVE], periodic->ceilings[BELOW]}};
  for (PetscInt side = BORDER_LEFT; side <= BORDER_RIGHT; side++)
    PetscCall(OutlinePlace(outline, side, &shared->standards[tiling], (Point){side * outline->width, 0}));
  for (PetscInt half = 0; half < PlanHalves(plan); half++) {
    PetscCall(MeshCeiling(plan, half, plan->how.scheme, outline->width, &ceiling));
    PetscCall(OutlinePlace(outline, BORDER_LID + half, &ceiling, (Point){0, PlanCeiling(plan, half)}));
    PetscCall(MeshDestroy(&ceiling));
  }
  for (PetscInt border = BORDER_FLOOR; border < BORDER_COUNT; border++)
    PetscCall(MeshAppendAll(&outline->borders[border], &periodic->borders[border]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeshPeriodicCell(SharedMeshes *shared, PetscInt tiling)
{
  Plan *plan = shared->plan;
  const Problem *problem = shared->problem;
  const Structure *plain = &plan->structure.tilings[tiling];
  const double origin = plan->walls.origins[tiling], T = plain->period;
  Edges *section = &shared->sections[tiling];
  Mesh *standard = &shared->standards[tiling];
  Singularities near, fromWall = {0};

  PetscFunctionBegin;
  Append(plan->cellMeshes, plan->meshCount, (CellMesh){.outline.width = T});
  CellMesh *cellMesh = &plan->cellMeshes[plan->tilingMeshes[tiling]];
  PetscCall(SectionOf(plan, plain, origin, section));
  PetscCall(EdgesBetween(plain, origin, T, (Edges[]){*section, *section}, &cellMesh->edges));
  PetscCall(TilingOutlook(plan, tiling, &near));
  SingularitiesSnap(&near, &cellMesh->edges, SnapDistance(plain, origin));
  PetscCall(SingularitiesAddMoved(&fromWall, &near, -INFINITY, T, 0));
  PetscCall(SingularitiesAddMoved(&fromWall, &near, T / 2, INFINITY, -T));
  PetscCall(AddCallersScatterers(shared, tiling, &fromWall));
  PetscCall(AddCallersScatterers(shared, tiling, &near));
  PetscCall(SectionRemoveSlabs(plan, section));
  PetscCall(MeshWall(plan, &fromWall, section, standard));
  PetscCall(MeshCell(shared, &near, (Mesh[]){*standard, *standard}, cellMesh));
  PetscCall(SingularitiesDestroy(&near));
  PetscCall(SingularitiesDestroy(&fromWall));
  if (tiling != TILING_GRATING && (problem->thetas.count || problem->angles.count || problem->power ||
                                   SeeksResonances(problem) || PlanLeavesBeyond(plan)))
    PetscCall(MeshReference(shared, tiling));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeshOwnWall(const SharedMeshes *shared, Wall wall, Edges *section, Mesh *mesh)
{
  const Plan *plan = shared->plan;
  Singularities near;

  PetscFunctionBegin;
  if (wall.tiling != NO_TILING) {
    *section = shared->sections[wall.tiling];
    *mesh = shared->standards[wall.tiling];
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SectionOf(plan, &plan->structure, wall.x1, section));
  PetscCall(LandmarksNear(&plan->walls.landmarks, &plan->structure, wall.x1, wall.x1, wall.x1, &near));
  PetscCall(MeshWall(plan, &near, section, mesh));
  PetscCall(SingularitiesDestroy(&near));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives a cell of the row its mesh: a new one, unless an equal one exists. */
static PetscErrorCode MeshOwnCell(const SharedMeshes *shared, PetscInt cell)
{
  Plan *plan = shared->plan;
  const Structure *structure = &plan->structure;
  const Wall *walls = &plan->walls.walls[cell];
  const double rounding = StructureRounding(structure, walls[1].x1), width = walls[1].x1 - walls[0].x1;
  const double whole = structure->period * rint(width / structure->period);
  CellMesh cellMesh = {.outline.width = fabs(width - whole) < rounding ? whole : width};
  Singularities near;
  Edges sections[2];
  Mesh meshes[2];

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) PetscCall(MeshOwnWall(shared, walls[side], &sections[side], &meshes[side]));
  PetscCall(EdgesBetween(structure, walls[0].x1, cellMesh.outline.width, sections, &cellMesh.edges));
  PetscCall(LandmarksNear(&plan->walls.landmarks, structure, walls[0].x1, walls[1].x1, walls[0].x1, &near));
  SingularitiesSnap(&near, &cellMesh.edges, SnapDistance(structure, walls[1].x1));
  PetscCall(MeshCell(shared, &near, meshes, &cellMesh));
  PetscCall(SingularitiesDestroy(&near));
  for (PetscInt side = 0; side < 2; side++) {
    if (walls[side].tiling != NO_TILING) continue;
    PetscCall(EdgesDestroy(&sections[side]));
    PetscCall(MeshDestroy(&meshes[side]));
  }
  PetscInt *number = &plan->meshOf[cell];
  for (*number = 0; *number < plan->meshCount; (*number)++)
    if (OutlineEqual(&cellMesh.outline, &plan->cellMeshes[*number].outline, rounding))
      PetscFunctionReturn(CellMeshDestroy(&cellMesh));
  Append(plan->cellMeshes, plan->meshCount, cellMesh);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeshAllCells(SharedMeshes *shared)
{
  Plan *plan = shared->plan;

  PetscFunctionBegin;
  plan->cellCount = plan->walls.count - 1;
  PetscCall(PetscCalloc1(plan->cellCount, &plan->meshOf));
  for (PetscInt i = 0, count = 0; i < TILINGS; i++)
    plan->tilingMeshes[i] = StructureHasTiling(&plan->structure, i) ? count++ : -1;
  MarkOwnCells(shared->problem, plan);
  for (PetscInt half = 0; half < PlanHalves(plan); half++) PetscCall(MeshPMLWall(plan, half, &shared->pmlWalls[half]));
  for (PetscInt i = 0; i < TILINGS; i++)
    if (StructureHasTiling(&plan->structure, i)) PetscCall(MeshPeriodicCell(shared, i));
  PetscCall(PlanLinkCells(plan));
  PlanEstimateMemory(shared->problem, plan);
  for (PetscInt c = 0; c < plan->cellCount && plan->gigabytes <= shared->problem->memoryLimit; c++) {
    if (plan->meshOf[c] >= 0) continue;
    PetscCall(MeshOwnCell(shared, c));
    PlanEstimateMemory(shared->problem, plan);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PlanMeshCells(const Problem *problem, Plan *plan)
{
  SharedMeshes shared = {.problem = problem, .plan = plan};

  PetscFunctionBegin;
  const PetscErrorCode outcome = MeshAllCells(&shared);
  for (PetscInt half = 0; half < 2; half++) PetscCall(MeshDestroy(&shared.pmlWalls[half]));
  for (PetscInt i = 0; i < TILINGS; i++) {
    PetscCall(EdgesDestroy(&shared.sections[i]));
    PetscCall(MeshDestroy(&shared.standards[i]));
  }
  PetscCall(outcome);
  for (PetscInt i = 0; i < plan->meshCount; i++)
    Append(plan->cellUnknowns.values, plan->cellUnknowns.count, OutlineUnknowns(&plan->cellMeshes[i].outline));
  PetscFunctionReturn(PETSC_SUCCESS);
}
