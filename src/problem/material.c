/* Reads a material's text, and gives its index. */
#include "material.h"
#include "base/options.h"
#include "catalogue.h"
#include "read/material_file.h"
#include "read/units.h"
#include <strings.h>
#include <sys/stat.h>

static PetscErrorCode ParseConstant(const char *text, Material *material, bool *parsed)
{
  const bool permittivity = !strncasecmp(text, "eps:", 4);
  PetscScalar value;

  PetscFunctionBegin;
  locale_t callers = PlainLocaleBegin();
  *parsed = ParseComplex(text + 4 * permittivity, &value);
  PlainLocaleEnd(callers);
  CheckInput(*parsed || !permittivity, "%s '%.60s' needs a number after eps:, as in eps:-33.2+1.2i", material->option,
             text);
  if (!*parsed) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(cimag(value) >= 0, "%s %.60s has gain; " GAIN_ADVICE ": give %s%.15g+%.15gi", material->option, text,
             permittivity ? "eps:" : "", creal(value), -cimag(value));
  CheckInput(permittivity || creal(value) >= 0, "%s %.60s is a negative index; for a permittivity give eps:%.60s",
             material->option, text, text);
  value = CMPLX(creal(value), fabs(cimag(value))); /* no negative zero */
  material->index = permittivity ? csqrt(value) : value;
  CheckInput(fabs(log(Modulus(material->index))) <= log(LARGEST_INDEX),
             "%s %.60s: the index must be from 1e-7 to 1e7 in size; beyond that, give conductor", material->option,
             text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What a text that is no material may stand for. With a colon, only its stem counts. */
static const char *Advice(const char *text, char buffer[2 * NEAREST_SIZE])
{
  const char *colon = strchr(text, ':');
  char typed[NEAREST_SIZE];
  Nearest nearest = {.typed = typed};

  snprintf(typed, sizeof typed, "%.*s", colon ? (int)(colon + 1 - text) : NEAREST_SIZE - 1, text);
  if (colon) NearestOffer(&nearest, "eps:");
  else {
    NearestOffer(&nearest, "conductor");
    CatalogueOffer(&nearest);
  }
  FormsOffer(colon, &nearest);
  for (PetscInt i = 0; OscillatorsStem(i); i++) NearestOffer(&nearest, OscillatorsStem(i));
  return NearestAdvice(&nearest, "",
                       ": give conductor, an index such as 1.5 or 0.22+6.71i, eps:-33.2+1.2i, drude:1:9:0.07, or a "
                       "name such as gold or silica",
                       buffer);
}

/* A file goes before a model, and before most names. A folder does not, and is refused by the reader. */
static PetscErrorCode ParseDispersive(MPI_Comm comm, const MaterialSource *source, Material *material)
{
  const char *text = source->path;
  struct stat status;
  char advice[2 * NEAREST_SIZE];
  int mode = stat(text, &status) ? 0 : (int)status.st_mode;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&mode, 1, MPI_INT, 0, comm));
  const bool fileExists = mode && !S_ISDIR(mode);

  PetscCall(CatalogueFind(text, fileExists, &material->dispersion, &material->citation));
  if (!fileExists) CallInPlainLocale(DispersionParseModel(material->option, text, &material->dispersion));
  if (material->citation || MaterialIsModel(material)) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(mode, "%s '%.200s' is no file, and no material%s", material->option, text, Advice(text, advice));
  PetscCall(MaterialFileRead(comm, source, &material->dispersion));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Parse(MPI_Comm comm, const MaterialSource *source, Material *material)
{
  bool parsed;

  PetscFunctionBegin;
  if (!strcasecmp(source->path, "conductor")) PetscFunctionReturn(PETSC_SUCCESS);
  CallInPlainLocale(FormParse(source->option, source->path, &material->form));
  if (material->form.kind != FORM_INDEX) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ParseConstant(source->path, material, &parsed));
  material->disperses = !parsed;
  if (!parsed) PetscCall(ParseDispersive(comm, source, material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialSet(PetscObject owner, const char *name, const char *part, const char *text, const char *columns,
                           Material *material)
{
  Material parsed = {0};
  char columnsOption[sizeof parsed.option + 16];

  PetscFunctionBegin;
  snprintf(parsed.option, sizeof parsed.option, "-%s%s", Prefix(owner), name);
  snprintf(columnsOption, sizeof columnsOption, "-%s%s_columns", Prefix(owner), part);
  CheckInput(text && *text, "%s needs a material", parsed.option);
  PetscCall(Parse(PetscObjectComm(owner), &(MaterialSource){text, parsed.option, columns, columnsOption}, &parsed));
  if (columns && !MaterialIsFile(&parsed)) PetscCall(MaterialDestroy(&parsed));
  CheckInput(*parsed.option, "%s is for a file, which '%.200s' is not", columnsOption, text);
  PetscCall(PetscStrallocpy(text, &parsed.text));
  PetscCall(PetscStrallocpy(columns, &parsed.columns));
  PetscCall(MaterialMove(&parsed, material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialSetSheet(const char *option, const char *text, Material *material)
{
  Material parsed = {.isSheet = true};

  PetscFunctionBegin;
  snprintf(parsed.option, sizeof parsed.option, "%s", option);
  CallInPlainLocale(FormParseSheet(option, text, &parsed.form));
  PetscCall(PetscStrallocpy(text, &parsed.text));
  PetscCall(MaterialMove(&parsed, material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The output names each material by its text, and 17 digits read back as the same double. */
PetscErrorCode MaterialSetIndex(PetscObject owner, const char *name, PetscScalar index, Material *material)
{
  char text[64];

  PetscFunctionBegin;
  PetscCall(CheckFinite(owner, name, 2, (const double[]){creal(index), cimag(index)}));
  locale_t callers = PlainLocaleBegin();
  snprintf(text, sizeof text, cimag(index) == 0 ? "%.17g" : "%.17g%+.17gi", creal(index), cimag(index));
  PlainLocaleEnd(callers);
  PetscCall(MaterialSet(owner, name, name, text, NULL, material));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialSetFunction(PetscObject owner, const char *name, PeriIndexFunction function, void *context,
                                   Material *material)
{
  PetscFunctionBegin;
  PetscCall(MaterialDestroy(material));
  *material = (Material){.disperses = true, .function = function, .context = context};
  snprintf(material->option, sizeof material->option, "-%s%s", Prefix(owner), name);
  PetscCall(PetscStrallocpy("function", &material->text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialMove(Material *from, Material *material)
{
  PetscFunctionBegin;
  PetscCall(MaterialDestroy(material));
  *material = *from;
  *from = (Material){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialCopy(const Material *from, Material *material)
{
  Dispersion *dispersion = &material->dispersion;

  PetscFunctionBegin;
  PetscCall(MaterialDestroy(material));
  *material = *from;
  dispersion->n = dispersion->k = (RealList){0};
  PetscCall(PetscStrallocpy(from->text, &material->text));
  PetscCall(PetscStrallocpy(from->columns, &material->columns));
  PetscCall(RealListSet(&dispersion->n, from->dispersion.n.count, from->dispersion.n.values));
  PetscCall(RealListSet(&dispersion->k, from->dispersion.k.count, from->dispersion.k.values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialDestroy(Material *material)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(material->text));
  PetscCall(PetscFree(material->columns));
  PetscCall(DispersionDestroy(&material->dispersion));
  *material = (Material){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The factor that takes a wavelength from the unit of the options to that of the data. It is 1 for data without a unit,
   and 0 if the data need -unit and it is not given. */
static double UnitFactor(const Dispersion *dispersion, PeriUnit unit)
{
  return dispersion->unit > 0 ? UnitLength(unit) / dispersion->unit : !dispersion->kPerMetre || unit != PERI_UNIT_NONE;
}

static const char *UnitText(const Dispersion *dispersion, PeriUnit unit)
{
  return dispersion->unit > 0 ? UnitNames[unit] : "in the unit of the options, as it names none";
}

static PetscErrorCode IndexFromData(PetscObject owner, const Material *material, double wavelength, PeriUnit unit,
                                    PetscScalar *index)
{
  const Dispersion *dispersion = &material->dispersion;
  const double factor = UnitFactor(dispersion, unit), own = factor * wavelength;
  const char *prefix = Prefix(owner), *option = material->option, *text = material->text;

  PetscFunctionBegin;
  CheckInput(factor > 0,
             "%s %.200s depends on the wavelength, so give the unit of -%swavelength and all lengths with -%sunit, "
             "such as nm or um",
             option, text, prefix, prefix);
  CheckInput(IsWithin(own, dispersion->range[0], dispersion->range[1]),
             "%s %.200s has data from %.7g to %.7g %s, and -%swavelength %.9g is outside that", option, text,
             dispersion->range[0] / factor, dispersion->range[1] / factor, UnitText(dispersion, unit), prefix,
             wavelength);
  *index = DispersionIndex(dispersion, own);
  if (dispersion->kPerMetre) *index = CMPLX(creal(*index), cimag(*index) * UnitLength(unit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialIndex(PetscObject owner, const Material *material, double wavelength, PeriUnit unit,
                             PetscScalar *index)
{
  const char *prefix = Prefix(owner), *option = material->option, *text = material->text;

  PetscFunctionBegin;
  *index = material->index;
  if (!material->disperses) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(material->function ? material->function(wavelength, index, material->context)
                               : IndexFromData(owner, material, wavelength, unit, index));
  CheckInput(cimag(*index) >= 0 || isnan(cimag(*index)),
             "%s %.200s has gain, k = %g, at -%swavelength %.9g; " GAIN_ADVICE, option, text, cimag(*index), prefix,
             wavelength);
  CheckInput(creal(*index) >= 0 && fabs(log(Modulus(*index))) <= log(LARGEST_INDEX),
             "%s %.200s gives no usable index at -%swavelength %.9g, but %g%+gi", option, text, prefix, wavelength,
             creal(*index), cimag(*index));
  *index =
      CMPLX(creal(*index), fabs(cimag(*index))); /* no negative zero, which would pick the other branch of a root */
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The wavenumber in vacuum of 1 eV. */
static double ModelWavenumber(const Material *material, PeriUnit unit)
{
  return 2 * M_PI * UnitFactor(&material->dispersion, unit);
}

PetscScalar MaterialModelPermittivity(const Material *material, PetscScalar k0, PeriUnit unit)
{
  return OscillatorsPermittivity(&material->dispersion.model, k0 / ModelWavenumber(material, unit));
}

PetscScalar MaterialModelSlope(const Material *material, PetscScalar k0, PeriUnit unit)
{
  return OscillatorsSlope(&material->dispersion.model, k0 / ModelWavenumber(material, unit));
}

PetscScalar MaterialModelPole(const Material *material, PetscInt oscillator, PeriUnit unit)
{
  return OscillatorPole(material->dispersion.model.at[oscillator]) * ModelWavenumber(material, unit);
}

void MaterialRange(const Material *material, PeriUnit unit, double range[2])
{
  const double factor = UnitFactor(&material->dispersion, unit);

  if (!material->disperses || material->function || factor == 0) return;
  range[0] = fmax(range[0], material->dispersion.range[0] / factor);
  range[1] = fmin(range[1], material->dispersion.range[1] / factor);
}

void MaterialCautions(const Material *material, double wavelength, PeriUnit unit, Cautions *cautions)
{
  const Dispersion *dispersion = &material->dispersion;
  const double factor = UnitFactor(dispersion, unit);

  if (material->inherited || material->function) return;
  CautionsAppend(cautions, &dispersion->cautions);
  if (!DispersionCoversK(dispersion, factor * wavelength))
    Caution(cautions, "%s %.200s gives k only from %.7g to %.7g %s, so k is taken as 0 outside that", material->option,
            material->text, dispersion->k.values[0] / factor, dispersion->k.values[dispersion->k.count - 2] / factor,
            UnitText(dispersion, unit));
}

void MaterialDescribe(const Material *material, PeriUnit unit, char text[], size_t size)
{
  const Dispersion *dispersion = &material->dispersion;
  const double factor = UnitFactor(dispersion, unit);
  locale_t callers = PlainLocaleBegin();

  snprintf(text, size, "%s; for wavelengths from %.7g to %.7g%s%s", dispersion->reading, dispersion->range[0] / factor,
           dispersion->range[1] / factor, unit ? " " : "", unit ? UnitNames[unit] : "");
  PlainLocaleEnd(callers);
}
