/* Passes between the nodes of a ceiling and the harmonics exp(i alpha_j x1) along it. */
#pragma once
#include "cell/boundary.h"

/* alpha_j = lowest + j spacing */
typedef struct {
  double lowest, spacing;
} AlphaGrid;

/* Fills a block, nodes by harmonics, with exp(i alpha_j (origin + x1)). `nodes` has each one once for each
   component. */
void HarmonicsAtNodes(AlphaGrid alphas, double origin, const Node nodes[], PetscInt components, Block values);

/* The same block for a period of P equal panels, as two factors. From panel to panel the harmonics j and j + P gain the
   same phase, so a product with the factors costs 1/P + 1/n of one with the block, for panels of n nodes. */
typedef struct {
  const Node *nodes;
  PetscInt components; /* which are adjacent, for a harmonic as for a node */
  double width;
  Block across; /* panels by the first P harmonics */
  Block within; /* the first panel's nodes by all harmonics */
} Transform;

PetscErrorCode TransformCreate(const Boundary *boundary, PetscInt border, AlphaGrid alphas, PetscInt count,
                               double origin, Transform *transform);
PetscErrorCode TransformDestroy(Transform *transform);
/* Turns a matrix that acts on u at the nodes (or, with `flux`, on the flux per unit t) into the matrix that acts on the
   harmonics of u (or of the flux per unit length). */
PetscErrorCode TransformColumns(const Transform *transform, bool flux, Block matrix, Block to);
/* Gives the harmonics of each column: the means over the period of its values times exp(-i alpha_j x1). */
PetscErrorCode TransformRows(const Transform *transform, Block matrix, Block to);
