/* Wood anomalies follow from the half spaces' indices. The edges of a guide's bands, leaky ones too, are the resonances
   of its periodic problem at the Bloch wavenumbers 0 and pi/T. */
#include "branch_points.h"

/* The margins of the wedges are relative to k0. A PML must grow like the root of one over that of a Wood anomaly. These
   are empirical. */
#define WOOD_MARGIN 2e-3
#define EDGE_MARGIN_SHARE 0.1 /* of that, for a band's edge */
#define WEAKEST_EDGE 1e-3     /* of a cluster's strength: a weaker pole may be false */
#define SAME_POINT 1e-9       /* the relative distance within which two are one */
#define DEEPEST_SHARE 1.5     /* of the region's depth, below which a branch point does not matter */
#define FIXED_POINT_STEPS 36  /* to a Wood anomaly in a dispersive half space */
#define NO_BRANCH_POINT 4     /* times Re k0: stands for one on the right, where there is none */

static PetscErrorCode Add(BranchPoint point, const Region *region, BranchPoints *points)
{
  PetscScalar low, high;

  PetscFunctionBegin;
  RegionBounds(region, &low, &high);
  if (!(creal(point.k0) > 0) || cimag(point.k0) < DEEPEST_SHARE * cimag(low)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < points->count; i++)
    if (Modulus(points->at[i].k0 - point.k0) < SAME_POINT * creal(point.k0)) PetscFunctionReturn(PETSC_SUCCESS);
  Append(points->at, points->count, point);
  qsort(points->at, points->count, sizeof *points->at, CompareReals);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the k0 at which the wavenumbers of two half spaces add up to this. */
static PetscErrorCode AddSum(const Continuation *continuation, const PetscInt halves[2], double sum,
                             const Region *region, BranchPoints *points)
{
  const Physics *real = continuation->real;
  PetscScalar k0 = sum / (HalfMedium(real, halves[0]).transverseIndex + HalfMedium(real, halves[1]).transverseIndex);

  PetscFunctionBegin;
  for (PetscInt step = 0; step < FIXED_POINT_STEPS && continuation->worst &&
                          Modulus(k0 - continuation->middle) < 2 * continuation->halfWidth;
       step++) {
    Owned(PhysicsDestroy) Physics *physics = NULL;

    PetscCall(ContinuationPhysics(continuation, k0, &physics));
    k0 = sum / (HalfMedium(physics, halves[0]).transverseIndex + HalfMedium(physics, halves[1]).transverseIndex);
  }
  PetscCall(Add((BranchPoint){k0, UNSEARCHED_WOOD}, region, points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In a periodic problem an order grazes where k = |alpha + 2 pi j/T|. With a defect, the path of the integral over
   alpha is pinched where k + k' = 2 pi j/T, for the wavenumbers of any two half spaces. */
PetscErrorCode BranchPointsAddWood(const Problem *problem, const Structure *structure, const Continuation *continuation,
                                   const Region *region, BranchPoints *points)
{
  static const PetscInt pairs[][2] = {{ABOVE, ABOVE}, {BELOW, BELOW}, {ABOVE, BELOW}};
  PetscScalar low, high;

  PetscFunctionBegin;
  RegionBounds(region, &low, &high);
  points->wedged = structure->hasDefect;
  for (PetscInt i = 0; i < StructureSides(structure) * LENGTH(pairs); i++) {
    const Structure *side = StructureSide(structure, i / LENGTH(pairs));
    const PetscInt *halves = pairs[i % LENGTH(pairs)];
    const Medium one = HalfMedium(continuation->real, halves[0]), other = HalfMedium(continuation->real, halves[1]);
    const double spacing = 2 * M_PI / side->period, alpha = BlochWavenumberOf(problem);
    const PetscInt most =
        side->flat ? 0 : (PetscInt)(creal(high) * creal(one.transverseIndex + other.transverseIndex) / spacing) + 2;

    if (IsConductor(other) || IsOpaque(one) || IsOpaque(other) || (!points->wedged && halves[0] != halves[1])) continue;
    for (PetscInt j = points->wedged ? 1 : -most; j <= most; j++)
      PetscCall(AddSum(continuation, halves,
                       points->wedged ? j * spacing
                                      : 2 * fabs((side->flat ? alpha : remainder(alpha, spacing)) + j * spacing),
                       region, points));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddPoles(const Response *response, const Region *region, BranchPoints *points)
{
  Owned(CandidatesDestroy) Candidates candidates = {0};

  PetscFunctionBegin;
  PetscCall(SearchRegion(response, *region, 0, &candidates));
  for (const Cluster *cluster = candidates.clusters; cluster < candidates.clusters + candidates.count; cluster++)
    for (PetscInt i = 0; i < cluster->count && cluster->strength > WEAKEST_EDGE; i++) {
      const PetscScalar k0 = RegionK0(&cluster->region, cluster->places[i]);

      PetscCall(Add((BranchPoint){CMPLX(creal(k0), fmin(0, cimag(k0))), UNSEARCHED_BAND_EDGE}, region, points));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A flat stack's bands do not fold, and so have their edges only at 0. */
PetscErrorCode BranchPointsAddBandEdges(Response response, const Region *region, BranchPoints *points)
{
  PetscFunctionBegin;
  for (response.side = 0; response.side < PlanSides(response.plan); response.side++) {
    const Structure *side = PlanSide(response.plan, response.side);
    Owned(SourceSumsDestroy) SourceSums sums = {.points = {0}};

    if (!side->tile.count) continue;
    PetscCall(ProbingCreate(response.plan, response.side, &sums));
    response.sums = sums;
    for (PetscInt edge = 0; edge <= !side->flat; edge++) {
      response.alpha = edge * M_PI / side->period;
      PetscCall(AddPoles(&response, region, points));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

Wedge WedgeOf(BranchPoint point)
{
  return (Wedge){point.k0, WOOD_MARGIN * (point.kind == UNSEARCHED_WOOD ? 1 : EDGE_MARGIN_SHARE) * creal(point.k0)};
}

Region RegionBetween(Region region, const BranchPoints *points, PetscInt i)
{
  region.branchPoints[0] = i ? points->at[i - 1].k0 : 0;
  region.branchPoints[1] =
      i < points->count ? points->at[i].k0 : NO_BRANCH_POINT * creal(region.corners[0] + region.corners[1]);
  for (PetscInt j = 0; j < points->count; j++)
    region = points->wedged ? RegionBesideWedge(region, WedgeOf(points->at[j]), j < i ? 1 : -1)
                            : RegionClip(region, points->at[j].k0, j < i ? -I : I);
  return region;
}
