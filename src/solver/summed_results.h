/* From the sum of one direction's powers to the results of its incidences. */
#pragma once
#include "channels.h"
#include "observe/results.h"

/* The blocks that an incoherent layer leaves, as zeros. */
PetscErrorCode SummedResultsCreate(const WholeStructure *whole, Results *results);

/* Gives how far the efficiencies and the shares absorbed were from adding up to 1. If light crosses a layer with loss,
   that layer takes the rest, and it counts only if there are several. */
double SummedResultsStore(const Direction *direction, const PowerSum *sum, Results *results);
