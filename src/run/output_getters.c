/* Hands out any value of the output by its path, from the same tree of names that the files are written from. */
#include "io/describe_solve.h"

/* The record at a path such as "incidences/0/orders/angle", or NULL. */
static const Record *Follow(const Record *record, const char *path)
{
  while (record && *path) {
    const size_t length = strcspn(path, "/");
    char name[sizeof record->name];

    if (length >= sizeof name) return NULL;
    snprintf(name, sizeof name, "%.*s", (int)length, path);
    record = RecordFind(record, name);
    path += length + (path[length] == '/');
  }
  return record;
}

/* The summary is tried first, since the whole tree copies every large array. The caller destroys the root. */
static PetscErrorCode FindOutput(PeriScat scat, const char *name, Record **root, const Record **found)
{
  Findings findings;

  PetscFunctionBegin;
  CheckGiven(name);
  PetscCall(ScatGetFindings(scat, &findings));
  PetscCall(DescribeSolve(&findings, DETAIL_SUMMARY, root));
  *found = Follow(*root, name);
  if (*found) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordDestroy(root));
  PetscCall(DescribeSolve(&findings, DETAIL_OPERATORS, root));
  *found = Follow(*root, name);
  CheckCall(*found, PETSC_ERR_ARG_OUTOFRANGE, "the output of this solve has no '%.200s'", name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscScalar NumberOf(const Record *record, PetscInt i)
{
  return record->kind == RECORD_COMPLEX ? CMPLX(record->numbers[2 * i], record->numbers[2 * i + 1])
                                        : record->numbers[i];
}

PetscErrorCode PeriScatGetOutputNumbers(PeriScat scat, const char name[], PetscInt size, PetscScalar values[],
                                        PetscInt *count)
{
  Owned(RecordDestroy) Record *root = NULL;
  const Record *found = NULL;

  PetscFunctionBegin;
  EnterCall(scat, CLASS_SCAT);
  PetscCall(FindOutput(scat, name, &root, &found));
  CheckCall(found->kind > RECORD_TEXT, PETSC_ERR_ARG_WRONG, "'%.200s' in the output is %s, and no number", name,
            found->kind == RECORD_TEXT ? "a text" : "a group of names");
  const PetscInt total = (PetscInt)RecordSize(found);
  for (PetscInt i = 0; values && i < PetscMin(size, total); i++) values[i] = NumberOf(found, i);
  Give(count, total);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The list of derivatives beside a result, or NULL. `within` gets the result's path in each entry. */
static const Record *FindDerivatives(const Record *root, const char *name, const char **within)
{
  const Record *group = root;
  char path[PETSC_MAX_PATH_LEN];

  *within = name;
  if (!strncmp(name, "incidences/", strlen("incidences/")) || !strncmp(name, "directions/", strlen("directions/"))) {
    *within += strcspn(name, "/") + 1;
    *within += strcspn(*within, "/");
    snprintf(path, sizeof path, "%.*s", (int)(*within - name), name);
    group = Follow(root, path);
    *within += **within == '/';
  }
  return group ? RecordFind(group, "derivatives") : NULL;
}

PetscErrorCode PeriScatCreateJacobian(PeriScat scat, const char name[], Mat *jacobian)
{
  Owned(RecordDestroy) Record *root = NULL;
  const char *within;
  Findings findings;
  Block block;

  PetscFunctionBegin;
  EnterCall(scat, CLASS_SCAT);
  CheckGiven(name);
  CheckGiven(jacobian);
  PetscCall(ScatGetFindings(scat, &findings));
  CheckCall(findings.variations->count, PETSC_ERR_ORDER, "call PeriScatSetDerivatives() before the solve");
  PetscCall(DescribeSolve(&findings, DETAIL_SUMMARY, &root));
  const Record *list = FindDerivatives(root, name, &within), *first = list ? Follow(list->children[0], within) : NULL;

  CheckCall(first && (first->kind == RECORD_REAL || first->kind == RECORD_COMPLEX), PETSC_ERR_ARG_OUTOFRANGE,
            "this solve has no derivative of '%.200s'", name);
  PetscCall(BlockCreateInMat((PetscInt)RecordSize(first), list->count, &block, jacobian));
  for (PetscInt p = 0; p < block.columns; p++)
    for (PetscInt i = 0; i < block.rows; i++) At(block, i, p) = NumberOf(Follow(list->children[p], within), i);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PeriScatGetOutputText(PeriScat scat, const char name[], size_t size, char text[])
{
  Owned(RecordDestroy) Record *root = NULL;
  const Record *found = NULL;

  PetscFunctionBegin;
  EnterCall(scat, CLASS_SCAT);
  PetscCall(FindOutput(scat, name, &root, &found));
  CheckCall(found->kind == RECORD_TEXT, PETSC_ERR_ARG_WRONG, "'%.200s' in the output is no text", name);
  if (text) snprintf(text, size, "%s", found->text);
  PetscFunctionReturn(PETSC_SUCCESS);
}
