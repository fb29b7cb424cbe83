/* The form of a periodic problem whose ceilings are closed by Rayleigh's series. The two fields have opposite Bloch
   phases. Harmonics keep their numbers as the period changes, so the ports stretch with it. */
#pragma once
#include "stress.h"

/* The rates of a period's length and of its Bloch phase alpha T. */
typedef struct {
  double period, rate;
  PetscScalar phase;
} BlochChange;

static inline Frame BlochFrame(BlochChange bloch)
{
  return (Frame){0, bloch.rate / bloch.period, bloch.phase / bloch.period};
}

/* One harmonic on a ceiling, with the rates of its two wavenumbers. */
typedef struct {
  double alpha;
  PetscScalar beta, alphaRate, betaRate;
} MovingHarmonic;

/* The variation fails if the harmonic grazes and its beta changes. */
MovingHarmonic MovingHarmonicOf(const Physics *physics, const Change *change, BlochChange bloch, PetscInt half,
                                double alpha, PetscScalar beta);

/* The rate of T times the flux of an outgoing harmonic u, at a fixed u. Times the opposite harmonic of w, it is to be
   subtracted from the form. */
void HarmonicFluxRate(const Physics *physics, const Change *change, BlochChange bloch, PetscInt half,
                      MovingHarmonic harmonic, const PetscScalar u[MOST_COMPONENTS],
                      PetscScalar rates[MOST_COMPONENTS]);

/* The rule of one side's reference problem. */
PetscErrorCode ReferenceRuleCreate(const Changes *changes, const Plan *plan, const Physics *physics,
                                   const Reference *reference, PetscInt side, double start, StressRule *rule);
