/* Evaluates, cuts and differentiates Chebyshev arcs. */
#include "arc.h"

Arc ArcLine(PetscScalar start, PetscScalar end)
{
  return (Arc){.start = start, .end = end, .span = Modulus(end - start), .terms = 2, .series = {0, (end - start) / 2}};
}

static void Trim(Arc *arc, double noise)
{
  while (arc->terms > 2 && Modulus(arc->series[arc->terms - 1]) <= noise) arc->series[--arc->terms] = 0;
}

double ArcSamplePlace(PetscInt j)
{
  return Square(sin(M_PI_2 * j / (ARC_TERMS - 1)));
}

Arc ArcThrough(const PetscScalar values[], double noise)
{
  enum { LAST = ARC_TERMS - 1 };
  Arc arc = {.terms = ARC_TERMS};
  double cosines[2 * LAST];

  for (PetscInt j = 0; j < 2 * LAST; j++) cosines[j] = cos(M_PI * j / LAST);
  for (PetscInt n = 1; n <= LAST; n++) {
    for (PetscInt j = 0; j <= LAST; j++)
      arc.series[n] += (j % LAST ? 2.0 : 1.0) * cosines[n * (LAST - j) % (2 * LAST)] * (values[j] - values[LAST / 2]);
    arc.series[n] /= n == LAST ? 2 * LAST : LAST;
  }
  Trim(&arc, noise);
  ArcSetEnds(&arc, values[0], values[LAST]);
  return arc;
}

/* Expands T_n(scale x + centre) by its recurrence. Unlike resampling, this puts no noise in the high terms, which
   ArcBulge() would magnify. */
static void Compose(const Arc *arc, double scale, double centre, PetscScalar series[])
{
  double store[2][ARC_TERMS + 1] = {{1}, {centre, scale}};

  series[1] = scale * arc->series[1];
  for (PetscInt n = 2; n < arc->terms; n++) {
    double *next = store[n % 2];
    const double *current = store[1 - n % 2];

    next[0] = 2 * centre * current[0] + scale * current[1] - next[0];
    next[1] = 2 * centre * current[1] + scale * (2 * current[0] + current[2]) - next[1];
    for (PetscInt j = 2; j <= n; j++)
      next[j] = 2 * centre * current[j] + scale * (current[j - 1] + current[j + 1]) - next[j];
    for (PetscInt j = 1; j <= n; j++) series[j] += next[j] * arc->series[n];
  }
}

#define NEGLIGIBLE_TERM 1e-17 /* relative to the linear term: well below rounding */

Arc ArcPart(const Arc *arc, double from, double to)
{
  Arc part = {.start = ArcPoint(arc, from), .end = ArcPoint(arc, to), .terms = arc->terms};

  part.span = arc->span * fabs(to - from);
  Compose(arc, to - from, from + to - 1, part.series);
  Trim(&part, NEGLIGIBLE_TERM * Modulus(part.series[1]));
  return part;
}

Arc ArcMoved(const Arc *arc, PetscScalar shift)
{
  Arc moved = *arc;

  moved.start += shift;
  moved.end += shift;
  return moved;
}

void ArcSetEnds(Arc *arc, PetscScalar start, PetscScalar end)
{
  arc->start = start;
  arc->end = end;
  arc->series[1] = (end - start) / 2;
  for (PetscInt n = 3; n < arc->terms; n += 2) arc->series[1] -= arc->series[n];
}

/* (z(s1) - z(s0)) / (s1 - s0), from the recurrence of the divided differences of T_n. */
static PetscScalar DividedDifference(const Arc *arc, double s0, double s1)
{
  const double x = 2 * s1 - 1, y = 2 * s0 - 1;
  double value = y, valueBefore = 1, difference = 1, differenceBefore = 0;
  PetscScalar sum = arc->series[1];

  for (PetscInt n = 2; n < arc->terms; n++) {
    const double nextDifference = 2 * (x * difference + value) - differenceBefore, next = 2 * y * value - valueBefore;

    differenceBefore = difference;
    difference = nextDifference;
    valueBefore = value;
    value = next;
    sum += difference * arc->series[n];
  }
  return 2 * sum;
}

PetscScalar ArcSlope(const Arc *arc, double s)
{
  return DividedDifference(arc, s, s);
}

PetscScalar ArcChord(const Arc *arc, double s, double step)
{
  return step * DividedDifference(arc, s, s + step);
}

/* The recurrences of DividedDifference(), vectorised. Lane 2i gives the chord from s to s + steps[i], and lane 2i + 1
   the slope at its end. */
VECTORISED void ArcChordsAndSlopes(const Arc *arc, double s, PetscInt count, const double steps[], PetscScalar chords[],
                                   PetscScalar slopes[])
{
  double x[2 * ARC_BATCH], y[2 * ARC_BATCH], values[2][2 * ARC_BATCH], differences[2][2 * ARC_BATCH], re[2 * ARC_BATCH],
      im[2 * ARC_BATCH];

  for (PetscInt i = 0; i < 2 * count; i++) {
    x[i] = 2 * (s + steps[i / 2]) - 1;
    values[1][i] = y[i] = i % 2 ? x[i] : 2 * s - 1;
    values[0][i] = differences[1][i] = 1;
    differences[0][i] = 0;
    re[i] = creal(arc->series[1]);
    im[i] = cimag(arc->series[1]);
  }
  for (PetscInt n = 2; n < arc->terms; n++) {
    const PetscInt next = n % 2, last = 1 - next;

#pragma omp simd
    for (PetscInt i = 0; i < 2 * count; i++) {
      differences[next][i] = 2 * (x[i] * differences[last][i] + values[last][i]) - differences[next][i];
      values[next][i] = 2 * y[i] * values[last][i] - values[next][i];
      re[i] += differences[next][i] * creal(arc->series[n]);
      im[i] += differences[next][i] * cimag(arc->series[n]);
    }
  }
  for (PetscInt i = 1; i < 2 * count; i += 2) {
    chords[i / 2] = 2 * steps[i / 2] * CMPLX(re[i - 1], im[i - 1]);
    slopes[i / 2] = 2 * CMPLX(re[i], im[i]);
  }
}

PetscInt ArcSampleSlopes(const Arc *arc, PetscScalar slopes[ARC_MOST_SAMPLES + 1])
{
  const PetscInt count = ArcIsStraight(arc) ? 1 : ARC_SAMPLES_PER_TERM * arc->terms;
  double places[ARC_BATCH];
  PetscScalar chords[ARC_BATCH];

  for (PetscInt first = 0; first <= count; first += ARC_BATCH) {
    const PetscInt batch = PetscMin(ARC_BATCH, count + 1 - first);

    for (PetscInt i = 0; i < batch; i++) places[i] = (double)(first + i) / count;
    ArcChordsAndSlopes(arc, 0, batch, places, chords, slopes + first);
  }
  return count;
}

PetscScalar ArcPoint(const Arc *arc, double s)
{
  return s <= 0.5 ? arc->start + ArcChord(arc, 0, s) : arc->end + ArcChord(arc, 1, s - 1);
}

double ArcBulge(const Arc *arc, double radius)
{
  double sum = 0, power = radius;

  for (PetscInt n = 2; n < arc->terms; n++) {
    power *= radius;
    sum += Modulus(arc->series[n]) * (power / 2 + 1);
  }
  return sum;
}

/* The Taylor coefficients of dz/ds about s, from those of each T_n. */
static void SlopeSeries(const Arc *arc, double s, PetscScalar slope[ARC_TURNING + 1])
{
  enum { COUNT = ARC_TURNING + 2 };
  double store[2][COUNT] = {{1}, {2 * s - 1, 2}};

  for (PetscInt j = 0; j <= ARC_TURNING; j++) slope[j] = j ? 0 : 2 * arc->series[1];
  for (PetscInt n = 2; n < arc->terms; n++) {
    double *next = store[n % 2];
    const double *current = store[1 - n % 2];

    for (PetscInt j = 0; j < COUNT; j++)
      next[j] = 2 * (2 * s - 1) * current[j] + (j ? 4 * current[j - 1] : 0) - next[j];
    for (PetscInt j = 1; j < COUNT; j++) slope[j - 1] += j * next[j] * arc->series[n];
  }
}

/* With z''/z' = q, the angle's derivative in s is Im q, and d/dsigma = (1/|z'|) d/ds, where (1/|z'|)' = -Re q/|z'|. */
void ArcTurning(const Arc *arc, double s, double turning[ARC_TURNING])
{
  PetscScalar slope[ARC_TURNING + 1], ratio[ARC_TURNING];
  double slowness[ARC_TURNING] = {0}, derivative[ARC_TURNING], factorial = 1;

  SlopeSeries(arc, s, slope);
  slowness[0] = 1 / Modulus(slope[0]);
  for (PetscInt j = 0; j < ARC_TURNING; j++) {
    ratio[j] = (j + 1) * slope[j + 1];
    for (PetscInt i = 1; i <= j; i++) ratio[j] -= slope[i] * ratio[j - i];
    ratio[j] /= slope[0];
    derivative[j] = cimag(ratio[j]);
    for (PetscInt i = 0; i < j; i++) slowness[j] -= creal(ratio[i]) * slowness[j - 1 - i] / j;
  }
  for (PetscInt order = 1; order <= ARC_TURNING; order++) {
    double product[ARC_TURNING] = {0};

    for (PetscInt j = 0; j <= ARC_TURNING - order; j++)
      for (PetscInt i = 0; i <= j; i++) product[j] += derivative[i] * slowness[j - i];
    factorial *= order;
    turning[order - 1] = product[0] / factorial;
    for (PetscInt j = 1; j <= ARC_TURNING - order; j++) derivative[j - 1] = j * product[j];
  }
}

double ArcCurvature(const Arc *arc, double s)
{
  double turning[ARC_TURNING];

  ArcTurning(arc, s, turning);
  return turning[0];
}

#define MOST_NEWTON_STEPS 60 /* enough for bisection alone to reach rounding */

/* Newton's method, kept inside a bracket. */
double ArcAtAbscissa(const Arc *arc, double x1)
{
  const double width = creal(arc->end - arc->start);
  double low = 0, high = 1, s = Clamp((x1 - creal(arc->start)) / width, 0, 1);

  for (PetscInt iteration = 0; iteration < MOST_NEWTON_STEPS && s > 0 && s < 1; iteration++) {
    const double miss = creal(ArcPoint(arc, s)) - x1;

    if (fabs(miss) <= 2 * DBL_EPSILON * (fabs(x1) + fabs(width))) break;
    if (miss * width > 0) high = s;
    else low = s;
    s -= miss / creal(ArcSlope(arc, s));
    if (!(s > low && s < high)) s = (low + high) / 2;
  }
  return s;
}

#define MOST_PROJECTIONS 40 /* onto the tangent, which converge only linearly; empirical */

/* Starts from the nearest of a few samples, and projects the point onto the tangent for as long as the steps shrink. */
double ArcNearest(const Arc *arc, PetscScalar point)
{
  enum { SAMPLES = 12 };
  double s = 0, least = INFINITY, before = INFINITY;

  if (ArcIsStraight(arc)) return Clamp(creal((point - arc->start) / (arc->end - arc->start)), 0, 1);
  for (PetscInt i = 0; i <= SAMPLES; i++) {
    const double distance = Modulus(ArcPoint(arc, (double)i / SAMPLES) - point);

    if (distance < least) s = (double)i / SAMPLES;
    least = fmin(least, distance);
  }
  for (PetscInt iteration = 0; iteration < MOST_PROJECTIONS; iteration++) {
    const double step = Clamp(s + creal((point - ArcPoint(arc, s)) / ArcSlope(arc, s)), 0, 1) - s;

    if (fabs(step) >= before) break;
    s += step;
    before = fabs(step);
  }
  return s;
}

#define STEEP_COSINE 0.1 /* of the tangent's angle, below which an arc counts as steep; empirical */

PetscScalar ArcTouch(const Arc *arc, PetscScalar point, double slack, bool *above)
{
  const double from = creal(arc->start), to = creal(arc->end), x1 = creal(point);
  PetscScalar tangent, offset;

  *above = false;
  if (x1 < fmin(from, to) - slack || x1 > fmax(from, to) + slack) return 0;
  const double s = ArcIsStraight(arc) ? ArcNearest(arc, point) : ArcAtAbscissa(arc, x1);
  tangent = ArcSlope(arc, s);
  tangent /= Modulus(tangent);
  offset = point - ArcPoint(arc, s);
  const double across = cimag(offset * conj(tangent));
  *above = (from <= x1) != (to <= x1) && (ArcIsStraight(arc) ? across * (to - from) : cimag(offset)) < 0;
  if (ArcIsStraight(arc) || fabs(creal(tangent)) > STEEP_COSINE)
    return (s > 0 && s < 1 ? fabs(across) : Modulus(offset)) <= slack ? I * tangent : 0;
  const double nearest = ArcNearest(arc, point); /* the point at the same x1 may be far from the nearest */
  return Modulus(point - ArcPoint(arc, nearest)) <= slack ? I * tangent : 0;
}

#define BISECTIONS 60 /* enough to reach rounding */

double ArcCrossing(const Arc *arc, double inside, double outside, PetscScalar centre, double radius)
{
  for (PetscInt i = 0; i < BISECTIONS; i++) {
    const double middle = (inside + outside) / 2;

    *(Modulus(ArcPoint(arc, middle) - centre) < radius ? &inside : &outside) = middle;
  }
  return inside;
}
