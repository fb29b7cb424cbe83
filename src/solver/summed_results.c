/* Applies each order's Mueller matrix to the incident Stokes vector. */
#include "summed_results.h"
#include "observe/diffraction.h"
#include "observe/mueller.h"

PetscErrorCode SummedResultsCreate(const WholeStructure *whole, Results *results)
{
  const RowSystem unmeshed = {
      .problem = whole->cone, .physics = (Physics *)whole->physics, .plan = {.structure = *whole->structure}};

  PetscFunctionBegin;
  results->rates.count = whole->variations->count;
  PetscCall(ResultsAllocate(&unmeshed, STAGE_EVERY_LEVEL, results));
  PetscCall(ResultsAllocate(&unmeshed, STAGE_LAST_LEVEL, results));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One incidence. */
typedef struct {
  const Direction *direction;
  const PowerSum *sum;
  PetscInt column;
  double stokes[STOKES];
} Incidence;

/* One number of the states in a block of the sum, or its derivative in a later run. */
static double StateIn(const Incidence *incidence, Block block, PetscInt row, PetscInt run)
{
  const PetscInt states = NetworkStates(&incidence->direction->network);
  double state = 0;

  for (PetscInt i = 0; i < states; i++) state += creal(At(block, row, run * states + i)) * incidence->stokes[i];
  return state;
}

static void StoreOrder(const Incidence *incidence, PetscInt channel, Results *results)
{
  const Network *network = &incidence->direction->network;
  const Channel own = network->channels[channel];
  const Block leaving = BlockRowShare(incidence->sum->leaving, channel, network->count);
  Orders *orders = &results->sides->orders[own.half];
  SideRates *rates = results->rates.sides;
  const PetscInt row = own.order - orders->first[incidence->column];

  orders->efficiencies[incidence->column * orders->coefficients.rows + row] =
      fmax(0, StateIn(incidence, leaving, STOKES_I, 0));
  for (PetscInt run = 0; run <= network->parameters; run++) {
    const PetscInt column = run ? incidence->column * network->parameters + run - 1 : incidence->column;
    const Block mueller = run ? rates->mueller[own.half] : orders->mueller;

    for (PetscInt i = 0; i < STOKES * STOKES && mueller.rows; i++)
      At(mueller, row * STOKES * STOKES + i, column) = creal(At(leaving, i / STOKES, run * STOKES + i % STOKES));
    if (!run) continue;
    At(rates->efficiencies[own.half], row, column) = StateIn(incidence, leaving, STOKES_I, run);
    At(rates->absorbed, 0, column) -= At(rates->efficiencies[own.half], row, column);
  }
}

/* A half space that gains a loss absorbs all that enters it, so the share absorbed then jumps. */
static void StoreOrders(const Incidence *incidence, Results *results)
{
  const Direction *direction = incidence->direction;
  const WholeStructure *whole = direction->whole;
  const Network *network = &direction->network;
  const PetscInt column = incidence->column;
  const Diffraction wave =
      DiffractionOf(whole->physics, ListedPeriod(whole->structure), whole->cone->thetas.values[column]);

  for (PetscInt half = 0; half < 2; half++) {
    Orders *orders = &results->sides->orders[half];

    if (!IsTransparent(HalfMedium(whole->physics, half))) continue;
    OrdersThatLeave(&wave, half, &orders->first[column], &orders->count[column]);
    for (PetscInt p = 0; p < network->parameters; p++)
      if (direction->changes.at[p].media[whole->physics->halves[half]].changesLoss)
        At(results->rates.sides->absorbed, 0, column * network->parameters + p) = NAN;
  }
  for (PetscInt i = 0; i < network->count; i++)
    if (network->channels[i].across < 0) StoreOrder(incidence, i, results);
}

/* What the faces absorb, and what is lost on the way between them. A layer with loss also absorbs beside its faces,
   where the fields still interfere: that is the rest. */
static double StoreAbsorbed(const Incidence *incidence, SideResults *results)
{
  const WholeStructure *whole = incidence->direction->whole;
  const Network *network = &incidence->direction->network;
  const Part *parts = whole->structure->parts.all;
  const Block absorbed = BlockColumns(results->absorbedShares, incidence->column, 1);
  PetscInt lossy = CONDUCTOR;
  double rest = 1 - EfficiencySum(results, incidence->column);
  bool several = false;

  for (PetscInt i = 0; i < network->absorbed.columns; i++)
    BlockAdd(StateIn(incidence, incidence->sum->arriving, i, 0), BlockColumns(network->absorbed, i, 1), absorbed);
  for (PetscInt i = 0; i < network->count; i++) {
    const IncoherentLayer *layer = ChannelLayer(whole, network->channels[i].face, network->channels[i].half);

    if (!layer || !IsLossy(whole->physics->media[layer->part])) continue;
    absorbed.values[parts[layer->part].region] +=
        (1 - At(network->survival, i, 0)) * StateIn(incidence, incidence->sum->leaving, i * NetworkStates(network), 0);
  }
  for (PetscInt i = 0; i < absorbed.rows; i++) {
    rest -= creal(absorbed.values[i]);
    if (!IsCrossed(whole->structure, whole->layers, i) || !IsLossy(whole->physics->media[i])) continue;
    several |= lossy != CONDUCTOR && lossy != parts[i].region;
    if (lossy == CONDUCTOR) lossy = parts[i].region;
  }
  if (lossy != CONDUCTOR) absorbed.values[lossy] += rest;
  return lossy == CONDUCTOR || several ? fabs(rest) : 0;
}

double SummedResultsStore(const Direction *direction, const PowerSum *sum, Results *results)
{
  const Problem *stated = direction->whole->stated;
  double imbalance = 0;

  for (PetscInt i = 0; i < PolarizationCount(stated); i++) {
    const PetscInt part = PolarizationCount(stated) > 1 ? i : (PetscInt)stated->polarization;
    const PetscScalar pure[2] = {part == PART_S, part == PART_P};
    Incidence incidence = {direction, sum, .column = direction->column + i};

    StokesVector(HasJones(stated) ? stated->jones : pure, incidence.stokes);
    StoreOrders(&incidence, results);
    imbalance = fmax(imbalance, StoreAbsorbed(&incidence, results->sides));
  }
  return imbalance;
}
