/* What all of periscat's headers share. */
#ifndef PERISCAT_SYSTEM_H
#define PERISCAT_SYSTEM_H

#include <slepceps.h>

#if !defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "periscat needs PETSc with complex double scalars (--with-scalar-type=complex)"
#endif

#ifdef __cplusplus
#define PERI_EXTERN extern "C" __attribute__((visibility("default")))
#else
#define PERI_EXTERN extern __attribute__((visibility("default")))
#endif

/* Restores the default of a real setting for which PETSC_DECIDE, being -1, is a true value: a coordinate or an angle.
   Getters give it back. NAN is taken for it too, and both are taken wherever a real may be PETSC_DECIDE. */
#define PERI_DEFAULT PETSC_MIN_REAL

/* The solver, which holds a problem, its matrices and its results. */
typedef struct _p_PeriScat *PeriScat; /* NOLINT(bugprone-reserved-identifier): PETSc's name for an object */

#endif
