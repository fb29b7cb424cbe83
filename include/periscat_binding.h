/* What another language needs to do all that the program does, in plain C types. A run takes the program's options, and
   gives the bytes of the program's HDF5 file. No report is printed, and the caller's options database is left alone.
   Calls must not overlap, but for the last two, which are for another thread. */
#ifndef PERISCAT_BINDING_H
#define PERISCAT_BINDING_H

#include <periscat_system.h>

/* Holds a solver, and the results of its last run. */
typedef struct _n_PeriRunner *PeriRunner; /* NOLINT(bugprone-reserved-identifier): PETSc's name for a plain handle */

/* Makes a runner on the communicator with this Fortran handle, or with -1 on this process alone. It starts MPI, PETSc
   and SLEPc where they have not been started, without any signal handler. The caller destroys it. */
PERI_EXTERN PetscErrorCode PeriRunnerCreate(int communicator, PeriRunner *runner);

/* Frees it and its matrices, and sets the handle to NULL, which it also accepts. */
PERI_EXTERN PetscErrorCode PeriRunnerDestroy(PeriRunner *runner);

/* Ends whichever of the three were started here. Destroy every runner first. */
PERI_EXTERN PetscErrorCode PeriRunnerFinalize(void);

/* Runs a command line whose first word is skipped, with so many probes x1, x2. Each run states the whole problem, and
   reuses those matrices of the last that still fit. Unless `solves`, it only lays out the structure. */
PERI_EXTERN PetscErrorCode PeriRunnerRun(PeriRunner runner, int count, char *const words[], int probeCount,
                                         const double probes[], int solves);

/* Of the last run: its file, of no bytes after a sweep; and its warnings that are not in that, a line each, or else the
   message of its failure. The runner owns both, until its next run. */
PERI_EXTERN PetscErrorCode PeriRunnerGetResult(PeriRunner runner, size_t *size, const char *image[],
                                               const char *message[]);

/* What that file holds, in a form that is much quicker to make and to read; the runner owns it likewise. It is the
   members of the root, one after another, without alignment. Each has 64 bytes for its name, which ends in a null; six
   int64_t, for its kind, the bytes of its content, its rank and three dimensions; and then its content. By kind, that
   is 0: a group's own members; 1: a text in UTF-8; 2, 3, 4: doubles that are real numbers, integers or flags;
   5: complex numbers, as pairs of doubles. The last index runs fastest. */
PERI_EXTERN PetscErrorCode PeriRunnerGetTree(PeriRunner runner, size_t *size, const char *tree[]);

/* The number of a sweep's points that are done. */
PERI_EXTERN PetscErrorCode PeriRunnerGetProgress(PeriRunner runner, int *points);

/* Makes the run in hand fail soon, with PETSC_ERR_SIG, if it has one rank. */
PERI_EXTERN PetscErrorCode PeriRunnerInterrupt(PeriRunner runner);

#endif
