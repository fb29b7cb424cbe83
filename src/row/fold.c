/* Cuts the Brillouin zone at the Wood anomalies, and finds the copies of each interval. */
#include "fold.h"

#define ROUNDINGS 8 /* of k + 2 pi/T, within which two alphas are the same; empirical */
/* The share of the zone below which an interval's rounded width would show in the integral of 1/beta. */
#define NARROWEST_INTERVAL 1e-5

static double Rounding(const Fold *fold)
{
  return ROUNDINGS * DBL_EPSILON * (fold->k + fold->spacing);
}

/* Adds the cuts at alpha and -alpha, as offsets from the zone's start at -k. */
static PetscErrorCode AddCuts(const Fold *zone, double alpha, RealList *cuts)
{
  PetscFunctionBegin;
  for (PetscInt sign = -1; sign <= 1; sign += 2) {
    const double offset = remainder(zone->k + sign * alpha, zone->spacing);

    Append(cuts->values, cuts->count, offset < 0 ? offset + zone->spacing : offset);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the copies of one interval that reach within |alpha| < bound. */
static PetscErrorCode AddCopies(Fold fold, double bound, Folds *folds)
{
  const double inner = bound - Rounding(&fold), start = fold.start;
  const PetscInt first = (PetscInt)ceil((-inner - start - fold.width) / fold.spacing),
                 last = (PetscInt)floor((inner - start) / fold.spacing);

  PetscFunctionBegin;
  for (PetscInt j = first; j <= last; j += MOST_COPIES) {
    fold.start = start + j * fold.spacing;
    fold.copies = PetscMin(MOST_COPIES, last + 1 - j);
    Append(folds->at, folds->count, fold);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FoldsCreate(const Plan *plan, const Physics *physics, PetscInt half, double largest, Folds *folds)
{
  const double k = creal(HalfMedium(physics, half).k), bound = largest * k;
  Fold fold = {.k = k, .spacing = 2 * M_PI / plan->structure.period};
  Owned(RealListDestroy) RealList cuts = {0};

  PetscFunctionBegin;
  if (PlanSides(plan) > 1 || plan->structure.flat || fold.spacing > 2 * k) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < PlanHalves(plan); i++)
    if (!IsOpaque(HalfMedium(physics, i))) PetscCall(AddCuts(&fold, creal(HalfMedium(physics, i).k), &cuts));
  /* The outermost copies stop at the bound, unless the ceiling resolves them with room to spare. */
  if (bound + fold.spacing > (k + plan->harmonic) / 2) PetscCall(AddCuts(&fold, bound, &cuts));
  Append(cuts.values, cuts.count, fold.spacing);
  qsort(cuts.values, cuts.count, sizeof *cuts.values, CompareReals);
  for (PetscInt i = 1; i < cuts.count; i++) {
    fold.start = cuts.values[i - 1] - k;
    fold.width = cuts.values[i] - cuts.values[i - 1];
    if (fold.width < Rounding(&fold) / 2) continue;
    if (fold.width < NARROWEST_INTERVAL * fold.spacing) {
      FoldsDestroy(folds);
      break;
    }
    PetscCall(AddCopies(fold, bound, folds));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FoldsDestroy(Folds *folds)
{
  FreeArray(&folds->at);
  folds->count = 0;
}

/* With gap = k - |alpha|, the angle from grazing is 2 asin (gap/2k)^(1/2), and |beta|^2 = |gap| (2k - gap). */
double FoldPlace(const Fold *fold, PetscInt copy, double fromStart, double fromEnd, double *slope)
{
  const bool nearStart = fromStart < fromEnd;
  const double end = fold->start + copy * fold->spacing + (nearStart ? 0 : fold->width),
               offset = nearStart ? fromStart : -fromEnd, sign = end + offset < 0 ? -1 : 1;
  const double endGap = fold->k - sign * end, gap = (fabs(endGap) < 2 * Rounding(fold) ? 0 : endGap) - sign * offset;
  const double root = sqrt(fabs(gap) / (2 * fold->k)), angle = gap < 0 ? -2 * asinh(root) : 2 * asin(root);

  Give(slope, 1 / sqrt(fabs(gap) * (2 * fold->k - gap)));
  return sign < 0 ? M_PI - angle : angle;
}
