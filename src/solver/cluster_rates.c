/* Poles that a mesh cannot tell apart are taken as one multiple pole. */
#include "cluster_rates.h"
#include "base/ranks.h"
#include "derivative/pole_rates.h"
#include "observe/estimate.h"

/* These are empirical. */
#define SAME_POLE 1e-8 /* the relative distance, or else the mesh's error */
#define SPREADS                                                                                                        \
  10 /* the distance from a multiple pole at which its fields are found, over that between its members                 \
      */
#define ROUNDING 1e-15 /* the least relative distance */
#define SPLITS 1e-3    /* the relative difference between the members' rates, from which they part */

/* Gives the number of poles that are the same as pole i, the first of them, and a k0 at which all their fields are
   strong. */
static PetscInt Multiplicity(const Refinement *state, double nepers, PetscInt i, PetscInt *first, PetscScalar *k0)
{
  const PetscScalar own = RefinedK0(state, i);
  PetscInt count = 0;
  double spread = 0;

  for (PetscInt j = state->cluster.count - 1; j >= 0; j--) {
    const double distance = Modulus(RefinedK0(state, j) - own);

    if (distance > fmax(SAME_POLE, exp(-nepers)) * Modulus(own)) continue;
    *first = j;
    spread = fmax(spread, distance);
    count++;
  }
  *k0 = own + I * (SPREADS * spread + count * ROUNDING * Modulus(own));
  return count;
}

PetscErrorCode ClusterRatesUpdate(Variations *variations, const Response *response, const Refinement *state,
                                  ClusterRates *rates)
{
  MPI_Comm comm = PetscObjectComm(response->problem->owner);
  Owned(BlockDestroy) Block earlier = rates->values;
  Owned(FreeArray) double *spreads = NULL;

  PetscFunctionBegin;
  *rates = (ClusterRates){.values = {0}};
  PetscCall(BlockCreate(variations->count, state->cluster.count, &rates->values));
  PetscCall(PetscCalloc1(variations->count * state->cluster.count, &spreads));
  for (PetscInt i = 0, first = 0; i < state->cluster.count && variations->count && !state->lost; i++) {
    PetscScalar *own = &At(rates->values, 0, i), k0;
    const PetscInt multiplicity = Multiplicity(state, response->plan->resolution.nepers, i, &first, &k0);
    double *spread = spreads + first * variations->count;

    if (first == i) PetscCall(PoleRates(variations, response, k0, multiplicity, own, spread));
    else BlockCopy(1, BlockColumns(rates->values, first, 1), BlockColumns(rates->values, i, 1));
    for (PetscInt p = 0; p < variations->count; p++) {
      const double scale = fmax(Modulus(own[p]), RATE_SHARE * Modulus(k0) / variations->at[p].size);

      if (spread[p] > SPLITS * scale) own[p] = CMPLX(NAN, NAN);
      if (isnan(creal(own[p])) || variations->at[p].missing) continue;
      const double change =
          earlier.values && !isnan(creal(At(earlier, p, i))) ? Modulus(own[p] - At(earlier, p, i)) : scale;

      rates->errors[i] = fmax(rates->errors[i], (change + spread[p]) / scale + variations->error);
    }
  }
  AgreeOn(comm, rates->errors);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void ClusterRatesKeep(Variations *variations, const ClusterRates *rates, PetscInt pole, Block column)
{
  for (PetscInt p = 0; p < variations->count; p++) {
    column.values[p] = variations->at[p].missing ? CMPLX(NAN, NAN) : At(rates->values, p, pole);
    if (isnan(creal(column.values[p])))
      VariationNote(&variations->at[p], "it splits a multiple resonance, whose members then change places");
  }
}
