/* periscat: scattering of a 2D wave by a periodic structure with a local defect. This header has the solver's life
   cycle and its files, and includes all the others that a C program needs.

   Time dependence is exp(-i omega t). Lengths are in any one unit. A list of points is x1, x2, x1, x2, ...
   Call SlepcInitialize() first. Every setter and solve is collective on its object, with the same arguments on every
   rank, and every rank gets the whole result.

   The getter of a setting SetX() is GetX(), or GetStatedX() where X also names a result or an object. It gives the
   setter's arguments, in the same order. What a getter returns belongs to the object, until that setting changes or,
   for a result, until the next solve. Any of its output pointers may be NULL. */
#ifndef PERISCAT_H
#define PERISCAT_H

#include <periscat_derivatives.h>
#include <periscat_incidence.h>
#include <periscat_lateral.h>
#include <periscat_march.h>
#include <periscat_method.h>
#include <periscat_profile.h>
#include <periscat_requests.h>
#include <periscat_resonances.h>
#include <periscat_results.h>
#include <periscat_structure.h>
#include <periscat_sweep.h>

/* The release that these headers belong to. */
#define PERISCAT_VERSION "0.3.0"

/* Makes a solver with every default, and no incidence. The caller destroys it. */
PERI_EXTERN PetscErrorCode PeriScatCreate(MPI_Comm comm, PeriScat *scat);

/* The prefix that goes in front of all the solver's options, and those of its profiles and inner solvers. None by
   default. It is copied. */
PERI_EXTERN PetscErrorCode PeriScatSetOptionsPrefix(PeriScat scat, const char prefix[]);
PERI_EXTERN PetscErrorCode PeriScatGetOptionsPrefix(PeriScat scat, const char *prefix[]);
/* Adds to the end of the prefix. */
PERI_EXTERN PetscErrorCode PeriScatAppendOptionsPrefix(PeriScat scat, const char prefix[]);

/* Reads the options database. What is given there overrides earlier calls. */
PERI_EXTERN PetscErrorCode PeriScatSetFromOptions(PeriScat scat);

/* Builds the cells and the marching operators, without solving for any incidence. It keeps whatever a change of
   parameters has left valid, and does nothing if there was no change. */
PERI_EXTERN PetscErrorCode PeriScatSetUp(PeriScat scat);

/* Sets up, solves for every incidence, and estimates the error. A missed tolerance is no error code: see
   PeriScatGetError(). */
PERI_EXTERN PetscErrorCode PeriScatSolve(PeriScat scat);

/* Shows the settings and the discretisation. NULL is standard output, and a viewer that takes no text gets nothing.
   Option: -scat_view. */
PERI_EXTERN PetscErrorCode PeriScatView(PeriScat scat, PetscViewer viewer);

/* Frees the matrices and the results, and keeps every setting, the profiles and the marches' too. */
PERI_EXTERN PetscErrorCode PeriScatReset(PeriScat scat);

/* Frees the solver and all that it owns, and sets the handle to NULL, which it also accepts. */
PERI_EXTERN PetscErrorCode PeriScatDestroy(PeriScat *scat);

/* Writes the summary. The file is replaced whole or not at all. The program's option is -json. */
PERI_EXTERN PetscErrorCode PeriScatWriteJSON(PeriScat scat, const char path[]);

/* Writes everything, and with `operators` the matrices too; a field map gets an XDMF file beside it. Each file is
   replaced whole or not at all. The program's options are -output and -output_operators. */
PERI_EXTERN PetscErrorCode PeriScatWriteHDF5(PeriScat scat, const char path[], PetscBool operators);

/* Prints the program's short report. NULL is standard output. */
PERI_EXTERN PetscErrorCode PeriScatReport(PeriScat scat, PetscViewer viewer);

#endif
