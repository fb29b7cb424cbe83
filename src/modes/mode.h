/* A true mode, as the results give it. */
#pragma once
#include "cell/traces.h"
#include <periscat.h>

enum { MODE_WAVENUMBER, MODE_EFFECTIVE_INDEX, MODE_RATES }; /* the rows of a mode's rates */

/* A mode that goes right and its reverse, which goes left, scaled as mode_list.h says. */
typedef struct {
  PeriModeKind kind;
  bool bound;                     /* see ModeIsBound() */
  PetscScalar wavenumber, factor; /* as a GuidedMode's */
  PetscInt guidedNumber;          /* among those that lose nothing, by ascending wavenumber; or -1 */
  double effectiveIndex;
  double sortingIndex; /* its modulus; for a stopped mode at the zone's edge, exactly that of the edge */
  double droppedDecay; /* the Im alpha dropped from a guided mode: an error, or a narrow stop band */
  double powers[2];    /* that each carries through the reference plane */
  Traces wall;         /* on this side's end of the row */
  Block lossShares;    /* parts by directions: the share of a lossy mode that each part absorbs in the end */
  Block rates;         /* its derivatives, with a column for each parameter */
} Mode;
