/* The time that a plan will take, in seconds on one core of the machine in share/doc/performance.md. */
#pragma once
#include "plan.h"

/* The cost of the reference problem, by whichever method is cheaper for the number of angles needed. */
typedef struct {
  bool eliminates;     /* the edges' unknowns, once for all angles */
  double setUp, angle; /* seconds: once, and for each angle */
  double entries;      /* that it stores at most */
} ReferenceCost;

/* The share of a cell's matrix that is not zero: about 2/strata, if it is factored by groups. */
double MatrixFill(const Plan *plan, const Outline *outline);

double CostOfCell(const Plan *plan, const Outline *outline);
double CostOfFactors(const Plan *plan, const Outline *outline); /* CostOfCell() without the compression */
double CostOfMarch(const Plan *plan, PetscInt side);
ReferenceCost CostOfReference(const Problem *problem, const Plan *plan, PetscInt side);
double CostOfAllAngles(const Problem *problem, const Plan *plan); /* of a plan without a row */
double CostOfRow(const Plan *plan);
double CostOfField(const Plan *plan, double points);
double CostOfSpectra(const Problem *problem, const Plan *plan);

/* Adds a plan's time to the progress total. If the plan is to give the `complete` results, it includes the grid and the
   spectra, and sets the advice on how to save the most time. */
void CostForecast(const Problem *problem, const Plan *plan, bool complete, Progress *progress);
