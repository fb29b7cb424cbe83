/* The kernels of the layer potentials, on batches of pairs (x, y):
     single = G = (i/4) H0(k rho),   dipole = dG/dn(y) = (ik/4) H1(k rho) (x - y).n / rho,
   where rho^2 = (x1 - y1)^2 + (x2 - y2)^2 and rho lies in the first quadrant. */
#pragma once
#include "base/list.h"
#include "numerics/block.h"
#include "panel.h"

#define BATCH_SIZE 256

typedef struct {
  double re[BATCH_SIZE], im[BATCH_SIZE];
} Split;

typedef struct {
  double dx1[BATCH_SIZE]; /* x1 - y1 */
  Split dx2;              /* x2 - y2 */
  Split single;
  Split dipole; /* (x - y).n going in, and the kernel coming out */
} Batch;

/* `real` promises that every x2 - y2 and normal is real. */
void BatchEvaluate(PetscScalar k, PetscInt count, bool real, Batch *batch);

static inline void BatchSet(Batch *batch, PetscInt i, Point difference, PetscScalar n1, double n2)
{
  const PetscScalar along = difference.x1 * n1 + difference.x2 * n2;

  batch->dx1[i] = difference.x1;
  batch->dx2.re[i] = creal(difference.x2);
  batch->dx2.im[i] = cimag(difference.x2);
  batch->dipole.re[i] = creal(along);
  batch->dipole.im[i] = cimag(along);
}

static inline PetscScalar SplitAt(const Split *split, PetscInt i)
{
  return CMPLX(split->re[i], split->im[i]);
}

/* The field G(x, place) times a strength, differentiated with respect to the place along each direction d1 + i d2 that
   is not 0. */
typedef struct {
  Medium medium;
  Point place;
  PetscScalar strength, directions[2];
} Source;

/* Unit sources at several places, combined in several ways. */
typedef struct {
  RealList points;
  Block amplitudes; /* each point's components by the combinations */
} SourceSums;

/* Adds it at the targets that are in its region. */
void AddSourceField(Source source, PetscInt count, const Target targets[], PetscScalar values[]);
