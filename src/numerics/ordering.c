/* Markowitz's rule: each step takes the group whose elimination changes the fewest entries. */
#include "ordering.h"

#define CALL_OPERATIONS 3e4 /* that take as long as the call of one small product; empirical */

PetscErrorCode OrderingCreate(PetscInt count, Ordering *ordering)
{
  PetscFunctionBegin;
  *ordering = (Ordering){.count = count};
  PetscCall(PetscCalloc4(count, &ordering->sizes, count, &ordering->urgent, (size_t)count * (size_t)count,
                         &ordering->filled, count, &ordering->places));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OrderingDestroy(Ordering *ordering)
{
  PetscFunctionBegin;
  PetscCall(PetscFree4(ordering->sizes, ordering->urgent, ordering->filled, ordering->places));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The unknowns of the other groups that remain, in the filled blocks of one group's row and of its column. */
typedef struct {
  double across, down;
} Degree;

static PetscInt Cheapest(const Ordering *ordering, const Degree degrees[])
{
  PetscInt best = 0;
  double least = INFINITY;

  for (PetscInt i = 0; i < ordering->count; i++) {
    const double changed = ordering->urgent[i] ? -1 : degrees[i].across * degrees[i].down;

    if (ordering->places[i] >= 0 || changed >= least) continue;
    least = changed;
    best = i;
  }
  return best;
}

/* `columns` is work space. */
static void Eliminate(Ordering *ordering, PetscInt pivot, Degree degrees[], PetscInt columns[])
{
  const double size = ordering->sizes[pivot], across = degrees[pivot].across, down = degrees[pivot].down;
  PetscInt count = 0;

  ordering->entries += size * (size + across + down);
  ordering->operations += 8 * size * (size * size / 3 + size * across + across * down);
  for (PetscInt j = 0; j < ordering->count; j++)
    if (ordering->places[j] < 0 && *OrderingFilled(ordering, pivot, j)) degrees[columns[count++] = j].down -= size;
  for (PetscInt i = 0; i < ordering->count; i++) {
    if (ordering->places[i] >= 0 || !*OrderingFilled(ordering, i, pivot)) continue;
    degrees[i].across -= size;
    ordering->operations += CALL_OPERATIONS * count;
    for (const PetscInt *j = columns; j < columns + count; j++) {
      if (*j == i || *OrderingFilled(ordering, i, *j)) continue;
      *OrderingFilled(ordering, i, *j) = true;
      degrees[i].across += ordering->sizes[*j];
      degrees[*j].down += ordering->sizes[i];
    }
  }
}

PetscErrorCode OrderingChoose(Ordering *ordering)
{
  Degree *degrees;
  PetscInt *columns;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(ordering->count, &degrees, ordering->count, &columns));
  for (PetscInt i = 0; i < ordering->count; i++) {
    ordering->places[i] = -1;
    for (PetscInt j = 0; j < ordering->count; j++) {
      if (i == j || !*OrderingFilled(ordering, i, j)) continue;
      degrees[i].across += ordering->sizes[j];
      degrees[j].down += ordering->sizes[i];
    }
  }
  for (PetscInt place = 0; place < ordering->count; place++) {
    const PetscInt pivot = Cheapest(ordering, degrees);

    ordering->places[pivot] = place;
    Eliminate(ordering, pivot, degrees, columns);
  }
  PetscCall(PetscFree2(degrees, columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}
