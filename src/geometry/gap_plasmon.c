/* At a mode, a wave that crosses a layer and comes back is unchanged. So no mode lies beyond the last wavenumber at
   which such a round trip, in any layer, loses nothing. */
#include "gap_plasmon.h"

#define MOST_DECAY 40    /* the wavenumber times a thickness, beyond which a round trip decays far below rounding */
#define SCAN_STEP 1.03   /* the ratio of successive wavenumbers in the downward search */
#define SLOWEST_MODE 1e4 /* the highest start of that search, over GreatestWavenumber() */

typedef struct {
  const Parts *parts;
  const Arrangement *side;
  PetscInt component;
  double wavenumber;
} Stack;

/* Media are counted from the cover to the substrate. */
static Medium MediumOf(const Stack *stack, PetscInt i)
{
  const Parts *parts = stack->parts;

  return parts->design->media[i < stack->side->interfaceCount ? stack->side->interfaces[i].part : parts->substrate];
}

/* The rate sqrt(alpha^2 - k^2) at which a wave with the stack's wavenumber alpha decays across medium i. */
static PetscScalar Decay(const Stack *stack, PetscInt i)
{
  return csqrt(Square(stack->wavenumber) - MediumOf(stack, i).k * MediumOf(stack, i).k);
}

static double Thickness(const Stack *stack, PetscInt i)
{
  const Interface *interfaces = stack->side->interfaces;

  return i && i < stack->side->interfaceCount ? interfaces[i - 1].level - interfaces[i].level : INFINITY;
}

/* The ratio of the outward flux to -u on the near face of a sheet or a wall, from that on its far face. It is 0 on an
   ideal one, which reflects as a conductor does in TM. */
static PetscScalar AcrossLaw(const Stack *stack, Medium law, PetscScalar ratio)
{
  const PetscScalar coefficient = law.coefficients[stack->component];

  if (law.substance.condition != CONDITION_FINITE) return 0;
  if (!law.substance.isSheet || stack->parts->design->fields.first + stack->component == FIELD_E3)
    return ratio - coefficient;
  return coefficient == 0 ? ratio : ratio * coefficient / (coefficient - ratio);
}

/* The reflection coefficient, seen from layer i, of all media below it (direction 1) or above it (-1). */
static PetscScalar Reflection(const Stack *stack, PetscInt i, PetscInt direction)
{
  const PetscInt sheet = stack->side->interfaces[direction > 0 ? i : i - 1].sheets->part;
  PetscInt next = i + direction;

  while (Thickness(stack, next) == 0) next += direction;
  const Medium medium = MediumOf(stack, next);
  const PetscScalar own = MediumOf(stack, i).p[stack->component] * Decay(stack, i);
  const PetscScalar beyond =
      isinf(Thickness(stack, next)) || IsConductor(medium)
          ? 0
          : Reflection(stack, next, direction) * cexp(-2 * Decay(stack, next) * Thickness(stack, next));
  PetscScalar other = IsConductor(medium)
                          ? AcrossLaw(stack, medium, 0)
                          : medium.p[stack->component] * Decay(stack, next) * (1 - beyond) / (1 + beyond);

  if (sheet) other = AcrossLaw(stack, stack->parts->design->media[sheet], other);
  return (own - other) / (own + other);
}

static bool HasLosslessRoundTrip(const Stack *stack)
{
  for (PetscInt i = 1; i < stack->side->interfaceCount; i++)
    if (Thickness(stack, i) > 0 && !IsConductor(MediumOf(stack, i)) &&
        Modulus(Reflection(stack, i, -1) * Reflection(stack, i, 1) *
                cexp(-2 * Decay(stack, i) * Thickness(stack, i))) >= 1)
      return true;
  return false;
}

static double SlowestOfComponent(const Parts *parts, const Arrangement *side, PetscInt component)
{
  const double greatest = GreatestWavenumber(parts->design);
  Stack stack = {parts, side, component, 0};
  bool negative = false;

  for (PetscInt i = 1; i <= side->interfaceCount; i++) {
    negative |= creal(MediumOf(&stack, i).p[component]) < 0 || creal(MediumOf(&stack, i).coefficients[component]) > 0 ||
                creal(parts->design->media[side->interfaces[i - 1].sheets->part].coefficients[component]) > 0;
    if (Thickness(&stack, i) > 0)
      stack.wavenumber = fmax(stack.wavenumber, fmin(MOST_DECAY / Thickness(&stack, i), SLOWEST_MODE * greatest));
  }
  while (negative && stack.wavenumber > greatest && !HasLosslessRoundTrip(&stack)) stack.wavenumber /= SCAN_STEP;
  return negative && stack.wavenumber > greatest ? SCAN_STEP * stack.wavenumber : greatest;
}

double LayersSlowestMode(const Parts *parts, const Arrangement *side)
{
  double slowest = 0;

  for (PetscInt i = 0; i < parts->design->components; i++) slowest = fmax(slowest, SlowestOfComponent(parts, side, i));
  return slowest;
}
