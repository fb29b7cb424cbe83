/* One Bloch mode of a periodic cell, and the measures by which guided.c classifies it. */
#pragma once
#include "cell/cell.h"
#include "plan/plan.h"

/* The reaction of u and v: the integral of p (u dv/dx1 - v du/dx1) over a whole wall, with its PMLs, for a column of
   each. It is zero for two Bloch modes unless one is the reverse of the other. */
PetscScalar Reaction(const Node nodes[], Traces u, PetscInt i, Traces v, PetscInt j);

/* The amplitude, in one column of a field on a wall, of the mode u of the pair that goes in this direction. With v its
   reverse, that is Reaction(v, field)/Reaction(v, u). */
PetscScalar ModeAmplitude(const Node nodes[], Traces pair, PeriSide direction, Traces field, PetscInt column);

/* A mode that goes right, with u(x1 + T) = factor u(x1), and its reverse. `wall` has them on the cell's left wall, in
   the columns PERI_RIGHT and PERI_LEFT. */
typedef struct {
  const Plan *plan;
  const Physics *physics;
  PetscInt side;
  const Cell *cell;
  PetscScalar factor;
  Traces wall;
} BlochPair;

/* New traces of both on the whole cell. */
PetscErrorCode BlochPairTraces(const BlochPair *pair, Traces *traces);

/* Whether a mode carries power, which one in a stop band does not. Its power factor is its power over the most that a
   field of its size could carry, and must pass |ln |factor||, or else a fixed bound. */
bool CarriesPower(double powerFactor, PetscScalar factor);

/* The same, for the power factor |Im integral of conj(u) f|/(integral of |u f|) on the wall, with f = p du/dx1. */
bool BlochPairCarriesPower(const BlochPair *pair);

/* |u| where the wall meets a ceiling, over the largest |u| on the wall between the ceilings. */
double BlochPairAtCeiling(const BlochPair *pair, PetscInt half);

/* Estimates the part of Im alpha that is due to radiation. It is the geometric mean of the powers that the two radiate
   from a unit length, over the modulus of their reaction, and at most Im alpha. */
PetscErrorCode BlochPairLeakage(const BlochPair *pair, Traces traces, double *leakage);

/* A rough measure of absorption: the sum over the cell's nodes of sin(2 arg k) |u|^2, over that of |u|^2 on the
   wall. */
double BlochPairLoss(const BlochPair *pair, Traces traces);

/* The share of u on the interfaces that alternates from node to node. It is about the mesh's error for a true mode, and
   far more for the false waves that a coupling lets a mesh guide. */
double BlochPairRoughness(const BlochPair *pair, Traces traces);

/* |D dalpha/dD|/|beta^2/(2 alpha)|, summed over the PMLs, where D is the complex thickness, and alpha and beta are
   those of the least damped harmonic. The divisor is about the distance from alpha to the branch point k. It is about 2
   for the PML's own modes, whose beta D is fixed, and near 0 for a true mode. */
double BlochPairSensitivity(const BlochPair *pair, Traces traces);

/* The most by which |u| in the PMLs, relative to the mode's size, passes twice the tail |exp(i beta depth)| that its
   wavenumber implies. Where a PML's graded mesh is too coarse for a wave it reflects the wave, and so makes spurious
   modes that do not depend on the lid. */
double BlochPairExcess(const BlochPair *pair);

/* The vertical wavenumber of the harmonic that a PML damps least, with Im(beta thickness) >= 0. */
PetscScalar LeastDamped(const Plan *plan, const Physics *physics, PetscInt side, PetscInt half, PetscScalar wavenumber);
