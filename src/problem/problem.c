/* The problem's defaults, and its storage. */
#include "problem.h"

/* The unknowns from which compressing a cell, or dividing it among the ranks, saves more than it costs. Empirical. */
#define LARGE_CELL 800

const char *const PolarizationNames[] = {"te", "tm", "both", NULL};
const char *const LidNames[] = {"dirichlet", "neumann", NULL};
const char *const CellTypeNames[] = {"panel", "alpert", NULL};

PetscErrorCode ProblemCreate(PetscObject owner, Problem *problem)
{
  PetscFunctionBegin;
  *problem = (Problem){.owner = owner,
                       .wavelength = 1,
                       .index = 1,
                       .sourceOption = "source",
                       .tolerance = 1e-10,
                       .memoryLimit = 8,
                       .pml = {NAN, NAN, NAN, 0},
                       .axialIndex = NAN,
                       .window = {.leastQ = DEFAULT_LEAST_Q, .blochWavenumber = NAN},
                       .dipole = NAN,
                       .planes = {NAN, NAN},
                       .joint = NAN,
                       .wall = NAN,
                       .clearance = NAN,
                       .deal = true,
                       .compressFrom = LARGE_CELL,
                       .divideFrom = LARGE_CELL,
                       .points = DEFAULT_CELL_POINTS,
                       .grading = 6,
                       .alpertOrder = 6};
  PetscCall(StatedSideCreate(owner, &problem->left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemDestroy(Problem *problem)
{
  RealList *const lists[] = {&problem->sources,  &problem->thetas, &problem->probes,  &problem->angles,
                             &problem->segments, &problem->modes,  &problem->azimuths};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(lists); i++) PetscCall(PetscFree(lists[i]->values));
  PetscCall(PetscFree(problem->derivatives));
  PetscCall(MaterialDestroy(&problem->substrate));
  PetscCall(ProblemRemoveJunction(problem));
  PetscCall(StatedSideDestroy(&problem->left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemAddJunction(Problem *problem, PetscObject handle)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(&problem->junction));
  PetscCall(StatedSideCreate(handle, problem->junction));
  PetscCall(StatedSideInherit(&problem->left, problem->junction));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemRemoveJunction(Problem *problem)
{
  PetscFunctionBegin;
  if (problem->junction) PetscCall(StatedSideDestroy(problem->junction));
  PetscCall(PetscFree(problem->junction));
  problem->rightFollowsLeft = false;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PeriProfile ProblemProfile(const Problem *problem, PetscInt i)
{
  const PetscInt leftCount = StatedProfileCount(&problem->left);

  if (i < leftCount) return StatedProfile(&problem->left, i);
  return problem->junction ? StatedProfile(problem->junction, i - leftCount) : NULL;
}

PetscErrorCode ProblemFindMaterial(Problem *problem, StatedSide *side, const char *part, Material **material)
{
  char name[32];

  PetscFunctionBegin;
  *material = part && !strcmp(part, "substrate") ? &problem->substrate : NULL;
  for (int i = 0; part && i < side->layerCount + side->bodyCount; i++) {
    const int body = i - (int)side->layerCount;

    snprintf(name, sizeof name, body < 0 ? "layer%d" : "body%d", 1 + (body < 0 ? i : body));
    if (!strcmp(part, name)) *material = body < 0 ? &side->layers[i].material : &side->bodies[body].material;
  }
  CheckCall(*material, PETSC_ERR_ARG_OUTOFRANGE,
            "there is no part '%s': give substrate, or one of the %d layers or %d bodies, as layer1 or body1",
            part ? part : "", (int)side->layerCount, (int)side->bodyCount);
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool ProblemHasChanged(const Problem *problem)
{
  return problem->changed || StatedSideHasChanged(&problem->left) ||
         (problem->junction && StatedSideHasChanged(problem->junction));
}

void ProblemAcceptChanges(Problem *problem)
{
  problem->changed = false;
  StatedSideAcceptChanges(&problem->left);
  if (!problem->junction) return;
  problem->rightFollowsLeft &= !StatedSideHasChanged(problem->junction);
  StatedSideAcceptChanges(problem->junction);
}
