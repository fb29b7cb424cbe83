/* From two solved plans to a verdict on the finer one. */
#pragma once
#include "observe/estimate.h"
#include "scat.h"

/* The estimate's parts, each with what to say if it is the largest. */
typedef struct {
  Discrepancy change, rounding, imbalance;
  double wood, layer;
  double pace, creep;   /* the change for each rung's worth of the PML's growth, and what that may hide: see CREEP */
  double earlierChange; /* a level before */
  bool outOfMemory;
} Evidence;

/* Whether the user's choices leave the solver no freedom to meet the tolerance. */
bool ScatIsFixed(PeriScat scat);

/* Compares the best results with their check. `earlier` is the evidence of the level before, or NULL. */
Evidence ScatWeigh(PeriScat scat, const Evidence *earlier);

/* Whether the tolerance is missed, and a finer level could help. */
bool ScatShouldRefine(PeriScat scat, const Evidence *evidence);

/* Sets the solver's verdict. `verified` is the difference that -verify found, or NaN. */
void ScatConclude(PeriScat scat, const Evidence *evidence, double verified);
