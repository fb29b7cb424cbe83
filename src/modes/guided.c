/* Tells the true modes from the PML's own, among the eigenvalues lambda = exp(i alpha T) of R+. In the denser half
   space a mode has the tail exp(-kappa x2), with kappa^2 = alpha^2 - k^2. A guided wave has a real alpha beyond k, and
   so lies on the unit circle. Behind a screen, the lighter half space has guided waves of its own. Any other mode is
   true if alpha does not depend on the PML. See "True modes" in method.md.

   Only the mesh's drift follows from the tolerance. The other bounds separate kinds of mode, or limit the search, and
   are the same at every tolerance. All the numbers are empirical. h is the complex height of the lid above the
   structure. */
#include "guided.h"
#include "base/ranks.h"
#include "bloch_mode.h"
#include "march/bloch.h"
#include "problem/layout.h"

/* The drift of a guided mode off the unit circle, as |Im alpha| T, is at most the sum of two errors. */
#define PML_DRIFT 30   /* times T |kappa^2/alpha| exp(-2 Re(kappa h)), from the tail's reflection at the lid */
#define MESH_DRIFT 1e3 /* times exp(-nepers), the error that the mesh aims for */

/* That bound is applied only to a mode near the circle, whose tail is nearly real and fits below the lid. */
#define NEAR_CIRCLE 0.9     /* the least |lambda| */
#define MOST_TAIL_PHASE 0.1 /* |Im kappa|/Re kappa */
#define LEAST_TAIL_NEPERS 2 /* Re(kappa h) */

/* Weak tails. */
#define FITTING_TAIL_NEPERS 4 /* by which a tail must fall over the longest PML, for its mode to be sought */
#define WEAK_TAIL_NEPERS 4    /* Re(kappa h), below which a guided wave may hide among the PML's modes */
#define NEAR_BRANCH_POINT 10  /* |kappa h|, below which a mode of the PML may decay as slowly as an enclosed one */

/* What counts as no loss. */
#define LEAST_LOSS 1e-13     /* of BlochPairLoss() */
#define LEAST_PML_DECAY 1e-8 /* Im alpha T: the PML's own modes, and leaky ones, decay by more */

/* The tests of a mode off the circle. Its damping in a PML is Im(beta thickness), in nepers. */
#define MOST_SENSITIVITY 0.02 /* of BlochPairSensitivity(): a hundredth of that of the PML's modes */
#define MOST_ROUGHNESS 4e-3   /* of BlochPairRoughness() */
#define MOST_EXCESS 0.01      /* of BlochPairExcess() */
#define LEAST_DAMPING 1.5     /* below which the PML cannot tell a true mode from its own */
#define LEAST_SHARE 0.4       /* likewise, of the damping of a real or imaginary beta of the same modulus */
#define MOST_AT_CEILING 1e-3  /* of BlochPairAtCeiling(), under a PML that cannot tell */
#define SURE_DAMPING 8        /* from which a true mode passes these tests */

/* Bounds on the modes that are sought. */
#define MOST_DECAY 0.25         /* Im alpha, over the greatest wavenumber that a mode can have */
#define MOST_LEAKAGE 0.1        /* Im alpha/k, of a leaky mode that is listed */
#define SLIGHT_LEAKAGE 1e-4     /* the leakage over k, below which a mode counts as bound */
#define SLOWEST_LEAKY_TAIL 0.05 /* the rate at which the PML damps a leaky mode, over k */
#define LEAKY_TAIL_MARGIN 2     /* on that rate, in the limits that are reported */
#define SAME_GRAZING_MODE 0.5   /* of Re alpha - k: the distance within which two searches have found one mode */

typedef struct {
  const Problem *problem;
  const Plan *plan;
  const Physics *physics;
  PetscInt side;
  PetscInt half; /* that holds the tails */
  const Cell *cell;
  PeriMarch march;
  double k, square;   /* of that half space. The second is k^2, and is negative if k3 is so large that k is 0 */
  PetscScalar height; /* h */
  PetscScalar lowest; /* the kappa of least modulus so far */
  GuidedModes *guided;
} ModeSearch;

static double MostLeakage(const Problem *problem)
{
  return problem->listModes ? MOST_LEAKAGE : SLIGHT_LEAKAGE;
}

bool ModeIsBound(const Physics *physics, const GuidedMode *mode)
{
  return mode->leakage == 0 || mode->leakage < SLIGHT_LEAKAGE * RadiatingWavenumber(physics);
}

/* Keeps the lossless guided modes first, by ascending wavenumber, and appends any other. */
static PetscErrorCode Insert(GuidedModes *guided, GuidedMode mode)
{
  PetscInt place = guided->total;

  PetscFunctionBegin;
  Append(guided->modes, guided->total, mode);
  if (mode.kind != PERI_MODE_GUIDED) PetscFunctionReturn(PETSC_SUCCESS);
  for (; place > guided->count || (place && creal(guided->modes[place - 1].wavenumber) > creal(mode.wavenumber));
       place--)
    guided->modes[place] = guided->modes[place - 1];
  guided->modes[place] = mode;
  guided->count++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* How far the mesh may move a mode off the unit circle. */
static double MeshDrift(const Plan *plan)
{
  return MESH_DRIFT * exp(-plan->resolution.nepers);
}

/* The least Re kappa of a tail that some PML could hold. */
static double SlowestTail(const Problem *problem)
{
  return FITTING_TAIL_NEPERS / LongestPML(problem, 0);
}

/* The kind of a mode that does not radiate. A lossless one that decays by more than the PML and the mesh account for is
   in a stop band. It may seem to carry power between the ceilings, but its tail then carries as much back.
   Whether a lossy one is stopped is left to mode_list.c, which has its whole power. */
static PeriModeKind BoundKind(const BlochPair *pair, Traces traces, bool onCircle, double sensitivity)
{
  const Structure *structure = PlanSide(pair->plan, pair->side);

  if (!(BlochPairLoss(pair, traces) < LEAST_LOSS)) return PERI_MODE_LOSSY;
  if (!BlochPairCarriesPower(pair)) return PERI_MODE_STOPPED;
  if (onCircle) return PERI_MODE_GUIDED;
  const double drift = MeshDrift(pair->plan) + sensitivity * structure->slowestMode * structure->period;
  return -log(Modulus(pair->factor)) > drift ? PERI_MODE_STOPPED : PERI_MODE_GUIDED;
}

/* Finds a mode's traces and kind, and keeps it if it is true. One that is `onCircle` needs no test of its sensitivity,
   but its loss is still measured: however small, that absorbs the whole mode in the end. Every mode must be negligible
   at the ceilings that `mustVanish` marks. */
static PetscErrorCode Examine(const ModeSearch *search, GuidedMode mode, bool onCircle, const bool mustVanish[2])
{
  MPI_Comm comm = PetscObjectComm(search->problem->owner);
  Owned(TracesDestroy) Traces wall = {0};
  Owned(TracesDestroy) Traces traces = {0};

  PetscFunctionBegin;
  PetscCall(TracesCreate(search->march->size, 2, &wall));
  mode.traces = wall;
  for (PetscInt direction = 0; direction < 2; direction++)
    PetscCall(MarchBlochMode(search->march, direction == PERI_RIGHT ? mode.factor : 1 / mode.factor,
                             BlockColumns(mode.traces.flux, direction, 1),
                             BlockColumns(mode.traces.value, direction, 1)));
  PetscCall(BlockBroadcast(comm, 0, wall.flux));
  PetscCall(BlockBroadcast(comm, 0, wall.value));
  const BlochPair pair = {search->plan, search->physics, search->side, search->cell, mode.factor, mode.traces};
  PetscCall(BlochPairTraces(&pair, &traces));
  const double sensitivity = onCircle ? 0 : BlochPairSensitivity(&pair, traces);
  if (!onCircle) PetscCall(BlochPairLeakage(&pair, traces, &mode.leakage));
  if (mode.leakage * search->cell->boundary.outline.width > LEAST_PML_DECAY) mode.kind = PERI_MODE_LEAKY;
  else mode.kind = BoundKind(&pair, traces, onCircle, sensitivity);
  bool kept = onCircle || (sensitivity < MOST_SENSITIVITY && BlochPairExcess(&pair) < MOST_EXCESS);

  if (PhysicsCouples(search->physics)) kept &= BlochPairRoughness(&pair, traces) < MOST_ROUGHNESS;
  for (PetscInt half = 0; half < 2; half++)
    kept &= !mustVanish[half] || BlochPairAtCeiling(&pair, half) < MOST_AT_CEILING;
  if (mode.kind == PERI_MODE_LEAKY)
    kept &= (mode.leakage < SLIGHT_LEAKAGE * search->k ||
             (search->problem->listModes && cimag(mode.wavenumber) < MOST_LEAKAGE * search->k)) &&
            mode.decay > SLOWEST_LEAKY_TAIL * search->k;
  AgreeOn(comm, kept);
  AgreeOn(comm, mode);
  mode.traces = wall;
  if (kept && !onCircle) search->guided->tailDecay = fmin(search->guided->tailDecay, mode.decay);
  if (mode.kind == PERI_MODE_GUIDED) mode.wavenumber = creal(mode.wavenumber);
  if (!kept) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Insert(search->guided, mode));
  wall = (Traces){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a wall, a sheet or a metal borders some region that is neither opaque nor the cover, and so could enclose a
   wave. */
static bool CanEnclose(const Structure *structure, const Physics *physics)
{
  for (PetscInt face = 0; face < 2 * structure->tile.count; face++) {
    const Medium own = TileMedium(structure, physics, face), other = TileMedium(structure, physics, face ^ 1);

    if ((structure->tile.edges[face / 2].law != LAW_INTERFACE || IsOpaque(other)) && own.region > COVER &&
        !IsOpaque(own))
      return true;
  }
  return false;
}

/* Whether this stretch damps a tail exp(i beta x2) too little for it to be told from the PML's modes. */
static bool IsUnderdamped(PetscScalar beta, double S)
{
  return cimag(beta * CMPLX(1, S)) < LEAST_SHARE * Modulus(beta) * fmin(1, S);
}

/* Whether a mode off the unit circle is worth examining. Marks in `mustVanish` each PML that damps it too little to
   test it. Sets its `angle`, and its `decay` to the rate at which the PML of the denser half space damps it. */
static bool IsSought(const ModeSearch *search, GuidedMode *mode, bool mustVanish[2])
{
  const Plan *plan = search->plan;
  const Structure *structure = PlanSide(plan, search->side);
  const bool fast = fabs(creal(mode->wavenumber)) < search->k, canEnclose = CanEnclose(structure, search->physics);

  if (!(cimag(mode->wavenumber) < MOST_DECAY * structure->slowestMode)) return false;
  if (fast && !canEnclose && !StructureAbsorbsWithoutEnd(structure, search->physics) &&
      cimag(mode->wavenumber) > MostLeakage(search->problem) * search->k)
    return false;
  for (PetscInt half = 0; half < PlanHalves(plan); half++) {
    const PetscScalar thickness = StretchThickness(plan->absorbers[half].stretch);
    const PetscScalar beta = LeastDamped(plan, search->physics, search->side, half, mode->wavenumber);
    const double damping = cimag(beta * thickness), S = cimag(thickness) / creal(thickness);
    const bool open = !IsOpaque(HalfMedium(search->physics, half));

    mustVanish[half] = open && (damping < LEAST_DAMPING || IsUnderdamped(beta, S));
    if (open && !mustVanish[half] && !fast) mode->angle = fmax(mode->angle, carg(-I * beta));
    if (half == search->half) mode->decay = mustVanish[half] ? INFINITY : damping / creal(thickness);
  }
  return canEnclose || !(mustVanish[ABOVE] || mustVanish[BELOW]);
}

/* Whether a mode is on the unit circle, to within the drift that the PML and the mesh cause. Near the edge of the band,
   at lambda = -1, the drift is larger by 1/|lambda + 1|. A mode that has no decaying tail, and yet is on the circle, is
   enclosed, as by a conductor; its `decay` is left infinite. */
static bool IsOnCircle(const ModeSearch *search, GuidedMode *mode, PetscScalar kappa)
{
  const Plan *plan = search->plan;
  const PetscScalar alpha = mode->wavenumber;
  const double T = PlanSide(plan, search->side)->period, mesh = MeshDrift(plan);
  const double drift = PML_DRIFT * Modulus(kappa * kappa / alpha) * exp(-2 * creal(kappa * search->height)) + mesh / T;

  mode->decay = INFINITY;
  if (Modulus(mode->factor) < NEAR_CIRCLE) return false;
  if (creal(kappa) < SlowestTail(search->problem) || creal(kappa * search->height) < LEAST_TAIL_NEPERS ||
      fabs(cimag(kappa)) > MOST_TAIL_PHASE * creal(kappa))
    return RulesOf(&plan->structure)->hidesGuidedWaves && fabs(cimag(alpha)) * T < fmin(LEAST_PML_DECAY, mesh);
  mode->decay = creal(kappa);
  const bool lossless = fabs(cimag(alpha)) * fmin(1, Modulus(mode->factor + 1)) <= drift;
  if (lossless || StructureAbsorbsWithoutEnd(PlanSide(plan, search->side), search->physics))
    search->guided->tailDecay = fmin(search->guided->tailDecay, mode->decay);
  return lossless;
}

/* The PML's own modes have kappa near i j pi/h, which is far from real. A guided wave that is too weak to stand out
   among them still shifts the `lowest`, that of least |kappa|. Its tail would fall at the rate kappa coth(kappa h) of
   that mode under a Dirichlet lid, and kappa tanh(kappa h) under a Neumann lid. */
static void NoteWeakestTail(const ModeSearch *search)
{
  const PetscScalar lowest = search->lowest, ratio = ctanh(lowest * search->height);
  const PetscScalar weakest = search->plan->absorbers[search->half].neumannLid ? lowest * ratio : lowest / ratio;
  double *decay = &search->guided->tailDecay;

  if (creal(weakest * search->height) < WEAK_TAIL_NEPERS && creal(weakest) > fabs(cimag(weakest)))
    *decay = fmin(*decay, creal(weakest));
}

/* With the tail exp(-kappa x2), the PML damps by L |kappa| (cos phi - S sin phi), where phi = arg kappa is at most
   arg(alpha - k). IsUnderdamped() bounds phi, and so Im alpha/(Re alpha - k). Since |kappa|^2 >= 2k (Re alpha - k), the
   damping that is needed bounds Re alpha - k. Without loss, the solver lengthens its PML for any weaker tail. */
static ModeLimits Limits(const ModeSearch *search)
{
  const Problem *problem = search->problem;
  const Stretch stretch = search->plan->absorbers[search->half].stretch;
  const double k = search->k, k0 = 2 * M_PI / search->physics->wavelength,
               S = cimag(StretchThickness(stretch)) / stretch.L;
  const double share = LEAST_SHARE * fmin(1, S), steepest = acos(share / hypot(1, S)) - atan(S);
  const bool lengthens =
      isnan(problem->pml.L) && !StructureAbsorbsWithoutEnd(PlanSide(search->plan, search->side), search->physics);
  const double weakest = SURE_DAMPING / (lengthens ? LongestPML(problem, 0) : stretch.L);
  const double flattest = fmax(SURE_DAMPING / (S * stretch.L), LEAKY_TAIL_MARGIN * SLOWEST_LEAKY_TAIL * k / S);

  return (ModeLimits){.attenuation = 2 * MOST_DECAY * PlanSide(search->plan, search->side)->slowestMode,
                      .effectiveIndex = hypot(k, weakest) / k0,
                      .indexPerAttenuation = 1 / (2 * k0 * tan(steepest)),
                      .leakyAttenuation = 2 * MostLeakage(problem) * k,
                      .leakyAngle = asin(fmin(1, flattest / k))};
}

/* Where k3 is so large that nothing radiates, the greater Re k^2 of the half spaces. It is negative. */
static double EvanescentSquare(const Physics *physics)
{
  const Medium above = HalfMedium(physics, ABOVE), below = HalfMedium(physics, BELOW);

  return fmax(creal(above.k * above.k), IsConductor(below) ? -INFINITY : creal(below.k * below.k));
}

/* The same search, for tails in this half space. If its k is 0, as when k3 is large, `square` stands for k^2. */
static ModeSearch InHalf(ModeSearch search, PetscInt half, double k, double square)
{
  const Structure *structure = PlanSide(search.plan, search.side);
  const Stretch stretch = search.plan->absorbers[half].stretch;

  search.half = half;
  search.k = k;
  search.square = k > 0 ? k * k : square;
  search.height = stretch.H - (half == ABOVE ? structure->top : -structure->bottom) + StretchThickness(stretch);
  search.lowest = INFINITY;
  return search;
}

/* The rate at which a mode's tail falls in the search's half space. */
static PetscScalar Kappa(const ModeSearch *search, PetscScalar wavenumber)
{
  return csqrt(wavenumber * wavenumber - search->square);
}

/* Examines one eigenvalue if it may be true. A wave behind a screen must leave the denser half space empty. */
static PetscErrorCode Consider(const ModeSearch *search, GuidedMode mode, bool behindScreen, bool *enclosed)
{
  const PetscScalar kappa = Kappa(search, mode.wavenumber);
  struct {
    bool onCircle, sought, mustVanish[2];
  } choice = {.onCircle = IsOnCircle(search, &mode, kappa)};

  PetscFunctionBegin;
  *enclosed = choice.onCircle && isinf(mode.decay);
  choice.mustVanish[search->half] = *enclosed && Modulus(kappa * search->height) < NEAR_BRANCH_POINT;
  choice.sought = choice.onCircle || (WantsModes(search->problem) && IsSought(search, &mode, choice.mustVanish));
  choice.mustVanish[1 - search->half] |= behindScreen && choice.onCircle;
  AgreeOn(PetscObjectComm(search->problem->owner), choice);
  if (choice.sought) PetscCall(Examine(search, mode, choice.onCircle, choice.mustVanish));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GuidedModesFind(const Problem *problem, const Plan *plan, const Physics *physics, PetscInt side,
                               const Cell *periodic, PeriMarch march, GuidedModes *guided)
{
  const Structure *structure = PlanSide(plan, side);
  const double k = RadiatingWavenumber(physics), least = BindingWavenumber(structure, physics);
  const PetscInt denser = k > CoverWavenumber(physics) ? BELOW : ABOVE, count = least < k ? 2 : 1;
  const PetscScalar lighter = HalfMedium(physics, 1 - denser).k;
  const ModeSearch common = {problem, plan, physics, side, .cell = periodic, .march = march, .guided = guided};
  ModeSearch searches[2] = {InHalf(common, denser, k, EvanescentSquare(physics)),
                            InHalf(common, 1 - denser, least, creal(lighter * lighter))};

  PetscFunctionBegin;
  guided->tailDecay = INFINITY;
  for (PetscInt j = 0; j < march->size; j++) {
    const GuidedMode mode = {.factor = march->rightGoing[j],
                             .wavenumber = -I * clog(march->rightGoing[j]) / structure->period};
    bool behindScreen = fabs(creal(mode.wavenumber)) > least && fabs(creal(mode.wavenumber)) < k, enclosed;

    if (count > 1) AgreeOn(PetscObjectComm(problem->owner), behindScreen);
    PetscCall(Consider(&searches[behindScreen], mode, behindScreen, &enclosed));
    for (ModeSearch *search = searches; search < searches + count; search++) {
      const PetscScalar kappa = Kappa(search, mode.wavenumber);

      if (Modulus(mode.factor) >= NEAR_CIRCLE && !enclosed && Modulus(kappa) < Modulus(search->lowest))
        search->lowest = kappa;
    }
  }
  for (PetscInt i = 0; i < count; i++) NoteWeakestTail(&searches[i]);
  if (isinf(guided->tailDecay) || guided->tailDecay < SlowestTail(problem)) guided->tailDecay = 0;
  AgreeOn(PetscObjectComm(problem->owner), guided->tailDecay);
  guided->limits = Limits(searches);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool IsUnsought(const Physics *physics, const GuidedModes *other, const GuidedMode *mode)
{
  const double k = RadiatingWavenumber(physics), alpha = fabs(creal(mode->wavenumber));
  const double least = other->limits.effectiveIndex + other->limits.indexPerAttenuation * 2 * cimag(mode->wavenumber);

  for (const GuidedMode *own = other->modes; own < other->modes + other->total; own++)
    if (Modulus(own->wavenumber - mode->wavenumber) < SAME_GRAZING_MODE * (alpha - k)) return false;
  return mode->kind == PERI_MODE_LOSSY && k < alpha && alpha < least * 2 * M_PI / physics->wavelength;
}

PetscErrorCode GuidedModesDropGrazing(MPI_Comm comm, const Physics *physics, const GuidedModes *other,
                                      GuidedModes *guided)
{
  PetscInt kept = guided->count;

  PetscFunctionBegin;
  for (GuidedMode *mode = guided->modes + kept; mode < guided->modes + guided->total; mode++) {
    bool unsought = IsUnsought(physics, other, mode);

    AgreeOn(comm, unsought);
    if (unsought) PetscCall(TracesDestroy(&mode->traces));
    else guided->modes[kept++] = *mode;
  }
  guided->total = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GuidedModesDestroy(GuidedModes *guided)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < guided->total; i++) PetscCall(TracesDestroy(&guided->modes[i].traces));
  PetscCall(PetscFree(guided->modes));
  *guided = (GuidedModes){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}
