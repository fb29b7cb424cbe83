/* The problem's defaults, and its storage. */
#include "problem.h"
#include "part_media.h"
#include "read/units.h"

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
                       .frequency = NAN,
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

static bool Names(const char *part, const char *stem, PetscInt i)
{
  char name[32];

  snprintf(name, sizeof name, "%s%d", stem, (int)i + 1);
  return !strcmp(part, name);
}

PetscErrorCode ProblemFindMaterial(Problem *problem, StatedSide *side, const char *part, Material **material)
{
  PetscFunctionBegin;
  if (!part) part = "";
  *material = !strcmp(part, "substrate") ? &problem->substrate : !strcmp(part, "cover") ? &problem->cover : NULL;
  for (PetscInt i = 0; i < side->layerCount; i++)
    if (Names(part, "layer", i)) *material = &side->layers[i].material;
  for (PetscInt i = 0; i < side->bodyCount; i++)
    if (Names(part, "body", i)) *material = &side->bodies[i].material;
  for (PetscInt i = 0; i < side->coatingCount; i++)
    if (Names(part, "coating", i)) *material = &side->coatings[i].material;
  CheckCall(*material, PETSC_ERR_ARG_OUTOFRANGE,
            "there is no part '%s': give cover, substrate, or one of the %d layers, %d bodies or %d coatings, as "
            "layer1, body1 or coating1",
            part, (int)side->layerCount, (int)side->bodyCount, (int)side->coatingCount);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Order m returns if k cos theta + 2 pi m/T = -k cos theta. The sign of theta says which half space k belongs to. */
static PetscErrorCode SettleLittrow(Problem *problem)
{
  const char *prefix = Prefix(problem->owner);
  double *theta = problem->thetas.values;
  Substance substance;

  PetscFunctionBegin;
  CheckInput(!problem->azimuths.count, "-%slittrow sets the whole direction, so leave out -%sazimuth", prefix, prefix);
  PetscCall(ProblemSubstance(problem, *theta < 0 ? &problem->substrate : NULL, problem->wavelength, &substance));
  const PetscScalar index = substance.index;

  CheckInput(creal(index) > 0 && cimag(index) == 0, "-%sfrom_below needs a -%ssubstrate without loss", prefix, prefix);
  const long double cosine =
      -problem->littrow * (long double)problem->wavelength / (2 * creal(index)) / problem->left.period;

  CheckInput(fabsl(cosine) < 1, "-%slittrow %g: that order returns only for a -%swavelength below %.6g", prefix,
             problem->littrow, prefix, 2 * creal(index) * problem->left.period / fabs(problem->littrow));
  *theta = copysign((double)acosl(cosine), *theta);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RefuseWaveInLoss(const Problem *problem, double theta, Substance substance)
{
  const Material *cover = &problem->cover;
  const char *prefix = Prefix(problem->owner);
  char advice[128];

  PetscFunctionBegin;
  if (cover->form.kind == FORM_INDEX)
    snprintf(advice, sizeof advice, "-%.40sindex %.10g instead", prefix, problem->index);
  else snprintf(advice, sizeof advice, "its real parts alone");
  CheckInput(theta < 0,
             "%s %.200s has loss, k = %.3g, so no plane wave or beam comes through it from afar; use a source, or to "
             "neglect the loss give %s",
             cover->option, cover->text, cimag(substance.index), advice);
  PetscFunctionReturn(PETSC_SUCCESS);
}

double WaveSpeed(const Problem *problem)
{
  return IsSound(problem) ? creal(problem->cover.form.values[0]) : LIGHT_SPEED;
}

PetscErrorCode ProblemSettleWavelength(Problem *problem)
{
  const char *prefix = Prefix(problem->owner);

  PetscFunctionBegin;
  if (isnan(problem->frequency)) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(problem->unit != PERI_UNIT_NONE,
             "-%sfrequency needs the unit of all lengths: give -%sunit, such as m or mm", prefix, prefix);
  const double wavelength = WaveSpeed(problem) / problem->frequency / UnitLength(problem->unit);

  CheckInput(fabs(log(wavelength)) < log(LARGEST_LENGTH),
             "-%sfrequency %g gives the wavelength %g, which is out of range", prefix, problem->frequency, wavelength);
  problem->wavelength = wavelength;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemSettleCover(Problem *problem, double wavelength)
{
  const Material *cover = &problem->cover;
  Substance substance;

  PetscFunctionBegin;
  if (!cover->text) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ProblemSubstance(problem, cover, wavelength, &substance));
  CheckInput(creal(substance.index) > 0,
             "%s %.200s carries no wave; give the cover a medium that does, and make this the substrate or a layer",
             cover->option, cover->text);
  problem->index = creal(substance.index);
  for (PetscInt i = 0; i < problem->thetas.count && SubstanceAbsorbs(substance); i++)
    PetscCall(RefuseWaveInLoss(problem, problem->thetas.values[i], substance));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemSettle(Problem *problem)
{
  PetscFunctionBegin;
  PetscCall(ProblemSettleWavelength(problem));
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
