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
  PetscInt top; /* the interface that the films lie on */
  double wavenumber;
} Stack;

/* Media are counted from the cover, through the films and the layers, to the substrate, which has this number. */
static PetscInt LastMedium(const Stack *stack)
{
  return stack->side->coating.count + stack->side->interfaceCount - stack->top;
}

static Medium MediumOf(const Stack *stack, PetscInt i)
{
  const Parts *parts = stack->parts;
  const Coating *coating = &stack->side->coating;

  if (i <= coating->count) return parts->design->media[i ? coating->films[coating->count - i].part : COVER];
  i += stack->top - coating->count;
  return parts->design->media[i < stack->side->interfaceCount ? stack->side->interfaces[i].part : parts->substrate];
}

/* The part that is the sheet on top of medium i, or 0. */
static PetscInt SheetAbove(const Stack *stack, PetscInt i)
{
  const PetscInt interface = i - 1 - stack->side->coating.count;

  return interface < 0 ? 0 : stack->side->interfaces[interface + stack->top].sheets->part;
}

/* The rate sqrt(alpha^2 - k^2) at which a wave with the stack's wavenumber alpha decays across medium i. */
static PetscScalar Decay(const Stack *stack, PetscInt i)
{
  return csqrt(Square(stack->wavenumber) - MediumOf(stack, i).k * MediumOf(stack, i).k);
}

static double Thickness(const Stack *stack, PetscInt i)
{
  const Interface *interfaces = stack->side->interfaces;
  const Film *films = stack->side->coating.films;
  const PetscInt film = stack->side->coating.count - i;

  if (i && film >= 0) return films[film].height - (film ? films[film - 1].height : 0);
  if (i) i = stack->top - film;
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
  const PetscInt sheet = SheetAbove(stack, i + (direction > 0));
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
  for (PetscInt i = 1; i < LastMedium(stack); i++)
    if (Thickness(stack, i) > 0 && !IsConductor(MediumOf(stack, i)) &&
        Modulus(Reflection(stack, i, -1) * Reflection(stack, i, 1) *
                cexp(-2 * Decay(stack, i) * Thickness(stack, i))) >= 1)
      return true;
  return false;
}

static double SlowestOfComponent(const Parts *parts, const Arrangement *side, PetscInt component)
{
  const double greatest = GreatestWavenumber(parts->design);
  Stack stack = {parts, side, component, 0, 0};
  bool negative = false;

  for (const PetscInt first = side->coating.count + 1; /* films lie beneath any layers of the cover's material */
       first > 1 && first < LastMedium(&stack) &&
       (Thickness(&stack, first) == 0 ||
        SubstanceEqual(MediumOf(&stack, first).substance, MediumOf(&stack, 0).substance));)
    stack.top++;
  for (PetscInt i = 1; i <= LastMedium(&stack); i++) {
    negative |= creal(MediumOf(&stack, i).p[component]) < 0 || creal(MediumOf(&stack, i).coefficients[component]) > 0 ||
                creal(parts->design->media[SheetAbove(&stack, i)].coefficients[component]) > 0;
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
