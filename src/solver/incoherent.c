/* Solves each face for every order that arrives at it, and adds the powers: see observe/power_sum.h.

   No plane wave can come from a medium with loss. But a face's amplitudes are analytic in a layer's index n + ik. So
   the faces are solved with the real indices n + t k, at the nodes t = 0, 1, -1, 2, ..., and the polynomial through
   those is taken at t = i. Nodes are added until that settles. The first reflection needs none of this: it comes from a
   solve with the stated materials. */
#include "incoherent.h"
#include "base/ranks.h"
#include "critical.h"
#include "derivative/unknown_rates.h"
#include "face_matrices.h"
#include "observe/estimate.h"
#include "summed_results.h"
#include "verdict.h"

#define FEWEST_NODES 3 /* since the change of first order in k may vanish */
#define MOST_NODES 7
#define STATED MOST_NODES /* the number of the sample that has the stated materials */
#define SLOW_RATIO 0.3    /* of successive changes, from which their sum is taken to be far more than the last */
#define SLOW_MARGIN 4     /* on that sum; empirical */
#define LOSS_SHARE 0.1    /* of the tolerance, below which a change ends the nodes */

#define FINEST_TOLERANCE 1e-12 /* that is asked of a face, unless the user asks for less */

/* These bound the memory of the directions that are solved together. */
#define DIRECTIONS_AT_ONCE 128
#define ENTRIES_AT_ONCE 2e6

typedef struct {
  Direction direction;
  Block samples[MOST_NODES + 1]; /* of its Jones matrix */
  PowerSum sum;
} Member;

/* Directions that share the set-up of each face. */
typedef struct {
  PeriScat scat;
  ConeSolver solve;
  Plan *plans;
  const WholeStructure *whole;
  PetscInt count, nodes;
  Member *members;
  Verdict *faces; /* the worst of each face's solves */
} Fan;

/* The parts of the error estimate, each the largest for any direction. */
typedef struct {
  double faces, unverified, difference; /* from the faces' verdicts */
  double loss, shares, imbalance;
  Verdict worstFace;
} Errors;

static void FanDestroy(Fan *fan)
{
  for (Member *member = fan->members; member < fan->members + fan->count; member++) {
    DirectionDestroy(&member->direction);
    for (PetscInt i = 0; i < LENGTH(member->samples); i++) (void)BlockDestroy(&member->samples[i]);
    PowerSumDestroy(&member->sum);
  }
  FreeArray(&fan->members);
  FreeArray(&fan->faces);
}

static double NodeOf(PetscInt sample)
{
  const PetscInt size = (sample + 1) / 2;

  return sample == STATED ? NAN : (double)(sample % 2 ? size : -size);
}

/* Whether the first face has a layer behind it that light crosses, and that has loss. */
static bool EntersLoss(const Direction *direction)
{
  const Channel entrance = direction->network.channels[direction->network.entrance];
  const IncoherentLayer *layer = ChannelLayer(direction->whole, entrance.face, 1 - entrance.half);

  return !layer->opaque && IsLossy(direction->whole->physics->media[layer->part]);
}

/* Whether a layer that light crosses has loss, or gains it by a parameter. */
static bool NeedsNodes(const Fan *fan)
{
  const WholeStructure *whole = fan->whole;
  const Changes *changes = &fan->members->direction.changes;
  bool needs = false;

  for (const IncoherentLayer *layer = whole->layers.at; layer < whole->layers.at + whole->layers.count; layer++) {
    needs |= !layer->opaque && cimag(whole->physics->media[layer->part].index) != 0;
    for (PetscInt p = 0; p < changes->count; p++)
      needs |= !layer->opaque && cimag(changes->at[p].media[layer->part].index) != 0;
  }
  return needs;
}

static PetscErrorCode AddArrivals(const Member *member, PetscInt face, PetscInt sample, FaceWaves *waves)
{
  const Direction *direction = &member->direction;
  const Network *network = &direction->network;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < network->count; i++) {
    if (network->channels[i].face != face ||
        !(sample == STATED ? i == network->entrance && EntersLoss(direction) : ChannelIsLit(network, i)))
      continue;
    const Arrival arrival = {direction, i, ChannelBearing(direction, i, NodeOf(sample)), member->samples[sample]};

    if (!isnan(arrival.bearing.projected)) Append(waves->arrivals, waves->count, arrival);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An amplitude's error counts twice in a power, and once for each unit of power that arrives at a face. No channel
   holds more than one unit, and few hold that. */
static double FaceTolerance(const Fan *fan)
{
  const double tolerance = fan->whole->cone->tolerance;
  PetscInt most = 0;

  for (PetscInt i = 0; i < fan->count; i++) most = PetscMax(most, fan->members[i].direction.network.count);
  return fmax(tolerance / (2 * most), fmin(tolerance, FINEST_TOLERANCE));
}

/* With the face's cone and variations in hand. */
static PetscErrorCode SolveInHand(Fan *fan, FaceWaves *waves, ConeResults *solved)
{
  PeriScat scat = fan->scat;

  PetscFunctionBegin;
  PetscCall(CriticalFind(scat->cone, INFINITY));
  PetscCall(FaceWavesVary(waves, &scat->variations));
  PetscCall(fan->solve(scat, fan->plans, solved));
  for (PetscInt p = 0; p < scat->variations.count; p++)
    if (scat->variations.at[p].missing) VariationFail(&fan->whole->variations->at[p], scat->variations.at[p].fault);
  scat->faceUnknowns = PetscMax(scat->faceUnknowns, OutlineUnknowns(scat->best.system->plan.references));
  scat->faceRefinements = PetscMax(scat->faceRefinements, scat->best.system->plan.resolution.level - 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveWaves(Fan *fan, FaceWaves *waves, ConeResults *solved)
{
  PeriScat scat = fan->scat;
  Problem *const cone = scat->cone;
  const Variations variations = scat->variations;

  PetscFunctionBegin;
  scat->cone = &waves->cone;
  scat->variations = (Variations){0};
  const PetscErrorCode outcome = SolveInHand(fan, waves, solved);

  (void)VariationsDestroy(&scat->variations);
  scat->cone = cone;
  scat->variations = variations;
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveFace(Fan *fan, PetscInt face, PetscInt sample)
{
  Owned(FaceWavesDestroy) FaceWaves waves = {.count = 0};
  Owned(ConeResultsDestroy) ConeResults solved = {.physics = NULL};

  PetscFunctionBegin;
  PetscCall(FaceWavesCreate(fan->whole, face, NodeOf(sample), &waves));
  for (PetscInt i = 0; i < fan->count; i++) PetscCall(AddArrivals(&fan->members[i], face, sample, &waves));
  if (!waves.count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FaceWavesSetCone(FaceTolerance(fan), &waves));
  PetscCall(SolveWaves(fan, &waves, &solved));
  VerdictKeepWorst(&fan->scat->verdict, &fan->faces[face]);
  FaceStoreJones(&waves, &solved);
  if (!sample || sample == STATED) FaceStoreAbsorbed(&waves, &solved);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveSample(Fan *fan, PetscInt sample)
{
  PetscFunctionBegin;
  for (Member *member = fan->members; member < fan->members + fan->count; member++) {
    const Block jones = member->direction.network.jones;

    if (sample != STATED || EntersLoss(&member->direction))
      PetscCall(BlockCreate(jones.rows, jones.columns, &member->samples[sample]));
  }
  for (PetscInt face = 0; face <= fan->whole->layers.count; face++) PetscCall(SolveFace(fan, face, sample));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lagrange's polynomial at t = i, and then the first reflection. */
static void Continue(PetscInt nodes, Member *member)
{
  const Network *network = &member->direction.network;
  const Channel entrance = network->channels[network->entrance];

  BlockZero(network->jones);
  for (PetscInt i = 0; i < nodes; i++) {
    PetscScalar weight = 1;

    for (PetscInt j = 0; j < nodes; j++) weight *= i == j ? 1 : (I - NodeOf(j)) / (NodeOf(i) - NodeOf(j));
    BlockAdd(weight, member->samples[i], network->jones);
  }
  for (PetscInt out = 0; out < network->count && member->samples[STATED].values; out++)
    for (PetscInt run = 0; run <= network->parameters; run++)
      if (network->channels[out].face == entrance.face && network->channels[out].half == entrance.half)
        BlockCopy(1, JonesBetween(network, member->samples[STATED], run, out, network->entrance),
                  JonesBetween(network, network->jones, run, out, network->entrance));
}

/* The largest change in what leaves the structure. A derivative's is relative, as in observe/estimate.c. */
static double ChangeFrom(const Member *member, Block earlier)
{
  const Network *network = &member->direction.network;
  const PetscInt states = NetworkStates(network);
  double worst = 0;

  for (PetscInt run = 0; run <= network->parameters; run++) {
    double scale = run ? RATE_SHARE / member->direction.whole->variations->at[run - 1].size : 1, change = 0;

    for (PetscInt i = 0; i < earlier.rows; i++)
      for (PetscInt j = run * states; j < (run + 1) * states && network->channels[i / states].across < 0; j++) {
        scale = fmax(scale, Modulus(At(earlier, i, j)));
        change = fmax(change, Modulus(At(member->sum.leaving, i, j) - At(earlier, i, j)));
      }
    worst = fmax(worst, change / scale);
  }
  return worst;
}

static PetscErrorCode AddPowers(Fan *fan, double *change)
{
  PetscFunctionBegin;
  *change = 0;
  for (Member *member = fan->members; member < fan->members + fan->count; member++) {
    Owned(PowerSumDestroy) PowerSum earlier = member->sum;

    Continue(fan->nodes, member);
    PetscCall(PowerSumCreate(&member->direction.network, &member->sum));
    *change = fmax(*change, ChangeFrom(member, earlier.leaving));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From the change that each node made. The last may be small by chance, so the two before it predict it too. Beside a
   branch point, where an order grazes in the layer, they fall slowly and add up to far more. */
static double Remainder(PetscInt nodes, const double changes[])
{
  const double *last = &changes[nodes - 1];

  if (nodes < FEWEST_NODES) return *last;
  const double change = fmax(*last, last[-1] * fmin(1, last[-1] / (nodes > FEWEST_NODES ? last[-2] : 1)));
  return change > SLOW_RATIO * last[-1] ? SLOW_MARGIN * nodes * change : change;
}

/* Gives the error that the nodes leave. */
static PetscErrorCode SolveNodes(Fan *fan, double *error)
{
  double changes[MOST_NODES] = {0};

  PetscFunctionBegin;
  for (bool done = false; !done;) {
    PetscCall(SolveSample(fan, fan->nodes++));
    if (fan->nodes == 1) PetscCall(SolveSample(fan, STATED));
    PetscCall(AddPowers(fan, &changes[fan->nodes - 1]));
    *error = Remainder(fan->nodes, changes);
    done = !NeedsNodes(fan) || fan->nodes == MOST_NODES ||
           (fan->nodes >= FEWEST_NODES && *error < LOSS_SHARE * fan->whole->cone->tolerance);
    AgreeOn(PetscObjectComm((PetscObject)fan->scat), done);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A share that a face absorbs is not analytic, and comes from node 0. Its relative error is about twice that of the
   field there, for which this takes the change of the amplitudes at node 1, and k/n. */
static double ShareDoubt(const Fan *fan, const Member *member, PetscInt channel)
{
  const WholeStructure *whole = fan->whole;
  const Network *network = &member->direction.network;
  double share = 0, change = 0, loss = 0;

  if (fan->nodes == 1 || channel == network->entrance) return 0;
  for (PetscInt i = 0; i < network->absorbed.rows; i++) {
    const PetscScalar index = whole->physics->media[i].index;

    share += Modulus(At(network->absorbed, i, channel * NetworkStates(network)));
    if (IsCrossed(whole->structure, whole->layers, i)) loss = fmax(loss, cimag(index) / creal(index));
  }
  for (PetscInt j = channel * network->components; j < (channel + 1) * network->components; j++)
    for (PetscInt i = 0; i < network->jones.rows; i++)
      change += Square(Modulus(At(member->samples[1], i, j) - At(member->samples[0], i, j)));
  return 2 * share * (sqrt(change) + loss);
}

/* Each face's error counts by the power that arrives at it. */
static void Weigh(const Fan *fan, const Member *member, Errors *errors)
{
  const Network *network = &member->direction.network;
  const PetscInt states = NetworkStates(network);
  double faces = 0, unverified = 0, difference = 0, shares = 0;

  for (PetscInt i = 0; i < network->count; i++) {
    const Verdict *verdict = &fan->faces[network->channels[i].face];
    const double power = BlockNorm(BlockPart(member->sum.arriving, i * states, 1, 0, states)),
                 doubt = OrderAxisDoubt(&member->direction, network->channels[i].order);

    if (power == 0) continue;
    faces += 2 * power * (verdict->estimate + doubt);
    unverified += 2 * power * (verdict->unverified + doubt);
    difference += 2 * power * verdict->difference;
    shares += power * ShareDoubt(fan, member, i);
    VerdictKeepWorst(verdict, &errors->worstFace);
  }
  errors->faces = fmax(errors->faces, faces);
  errors->unverified = fmax(errors->unverified, unverified);
  errors->difference = fmax(errors->difference, difference);
  errors->shares = fmax(errors->shares, shares);
}

/* Takes the next directions, from the incidence `column` on, and moves that past them. */
static PetscErrorCode SolveFan(Fan blank, PetscInt *column, Errors *errors, Results *results)
{
  const WholeStructure *whole = blank.whole;
  Owned(FanDestroy) Fan fan = blank;
  double entries = 0, loss = 0;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(DIRECTIONS_AT_ONCE, &fan.members));
  PetscCall(PetscMalloc1(whole->layers.count + 1, &fan.faces));
  for (PetscInt i = 0; i <= whole->layers.count; i++) fan.faces[i] = NO_VERDICT;
  while (*column < IncidenceCount(whole->cone) && fan.count < DIRECTIONS_AT_ONCE && entries < ENTRIES_AT_ONCE) {
    Direction *direction = &fan.members[fan.count++].direction;

    PetscCall(DirectionCreate(whole, *column, direction));
    entries += (double)direction->network.jones.rows * direction->network.jones.columns;
    *column += PolarizationCount(whole->stated);
  }
  PetscCall(SolveNodes(&fan, &loss));
  errors->loss = fmax(errors->loss, loss);
  for (const Member *member = fan.members; member < fan.members + fan.count; member++) {
    errors->imbalance = fmax(errors->imbalance, SummedResultsStore(&member->direction, &member->sum, results));
    Weigh(&fan, member, errors);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char *Cause(const Errors *errors)
{
  static const char because[] = "because ";
  const char *ofFace = strstr(errors->worstFace.cause, because);

  if (errors->loss > fmax(errors->faces, errors->shares))
    return "an order nearly grazes in an incoherent layer with loss, or that loss is strong; change the angle a little";
  if (fmax(errors->shares, errors->imbalance) > errors->faces)
    return "what an incoherent layer with loss sends to other absorbers is found without that loss; the efficiencies "
           "do not have this error";
  return ofFace ? ofFace + strlen(because) : "the errors of an incoherent layer's faces add up over many reflections";
}

static void Conclude(PeriScat scat, const WholeStructure *whole, const Errors *errors)
{
  const double shares = fmax(errors->shares, errors->imbalance);
  double others = errors->loss + shares;
  Verdict *verdict = &scat->verdict;

  for (PetscInt i = 0; i < whole->layers.count; i++)
    others += whole->layers.at[i].opaque * whole->layers.at[i].survival;
  *verdict = (Verdict){fmin(1, errors->faces + others), PERI_TOLERANCE_MET, "", errors->difference,
                       fmin(1, errors->unverified + others)};
  if (verdict->estimate <= scat->cone->tolerance) return;
  verdict->outcome = PERI_TOLERANCE_MISSED;
  snprintf(verdict->cause, sizeof verdict->cause, "the estimated error of %s, %.1e, misses -%stol %g, because %.300s",
           shares > fmax(errors->faces, errors->loss) ? "the share absorbed" : "the efficiencies", verdict->estimate,
           Prefix(scat), scat->cone->tolerance, Cause(errors));
}

PetscErrorCode IncoherentSolve(PeriScat scat, ConeSolver solve, Plan plans[2], ConeResults *solved)
{
  Owned(IncoherentLayersDestroy) IncoherentLayers layers = {0};
  Variations variations = scat->variations;
  Errors errors = {.difference = NAN, .worstFace = NO_VERDICT};

  PetscFunctionBegin;
  *solved = (ConeResults){StructureShare(&scat->structure), .physics = PhysicsShare(scat->physics)};
  PetscCall(IncoherentLayersFind(scat->cone, &solved->structure, &scat->cautions, &layers));
  const WholeStructure whole = {&scat->problem, scat->cone, &solved->structure, solved->physics, layers, &variations};

  PetscCall(SummedResultsCreate(&whole, &solved->results));
  for (PetscInt column = 0; column < IncidenceCount(whole.cone);)
    PetscCall(SolveFan((Fan){scat, solve, plans, .whole = &whole}, &column, &errors, &solved->results));
  ResultsMarkMissing(&variations, &solved->results);
  Conclude(scat, &whole, &errors);
  AgreeOn(PetscObjectComm((PetscObject)scat), scat->verdict);
  PetscCall(StructureDestroy(&scat->structure));
  PetscCall(PhysicsDestroy(&scat->physics));
  scat->structure = StructureShare(&solved->structure);
  scat->physics = PhysicsShare(solved->physics);
  PetscFunctionReturn(PETSC_SUCCESS);
}
