/* Across a wall that rises at the angle a, a vertical shift d leaves the thickness d cos a. */
#include "conformal.h"
#include "geometry/shapes.h"

#define STEEP 0.5 /* cos a below which a step counts as part of a wall: steeper than 60 degrees */
#define STEPS 32  /* the chords by which the slope of a curved arc is sampled */

/* The least cos a over the runs of steep steps that rise or fall by more than the thickness. It is 0 under an
   overhang. */
static double LeastCosine(const Curve *curve, double thickness)
{
  double least = 1, rise = 0, steepest = 1;

  for (const Arc *arc = curve->arcs; arc < curve->arcs + curve->count; arc++)
    for (int i = 0, steps = ArcIsStraight(arc) ? 1 : STEPS; i < steps; i++) {
      const PetscScalar step = ArcChord(arc, (double)i / steps, 1.0 / steps);
      const double cosine = fmax(0, creal(step) / Modulus(step));
      const bool goesOn = rise * cimag(step) > 0;

      rise = cosine < STEEP ? goesOn * rise + cimag(step) : 0;
      steepest = goesOn ? fmin(steepest, cosine) : cosine;
      if (fabs(rise) > thickness) least = fmin(least, steepest);
    }
  return least;
}

double ConformalWallShare(const Problem *problem, const Structure *structure, PetscInt side, PetscInt layer)
{
  const StatedLayer *stated = &ProblemSide(problem, side)->layers[layer];
  const Surface *top = &structure->parts.sides[side].interfaces[layer].surface;

  if (stated->bottom->shape != &ShapeConformal || stated->thickness == 0) return 1;
  return fmin(LeastCosine(&top->tile, stated->thickness),
              stated->defect->shape ? 1 : LeastCosine(&top->spliced, stated->thickness));
}
