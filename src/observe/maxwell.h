/* The rest of Maxwell's field, from its components along the grooves. B is Z0 H. */
#pragma once
#include "numerics/block.h"
#include "problem/incident.h"

/* Replaces the derivatives of (E3, B3) along x1 by (E1, B1), and those along x2 by (E2, B2). */
void TransverseFields(const Physics *physics, const PetscInt regions[], const Block gradients[2]);

/* Splits an order that leaves through a transparent half space into its s and p parts: see "Conical incidence" in
   conventions.md. `wave` has the components that are solved for, and `shift` is 2 pi j/T. */
void OrderParts(const Physics *physics, const Incident *incident, PetscInt half, double shift, double alpha,
                double beta, const PetscScalar wave[MOST_COMPONENTS], PetscScalar parts[MOST_COMPONENTS]);

/* The rates of what an order's parts depend on, beside its components. */
typedef struct {
  double wavenumber, axialIndex, azimuth;     /* the first is of ln k0 */
  PetscScalar index, admittance, alpha, beta; /* the second is of its logarithm */
} OrderChange;

/* The rates of those parts. They are NaN for an order other than 0 that runs along the normal and is turned out of its
   plane. */
void OrderPartRates(const Physics *physics, const Incident *incident, PetscInt half, double shift, double alpha,
                    double beta, const PetscScalar wave[MOST_COMPONENTS], const PetscScalar waveRates[MOST_COMPONENTS],
                    OrderChange change, PetscScalar rates[MOST_COMPONENTS]);
