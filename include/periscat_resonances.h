/* Resonances: the complex wavenumbers k0 in vacuum at which a field exists with nothing incident. Their Q is
   Re k0/(-2 Im k0). The probes and the grid, if any are set, hold each one's field. */
#ifndef PERISCAT_RESONANCES_H
#define PERISCAT_RESONANCES_H

#include <periscat_structure.h>
#include <slepcnep.h>

/* Makes the solve find every resonance with 2 pi/Re k0 from `shortest` to `longest`, and a Q of at least `leastQ`, in
   place of any incidence. The wavelength of PeriScatSetWave() is then not used. Two wavelengths of 0, the default, turn
   that off, and PETSC_DECIDE gives a least Q of 10. Options: -resonances, -resonance_q. */
PERI_EXTERN PetscErrorCode PeriScatSetResonances(PeriScat scat, PetscReal shortest, PetscReal longest,
                                                 PetscReal leastQ);
PERI_EXTERN PetscErrorCode PeriScatGetStatedResonances(PeriScat scat, PetscReal *shortest, PetscReal *longest,
                                                       PetscReal *leastQ);

/* For the resonances of a structure without defects: u(x1 + T) = exp(i alpha T) u, in radians a unit of length.
   PERI_DEFAULT, the default, gives 0. Option: -bloch_wavenumber. */
PERI_EXTERN PetscErrorCode PeriScatSetBlochWavenumber(PeriScat scat, PetscReal alpha);
PERI_EXTERN PetscErrorCode PeriScatGetBlochWavenumber(PeriScat scat, PetscReal *alpha);

/* The eigensolver that refines each resonance on each mesh, for the caller to configure. The solver owns it, and sets
   its function, its target and its test of convergence. Options: -resonance_nep_*. */
PERI_EXTERN PetscErrorCode PeriScatGetNEP(PeriScat scat, NEP *nep);

/* After a solve, the number of resonances. A double one counts twice. */
PERI_EXTERN PetscErrorCode PeriScatGetResonanceCount(PeriScat scat, PetscInt *count);

/* One resonance, counted from 0 by rising Re k0, with its estimated relative error. A bound state has a real k0. Its
   fields are what PeriScatGetProbes() and PeriScatGetGrid() give for this index. */
PERI_EXTERN PetscErrorCode PeriScatGetResonance(PeriScat scat, PetscInt index, PetscScalar *k0, PetscReal *error);

#endif
