/* The number of nodes that a wave, a bend, a corner or the PML asks of a panel. */
#include "order.h"

#define UNREACHABLE 1000.0 /* an order that no panel may have, so that the panel is shortened */
#define SLOPE_OF_FIELD 2   /* the greatest |grad u|/k of a unit wave and its reflection */

/* A panel of the PML has at least density sqrt(k length) + PML_SPARE_NODES nodes. The density is PML_DENSITY, plus
   PML_DENSITY_GROWTH for each neper beyond PML_LAST_NEPERS. Empirical: from where spurious modes approach the unit
   circle. */
#define PML_DENSITY 0.85
#define PML_DENSITY_GROWTH 0.06
#define PML_LAST_NEPERS 30
#define PML_SPARE_NODES 2

/* What a loose mesh saves. A corner's terms change the field far away much less than that on the panel, and a wave is
   nearly constant on most of a graded panel's nodes. All are empirical. */
#define LOOSE_JOINT_SAVING 2    /* nepers, for a graded panel's own corner */
#define LOOSE_NEARBY_SAVING 1.5 /* nepers, for any other corner */
#define LOOSE_GROWTH_SHARE 0.5  /* that counts, of a wave's growth round a graded panel */

/* The Bernstein radii over which each bound is minimised. */
static const double radii[] = {1.25, 1.5, 1.8, 2.2, 2.8, 3.6, 5, 7, 10, 16, 32, 100};

/* For a wave of wavenumber k, which grows by at most exp(k reach) on the ellipse, as that maps into the plane. */
static double OrderOfWave(Accuracy accuracy, const Arc *arc, double power)
{
  const double halfLength = Modulus(arc->series[1]);
  const double k = accuracy.k * (accuracy.loose && power > 1 ? LOOSE_GROWTH_SHARE : 1);
  double order = UNREACHABLE;

  for (PetscInt i = 0; i < LENGTH(radii); i++) {
    const double r = radii[i], farthest = pow((2 + r + 1 / r) / 4, power); /* |s| on the ellipse in t */
    const double reach = power == 1 ? halfLength * (r - 1 / r) / 2 + ArcBulge(arc, r)
                                    : halfLength * (2 * farthest - 1) + ArcBulge(arc, 4 * farthest);

    order = fmin(order, (accuracy.nepers + k * reach) / log(r));
  }
  return order;
}

/* For exp(w s) on [0, 1], Re w <= 0. */
static double OrderOfExponential(double nepers, PetscScalar w)
{
  double order = UNREACHABLE;

  for (PetscInt i = 0; i < LENGTH(radii); i++) {
    const double r = radii[i], reach = hypot(creal(w) * (r + 1 / r), cimag(w) * (r - 1 / r)) / 4;

    order = fmin(order, (nepers + reach + creal(w) / 2) / log(r));
  }
  return order;
}

#define ROUNDING_LEVEL 1e-15 /* the relative size below which a term is rounding error */

/* For the arc's own curvature. The flux is about as smooth as the speed |dz/ds|, whose branch points are those of the
   field, so this counts the speed's Chebyshev terms. The imaginary part adds those of dz/ds itself. */
static double OrderOfBend(Accuracy accuracy, const Arc *arc)
{
  PetscScalar speeds[ARC_TERMS];
  double mean = 0;

  for (PetscInt j = 0; j < ARC_TERMS; j++) {
    const PetscScalar slope = ArcSlope(arc, ArcSamplePlace(j));

    speeds[j] = CMPLX(Modulus(slope), creal(slope) + cimag(slope));
    mean += creal(speeds[j]) / ARC_TERMS;
  }
  const Arc series = ArcThrough(speeds, mean * fmax(exp(-accuracy.nepers) / BEND_STRENGTH, ROUNDING_LEVEL));
  return series.terms > ARC_CONVERGED_TERMS ? UNREACHABLE : series.terms;
}

#define LENGTH_CHORDS 8 /* that measure a curved arc; a rough length is enough */

static double Length(const Arc *arc)
{
  const PetscInt chords = ArcIsStraight(arc) ? 1 : LENGTH_CHORDS;
  double length = 0;

  for (PetscInt i = 0; i < chords; i++) length += Modulus(ArcChord(arc, (double)i / chords, 1.0 / chords));
  return length;
}

/* Whether a bend lies on another curve than the panel, or on a part of its own curve that runs the opposite way, as
   across a groove. On a conductor the two must also face each other. OrderOfBend() covers the other bends. */
static bool IsAcrossGap(const Singularity *point, const Edge *edge, PetscScalar middle, PetscScalar tangent)
{
  const PetscScalar toward = point->position - middle;

  if (point->strand != edge->strand) return true;
  if (edge->right != CONDUCTOR) return creal(point->tangent * conj(tangent)) < 0;
  return creal(point->tangent * conj(tangent)) < 0 && cimag(toward * conj(tangent)) > 0 &&
         cimag(toward * conj(point->tangent)) < 0;
}

/* (r + 1/r)/2 for the ellipse in t through the point, given its distances from the ends in units of the length. */
static double Eccentricity(double fromStart, double fromEnd, double power)
{
  if (power == 1) return fromStart + fromEnd;
  const double angle = acos(Clamp((1 + Square(fromStart) - Square(fromEnd)) / (2 * fromStart), -1, 1));
  const double size = pow(fromStart, 1 / power);

  return size + sqrt(fmax(0, 1 + size * size - 2 * size * cos(angle / power)));
}

/* The least n at which exp(w t^power), Re w <= 0, is resolved on [0, 1]. Its growth is sampled round each ellipse. */
static double OrderOfGradedExponential(double nepers, PetscScalar w, double power)
{
  enum { ANGLES = 24 };
  double order = UNREACHABLE;

  for (PetscInt i = 0; i < LENGTH(radii); i++) {
    double growth = 0;

    for (PetscInt j = 0; j < ANGLES; j++) {
      const PetscScalar turned = radii[i] * cexp(I * M_PI * j / ANGLES), s = cpow((2 + turned + 1 / turned) / 4, power);

      growth = fmax(growth, creal(w) * creal(s) + fabs(cimag(w) * cimag(s)));
    }
    order = fmin(order, (nepers + growth) / log(radii[i]));
    if (growth > order * log(radii[i])) break;
  }
  return order;
}

/* For an opaque medium's own wave exp(i k r), which starts from each singular point and decays on its way to the
   panel. */
static double OrderOfSkin(Accuracy accuracy, const Singularities *near, const Arc *arc, double power)
{
  const PetscScalar chord[2] = {arc->start, arc->end};
  const double length = Length(arc), bulge = 2 * ArcBulge(arc, 1);
  double nepers = 0;

  for (const Singularity *point = near->points; point < near->points + near->count; point++) {
    const double distance = hypot(fmax(0, DistanceToSegment(point->position, chord) - bulge), point->depth);
    const double strength =
        point->kind == SINGULAR_FOOT ? 1 : SingularityStrength(point, distance + 1 / Modulus(accuracy.skin));

    nepers = fmax(nepers, accuracy.nepers + log(strength + DBL_MIN) - cimag(accuracy.skin) * distance);
  }
  if (nepers == 0) return 0;
  return power == 1 ? OrderOfExponential(nepers, I * accuracy.skin * length)
                    : OrderOfGradedExponential(nepers, I * accuracy.skin * length, power);
}

#define SEAL_NEPERS 3    /* more for a sealed cusp, since an error there leaks through the contact; empirical */
#define FASTEST_FADING 2 /* nepers from each image of a cusp to the next, at most; empirical */
#define IMAGE_RATIO 1.5  /* between the numbers of successive images that are tried */

/* For a cusp's images. The m-th lies on the normal through the contact, at 1/(m curvature) from it. Those within a
   cusp's opening over its curvature belong to the corner that it has there. */
static double OrderOfImages(double nepers, const Cusp *cusp, double fromStart, double fromEnd, double length,
                            double power)
{
  const double fading = cusp->trip == 0 ? FASTEST_FADING : fmin(Modulus(cusp->trip), FASTEST_FADING);
  double order = 0;

  nepers += cusp->sealed * SEAL_NEPERS;
  for (double m = 1; m * fading < nepers && m * cusp->opening < 1; m *= IMAGE_RATIO) {
    const double depth = 1 / (m * cusp->scale);
    const double rate =
        acosh(fmax(1, Eccentricity(hypot(fromStart, depth) / length, hypot(fromEnd, depth) / length, power)));

    order = fmax(order, (nepers - m * fading) / (rate + DBL_EPSILON));
  }
  return order;
}

/* The integral of 1/(2 width) along a cusp or a gap, from far away to the distance x from its narrowest place. */
static PetscScalar FilmPath(const Singularity *point, PetscScalar x)
{
  const Cusp *cusp = &point->joint.cusp;

  if (point->depth > 0) return (M_PI_2 - catan(x / point->depth)) / (cusp->curvature * point->depth);
  if (cusp->opening > 0) return clog(1 + 2 * cusp->opening / (cusp->curvature * x)) / (2 * cusp->opening);
  return 1 / (cusp->curvature * x);
}

/* Whether a film's plasmon oscillates faster than it dies. In a corner it is r^nu with nu = i trip/(2 opening), and is
   left to OrderOfJoint() if that is the joint's exponent. */
static bool HasLongPlasmon(const Joint *joint)
{
  return PlasmonTravel(joint->cusp.trip) > 1 && 4 * joint->cusp.opening * joint->oscillation < creal(joint->cusp.trip);
}

/* For the plasmon exp(i trip path) that runs into a cusp or a gap, and dies on its way. Its growth is sampled round
   each ellipse that keeps clear of the width's zeros. */
static double OrderOfPlasmon(double nepers, const Singularity *point, const Arc *arc, double power)
{
  enum { ANGLES = 24 };
  const PetscScalar trip = CMPLX(creal(point->joint.cusp.trip), fabs(cimag(point->joint.cusp.trip)));
  const PetscScalar ends[2] = {arc->start - point->position, arc->end - point->position};
  const double far = fmax(Modulus(ends[0]), Modulus(ends[1]));
  const double near =
      fmin(Modulus(ends[0]), Modulus(ends[1])) * (point->depth > 0 && creal(ends[0] * conj(ends[1])) < 0 ? -1 : 1);
  const double clear = (hypot(near, point->depth) + hypot(far, point->depth)) / (far - near);
  double order = UNREACHABLE;

  if (cimag(trip) * creal(FilmPath(point, far)) >= nepers) return 0;
  for (const double *r = radii; r < radii + LENGTH(radii) && (*r + 1 / *r) / 2 < clear; r++) {
    double growth = -INFINITY;

    for (PetscInt j = 0; j < ANGLES; j++) {
      const PetscScalar turned = *r * cexp(2 * I * M_PI * j / ANGLES);

      growth = fmax(growth, -cimag(trip * FilmPath(point, near + (far - near) * (2 + turned + 1 / turned) / 4)));
    }
    order = fmin(order, power * (nepers + growth) / log(*r));
  }
  return order;
}

#define SAME_POINT (64 * DBL_EPSILON) /* the relative distance within which a joint is at a panel's end */
#define ERROR_AT_END 1e-2             /* that a singularity of unit strength causes there: order^-2, at ten nodes */
#define LEAST_RATE 1e-9               /* avoids a division by zero, for a point on the panel */

double OrderOfPanel(Accuracy accuracy, const Singularities *near, const Edge *edge, const Arc *arc, double power)
{
  const bool ownBends = !ArcIsStraight(arc) && power == 1;
  const PetscScalar middle = ArcPoint(arc, 0.5), tangent = ArcSlope(arc, 0.5);
  const double length = Length(arc), touching = SAME_POINT * (Modulus(middle) + length);
  double order = fmax(OrderOfWave(accuracy, arc, power), ownBends ? OrderOfBend(accuracy, arc) : 0);

  if (accuracy.skin != 0) order = fmax(order, OrderOfSkin(accuracy, near, arc, power));
  for (PetscInt i = 0; i < near->count && order < UNREACHABLE; i++) {
    const Singularity *point = &near->points[i];
    const double fromStart = SingularityDistance(point, arc->start), fromEnd = SingularityDistance(point, arc->end);

    if (point->joint.cusp.scale > 0)
      order = fmax(order, OrderOfImages(accuracy.nepers, &point->joint.cusp, fromStart, fromEnd, length, power));
    if (HasLongPlasmon(&point->joint)) order = fmax(order, OrderOfPlasmon(accuracy.nepers, point, arc, power));
    if (point->kind == SINGULAR_FOOT || (point->kind == SINGULAR_JOINT && fmin(fromStart, fromEnd) <= touching))
      continue;
    if (point->kind == SINGULAR_BEND && ownBends && !IsAcrossGap(point, edge, middle, tangent)) continue;
    const double rate = acosh(fmax(1, Eccentricity(fromStart / length, fromEnd / length, power)));
    const double nepers = accuracy.nepers - (accuracy.loose && point->kind == SINGULAR_JOINT ? LOOSE_NEARBY_SAVING : 0);
    if (rate * order >= nepers) continue;
    const double strength = SingularityStrength(point, fmin(fromStart, fromEnd));
    /* A singular point does the most harm at the panel's very end. One that is harmless even there is ignored. */
    if (strength * ERROR_AT_END > exp(-accuracy.nepers))
      order = fmax(order, (nepers + log(strength)) / (rate + LEAST_RATE));
  }
  return order;
}

#define SMOOTH_POWER 16 /* above which t^a counts as smooth; empirical */

/* The least n at which the Chebyshev series of amplitude t^a, or t^a log t, has converged. Its n-th coefficient is
   (2/pi) sin(pi a) 4^-a Gamma(2a + 1) Gamma(n - a) / Gamma(n + a + 1). */
static double OrderOfPower(double nepers, double amplitude, double a, bool logarithm)
{
  const double size = amplitude * (logarithm ? 1 : fabs(sin(M_PI * a)));

  if (size < ROUNDING_LEVEL || a > SMOOTH_POWER) return 0;
  const double order = exp((nepers + log(size) + lgamma(2 * a + 1) - a * log(4)) / (2 * a + 1));
  return order > 1 ? fmax(order + a / 4, fmin(a + 1, 2 * order)) : 0;
}

/* A coupling puts the derivative of r^nu along the edges into the other component's equation, and so magnifies the
   error that a corner leaves in the field far away, by up to this factor. Empirical. */
#define MOST_COUPLED 20

/* OrderOfJoint() where media meet. There the exponents are not multiples of one another, so no grading makes the terms
   polynomials. In TE the field's first derivatives are continuous, and the edges' bending shows two orders later. */
static double OrderOfPenetrableJoint(Accuracy accuracy, const Joint *joint, double length, double power)
{
  const double nu = joint->exponent, wave = joint->contrast * length * length;
  const double nepers = accuracy.nepers + log1p(fmin(joint->coupled, MOST_COUPLED));
  const double share = fmin(1, accuracy.k * length),
               rise = power == 1 ? fmax(1, SLOPE_OF_FIELD * accuracy.k * length) : 1;
  const double weakness = fmin(1, power * (fabs(sin(M_PI * nu)) + joint->oscillation + joint->coupled));
  const double bent = joint->kinked || nu != 1 ? nu : 2, bending = bent == nu ? 1 : Square(accuracy.k * length) + wave;
  double order = OrderOfPower(nepers, wave, 2 * power, true);

  order = fmax(order, OrderOfPower(nepers, rise * weakness * pow(share, nu) * cosh(M_PI * power * joint->oscillation),
                                   power * nu, true));
  for (PetscInt j = 1; j <= JOINT_JUMPS; j++) {
    const double amplitude = (joint->jumps[j - 1] + (j == 1) * joint->bend) * pow(length, j) / (j * (j + 1));

    order = fmax(order, OrderOfPower(nepers, bending * amplitude, power * (j + bent), true));
  }
  return order;
}

#define NEARLY_WHOLE 0.1 /* the |sin(pi nu)| below which curvature's terms are taken to have a logarithm; empirical */
#define CORNER_TERMS 3   /* of the series in r^(j nu) that are tested; empirical */

/* Near a corner the field is a sum of r^(j nu + 2l), and in TM of r^(2l) too. Curvature adds r^(nu + 1), and a jump in
   the j-th derivative of the tangent's angle adds r^(j + 1) log r. At a slight bend r^nu is nearly the field's slope
   times r, so on a long ungraded panel it is far larger than the field. On a graded panel that factor is left out,
   since the series converges fast there. */
double OrderOfJoint(Accuracy accuracy, const Joint *joint, double length, double power)
{
  if (accuracy.loose && power > 1) accuracy.nepers -= LOOSE_JOINT_SAVING;
  const double nu = joint->exponent, wave = Square(accuracy.k * length) / 4, nepers = accuracy.nepers;
  const double rise = power == 1 ? fmax(1, SLOPE_OF_FIELD * accuracy.k * length) : 1;
  const bool resonant = fabs(sin(M_PI * nu)) < NEARLY_WHOLE;

  if (joint->penetrable) return OrderOfPenetrableJoint(accuracy, joint, length, power);
  double order = OrderOfPower(nepers, wave / (nu + 1), power * (nu + 2), false);

  for (PetscInt j = 1; j <= CORNER_TERMS; j++) order = fmax(order, OrderOfPower(nepers, rise, power * j * nu, false));
  if (joint->hasValue) order = fmax(order, OrderOfPower(nepers, wave, 2 * power, false));
  order = fmax(order, OrderOfPower(nepers, joint->bend * length, power * (nu + 1), resonant));
  for (PetscInt j = 1; j <= JOINT_JUMPS; j++) {
    const double amplitude = joint->jumps[j - 1] * pow(length, j) / (j * (j + 1));

    order = fmax(order, OrderOfPower(nepers, amplitude, power * (j + nu), resonant));
  }
  return order;
}

/* For the wave exp(i beta x2) on the panel from `start` to start + step, where beta^2 = lossless^2 + k^2 - (Re k)^2.
   The nepers needed are fewer by the wave's decay across the gap, and up to the panel and back; and at most `most`. */
static double OrderOfPMLWave(double nepers, double most, PetscScalar k, PetscScalar lossless, double gap,
                             PetscScalar start, PetscScalar step)
{
  const PetscScalar beta =
      cimag(k) == 0 ? lossless : csqrt(lossless * lossless + I * cimag(k) * (2 * creal(k) + I * cimag(k)));
  const double needed = fmin(most, nepers - cimag(beta * (gap + 2 * start)));

  return needed > 0 ? OrderOfExponential(needed, I * beta * step) : 0;
}

#define BETA_RATIO 1.5   /* between successive beta that are tried; empirical */
#define LEAST_PHASE 0.25 /* the |beta| times the panel's length at which the trials end; empirical */

/* In the PML the field is a sum of exp(i beta x2), with beta in [0, k] or on the imaginary axis if there is no loss.
   An error made at some height is damped as much on its way back as the wave was on its way up. */
double OrderInPML(Accuracy accuracy, PetscScalar k, double gap, double relevance, PetscScalar start, PetscScalar end)
{
  const PetscScalar step = end - start;
  const double nepers = accuracy.nepers, most = nepers + log(relevance);
  double order = cimag(k) == 0 ? 0 : OrderOfPMLWave(nepers, most, k, 0, gap, start, step);

  for (double beta = creal(k); beta * Modulus(step) > LEAST_PHASE; beta /= BETA_RATIO)
    order = fmax(order, OrderOfPMLWave(nepers, most, k, beta, gap, start, step));
  for (double decay = nepers / (gap + 2 * creal(start)); decay * Modulus(step) > LEAST_PHASE; decay /= BETA_RATIO)
    order = fmax(order, OrderOfPMLWave(nepers, most, k, I * decay, gap, start, step));
  /* The end nodes, 1.45/n^2 of the length from the ends, must lie within the kernel's reach of the next panel.
     Otherwise the panels come apart, and spurious modes reach the unit circle. Tight tolerances need more margin. */
  return fmax(order,
              (PML_DENSITY + PML_DENSITY_GROWTH * fmax(0, nepers - PML_LAST_NEPERS)) * sqrt(creal(k) * Modulus(step)) +
                  PML_SPARE_NODES);
}
