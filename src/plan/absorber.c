/* The model of the PML's error, and the choice of H, L and S from it. */
#include "absorber.h"
#include "height.h"
#include "problem/orders.h"
#include "rules.h"

#define SEARCH_RATIO 1.1 /* of each L or S that is tried to the one before */

/* The longest L at level 0, in wavelengths, and its growth with each level. Beyond it a wall costs too much. */
#define LONGEST_PML 800
#define LONGEST_GROWTH 1.25
#define PINCHED_SHARE 0.16 /* of the longest L, beyond which Richardson extrapolation is faster */
#define PINCHED 3e-5       /* the pinch/k below which even the longest PML hardly tells it from 0 */

/* The forms of the terms in Reflection() are derived. Their factors are empirical and cautious, and the survey tests
   them. */
#define IMAGE_FACTOR 20
#define GRAZING_FACTOR 100
#define TAIL_FACTOR 10
#define ABSORPTION_FACTOR 1
#define ORDER_FACTOR 3
#define NEAREST_ORDER 0.02    /* over k: the least vertical wavenumber that this term allows for */
#define SPREAD_PHASE 16       /* the k x1 over which the field along the surface falls behind the image's */
#define RELEVANCE_MARGIN 10   /* on the modelled error, where it allows a coarser mesh high in the PML */
#define LEAST_RELEVANCE 1e-16 /* about the rounding error */

/* A core or a metal may hold a lossy wave, whose tail is not known in advance. Empirical. */
#define LIKELY_TAIL 0.2               /* the decay rate assumed for a core's tail, over k */
#define SHORTEST_PLASMON 30           /* wavelengths, within which a plasmon's tail is always covered */
#define PLASMON_MARGIN 30             /* the least ratio of a plasmon's own loss to the PML's effect on it */
#define FLATTEST_S 0.3                /* the least S that is chosen for a tail that oscillates */
#define HIDDEN_TAIL_GROWTH 1.5        /* on L at each level past 1, in case a tail is longer than assumed */
#define HIDDEN_TAIL_SHARE 0.125       /* of the longest L, at which that growth stops */
#define OSCILLATING_ANGLE (M_PI / 12) /* the arg kappa from which a tail exp(-kappa x2) needs an S below 1 */

/* An independent check takes another S. */
#define INDEPENDENT_S 0.8

/* The most L, in the shortest wavelengths, of a PML that no result depends on. It binds only in a critical medium. */
#define IDLE_LENGTH 4

#define STEEPEST_S 4 /* at which the search for an S to suit the user's L stops; empirical */

double LongestPML(const Problem *problem, PetscInt level)
{
  return LONGEST_PML * pow(LONGEST_GROWTH, level) * Wavelength(problem);
}

/* The relative error that a PML of complex thickness D causes. With s = 1 + k reach/SPREAD_PHASE, it has these terms.
   - The source's image in the lid: s exp(-k Im (reach^2 + 4 D^2)^(1/2)). The factor s is there because the field falls
     faster along the surface than the image does.
   - Waves near grazing, if the structure is `periodic`: s^(3/2) |kD|^-4 (1 + q)^2 exp(-q). The Floquet integral must
     pass between the branch points k and 2 pi j/T - k, and q is the damping of the slowest wave on its path. When they
     meet, q = 0.
   - The absorption of grazing waves over all periods: |kD|^-4.
   - An order that a change of every period sends out, in a derivative: (1 + q) exp(-q), for its damping q.
   - The tail of a guided wave: exp(-2 kappa Re D).
   Loss in the medium bounds the sum by a multiple of exp(-2 Im k Re D). */
static double Reflection(const Absorber *absorber, PetscScalar thickness, bool periodic)
{
  const double k = creal(absorber->design.k), spread = 1 + k * absorber->reach / SPREAD_PHASE;
  const double damping = 2 * fmin(absorber->pinch[0] * cimag(thickness), absorber->pinch[1] * creal(thickness));
  double error = IMAGE_FACTOR * spread *
                 exp(-absorber->lean * k * cimag(csqrt(Square(absorber->reach) + 4 * thickness * thickness)));

  if (periodic)
    error += GRAZING_FACTOR * pow(spread, 1.5) * pow(k * Modulus(thickness), -4) * Square(1 + damping) * exp(-damping);
  if (absorber->absorbsGrazing) error += ABSORPTION_FACTOR * pow(k * Modulus(thickness), -4);
  const double orders = 2 * fmin(absorber->orders[0] * cimag(thickness), absorber->orders[1] * creal(thickness));

  if (isfinite(orders)) error += ORDER_FACTOR * (1 + orders) * exp(-orders);
  if (absorber->tailDecay > 0)
    error += fmin(1, TAIL_FACTOR * absorber->tailDecay / k) * exp(-2 * absorber->tailDecay * creal(thickness));
  return fmin(fmin(error, 1), IMAGE_FACTOR * exp(-2 * cimag(absorber->design.k) * creal(thickness)));
}

double AbsorberError(const Absorber *absorber)
{
  return Reflection(absorber, StretchThickness(absorber->stretch), absorber->couples);
}

void AbsorberSetTail(Absorber *absorber, const Structure *structure, double decay)
{
  const Physics *design = StructureDesign(structure);
  const double k =
      fmin(BindingWavenumber(structure, design), BindingWavenumber(StructureSide(structure, PERI_RIGHT), design));
  const double contrast = fmax(0, Square(k) - Square(creal(absorber->design.k)));

  absorber->tailDecay = decay > 0 && !IsOpaque(absorber->design) ? sqrt(decay * decay + contrast) : 0;
}

/* The weight of a mesh's error at a share of the PML's thickness: the reflection that a lid there would cause. That
   error repeats with the period, so it couples the orders even above a flat surface. */
static double Relevance(const void *context, double share)
{
  const Absorber *absorber = context;

  if (absorber->resolveAll || share == 0) return 1;
  return Clamp(RELEVANCE_MARGIN * Reflection(absorber, share * StretchThickness(absorber->stretch), true),
               LEAST_RELEVANCE, 1);
}

PMLZone AbsorberZone(const Absorber *absorber)
{
  return (PMLZone){absorber->stretch, absorber->design.k, absorber->gap, Relevance, absorber};
}

/* Lowers the pinch to that of one tiling. Half way between two branch points a distance d apart, the vertical
   wavenumber is about (k d)^(1/2). One is k, and the other is 2 pi j/T - k' for the k' of either half space. */
static void FindPinch(const Structure *structure, Absorber *absorber)
{
  const double k = creal(absorber->design.k), spacing = 2 * M_PI / structure->period;

  for (PetscInt half = 0; half < StructureHalves(structure); half++) {
    const PetscScalar sum = absorber->design.k + HalfMedium(StructureDesign(structure), half).k;
    const double orders = floor(creal(sum) / spacing), beyond = fmax(0, creal(sum) - orders * spacing);

    if (orders > 0) absorber->pinch[0] = fmin(absorber->pinch[0], sqrt(k * (beyond + cimag(sum))));
    absorber->pinch[1] = fmin(absorber->pinch[1], sqrt(k * (fmax(0, spacing - beyond) + cimag(sum))));
  }
}

/* FindPinch() at a complex k0. Each vertical wavenumber is then complex too, and this takes the part of it that a PML
   with S = 1 damps. That vanishes straight below a Wood anomaly. */
static void FindComplexPinch(const Structure *structure, PetscScalar detuning, Absorber *absorber)
{
  const double k = creal(absorber->design.k * detuning), spacing = 2 * M_PI / structure->period;

  for (PetscInt half = 0; half < StructureHalves(structure); half++) {
    const Medium other = HalfMedium(StructureDesign(structure), half);
    const PetscScalar sum = (absorber->design.k + other.k) * detuning;
    const double orders = floor(creal(sum) / spacing);
    const PetscScalar beyond = CMPLX(creal(sum) - orders * spacing, fmin(0, cimag(sum)));
    const double loss = sqrt(k * fmax(0, cimag(sum)));

    if (orders > 0) absorber->pinch[0] = fmin(absorber->pinch[0], fmax(loss, cimag(csqrt(k * beyond) * (1 + I))));
    absorber->pinch[1] = fmin(absorber->pinch[1], fmax(loss, creal(csqrt(k * (spacing - beyond)) * (1 + I))));
  }
  absorber->lean = fmin(absorber->lean, cimag(detuning * (1 + I)));
}

/* Lowers `orders` to those of the incident plane waves, and of those that come from the far field's directions. */
static void FindOrders(const Problem *problem, const Structure *tiling, PetscInt half, Absorber *absorber)
{
  for (PetscInt i = 0; i < problem->thetas.count + problem->angles.count; i++) {
    const double theta = i < problem->thetas.count ? problem->thetas.values[i]
                                                   : IncidenceFrom(problem->angles.values[i - problem->thetas.count]);
    const Diffraction wave = DiffractionOf(StructureDesign(tiling), tiling->period, theta);

    for (PetscInt j = 0; j < 2 * 3; j++) {
      const PetscScalar beta = VerticalWavenumber(
          &wave, half, tiling->flat ? 0 : GrazingOrder(&wave, half, j % 2 ? 1 : -1) + j / 2 - 1, NULL);
      double *least = &absorber->orders[cimag(beta) > creal(beta)];

      *least = fmin(*least, fmax(Modulus(beta), NEAREST_ORDER * Modulus(absorber->design.k)));
    }
  }
}

/* Of the plasmon between a medium and one face of the tiling's edges, or of the wave that its law binds; or 0. */
static PetscScalar SurfaceWavenumber(const Structure *structure, Medium medium, PetscInt face)
{
  const Physics *design = StructureDesign(structure);
  const PetscInt law = structure->tile.edges[face / 2].law;

  if (LawIsFinite(design, law)) return BoundWavenumber(design, law, medium, TileMedium(structure, design, face | 1));
  return PlasmonWavenumber(medium, TileMedium(structure, design, face));
}

/* The L at which the tails of lossy waves have exp(-2 kappa L) = exp(-nepers). A plasmon's tail may be so long that the
   plasmon cannot be told from grazing waves near the defect. Then it is enough that the PML does not turn its loss into
   gain. */
static double CoveringLength(const Structure *structure, const Absorber *absorber, double nepers, double longest)
{
  const PetscScalar k = absorber->design.k;
  double length = HasCore(structure, StructureDesign(structure)) ? nepers / (2 * LIKELY_TAIL * creal(k)) : 0;

  for (PetscInt face = 0; face < 2 * structure->tile.count; face++) {
    const PetscScalar plasmon = SurfaceWavenumber(structure, absorber->design, face);
    const PetscScalar square = plasmon * plasmon - k * k;
    const double decay = creal(csqrt(square)), loss = cimag(square) / Modulus(square);

    if (plasmon == 0 || decay == 0) continue;
    const double keepsLoss = fmin(nepers, log(PLASMON_MARGIN / loss)) / (2 * decay);
    length = fmax(length, fmin(nepers / (2 * decay),
                               fmax(SHORTEST_PLASMON * 2 * M_PI / creal(k), keepsLoss < longest ? keepsLoss : 0)));
  }
  return fmin(length, nepers / (2 * cimag(k)));
}

/* The S for a tail exp(-kappa x2) with arg kappa = angle. It decays in the PML only if angle + atan S < pi/2, so atan S
   takes half of the room that is left. */
static double TailStretch(double angle)
{
  return angle > OSCILLATING_ANGLE ? fmax(FLATTEST_S, tan(M_PI_4 - angle / 2)) : 1;
}

/* The greatest arg kappa among the tails of the tiling's plasmons in this medium. It is large on a very lossy metal. */
static double PlasmonAngle(const Structure *structure, Medium medium)
{
  double angle = 0;

  for (PetscInt face = 0; face < 2 * structure->tile.count; face++) {
    const PetscScalar plasmon = SurfaceWavenumber(structure, medium, face);

    if (plasmon != 0) angle = fmax(angle, carg(csqrt(plasmon * plasmon - medium.k * medium.k)));
  }
  return angle;
}

/* Raises L from a quarter of a wavelength until the model meets the target or L reaches its cap, and then covers the
   tails of lossy waves. In a Richardson extrapolation, a pinched PML takes the resolution's length instead. */
static void ChooseLength(const Problem *problem, const Structure *structure, Resolution resolution, bool scatters,
                         Absorber *absorber)
{
  const double target = exp(-resolution.nepers), longest = LongestPML(problem, resolution.level);
  Stretch *stretch = &absorber->stretch;

  for (stretch->L = M_PI_2 / Modulus(absorber->design.k); AbsorberError(absorber) > target;
       stretch->L *= SEARCH_RATIO) {
    const bool needed = Reflection(absorber, StretchThickness(*stretch), false) > target;

    if (needed) absorber->shortest = SEARCH_RATIO * stretch->L;
    absorber->capped =
        Modulus(StretchThickness(*stretch)) > M_SQRT2 * longest * (absorber->pinched && !needed ? PINCHED_SHARE : 1);
    if (absorber->capped) break;
  }
  if (scatters && RulesOf(structure)->hidesGuidedWaves && !IsOpaque(absorber->design)) {
    for (PetscInt side = 0; side < StructureSides(structure); side++)
      absorber->shortest = fmax(absorber->shortest,
                                CoveringLength(StructureSide(structure, side), absorber, resolution.nepers, longest));
    stretch->L = fmax(stretch->L, absorber->shortest);
    stretch->L = fmax(stretch->L, fmin(HIDDEN_TAIL_SHARE * longest,
                                       stretch->L * pow(HIDDEN_TAIL_GROWTH, PetscMax(0, resolution.level - 1))));
  }
  stretch->L *= pow(SEARCH_RATIO, resolution.level); /* so that no two levels share a PML, whatever the model says */
  if (!absorber->pinched || !resolution.length) return;
  stretch->L = resolution.length;
  absorber->capped = false;
  absorber->resolveAll = true;
}

PetscErrorCode AbsorberChoose(const Problem *problem, const Structure *structure, PetscInt half, Resolution resolution,
                              Absorber *absorber)
{
  const Stretch given = resolution.followsUser ? problem->pml : (Stretch){NAN, NAN, NAN, 0};
  const Medium medium = HalfMedium(StructureDesign(structure), half);
  const double greatestS = creal(medium.k) / cimag(medium.k); /* keeps k rho in the first quadrant */
  const bool scatters = structure->differs || problem->sources.count || !problem->thetas.count;
  Stretch *stretch = &absorber->stretch;

  PetscFunctionBegin;
  *absorber = (Absorber){.stretch = given,
                         .design = medium,
                         .pinch = {INFINITY, INFINITY},
                         .orders = {INFINITY, INFINITY},
                         .lean = 1,
                         .neumannLid = resolution.followsUser && problem->lid == PERI_LID_NEUMANN,
                         .resolveAll = !isnan(given.L) || (resolution.followsUser && problem->spectrum),
                         .couples = scatters && !structure->flat,
                         .absorbsGrazing = scatters && problem->power &&
                                           StructureAbsorbsWithoutEnd(structure, StructureDesign(structure))};
  AbsorberSetTail(absorber, structure, resolution.tailDecay);
  PetscCall(AbsorberChooseHeight(problem, structure, half, resolution, absorber));
  if (!scatters) absorber->reach = 0;
  for (PetscInt side = 0; side < StructureSides(structure); side++) {
    if (resolution.detunings[0] == 0) FindPinch(StructureSide(structure, side), absorber);
    if (problem->changesGuides && scatters) FindOrders(problem, StructureSide(structure, side), half, absorber);
    for (PetscInt i = 0; i < LENGTH(resolution.detunings) && resolution.detunings[i] != 0; i++)
      FindComplexPinch(StructureSide(structure, side), resolution.detunings[i], absorber);
  }
  absorber->pinched = resolution.extrapolates && absorber->couples &&
                      fmin(absorber->pinch[0], absorber->pinch[1]) < PINCHED * creal(medium.k);
  if (isnan(given.S)) stretch->S = resolution.independent ? INDEPENDENT_S : 1;
  if (isnan(given.S) && WantsModes(problem)) {
    const double angle =
        fmax(PlasmonAngle(structure, medium), PlasmonAngle(StructureSide(structure, PERI_RIGHT), medium));

    stretch->S *= TailStretch(fmax(angle, resolution.tailAngle));
  }
  while (!isnan(given.L) && isnan(given.S) && stretch->S < STEEPEST_S &&
         AbsorberError(absorber) > exp(-resolution.nepers))
    stretch->S *= SEARCH_RATIO;
  stretch->S = fmin(stretch->S, greatestS);
  if (isnan(given.L)) ChooseLength(problem, structure, resolution, scatters, absorber);
  if (isnan(given.L) && problem->fields.critical > 0 && !NeedsPML(problem, structure)) {
    stretch->L = fmin(stretch->L, IDLE_LENGTH * 2 * M_PI / structure->greatestWavenumber);
    absorber->capped = false;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
