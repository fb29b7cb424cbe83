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
                       .littrow = NAN,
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
  PetscCall(MaterialDestroy(&problem->cover));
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
  *material = part && !strcmp(part, "substrate") ? &problem->substrate
              : part && !strcmp(part, "cover")   ? &problem->cover
                                                 : NULL;
  for (int i = 0; part && i < side->layerCount + side->bodyCount; i++) {
    const int body = i - (int)side->layerCount;

    snprintf(name, sizeof name, body < 0 ? "layer%d" : "body%d", 1 + (body < 0 ? i : body));
    if (!strcmp(part, name)) *material = body < 0 ? &side->layers[i].material : &side->bodies[body].material;
  }
  CheckCall(*material, PETSC_ERR_ARG_OUTOFRANGE,
            "there is no part '%s': give cover, substrate, or one of the %d layers or %d bodies, as layer1 or body1",
            part ? part : "", (int)side->layerCount, (int)side->bodyCount);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Order m returns if k cos theta + 2 pi m/T = -k cos theta. The sign of theta says which half space k belongs to. */
static PetscErrorCode SettleLittrow(Problem *problem)
{
  const char *prefix = Prefix(problem->owner);
  double *theta = problem->thetas.values;
  PetscScalar index = problem->index;

  PetscFunctionBegin;
  CheckInput(!problem->azimuths.count, "-%slittrow sets the whole direction, so leave out -%sazimuth", prefix, prefix);
  if (*theta < 0)
    PetscCall(MaterialIndex(problem->owner, &problem->substrate, problem->wavelength, problem->unit, &index));
  CheckInput(creal(index) > 0 && cimag(index) == 0, "-%sfrom_below needs a -%ssubstrate without loss", prefix, prefix);
  const long double cosine =
      -problem->littrow * (long double)problem->wavelength / (2 * creal(index)) / problem->left.period;

  CheckInput(fabsl(cosine) < 1, "-%slittrow %g: that order returns only for a -%swavelength below %.6g", prefix,
             problem->littrow, prefix, 2 * creal(index) * problem->left.period / fabs(problem->littrow));
  *theta = copysign((double)acosl(cosine), *theta);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemSettleCover(Problem *problem, double wavelength)
{
  const Material *cover = &problem->cover;
  PetscScalar index;

  PetscFunctionBegin;
  if (!cover->text) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MaterialIndex(problem->owner, cover, wavelength, problem->unit, &index));
  CheckInput(creal(index) > 0, "%s %.200s carries no wave; the cover must be transparent", cover->option, cover->text);
  CheckInput(cimag(index) == 0,
             "%s %.200s has loss, k = %.3g, which the cover cannot have; to neglect it give -%sindex %.10g instead",
             cover->option, cover->text, cimag(index), Prefix(problem->owner), creal(index));
  problem->index = creal(index);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemSettle(Problem *problem)
{
  PetscFunctionBegin;
  PetscCall(ProblemSettleCover(problem, DesignWavelength(problem)));
  if (!isnan(problem->littrow)) PetscCall(SettleLittrow(problem));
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
