/* Differentiates Rayleigh's closure. */
#include "periodic_form.h"

#define STILL 1e-9 /* of k^2 for each radian of a change, below which beta^2 does not change */

MovingHarmonic MovingHarmonicOf(const Physics *physics, const Change *change, BlochChange bloch, PetscInt half,
                                double alpha, PetscScalar beta)
{
  const Medium medium = HalfMedium(physics, half);
  const PetscScalar alphaRate = (bloch.phase - alpha * bloch.rate) / bloch.period,
                    product = medium.k * medium.k * change->media[medium.region].scaling - alpha * alphaRate;

  if (beta == 0 && Modulus(product) * change->variation->size > STILL * Square(Modulus(medium.k)))
    VariationFail(change->variation,
                  "an order grazes, and at this Wood anomaly it is infinite; change the wavelength a little");
  return (MovingHarmonic){alpha, beta, alphaRate, beta == 0 ? 0 : product / beta};
}

void HarmonicFluxRate(const Physics *physics, const Change *change, BlochChange bloch, PetscInt half,
                      MovingHarmonic harmonic, const PetscScalar u[MOST_COMPONENTS], PetscScalar rates[MOST_COMPONENTS])
{
  const Medium medium = HalfMedium(physics, half);
  const MediumChange *own = &change->media[medium.region];
  const Medium changed = {.weights = {own->weights[0], own->weights[1]}, .coupling = own->coupling};

  for (PetscInt i = 0; i < MOST_COMPONENTS; i++)
    rates[i] = i >= physics->components
                   ? 0
                   : MediumWaveFlux(medium, i, u, bloch.rate * harmonic.beta + bloch.period * harmonic.betaRate,
                                    -Outward(half) * bloch.phase) +
                         bloch.period * MediumWaveFlux(changed, i, u, harmonic.beta, -Outward(half) * harmonic.alpha);
}

PetscErrorCode ReferenceRuleCreate(const Changes *changes, const Plan *plan, const Physics *physics,
                                   const Reference *reference, PetscInt side, double start, StressRule *rule)
{
  return StressRuleCreate((StressCell){changes, plan, physics, &reference->boundary,
                                       PlanMeshOf(plan, PlanGuideCell(plan, side)), side, start,
                                       ALL_EDGES | BOTH_WALLS | BOTH_CEILINGS},
                          rule);
}
