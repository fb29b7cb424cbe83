/* Quadrature rules on a piece of a panel, for a kernel times each of the panel's Lagrange polynomials. */
#pragma once
#include "base/list.h"
#include "kernel.h"
#include "numerics/block.h"
#include "numerics/gauss.h"
#include "numerics/log_rule.h"

#define PIECE_SAMPLES 16             /* Gauss points on a piece whose samples are not the panel's nodes */
#define SAMPLED_SIZE (4 * GAUSS_MAX) /* real and imaginary parts, for two layers */

/* What every integral of one discretisation needs. */
typedef struct {
  double nepers; /* ln(1/error) of each integral */
  GaussCache *gauss;
  const Physics *physics;
  /* 0, but for the gradient. There 1 or 2 makes the dipole layer the integral of dG/dy along that axis, in dt. Outside
     the PML it also makes the single layer that of G n ds, with the normal's part n along the axis. */
  PetscInt axis;
  bool loose; /* as in Accuracy */
} Quadrature;

/* The part of a panel with s from `from` to from + width. */
typedef struct {
  Arc arc;
  double from, width;
} Piece;

/* The integrals over one panel, which rules add to. Layer 0 is the single layer, with the kernel G, and layer 1 the
   dipole layer. */
typedef struct {
  const Quadrature *quadrature;
  const Panel *panel;
  PetscScalar k; /* of its region */
  /* Without a field, each layer's matrix, targets by nodes. With one, each layer's densities, nodes by columns. A block
     without values is not wanted. */
  Block layers[2];
  Block field;     /* targets by columns; gains S du/dn - D u */
  double *sampled; /* room for the densities at a rule's samples: SAMPLED_SIZE numbers a column */
  bool haveMoments;
  double moments[2 * PIECE_SAMPLES * GAUSS_MAX]; /* see PanelMoments() */
} Integrals;

typedef struct {
  PetscInt size;
  bool native;                            /* the samples are the panel's nodes, so nothing is interpolated */
  bool real;                              /* the panel lies outside the PML */
  double x1[GAUSS_MAX], x2[2][GAUSS_MAX]; /* the samples less the rule's origin; real and imaginary parts */
  double n1[2][GAUSS_MAX], n2[GAUSS_MAX]; /* the normal times the weight in arclength */
  double weights[GAUSS_MAX];              /* in t */
  double basis[2][GAUSS_MAX][GAUSS_MAX];  /* as from GaussBases(), for the single layer and, at a corner, the dipole */
  bool twoBases;                          /* whether the dipole layer has a basis of its own */
} Rule;

/* A target's row in the integrals, and its displacement from the rule's origin. */
typedef struct {
  PetscInt row;
  Point offset;
} Receiver;

static inline PetscScalar PanelWavenumber(const Quadrature *quadrature, const Panel *panel)
{
  return quadrature->physics->media[panel->region].k;
}

/* The Bernstein radius in the piece's parameter beyond which RuleOnPiece() is accurate; infinite if it never is. */
double PieceRadius(const Integrals *integrals, const Piece *piece);

/* Whether RuleAround() resolves the wave, the density and the bend of the piece. */
bool TakesLogRule(const Integrals *integrals, const Piece *piece);

/* A rule for targets that are far from the piece. Its origin is the piece's start. */
void RuleOnPiece(Integrals *integrals, const Piece *piece, Rule *rule);

/* A rule for the target at s, over the piece that holds it. Its origin is the target. */
void RuleAround(const Integrals *integrals, const Piece *piece, double s, Rule *rule);

/* Rules for a whole panel that give each entry as a fixed sum of the kernel's values, wherever the target is. With no
   `samples` that is its value at the node; otherwise it is interpolated from so many Gauss points in s. */

/* The Bernstein radius beyond which such a rule is accurate. */
double PanelRadius(const Quadrature *quadrature, const Panel *panel, PetscInt samples);
/* By layer, sample and node: the integral of L_i(t^q) l_j(t), where L and l are the Lagrange polynomials of the samples
   and of the nodes. It is in dt for the single layer, and in ds = q t^(q-1) dt for the dipole. */
void PanelMoments(GaussCache *cache, const Panel *panel, PetscInt samples, PetscInt layers, double moments[]);
/* Such a rule for some of the panel's nodes. Its origin is the panel's start. */
void RuleOnPanel(const Integrals *integrals, PetscInt samples, const double moments[], Indices nodes, Rule *rule);
