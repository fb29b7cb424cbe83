/* Differentiates the media's coefficients, and the directions and amplitudes of the incident waves. */
#include "change.h"
#include "base/errors.h"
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

/* Parts that are one region have no edge between them, and so must change alike. */
static PetscErrorCode IndexRates(Variations *variations, const Problem *cone, const Parts *parts, Variation *variation,
                                 PetscScalar rates[])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < parts->count; i++) {
    const Part *part = &parts->all[i];
    PetscScalar right;

    PetscCall(IndexRate(variations, cone, part, variation, &rates[i]));
    right = rates[i];
    if (part->rightPlace)
      PetscCall(IndexRate(variations, cone, &(Part){.side = PERI_RIGHT, .place = part->rightPlace}, variation, &right));
    if (part->region != CONDUCTOR &&
        Modulus(rates[i] - rates[part->region]) + Modulus(rates[i] - right) > SAME_INDEX * Modulus(rates[i]))
      VariationFail(
          variation,
          "it changes only a part of one region, whose parts have the same index; make those indices differ by 1e-6");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With c = n^2 - g^2, k is k0 c^(1/2), the weights are n^2/c and 1/c, and the coupling is g/c. A scalar field's p is
   also in proportion to the cover's n^2. */
MediumChange MediumChangeOf(const Physics *physics, PetscInt region, PetscScalar wavenumber, PetscScalar index,
                            PetscScalar cover, double axialIndex)
{
  const Medium medium = physics->media[region];
  MediumChange change = {.index = index};

  if (IsConductor(medium)) return change;
  const PetscScalar c = medium.transverseIndex * medium.transverseIndex, permittivity = 2 * medium.index * index,
                    square = permittivity - 2 * (double)physics->fields.axialIndex * axialIndex;

  change.scaling = wavenumber + square / (2 * c);
  change.coupling = (axialIndex - medium.coupling * square) / c;
  for (PetscInt i = 0; i < physics->components; i++)
    if (physics->fields.first + i == FIELD_E3) change.weights[i] = (permittivity - medium.weights[i] * square) / c;
    else if (physics->fields.maxwell) change.weights[i] = -medium.weights[i] * square / c;
    else change.weights[i] = 2 * medium.weights[i] * (cover / physics->media[COVER].index - index / medium.index);
  return change;
}

/* The cosine of theta is in proportion to wavelength/(n T). `growth` is the rate of ln n. */
static double LittrowRate(const Problem *stated, const Parameter *parameter, double growth)
{
  return (growth + ParameterRate(parameter, &stated->left.period) / stated->left.period -
          ParameterRate(parameter, &stated->wavelength) / stated->wavelength) /
         tan(stated->thetas.values[0]);
}

/* See SetWave() in cones.c: it multiplies E3 - i B3/n by cos f + i sin theta sin f. `index` is the rate of that n. */
static void ChangeWave(const Problem *stated, const Physics *physics, const Incident *incident, double index,
                       Change *change)
{
  const Parameter *parameter = change->variation->parameter;
  const PetscInt direction = incident->number / PolarizationCount(stated),
                 azimuths = PetscMax(1, stated->azimuths.count);
  const double n = creal(HalfMedium(physics, IncidentHalf(incident->theta)).index);
  const double theta = isnan(stated->littrow) ? ParameterRate(parameter, &stated->thetas.values[direction / azimuths])
                                              : LittrowRate(stated, parameter, index / n);
  const double azimuth =
      stated->azimuths.count ? ParameterRate(parameter, &stated->azimuths.values[direction % azimuths]) : 0;
  const double sine = sin(incident->theta), cosine = (double)ExactCosine(incident->theta),
               along = (double)ExactSine(incident->azimuth), across = (double)ExactCosine(incident->azimuth);
  const PetscScalar ratio =
      CMPLX(-along * azimuth, cosine * along * theta + sine * across * azimuth) / CMPLX(across, sine * along);
  const double matrix[2][2] = {{creal(ratio), cimag(ratio) / n}, {-cimag(ratio) * n, creal(ratio) + index / n}};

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
                                   const PetscScalar indices[], Change *change)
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
    if (cimag(indices[change->turned]) != 0)
      VariationFail(change->variation, "no wave can come from a half space with loss");
    ChangeWave(stated, physics, incident, creal(indices[change->turned]), change);
  }
  PetscCall(PetscMalloc1(physics->count, &change->media));
  change->count = physics->count;
  for (PetscInt i = 0; i < physics->count; i++)
    change->media[i] = MediumChangeOf(physics, i, change->wavenumber, indices[i], indices[COVER], change->axialIndex);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ChangesCreate(Variations *variations, const Problem *cone, const Parts *parts, const Physics *physics,
                             PetscInt first, PetscInt count, Changes *changes)
{
  Owned(FreeArray) PetscScalar *indices = NULL;

  PetscFunctionBegin;
  *changes = (Changes){.variations = variations};
  PetscCall(PetscCalloc1(count * variations->count, &changes->at));
  changes->count = count * variations->count;
  PetscCall(PetscCalloc1(parts->count, &indices));
  for (PetscInt p = 0; p < variations->count; p++) {
    PetscCall(IndexRates(variations, cone, parts, &variations->at[p], indices));
    for (PetscInt i = 0; i < count; i++) {
      Change *change = &changes->at[i * variations->count + p];

      change->variation = &variations->at[p];
      PetscCall(ChangeCreate(variations->stated, physics, cone->incidents ? &cone->incidents[first + i] : NULL, indices,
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
