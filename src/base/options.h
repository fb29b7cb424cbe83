/* Reads options strictly: a missing value, stray text, nan or inf is refused with the option's name.
   Call these between PetscOptionsBegin() and PetscOptionsEnd(). Names start with their dash. A value changes only if
   its option is given. `call` is the public call that does what the option does, which -help shows after it. */
#pragma once
#include "calls.h"
#include "list.h"
#include "nearest.h"

#define LARGEST_COUNT 2e9    /* a round number that an int holds */
#define LONGEST_LIST 1000000 /* that one number may ask for; a longer one is likelier a slip than meant */
#define LARGEST_LENGTH 1e50  /* and one over it the least: lengths are squared along the way */

#if PETSC_VERSION_LT(3, 23, 0)
typedef PetscOptionItems *OptionItems;
#else
typedef PetscOptionItems OptionItems;
#endif

/* Calls `read`, which may use PetscOptionsObject, within the object's section of the options. The section is closed
   after a refusal too, since PETSc would leak its title. */
#define ReadOptionsOf(object, read)                                                                                    \
  do {                                                                                                                 \
    PetscErrorCode sectionOutcome = PETSC_SUCCESS;                                                                     \
    PetscObjectOptionsBegin((PetscObject)(object));                                                                    \
    if (!sectionOutcome) sectionOutcome = (read);                                                                      \
    PetscOptionsEnd();                                                                                                 \
    PetscCall(sectionOutcome);                                                                                         \
  } while (0)

/* The text belongs to the options database. */
PetscErrorCode OptionText(OptionItems items, const char *name, const char *help, const char *call, const char **text);
/* A value of NaN shows in the help as having no default. */
PetscErrorCode OptionReal(OptionItems items, const char *name, const char *help, const char *call, double *value);
/* Refuses -1 too, which a setter would take for PETSC_DECIDE. */
PetscErrorCode OptionPositive(OptionItems items, const char *name, const char *help, const char *call, double *value);
PetscErrorCode OptionInteger(OptionItems items, const char *name, const char *help, const char *call, PetscInt *value);
PetscErrorCode OptionFlag(OptionItems items, const char *name, const char *help, const char *call, bool *value);
/* `choices` ends with NULL. */
PetscErrorCode OptionChoice(OptionItems items, const char *name, const char *help, const char *call,
                            const char *const choices[], int *value);
/* Numbers between commas; from:to:count stands for that many evenly spaced ones. The list's values are NULL
   if the option is absent, and otherwise the caller's to free. */
PetscErrorCode OptionList(OptionItems items, const char *name, const char *help, const char *call, RealList *list);
/* A list of exactly `count` numbers. */
PetscErrorCode OptionTuple(OptionItems items, const char *name, const char *help, const char *call, PetscInt count,
                           double values[], bool *given);

/* Offers the names, with their prefixes and without their dashes, of the options that the calls above have looked for.
 */
void OptionsOffer(Nearest *nearest);

/* Reads a, bi or a+bi, with j for i. */
bool ParseComplex(const char *text, PetscScalar *value);

/* Whether the name of any option starts with the object's prefix and then this stem, such as "cell_ksp_". */
PetscErrorCode OptionsHaveStem(const void *object, const char *stem, bool *found);

/* An object's options prefix, for messages; never NULL. */
const char *Prefix(const void *object);

#define CheckPositive(object, name, value)                                                                             \
  CheckInput(isfinite(value) && (value) > 0, "-%s%s must be positive and finite, not %g", Prefix(object), name, value)

/* A positive number whose square stays well within the range of a double. */
PetscErrorCode CheckLength(const void *object, const char *name, double value);
PetscErrorCode CheckFinite(const void *object, const char *name, PetscInt count, const double values[]);
