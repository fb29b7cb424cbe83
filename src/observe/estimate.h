/* The parts of the error estimate. */
#pragma once
#include "results.h"
#include "row/system.h"

/* A derivative's error is relative to the largest in its table, or to this share of the result over the size of a
   change: see Rates. */
#define RATE_SHARE 0.3

/* An error, relative to the largest value of the quantity that has it. */
typedef struct {
  double size;
  const char *quantity;
  bool isPower;
} Discrepancy;

/* The largest difference between the results of two discretisations. */
Discrepancy ResultsCompare(const Problem *problem, const Results *results, const Results *other);
/* The rounding error, which two discretisations can share, so that comparing them does not show it. */
Discrepancy ResultsRounding(const RowSystem *system, const Results *results);
/* The error that two meshes may share. They aim at an error relative to the incident field, so where the field is far
   smaller, two can agree by chance. */
Discrepancy ResultsDesign(const RowSystem *system, const Results *results);
/* The error that corners cause at the points asked for: see corners.h. */
Discrepancy ResultsCorners(const Results *results);
/* The first quantity with a value that is not finite, away from the conductor and the sources; or NULL. */
const char *ResultsFindBreakdown(const Problem *problem, const Results *results);
/* How far the power emitted is from the sum of those radiated, guided and absorbed. With `balanced`, also how far a
   plane wave's efficiencies and absorbed shares are from adding up to 1. */
Discrepancy ResultsImbalance(const Results *results, bool balanced);
