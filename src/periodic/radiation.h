/* The Rayleigh expansion on a ceiling of equal segments, as a map from u to the flux at its nodes.

   That map is dense, but a span of segments acts on the rest by only a few waves, which a few of its nodes stand for:
   see numerics/interpolative.h. The ceiling is halved into spans, and those again, down to single segments. Each sends
   the waves x and receives y. With G the map's kernel, a span with the halves a and b has

     x = gather (x_a, x_b),    (y_a, y_b) = (G_ab x_b, G_ba x_a) + spread y.

   A segment has x = gather u, and the flux own u + spread y per unit t. */
#pragma once
#include "rayleigh.h"

typedef struct {
  Indices senders, receivers; /* the columns and the rows of G that stand for the span, from its first */
  Block gather, spread;
  Block own; /* of a segment; and for a longer span, the matrix of G_ab and G_ba */
} Span;

typedef struct {
  PetscInt segments;
  Span *spans; /* by their number of segments, since all of one length are alike */
} Radiation;

/* Destroy it after a failure too. */
PetscErrorCode RadiationCreate(const Rayleigh *rayleigh, PetscInt half, const Transform *transform,
                               Radiation *radiation);
PetscErrorCode RadiationDestroy(Radiation *radiation);
