/* The models of Drude and Lorentz: a permittivity that is a constant and a sum of oscillators. Energies are in eV. */
#pragma once
#include "base/support.h"

#define MOST_OSCILLATORS 16

#define GAIN_ADVICE "loss is a positive imaginary part here, as time goes like exp(-i omega t)"

/* At the energy w it adds strength/(energy^2 - w^2 - i damping w). Drude's has the energy 0. */
typedef struct {
  double strength, energy, damping;
} Oscillator;

typedef struct {
  double background; /* the permittivity at an infinite energy; 0 if this is no model */
  PetscInt count;
  Oscillator at[MOST_OSCILLATORS];
} Oscillators;

/* Reads drude:EPSINF:WP:GAMMA or lorentz:EPSINF:DEPS:W0:GAMMA, with any further :DEPS:W0:GAMMA. A text with neither
   stem leaves the model as it was. Messages name the option. Needs the C locale. */
PetscErrorCode OscillatorsParse(const char *option, const char *text, Oscillators *model);

/* Each stem in turn, with its colon, and then NULL. */
const char *OscillatorsStem(PetscInt i);

PetscScalar OscillatorsPermittivity(const Oscillators *model, PetscScalar energy);

/* Its derivative in ln energy. */
PetscScalar OscillatorsSlope(const Oscillators *model, PetscScalar energy);

/* The energy at which its term is infinite, with a real part that is not negative. */
PetscScalar OscillatorPole(Oscillator oscillator);
