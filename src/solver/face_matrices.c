/* Scales each order's amplitudes so that their squares add up to its efficiency. */
#include "face_matrices.h"
#include "observe/mueller.h"
#include "problem/places.h"

/* Gives one order's parts from a column of coefficients.  */
static void PartsOf(const FaceWaves *waves, const PetscScalar coefficients[], PetscInt row, PetscInt count,
                    PetscScalar parts[2])
{

  parts[0] = coefficients[row];
  parts[1] = waves->states > 1 ? coefficients[row + count] : 0;
}

/* The angle that takes an order's s and p parts to those of its channel, or its derivative in a later run. They differ
   only along the normal, where the solve used the arrival's azimuth. */
static double Turn(const FaceWaves *waves, const Arrival *arrival, Channel out, PetscInt run)
{
  const Direction *direction = arrival->direction;

  if (waves->states == 1 || !IsAlongNormal(direction, out.order)) return 0;
  if (!run)
    return Outward(out.half) * (arrival->bearing.azimuth - waves->whole->cone->incidents[direction->column].azimuth);
  return Outward(out.half) *
         (ChannelBearingRate(direction, arrival->channel, 0, run - 1).azimuth - direction->changes.at[run - 1].azimuth);
}

static void StoreTurned(double scale, double angle, const PetscScalar parts[2], Block column)
{
  column.values[0] = scale * (cos(angle) * parts[0] - sin(angle) * parts[1]);
  if (column.rows > 1) column.values[1] = scale * (sin(angle) * parts[0] + cos(angle) * parts[1]);
}

/* What one incidence sends into one channel. */
static void StoreOrder(const FaceWaves *waves, const Results *results, PetscInt incidence, PetscInt channel)
{
  const Arrival *arrival = &waves->arrivals[incidence / waves->states];
  const Network *network = &arrival->direction->network;
  const Channel out = network->channels[channel];
  const Orders *orders = &results->sides->orders[out.half];
  const SideRates *rates = results->rates.sides;
  const PetscInt count = orders->count[incidence], state = incidence % waves->states,
                 row = out.order - network->channels[arrival->channel].order - orders->first[incidence];
  PetscScalar u[2], rate[2];

  if (row < 0 || row >= count) return;
  PartsOf(waves, &At(orders->coefficients, 0, incidence), row, count, u);
  const double efficiency = orders->efficiencies[incidence * orders->coefficients.rows + row],
               size = Square(Modulus(u[0])) + Square(Modulus(u[1])), angle = Turn(waves, arrival, out, 0);

  if (efficiency <= 0 || size == 0) return;
  StoreTurned(sqrt(efficiency / size), angle, u,
              BlockColumns(JonesBetween(network, arrival->jones, 0, channel, arrival->channel), state, 1));
  for (PetscInt p = 0, column = incidence * network->parameters; p < network->parameters; p++, column++) {
    PartsOf(waves, &At(rates->orders[out.half], 0, column), row, count, rate);
    const double growth = creal(At(rates->efficiencies[out.half], row, column)) / (2 * efficiency) -
                          creal(conj(u[0]) * rate[0] + conj(u[1]) * rate[1]) / size,
                 turn = Turn(waves, arrival, out, 1 + p);

    rate[0] += growth * u[0] - turn * u[1];
    rate[1] += growth * u[1] + turn * u[0];
    if (!isfinite(Modulus(rate[0]) + Modulus(rate[1])))
      VariationFail(&waves->whole->variations->at[p],
                    "an order grazes, or runs along the normal; change the angle a little");
    else
      StoreTurned(sqrt(efficiency / size), angle, rate,
                  BlockColumns(JonesBetween(network, arrival->jones, 1 + p, channel, arrival->channel), state, 1));
  }
}

void FaceStoreJones(const FaceWaves *waves, const ConeResults *solved)
{
  for (PetscInt i = 0; i < waves->count; i++) {
    const Network *network = &waves->arrivals[i].direction->network;

    for (PetscInt out = 0; out < network->count; out++)
      for (PetscInt state = 0; state < network->components; state++)
        if (network->channels[out].face == network->channels[waves->arrivals[i].channel].face)
          StoreOrder(waves, &solved->results, i * waves->states + state, out);
  }
}

/* The part of the whole structure that a part of the face is. */
static PetscInt WholePart(const FaceWaves *waves, const Part *part)
{
  const WholeStructure *whole = waves->whole;
  PetscInt i = 0;

  while (FaceCounterpart(&waves->face, PartMaterial(whole->stated, &whole->structure->parts.all[i])) !=
         PartMaterial(&waves->face.problem, part))
    i++;
  return i;
}

/* A share is linear in the Stokes vector, and the four states have Q = -1, Q = 1, U = 1 and V = 1. */
static void AddShares(Block shares, Block form)
{
  const PetscScalar mean = (At(shares, 0, 0) + At(shares, 0, shares.columns > 1)) / 2;

  At(form, 0, STOKES_I) += mean;
  for (PetscInt i = STOKES_Q; i < shares.columns; i++) At(form, 0, i) += At(shares, 0, i) - mean;
}

void FaceStoreAbsorbed(const FaceWaves *waves, const ConeResults *solved)
{
  const WholeStructure *whole = waves->whole;
  const Parts *parts = &solved->structure.parts;

  for (PetscInt i = 0; i < waves->count; i++) {
    const Network *network = &waves->arrivals[i].direction->network;
    const Block forms = BlockShare(network->absorbed, waves->arrivals[i].channel, network->count),
                shares = BlockShare(solved->results.sides->absorbedShares, i, waves->count);

    BlockZero(forms);
    for (PetscInt j = 0; j < parts->count; j++) {
      const PetscInt part = WholePart(waves, &parts->all[j]), region = whole->structure->parts.all[part].region;

      if (region == CONDUCTOR || !IsCrossed(whole->structure, whole->layers, part))
        AddShares(BlockRows(shares, j, 1), BlockRows(forms, region == CONDUCTOR ? part : region, 1));
    }
  }
}
