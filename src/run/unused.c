/* PETSc passes over what it does not know. A misspelt option would then give a confident answer to another problem. */
#include "unused.h"
#include "base/options.h"

/* PETSc reads these only as it finishes. */
static const char *const late[] = {"citations",    "log_view",     "log_summary",     "log_all",     "log_mpe",
                                   "log",          "malloc_dump",  "malloc_view",     "memory_view", "objects_dump",
                                   "options_left", "options_view", "get_total_flops", "mpidump",     "nox"};

/* The inner solvers read these only as they solve: each of `viewers` after each prefix in `inner`, and all that starts
   with one of `transformation`. */
static const char *const inner[] = {"cell_", "march_", "march_radius_", "march_st_"};
static const char *const transformation[] = {"march_st_mat_", "march_st_sub_", "march_st_redundant_", "march_st_view"};
static const char *const viewers[] = {
    "ksp_view",           "ksp_view_mat",       "ksp_view_pre",       "ksp_converged_reason",   "eps_view",
    "eps_view_pre",       "eps_view_values",    "eps_view_vectors",   "eps_view_mat0",          "eps_converged_reason",
    "eps_error_absolute", "eps_error_relative", "eps_error_backward", "ksp_matsolve_batch_size"};

PetscErrorCode RefuseStrayWords(int count, char *const words[])
{
  PetscBool isName, wasName = PETSC_FALSE;

  PetscFunctionBegin;
  for (int i = 1; i < count; i++, wasName = isName) {
    PetscCall(PetscOptionsValidKey(words[i], &isName));
    CheckInput(
        isName || wasName,
        "'%.60s' belongs to no option: lists take commas and no spaces, and a file of options takes -options_file",
        words[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool StartsWith(const char *name, const char *stem)
{
  return !strncmp(name, stem, strlen(stem));
}

static bool IsReadLater(const char *name)
{
  for (PetscInt i = 0; i < LENGTH(transformation); i++)
    if (StartsWith(name, transformation[i])) return true;
  for (PetscInt i = 0; i < LENGTH(late); i++)
    if (!strcmp(name, late[i])) return true;
  for (PetscInt i = 0; i < LENGTH(inner); i++) {
    if (!StartsWith(name, inner[i])) continue;
    for (PetscInt j = 0; j < LENGTH(viewers); j++)
      if (!strcmp(name + strlen(inner[i]), viewers[j])) return true;
  }
  return !strcmp(name, "mat_scalapack_grid_height") || StartsWith(name, "log_view_") ||
         StartsWith(name, "malloc_view_");
}

/* Whether it is like layer2_material or layer2_thickness. */
static bool NamesEntry(const char *name, const char *list)
{
  if (!StartsWith(name, list)) return false;
  const char *number = name + strlen(list), *rest = number + strspn(number, "0123456789");

  return rest > number && (!strcmp(rest, "_material") || !strcmp(rest, "_thickness"));
}

PetscErrorCode RefuseUnusedOptions(void)
{
  static const char *const lists[] = {"layer", "coating"};
  char **names, **values, unknown[NEAREST_SIZE] = "", advice[2 * NEAREST_SIZE];
  Nearest nearest = {.typed = unknown};
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt i = count - 1; i >= 0; i--)
    if (!IsReadLater(names[i])) snprintf(unknown, sizeof unknown, "%s", names[i]);
  PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  if (!unknown[0]) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < LENGTH(lists); i++)
    CheckInput(!NamesEntry(unknown, lists[i]),
               "-%s changes an entry that -%s_materials does not have; list every %s there, with -%s_thicknesses",
               unknown, lists[i], lists[i], lists[i]);
  OptionsOffer(&nearest);
  CheckInput(false, "-%s is not an option, or not one for the types chosen%s", unknown,
             NearestAdvice(&nearest, "-", "; see -help", advice));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CautionOnUnusedOptions(Cautions *cautions)
{
  char **names, **values;
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt i = 0; i < count; i++)
    if (StartsWith(names[i], "cell_") || StartsWith(names[i], "march_"))
      Caution(cautions, "-%s had no effect, as no solver that ran has read it", names[i]);
  PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}
