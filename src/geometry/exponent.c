/* Solves Laplace's equation round a vertex. Across a sector of opening a, (u, p du/dphi / nu) is multiplied by
   [cos nu a, sin nu a / p; -p sin nu a, cos nu a]. */
#include "exponent.h"

#define DOUBLE_ROOT_ERROR 1e-7 /* how closely the secant method finds a double root */
#define LARGEST_EXPONENT 2.9   /* from which a vertex counts as regular; empirical */

/* What an edge's law is like for Laplace's equation. */
typedef enum { LIMIT_CONTINUOUS, LIMIT_DIRICHLET, LIMIT_NEUMANN } Limit;

/* Consecutive sectors, from one wall or sheet to the next, or all the way round. */
typedef struct {
  const Physics *physics;
  const Sector *sectors;
  PetscInt component, total, first, count;
  Limit ends[2];
  double parity; /* for two sectors alone: 1 or -1 selects the modes of one symmetry. Otherwise 0 */

  Exponents *found; /* where all zeros are wanted, or NULL */
  bool damped;      /* see Turn() */
} SectorRun;

static PetscScalar Weight(const SectorRun *run, PetscInt i)
{
  return RegionMedium(run->physics, run->sectors[(run->first + i) % run->total].region).p[run->component];
}

/* The cosine and sine of nu times an angle. Damped, they are times exp(i nu span), which leaves the zeros as they are
   and takes away the growth with Im nu that would draw every search to the real axis. */
static void Turn(const SectorRun *run, PetscScalar nu, double angle, double span, PetscScalar *cosine,
                 PetscScalar *sine)
{
  const PetscScalar on = run->damped ? cexp(I * nu * (span + angle)) : 0,
                    back = run->damped ? cexp(I * nu * (span - angle)) : 0;

  *cosine = run->damped ? (on + back) / 2 : ccos(nu * angle);
  *sine = run->damped ? I * (back - on) / 2 : csin(nu * angle);
}

/* The function of nu whose zeros are the exponents, with its trivial zero at nu = 0 divided out. Between two walls it
 * is the trace that must vanish at the last, for the one that does not at the first, and round a whole turn the trace
 * of the transfer matrix less 2. */
static PetscScalar Characteristic(const SectorRun *run, PetscScalar nu)
{
  PetscScalar transfer[2][2] = {{1, 0}, {0, 1}}, cosine, sine, half;
  const PetscScalar zero = run->damped ? nu / (nu + I) : nu;
  double span = 0;

  if (run->parity != 0) {
    const PetscScalar one = Weight(run, 0), other = Weight(run, 1);

    Turn(run, nu, M_PI, M_PI, &cosine, &half);
    Turn(run, nu, M_PI - run->sectors->opening, M_PI, &cosine, &sine);
    return (half * (one + other) - run->parity * (one - other) * sine) / zero;
  }
  for (PetscInt i = 0; i < run->count; i++) {
    const Sector *sector = &run->sectors[(run->first + i) % run->total];
    const PetscScalar p = Weight(run, i);

    Turn(run, nu, sector->opening, sector->opening, &cosine, &sine);
    span += sector->opening;
    for (PetscInt j = 0; j < 2; j++) {
      const PetscScalar value = transfer[0][j], flux = transfer[1][j];

      transfer[0][j] = cosine * value + sine / p * flux;
      transfer[1][j] = cosine * flux - sine * p * value;
    }
  }
  if (run->ends[0] == LIMIT_CONTINUOUS)
    return (transfer[0][0] + transfer[1][1] - (run->damped ? 2 * cexp(I * nu * span) : 2)) / (zero * zero);
  return transfer[run->ends[1] == LIMIT_NEUMANN][run->ends[0] == LIMIT_DIRICHLET] /
         (run->ends[0] == run->ends[1] ? zero : 1);
}

#define FIRST_STEP 1e-3  /* in nu; this and the next three are empirical */
#define LONGEST_STEP 0.5 /* so that the iteration stays with a root near its start */
#define MOST_STEPS 60    /* from one start */
#define DIVERGED 20      /* the modulus of nu at which a start is given up */
#define ROOT_ERROR 1e-13 /* of a simple root */
#define HIGHEST 2000     /* the Im nu up to which a damped search goes, as a wedge's grows like one over its opening */

/* A zero with Re nu >= 0, by the secant method from the given nu. Infinite if that does not converge. */
static PetscScalar Root(const SectorRun *run, PetscScalar nu)
{
  PetscScalar step = FIRST_STEP, before = Characteristic(run, nu - step);

  for (PetscInt iteration = 0; iteration < MOST_STEPS && Modulus(nu) < (run->damped ? HIGHEST : DIVERGED);
       iteration++) {
    const PetscScalar value = Characteristic(run, nu);
    const double scale = run->damped ? fmax(1, cimag(nu)) : 1;

    step = value == 0 ? 0 : step * value / (before - value);
    if (Modulus(step) > scale * LONGEST_STEP) step *= scale * LONGEST_STEP / Modulus(step);
    nu += step;
    before = value;
    if (run->damped && cimag(nu) < -0.5) break; /* where damping adds a zero, at -i */
    if (Modulus(step) < scale * ROOT_ERROR) return creal(nu) < 0 ? -nu : nu;
  }
  return INFINITY;
}

static PetscScalar Lesser(PetscScalar one, PetscScalar other)
{
  return creal(other) < creal(one) ? other : one;
}

/* Adds a zero in its place, unless the list has it or it is whole. */
static void Record(Exponents *found, PetscScalar nu)
{
  if (!isfinite(creal(nu)) || (creal(nu) > 0.5 && Modulus(nu - rint(creal(nu))) < DOUBLE_ROOT_ERROR)) return;
  for (PetscInt i = 0; i < found->count; i++)
    if (fmin(Modulus(nu - found->values[i]), Modulus(nu + found->values[i])) < DOUBLE_ROOT_ERROR) return;
  if (found->count < MOST_EXPONENTS) found->values[found->count++] = INFINITY;
  for (PetscScalar *place = found->values; place < found->values + found->count; place++)
    if (creal(nu) < creal(*place)) {
      const PetscScalar displaced = *place;

      *place = nu;
      nu = displaced;
    }
}

#define START_RATIO 1.7 /* between the imaginary parts of further starts; this and the next are empirical */
#define WIDE_SEARCH 5   /* the Im nu up to which starts lie off the imaginary axis too */

/* A list of all zeros takes more starts than the least one does. With each zero goes its opposite, so the upper half
   plane is enough. */
static void RecordComplexRoots(SectorRun run)
{
  static const double offsets[] = {0.05, -0.7, 0.7, -1.8, 1.8};
  double height = 0.2;

  run.damped = true;
  while (height < HIGHEST / 2.0) {
    for (PetscInt i = 0; i < (height < WIDE_SEARCH ? LENGTH(offsets) : 1); i++)
      Record(run.found, Root(&run, CMPLX(offsets[i], height)));
    height *= START_RATIO;
  }
}

/* The zero of least real part that is not a positive whole number. The starts lie along the real axis, and along the
   imaginary one for the corners of metals. */
static PetscScalar SearchLeastRoot(const SectorRun *run)
{
  static const PetscScalar starts[] = {0.15 + 0.01 * I, 0.4 + 0.01 * I, 0.65 + 0.01 * I, 0.9 + 0.01 * I,
                                       1.15 + 0.01 * I, 1.5 + 0.01 * I, 1.85 + 0.01 * I, 2.4 + 0.01 * I,
                                       0.02 + 0.2 * I,  0.02 + 0.8 * I, 0.02 + 2 * I,    0.02 + 5 * I};
  PetscScalar least = INFINITY;

  for (PetscInt i = 0; i < LENGTH(starts); i++) {
    const PetscScalar nu = Root(run, starts[i]);

    if (creal(nu) < 0.5 || Modulus(nu - rint(creal(nu))) > (run->parity != 0 ? ROOT_ERROR : DOUBLE_ROOT_ERROR))
      least = Lesser(least, nu);
    if (run->found) Record(run->found, nu);
  }
  if (run->found) RecordComplexRoots(*run);
  return least;
}

#define KEPT_ROOTS 16

/* All that Characteristic() depends on. */
typedef struct {
  PetscInt count;
  Limit ends[2];
  double parity, openings[MOST_SECTORS];
  PetscScalar weights[MOST_SECTORS];
  bool wantsAll;
} RunNumbers;

static bool AreSame(const RunNumbers *one, const RunNumbers *other)
{
  bool same = one->count == other->count && one->ends[0] == other->ends[0] && one->ends[1] == other->ends[1] &&
              one->parity == other->parity && one->wantsAll == other->wantsAll;

  for (PetscInt i = 0; i < one->count && same; i++)
    same = one->openings[i] == other->openings[i] && one->weights[i] == other->weights[i];
  return same;
}

typedef struct {
  RunNumbers asked;
  PetscScalar least;
  Exponents all; /* where they were asked for */
} KeptRoots;

/* A solve asks about the same few corners many times, so the last answers are kept. */
static const KeptRoots *RootsOfRun(SectorRun run)
{
  static KeptRoots kept[KEPT_ROOTS];
  static PetscInt last;
  RunNumbers numbers = {
      .count = run.count, .ends = {run.ends[0], run.ends[1]}, .parity = run.parity, .wantsAll = run.found != NULL};

  for (PetscInt i = 0; i < run.count; i++) {
    numbers.openings[i] = run.sectors[(run.first + i) % run.total].opening;
    numbers.weights[i] = Weight(&run, i);
  }
  for (PetscInt i = 0; i < KEPT_ROOTS; i++)
    if (AreSame(&kept[i].asked, &numbers)) return &kept[i];
  last = (last + 1) % KEPT_ROOTS;
  kept[last] = (KeptRoots){.asked = numbers};
  if (run.found) run.found = &kept[last].all;
  kept[last].least = SearchLeastRoot(&run);
  return &kept[last];
}

static PetscScalar LeastRoot(const SectorRun *run)
{
  const KeptRoots *roots = RootsOfRun(*run);

  for (PetscInt i = 0; run->found && i < roots->all.count; i++) Record(run->found, roots->all.values[i]);
  return roots->least;
}

/* Whether p differs among the run's media. */
static bool RunJumps(const SectorRun *run)
{
  for (PetscInt i = 0; i < run->count; i++)
    for (PetscInt j = 0; j < i; j++)
      if (Weight(run, i) != 0 && Weight(run, j) != 0 && Weight(run, i) != Weight(run, j)) return true;
  return false;
}

bool WeightJumps(const Physics *physics, PetscInt count, const Sector sectors[])
{
  for (PetscInt component = 0; component < physics->components; component++)
    if (RunJumps(&(SectorRun){physics, sectors, component, count, .count = count})) return true;
  return false;
}

/* A finite law, with the coefficient a, has one limit well within the distance 1/|a| of the vertex, and another `far`
   beyond it. */
static Limit LimitOfLaw(const Physics *physics, PetscInt number, PetscInt component, bool far)
{
  const EdgeLaw *law = &physics->laws[number][component];

  if (LawMedium(physics, number).coefficients[component] == 0)
    return !LawHasTrace(law, FACE_FRONT, TRACE_VALUE) ? LIMIT_DIRICHLET
           : LawHasTrace(law, FACE_FRONT, TRACE_FLUX) ? LIMIT_CONTINUOUS
                                                      : LIMIT_NEUMANN;
  if (law->faces == 2 && law->kinds[1] == TRACE_VALUE) return far ? LIMIT_CONTINUOUS : LIMIT_NEUMANN;
  return far ? LIMIT_DIRICHLET : law->faces == 2 ? LIMIT_CONTINUOUS : LIMIT_NEUMANN;
}

/* Where u vanishes at both ends and p is the same throughout, nu is pi over the angle. If that is whole, it must not
   hide the other component's. */
static PetscScalar ExponentOfRun(const SectorRun *run)
{
  double opening = 0;

  if (run->ends[0] != LIMIT_DIRICHLET || run->ends[1] != LIMIT_DIRICHLET || RunJumps(run)) return LeastRoot(run);
  for (PetscInt i = 0; i < run->count; i++) opening += run->sectors[(run->first + i) % run->total].opening;
  if (run->found) Record(run->found, M_PI / opening);
  return run->physics->components > 1 && fabs(remainder(M_PI / opening, 1)) < DOUBLE_ROOT_ERROR ? INFINITY
                                                                                                : M_PI / opening;
}

static PetscScalar ExponentOfWholeTurn(SectorRun run)
{
  run.count = run.total;
  if (!RunJumps(&run) || (run.total == 2 && fabs(run.sectors->opening - M_PI) <= NO_TURN)) return INFINITY;
  if (run.total > 2) return LeastRoot(&run);
  run.parity = 1;
  const PetscScalar even = LeastRoot(&run);

  run.parity = -1;
  return Lesser(even, LeastRoot(&run));
}

/* `whole` has no first sector or count yet. */
static PetscScalar ExponentInLimit(SectorRun whole, bool far)
{
  PetscScalar least = INFINITY;
  Limit limits[MOST_SECTORS];
  bool isCut = false;

  for (PetscInt i = 0; i < whole.total; i++)
    limits[i] = LimitOfLaw(whole.physics, whole.sectors[i].law, whole.component, far);
  for (PetscInt i = 0; i < whole.total; i++) {
    SectorRun run = whole;

    if (limits[i] == LIMIT_CONTINUOUS || whole.sectors[i].region == CONDUCTOR) continue;
    isCut = true;
    run.first = i;
    run.ends[0] = limits[i];
    do run.ends[1] = limits[(i + ++run.count) % whole.total];
    while (run.ends[1] == LIMIT_CONTINUOUS);
    least = Lesser(least, ExponentOfRun(&run));
  }
  return isCut ? least : ExponentOfWholeTurn(whole);
}

bool HasFiniteLaw(const Physics *physics, PetscInt count, const Sector sectors[])
{
  for (PetscInt i = 0; i < count; i++)
    if (LawIsFinite(physics, sectors[i].law)) return true;
  return false;
}

PetscScalar VertexExponent(const Physics *physics, PetscInt count, const Sector sectors[])
{
  PetscScalar least = INFINITY;

  for (PetscInt component = 0; component < physics->components; component++)
    for (PetscInt far = 0; far <= HasFiniteLaw(physics, count, sectors); far++)
      least = Lesser(least, ExponentInLimit((SectorRun){physics, sectors, component, .total = count}, far));
  return creal(least) < LARGEST_EXPONENT ? least : REGULAR;
}

void VertexExponents(const Physics *physics, PetscInt count, const Sector sectors[], Exponents *exponents)
{
  exponents->count = 0;
  for (PetscInt component = 0; component < physics->components; component++)
    (void)ExponentInLimit((SectorRun){physics, sectors, component, .total = count, .found = exponents}, false);
  while (exponents->count && creal(exponents->values[exponents->count - 1]) >= LARGEST_EXPONENT) exponents->count--;
}
