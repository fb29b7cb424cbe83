/* Samples the response on the region's contour, and fits a rational function to it, until new samples agree with the
   fit. By Cauchy's theorem the two then have the same poles within, but for any whose residue is below that misfit.
   Each new pair of samples is taken where the last two fits differ most. If they never agree, the region is divided. */
#include "search.h"
#include "base/ranks.h"
#include "numerics/loewner.h"
#include "numerics/singular.h"

/* These are empirical. */
#define FIRST_SAMPLES 4
#define MOST_SAMPLES 32
#define CONTOUR_POINTS 96    /* about so many, among which the samples are chosen */
#define MISFIT 1e-5          /* relative, that the fit may have on the contour */
#define NOISE 1e-10          /* see PoleSumFit() */
#define WEAKEST (3 * MISFIT) /* the least strength of a pole */
#define SAME_CLUSTER 3e-5    /* the relative distance in k0 */

#define AT_BRANCH_POINT                                                                                                \
  1e-4                      /* in t. A wave that grazes a flat surface freely has a pole there, and is no resonance    \
                             */
#define WORST_CONDITION 1e6 /* of a cluster's residues */
#define NARROWEST 5e-4      /* the relative size of a region that is not divided again */
#define TALLEST 3           /* its depth over its width, from which a region loses its lower part instead */
#define STALLED_SAMPLES 14  /* from which a fit that still has the next misfit is examined for a cut */
#define STALLED_MISFIT 1e-3
#define FEWEST_IN_STRING 3 /* of the poles that stand for a cut */
#define STRING_SHARE 0.75  /* of the restless poles, that must lie in its wedge */
#define WIDEST_MARGIN 5e-3 /* of that wedge, relative to k0 */
#define SPLIT_SHARE 0.4863 /* near a half, but far from simple fractions, at which a pole may lie */

#define MOST_POINTS (4 * CONTOUR_POINTS)

typedef struct {
  const Response *response;
  Region region;
  PetscInt pointCount, count;
  PetscScalar contour[MOST_POINTS], places[MOST_SAMPLES]; /* in t */
  Block samples;
  PoleSum fit, earlier;
} Search;

static void SearchDestroy(Search *search)
{
  (void)BlockDestroy(&search->samples);
  (void)PoleSumDestroy(&search->fit);
  (void)PoleSumDestroy(&search->earlier);
}

/* Adds points from `start` up to `end`, which are values of k0, at most a step apart in t. */
static void Trace(Search *search, PetscScalar start, PetscScalar end, double step)
{
  const PetscScalar t = RegionVariable(&search->region, start), middle = (start + end) / 2;

  if (Modulus(RegionVariable(&search->region, end) - t) > step) {
    Trace(search, start, middle, step);
    Trace(search, middle, end, step);
  } else if (search->pointCount < MOST_POINTS && Modulus(ccos(t)) > step / 4) search->contour[search->pointCount++] = t;
}

static void TraceContour(Search *search)
{
  const Region *region = &search->region;
  double length = 0;

  for (PetscInt i = 0; i < region->count; i++)
    length += Modulus(RegionVariable(region, region->corners[(i + 1) % region->count]) -
                      RegionVariable(region, region->corners[i]));
  for (PetscInt i = 0; i < region->count; i++)
    Trace(search, region->corners[i], region->corners[(i + 1) % region->count], M_SQRT2 * length / CONTOUR_POINTS);
}

static Block Sample(const Search *search, PetscInt i)
{
  return BlockShare(search->samples, i, MOST_SAMPLES);
}

/* |fit - value|/|value| */
static double Misfit(const PoleSum *fit, PetscScalar t, Block value)
{
  PetscScalar entries[PROBING_SUMS * PROBING_SUMS];
  const Block difference = BlockOfArray(entries, PROBING_SUMS, PROBING_SUMS);

  PoleSumEvaluate(fit, t, NULL, difference);
  BlockAdd(-1, value, difference);
  return BlockNorm(difference) / (BlockNorm(value) + DBL_MIN);
}

/* How far the last two fits differ at each point of the contour, or 1 before there are two. */
static void Compare(const Search *search, double differences[])
{
  PetscScalar entries[PROBING_SUMS * PROBING_SUMS];
  const Block value = BlockOfArray(entries, PROBING_SUMS, PROBING_SUMS);

  for (PetscInt i = 0; i < search->pointCount; i++) {
    PoleSumEvaluate(&search->fit, search->contour[i], NULL, value);
    differences[i] = search->count > FIRST_SAMPLES ? fmin(Misfit(&search->earlier, search->contour[i], value), 1) : 1;
  }
}

/* The first sample is the highest, and so is far from the poles. The others are Leja points, weighted by the
   differences: those count for all samples up to the last pair, so only later ones need a factor of their own. */
static PetscScalar NextPlace(const Search *search, const double differences[])
{
  const PetscInt first = search->count > FIRST_SAMPLES + 1 ? search->count / 2 * 2 : 0;
  PetscScalar best = 0;
  double most = -INFINITY;

  for (PetscInt i = 0; i < search->pointCount; i++) {
    const PetscScalar t = search->contour[i];
    double merit = search->count ? differences[i] + DBL_EPSILON : cimag(RegionK0(&search->region, t));

    for (PetscInt j = 0; j < search->count; j++)
      merit *= j < first ? t != search->places[j] : Modulus(t - search->places[j]);
    if (merit > most) best = t;
    most = fmax(most, merit);
  }
  return best;
}

/* Takes two more samples, and fits again. `misfit` is that of the fit before, at those two; infinite after a
   failure. */
static PetscErrorCode Extend(Search *search, double *misfit)
{
  MPI_Comm comm = PetscObjectComm(search->response->problem->owner);
  double differences[MOST_POINTS];
  bool solved = true;

  PetscFunctionBegin;
  Compare(search, differences);
  *misfit = 0;
  for (PetscInt i = 0; i < 2 && solved; i++, search->count++) {
    PetscScalar t = NextPlace(search, differences);

    AgreeOn(comm, t);
    search->places[search->count] = t;
    PetscCall(ResponseMatrix(search->response, RegionK0(&search->region, t), Sample(search, search->count), &solved));
    *misfit = solved ? fmax(*misfit, Misfit(&search->fit, t, Sample(search, search->count))) : INFINITY;
  }
  AgreeOn(comm, *misfit);
  PetscCall(
      PetscInfo(NULL, "samples %d and %d miss the fit by %g\n", (int)search->count - 1, (int)search->count, *misfit));
  if (!solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PoleSumDestroy(&search->earlier));
  search->earlier = search->fit;
  search->fit = (PoleSum){0};
  PetscCall(
      PoleSumFit(search->places, BlockColumns(search->samples, 0, search->count * PROBING_SUMS), NOISE, &search->fit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static double Diameter(const Search *search)
{
  double diameter = 0;

  for (PetscInt i = 0; i < search->pointCount; i++)
    diameter = fmax(diameter, Modulus(search->contour[i] - search->contour[0]));
  return diameter;
}

static double Strength(const Search *search, PetscInt j)
{
  double size = INFINITY;

  for (PetscInt i = 0; i < search->count; i++) size = fmin(size, BlockNorm(Sample(search, i)));
  return PoleSumResidue(&search->fit, j) / (size * Diameter(search));
}

static bool IsCandidate(const Search *search, PetscInt j, double doubt)
{
  const PetscScalar t = PoleSumPole(&search->fit, j), k0 = RegionK0(&search->region, t);

  return fabs(creal(t)) < M_PI_2 && Modulus(ccos(t)) > AT_BRANCH_POINT &&
         RegionDistance(&search->region, k0) < (SEARCH_ERROR + doubt) * creal(k0) && Strength(search, j) > WEAKEST;
}

/* Marks the poles that a chain of close ones links to pole j, and returns their number. */
static PetscInt Gather(const Search *search, PetscInt j, bool members[])
{
  const PetscScalar t = PoleSumPole(&search->fit, j);
  const double reach = SAME_CLUSTER * Modulus(RegionK0(&search->region, t) / RegionRate(&search->region, t));
  PetscInt count = 1;

  members[j] = true;
  for (PetscInt i = 0; i < search->fit.rates.rows; i++)
    if (!members[i] && Modulus(PoleSumPole(&search->fit, i) - t) < fmin(reach, Modulus(ccos(t))) &&
        Strength(search, i) > WEAKEST)
      count += Gather(search, i, members);
  return count;
}

/* `distinct` is false if the residues are not independent. */
static PetscErrorCode Describe(const Search *search, const bool members[], Cluster *cluster, bool *distinct)
{
  enum { SPARE = 4 }; /* see BlockCreate() */
  const PoleSum *fit = &search->fit;
  PetscScalar storage[3][PROBING_SUMS * PROBING_SUMS + SPARE];
  const Block columns = BlockOfArray(storage[0], PROBING_SUMS, cluster->count),
              rows = BlockOfArray(storage[1], cluster->count, PROBING_SUMS),
              rest = BlockOfArray(storage[2], PROBING_SUMS, PROBING_SUMS);
  const Block left = BlockOfArray(cluster->left, cluster->count, PROBING_SUMS),
              right = BlockOfArray(cluster->right, PROBING_SUMS, cluster->count);
  double conditions[2];

  PetscFunctionBegin;
  for (PetscInt j = 0, i = 0; j < fit->rates.rows; j++) {
    const double scale = BlockNorm(BlockColumns(fit->left, j, 1));

    if (!members[j]) continue;
    cluster->places[i] = PoleSumPole(fit, j);
    cluster->strength = fmin(cluster->strength, Strength(search, j));
    BlockCopy(1 / scale, BlockColumns(fit->left, j, 1), BlockColumns(columns, i, 1));
    BlockCopy(scale / fit->rates.values[j], BlockRows(fit->right, j, 1), BlockRows(rows, i++, 1));
  }
  for (PetscInt j = 0; j < fit->rates.rows; j++)
    if (!members[j] && Strength(search, j) > WEAKEST)
      cluster->radius = fmin(cluster->radius, Modulus(PoleSumPole(fit, j) - cluster->places[0]));
  PetscCall(PseudoInverse(columns, left, &conditions[0]));
  PetscCall(PseudoInverse(rows, right, &conditions[1]));
  *distinct = conditions[0] < WORST_CONDITION && conditions[1] < WORST_CONDITION;
  PoleSumEvaluate(fit, cluster->places[0], members, rest);
  PetscCall(BlockMultiply(1, left, rest, 0, rows));
  PetscCall(BlockMultiply(1, rows, right, 0, BlockOfArray(cluster->regular, cluster->count, cluster->count)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Omit(Region region, PetscScalar tip, Candidates *candidates)
{
  PetscFunctionBegin;
  Append(candidates->omissions, candidates->omissionCount, ((Omission){region, tip}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Collect(const Search *search, double doubt, Candidates *candidates)
{
  bool taken[MOST_SAMPLES * PROBING_SUMS] = {false};

  PetscFunctionBegin;
  for (PetscInt j = 0; j < search->fit.rates.rows; j++) {
    bool members[LENGTH(taken)] = {false}, distinct = false;

    if (taken[j] || !IsCandidate(search, j, doubt)) continue;
    Cluster cluster = {search->region, Gather(search, j, members), .radius = Diameter(search), .strength = INFINITY};

    for (PetscInt i = 0; i < LENGTH(taken); i++) taken[i] |= members[i];
    if (cluster.count < PROBING_SUMS) PetscCall(Describe(search, members, &cluster, &distinct));
    if (distinct) Append(candidates->clusters, candidates->count, cluster);
    else PetscCall(Omit(RegionAround(RegionK0(&search->region, PoleSumPole(&search->fit, j))), NAN, candidates));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the first rank's findings to every rank's candidates. */
static PetscErrorCode ShareFindings(MPI_Comm comm, const Candidates *own, Candidates *candidates)
{
  PetscInt counts[] = {own->count, own->omissionCount};

  PetscFunctionBegin;
  AgreeOn(comm, counts);
  for (PetscInt i = 0; i < counts[0]; i++) {
    Append(candidates->clusters, candidates->count, i < own->count ? own->clusters[i] : (Cluster){.count = 0});
    AgreeOn(comm, candidates->clusters[candidates->count - 1]);
  }
  for (PetscInt i = 0; i < counts[1]; i++) {
    Append(candidates->omissions, candidates->omissionCount,
           i < own->omissionCount ? own->omissions[i] : (Omission){.tip = 0});
    AgreeOn(comm, candidates->omissions[candidates->omissionCount - 1]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Lists the k0 of the fit's poles within the region that the fit before did not have. Returns their number. */
static PetscInt FindRestless(const Search *search, PetscScalar poles[])
{
  PetscInt count = 0;

  for (PetscInt j = 0; j < search->fit.rates.rows; j++) {
    const PetscScalar k0 = RegionK0(&search->region, PoleSumPole(&search->fit, j));
    bool restless = IsCandidate(search, j, 0);

    for (PetscInt i = 0; i < search->earlier.rates.rows && restless; i++)
      restless = Modulus(RegionK0(&search->region, PoleSumPole(&search->earlier, i)) - k0) > SEARCH_ERROR * creal(k0);
    if (restless) poles[count++] = k0;
  }
  return count;
}

/* Where two modes of a guide meet, a band has an edge within the zone. A fit stands for its cut by a string of poles,
   which move from one fit to the next and crowd toward the edge. The wedge has no margin if there is no such string. */
static Wedge FindCut(const Search *search)
{
  PetscScalar poles[MOST_SAMPLES * PROBING_SUMS], top = -I * DBL_MAX;
  const PetscInt count = FindRestless(search, poles);
  double spacing = INFINITY;
  PetscInt within = 0;

  for (PetscInt i = 0; i < count; i++)
    if (cimag(poles[i]) > cimag(top) && cimag(poles[i]) < 0) top = poles[i];
  for (PetscInt i = 0; i < count; i++)
    if (poles[i] != top) spacing = fmin(spacing, Modulus(poles[i] - top));
  if (count < FEWEST_IN_STRING || search->response->side != IN_ROW || creal(top) == 0) return (Wedge){0};
  const Wedge wedge = {CMPLX(creal(top), fmin(0, cimag(top) + spacing)),
                       Clamp(spacing, NARROWEST * creal(top), WIDEST_MARGIN * creal(top))};
  const Region part = RegionInWedge(search->region, wedge);

  for (PetscInt i = 0; i < count; i++) within += RegionDistance(&part, poles[i]) < 0;
  return within >= STRING_SHARE * count ? wedge : (Wedge){0};
}

static PetscErrorCode Attempt(const Response *response, Region region, double doubt, Candidates *candidates, bool *done,
                              Wedge *cut)
{
  Owned(SearchDestroy) Search search = {.response = response, .region = region};
  Owned(CandidatesDestroy) Candidates own = {0};
  double misfit = 1;

  PetscFunctionBegin;

  TraceContour(&search);
  PetscCall(BlockCreate(PROBING_SUMS, MOST_SAMPLES * PROBING_SUMS, &search.samples));
  *done = search.pointCount < MOST_SAMPLES;
  while (!*done && isfinite(misfit) && cut->margin == 0 && search.count < MOST_SAMPLES) {
    PetscCall(Extend(&search, &misfit));
    *done = search.count > FIRST_SAMPLES && misfit < MISFIT;
    if (search.count >= STALLED_SAMPLES && misfit > STALLED_MISFIT) *cut = FindCut(&search);
    AgreeOn(PetscObjectComm(response->problem->owner), *cut);
  }
  if (*done) PetscCall(Collect(&search, doubt, &own));
  PetscCall(ShareFindings(PetscObjectComm(response->problem->owner), &own, candidates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every part keeps some of its contour above the real axis, where the outgoing waves are not in doubt. So a fit fails
   if the samples below lie on another sheet. */
PetscErrorCode SearchRegion(const Response *response, Region region, double doubt, Candidates *candidates)
{
  PetscScalar low, high;
  Wedge cut = {0};
  bool done = false;

  PetscFunctionBegin;
  if (!RegionClip(region, 0, -1).count) PetscFunctionReturn(PETSC_SUCCESS);
  RegionBounds(&region, &low, &high);
  PetscCall(PetscInfo(NULL, "searching from %g%+gi to %g%+gi\n", creal(low), cimag(low), creal(high), cimag(high)));
  PetscCall(Attempt(response, region, doubt, candidates, &done, &cut));
  if (done) PetscFunctionReturn(PETSC_SUCCESS);
  const double width = creal(high - low);

  if (cut.margin > 0) {
    PetscCall(Omit(RegionInWedge(region, cut), cut.tip, candidates));
    for (PetscInt sign = -1; sign <= 1; sign += 2)
      PetscCall(SearchRegion(response, RegionBesideWedge(region, cut, sign), doubt, candidates));
  } else if (fmax(width, -cimag(low)) < NARROWEST * creal(high)) PetscCall(Omit(region, NAN, candidates));
  else if (-cimag(low) > TALLEST * width) {
    PetscCall(Omit(RegionClip(region, I * cimag(low) / TALLEST, -1), NAN, candidates));
    PetscCall(SearchRegion(response, RegionClip(region, I * cimag(low) / TALLEST, 1), doubt, candidates));
  } else
    for (PetscInt half = 0; half < 2; half++)
      PetscCall(SearchRegion(
          response, RegionClip(RegionClip(region, low + SPLIT_SHARE * width, half ? -I : I), I * width / 2, -1), doubt,
          candidates));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CandidatesDestroy(Candidates *candidates)
{
  PetscFunctionBegin;

  PetscCall(PetscFree(candidates->clusters));
  PetscCall(PetscFree(candidates->omissions));
  *candidates = (Candidates){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}
