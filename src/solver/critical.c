/* Finds the critical media, and chooses their shifts. Those make c = n^2 - g^2 positive, where a mesh guides no false
   waves. But a half space is shifted to c < 0 if the results depend on its PML, which could not absorb so long a wave,
   or if an order would start to travel in it. */
#include "critical.h"
#include "problem/drawing.h"
#include "problem/layout.h"
#include "problem/orders.h"

/* Let x be a medium's |c| over the others'. Rounding leaves an error of about ROUNDING/x, and the medium is critical if
   that passes the tolerance. So it is if x is below a fixed bound, where the march may fail. All of these are
   empirical. */
#define ROUNDING 5e-15
#define FINEST_TOLERANCE 1e-11   /* below which a wider band gains nothing */
#define LEAST_ABOVE 5e-5         /* that bound for c > 0 */
#define LEAST_BELOW 1e-2         /* and for c < 0, where the penalty of physics.h no longer keeps off all false waves */
#define LEAST_BELOW_IN_HALF 1e-3 /* the same for a half space, whose results cannot be extrapolated from c > 0 */
#define STEP_SHARE 0.25          /* the least step of the shifts, over the largest |c| that is shifted */
#define SMALL_ALPHA 2e-3         /* (alpha/k3)^2, below which a shift could make an order travel */

static bool IsCritical(FieldChoice fields, PetscScalar index)
{
  return index != 0 && Modulus(TransverseSquare(index, fields.axialIndex)) < fields.critical;
}

static bool IsZero(FieldChoice fields, PetscScalar index)
{
  return Modulus(TransverseSquare(index, fields.axialIndex)) < ZERO_SQUARE * Square((double)fields.axialIndex);
}

/* The |c| below which a medium is critical, if its c has this sign. `scale` is the others' |c|. */
static double Band(const Problem *problem, double scale, double sign, bool inHalf)
{
  const double least = sign > 0 || problem->ordersOnly ? LEAST_ABOVE : inHalf ? LEAST_BELOW_IN_HALF : LEAST_BELOW;

  return scale * fmax(least, ROUNDING / fmax(problem->tolerance, FINEST_TOLERANCE));
}

/* The largest |c| of any medium, but at most g^2. */
static double Scale(const Problem *problem, RealList indices)
{
  double largest = 0;

  for (PetscInt i = 0; i < PointCount(indices); i++)
    largest = fmax(largest, Modulus(TransverseSquare(PointAt(indices, i), problem->fields.axialIndex)));
  return fmin(largest, Square((double)problem->fields.axialIndex));
}

PetscErrorCode CriticalFind(Problem *problem, double limit)
{
  FieldChoice *fields = &problem->fields;
  Owned(RealListDestroy) RealList indices = {0};
  Substance substrate;

  PetscFunctionBegin;
  fields->critical = fields->shift = 0;
  if (Square((double)fields->axialIndex) == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ProblemIndices(problem, &indices));
  PetscCall(ProblemSubstance(problem, &problem->substrate, problem->wavelength, &substrate));
  const double scale = Scale(problem, indices);
  CheckInput(scale > ZERO_SQUARE * Square((double)fields->axialIndex),
             "the wave runs along the grooves in every medium; change -%s%s", Prefix(problem->owner),
             problem->thetas.count ? "angle" : "axial_index");
  for (PetscInt i = 0; i < PointCount(indices); i++) {
    const PetscScalar c = TransverseSquare(PointAt(indices, i), fields->axialIndex);

    if (Modulus(c) <
        fmin(limit, Band(problem, scale, -creal(c) > cimag(c) ? -1 : 1,
                         creal(PointAt(indices, i)) == problem->index || PointAt(indices, i) == substrate.index)))
      fields->critical = fmax(fields->critical, nextafter(Modulus(c), INFINITY));
  }
  fields->shift = fields->critical > 0 ? fields->critical + Band(problem, scale, 1, false) : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The index of a half space that is critical, or 0. */
static PetscScalar CriticalHalf(const Physics *physics)
{
  for (PetscInt half = 0; half < 2; half++)
    if (IsCritical(physics->fields, HalfMedium(physics, half).index)) return HalfMedium(physics, half).index;
  return 0;
}

static bool Scatters(PeriScat scat)
{
  return scat->cone->sources.count || HasBeams(scat->cone) || scat->structure.differs;
}

/* The least (alpha/k0)^2 of any order, if it is so small that a shift could make the order travel in a critical half
   space; otherwise infinity. */
static double SmallAlpha(PeriScat scat)
{
  const Problem *problem = scat->cone;
  double least = INFINITY;

  for (PetscInt i = 0; i < 2 * PlaneWaveCount(problem); i++) {
    const Structure *side = StructureSide(&scat->structure, i % 2);
    const Diffraction wave = DiffractionOf(scat->physics, side->period, problem->thetas.values[i / 2]);
    const double alpha = HorizontalWavenumber(&wave, 0);

    least = fmin(least, Square((side->flat ? alpha : remainder(alpha, 2 * M_PI / side->period)) * problem->wavelength /
                               (2 * M_PI)));
  }
  return least < SMALL_ALPHA * Square((double)problem->fields.axialIndex) ? least : INFINITY;
}

/* Gives the index of a critical medium that holds a source, or that a wave comes from; or 0. */
static PetscErrorCode FindIncidentMedium(PeriScat scat, PetscScalar *index)
{
  const Problem *problem = scat->cone;
  Whereabouts where;

  PetscFunctionBegin;
  *index = 0;
  for (PetscInt i = 0; i < PointCount(problem->sources) + problem->thetas.count; i++) {
    if (problem->sources.count) PetscCall(StructureLocate(&scat->structure, PointAt(problem->sources, i), 0, &where));
    else where.region = scat->physics->halves[IncidentHalf(problem->thetas.values[i])];
    if (IsCritical(problem->fields, RegionMedium(scat->physics, where.region).index))
      *index = RegionMedium(scat->physics, where.region).index;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CriticalConfirm(PeriScat scat, bool *confirmed)
{
  FieldChoice *fields = &scat->cone->fields;
  PetscScalar incident;

  PetscFunctionBegin;
  PetscCall(FindIncidentMedium(scat, &incident));
  CheckInput(
      incident == 0 || !IsZero(*fields, incident), "-%s%s", Prefix(scat),
      scat->cone->sources.count
          ? "axial_index is the index of the medium that holds the source, whose field is then infinite; change it"
          : "angle: the wave runs along the grooves; change it");
  const PetscScalar half = CriticalHalf(scat->physics);
  const bool radiates = half != 0 && !IsZero(*fields, half) &&
                        ((Scatters(scat) || isfinite(SmallAlpha(scat))) &&
                         (cimag(half) != 0 || creal(TransverseSquare(half, fields->axialIndex)) > 0));
  *confirmed = incident == 0 && !radiates;
  if (*confirmed) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CriticalFind(scat->cone, Modulus(TransverseSquare(incident != 0 ? incident : half, fields->axialIndex))));

  PetscFunctionReturn(PETSC_SUCCESS);
}

void CriticalCaution(PeriScat scat)
{
  const FieldChoice fields = scat->cone->fields;

  if (fields.critical > 0)
    Caution(&scat->cautions,
            "a medium's index is all but the axial index, %.9g, so R+- and N+- are those with its n^2 changed by up to "
            "%.1e",
            (double)fields.axialIndex, fabs(fields.shift));
}

PetscErrorCode CriticalShifts(PeriScat scat, Shifts *shifts)
{
  const FieldChoice fields = scat->cone->fields;
  const PetscScalar half = CriticalHalf(scat->physics);
  const double alpha = SmallAlpha(scat),
               sign = half != 0 && (isfinite(alpha) || NeedsPML(scat->cone, &scat->structure)) ? -1 : 1;
  Owned(RealListDestroy) RealList indices = {0};

  PetscFunctionBegin;
  PetscCall(ProblemIndices(scat->cone, &indices));
  const double step = fmax(Band(scat->cone, Scale(scat->cone, indices), sign, true), STEP_SHARE * fields.critical);
  *shifts = (Shifts){.offset = sign * fields.critical, .step = sign * step, .series = SERIES_POWERS};
  if (half == 0 || !(isfinite(alpha) || Scatters(scat))) PetscFunctionReturn(PETSC_SUCCESS);
  shifts->series = isfinite(alpha) ? SERIES_ROOTS : SERIES_LOGARITHMS;
  shifts->start =
      (isfinite(alpha) ? alpha : 0) - (IsZero(fields, half) ? 0 : creal(TransverseSquare(half, fields.axialIndex)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
