/* The derivatives of one batch of incidences in the row. Each result is the reaction of the solution with an adjoint
   field, which is a solution on the same matrices. A block of rates has a column for each change. */
#pragma once
#include "observe/far_field.h"
#include "observe/results.h"
#include "row_form.h"
#include "wave_rates.h"

typedef struct {
  Solution *solution;
  const Contour *contour; /* of that, if a far field or the power is wanted */
  Results *results;
  Changes changes;
  RowForm form;
  WaveRates waves; /* on the left */
  struct Forward {
    Solution solution; /* without a system if the parameter changes no wave's amplitude */
    Contour contour;
  } * forwards;    /* for each parameter, the solution for the rates of the incident waves' amplitudes */
  Block shifts[2]; /* modes by changes: the rate of the phase from each side's reference plane to the wall of its
                      GuideBasis */
} Study;

/* Collective. Destroy it after a failure too. */
PetscErrorCode StudyCreate(Variations *variations, Solution *solution, const Contour *contour, Results *results,
                           Study *study);
PetscErrorCode StudyDestroy(Study *study);

static inline PetscInt StudyParameters(const Study *study)
{
  return study->changes.variations->count;
}

/* The batch's columns of a block of the results' rates. */
static inline Block StudyColumns(const Study *study, Block block)
{
  return BlockColumns(block, study->solution->first * StudyParameters(study), study->changes.count);
}

/* An adjoint field's incidences, on the solution's matrices. It must not move once it is solved. */
typedef struct {
  Problem problem;
  RowSystem system;
  IncomingMode *incomingModes;
  Solution solution;
} Adjoint;

/* It has no incidences yet. */
void AdjointBegin(const Study *study, Adjoint *adjoint);
PetscErrorCode AdjointAddSource(Adjoint *adjoint, PetscScalar point, PetscInt component, PetscScalar amplitude);
PetscErrorCode AdjointAddWave(Adjoint *adjoint, double theta, PetscInt component, PetscScalar amplitude);
PetscErrorCode AdjointAddMode(Adjoint *adjoint, PeriSide side, const Mode *mode, PetscScalar amplitude);
PetscErrorCode AdjointDestroy(Adjoint *adjoint);

/* Solves for the adjoint fields, and fills in their results' rates: minus the form, and what the solution's sources add
   by moving. Collective. */
PetscErrorCode AdjointRates(const Study *study, Adjoint *adjoint, Block rates);

/* Adds what the sources add for any field w, as an adjoint. */
PetscErrorCode AddSourceRates(const Study *study, Solution *w, Block rates);

/* Adds what an incoming mode's phase does to linear results, whose values have a column for each incidence. */
void AddIncomingShifts(const Study *study, Block values, Block rates);

/* Z less V, dotted with a gradient, at a point of a region. */
PetscScalar AlongChange(const Change *change, PetscInt region, PetscScalar point, PetscScalar along1,
                        PetscScalar along2);
