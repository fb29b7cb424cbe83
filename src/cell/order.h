/* How many nodes a panel needs.

   A function that is analytic inside the Bernstein ellipse of radius r, and grows by a factor g there, is interpolated
   from n nodes with an error of about g r^(-n). Every function here turns such a bound into a number of nodes. */
#pragma once
#include "singularity.h"

typedef struct {
  double k;      /* the greatest wavenumber of a wave that travels */
  double nepers; /* ln(1/error) */

  PetscScalar skin; /* the k of an opaque medium that the panel touches, or 0 */
  bool loose;       /* only the field far from the edges is wanted, and to few digits */
} Accuracy;

/* For a panel on an arc of the edge, graded toward its start by `power`. Joints at its ends are left out. */
double OrderOfPanel(Accuracy accuracy, const Singularities *near, const Edge *edge, const Arc *arc, double power);

/* For the singular terms of a joint at the start of a panel of this length. */
double OrderOfJoint(Accuracy accuracy, const Joint *joint, double length, double power);

/* For a panel from `start` to `end` on the PML's path, both measured from H. The nearest singular point lies `gap`
   below H, and k is the medium's. An error on this panel reaches the results multiplied by `relevance`. */
double OrderInPML(Accuracy accuracy, PetscScalar k, double gap, double relevance, PetscScalar start, PetscScalar end);
