/* The steps of a plan: the PML, a rough cost, the walls, the meshes. */
#include "planner.h"
#include "cell/scheme_alpert.h"
#include "cell/scheme_panel.h"
#include "limits.h"
#include "meshes.h"

#define LEAST_ENTRIES 200 /* that an unknown takes in a compressed cell */

/* Near rounding the skeletons grow, and their errors show beside a dense factorisation's. So from this ln(1/error) on,
   a cell must be larger to be compressed. Both are empirical. */
#define COSTLY_DIGITS 25
#define COSTLY_POWER 5

static Discretisation Discretise(const Problem *problem, const Structure *structure, Resolution resolution)
{
  const bool alpert = resolution.obedient && problem->cellType == PERI_CELL_ALPERT;
  const bool whole = alpert || problem->steeredCells;
  const double entries = problem->memoryLimit * 1e9 / sizeof(PetscScalar);
  const double compressFrom = problem->compressFrom * fmax(1, pow(resolution.digits / COSTLY_DIGITS, COSTLY_POWER));

  return (Discretisation){.scheme = alpert ? &SchemeAlpert : &SchemePanel,
                          .accuracy = {structure->fastest, resolution.digits, problem->polarization == PERI_TM, 0},
                          .extraNodes = resolution.level,
                          .mostUnknowns = (PetscInt)fmin(1e7, whole ? sqrt(entries) : entries / LEAST_ENTRIES),
                          .compressFrom = whole ? PETSC_MAX_INT : (PetscInt)fmin(compressFrom, 1e9),
                          .points = problem->points,
                          .grading = problem->grading,
                          .alpertOrder = problem->alpertOrder};
}

PetscErrorCode PlanCreate(const Problem *problem, const Structure *structure, Resolution resolution, bool required,
                          Plan *plan)
{
  PetscFunctionBegin;
  *plan = (Plan){.resolution = resolution,
                 .how = Discretise(problem, structure, resolution),
                 .structure = StructureShare(structure)};
  for (PetscInt half = 0; half < PlanHalves(plan); half++) {
    Absorber *absorber = &plan->absorbers[half];

    PetscCall(AbsorberChoose(problem, structure, half, resolution, absorber));
    plan->harmonic = fmax(plan->harmonic, hypot(IsOpaque(absorber->medium) ? 0 : creal(absorber->medium.k),
                                                resolution.digits / absorber->gap));
  }
  PetscCall(PlanCheckRoughly(problem, plan, required));
  if (!PlanFits(problem, plan)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WallsChoose(problem, &plan->structure, &plan->how,
                        (double[]){PlanCeiling(plan, ABOVE), PlanCeiling(plan, BELOW)}, resolution, &plan->walls));
  PetscCall(PlanMeshCells(problem, plan, required));
  PetscFunctionReturn(PETSC_SUCCESS);
}
