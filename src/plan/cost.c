/* Counts the operations of each phase. */
#include "cost.h"
#include "cause.h"
#include "cell/reduction.h"
#include "limits.h"
#include "links.h"
#include "transient.h"

/* Seconds for each unit of work, fitted to the phases that `make bench` times. The progress display rescales them by
   the speed that it measures. */
#define OPERATION (1 / 55e9) /* one real operation in a factorisation or a product */
#define ENTRY 20e-9          /* one entry of an assembled matrix */
#define MOVE 5e-9            /* one entry of a sliced cell's fronts, to allocate and to copy */
#define COMPRESSION 0.33e-6  /* times the unknowns on the edges, times those in a leaf */
#define GROUPED_SHARE 0.55   /* of a cell's time that is left if it is factored by groups */
#define DOUBLING 7e-9        /* times the wall's unknowns cubed, as are the next two */
#define SCHUR_FORM 100e-9
#define SPECTRA 600e-9
#define FIELD_TERM 8e-9 /* one node's part in the field at one point */

/* The angles that each adaptive integral takes, for each neper of accuracy. */
#define ANGLES_PER_NEPER 2.5 /* the radiated power, between two Wood angles */
#define BEAM_ANGLES_PER_NEPER 15
#define SOMMERFELD_ANGLES_PER_NEPER 3 /* for points and sources beyond a ceiling, between two Wood angles */
#define FOLDED_WOOD_ANGLES 2          /* that count for those, once they are folded into one zone; empirical */
#define MOST_WOOD_ANGLES 3            /* that count for the radiated power, without a junction; empirical */

#define ANGLE_COPIES 2.5 /* the entries held to solve at one angle, over those of its matrix; empirical */

enum { ANGLES_INCIDENT, ANGLES_FAR_FIELD, ANGLES_POWER, ANGLE_USES };

static double WallSize(const Plan *plan)
{
  return OutlineSize(&plan->cellMeshes[PERIODIC_MESH].outline, BORDER_LEFT);
}

static double CostOfCompression(const Plan *plan, const Outline *outline)
{
  if (!IsCompressed(&plan->how, outline)) return 0;
  return COMPRESSION * LeafUnknowns(&plan->how, outline->components) *
         (OutlineUnknowns(outline) - OutlineOpenUnknowns(outline));
}

double MatrixFill(const Plan *plan, const Outline *outline)
{
  return FallsIntoGroups(&plan->how, outline) ? fmin(1, 2.0 / OutlineStrata(outline)) : 1;
}

/* In real operations, a complex LU factorisation takes 8 n^3/3, and each column that is solved for 8 n^2. */
double CostOfFactors(const Plan *plan, const Outline *outline)
{
  const double size = OutlineOpenUnknowns(outline) + CompressedUnknowns(&plan->how, outline),
               fill = MatrixFill(plan, outline);
  const double walls = OutlineSize(outline, BORDER_LEFT) + OutlineSize(outline, BORDER_RIGHT);

  return (FallsIntoGroups(&plan->how, outline) ? GROUPED_SHARE : 1) * fill * size * size *
         (OPERATION * (fill * 8 * size / 3 + 8 * walls) + ENTRY);
}

double CostOfCell(const Plan *plan, const Outline *outline)
{
  return CostOfCompression(plan, outline) + CostOfFactors(plan, outline);
}

double CostOfMarch(const Plan *plan, PetscInt side)
{
  const bool whole = plan->resolution.nepers >= THRIFTY_NEPERS && MayGuide(PlanSide(plan, side), PlanDesign(plan));

  return (whole ? SCHUR_FORM : DOUBLING) * pow(OutlineSize(PlanGuideOutline(plan, side), BORDER_LEFT), 3);
}

/* Counts the angles at which the reference problem will be factored. A half space has about 4 T/lambda Wood angles. */
static void CountAngles(const Problem *problem, const Plan *plan, double angles[ANGLE_USES])
{
  const double woodAngles = plan->structure.flat ? 0 : 4 * problem->left.period / Wavelength(problem);
  const double intervals =
      PlanHalves(plan) * (1 + (PlanSides(plan) > 1 ? 2 * woodAngles : fmin(woodAngles, MOST_WOOD_ANGLES)));
  const bool scatters = plan->structure.differs || problem->sources.count;

  angles[ANGLES_INCIDENT] =
      problem->thetas.count * (HasBeams(problem) ? BEAM_ANGLES_PER_NEPER * plan->resolution.nepers : 1);
  if (PlanLeavesBeyond(plan))
    angles[ANGLES_INCIDENT] += (1 + PointCount(problem->sources)) * (2 + fmin(woodAngles, FOLDED_WOOD_ANGLES)) *
                               SOMMERFELD_ANGLES_PER_NEPER * plan->resolution.nepers;
  angles[ANGLES_FAR_FIELD] = problem->angles.count;
  angles[ANGLES_POWER] = problem->power * scatters * intervals * ANGLES_PER_NEPER * plan->resolution.nepers;
}

/* A sliced cell is assembled and factored anew at each angle. */
static ReferenceCost CostOfSlices(const Slicing *slicing)
{
  return (ReferenceCost){false, 0, ENTRY * slicing->assembled + OPERATION * slicing->operations + MOVE * slicing->moved,
                         slicing->stored};
}

double CostOfAllAngles(const Problem *problem, const Plan *plan)
{
  const ReferenceCost cost = CostOfReference(problem, plan, PERI_LEFT);

  return cost.setUp + problem->thetas.count * cost.angle;
}

/* At each angle the unknowns on the walls and the harmonics, `closing`, are factored. The unknowns on the edges are
   either kept in that matrix or eliminated beforehand. */
ReferenceCost CostOfReference(const Problem *problem, const Plan *plan, PetscInt side)
{
  const Outline *outline = &plan->references[side];
  const double open = OutlineOpenUnknowns(outline), edges = CompressedUnknowns(&plan->how, outline),
               size = open + edges;
  const double closing = 2 * OutlineSize(outline, BORDER_LEFT) +
                         (PlanHalves(plan) + 2 * plan->slabCount) * PlanHarmonics(plan, side),
               fill = MatrixFill(plan, outline);
  const double start = !plan->hasRow * CostOfCompression(plan, outline) + ENTRY * fill * size * size;
  const ReferenceCost kept = {
      false, start, OPERATION * 8 * Square(fill) * pow(closing + edges, 3) / 3 + ENTRY * fill * size * size / 2,
      fill * (size * (size + open) + ANGLE_COPIES * Square(closing + edges))};
  const ReferenceCost eliminated = {
      true, start + OPERATION * edges * (8 * Square(fill * edges) / 3 + 16 * open * (fill * edges + open)),
      OPERATION * 8 * pow(closing, 3) / 3 + ENTRY * open * open / 2,
      size * (size + open) + edges * size + ANGLE_COPIES * closing * closing};
  double angles[ANGLE_USES];

  if (!open) return (ReferenceCost){0};
  if (plan->slicing.count) return CostOfSlices(&plan->slicing);
  CountAngles(problem, plan, angles);
  const double count = angles[ANGLES_INCIDENT] + angles[ANGLES_FAR_FIELD] + angles[ANGLES_POWER];
  return problem->steeredCells || eliminated.setUp + count * eliminated.angle < kept.setUp + count * kept.angle
             ? eliminated
             : kept;
}

double CostOfRow(const Plan *plan)
{
  return OPERATION * pow(WallSize(plan), 3) * (LINK_OPERATIONS * plan->linkCount + MERGE_OPERATIONS * plan->mergeCount);
}

double CostOfField(const Plan *plan, double points)
{
  return FIELD_TERM * points * plan->cellUnknowns.values[PERIODIC_MESH];
}

double CostOfSpectra(const Problem *problem, const Plan *plan)
{
  return problem->spectrum
             ? SPECTRA * pow(WallSize(plan), 3) + CostOfField(plan, problem->blochModes ? GridSize(problem->grid) : 0)
             : 0;
}

void CostForecast(const Problem *problem, const Plan *plan, bool complete, Progress *progress)
{
  double angles[ANGLE_USES], angle = 0, setUp = 0;
  PetscMPIInt ranks = 1;

  CountAngles(problem, plan, angles);
  MPI_Comm_size(PetscObjectComm(problem->owner), &ranks);
  for (PetscInt side = 0; side < PlanSides(plan); side++) {
    angle += CostOfReference(problem, plan, side).angle;
    setUp += plan->hasRow * CostOfMarch(plan, side) + CostOfReference(problem, plan, side).setUp;
  }
  struct {
    double seconds;
    const char *advice;
  } parts[] = {{setUp + angle * fmin(angles[ANGLES_INCIDENT], 1), CellRemedy(problem, plan)},
               {plan->hasRow * CostOfRow(plan), "a narrower defect, or sources nearer to it"},
               {angle * fmax(angles[ANGLES_INCIDENT] - 1, 0), "fewer angles of incidence"},
               {angle * angles[ANGLES_FAR_FIELD] / ranks, "fewer angles in -far_field or -far_field_fan"},
               {angle * angles[ANGLES_POWER] / ranks, "leaving out -power"},
               {CostOfField(plan, PointCount(problem->probes)), "fewer -probes"},
               {complete * CostOfField(plan, GridSize(problem->grid)), "fewer -grid_points, or -grid none"},
               {complete * CostOfSpectra(problem, plan), "leaving out -spectrum"}};
  PetscInt largest = 0;

  for (PetscInt i = 0; i < plan->meshCount && plan->hasRow; i++)
    parts[i >= FEW_MESHES].seconds += CostOfCell(plan, &plan->cellMeshes[i].outline);
  for (const CellMesh *mesh = plan->cellMeshes; mesh < plan->cellMeshes + plan->meshCount; mesh++)
    if (mesh->transient)
      parts[1].seconds +=
          (mesh->uses * (1 + TransientRevisits(problem, complete)) - 1) * CostOfFactors(plan, &mesh->outline);
  for (PetscInt i = 0; i < LENGTH(parts); i++) {
    progress->total += parts[i].seconds;
    if (parts[i].seconds > parts[largest].seconds) largest = i;
  }
  if (complete) progress->advice = parts[largest].advice;
  (void)PetscInfo(problem->owner, "forecast: %g s so far, and %g GB\n", progress->total, plan->gigabytes);
}
