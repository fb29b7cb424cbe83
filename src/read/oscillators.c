/* Reads a model's text, and evaluates it at any complex energy. */
#include "oscillators.h"
#include <strings.h>

#define MOST_NUMBERS (1 + 3 * MOST_OSCILLATORS)

typedef struct {
  const char *stem, *numbers, *example;
  bool hasPlasma; /* its first oscillator is Drude's, of two numbers */
} Form;

static const Form forms[] = {{"drude:", "EPSINF:WP:GAMMA", "1:9:0.07", true},
                             {"lorentz:", "EPSINF:DEPS:W0:GAMMA", "2:1.5:4:0.1", false}};

static const Form *FormOf(const char *text)
{
  for (const Form *form = forms; form < forms + LENGTH(forms); form++)
    if (!strncasecmp(text, form->stem, strlen(form->stem))) return form;
  return NULL;
}

/* Returns how many numbers lie between the colons, of which it keeps the first; or 0 if anything else does. */
static PetscInt Split(const char *text, double numbers[MOST_NUMBERS])
{
  for (PetscInt count = 0;; count++) {
    char *end;
    const double number = strtod(text, &end);

    if (end == text || !isfinite(number) || (*end && *end != ':')) return 0;
    if (count < MOST_NUMBERS) numbers[count] = number;
    if (!*end) return count + 1;
    text = end + 1;
  }
}

/* The numbers are WP and GAMMA, or DEPS, W0 and GAMMA. */
static PetscErrorCode Add(const char *label, bool isPlasma, const double numbers[], Oscillators *model)
{
  const double weight = isPlasma ? 1 : *numbers++, energy = numbers[0], damping = numbers[1];

  PetscFunctionBegin;
  CheckInput(weight >= 0 && damping >= 0, "%s has gain, since %s is %g; " GAIN_ADVICE, label,
             weight < 0 ? "DEPS" : "GAMMA", weight < 0 ? weight : damping);
  CheckInput(energy > 0, "%s: %s is an energy in eV, and must be positive, not %g", label, isPlasma ? "WP" : "W0",
             energy);
  if (weight > 0) model->at[model->count++] = (Oscillator){weight * Square(energy), isPlasma ? 0 : energy, damping};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OscillatorsParse(const char *option, const char *text, Oscillators *model)
{
  const Form *form = FormOf(text);
  double numbers[MOST_NUMBERS] = {0};
  char label[256];

  PetscFunctionBegin;
  if (!form) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscInt count = Split(text + strlen(form->stem), numbers), terms = (count + form->hasPlasma) / 3;

  snprintf(label, sizeof label, "%s %.120s", option, text);
  CheckInput(terms > 0 && count + form->hasPlasma == 1 + 3 * terms,
             "%s must be %s%s, as in %s%s, and then any :DEPS:W0:GAMMA, with energies in eV", label, form->stem,
             form->numbers, form->stem, form->example);
  CheckInput(terms <= MOST_OSCILLATORS, "%s has %d oscillators, and the most is %d", label, (int)terms,
             MOST_OSCILLATORS);
  CheckInput(numbers[0] > 0, "%s: EPSINF must be positive, not %g", label, numbers[0]);
  *model = (Oscillators){.background = numbers[0]};
  if (form->hasPlasma) PetscCall(Add(label, true, numbers + 1, model));
  for (PetscInt i = form->hasPlasma ? 3 : 1; i < count; i += 3) PetscCall(Add(label, false, numbers + i, model));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const char *OscillatorsStem(PetscInt i)
{
  return i < LENGTH(forms) ? forms[i].stem : NULL;
}

static PetscScalar Denominator(const Oscillator *term, PetscScalar energy)
{
  return (term->energy - energy) * (term->energy + energy) - I * term->damping * energy;
}

PetscScalar OscillatorsPermittivity(const Oscillators *model, PetscScalar energy)
{
  PetscScalar sum = model->background;

  for (const Oscillator *term = model->at; term < model->at + model->count; term++)
    sum += term->strength / Denominator(term, energy);
  return sum;
}

PetscScalar OscillatorsSlope(const Oscillators *model, PetscScalar energy)
{
  PetscScalar sum = 0;

  for (const Oscillator *term = model->at; term < model->at + model->count; term++)
    sum += term->strength * (2 * energy + I * term->damping) / (Denominator(term, energy) * Denominator(term, energy));
  return energy * sum;
}

PetscScalar OscillatorPole(Oscillator oscillator)
{
  return csqrt(Square(oscillator.energy) - Square(oscillator.damping / 2)) - I * oscillator.damping / 2;
}
