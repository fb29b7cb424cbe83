/* The steps of a plan: the PML, a rough cost, the walls, the meshes. */
#include "planner.h"
#include "base/errors.h"
#include "cell/scheme_alpert.h"
#include "cell/scheme_panel.h"
#include "cost.h"
#include "limits.h"
#include "meshes.h"
#include "slabs.h"
#include "slices.h"

#define LEAST_ENTRIES 200      /* that an unknown takes in a compressed cell */
#define MOST_MESH_UNKNOWNS 1e7 /* at which meshing stops, whatever the limit on memory */
#define NEVER_COMPRESSED 1e9   /* unknowns: more than any cell has, and within the range of a PetscInt */

/* Near rounding the skeletons grow, and their errors show beside a dense factorisation's. So from this ln(1/error) on,
   a cell must be larger to be compressed. Both are empirical. */
#define COSTLY_NEPERS 25
#define COSTLY_POWER 5

static Discretisation Discretise(const Problem *problem, const Structure *structure, Resolution resolution)
{
  const bool alpert = resolution.followsUser && problem->cellType == PERI_CELL_ALPERT;
  const bool dense = alpert || problem->steeredCells;
  const double entries = problem->memoryLimit * 1e9 / sizeof(PetscScalar);
  const double compressFrom = problem->compressFrom * fmax(1, pow(resolution.nepers / COSTLY_NEPERS, COSTLY_POWER));

  return (Discretisation){.scheme = alpert ? &SchemeAlpert : &SchemePanel,
                          .accuracy = {structure->greatestWavenumber, resolution.nepers, 0, resolution.loose},
                          .extraNodes = resolution.level,
                          .mostUnknowns =
                              (PetscInt)fmin(MOST_MESH_UNKNOWNS, dense ? sqrt(entries) : entries / LEAST_ENTRIES),
                          .compressFrom = dense ? PETSC_MAX_INT : (PetscInt)fmin(compressFrom, NEVER_COMPRESSED),
                          .points = problem->points,
                          .grading = problem->grading,
                          .alpertOrder = problem->alpertOrder};
}

/* A harmonic that is left out is reflected by the ceiling, and so crosses the gap twice before it changes the orders.
 */
#define LOOSE_HARMONIC_SHARE 0.5

/* The greatest horizontal wavenumber that reaches a PML. Each loose level has more harmonics than the last, so that the
   estimate sees their error. */
static double GreatestHarmonic(const Absorber *absorber, Resolution resolution, double period)
{
  const double k = IsOpaque(absorber->design) ? 0 : creal(absorber->design.k),
               decay = resolution.nepers / absorber->gap;

  return resolution.loose ? hypot(k, LOOSE_HARMONIC_SHARE * decay) + resolution.level * 2 * M_PI / period
                          : hypot(k, decay);
}

PetscErrorCode PlanCreate(const Problem *problem, const Structure *structure, Resolution resolution, Plan *plan)
{
  PetscFunctionBegin;
  *plan = (Plan){.resolution = resolution,
                 .how = Discretise(problem, structure, resolution),
                 .hasRow = SeeksResonances(problem) ? structure->hasDefect : !problem->ordersOnly,
                 .structure = StructureShare(structure)};
  for (PetscInt half = 0; half < PlanHalves(plan); half++) {
    Absorber *absorber = &plan->absorbers[half];

    PetscCall(AbsorberChoose(problem, structure, half, resolution, absorber));
    PlanLowerCeiling(problem, plan, half);
    plan->harmonic = fmax(plan->harmonic, GreatestHarmonic(absorber, resolution, structure->period));
  }
  PetscCall(PlanFindSlabs(problem, plan));
  PetscCall(PlanEstimateMemoryRoughly(problem, plan));
  if (!PlanFits(problem, plan)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(WallsChoose(problem, &plan->structure, &plan->how,
                        (double[]){PlanCeiling(plan, ABOVE), PlanCeiling(plan, BELOW)}, resolution, &plan->walls));
  PetscCall(PlanMeshCells(problem, plan));
  PetscCall(PlanDivideReference(problem, plan));
  for (PetscInt side = 0; side < PlanSides(plan) && PlanFits(problem, plan); side++) {
    plan->eliminatesEdges[side] = !SeeksResonances(problem) && CostOfReference(problem, plan, side).eliminates;
    plan->highestOrders[side] = PlanSide(plan, side)->flat ? 0 : PlanHarmonics(plan, side);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The memory that the plan's level would take under another tolerance; infinite if that cannot be planned. */
static PetscErrorCode GigabytesAt(const Problem *problem, const Plan *plan, double tolerance, double *gigabytes)
{
  Problem looser = *problem;
  Resolution resolution = plan->resolution;
  HeldError held;
  Plan trial;

  PetscFunctionBegin;
  looser.tolerance = tolerance;
  const Resolution usual = ResolutionAt(&looser, resolution.level, resolution.followsUser);
  resolution.nepers = (resolution.loose ? ResolutionLoosened(&looser, usual, false) : usual).nepers;
  PetscCall(HoldErrors(&held));
  const PetscErrorCode outcome = PlanCreate(&looser, &plan->structure, resolution, &trial);
  PetscCall(PetscPopErrorHandler());
  *gigabytes = outcome ? INFINITY : trial.gigabytes;
  PetscCall(PlanDestroy(&trial));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PlanRequireFit(const Problem *problem, const Plan *plan)
{
  static const double tolerances[] = {1e-3, 1e-4, 1e-6, 1e-8, 1e-10};
  const char *prefix = Prefix(problem->owner);
  char advice[128] = "";
  double gigabytes;

  PetscFunctionBegin;
  if (PlanFits(problem, plan)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < LENGTH(tolerances) && tolerances[i] > problem->tolerance; i++) {
    PetscCall(GigabytesAt(problem, plan, tolerances[i], &gigabytes));
    if (gigabytes > problem->memoryLimit) break;
    snprintf(advice, sizeof advice, "; -%stol %g would need %.3g GB", prefix, tolerances[i], gigabytes);
  }
  CheckInput(false, "this would need about %.3g GB of memory, past -%smemory_limit %g, because of %s%s",
             plan->gigabytes, prefix, problem->memoryLimit, plan->largest.text, advice);
}

/* Planning takes no sums over the ranks, but the last bit of a logarithm may differ with the processor. The ranks
   compare a checksum of the sizes, whose weights are arbitrary. */
PetscErrorCode PlanCheckRanksAgree(const Problem *problem, const Plan *plan)
{
  double sizes[2] = {PlanFits(problem, plan) + 2 * plan->cellCount + 3 * OutlineUnknowns(plan->references)};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < PlanSides(plan) && PlanFits(problem, plan); side++)
    sizes[0] += 5 * PlanHarmonics(plan, side);
  for (PetscInt i = 0; i < plan->cellUnknowns.count; i++) sizes[0] += (7 + i) * plan->cellUnknowns.values[i];
  sizes[1] = -sizes[0];
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sizes, 2, MPI_DOUBLE, MPI_MAX, PetscObjectComm(problem->owner)));
  PetscCheck(sizes[0] == -sizes[1], PETSC_COMM_SELF, PETSC_ERR_FP,
             "the ranks' processors round differently, and so made different meshes; change -%stol by a few percent",
             Prefix(problem->owner));
  PetscFunctionReturn(PETSC_SUCCESS);
}
