/* Integrates Im(conj(u) p du/dx1) up the reference plane, region by region: by quadrature between the ceilings, and in
   closed form beyond, where each harmonic falls like exp(-kappa x2). */
#include "mode_power.h"
#include "cell/inflow.h"
#include "cell/samples.h"
#include "numerics/fourier.h"
#include "numerics/integral.h"

typedef struct {
  const BlochModes *both;
  double plane;
  PetscInt parts;
} CrossSection;

/* The power density Im(conj(u) p du/dx1). Its columns are the parts, for the mode that goes left and then for the one
   that goes right. */
static PetscErrorCode Density(void *context, const double heights[], Block values)
{
  const CrossSection *section = context;
  const Physics *physics = section->both->physics;
  PetscScalar points[GAUSS_MAX];
  PetscInt regions[GAUSS_MAX];
  Owned(BlockDestroy) Block field = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < values.rows; i++) points[i] = CMPLX(section->plane, heights[i]);
  PetscCall(BlockCreate(physics->components * values.rows, 6, &field));
  PetscCall(BlochField(section->both, points, false, BlockColumns(field, 0, 2), regions));
  PetscCall(BlochField(section->both, points, true, BlockColumns(field, 2, 4), NULL));
  BlockZero(values);
  for (PetscInt i = 0; i < values.rows; i++)
    for (PetscInt direction = 0; direction < 2 && !isnan(creal(At(field, i, 2))); direction++)
      At(values, i, direction * section->parts + regions[i]) =
          PowerAt(physics, regions[i], 1, field, (const Block[]){BlockColumns(field, 2, 2), BlockColumns(field, 4, 2)},
                  i, direction);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ceilings, and the heights at which the plane meets an edge. */
static PetscErrorCode FindBreaks(const Plan *plan, const Structure *structure, double plane, RealList *breaks)
{
  const Arc line =
      ArcLine(I * (PlanHalves(plan) > 1 ? PlanCeiling(plan, BELOW) : structure->bottom), I * PlanCeiling(plan, ABOVE));
  RealList points = {0};
  Edges edges;

  PetscFunctionBegin;
  PetscCall(AppendPoint(&points, line.start));
  PetscCall(AppendPoint(&points, line.end));
  PetscCall(StructureEdgesAround(structure, plane, 0, 0, &edges));
  for (PetscInt i = 0; i < edges.count; i++)
    PetscCall(ArcContacts(&line, &edges.edges[i].arc, StructureSlack(structure, plane), &points));
  for (PetscInt i = 0; i < PointCount(points); i++) Append(breaks->values, breaks->count, cimag(PointAt(points, i)));
  PetscCall(EdgesDestroy(&edges));
  PetscCall(PetscFree(points.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The power of one mode beyond a ceiling, from its values at equal steps along a period there. For harmonics a_j, it is
   the sum over j and l of Im(conj(a_j) . f_l/(conj(kappa_j) + kappa_l)), where f_l is the flux of a_l along x1. */
static PetscErrorCode TailPower(const Physics *physics, PetscInt half, double period, PetscScalar wavenumber,
                                Block values, double *power)
{
  const Medium medium = HalfMedium(physics, half);
  const PetscInt count = values.rows / physics->components;
  PetscScalar(*amplitudes)[MOST_COMPONENTS], *alphas, *kappas;

  PetscFunctionBegin;
  PetscCall(PetscCalloc3(count, &amplitudes, count, &alphas, count, &kappas));
  for (PetscInt j = 0; j < count; j++) {
    const PetscInt order = j - count / 2;

    alphas[j] = wavenumber + 2 * M_PI * order / period;
    kappas[j] = csqrt(alphas[j] * alphas[j] - medium.k * medium.k);
    /* A bound mode has no travelling harmonic. */
    for (PetscInt i = 0; i < physics->components && (IsLossy(medium) || creal(kappas[j] * kappas[j]) > 0); i++)
      amplitudes[j][i] = HarmonicAmplitude(count, values.values + i * count, 1, alphas[j] * period);
  }
  *power = 0;
  for (PetscInt j = 0; j < count; j++)
    for (PetscInt l = 0; l < count; l++)
      for (PetscInt i = 0; i < physics->components; i++) {
        const PetscScalar product =
            conj(amplitudes[j][i]) * MediumWaveFlux(medium, i, amplitudes[l], alphas[l], I * Outward(half) * kappas[l]);

        if (product != 0) *power += cimag(product / (conj(kappas[j]) + kappas[l]));
      }
  PetscCall(PetscFree3(amplitudes, alphas, kappas));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddTails(const BlochModes *both, double plane, PetscInt half, Mode *mode)
{
  const Plan *plan = both->plan;
  const Structure *structure = PlanSide(plan, both->side);
  const PetscInt count = 2 * (PetscInt)ceil(plan->harmonic * structure->period / (2 * M_PI)) + 1;
  const Medium medium = HalfMedium(both->physics, half);
  Owned(BlockDestroy) Block table = {0};
  double power = 0;

  PetscFunctionBegin;
  PetscCall(BlockCreate(both->physics->components * count, 3, &table));
  for (PetscInt i = 0; i < count; i++)
    At(table, i, 2) = CMPLX(plane + structure->period * i / count, PlanCeiling(plan, half));
  PetscCall(BlochField(both, &At(table, 0, 2), false, BlockColumns(table, 0, 2), NULL));
  for (PetscInt direction = 0; direction < 2; direction++) {
    PetscCall(TailPower(both->physics, half, structure->period, (direction == PERI_RIGHT ? 1 : -1) * mode->wavenumber,
                        BlockColumns(table, direction, 1), &power));
    At(mode->lossShares, medium.region, direction) += power;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Turns the power that crosses the plane in each part into the share that the part absorbs. A lossy part absorbs what
   crosses in it, and what enters by its edges beyond the plane. The latter is taken as in a uniform guide, from its
   mean over a period. */
static PetscErrorCode FindLossShares(const BlochModes *both, double plane, PetscInt direction, Mode *mode)
{
  const Plan *plan = both->plan;
  const Boundary *boundary = both->boundary;
  const double decay = cimag(mode->wavenumber), sign = direction == PERI_RIGHT ? 1 : -1;
  const Block shares = BlockColumns(mode->lossShares, direction, 1);
  PetscScalar sum = 0;
  Block weighted;

  PetscFunctionBegin;
  PetscCall(BlockDuplicate(BlockColumns(both->traces.value, direction, 1), &weighted));
  for (PetscInt i = 0; i < weighted.rows; i++)
    weighted.values[i] *=
        exp(2 * sign * decay * (PlanEnd(plan, both->side) + TargetPoint(boundary->nodes[i].target).x1 - plane));
  for (PetscInt part = 0; part < shares.rows; part++)
    shares.values[part] *= sign * IsLossy(RegionMedium(both->physics, part)) * 2 * decay * boundary->outline.width;
  AddInflow(boundary, 1, weighted, BlockColumns(both->traces.flux, direction, 1), shares);
  for (PetscInt part = 0; part < shares.rows; part++) sum += shares.values[part];
  BlockCopy(1 / sum, shares, shares);
  PetscCall(BlockDestroy(&weighted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LossyModePowers(PetscObject owner, const BlochModes *both, double plane, Mode *mode)
{
  const Plan *plan = both->plan;
  CrossSection section = {both, plane, plan->structure.parts.count};
  Integral integral = {.owner = owner,
                       .sample = Density,
                       .context = &section,
                       .gauss = both->boundary->quadrature.gauss,
                       .nepers = plan->resolution.nepers};
  Owned(FreeArray) double *peaks = NULL;
  Owned(RealListDestroy) RealList breaks = {0};

  PetscFunctionBegin;
  PetscCall(BlockCreate(section.parts, 2, &mode->lossShares));
  integral.sums = BlockOfArray(mode->lossShares.values, 1, 2 * section.parts);
  PetscCall(PetscMalloc1(integral.sums.columns, &peaks));
  integral.peaks = peaks;
  for (PetscInt i = 0; i < integral.sums.columns; i++) integral.peaks[i] = 1;
  PetscCall(FindBreaks(plan, PlanSide(plan, both->side), plane, &breaks));
  PetscCall(IntegrateBetween(&integral, breaks.count, breaks.values));
  for (PetscInt half = 0; half < PlanHalves(plan); half++) PetscCall(AddTails(both, plane, half, mode));
  for (PetscInt direction = 0; direction < 2; direction++) {
    mode->powers[direction] = 0;
    for (PetscInt part = 0; part < section.parts; part++)
      mode->powers[direction] += (direction == PERI_RIGHT ? 1 : -1) * creal(At(mode->lossShares, part, direction));
    PetscCall(FindLossShares(both, plane, direction, mode));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
