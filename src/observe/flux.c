/* Reads the flux off the traces, on the surface and on the walls of the guides. */
#include "flux.h"

/* Whether the results give a cell's surface flux. They leave out the plain periods that only join a source to the
   defect. */
static bool ShowsFlux(const RowSystem *system, PetscInt cell)
{
  const Plan *plan = &system->plan;
  const RealList sources = system->problem->sources;

  for (PetscInt i = 0; i < PointCount(sources); i++)
    if (PlanCellAt(plan, creal(PointAt(sources, i))) == cell) return true;
  return !sources.count ||
         plan->meshOf[cell] !=
             PlanMeshOf(plan, PlanGuideCell(plan, PlanCellStart(plan, cell) > plan->structure.parts.joint)) ||
         (plan->structure.hasDefect && PlanCellStart(plan, cell + 1) > plan->structure.from &&
          PlanCellStart(plan, cell) < plan->structure.to);
}

/* The first row of each of the floor's nodes, from left to right: a panel graded toward its right end numbers them the
   other way. */
static PetscInt FloorNode(const Boundary *boundary, PetscInt place, PetscInt *law)
{
  const Mesh *floor = &boundary->outline.borders[BORDER_FLOOR];
  PetscInt first = 0, i = 0;

  while (first + floor->panels[i].order <= place) first += floor->panels[i++].order;
  Give(law, floor->panels[i].law);
  return boundary->first[BORDER_FLOOR] +
         boundary->physics->components *
             (floor->panels[i].sign > 0 ? place : 2 * first + floor->panels[i].order - 1 - place);
}

PetscErrorCode SurfaceFluxPlaces(const RowSystem *system, Results *results)
{
  PetscFunctionBegin;
  for (PetscInt c = 0; c < system->plan.cellCount; c++) {
    const Boundary *boundary = &RowCell(system, c)->boundary;

    for (PetscInt i = 0; i < MeshNodeCount(&boundary->outline.borders[BORDER_FLOOR]) && (i || ShowsFlux(system, c));
         i++) {
      const Node *node = &boundary->nodes[FloorNode(boundary, i, NULL)];
      const Point point = TargetPoint(node->target);

      PetscCall(AppendPoint(&results->fluxPoints, CMPLX(PlanCellStart(&system->plan, c) + point.x1, creal(point.x2))));
      Append(results->fluxWeights.values, results->fluxWeights.count, node->weight * creal(node->speed));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SurfaceFlux(Solution *solution, Block flux)
{
  const RowSystem *system = solution->system;
  const PetscInt components = system->physics->components;

  PetscFunctionBegin;
  for (PetscInt c = 0, point = 0; c < system->plan.cellCount; c++) {
    const Boundary *boundary = &RowCell(system, c)->boundary;
    Traces traces;

    if (!BorderSize(boundary, BORDER_FLOOR) || !ShowsFlux(system, c)) continue;
    PetscCall(TracesCreate(boundary->size, solution->count, &traces));
    PetscCall(SolutionTraces(solution, c, traces));
    for (PetscInt i = 0; i < BorderSize(boundary, BORDER_FLOOR) / components; i++, point++)
      for (PetscInt component = 0; component < components; component++) {
        PetscInt law;
        const PetscInt row = FloorNode(boundary, i, &law) + component;
        const bool ofValue = LawHasTrace(&system->physics->laws[law][component], FACE_FRONT, TRACE_VALUE);

        BlockCopy(ofValue ? 1 : -1 / creal(boundary->nodes[row].speed),
                  BlockRows(ofValue ? traces.value : traces.flux, row, 1),
                  BlockRows(BlockRowShare(flux, component, components), point, 1));
      }
    PetscCall(TracesDestroy(&traces));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The L2 norm of each column. */
static void MeasureFlux(const Node nodes[], Block flux, Block norms)
{
  for (PetscInt column = 0; column < norms.columns; column++) {
    double sum = 0;

    for (PetscInt i = 0; i < flux.rows; i++)
      sum += nodes[i].weight * creal(nodes[i].speed) * Square(Modulus(At(flux, i, column) / nodes[i].speed));
    At(norms, 0, column) = sqrt(sum);
  }
}

void RowFluxNorms(const Solution *solution, Block norms)
{
  for (PetscInt i = 0; i < norms.rows; i++) {
    const PetscInt wall = PlanLinkWall(&solution->system->plan, i);

    MeasureFlux(RowCell(solution->system, wall)->boundary.nodes, solution->fluxes.walls[wall], BlockRows(norms, i, 1));
  }
}

PetscErrorCode WallFluxNorms(Solution *solution, Block decay)
{
  const PetscInt count = decay.rows / 2;
  Block flux;

  PetscFunctionBegin;
  for (PetscInt row = 0; row < decay.rows; row++) {
    const PeriSide side = row < count ? PERI_LEFT : PERI_RIGHT;
    const Node *nodes = RowGuideCell(solution->system, side)->boundary.nodes;

    PetscCall(SolutionGuideFlux(solution, side, row % count, &flux));
    MeasureFlux(nodes, flux, BlockRows(decay, row, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
