/* Parses each form, refuses what is active or impossible, and gives its substance. */
#include "material_forms.h"
#include "base/options.h"
#include "read/oscillators.h"
#include <strings.h>

#define LARGEST_VALUE 1e14              /* and one over it the least, as for a permittivity */
#define FINE_STRUCTURE 7.2973525643e-3  /* CODATA 2022 */
#define PASSIVE_SLACK (8 * DBL_EPSILON) /* of an angle that is a sum of others */

/* Reads two complex numbers that have this text between them. */
static bool ParsePair(const char *text, const char *between, PetscScalar values[2])
{
  const char *colon = strchr(text, ':');
  char first[128];

  if (!colon || colon - text >= (ptrdiff_t)sizeof first || strncasecmp(colon, between, strlen(between)) != 0)
    return false;
  snprintf(first, sizeof first, "%.*s", (int)(colon - text), text);
  return ParseComplex(first, &values[0]) && ParseComplex(colon + strlen(between), &values[1]);
}

static bool IsInRange(PetscScalar value)
{
  return fabs(log(Modulus(value))) <= log(LARGEST_VALUE);
}

/* A negative zero would pick the other branch of a root. */
static PetscScalar AboveAxis(PetscScalar value)
{
  return CMPLX(creal(value), fabs(cimag(value)));
}

static PetscErrorCode ParseMagnetic(const char *option, const char *text, Form *form)
{
  PetscScalar *values = form->values;

  PetscFunctionBegin;
  CheckInput(ParsePair(text + strlen("eps:"), ":mu:", values),
             "%s '%.60s' needs a number after eps: and one after :mu:, as in eps:2:mu:3+0.1i", option, text);
  CheckInput(cimag(values[0]) >= 0 && cimag(values[1]) >= 0,
             "%s %.60s has gain; " GAIN_ADVICE ": give eps:%.15g+%.15gi:mu:%.15g+%.15gi", option, text,
             creal(values[0]), fabs(cimag(values[0])), creal(values[1]), fabs(cimag(values[1])));
  CheckInput(IsInRange(values[0]) && IsInRange(values[1]) && IsInRange(values[0] * values[1]),
             "%s %.60s: eps, mu and their product must each be from 1e-14 to 1e14 in size", option, text);
  *form = (Form){FORM_MAGNETIC, {AboveAxis(values[0]), AboveAxis(values[1])}};
  const PetscScalar index = ServedRoot(csqrt(form->values[0]) * csqrt(form->values[1]));

  CheckInput(carg(index) >= LEAST_ARGUMENT,
             "%s %.60s has a negative index with too much loss: the angles of eps and mu must add up to less than 220 "
             "degrees, or more than 316",
             option, text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A passive fluid has Im rho >= 0, and a compressibility 1/(rho c^2) likewise. */
static PetscErrorCode ParseFluid(const char *option, const char *text, Form *form)
{
  PetscScalar *values = form->values;

  PetscFunctionBegin;
  CheckInput(ParsePair(text + strlen("fluid:"), ":", values),
             "%s '%.60s' needs a speed in m/s and a density, as in fluid:1500:1000", option, text);
  CheckInput(creal(values[0]) > 0 && creal(values[1]) > 0 && IsInRange(values[0]) && IsInRange(values[1]),
             "%s %.60s: the speed and the density must be positive, from 1e-14 to 1e14", option, text);
  CheckInput(cimag(values[0]) <= 0 && cimag(values[1]) >= 0,
             "%s %.60s has gain; as time goes like exp(-i omega t), loss is a negative imaginary part of the speed and "
             "a positive one of the density: give fluid:%.15g-%.15gi:%.15g+%.15gi",
             option, text, creal(values[0]), fabs(cimag(values[0])), creal(values[1]), fabs(cimag(values[1])));
  CheckInput(carg(values[1]) + 2 * carg(values[0]) <= PASSIVE_SLACK,
             "%s %.60s has gain in its bulk modulus, rho c^2; for that density, the speed needs an imaginary part of "
             "%.3g or less",
             option, text, -1.005 * creal(values[0]) * tan(carg(values[1]) / 2));
  form->kind = FORM_FLUID;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `stem` is the text before the number. */
static PetscErrorCode CheckPassive(const char *option, const char *text, const char *stem, PetscScalar value)
{
  PetscFunctionBegin;
  CheckInput(creal(value) >= 0, "%s %.60s has gain, as its real part is negative; for loss give %s%.15g%+.15gi", option,
             text, stem, -creal(value), cimag(value));
  CheckInput(value == 0 || IsInRange(value), "%s %.60s must be 0, or from 1e-14 to 1e14 in size", option, text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ParseImpedance(const char *option, const char *text, Form *form)
{
  PetscFunctionBegin;
  CheckInput(ParseComplex(text + strlen("impedance:"), form->values),
             "%s '%.60s' needs a number, the wall's impedance over the cover's, as in impedance:1.5+0.8i", option,
             text);
  PetscCall(CheckPassive(option, text, "impedance:", form->values[0]));
  form->kind = FORM_IMPEDANCE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool StartsWith(const char *text, const char *stem)
{
  return !strncasecmp(text, stem, strlen(stem));
}

static FormKind KindOfWord(const char *text)
{
  return !strcasecmp(text, "soft") ? FORM_SOFT : !strcasecmp(text, "rigid") ? FORM_RIGID : FORM_INDEX;
}

PetscErrorCode FormParse(const char *option, const char *text, Form *form)
{
  PetscFunctionBegin;
  *form = (Form){.kind = KindOfWord(text)};
  if (StartsWith(text, "eps:") && strchr(text + strlen("eps:"), ':')) PetscCall(ParseMagnetic(option, text, form));
  if (StartsWith(text, "fluid:")) PetscCall(ParseFluid(option, text, form));
  if (StartsWith(text, "impedance:")) PetscCall(ParseImpedance(option, text, form));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ParseGraphene(const char *option, const char *text, Form *form)
{
  PetscScalar pair[2];

  PetscFunctionBegin;
  CheckInput(ParsePair(text + strlen("graphene:"), ":", pair) && cimag(pair[0]) == 0 && cimag(pair[1]) == 0 &&
                 creal(pair[0]) > 0 && IsInRange(pair[0]) && creal(pair[1]) >= 0 && creal(pair[1]) < LARGEST_VALUE,
             "%s '%.60s' needs a positive Fermi energy and a damping that is not negative, both in eV, as in "
             "graphene:0.4:0.003",
             option, text);
  *form = (Form){FORM_GRAPHENE, {CMPLX(creal(pair[0]), creal(pair[1]))}};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FormParseSheet(const char *option, const char *text, Form *form)
{
  static const char *const words[] = {"conductor", "soft", "rigid", "graphene:"};
  char typed[NEAREST_SIZE], advice[2 * NEAREST_SIZE];
  Nearest nearest = {.typed = typed};

  PetscFunctionBegin;
  *form = (Form){.kind = KindOfWord(text)};
  if (form->kind != FORM_INDEX || !strcasecmp(text, "conductor")) PetscFunctionReturn(PETSC_SUCCESS);
  if (StartsWith(text, "graphene:")) PetscFunctionReturn(ParseGraphene(option, text, form));
  snprintf(typed, sizeof typed, "%.*s", (int)strcspn(text, ":") + 1, text);
  for (PetscInt i = 0; i < LENGTH(words); i++) NearestOffer(&nearest, words[i]);
  CheckInput(
      ParseComplex(text, form->values), "%s '%.60s' is no sheet%s", option, text,
      NearestAdvice(&nearest, "",
                    ": give conductor, rigid, graphene:0.4:0.003, or the conductivity times Z0, such as 0.1+0.9i",
                    advice));
  PetscCall(CheckPassive(option, text, "", form->values[0]));
  form->kind = FORM_SHEET;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FormsOffer(bool stems, Nearest *nearest)
{
  NearestOffer(nearest, stems ? "fluid:" : "soft");
  NearestOffer(nearest, stems ? "impedance:" : "rigid");
}

PetscInt FormNumberCount(FormKind kind)
{
  return kind == FORM_MAGNETIC || kind == FORM_FLUID ? 4 : kind >= FORM_IMPEDANCE ? 2 : 0;
}

/* Graphene's conductivity within its band, when it is cold: Z0 sigma = 4i alpha E_F/(energy + i damping). */
static PetscScalar GrapheneConductivity(PetscScalar pair, PetscScalar energy)
{
  return 4 * I * FINE_STRUCTURE * creal(pair) / (energy + I * cimag(pair));
}

Substance FormSubstance(Form form, Form cover, PetscScalar energy)
{
  const PetscScalar *values = form.values;

  switch (form.kind) {
  case FORM_MAGNETIC:
    return (Substance){.index = AboveAxis(csqrt(values[0]) * csqrt(values[1])), values[1]};
  case FORM_FLUID:
    return (Substance){.index = AboveAxis(creal(cover.values[0]) / values[0]),
                       AboveAxis(values[1] / creal(cover.values[1]))};
  case FORM_RIGID:
    return (Substance){0, 1, .condition = CONDITION_RIGID};
  case FORM_IMPEDANCE:
  case FORM_SHEET:
    return (Substance){0, 1, .condition = CONDITION_FINITE, values[0]};
  case FORM_GRAPHENE:
    return (Substance){0, 1, .condition = CONDITION_FINITE, GrapheneConductivity(values[0], energy)};
  default:
    return (Substance){.permeability = 1};
  }
}

Substance FormRates(Form form, Form cover, PetscScalar energy, const PetscScalar rates[2], PetscScalar growth)
{
  const Substance own = FormSubstance(form, cover, energy);
  const PetscScalar *values = form.values;

  switch (form.kind) {
  case FORM_MAGNETIC:
    return (Substance){.index = own.index * (rates[0] / values[0] + rates[1] / values[1]) / 2, rates[1]};
  case FORM_FLUID:
    return (Substance){.index = -own.index * rates[0] / values[0], rates[1] / creal(cover.values[1])};
  case FORM_GRAPHENE:
    return (Substance){.value =
                           own.value * (creal(rates[0]) / creal(values[0]) -
                                        (energy * growth + I * cimag(rates[0])) / (energy + I * cimag(values[0])))};
  default:
    return (Substance){.value = rates[0]};
  }
}
