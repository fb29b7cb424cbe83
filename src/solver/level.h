/* The steps of a solve that each level of resolution goes through. */
#pragma once
#include "scat.h"

/* Starts afresh, with the structure that all levels share. */
PetscErrorCode LevelsLayOut(PeriScat scat);

/* As PlanCreate(), on the solver's structure. */
PetscErrorCode LevelPlan(PeriScat scat, Resolution resolution, bool required, Plan *plan);

/* On several ranks, makes the cells of the plans for the best solve and its check. Dealing both at once evens the
 * loads. */
PetscErrorCode LevelsDealCells(PeriScat scat, const Plan plans[2]);

/* Takes over the plan, and replaces the system by its own, keeping what has not changed. */
PetscErrorCode LevelBuild(PeriScat scat, Plan *plan, SolvedPlan *solved);

/* The same, and again with a longer PML for as long as the march finds a guided tail that the PML does not cover.
   If that passes the limit on memory, it is an error when `required`, and otherwise the shorter PML stays. */
PetscErrorCode LevelBuildCovering(PeriScat scat, Plan *plan, bool required, SolvedPlan *solved);

/* Deep in a stop band a mode's tail oscillates, and the usual PML would hide it. Where modes are wanted and that can
   happen, this looks for such tails with a coarse, flat PML, and notes what the levels must cover. */
PetscErrorCode LevelsScout(PeriScat scat, Plan *plan);

PetscErrorCode LevelObserve(PeriScat scat, SolvedPlan *solved);
