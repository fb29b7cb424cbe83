/* Hard corners: the vertices at which the field goes like r^nu with a small Re nu or a large Im nu, as at a metal's in
   TM. No grading resolves that, so their edges end in tips: see tip.h. */
#pragma once
#include "geometry/exponent.h"
#include "order.h"
#include "outline.h"

typedef struct {
  Exponents exponents;
  PetscInt carried;   /* the number of those, from the first, that its tips hold. It is 0 at any other vertex */
  double oscillation; /* the greatest |Im nu| among them */
  double k;           /* the greatest |k| of its media */
  bool finiteLaw;
} HardCorner;

void HardCornerSet(const Physics *physics, PetscInt count, const Sector sectors[], HardCorner *corner);

/* For the singular terms that a tip of this length does not hold. The nearest other singular point is at `clearance`.
 */
double OrderOfTip(Accuracy accuracy, const HardCorner *corner, const Joint *joint, double clearance, double length,
                  double power);

/* For the corner's powers on an ungraded panel whose ends lie at these distances from it. */
double OrderBesideTip(Accuracy accuracy, const HardCorner *corner, double near, double far);

/* Gives a plan's tips, which have none, the exponents of a physics. At a complex k0 they are continued from the real
 * axis. */
void OutlineSetExponents(const Physics *physics, Outline *outline);
