/* Richardson's extrapolation, value by value. */
#include "extrapolation.h"

#define LEADING_POWER 3 /* of 1/L in the error */

/* The block of an entry; or NULL if that is not extrapolated. */
static Block *Extrapolated(const Results *results, PetscInt entry)
{
  return ResultTable[entry].ofOnePML ? NULL : ResultBlock(results, ResultTable[entry].offset);
}

bool ResultsAreAlike(Results *one, Results *other)
{
  for (PetscInt i = 0; i < ResultCount; i++)
    if (Extrapolated(one, i) && Extrapolated(one, i)->rows != Extrapolated(other, i)->rows) return false;
  return true;
}

/* With x = 1/L, the weights that cancel x^3, x^4, ... are those of the highest divided difference, over x^3. The caller
   scales them to a sum of 1. */
static double Weight(PetscInt count, const double lengths[], PetscInt which)
{
  double weight = pow(lengths[which] / lengths[0], LEADING_POWER);

  for (PetscInt i = 0; i < count; i++)
    if (i != which) weight /= lengths[0] / lengths[which] - lengths[0] / lengths[i];
  return weight;
}

/* A part that is not finite, as at a source or in a conductor, stays as it is. */
static void AddDifference(double weight, Block one, Block last, Block sum)
{
  for (PetscInt j = 0; j < sum.columns; j++)
    for (PetscInt i = 0; i < sum.rows; i++) {
      const PetscScalar own = At(last, i, j), difference = At(one, i, j) - own;

      At(sum, i, j) += CMPLX(isfinite(creal(own)) ? weight * creal(difference) : 0,
                             isfinite(cimag(own)) ? weight * cimag(difference) : 0);
    }
}

/* Entry by entry, since a product with 1 would spread an infinity. */
static void Copy(Block from, Block to)
{
  for (PetscInt j = 0; j < to.columns; j++)
    for (PetscInt i = 0; i < to.rows; i++) At(to, i, j) = At(from, i, j);
}

PetscErrorCode ExtrapolationCreate(PetscInt count, const double lengths[], Results results[], Results *extrapolation)
{
  double total = 0;

  PetscFunctionBegin;
  *extrapolation = results[count - 1];
  for (PetscInt j = 0; j < count; j++) total += Weight(count, lengths, j);
  for (PetscInt i = 0; i < ResultCount; i++) {
    if (!Extrapolated(extrapolation, i)) continue;
    const Block last = *Extrapolated(&results[count - 1], i);

    PetscCall(BlockCreate(last.rows, last.columns, Extrapolated(extrapolation, i)));
    Copy(last, *Extrapolated(extrapolation, i));
    for (PetscInt j = 0; j < count - 1; j++)
      AddDifference(Weight(count, lengths, j) / total, *Extrapolated(&results[j], i), last,
                    *Extrapolated(extrapolation, i));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ExtrapolationDestroy(Results *extrapolation)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < ResultCount; i++)
    if (Extrapolated(extrapolation, i)) PetscCall(BlockDestroy(Extrapolated(extrapolation, i)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void ExtrapolationCopy(Results *extrapolation, Results *to)
{
  for (PetscInt i = 0; i < ResultCount; i++)
    if (Extrapolated(to, i)) Copy(*Extrapolated(extrapolation, i), *Extrapolated(to, i));
}

void BlendNumbers(double weight, PetscInt count, const double from[], double to[])
{
  for (PetscInt i = 0; i < count; i++) to[i] += weight * (from[i] - to[i]);
}

static bool BlendModes(double weight, const ModeList *from, ModeList *to)
{
  if (from->count != to->count || from->boundCount != to->boundCount ||
      from->wavenumbers.count != to->wavenumbers.count)
    return false;
  BlendNumbers(weight, to->wavenumbers.count, from->wavenumbers.values, to->wavenumbers.values);
  BlendNumbers(weight, to->tailDecays.count, from->tailDecays.values, to->tailDecays.values);
  for (PetscInt i = 0; i < to->count; i++) {
    to->modes[i].wavenumber += weight * (from->modes[i].wavenumber - to->modes[i].wavenumber);
    AddDifference(weight, from->modes[i].rates, to->modes[i].rates, to->modes[i].rates);
    BlendNumbers(weight, 1, &from->modes[i].effectiveIndex, &to->modes[i].effectiveIndex);
  }
  return true;
}

bool ResultsBlend(double weight, const Results *from, Results *to)
{
  for (const ResultEntry *entry = ResultTable; entry < ResultTable + ResultCount; entry++) {
    const Block one = *ResultBlock(from, entry->offset), other = *ResultBlock(to, entry->offset);

    if (entry->ofOneMesh || entry->stage == STAGE_SPECTRA) continue;
    if (one.rows != other.rows) return false;
    AddDifference(weight, one, other, other);
  }
  for (PetscInt i = 0; i < 4; i++) {
    Orders *orders = &to->sides[i / 2].orders[i % 2];

    BlendNumbers(weight, orders->coefficients.rows * orders->coefficients.columns,
                 from->sides[i / 2].orders[i % 2].efficiencies, orders->efficiencies);
  }
  return BlendModes(weight, &from->sides[0].modeList, &to->sides[0].modeList) &&
         BlendModes(weight, &from->sides[1].modeList, &to->sides[1].modeList);
}
