/* Differentiates the media's coefficients, and the directions and amplitudes of the incident waves. */
#include "change.h"
#include "base/errors.h"
#include "births.h"
#include "problem/drawing.h"

#define SAME_INDEX 1e-9     /* the relative difference between the rates of parts that stay one region */
#define SLOPE_ROUNDINGS 200 /* of an index, that a smooth one may show in its fourth difference */

/* The steps, over the wavelength, at which the slope of an index is taken. The second is for a table's row nearby. */
static const double slopeSteps[] = {1e-4, 1e-7};

static PetscErrorCode ModelSlope(const Problem *cone, const Material *material, PetscScalar *slope)
{
  PetscScalar index;

  PetscFunctionBegin;
  PetscCall(MaterialIndex(cone->owner, material, cone->wavelength, cone->unit, &index));
  *slope = -MaterialModelSlope(material, 2 * M_PI / cone->wavelength, cone->unit) / (2 * index * cone->wavelength);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* By five points. `smooth` is false at a kink or an end of the data. */
static PetscErrorCode IndexSlope(const Problem *cone, const Material *material, double step, PetscScalar *slope,
                                 bool *smooth)
{
  PetscErrorCode outcome = PETSC_SUCCESS;
  PetscScalar n[5] = {0};
  HeldError held;

  PetscFunctionBegin;
  PetscCall(HoldErrors(&held));
  for (PetscInt j = 0; j < LENGTH(n) && !outcome; j++)
    outcome = MaterialIndex(cone->owner, material, cone->wavelength * (1 + (j - 2) * step), cone->unit, &n[j]);
  PetscCall(PetscPopErrorHandler());
  if (outcome && outcome != PETSC_ERR_USER_INPUT) PetscCall(held.code ? RaiseHeldError(&held) : outcome);
  *slope = (8 * (n[3] - n[1]) - (n[4] - n[0])) / (12 * step * cone->wavelength);
  *smooth = !outcome &&
            Modulus(n[0] - 4 * n[1] + 6 * n[2] - 4 * n[3] + n[4]) <= SLOPE_ROUNDINGS * DBL_EPSILON * Modulus(n[2]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A fluid's index is the cover's speed over its own. At a stated frequency the reference speed may be held, and at a
   stated wavelength it is the cover's. */
static Substance FormRate(const Problem *stated, const Physics *physics, const Material *material, Variation *variation)
{
  const Parameter *parameter = variation->parameter;
  const PetscScalar *values = material->form.values,
                    rates[2] = {ParameterPairRate(parameter, &values[0]), ParameterPairRate(parameter, &values[1])};
  Substance own = FormMaterialRates(stated, material, physics->k0, rates,
                                    -ParameterRate(parameter, &stated->wavelength) / stated->wavelength);

  if (material->form.kind == FORM_FLUID && (isnan(stated->frequency) || SeeksResonances(stated)))
    own.index += creal(ParameterPairRate(parameter, stated->cover.form.values)) / values[0];
  if (material->form.kind >= FORM_IMPEDANCE && values[0] == 0 && rates[0] != 0)
    VariationFail(variation, "an impedance or a conductivity is 0; make it 1e-9");
  return own;
}

static PetscErrorCode IndexRate(Variations *variations, const Problem *cone, const Part *part, Variation *variation,
                                PetscScalar *rate)
{
  const Problem *stated = variations->stated;
  const Material *material = PartMaterial(stated, part);
  const double wavelength = ParameterRate(variation->parameter, &stated->wavelength);
  PetscScalar slope = 0;
  bool smooth = !material || !material->disperses || wavelength == 0;

  PetscFunctionBegin;
  if (!smooth && MaterialIsModel(material)) {
    PetscCall(ModelSlope(cone, material, &slope));
    smooth = true;
  }
  for (PetscInt i = 0; i < LENGTH(slopeSteps) && !smooth; i++) {
    PetscCall(IndexSlope(cone, material, slopeSteps[i], &slope, &smooth));
    if (smooth) variations->error = fmax(variations->error, DBL_EPSILON / slopeSteps[i]);
  }
  if (!smooth)
    VariationFail(
        variation,
        "the wavelength is at a row or an end of a material's data, where the slope is one-sided; change it by 0.001%");
  *rate = material ? ParameterPairRate(variation->parameter, &material->index) + wavelength * slope
                   : ParameterRate(variation->parameter, &stated->index);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SubstanceRate(Variations *variations, const Problem *cone, const Physics *physics,
                                    const Part *part, Variation *variation, Substance *rate)
{
  const Material *material = PartMaterial(variations->stated, part);

  *rate = material && material->form.kind != FORM_INDEX ? FormRate(variations->stated, physics, material, variation)
                                                        : (Substance){0};
  return material && material->form.kind != FORM_INDEX ? PETSC_SUCCESS
                                                       : IndexRate(variations, cone, part, variation, &rate->index);
}

static bool RatesDiffer(Substance one, Substance other)
{
  return Modulus(one.index - other.index) + Modulus(one.permeability - other.permeability) +
             Modulus(one.value - other.value) >
         SAME_INDEX * (Modulus(one.index) + Modulus(one.permeability) + Modulus(one.value));
}

/* Parts that are one region have no edge between them, and so must change alike. */
static PetscErrorCode SubstanceRates(Variations *variations, const Problem *cone, const Parts *parts,
                                     const Physics *physics, Variation *variation, Substance rates[])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < parts->count; i++) {
    const Part *part = &parts->all[i];
    Substance right;

    PetscCall(SubstanceRate(variations, cone, physics, part, variation, &rates[i]));
    right = rates[i];
    if (part->rightPlace)
      PetscCall(SubstanceRate(variations, cone, physics, &(Part){.side = PERI_RIGHT, .place = part->rightPlace},
                              variation, &right));
    if (RatesDiffer(rates[i], right) || (part->region != CONDUCTOR && RatesDiffer(rates[i], rates[part->region])))
      VariationFail(
          variation,
          "it changes only a part of one region, whose parts have the same index; make those indices differ by 1e-6");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rate of ln mu for E3, and of ln eps for B3. */
static PetscScalar InverseWeightRate(Substance substance, Substance rates, PetscInt field)
{
  const PetscScalar permeability = rates.permeability / substance.permeability;

  return field == FIELD_E3 ? permeability : 2 * rates.index / substance.index - permeability;
}

/* The rate of the logarithm of the real factor on a scalar field's fluxes. */
static double UnitRate(const Physics *physics, Substance cover, PetscInt field)
{
  return physics->fields.maxwell ? 0 : creal(InverseWeightRate(physics->media[COVER].substance, cover, field));
}

static PetscScalar AdmittanceRate(Substance substance, Substance rates)
{
  return rates.index / substance.index - rates.permeability / substance.permeability;
}

/* A law's coefficient is in proportion to k0, and to the admittance for E3 or the impedance for B3. */
static MediumChange LawChangeOf(const Physics *physics, Substance substance, PetscScalar wavenumber, Substance rates,
                                Substance cover)
{
  MediumChange change = {.changesLoss = creal(rates.value) != 0};

  if (substance.value == 0) return change;
  change.admittance = substance.isSheet
                          ? rates.value / substance.value
                          : AdmittanceRate(physics->media[COVER].substance, cover) - rates.value / substance.value;
  for (PetscInt i = 0, field = physics->fields.first; i < physics->components; i++, field++)
    change.coefficients[i] =
        wavenumber + UnitRate(physics, cover, field) + (field == FIELD_E3 ? 1 : -1) * change.admittance;
  return change;
}

/* With c = n^2 - g^2, k is k0 c^(1/2). Maxwell's weights are eps/c and mu/c, and the coupling is g/c. A scalar field's
   weight is 1/mu or 1/eps, times that unit. */
MediumChange MediumChangeOf(const Physics *physics, PetscInt part, PetscScalar wavenumber, Substance rates,
                            Substance cover, double axialIndex)
{
  const Medium medium = physics->media[part];
  const Substance substance = medium.substance;

  if (IsConductor(medium)) return LawChangeOf(physics, substance, wavenumber, rates, cover);
  const PetscScalar c = medium.transverseIndex * medium.transverseIndex,
                    square = 2 * (substance.index * rates.index - (double)physics->fields.axialIndex * axialIndex);
  const PetscScalar inverses[] = {
      [FIELD_E3] = (2 * substance.index * rates.index - SubstancePermittivity(substance) * rates.permeability) /
                   substance.permeability,
      [FIELD_B3] = rates.permeability};
  MediumChange change = {rates.index, AdmittanceRate(substance, rates),
                         cimag(inverses[0]) != 0 || cimag(inverses[1]) != 0, .scaling = wavenumber + square / (2 * c)};

  if (physics->fields.maxwell) change.coupling = (axialIndex - medium.coupling * square) / c;
  for (PetscInt i = 0, field = physics->fields.first; i < physics->components; i++, field++)
    change.weights[i] =
        physics->fields.maxwell
            ? (inverses[field] - medium.weights[i] * square) / c
            : medium.weights[i] * (UnitRate(physics, cover, field) - InverseWeightRate(substance, rates, field));
  return change;
}

/* The cosine of theta is in proportion to wavelength/(n T). `growth` is the rate of ln n. */
static double LittrowRate(const Problem *stated, const Parameter *parameter, double growth)
{
  return (growth + ParameterRate(parameter, &stated->left.period) / stated->left.period -
          ParameterRate(parameter, &stated->wavelength) / stated->wavelength) /
         tan(stated->thetas.values[0]);
}

/* See SetWave() in cones.c: it multiplies E3 - i B3/Y by cos f + i sin theta sin f, for the admittance Y. `rates` are
   those of the substance that the wave comes from. */
static void ChangeWave(const Problem *stated, const Physics *physics, const Incident *incident, Substance rates,
                       Change *change)
{
  const Parameter *parameter = change->variation->parameter;
  const PetscInt direction = incident->number / PolarizationCount(stated),
                 azimuths = PetscMax(1, stated->azimuths.count);
  const Medium medium = HalfMedium(physics, IncidentHalf(incident->theta));
  const double n = creal(medium.index), index = creal(rates.index), Y = creal(Admittance(medium));
  const double theta = isnan(stated->littrow) ? ParameterRate(parameter, &stated->thetas.values[direction / azimuths])
                                              : LittrowRate(stated, parameter, index / n);
  const double azimuth =
      stated->azimuths.count ? ParameterRate(parameter, &stated->azimuths.values[direction % azimuths]) : 0;
  const double sine = sin(incident->theta), cosine = (double)ExactCosine(incident->theta),
               along = (double)ExactSine(incident->azimuth), across = (double)ExactCosine(incident->azimuth);
  const PetscScalar ratio =
      CMPLX(-along * azimuth, cosine * along * theta + sine * across * azimuth) / CMPLX(across, sine * along);
  const double matrix[2][2] = {{creal(ratio), cimag(ratio) / Y},
                               {-cimag(ratio) * Y, creal(ratio) + creal(AdmittanceRate(medium.substance, rates))}};

  change->azimuth = azimuth;
  change->theta = (across * theta + sine * cosine * along * azimuth) / (Square(sine) + Square(cosine * across));
  change->axialIndex = (index * cosine - n * sine * theta) * along + n * cosine * across * azimuth;
  change->turn = HasBeams(stated) ? 0 : change->theta;
  for (PetscInt i = 0; i < physics->components && physics->fields.maxwell; i++)
    for (PetscInt j = 0; j < physics->components; j++)
      change->amplitudes[i][j] = matrix[physics->fields.first + i][physics->fields.first + j];
}

/* The incident is NULL if there is none. */
static PetscErrorCode ChangeCreate(const Problem *stated, const Physics *physics, const Incident *incident,
                                   const Substance rates[], Change *change)
{
  const Parameter *parameter = change->variation->parameter;

  PetscFunctionBegin;
  change->wavenumber = -ParameterRate(parameter, &stated->wavelength) / stated->wavelength;
  change->axialIndex = ParameterRate(parameter, &stated->axialIndex);
  if (incident && stated->sources.count)
    change->source =
        ParameterPairRate(parameter, &stated->sources.values[2 * (incident->number / PolarizationCount(stated))]);
  if (incident && stated->thetas.count) {
    change->turned = physics->halves[IncidentHalf(incident->theta)];
    if (cimag(rates[change->turned].index) != 0 || cimag(rates[change->turned].permeability) != 0)
      VariationFail(change->variation, "no wave can come from a half space with loss");
    ChangeWave(stated, physics, incident, rates[change->turned], change);
  }
  PetscCall(PetscMalloc1(physics->count, &change->media));
  change->count = physics->count;
  for (PetscInt i = 0; i < physics->count; i++)
    change->media[i] = MediumChangeOf(physics, i, change->wavenumber, rates[i], rates[COVER], change->axialIndex);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChangesCreate(Variations *variations, const Problem *cone, const Parts *parts, const Physics *physics,
                             PetscInt first, PetscInt count, Changes *changes)
{
  Owned(FreeArray) Substance *rates = NULL;

  PetscFunctionBegin;
  *changes = (Changes){.variations = variations};
  PetscCall(PetscCalloc1(count * variations->count, &changes->at));
  changes->count = count * variations->count;
  PetscCall(PetscCalloc1(parts->count, &rates));
  for (PetscInt p = 0; p < variations->count; p++) {
    BirthsCheckCoatings(parts, &variations->at[p]);
    PetscCall(SubstanceRates(variations, cone, parts, physics, &variations->at[p], rates));
    for (PetscInt i = 0; i < count; i++) {
      Change *change = &changes->at[i * variations->count + p];

      change->variation = &variations->at[p];
      PetscCall(ChangeCreate(variations->stated, physics, cone->incidents ? &cone->incidents[first + i] : NULL, rates,
                             change));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChangesDestroy(Changes *changes)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < changes->count; i++) PetscCall(PetscFree(changes->at[i].media));
  PetscCall(PetscFree(changes->at));
  changes->count = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt ChangesRun(const Changes *changes, PetscInt number)
{
  const PetscInt stride = changes->variations->count;
  const Change *own = &changes->at[number];
  PetscInt count = 1;

  for (; number + count * stride < changes->count; count++) {
    const Change *other = own + count * stride;

    if (other->axialIndex != own->axialIndex || other->turn != own->turn ||
        (own->turn != 0 && other->turned != own->turned))
      break;
  }
  return count;
}

/* The rate of ln(k w), for the waist w. */
static double ChangeOfWidth(const Change *change, const Problem *stated)
{
  return creal(change->media[change->turned].scaling) +
         ParameterRate(change->variation->parameter, &stated->beam.waist) / stated->beam.waist;
}

bool ChangesAmplitudes(const Change *change, const Problem *stated)
{
  bool changes = HasBeams(stated) && (change->theta != 0 || change->media[change->turned].scaling != 0 ||
                                      ChangeOfWidth(change, stated) != 0 ||
                                      ParameterPairRate(change->variation->parameter, &stated->beam.focus) != 0);

  for (PetscInt i = 0; i < MOST_COMPONENTS; i++)
    changes |= change->amplitudes[i][0] != 0 || change->amplitudes[i][1] != 0;
  return changes;
}

/* A beam's wave has the share k w exp(-(k w (theta - theta0))^2/4 - ik Re(f exp(i theta))), times a constant. */
void ChangeOfWave(const Change *change, const Problem *stated, const Problem *cone, const Physics *physics,
                  PetscInt incidence, const Harmonics *harmonics, PetscScalar rates[MOST_COMPONENTS])
{
  PetscScalar share = 0;

  if (HasBeams(stated)) {
    const double k = creal(physics->media[change->turned].k), width = k * stated->beam.waist,
                 theta = harmonics->wave.theta, offset = width * (theta - cone->thetas.values[incidence]);
    const PetscScalar focus = ParameterPairRate(change->variation->parameter, &stated->beam.focus) +
                              creal(change->media[change->turned].scaling) * stated->beam.focus;

    share = ChangeOfWidth(change, stated) * (1 - Square(offset) / 2) + width * offset * change->theta / 2 -
            I * k * creal(focus * cexp(I * theta));
  }
  for (PetscInt i = 0; i < MOST_COMPONENTS; i++)
    rates[i] = share * harmonics->incident[i] + change->amplitudes[i][0] * harmonics->incident[0] +
               change->amplitudes[i][1] * harmonics->incident[1];
}

double ChangeOfBeamPower(const Change *change, const Problem *stated, const Problem *cone, const Physics *physics,
                         PetscInt incidence)
{
  const Medium medium = physics->media[change->turned];
  const double theta = cone->thetas.values[incidence], width = creal(medium.k) * stated->beam.waist / M_SQRT2,
               growth = ChangeOfWidth(change, stated);
  double sum = 0, rate = 0;

  for (PetscInt end = 0; end < 2; end++) {
    const double reach = width * (end ? M_PI - fabs(theta) : fabs(theta));

    sum += erf(reach);
    rate +=
        M_2_SQRTPI * exp(-Square(reach)) * (reach * growth + (end ? -1 : 1) * copysign(width, theta) * change->theta);
  }
  return ChangeOfIncidentIntensity(change, physics, cone->incidents[incidence].amplitudes) + growth + rate / sum;
}

double ChangeOfIncidentIntensity(const Change *change, const Physics *physics, const PetscScalar u[MOST_COMPONENTS])
{
  const Medium medium = physics->media[change->turned];
  PetscScalar rate = ChangeOfIntensity(&change->media[change->turned], u);

  for (PetscInt i = 0; i < physics->components; i++)
    rate += 2 * medium.weights[i] * conj(u[i]) * (change->amplitudes[i][0] * u[0] + change->amplitudes[i][1] * u[1]);
  return creal(rate) / creal(MediumIntensity(medium, u));
}
