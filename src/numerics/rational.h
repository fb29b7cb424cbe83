/* Rational fits of several functions with one denominator, by the set-valued AAA algorithm. */
#pragma once
#include "block.h"

/* The barycentric form r(z) = sum_j w_j f_j/(z - z_j) / sum_j w_j/(z - z_j), of degree count - 1. */
typedef struct {
  PetscInt count;
  PetscScalar *nodes, *weights; /* z_j, which are some of the abscissae, and w_j */
  Block values;                 /* f_j is column j */
  double misfit;                /* the largest |r - f|, over the functions and all the abscissae */
} Rational;

/* `values` has a row for each function, and a column for each of the abscissae, which are distinct and at least one.
   The degree rises until the misfit is within the absolute tolerance, or the data determine no higher one. The fit with
   the least misfit is kept. Destroy it after a failure too. */
PetscErrorCode RationalFit(const PetscScalar abscissae[], Block values, double tolerance, Rational *fit);
PetscErrorCode RationalDestroy(Rational *fit);

/* Gives each function's value. */
void RationalEvaluate(const Rational *fit, PetscScalar z, PetscScalar values[]);

/* The finite poles, of which there are fewer than fit->count. */
PetscErrorCode RationalPoles(const Rational *fit, PetscInt *count, PetscScalar poles[]);

/* The largest modulus of the functions' residues at a simple pole. */
double RationalResidue(const Rational *fit, PetscScalar pole);
