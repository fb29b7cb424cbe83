/* Parses the values of options, and refuses bad ones by name. */
#include "options.h"
#include <petsc/private/petscimpl.h>
#include <stdlib.h>
#include <strings.h>

#define DISTINCT_STEP 1e-12            /* a range's relative step, below which 15 digits would space it unevenly */
#define ROUNDED_ZERO (4 * DBL_EPSILON) /* an entry over the range's size, below which it is meant to be 0 */

#define NAME_FORMAT "-%s%s"
#define NAME(items, name) (items)->prefix ? (items)->prefix : "", (name) + 1

const char *Prefix(const void *object)
{
  const char *prefix = ((const struct _p_PetscObject *)object)->prefix;

  return prefix ? prefix : "";
}

PetscErrorCode OptionsHaveStem(const void *object, const char *stem, bool *found)
{
  char start[512], *all;

  PetscFunctionBegin;
  snprintf(start, sizeof start, " -%s%s", Prefix(object), stem);
  PetscCall(PetscOptionsGetAll(NULL, &all));
  *found = all && (strstr(all, start) || strstr(all, start + 1) == all);
  PetscCall(PetscFree(all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CheckLength(const void *object, const char *name, double value)
{
  PetscFunctionBegin;
  CheckPositive(object, name, value);
  CheckInput(value > 1 / LARGEST_LENGTH && value < LARGEST_LENGTH, "-%s%s %g must be between 1e-50 and 1e50",
             Prefix(object), name, value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CheckFinite(const void *object, const char *name, PetscInt count, const double values[])
{
  PetscFunctionBegin;
  CheckInput(count >= 0, "-%s%s cannot have a negative number of values", Prefix(object), name);
  for (PetscInt i = 0; i < count; i++)
    CheckInput(isfinite(values[i]), "-%s%s must be finite, not %g", Prefix(object), name, values[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each name stands between spaces. They serve only for advice, so those that find no room are left out. */
static char soughtNames[16384] = " ";

static void NoteName(OptionItems items, const char *name)
{
  char word[NEAREST_SIZE];

  snprintf(word, sizeof word, " %s%s ", items->prefix ? items->prefix : "", name + 1);
  const size_t used = strlen(soughtNames), length = strlen(word);

  if (word[length - 1] == ' ' && used + length < sizeof soughtNames && !strstr(soughtNames, word))
    snprintf(soughtNames + used, sizeof soughtNames - used, "%s", word + 1);
}

/* Another number would name another layer or body, and so is no slip of the hand. */
static bool HaveSameDigits(const char *one, const char *other)
{
  for (;; one++, other++) {
    one += strcspn(one, "0123456789");
    other += strcspn(other, "0123456789");
    if (*one != *other || !*one) return *one == *other;
  }
}

void OptionsOffer(Nearest *nearest)
{
  char name[NEAREST_SIZE];

  for (const char *next = soughtNames + 1; *next; next += strlen(name) + 1) {
    snprintf(name, sizeof name, "%.*s", (int)strcspn(next, " "), next);
    if (HaveSameDigits(name, nearest->typed) && strcasecmp(name, nearest->typed) != 0) NearestOffer(nearest, name);
  }
}

/* Shows the option in -help, and gives its text or NULL. */
static PetscErrorCode Find(OptionItems PetscOptionsObject, const char *name, const char *help, const char *call,
                           const char *shown, const char **text)
{
  char forHelp[PETSC_MAX_OPTION_NAME]; /* where PETSc puts the given text, to show it */
  PetscBool given;

  PetscFunctionBegin;
  NoteName(PetscOptionsObject, name);
  PetscCall(PetscOptionsString(name, help, call, shown, forHelp, sizeof forHelp, NULL));
  PetscCall(PetscOptionsFindPair(PetscOptionsObject->options, PetscOptionsObject->prefix, name, text, &given));
  if (!given) *text = NULL;
  CheckInput(!given || (*text && **text), NAME_FORMAT " needs a value", NAME(PetscOptionsObject, name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionText(OptionItems items, const char *name, const char *help, const char *call, const char **text)
{
  const char *found;

  PetscFunctionBegin;
  PetscCall(Find(items, name, help, call, "", &found));
  if (found) *text = found;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionReal(OptionItems items, const char *name, const char *help, const char *call, double *value)
{
  char shown[32] = "", *end;
  const char *text;

  PetscFunctionBegin;
  if (!isnan(*value)) snprintf(shown, sizeof shown, "%g", *value);
  PetscCall(Find(items, name, help, call, shown, &text));
  if (!text) PetscFunctionReturn(PETSC_SUCCESS);
  *value = strtod(text, &end);
  CheckInput(!*end && isfinite(*value) && *value != PERI_DEFAULT, NAME_FORMAT " needs one finite number, not '%.40s'",
             NAME(items, name), text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionPositive(OptionItems items, const char *name, const char *help, const char *call, double *value)
{
  PetscFunctionBegin;
  PetscCall(OptionReal(items, name, help, call, value));
  CheckInput(isnan(*value) || *value > 0, NAME_FORMAT " must be positive and finite, not %g", NAME(items, name),
             *value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionInteger(OptionItems items, const char *name, const char *help, const char *call, PetscInt *value)
{
  double number = NAN;

  PetscFunctionBegin;
  if (*value >= 0) number = *value;
  PetscCall(OptionReal(items, name, help, call, &number));
  if (isnan(number)) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(number == rint(number) && number >= 0 && number <= LARGEST_COUNT,
             NAME_FORMAT " needs a whole number from 0 to 2e9, not %g", NAME(items, name), number);
  *value = (PetscInt)number;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionFlag(OptionItems items, const char *name, const char *help, const char *call, bool *value)
{
  OptionItems PetscOptionsObject = items; /* the name that PETSc's macro expects */
  static const char *const words[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
  PetscBool flag = *value ? PETSC_TRUE : PETSC_FALSE, given;
  const char *text;

  PetscFunctionBegin;
  PetscCall(PetscOptionsFindPair(PetscOptionsObject->options, PetscOptionsObject->prefix, name, &text, &given));
  bool known = !given || !text || !*text;
  for (PetscInt i = 0; i < LENGTH(words) && !known; i++) known = !strcasecmp(text, words[i]);
  CheckInput(known, NAME_FORMAT " takes no value, or true or false, not '%.40s'", NAME(PetscOptionsObject, name), text);
  NoteName(items, name);
  PetscCall(PetscOptionsBool(name, help, call, flag, &flag, NULL));
  *value = flag;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionChoice(OptionItems items, const char *name, const char *help, const char *call,
                            const char *const choices[], int *value)
{
  char all[256] = "", fullHelp[512];
  const char *text;

  PetscFunctionBegin;
  for (int i = 0; choices[i]; i++) {
    PetscCall(PetscStrlcat(all, i ? ", " : "", sizeof all));
    PetscCall(PetscStrlcat(all, choices[i], sizeof all));
  }
  snprintf(fullHelp, sizeof fullHelp, "%s: %s", help, all);
  PetscCall(Find(items, name, fullHelp, call, choices[*value], &text));
  if (!text) PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; choices[i]; i++) {
    if (strcasecmp(text, choices[i]) != 0) continue;
    *value = i;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SETERRQ(CallComm(), PETSC_ERR_USER_INPUT, NAME_FORMAT " '%.40s' is unknown: choose from %s", NAME(items, name), text,
          all);
}

/* Reads a number or a range up to the next comma, as from, to, count. Returns where it ends, or NULL. */
static const char *ReadItem(const char *text, double item[3])
{
  PetscInt parts = 0;
  char *end;

  do {
    item[parts] = strtod(text, &end);
    if (end == text || !isfinite(item[parts++])) return NULL;
    while (*end == ' ') end++;
    text = end + 1;
  } while (*end == ':' && parts < 3);
  if (*end && *end != ',') return NULL;
  if (parts == 1) {
    item[1] = item[0];
    item[2] = 1;
    return end;
  }
  return parts == 3 && item[2] == rint(item[2]) && item[2] >= 2 && item[2] <= LONGEST_LIST ? end : NULL;
}

/* Inner entries are rounded to 15 digits, so that 0.6:1.4:5 holds the same 0.8 and 1 that a user would type. */
static double RangeEntry(const double item[3], PetscInt i)
{
  const double step = (item[1] - item[0]) / (item[2] - 1), size = fmax(fabs(item[0]), fabs(item[1]));
  const double exact = (double)(item[0] + ((long double)item[1] - item[0]) * i / (item[2] - 1));
  char text[32];

  if (i == 0 || i == (PetscInt)item[2] - 1) return item[i > 0];
  if (fabs(step) < DISTINCT_STEP * size) return exact;
  snprintf(text, sizeof text, "%.15g", fabs(exact) < ROUNDED_ZERO * size ? 0 : exact);
  return strtod(text, NULL);
}

PetscErrorCode OptionList(OptionItems items, const char *name, const char *help, const char *call, RealList *list)
{
  const char *text;

  PetscFunctionBegin;
  *list = (RealList){0};
  PetscCall(Find(items, name, help, call, "", &text));
  while (text) {
    double item[3];
    const char *end = ReadItem(text, item);

    if (!end) PetscCall(PetscFree(list->values));
    CheckInput(end, NAME_FORMAT " needs finite numbers or ranges from:to:count (2 to 1e6) between commas, not '%.40s'",
               NAME(items, name), text);
    for (PetscInt i = 0; i < (PetscInt)item[2]; i++) Append(list->values, list->count, RangeEntry(item, i));
    text = *end ? end + 1 : NULL;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OptionTuple(OptionItems items, const char *name, const char *help, const char *call, PetscInt count,
                           double values[], bool *given)
{
  RealList list;

  PetscFunctionBegin;
  PetscCall(OptionList(items, name, help, call, &list));
  *given = list.values != NULL;
  if (list.values && list.count == count) PetscCall(PetscArraycpy(values, list.values, count));
  PetscCall(PetscFree(list.values));
  CheckInput(!*given || list.count == count, NAME_FORMAT " needs %d numbers between commas, not %d", NAME(items, name),
             (int)count, (int)list.count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool ParseComplex(const char *text, PetscScalar *value)
{
  char *end;
  const double first = strtod(text, &end);

  *value = first;
  if (end == text || !isfinite(first)) return false;
  if (!*end) return true;
  *value = CMPLX(0, first);
  if (*end == '+' || *end == '-') *value = CMPLX(first, strtod(end, &end));
  return isfinite(cimag(*value)) && *end && strchr("ijIJ", *end) && !end[1];
}
