/* A smooth piece of curve z(s), s in [0, 1], as a Chebyshev series. On the surface z = x1 + i x2.

   The ends are stored, so that arcs which meet share a point exactly. Everything else is a difference along the arc,
   and keeps its relative accuracy however short it is. */
#pragma once
#include "base/support.h"

#define ARC_TERMS 33  /* the most Chebyshev terms of an arc */
#define ARC_TURNING 8 /* the Taylor coefficients that ArcTurning() gives */
#define ARC_BATCH 64  /* the most points in one call of ArcChordsAndSlopes() */

/* A series from ArcThrough() has converged if it has no more terms than this, so that its last three were noise. */
#define ARC_CONVERGED_TERMS (ARC_TERMS - 3)

/* Samples for each term, in a search for the zeros of an arc's slope. Empirical. */
#define ARC_SAMPLES_PER_TERM 4
#define ARC_MOST_SAMPLES (ARC_SAMPLES_PER_TERM * ARC_TERMS)

/* The width in s to which a minimum is bracketed. The value there errs by about its square, which is below rounding. */
#define ARC_EXTREMUM_WIDTH 1e-9

typedef struct {
  PetscScalar start, end;
  double span; /* its length in a parameter that is smooth from one arc to the next */
  PetscInt terms;
  PetscScalar series[ARC_TERMS]; /* z = constant + sum over n >= 1 of series[n] T_n(2s - 1) */
} Arc;

/* Of vectors x1 + i x2. */
static inline double Dot(PetscScalar one, PetscScalar other)
{
  return creal(one) * creal(other) + cimag(one) * cimag(other);
}

static inline PetscScalar Unit(PetscScalar vector)
{
  return vector / Modulus(vector);
}

static inline bool ArcIsStraight(const Arc *arc)
{
  return arc->terms == 2;
}

Arc ArcLine(PetscScalar start, PetscScalar end);

/* The polynomial through values at s = ArcSamplePlace(j), j < ARC_TERMS, less the last terms that are below `noise`. */
double ArcSamplePlace(PetscInt j);
Arc ArcThrough(const PetscScalar values[], double noise);

/* The part between two parameters, run backwards if to < from. */
Arc ArcPart(const Arc *arc, double from, double to);
Arc ArcMoved(const Arc *arc, PetscScalar shift);

/* Moves the ends, and the points between them in proportion. */
void ArcSetEnds(Arc *arc, PetscScalar start, PetscScalar end);

PetscScalar ArcPoint(const Arc *arc, double s);
PetscScalar ArcSlope(const Arc *arc, double s);              /* dz/ds */
PetscScalar ArcChord(const Arc *arc, double s, double step); /* z(s + step) - z(s) */

/* ArcChord(arc, s, steps[i]) and ArcSlope(arc, s + steps[i]), for up to ARC_BATCH steps. */
void ArcChordsAndSlopes(const Arc *arc, double s, PetscInt count, const double steps[], PetscScalar chords[],
                        PetscScalar slopes[]);

/* For a search for their zeros, the slopes at s = i/count for i = 0, ..., count. It returns the count. */
PetscInt ArcSampleSlopes(const Arc *arc, PetscScalar slopes[ARC_MOST_SAMPLES + 1]);

/* A bound on the distance between z and its linear part, for complex s within the Bernstein ellipse of this radius. */
double ArcBulge(const Arc *arc, double radius);

/* turning[j - 1] = the coefficient of sigma^j in the tangent's angle, sigma being the arclength from z(s). */
void ArcTurning(const Arc *arc, double s, double turning[ARC_TURNING]);

/* The first of those: positive where the arc turns left. */
double ArcCurvature(const Arc *arc, double s);

/* The parameter of the arc's nearest point. From farther than its radius of curvature, that is only approximate. */
double ArcNearest(const Arc *arc, PetscScalar point);

/* A lower bound on the distance from a point to the arc. */
static inline double ArcLeastDistance(const Arc *arc, PetscScalar point)
{
  return Modulus(point - (arc->start + arc->end) / 2) - Modulus(arc->end - arc->start) / 2 -
         (ArcIsStraight(arc) ? 0 : 2 * ArcBulge(arc, 1));
}

/* The parameter at which the arc crosses a circle, between one inside it and one outside. */
double ArcCrossing(const Arc *arc, double inside, double outside, PetscScalar centre, double radius);

/* The parameter at which Re z = x1, on an arc along which Re z is monotonic. */
double ArcAtAbscissa(const Arc *arc, double x1);

/* For an arc along which Re z is monotonic: the unit normal on its left if it passes within `slack` of the point, or
   else 0. `above` says whether it passes over the point. */
PetscScalar ArcTouch(const Arc *arc, PetscScalar point, double slack, bool *above);
