/* A panel is cut in two again and again. Each piece serves the targets that are far from it with one rule, and hands
   the others on to its halves. */
#include "layers.h"

#define DEEPEST 140
#define DECAYED 38 /* k Im rho beyond which the kernel is below rounding */
#define CHUNK 2048 /* targets at a time, in MeshPotential() */

/* A target is measured from both ends of the piece, and from a new end by way of the nearer one. Neighbouring pieces
   then agree exactly on where they meet, so the dipole layer has no gaps even for a target a hair away. */
typedef struct {
  PetscInt row;
  double own; /* its s, if it lies on the panel, else negative */
  Point fromStart, fromEnd;
} Visitor;

typedef struct {
  Integrals integrals;
  Rule rule;
  Receiver *receivers;
} Descent;

/* |dx1 + i dx2|, with sign 1 or -1 on the i: the factors of rho^2, whose zeros limit a rule's accuracy. */
static inline double Factor(Point offset, double sign)
{
  return sqrt(Square(offset.x1 - sign * cimag(offset.x2)) + Square(creal(offset.x2)));
}

static inline bool IsOutside(const Visitor *visitor, double ellipse)
{
  if (Factor(visitor->fromStart, 1) + Factor(visitor->fromEnd, 1) < ellipse) return false;
  if (cimag(visitor->fromStart.x2) == 0 && cimag(visitor->fromEnd.x2) == 0) return true;
  return Factor(visitor->fromStart, -1) + Factor(visitor->fromEnd, -1) >= ellipse;
}

/* Whether Im rho exceeds the depth: with rho^2 = a + ib, that is b^2 > 4 depth^2 (a + depth^2). */
static inline bool IsDeeper(Point offset, double depth)
{
  const double re = creal(offset.x2) / depth, im = cimag(offset.x2) / depth;

  return Square(re * im) > Square(offset.x1 / depth) + re * re - im * im + 1;
}

static inline bool HasDecayed(const Visitor *visitor, double depth)
{
  return cimag(visitor->fromStart.x2) * cimag(visitor->fromEnd.x2) > 0 && IsDeeper(visitor->fromStart, depth) &&
         IsDeeper(visitor->fromEnd, depth);
}

/* Whether the logarithmic rule resolves the wave, the density and the bend of this piece. */
static bool TakesLogRule(const Integrals *integrals, const Piece *piece)
{
  const Panel *panel = integrals->panel;
  const double length = 2 * Modulus(piece->arc.series[1]);

  if (panel->power > 1 && piece->width > piece->from) return false;
  return integrals->quadrature->k * length <= 6 && panel->order * piece->width <= 20 &&
         ArcBulge(&piece->arc, 5) <= 0.7 * length;
}

/* Serves whom it can, and leaves the others at the front of the list. Returns their number. */
static PetscInt Serve(Descent *descent, const Piece *piece, PetscInt count, Visitor visitors[])
{
  Integrals *integrals = &descent->integrals;
  const double radius = PieceRadius(integrals, piece), length = Modulus(ArcChord(&piece->arc, 0, 1));
  const double ellipse = length * (radius + 1 / radius) / 2 + 2 * ArcBulge(&piece->arc, radius);
  const double depth = DECAYED / integrals->quadrature->k + (integrals->panel->upright ? 0 : length);
  const bool takesLogRule = TakesLogRule(integrals, piece);
  PetscInt far = 0, near = 0;

  for (PetscInt i = 0; i < count; i++) {
    const Visitor *visitor = &visitors[i];
    const bool within = visitor->own >= piece->from && visitor->own <= piece->from + piece->width;

    if (within && takesLogRule) {
      RuleAround(integrals, piece, visitor->own, &descent->rule);
      RuleApply(integrals, &descent->rule, 1, &(Receiver){.row = visitor->row});
    } else if (HasDecayed(visitor, depth)) continue;
    else if (!within && isfinite(radius) && IsOutside(visitor, ellipse))
      descent->receivers[far++] = (Receiver){visitor->row, visitor->fromStart};
    else visitors[near++] = *visitor;
  }
  if (far) {
    RuleOnPiece(integrals, piece, &descent->rule);
    RuleApply(integrals, &descent->rule, far, descent->receivers);
  }
  return near;
}

static double SizeSquared(Point offset)
{
  return Square(offset.x1) + Square(creal(offset.x2)) + Square(cimag(offset.x2));
}

static PetscErrorCode Descend(Descent *descent, Piece piece, PetscInt count, Visitor visitors[], PetscInt depth)
{
  const Panel *panel = descent->integrals.panel;

  PetscFunctionBegin;
  for (; depth < DEEPEST && (count = Serve(descent, &piece, count, visitors)); depth++) {
    const double share = piece.from == 0 && panel->power > 1 ? 0.25 : 0.5, middle = piece.from + share * piece.width;
    const Point ahead = PanelVector(panel, ArcChord(&piece.arc, 0, share));
    const Point behind = PanelVector(panel, ArcChord(&piece.arc, 1, share - 1));
    Visitor *second;

    PetscCall(PetscMalloc1(count, &second));
    for (PetscInt i = 0; i < count; i++) {
      Visitor *visitor = &visitors[i];
      Point fromMiddle;

      if (visitor->own >= 0) fromMiddle = PanelVector(panel, ArcChord(&panel->arc, middle, visitor->own - middle));
      else if (SizeSquared(visitor->fromStart) < SizeSquared(visitor->fromEnd))
        fromMiddle = PointDifference(visitor->fromStart, ahead);
      else fromMiddle = PointDifference(visitor->fromEnd, behind);
      second[i] = *visitor;
      second[i].fromStart = visitor->fromEnd = fromMiddle;
    }
    const Piece rest = {ArcPart(&piece.arc, share, 1), middle, (1 - share) * piece.width};
    PetscCall(Descend(descent, rest, count, second, depth + 1));
    PetscCall(PetscFree(second));
    piece = (Piece){ArcPart(&piece.arc, 0, share), piece.from, share * piece.width};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PanelLayers(const Quadrature *quadrature, const Panel *panel, PetscInt count, const Target targets[],
                           PetscInt own, Block single, Block dipole)
{
  const Point start = PanelPoint(panel, panel->arc.start), end = PanelPoint(panel, panel->arc.end);
  const GaussRule *gauss = GaussGet(quadrature->gauss, panel->order);
  Receiver *receivers;
  Visitor *visitors;
  Descent *descent;

  PetscFunctionBegin;
  PetscCall(PetscMalloc3(1, &descent, count, &visitors, count, &receivers));
  descent->receivers = receivers;
  descent->integrals.quadrature = quadrature;
  descent->integrals.panel = panel;
  descent->integrals.single = single;
  descent->integrals.dipole = dipole;
  descent->integrals.haveMoments = false;
  for (PetscInt i = 0; i < count; i++)
    visitors[i] = (Visitor){i, -1, TargetFrom(targets[i], start), TargetFrom(targets[i], end)};
  for (PetscInt j = PetscMax(0, -own); j < panel->order && own + j < count; j++) {
    const double s = pow(gauss->nodes[j], panel->power);

    visitors[own + j] = (Visitor){own + j, s, PanelVector(panel, ArcChord(&panel->arc, 0, s)),
                                  PanelVector(panel, ArcChord(&panel->arc, 1, s - 1))};
  }
  PetscCall(Descend(descent, (Piece){panel->arc, 0, 1}, count, visitors, 0));
  PetscCall(PetscFree3(descent, visitors, receivers));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshPotential(const Quadrature *quadrature, const Mesh *mesh, Block flux, Block value,
                             const Target targets[], Block field)
{
  const PetscInt chunk = PetscMin(CHUNK, field.rows);
  Block work;

  PetscFunctionBegin;
  PetscCall(BlockCreate(chunk, 2 * GAUSS_MAX, &work));
  for (PetscInt first = 0; first < field.rows; first += chunk) {
    const Block part = BlockRows(field, first, PetscMin(chunk, field.rows - first));

    for (PetscInt i = 0, node = 0; i < mesh->count; node += mesh->panels[i++].order) {
      const PetscInt order = mesh->panels[i].order;
      const Block single = flux.values ? BlockPart(work, 0, part.rows, 0, order) : (Block){0};
      const Block dipole = value.values ? BlockPart(work, 0, part.rows, order, order) : (Block){0};

      BlockZero(single);
      BlockZero(dipole);
      PetscCall(PanelLayers(quadrature, &mesh->panels[i], part.rows, targets + first, OFF_PANEL, single, dipole));
      if (flux.values) PetscCall(BlockMultiply(1, single, BlockRows(flux, node, order), 1, part));
      if (value.values) PetscCall(BlockMultiply(-1, dipole, BlockRows(value, node, order), 1, part));
    }
  }
  PetscCall(BlockDestroy(&work));
  PetscFunctionReturn(PETSC_SUCCESS);
}
