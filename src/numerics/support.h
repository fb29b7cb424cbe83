/* What every layer needs: PETSc, its version shims and the scalar types that the code assumes. */
#pragma once
#include <complex.h>
#include <math.h>
#include <petscsys.h>
#include <stdbool.h>

#if !defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "periscat needs PETSc with complex double scalars (--with-scalar-type=complex)"
#endif

#if PETSC_VERSION_LT(3, 19, 0)
#define PETSC_SUCCESS 0
#endif

#define LENGTH(array) ((PetscInt)(sizeof(array) / sizeof((array)[0])))

/* Refuses a user's input. The message is one line that names the option, or the file and line. */
#define CheckInput(condition, ...) PetscCheck(condition, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, __VA_ARGS__)
