/* A sweep solves for each value of one parameter, or for combinations of several, and gathers the results in files. The
   ranks take the points in turn, each with a solver of its own. Finished points are kept in a folder beside the first
   file, so a sweep that was killed resumes when it is run again. The options named here are the program's. */
#ifndef PERISCAT_SWEEP_H
#define PERISCAT_SWEEP_H

#include <periscat_system.h>

/* Holds a sweep's parameters, their values, its function and its files. */
typedef struct _p_PeriSweep *PeriSweep; /* NOLINT(bugprone-reserved-identifier): PETSc's name for an object */

/* The kinds of file that a sweep can write. */
typedef enum { PERI_SWEEP_HDF5, PERI_SWEEP_CSV, PERI_SWEEP_JSON, PERI_SWEEP_TOUCHSTONE } PeriSweepFormat;

/* Gives the solver one value of the parameter, through any of its setters. */
typedef PetscErrorCode (*PeriSweepFunction)(PeriScat scat, PetscReal value, void *context);

/* Gives the solver a value of each parameter, in the order of the axes. */
typedef PetscErrorCode (*PeriSweepPointFunction)(PeriScat scat, const PetscReal values[], void *context);

/* Makes a sweep with no values, function or file. The caller destroys it. */
PERI_EXTERN PetscErrorCode PeriSweepCreate(MPI_Comm comm, PeriSweep *sweep);

/* Frees the sweep, and sets the handle to NULL, which it also accepts. */
PERI_EXTERN PetscErrorCode PeriSweepDestroy(PeriSweep *sweep);

/* The parameter's name in the files, of letters, digits and underscores, and its values. Both are copied. They
   become the only axis, and the getter gives the first. Options: -sweep, -sweep_values. */
PERI_EXTERN PetscErrorCode PeriSweepSetValues(PeriSweep sweep, const char name[], PetscInt count,
                                              const PetscReal values[]);
PERI_EXTERN PetscErrorCode PeriSweepGetValues(PeriSweep sweep, const char *name[], PetscInt *count,
                                              const PetscReal *values[]);

/* Adds a parameter, named as for PeriSweepSetValues(), after those that the sweep has: 32 at most. The points are all
   combinations of their values, with the last running fastest. Options: -sweep, -sweep_values_NAME. */
PERI_EXTERN PetscErrorCode PeriSweepAddAxis(PeriSweep sweep, const char name[], PetscInt count,
                                            const PetscReal values[]);
/* The number of parameters, and the name and values of one of them, counted from 0. */
PERI_EXTERN PetscErrorCode PeriSweepGetAxisCount(PeriSweep sweep, PetscInt *count);
PERI_EXTERN PetscErrorCode PeriSweepGetAxis(PeriSweep sweep, PetscInt index, const char *name[], PetscInt *count,
                                            const PetscReal *values[]);

/* Whether point i has the i-th value of each axis, in place of every combination. The axes then need one length.
   Default PETSC_FALSE. Option: -sweep_together. */
PERI_EXTERN PetscErrorCode PeriSweepSetTogether(PeriSweep sweep, PetscBool together);
PERI_EXTERN PetscErrorCode PeriSweepGetTogether(PeriSweep sweep, PetscBool *together);

/* The function that gives the solver each value. It is called before each point, on the rank that solves it, and once
   at the start on every rank. The context stays the caller's. */
PERI_EXTERN PetscErrorCode PeriSweepSetFunction(PeriSweep sweep, PeriSweepFunction function, void *context);
PERI_EXTERN PetscErrorCode PeriSweepGetFunction(PeriSweep sweep, PeriSweepFunction *function, void **context);

/* As PeriSweepSetFunction(), for any number of axes. Each of the two kinds of function replaces the other. */
PERI_EXTERN PetscErrorCode PeriSweepSetPointFunction(PeriSweep sweep, PeriSweepPointFunction function, void *context);
PERI_EXTERN PetscErrorCode PeriSweepGetPointFunction(PeriSweep sweep, PeriSweepPointFunction *function, void **context);

/* The file of one format, or NULL, the default, for none. There must be at least one, and every rank must see its
   folder. Touchstone needs incident modes and the name "wavelength". Options: -output, -csv, -json, -touchstone. */
PERI_EXTERN PetscErrorCode PeriSweepSetFile(PeriSweep sweep, PeriSweepFormat format, const char path[]);
PERI_EXTERN PetscErrorCode PeriSweepGetFile(PeriSweep sweep, PeriSweepFormat format, const char *path[]);

/* Whether the HDF5 file gets each point's matrices too. Default PETSC_FALSE. Option: -output_operators. */
PERI_EXTERN PetscErrorCode PeriSweepSetSaveOperators(PeriSweep sweep, PetscBool save);
PERI_EXTERN PetscErrorCode PeriSweepGetSaveOperators(PeriSweep sweep, PetscBool *save);

/* Whether to solve at few values, and fit the others to the solver's tolerance. The function then also gets values
   between those given, and on the first rank some that are not solved. It must change the problem smoothly, since kinks
   in it, or in a material's function, are not foreseen. Default PETSC_FALSE. Option: -sweep_adaptive. */
PERI_EXTERN PetscErrorCode PeriSweepSetAdaptive(PeriSweep sweep, PetscBool adaptive);
PERI_EXTERN PetscErrorCode PeriSweepGetAdaptive(PeriSweep sweep, PetscBool *adaptive);

/* Solves the points and writes the files, and prints nothing. `scat` is on PETSC_COMM_SELF, with the same settings on
   every rank. A point that fails or misses the tolerance is no error code: it is recorded with its message, and counted
   here. */
PERI_EXTERN PetscErrorCode PeriSweepRun(PeriSweep sweep, PeriScat scat, PetscInt *failed, PetscInt *missed);

#endif
