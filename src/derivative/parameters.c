/* Parses a list such as surface_cos,substrate:0,surface_depth+layer1_thickness, and adds the numbers that must follow
   those named. */
#include "parameters.h"
#include "base/options.h"
#include "problem/overrides.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyz_0123456789"
#define EVERY_INDEX (-1)

/* factor*option:index */
typedef struct {
  double factor;
  char option[sizeof((StatedNumber *)0)->option];
  PetscInt index;
} Term;

typedef struct {
  Problem *problem;
  StatedNumbers numbers;
  const char *text; /* what is left to read */
} Reader;

double ParameterRate(const Parameter *parameter, const double *value)
{
  double rate = 0;

  for (PetscInt i = 0; i < parameter->numbers.count; i++)
    if (parameter->numbers.at[i].value == value) rate += parameter->numbers.at[i].rate;
  return rate;
}

static PetscErrorCode ReadTerm(Reader *reader, bool follows, Term *term)
{
  const char *prefix = Prefix(reader->problem->owner), *start = reader->text, *text = start + follows;
  char *end;
  const double factor = strtod(text, &end);

  PetscFunctionBegin;
  *term = (Term){follows && *start == '-' ? -1 : 1, "", EVERY_INDEX};
  if (end > text && *end == '*' && isfinite(factor)) {
    term->factor *= factor;
    text = end + 1;
  }
  const size_t length = strspn(text, NAME_CHARACTERS);

  snprintf(term->option, sizeof term->option, "%.*s", (int)length, text);
  text += length;
  const size_t digits = *text == ':' ? strspn(text + 1, "0123456789") : 0;

  if (digits) term->index = (PetscInt)fmin(strtol(text + 1, NULL, 10), LARGEST_COUNT);
  reader->text = text + digits + (digits > 0);
  CheckInput(length && strchr(",+-", *reader->text),
             "-%sderivatives cannot read '%.60s'; give options without their dashes, as in "
             "period,substrate:0,surface_depth+0.5*surface_width",
             prefix, start);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool Matches(const StatedNumber *number, const Term *term)
{
  return !strcmp(number->option, term->option) && (term->index == EVERY_INDEX || term->index == number->index);
}

static PetscInt CountMatches(const StatedNumbers *numbers, const Term *term)
{
  PetscInt count = 0;

  for (PetscInt i = 0; i < numbers->count; i++) count += Matches(&numbers->at[i], term);
  return count;
}

static PetscErrorCode CheckTerm(const Reader *reader, Term term)
{
  const char *prefix = Prefix(reader->problem->owner);
  const StatedNumbers *numbers = &reader->numbers;
  const PetscInt index = term.index;
  char known[600] = " ", word[sizeof term.option + 2];

  PetscFunctionBegin;
  if (CountMatches(numbers, &term)) PetscFunctionReturn(PETSC_SUCCESS);
  term.index = EVERY_INDEX;
  CheckInput(!CountMatches(numbers, &term), "-%sderivatives %s:%d: that option's last number is %s:%d", prefix,
             term.option, (int)index, term.option, (int)CountMatches(numbers, &term) - 1);
  for (const StatedNumber *number = numbers->at; number < numbers->at + numbers->count; number++) {
    snprintf(word, sizeof word, " %s ", number->option);
    if (!strstr(known, word)) snprintf(known + strlen(known), sizeof known - strlen(known), "%s", word + 1);
  }
  CheckInput(false, "-%sderivatives %s: this problem has no number of that name; it has%.*s", prefix, term.option,
             (int)strlen(known) - 1, known);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddNumber(StatedNumber number, double rate, Parameter *parameter)
{
  PetscFunctionBegin;
  number.rate = rate;
  Append(parameter->numbers.at, parameter->numbers.count, number);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a number right of a junction is a copy of the left side's, which no option of its own has replaced. */
static PetscErrorCode IsInherited(const Reader *reader, const StatedNumber *left, const StatedNumber *right,
                                  bool *inherited)
{
  char option[sizeof right->option + 1];

  PetscFunctionBegin;
  *inherited = reader->problem->rightFollowsLeft && !strncmp(right->option, "junction_", strlen("junction_")) &&
               !strcmp(right->option + strlen("junction_"), left->option) && right->index == left->index &&
               *right->value == *left->value;
  for (const StatedNumber *alias = reader->numbers.at; alias < reader->numbers.at + reader->numbers.count && *inherited;
       alias++) {
    PetscBool given = PETSC_FALSE;

    snprintf(option, sizeof option, "-%s", alias->option);
    if (alias->value == right->value)
      PetscCall(PetscOptionsHasName(NULL, Prefix(reader->problem->owner), option, &given));
    *inherited = !given;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An option moves both sides of a junction, as it does in a sweep. */
static PetscErrorCode AddWithCopy(const Reader *reader, const StatedNumber *number, double factor, Parameter *parameter)
{
  bool inherited;

  PetscFunctionBegin;
  PetscCall(AddNumber(*number, factor * number->rate, parameter));
  for (const StatedNumber *right = reader->numbers.at;
       right < reader->numbers.at + reader->numbers.count && reader->problem->junction; right++) {
    PetscCall(IsInherited(reader, number, right, &inherited));
    if (inherited) PetscCall(AddNumber(*right, factor * number->rate, parameter));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a profile's points are one period, whose last point repeats the first. */
static bool RepeatsFirstPoint(PeriProfile profile)
{
  const RealList points = profile->points;

  return profile->shape && profile->shape->extent == EXTENT_OWN && !ProfileIsLocal(profile) &&
         profile->closure == PERI_CLOSE_NONE && isnan(profile->scan.crop[0]) && profile->scan.periods == 1 &&
         fabs(points.values[points.count - 1] - points.values[1]) <=
             CLOSING_SLACK * Modulus(PointAt(points, PointCount(points) - 1) - PointAt(points, 0));
}

/* Such a last point stays a period from the first, whatever rate was asked of it. */
static PetscErrorCode KeepEndsTogether(PeriProfile profile, const double *period, Parameter *parameter)
{
  double *first = profile->points.values, *last = first + profile->points.count - 2;
  const double *factor = profile->scan.scale,
               stretching = isnan(*factor) ? 0 : ParameterRate(parameter, factor) / *factor;

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < 2; axis++) {
    const double growth = axis ? 0 : (last[0] - first[0]) * (ParameterRate(parameter, period) / *period - stretching);
    const double rate = ParameterRate(parameter, first + axis) + growth - ParameterRate(parameter, last + axis);
    const double scale = profile->treatment.scale[axis];

    if (rate != 0)
      PetscCall(AddNumber((StatedNumber){.value = last + axis, .scale = scale == 0 ? 1 : scale, .shapes = true}, rate,
                          parameter));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CloseProfiles(const Problem *problem, Parameter *parameter)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; ProblemProfile(problem, i); i++) {
    PeriProfile profile = ProblemProfile(problem, i);
    const StatedSide *side =
        ProblemSide(problem, i >= StatedProfileCount(&problem->left) && profile->role != ROLE_DEFECT);

    if (RepeatsFirstPoint(profile))
      PetscCall(KeepEndsTogether(profile, isnan(profile->period) ? &side->period : &profile->period, parameter));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddParameter(const char *name, size_t length, PetscInt index, Parameters *parameters)
{
  PetscFunctionBegin;
  Append(parameters->at, parameters->count, (Parameter){.index = index});
  Parameter *added = &parameters->at[parameters->count - 1];

  PetscCall(PetscCalloc1(length + 1, &added->name));
  memcpy(added->name, name, length);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A sum says how the options' numbers move, and one that another option replaces moves nothing. */
static PetscErrorCode RefuseOverridden(const Reader *reader, const StatedNumber *number)
{
  const char *prefix = Prefix(reader->problem->owner);
  char overriding[OVERRIDE_SIZE];

  PetscFunctionBegin;
  PetscCall(OverridingOption(prefix, number->option, number->entry, overriding));
  CheckInput(!*overriding,
             "-%sderivatives: %s:%d has no effect, as -%s%s replaces it; leave that option out, or vary it instead",
             prefix, number->option, (int)number->index, prefix, overriding);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A lone option gives a parameter for each of its numbers, and a sum gives one. */
static PetscErrorCode ReadEntry(Reader *reader, Parameters *parameters)
{
  const char *start = reader->text;
  const size_t length = strcspn(start, ",");
  const bool isSum = strcspn(start, "+-*") < length;
  Term term;

  PetscFunctionBegin;
  if (isSum) PetscCall(AddParameter(start, length, 0, parameters));
  do {
    PetscCall(ReadTerm(reader, reader->text > start, &term));
    PetscCall(CheckTerm(reader, term));
    CheckInput(!isSum || CountMatches(&reader->numbers, &term) == 1,
               "-%sderivatives: %s has several numbers, so in a sum say which, as in %s:0",
               Prefix(reader->problem->owner), term.option, term.option);
    for (const StatedNumber *number = reader->numbers.at; number < reader->numbers.at + reader->numbers.count;
         number++) {
      if (!Matches(number, &term)) continue;
      if (isSum) PetscCall(RefuseOverridden(reader, number));
      else PetscCall(AddParameter(term.option, strlen(term.option), number->index, parameters));
      PetscCall(AddWithCopy(reader, number, term.factor, &parameters->at[parameters->count - 1]));
    }
  } while (reader->text < start + length);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void ReaderDestroy(Reader *reader)
{
  StatedNumbersDestroy(&reader->numbers);
}

PetscErrorCode ParametersCreate(Problem *problem, Parameters *parameters)
{
  Owned(ReaderDestroy) Reader reader = {problem, {0}, problem->derivatives};

  PetscFunctionBegin;
  PetscCall(StatedNumbersList(problem, &reader.numbers));
  do PetscCall(ReadEntry(&reader, parameters));
  while (*reader.text++);
  for (PetscInt i = 0; i < parameters->count; i++) PetscCall(CloseProfiles(problem, &parameters->at[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ParametersDestroy(Parameters *parameters)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < parameters->count; i++) {
    PetscCall(PetscFree(parameters->at[i].name));
    StatedNumbersDestroy(&parameters->at[i].numbers);
  }
  PetscCall(PetscFree(parameters->at));
  parameters->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
