/* Packs the outflow of the row, and hands it to the calls that find the power of any solution. */
#include "outflow.h"
#include "observe/guided_power.h"
#include "observe/power.h"

static PetscInt WallSize(const RowSystem *system, PetscInt side)
{
  return BorderSize(&RowGuideCell(system, side)->boundary, BORDER_LEFT);
}

/* The guides' fluxes come first, and then the contour's fluxes and values. */
static Block GuideRows(const RowSystem *system, PetscInt side, Block outflow)
{
  return BlockRows(outflow, side * WallSize(system, PERI_LEFT), WallSize(system, side));
}

static Block ContourRows(const RowSystem *system, Block outflow)
{
  const PetscInt first = WallSize(system, PERI_LEFT) + WallSize(system, PERI_RIGHT);

  return BlockRows(outflow, first, outflow.rows - first);
}

static void CopyTransposed(Block from, Block to)
{
  for (PetscInt j = 0; j < to.columns; j++)
    for (PetscInt i = 0; i < to.rows; i++) At(to, i, j) = At(from, j, i);
}

PetscErrorCode OutflowCreate(Solution *solution, Block *outflow)
{
  const RowSystem *system = solution->system;
  Owned(ContourDestroy) Contour contour = {0};

  PetscFunctionBegin;
  PetscCall(ContourCreate(solution, &contour));
  PetscCall(BlockCreate(WallSize(system, PERI_LEFT) + WallSize(system, PERI_RIGHT) + 2 * contour.size, solution->count,
                        outflow));
  for (PetscInt side = 0; side < 2; side++)
    BlockCopy(1, solution->guides[side].start, GuideRows(system, side, *outflow));
  CopyTransposed(contour.weighted.flux, BlockRowShare(ContourRows(system, *outflow), 0, 2));
  CopyTransposed(contour.weighted.value, BlockRowShare(ContourRows(system, *outflow), 1, 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddGuided(const Solution *solution, Block powers)
{
  const RowSystem *system = solution->system;
  Owned(ResultsDestroy) Results results = {0};
  Owned(BlockDestroy) Block all = {0};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const ModeSource source = {system->problem,
                               &system->plan,
                               system->physics,
                               side,
                               RowGuideCell(system, side),
                               &RowGuides(system, side)->guided};

    PetscCall(ModeListCreate(&source, &system->plan.structure, &results.sides[side].modeList));
  }
  PetscCall(BlockCreate(POWER_MODES + 2 * PetscMax(system->guides[0].guided.count, system->guides[1].guided.count),
                        powers.columns, &all));
  PetscCall(GuidedPower(solution, results.sides, all));
  BlockCopy(1, BlockRows(all, POWER_GUIDED, 1), BlockRows(powers, POWER_GUIDED, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OutflowPowers(const RowSystem *system, Block outflow, Block powers)
{
  const Block rows = ContourRows(system, outflow);
  Solution solution = {.system = system, .count = outflow.columns};
  Owned(ContourDestroy) Contour contour = {.solution = &solution, .size = rows.rows / 2};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) solution.guides[side].start = GuideRows(system, side, outflow);
  PetscCall(TracesCreate(solution.count, contour.size, &contour.weighted));
  CopyTransposed(BlockRowShare(rows, 0, 2), contour.weighted.flux);
  CopyTransposed(BlockRowShare(rows, 1, 2), contour.weighted.value);
  for (PetscInt half = 0; half < 2; half++)
    if (IsTransparent(HalfMedium(system->physics, half))) PetscCall(RadiatedPower(contour, half, powers));
  PetscCall(AddGuided(&solution, powers));
  PetscFunctionReturn(PETSC_SUCCESS);
}
