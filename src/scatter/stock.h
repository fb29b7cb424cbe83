/* Cells made ahead of the models that need them. On several ranks, whole cells are dealt out, one rank to each. That
   needs no communication until the end, and so is faster than dividing each, when there are enough to go round. */
#pragma once
#include "cell/cell.h"
#include "layout.h"

typedef struct {
  PetscInt count;
  Cell **cells;
} Stock;

/* Makes the cells of these layouts that are not in `existing`, or none if they would not share out evenly. */
PetscErrorCode StockDeal(const Problem *problem, PetscInt count, const Layout layouts[], const Stock existing[],
                         Stock *stock);
PetscErrorCode StockDestroy(Stock *stock);

/* The cell for one kind of a layout, or NULL. */
Cell *StockFind(Stock stock, const Layout *layout, PetscInt kind);
