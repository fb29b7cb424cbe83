/* Lists the orders that travel on each side of each face, as far as light gets. */
#include "channels.h"
#include "critical.h"
#include "observe/diffraction.h"

#define ALPHA_ROUNDING (4 * DBL_EPSILON) /* over the greatest wavenumber */
#define MATRICES 4                       /* of the size of M, that a sum of powers holds at once */

static double VacuumWavenumber(const Direction *direction)
{
  return creal(direction->whole->physics->k0);
}

static const Incident *IncidentOf(const Direction *direction)
{
  return &direction->whole->cone->incidents[direction->column];
}

static Diffraction WaveOf(const Direction *direction)
{
  const WholeStructure *whole = direction->whole;

  return DiffractionOf(whole->physics, ListedPeriod(whole->structure), whole->cone->thetas.values[direction->column]);
}

/* The same wave, with a layer's medium in place of the half space that it does not come from. */
static Diffraction WaveInLayer(const Direction *direction, PetscScalar index, PetscInt *half)
{
  const long double axialIndex = direction->whole->cone->fields.axialIndex;
  const PetscScalar square = TransverseSquare(index, axialIndex);
  Diffraction wave = WaveOf(direction);

  *half = 1 - IncidentHalf(wave.theta);
  wave.indices[*half] = axialIndex == 0                                              ? index
                        : Modulus(square) < ZERO_SQUARE * Square((double)axialIndex) ? 0
                                                                                     : csqrt(square);
  return wave;
}

static double Alpha(const Direction *direction, PetscInt order)
{
  const Diffraction wave = WaveOf(direction);

  return HorizontalWavenumber(&wave, order);
}

static PetscScalar Beta(const Direction *direction, PetscScalar index, PetscInt order)
{
  PetscInt half;
  const Diffraction wave = WaveInLayer(direction, index, &half);

  return wave.indices[half] == 0 ? I * fabs(Alpha(direction, order)) : VerticalWavenumber(&wave, half, order, NULL);
}

static double AlphaRate(const Direction *direction, const Change *change, PetscInt order)
{
  const Diffraction wave = WaveOf(direction);
  const double k = creal(direction->whole->physics->media[change->turned].k),
               period = ParameterRate(change->variation->parameter, &direction->whole->stated->left.period);

  return k * (cos(wave.theta) * creal(change->media[change->turned].scaling) - sin(wave.theta) * change->theta) -
         2 * M_PI * order * period / Square(wave.period);
}

const IncoherentLayer *ChannelLayer(const WholeStructure *whole, PetscInt face, PetscInt half)
{
  const PetscInt layer = face - (half == ABOVE);

  return layer >= 0 && layer < whole->layers.count ? &whole->layers.at[layer] : NULL;
}

bool IsAlongNormal(const Direction *direction, PetscInt order)
{
  return IncidentOf(direction)->axialIndex == 0 &&
         fabs(Alpha(direction, order)) < ALPHA_ROUNDING * direction->whole->structure->greatestWavenumber;
}

double OrderAxisDoubt(const Direction *direction, PetscInt order)
{
  const double k3 = VacuumWavenumber(direction) * fabs((double)IncidentOf(direction)->axialIndex);

  if (k3 == 0 || direction->whole->structure->flat) return 0;
  return fmin(1, ALPHA_ROUNDING * direction->whole->structure->greatestWavenumber * k3 /
                     (Square(k3) + Square(Alpha(direction, order))));
}

/* With the azimuth f, the wave vector's part along the layers is t (cos f, sin f) = (alpha, k3). */
Bearing ChannelBearing(const Direction *direction, PetscInt channel, double node)
{
  const WholeStructure *whole = direction->whole;
  const Channel own = direction->network.channels[channel];
  const IncoherentLayer *layer = ChannelLayer(whole, own.face, own.half);
  const Incident *incident = IncidentOf(direction);

  if (!layer) return (Bearing){incident->theta, incident->azimuth, whole->cone->thetas.values[direction->column]};
  const double beta = creal(Beta(direction, AtNode(whole->physics->media[layer->part].index, node), own.order)),
               alpha = Alpha(direction, own.order), k3 = VacuumWavenumber(direction) * (double)incident->axialIndex,
               sign = Outward(own.half);

  if (IsAlongNormal(direction, own.order)) return (Bearing){sign * M_PI_2, incident->azimuth, sign * M_PI_2};
  return (Bearing){sign * atan2(beta, copysign(hypot(alpha, k3), alpha)), k3 == 0 ? 0 : atan(k3 / alpha),
                   beta > 0 ? sign * atan2(beta, alpha) : NAN};
}

/* From t = k0 n cos theta. */
Bearing ChannelBearingRate(const Direction *direction, PetscInt channel, double node, PetscInt parameter)
{
  const WholeStructure *whole = direction->whole;
  const Channel own = direction->network.channels[channel];
  const IncoherentLayer *layer = ChannelLayer(whole, own.face, own.half);
  const Change *change = &direction->changes.at[parameter];
  const PetscInt part = layer ? layer->part : change->turned;
  const Bearing bearing = ChannelBearing(direction, channel, node);
  const double k0 = VacuumWavenumber(direction), g = (double)IncidentOf(direction)->axialIndex,
               n = AtNode(whole->physics->media[part].index, node), alpha = Alpha(direction, own.order);
  const double alphaRate = AlphaRate(direction, change, own.order),
               k3Rate = k0 * (change->axialIndex + g * change->wavenumber),
               tRate = alphaRate * (double)ExactCosine(bearing.azimuth) + k3Rate * (double)ExactSine(bearing.azimuth),
               growth = change->wavenumber + AtNode(change->media[part].index, layer ? node : 0) / n;

  return (Bearing){.theta = (growth * (double)ExactCosine(bearing.theta) - tRate / (k0 * n)) / sin(bearing.theta),
                   .azimuth = !layer || IsAlongNormal(direction, own.order)
                                  ? change->azimuth
                                  : (alpha * k3Rate - k0 * g * alphaRate) / (Square(alpha) + Square(k0 * g))};
}

/* A flat structure has only order 0. */
static bool IsExcited(const Direction *direction, PetscInt order)
{
  return !order || !direction->whole->structure->flat;
}

static PetscErrorCode AddHalfSpace(PetscInt half, Direction *direction)
{
  const WholeStructure *whole = direction->whole;
  const Diffraction wave = WaveOf(direction);
  Network *network = &direction->network;
  PetscInt first = 0, count = 0;

  PetscFunctionBegin;
  if (IsTransparent(HalfMedium(whole->physics, half))) OrdersThatLeave(&wave, half, &first, &count);
  for (PetscInt order = first; order < first + count; order++) {
    if (!order && half == IncidentHalf(wave.theta)) network->entrance = network->count;
    if (IsExcited(direction, order))
      Append(network->channels, network->count, ((Channel){half == ABOVE ? 0 : whole->layers.count, half, order, -1}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An order that grazes carries no power. */
static PetscErrorCode AddLayer(PetscInt number, Direction *direction)
{
  const WholeStructure *whole = direction->whole;
  const double index = creal(whole->physics->media[whole->layers.at[number].part].index);
  Network *network = &direction->network;
  PetscInt half, first = 0, count = 0;
  const Diffraction wave = WaveInLayer(direction, index, &half);

  PetscFunctionBegin;
  if (creal(wave.indices[half]) > 0) OrdersThatLeave(&wave, half, &first, &count);
  for (PetscInt order = first; order < first + count; order++) {
    const PetscInt upper = network->count;

    if (!IsExcited(direction, order) || Beta(direction, index, order) == 0) continue;
    Append(network->channels, network->count, ((Channel){number, BELOW, order, upper + 1}));
    Append(network->channels, network->count, ((Channel){number + 1, ABOVE, order, upper}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Light gets as far as the first opaque layer. */
static PetscErrorCode AddChannels(Direction *direction)
{
  const IncoherentLayers layers = direction->whole->layers;
  const PetscInt half = IncidentHalf(IncidentOf(direction)->theta);

  PetscFunctionBegin;
  PetscCall(AddHalfSpace(half, direction));
  for (PetscInt i = 0; i < layers.count; i++) {
    const PetscInt number = half == ABOVE ? i : layers.count - 1 - i;

    if (layers.at[number].opaque) PetscFunctionReturn(PETSC_SUCCESS);
    PetscCall(AddLayer(number, direction));
  }
  PetscCall(AddHalfSpace(1 - half, direction));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The faces' amplitudes refer to their origins, which are D apart, so the share is exp(-2 D Im beta). */
static void SetSurvival(Direction *direction, PetscInt channel)
{
  const WholeStructure *whole = direction->whole;
  const Channel own = direction->network.channels[channel];
  const IncoherentLayer *layer = ChannelLayer(whole, own.face, own.half),
                        *above = layer > whole->layers.at ? layer - 1 : NULL;
  const Medium medium = whole->physics->media[layer->part];
  const PetscScalar beta = Beta(direction, medium.index, own.order);
  const double distance = (above ? above->bottom : 0) - layer->bottom, share = exp(-2 * distance * cimag(beta));

  At(direction->network.survival, channel, 0) = share;
  for (PetscInt p = 0; p < direction->changes.count; p++) {
    const Change *change = &direction->changes.at[p];
    const PetscScalar betaRate = (medium.k * medium.k * change->media[layer->part].scaling -
                                  Alpha(direction, own.order) * AlphaRate(direction, change, own.order)) /
                                 beta;
    double distanceRate = 0;

    for (PetscInt i = above ? above->number + 1 : 0; i <= layer->number; i++)
      distanceRate += ParameterRate(change->variation->parameter, &whole->stated->left.layers[i].thickness);
    At(direction->network.survival, channel, 1 + p) = -2 * share * cimag(distance * betaRate + distanceRate * beta);
  }
}

/* The s vector of an order along the normal has no derivative, if that order tilts toward the grooves. */
static void CheckTilts(const Direction *direction)
{
  const Network *network = &direction->network;

  for (PetscInt i = 0; i < network->count && !direction->whole->structure->flat; i++)
    for (PetscInt p = 0; p < direction->changes.count && IsAlongNormal(direction, network->channels[i].order); p++)
      if (direction->changes.at[p].axialIndex != 0)
        VariationFail(direction->changes.at[p].variation,
                      "it tilts an order that runs along the normal toward the grooves; change the angle a little");
}

PetscErrorCode DirectionCreate(const WholeStructure *whole, PetscInt column, Direction *direction)
{
  Network *network = &direction->network;

  PetscFunctionBegin;
  *direction =
      (Direction){whole, column,
                  .network = {.components = FieldsShown(whole->cone->fields), .parameters = whole->variations->count}};
  if (network->parameters)
    PetscCall(ChangesCreate(whole->variations, whole->cone, &whole->structure->parts, whole->physics, column, 1,
                            &direction->changes));
  PetscCall(AddChannels(direction));
  const PetscInt size = network->count * network->components, runs = 1 + network->parameters;
  const double gigabytes = MATRICES * sizeof(PetscScalar) * Square(size) * (NetworkStates(network) + runs) / 1e9;

  CheckInput(gigabytes <= whole->cone->memoryLimit,
             "adding the powers of so many orders needs %.3g GB, past -%smemory_limit %g; is -%speriod in the "
             "wavelength's unit?",
             gigabytes, Prefix(whole->cone->owner), whole->cone->memoryLimit, Prefix(whole->cone->owner));
  PetscCall(BlockCreate(size, size * runs, &network->jones));
  PetscCall(BlockCreate(network->count, runs, &network->survival));
  PetscCall(BlockCreate(whole->structure->parts.count, network->count * NetworkStates(network), &network->absorbed));
  for (PetscInt i = 0; i < network->count; i++)
    if (network->channels[i].across >= 0) SetSurvival(direction, i);
  CheckTilts(direction);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void DirectionDestroy(Direction *direction)
{
  (void)ChangesDestroy(&direction->changes);
  NetworkDestroy(&direction->network);
}
