/* The fields that a guide's cell can hold, in a basis in which one period outward is a triangular matrix. The cell is
   the guide's second, where only few of R's directions are left. */
#pragma once
#include "modes/mode_list.h"
#include "numerics/stein.h"
#include "stress.h"

/* Its columns are the Schur vectors of R less its bound modes; then each of those modes going out, and coming in. */
typedef struct {
  const RowSystem *system;
  PetscInt side, cell;
  StressRule rule;
  bool acts; /* see StressActs(). If it does not, nothing below is made */
  PetscInt modeCount;
  const Mode **modes;
  Block triangle;    /* of the Schur vectors */
  Block coordinates; /* times the outgoing flux on the row's end wall, it gives those of the Schur vectors and of the
                        outgoing modes */
  Traces modeTraces;
  Block samples;
} GuideBasis;

/* The list may be NULL. Collective. Destroy the basis after a failure too. */
PetscErrorCode GuideBasisCreate(const RowSystem *system, const Changes *changes, const ModeList *list, PetscInt side,
                                GuideBasis *basis);
PetscErrorCode GuideBasisDestroy(GuideBasis *basis);

/* A solution in that cell. Its background's waves follow the basis, as further columns. */
typedef struct {
  Triangle step;
  Block samples;
  Block coefficients; /* columns of the basis by those of the solution */
} GuideField;

/* Destroy it after a failure too. */
PetscErrorCode GuideFieldCreate(const GuideBasis *basis, const Solution *solution, GuideField *field);
PetscErrorCode GuideFieldDestroy(GuideField *field);

/* Whether a mode has an amplitude. */
static inline bool ModeIsPort(const Mode *mode)
{
  return mode->bound && mode->kind != PERI_MODE_STOPPED;
}
