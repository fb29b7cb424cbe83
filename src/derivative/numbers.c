/* Lists the numbers of the profiles, the layers, the coatings, the materials and the incidences. */
#include "numbers.h"
#include "base/options.h"
#include "geometry/shapes_smooth.h"
#include "read/units.h"

#define VELOCITY_SAMPLES 16 /* over a period, for the size of a caller's velocity */

typedef struct {
  StatedNumbers *numbers;
  const char *prefix; /* of the options in hand, after the solver's own */
} Listing;

/* Appends `count` numbers that are like one, unless their option was not given. */
static PetscErrorCode Add(const Listing *listing, const char *name, PetscInt count, StatedNumber number)
{
  PetscFunctionBegin;
  snprintf(number.option, sizeof number.option, "%.32s%.22s", listing->prefix, name);
  number.rate = number.rate == 0 ? 1 : number.rate;
  number.scale = number.scale == 0 ? 1 : number.scale;
  for (PetscInt i = 0; i < count && !isnan(*number.value); i++, number.index++, number.value++)
    Append(listing->numbers->at, listing->numbers->count, number);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddLengths(const Listing *listing, const char *name, PetscInt count, double values[])
{
  return Add(listing, name, count, (StatedNumber){.value = values, .shapes = true});
}

static PetscErrorCode AddParameters(const Listing *listing, PeriProfile profile)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < ProfileParameterCount(profile); i++) {
    const ShapeParameter *parameter = &profile->shape->parameters[i];
    double *value = &profile->parameters[i];

    PetscCall(Add(listing, parameter->name, 1,
                  (StatedNumber){.value = value,
                                 .size = parameter->isAngle * (parameter->positive ? *value : 1),
                                 .least = *value == 0 && !strcmp(parameter->name, "depth"),
                                 .shapes = true}));
  }
  if (profile->role == ROLE_BODY && ProfileParameterCount(profile) == 2)
    PetscCall(AddLengths(listing, "size", 2, profile->parameters));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddPoints(const Listing *listing, PeriProfile profile)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < profile->points.count; i++)
    PetscCall(Add(listing, profile->shape->origin, 1,
                  (StatedNumber){.index = i,
                                 .value = &profile->points.values[i],
                                 .scale = profile->treatment.scale[i % 2],
                                 .shapes = true}));
  for (PetscInt axis = 0; axis < 2; axis++)
    PetscCall(Add(listing, "scale", 1,
                  (StatedNumber){.index = axis,
                                 .value = &profile->scan.scale[axis],
                                 .size = profile->scan.scale[axis] == 0 ? 1 : fabs(profile->scan.scale[axis]),
                                 .shapes = true}));
  PetscCall(AddLengths(listing, "crop", 2, profile->scan.crop));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddCopies(const Listing *listing, Copies *copies, double unit)
{
  const BodyTable *table = &copies->table;

  PetscFunctionBegin;
  PetscCall(Add(listing, "step", copies->count > 1 ? 2 : 0,
                (StatedNumber){.value = (double *)&copies->step, .scale = copies->count - 1, .shapes = true}));
  for (PetscInt i = 0; i < table->numbers.count; i++)
    PetscCall(Add(listing, "table", 1,
                  (StatedNumber){.index = i,
                                 .value = &table->numbers.values[i],
                                 .scale = BodyTableFactor(table, i % table->width, unit),
                                 .shapes = true}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddVelocities(const Listing *listing, PeriProfile profile, double period)
{
  const bool spanned = !isnan(profile->span[0]);
  const double from = spanned ? profile->span[0] : -period / 2, width = spanned ? profile->span[1] - from : period;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < profile->offsets.count; i++) {
    double largest = 0, velocity = 0;

    for (PetscInt j = 1; j <= VELOCITY_SAMPLES; j++) {
      PetscCall(profile->velocity(from + width * fmod(j * PLASTIC_STEP, 1) - spanned * creal(profile->shift), i,
                                  &velocity, profile->velocityContext));
      largest = fmax(largest, fabs(velocity));
    }
    PetscCall(Add(listing, "function", 1,
                  (StatedNumber){.index = i, .value = &profile->offsets.values[i], .scale = largest, .shapes = true}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddProfile(const Problem *problem, const StatedSide *side, PeriProfile profile,
                                 StatedNumbers *numbers)
{
  const Listing listing = {numbers, Prefix(profile) + strlen(Prefix(problem->owner))};

  PetscFunctionBegin;
  if (!profile->shape || !profile->shape->draw) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AddParameters(&listing, profile));
  if (profile->shape == &ShapeFourier) {
    PetscCall(AddLengths(&listing, "cos", profile->cosines.count, profile->cosines.values));
    PetscCall(AddLengths(&listing, "sin", profile->sines.count, profile->sines.values));
  }
  if (profile->shape == &ShapeFunction) PetscCall(AddVelocities(&listing, profile, side->period));
  if (profile->shape->origin) PetscCall(AddPoints(&listing, profile));
  PetscCall(AddLengths(&listing, profile->role == ROLE_BODY ? "center" : "shift", 2, (double *)&profile->shift));
  PetscCall(AddLengths(&listing, "rounding", 1, &profile->rounding));
  PetscCall(AddCopies(&listing, &profile->copies, UnitLength(problem->unit)));
  PetscCall(AddLengths(&listing, "span", 2, profile->span));
  PetscCall(AddLengths(&listing, "period", 1, &profile->period));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt MaterialNumberCount(const Material *material)
{
  return material->form.kind != FORM_INDEX ? FormNumberCount(material->form.kind) : MaterialIsWall(material) ? 0 : 2;
}

/* Its n and k, or the real and imaginary parts of a form's values. A dispersive material's are those at the wavelength
   in hand, and a conductor has none. */
static PetscErrorCode AddMaterial(const Listing *listing, const char *name, PetscInt first, bool local,
                                  Material *material)
{
  const bool isForm = material->form.kind != FORM_INDEX;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < MaterialNumberCount(material); i += 2) {
    PetscScalar *value = isForm ? &material->form.values[i / 2] : &material->index;

    PetscCall(Add(listing, name, 2,
                  (StatedNumber){.index = first + i,
                                 .value = (double *)value,
                                 .size = isForm && *value != 0 ? Modulus(*value) : 1,
                                 .local = local}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddSheet(const Problem *problem, StatedSide *side, PetscInt number, StatedNumbers *numbers)
{
  PeriProfile profile = StatedProfile(side, number);
  const Listing listing = {numbers, Prefix(profile) + strlen(Prefix(problem->owner))};
  const PetscInt body = number - 2 * (side->layerCount + 1);
  StatedSheet *sheet = StatedSheetAt(side, number);

  PetscFunctionBegin;
  PetscCall(AddMaterial(&listing, "sheet", 0, body < 0 ? profile->role == ROLE_DEFECT : !side->bodies[body].periodic,
                        &sheet->material));
  PetscCall(AddLengths(&listing, "sheet_span", 2 * sheet->hasSpan, sheet->span));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Entry i of the list of layers or coatings, as `stem` says, under its own options and those of the list. `listed`
 * counts the numbers of that list's materials. */
static PetscErrorCode AddEntry(const Listing *listing, const char *stem, PetscInt i, double *thickness,
                               Material *material, PetscInt *listed)
{
  const PetscInt first = listing->numbers->count;
  char name[32];

  PetscFunctionBegin;
  snprintf(name, sizeof name, "%s%d_thickness", stem, (int)i + 1);
  PetscCall(Add(listing, name, 1, (StatedNumber){.value = thickness, .shapes = true, .least = *thickness == 0}));
  snprintf(name, sizeof name, "%s_thicknesses", stem);
  PetscCall(
      Add(listing, name, 1, (StatedNumber){.index = i, .value = thickness, .shapes = true, .least = *thickness == 0}));
  snprintf(name, sizeof name, "%s%d_material", stem, (int)i + 1);
  PetscCall(AddMaterial(listing, name, 0, false, material));
  snprintf(name, sizeof name, "%s_materials", stem);
  PetscCall(AddMaterial(listing, name, *listed, false, material));
  *listed += PetscMax(2, MaterialNumberCount(material));
  for (PetscInt j = first; j < listing->numbers->count; j++) listing->numbers->at[j].entry = i;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddSide(const Problem *problem, StatedSide *side, StatedNumbers *numbers)
{
  const Listing listing = {numbers, Prefix(side->owner) + strlen(Prefix(problem->owner))};
  char name[32];

  PetscFunctionBegin;
  PetscCall(AddLengths(&listing, "period", 1, &side->period));
  for (PetscInt i = 0; i < StatedProfileCount(side); i++)
    PetscCall(AddProfile(problem, side, StatedProfile(side, i), numbers));
  for (PetscInt i = 0; i < StatedProfileCount(side); i++) PetscCall(AddSheet(problem, side, i, numbers));
  for (PetscInt i = 0, listed = 0; i < side->layerCount; i++)
    PetscCall(AddEntry(&listing, "layer", i, &side->layers[i].thickness, &side->layers[i].material, &listed));
  for (PetscInt i = 0; i < side->bodyCount; i++) {
    snprintf(name, sizeof name, "body%d_material", (int)i + 1);
    if (side->bodies[i].outline->shape)
      PetscCall(AddMaterial(&listing, name, 0, !side->bodies[i].periodic, &side->bodies[i].material));
  }
  for (PetscInt i = 0, listed = 0; i < side->coatingCount; i++)
    PetscCall(AddEntry(&listing, "coating", i, &side->coatings[i].thickness, &side->coatings[i].material, &listed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddIncidences(const Listing *listing, Problem *problem)
{
  const double degree = M_PI / 180;
  const PetscInt beams = HasBeams(problem), directions = isnan(problem->littrow) ? problem->thetas.count : 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < directions; i++) {
    double *theta = &problem->thetas.values[i];

    PetscCall(Add(listing, "angle", 1,
                  (StatedNumber){.index = i, .value = theta, .rate = -copysign(degree, *theta), .size = 1}));
  }
  PetscCall(Add(listing, "theta", directions, (StatedNumber){.value = problem->thetas.values, .size = 1}));
  PetscCall(Add(listing, "azimuth", problem->azimuths.count,
                (StatedNumber){.value = problem->azimuths.values, .rate = degree, .size = 1}));
  PetscCall(Add(listing, "axial_index", 1, (StatedNumber){.value = &problem->axialIndex, .size = 1}));
  PetscCall(Add(listing, problem->sourceOption, problem->sources.count,
                (StatedNumber){.value = problem->sources.values, .local = true}));
  PetscCall(Add(listing, "dipole", 1, (StatedNumber){.value = &problem->dipole, .size = 1, .local = true}));
  PetscCall(Add(listing, "beam_waist", beams, (StatedNumber){.value = &problem->beam.waist, .local = true}));
  PetscCall(
      Add(listing, "beam_focus", 2 * beams, (StatedNumber){.value = (double *)&problem->beam.focus, .local = true}));
  PetscCall(Add(
      listing, "bloch_wavenumber", SeeksResonances(problem),
      (StatedNumber){.value = &problem->window.blochWavenumber, .size = 2 * M_PI / problem->window.wavelengths[0]}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode StatedNumbersList(Problem *problem, StatedNumbers *numbers)
{
  const Listing listing = {numbers, ""};

  PetscFunctionBegin;
  PetscCall(AddSide(problem, &problem->left, numbers));
  PetscCall(AddMaterial(&listing, "substrate", 0, false, &problem->substrate));
  PetscCall(Add(&listing, "index", !problem->cover.text, (StatedNumber){.value = &problem->index, .size = 1}));
  if (problem->cover.text && problem->cover.form.kind == FORM_INDEX && problem->thetas.count) /* a wave needs k = 0 */
    PetscCall(Add(&listing, "cover", 1, (StatedNumber){.value = (double *)&problem->cover.index, .size = 1}));
  else PetscCall(AddMaterial(&listing, "cover", 0, false, &problem->cover));
  PetscCall(Add(&listing, isnan(problem->frequency) ? "wavelength" : "frequency", !SeeksResonances(problem),
                (StatedNumber){.value = &problem->wavelength,
                               .rate = isnan(problem->frequency) ? 1 : -problem->wavelength / problem->frequency,
                               .size = problem->wavelength}));
  PetscCall(AddIncidences(&listing, problem));
  if (!problem->junction) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(AddLengths(&listing, "junction_at", 1, &problem->joint));
  PetscCall(AddSide(problem, problem->junction, numbers));
  PetscFunctionReturn(PETSC_SUCCESS);
}
