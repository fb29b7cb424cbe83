/* The derivatives of a cluster's poles, from level to level. */
#pragma once
#include "derivative/variation.h"
#include "resonance/refine.h"

typedef struct {
  Block values;                /* parameters by poles */
  double errors[PROBING_SUMS]; /* each pole's largest, relative as a derivative's is */
} ClusterRates;

/* Replaces them by those on the response's mesh, whose difference from the last is their error. Collective. */
PetscErrorCode ClusterRatesUpdate(Variations *variations, const Response *response, const Refinement *state,
                                  ClusterRates *rates);

/* Copies one pole's, with NaN for those that do not exist. */
void ClusterRatesKeep(Variations *variations, const ClusterRates *rates, PetscInt pole, Block column);
