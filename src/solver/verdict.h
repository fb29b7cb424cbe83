/* From two solved plans to a verdict on the finer one. */
#pragma once
#include "observe/estimate.h"
#include "scat.h"

/* The parts of the error estimate. A Discrepancy also names the quantity that has the error. */
typedef struct {
  Discrepancy change, rounding, imbalance;
  double wood;          /* from the rounding of the angle and the wavelength, near a Wood anomaly */
  double pml;           /* the modelled error of PMLs that were capped */
  double creepRate;     /* the change for each factor RICHARDSON_RATIO in L */
  double creep;         /* the error that this rate may hide: see CREEP */
  double earlierChange; /* the greater of change and imbalance at the level before */
  bool outOfMemory;
} Evidence;

/* Whether the user's choices leave the solver no freedom to meet the tolerance. */
bool ScatIsFixed(PeriScat scat);

/* Compares the best results with their check. `earlier` is the evidence of the level before, or NULL. */
Evidence ScatWeigh(PeriScat scat, const Evidence *earlier);

/* Whether the tolerance is missed, and a finer level could help. */
bool ScatShouldRefine(PeriScat scat, const Evidence *evidence);

#define NO_VERDICT ((Verdict){.estimate = -1, .difference = NAN})

/* `worst` starts as NO_VERDICT. It keeps the largest of each number, and the outcome of the largest estimate. */
void VerdictKeepWorst(const Verdict *verdict, Verdict *worst);

/* Sets the solver's verdict. `verified` is the difference that -verify found, and has the size NaN without it. */
void ScatConclude(PeriScat scat, const Evidence *evidence, Discrepancy verified);
