/* Evaluates curved sides, and keeps them in a list of numbers. */
#include "bends.h"

#define CHORDS 16 /* of the polygon that follows a curved leg */

static PetscScalar EllipticOffset(const Bend *bend, double angle)
{
  return bend->b * sin(angle) - 2 * bend->a * Square(sin(angle / 2));
}

PetscScalar LegOffset(const Leg *leg, double t)
{
  const Bend *bend = &leg->bend;
  const PetscScalar chord = leg->end - leg->start;
  const double u = 1 - t;

  if (bend->kind == BEND_NONE) return t * chord;
  if (bend->kind == BEND_ELLIPTIC)
    return EllipticOffset(bend, t * bend->p) + t * (chord - EllipticOffset(bend, bend->p));
  const double weights[] = {u * u * u, 3 * bend->p * u * u * t, 3 * bend->q * u * t * t, t * t * t};
  return (weights[1] * bend->a + weights[2] * bend->b + weights[3] * chord) /
         (weights[0] + weights[1] + weights[2] + weights[3]);
}

Leg LegReversed(const Leg *leg)
{
  const Bend *bend = &leg->bend;
  const PetscScalar chord = leg->end - leg->start;
  Leg back = {leg->end, leg->start, *bend};

  if (bend->kind == BEND_CUBIC) back.bend = (Bend){BEND_CUBIC, bend->b - chord, bend->a - chord, bend->q, bend->p};
  if (bend->kind == BEND_ELLIPTIC) {
    back.bend.a = bend->a * cos(bend->p) + bend->b * sin(bend->p);
    back.bend.b = bend->a * sin(bend->p) - bend->b * cos(bend->p);
  }
  return back;
}

double LegLength(const Leg *leg)
{
  const int chords = leg->bend.kind == BEND_NONE ? 1 : CHORDS;
  double length = 0;

  for (int i = 0; i < chords; i++)
    length += cabs(LegOffset(leg, (i + 1.0) / chords) - LegOffset(leg, (double)i / chords));
  return length;
}

double LegArea(const Leg *leg, PetscScalar origin)
{
  double twice = cimag(conj(leg->start - origin) * (leg->end - origin));

  for (int i = 1; i < CHORDS && leg->bend.kind != BEND_NONE; i++)
    twice += cimag(conj(LegOffset(leg, (double)i / CHORDS)) * LegOffset(leg, (i + 1.0) / CHORDS));
  return twice / 2;
}

Bend BendOfCircle(PetscScalar chord, double turn)
{
  const PetscScalar tangent = chord * CMPLX(cos(turn / 2), -sin(turn / 2)) / (2 * fabs(sin(turn / 2)));

  return (Bend){BEND_ELLIPTIC, (turn > 0 ? -I : I) * tangent, tangent, fabs(turn), 0};
}

PetscErrorCode BendsAppend(RealList *bends, PetscInt point, Bend bend)
{
  const double numbers[BEND_NUMBERS] = {point,         bend.kind,     creal(bend.a), cimag(bend.a),
                                        creal(bend.b), cimag(bend.b), bend.p,        bend.q};

  PetscFunctionBegin;
  for (int i = 0; i < BEND_NUMBERS && bend.kind != BEND_NONE; i++) Append(bends->values, bends->count, numbers[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

Bend BendsFind(RealList bends, PetscInt point)
{
  const double key = point, *found = bends.count ? bsearch(&key, bends.values, bends.count / BEND_NUMBERS,
                                                           BEND_NUMBERS * sizeof key, CompareReals)
                                                 : NULL;

  if (!found) return (Bend){.kind = BEND_NONE};
  return (Bend){(BendKind)found[1], CMPLX(found[2], found[3]), CMPLX(found[4], found[5]), found[6], found[7]};
}
