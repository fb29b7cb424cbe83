/* A panel is cut in two again and again. Each piece serves the targets that are far from it with one rule, and hands
   the others on to its halves. */
#include "layers.h"
#include "apply.h"
#include "base/interrupt.h"
#include "tip.h"

#define DEEPEST 140
#define DECAYED 38     /* k Im rho beyond which the kernel is below rounding */
#define ON_PANEL 1e-16 /* of its length: the distance within which a target lies on a panel */
#define OFF_END 1e-6   /* and the least distance of such a one from the panel's ends */
#define CHUNK 4000     /* targets at a time, in MeshPotential() */

/* A target is measured from both ends of the piece, and from a new end by way of the nearer one. Neighbouring pieces
   then agree exactly on where they meet, so the dipole layer has no gaps even for a target a hair away. */
typedef struct {
  PetscInt row;
  double own; /* its s, if it lies on the panel, else negative */
  Point fromStart, fromEnd;
} PendingTarget;

typedef struct {
  PendingTarget *pending;
  Receiver *receivers;
  Integrals integrals;
  Rule rule;
} Descent;

/* |dx1 + i dx2|, with sign 1 or -1 on the i: the factors of rho^2, whose zeros limit a rule's accuracy. */
static inline double Factor(Point offset, double sign)
{
  return sqrt(Square(offset.x1 - sign * cimag(offset.x2)) + Square(creal(offset.x2)));
}

static inline bool IsOutside(const PendingTarget *target, double ellipse)
{
  if (Factor(target->fromStart, 1) + Factor(target->fromEnd, 1) < ellipse) return false;
  if (cimag(target->fromStart.x2) == 0 && cimag(target->fromEnd.x2) == 0) return true;
  return Factor(target->fromStart, -1) + Factor(target->fromEnd, -1) >= ellipse;
}

/* Whether Im rho exceeds the depth: with rho^2 = a + ib, that is b^2 > 4 depth^2 (a + depth^2). */
static inline bool IsDeeper(Point offset, double depth)
{
  const double re = creal(offset.x2) / depth, im = cimag(offset.x2) / depth;

  return Square(re * im) > Square(offset.x1 / depth) + re * re - im * im + 1;
}

static double SizeSquared(Point offset)
{
  return Square(offset.x1) + Square(creal(offset.x2)) + Square(cimag(offset.x2));
}

/* A wave with Im k < 0 grows along Re rho, so it must go deeper, by `growth` = -Im k/Re k times its distance. */
static inline bool HasDecayed(const PendingTarget *target, double depth, double growth)
{
  if (growth > 0) depth += growth * sqrt(fmax(SizeSquared(target->fromStart), SizeSquared(target->fromEnd)));
  return cimag(target->fromStart.x2) * cimag(target->fromEnd.x2) > 0 && IsDeeper(target->fromStart, depth) &&
         IsDeeper(target->fromEnd, depth);
}

/* Whether Re rho exceeds the distance from both ends. It is at least the real part of x2 - y2, and at least
   (Re rho^2)^(1/2). */
static inline bool IsAbsorbed(const PendingTarget *target, double distance)
{
  const Point offsets[2] = {target->fromStart, target->fromEnd};

  for (PetscInt end = 0; end < 2; end++)
    if (Square(creal(offsets[end].x2)) + fmax(0, Square(offsets[end].x1) - Square(cimag(offsets[end].x2))) <
        Square(distance))
      return false;
  return true;
}

/* Of a straight panel, as x1 + i x2. */
static PetscScalar Tangent(const Panel *panel)
{
  const PetscScalar chord = panel->arc.end - panel->arc.start;

  return (panel->upright ? I : 1) * chord / Modulus(chord);
}

/* On a straight panel, the part of the dipoles that points along a direction, for each unit of density and length. */
static double DipoleStrength(const Integrals *integrals, PetscScalar direction)
{
  const Panel *panel = integrals->panel;
  const PetscInt axis = integrals->quadrature->axis;
  const PetscScalar dipole =
      axis ? (axis == 1 ? 1 : I) / Modulus(panel->arc.end - panel->arc.start) : -I * panel->sign * Tangent(panel);

  return creal(dipole * conj(direction));
}

/* Adds a factor times the dipole layer's density, at a target that lies on the panel. */
static void AddOwnDensity(const Integrals *integrals, const PendingTarget *target, double factor)
{
  const Block value = integrals->layers[1];
  double basis[GAUSS_MAX];

  GaussBasis(GaussGet(integrals->quadrature->gauss, integrals->panel->order), target->own, basis);
  for (PetscInt j = 0; j < value.rows; j++)
    BlockAdd(factor * basis[j], BlockRows(value, j, 1), BlockRows(integrals->field, target->row, 1));
}

/* Dipoles along a straight panel have the kernel 1/(2 pi r). The logarithmic rule sums that to opposite values on the
   two sides of the target, whatever their lengths a and b, and so misses the principal value, log(a/b)/(2 pi). A side
 of no length is left to the next piece. */
static void AddPrincipalValue(const Integrals *integrals, const Piece *piece, const PendingTarget *target)
{
  const double ahead = piece->from + piece->width - target->own, behind = target->own - piece->from;
  const double missed = (ahead > 0 ? log(ahead) : 0) - (behind > 0 ? log(behind) : 0);

  AddOwnDensity(integrals, target, DipoleStrength(integrals, Tangent(integrals->panel)) * missed / (2 * M_PI));
}

/* Serves whom it can, and leaves the others at the front of the list. Returns their number. */
static PetscInt Serve(Descent *descent, const Piece *piece, PetscInt count, PendingTarget pending[])
{
  Integrals *integrals = &descent->integrals;
  const PetscScalar k = integrals->k;
  const double radius = PieceRadius(integrals, piece), length = Modulus(ArcChord(&piece->arc, 0, 1));
  const double ellipse = length * (radius + 1 / radius) / 2 + 2 * ArcBulge(&piece->arc, radius);
  const double depth = DECAYED / fmax(creal(k), DBL_MIN) + (integrals->panel->upright ? 0 : length);
  const double growth = cimag(k) < 0 && creal(k) > 0 ? -cimag(k) / creal(k) : 0;
  const double skin = DECAYED / cimag(k) + length / 2 + 2 * ArcBulge(&piece->arc, 1);
  const bool takesLogRule = TakesLogRule(integrals, piece);
  PetscInt far = 0, near = 0;

  for (PetscInt i = 0; i < count; i++) {
    const PendingTarget *target = &pending[i];
    const bool within = target->own >= piece->from && target->own <= piece->from + piece->width;

    if (within && takesLogRule) {
      RuleAround(integrals, piece, target->own, &descent->rule);
      RuleApply(integrals, &descent->rule, 1, &(Receiver){.row = target->row});
      if (integrals->quadrature->axis) AddPrincipalValue(integrals, piece, target);
    } else if (HasDecayed(target, depth, growth) || (cimag(k) > 0 && !within && IsAbsorbed(target, skin))) continue;
    else if (!within && isfinite(radius) && IsOutside(target, ellipse))
      descent->receivers[far++] = (Receiver){target->row, target->fromStart};
    else pending[near++] = *target;
  }
  if (far) {
    RuleOnPiece(integrals, piece, &descent->rule);
    RuleApply(integrals, &descent->rule, far, descent->receivers);
  }
  return near;
}

static PetscErrorCode Descend(Descent *descent, Piece piece, PetscInt count, PendingTarget pending[], PetscInt depth)
{
  const Panel *panel = descent->integrals.panel;

  PetscFunctionBegin;
  for (; depth < DEEPEST && (count = Serve(descent, &piece, count, pending)); depth++) {
    const double share = piece.from == 0 && panel->power > 1 ? 0.25 : 0.5, middle = piece.from + share * piece.width;
    const Point ahead = PanelVector(panel, ArcChord(&piece.arc, 0, share));
    const Point behind = PanelVector(panel, ArcChord(&piece.arc, 1, share - 1));
    PendingTarget *second;

    PetscCall(PetscMalloc1(count, &second));
    for (PetscInt i = 0; i < count; i++) {
      PendingTarget *target = &pending[i];
      Point fromMiddle;

      if (target->own >= 0) fromMiddle = PanelVector(panel, ArcChord(&panel->arc, middle, target->own - middle));
      else if (SizeSquared(target->fromStart) < SizeSquared(target->fromEnd))
        fromMiddle = PointDifference(target->fromStart, ahead);
      else fromMiddle = PointDifference(target->fromEnd, behind);
      second[i] = *target;
      second[i].fromStart = target->fromEnd = fromMiddle;
    }
    const Piece rest = {ArcPart(&piece.arc, share, 1), middle, (1 - share) * piece.width};
    PetscCall(Descend(descent, rest, count, second, depth + 1));
    PetscCall(PetscFree(second));
    piece = (Piece){ArcPart(&piece.arc, 0, share), piece.from, share * piece.width};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescentCreate(const Quadrature *quadrature, PetscInt count, PetscInt columns, Descent **descent)
{
  PetscFunctionBegin;
  PetscCall(PetscMalloc1(1, descent));
  memset(*descent, 0, offsetof(Descent, integrals.moments)); /* the rest is large, and is set before it is read */
  PetscCall(PetscMalloc3(count, &(*descent)->pending, count, &(*descent)->receivers, columns * SAMPLED_SIZE,
                         &(*descent)->integrals.sampled));
  (*descent)->integrals.quadrature = quadrature;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescentDestroy(Descent **descent)
{
  PetscFunctionBegin;
  if (*descent) PetscCall(PetscFree3((*descent)->pending, (*descent)->receivers, (*descent)->integrals.sampled));
  PetscCall(PetscFree(*descent));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Grids often have points on a wall, and the far field's contour lies on the ceilings. A point that is within rounding
   of a straight panel is treated as lying on it, with the dipole layer's jump. That saves the fifty halvings that would
   part them. */
static void LandOnPanel(const Integrals *integrals, PendingTarget *target)
{
  const Panel *panel = integrals->panel;
  const PetscScalar tangent = Tangent(panel), offset = CMPLX(target->fromStart.x1, creal(target->fromStart.x2));
  const double length = Modulus(panel->arc.end - panel->arc.start), s = creal(offset * conj(tangent)) / length;
  const double inward = panel->sign * cimag(offset * conj(tangent));

  if (inward <= 0 || inward > ON_PANEL * length || cimag(target->fromStart.x2) != 0 || s < OFF_END || s > 1 - OFF_END)
    return;
  const PetscScalar along = panel->upright ? 1 : tangent;
  *target = (PendingTarget){target->row, s, PanelVector(panel, s * length * along),
                            PanelVector(panel, (s - 1) * length * along)};
  AddOwnDensity(integrals, target, DipoleStrength(integrals, -I * panel->sign * tangent) / 2);
}

static bool IsLevelOrUpright(const Panel *panel)
{
  return ArcIsStraight(&panel->arc) && panel->power == 1 && PanelIsReal(panel) && cimag(panel->arc.series[1]) == 0;
}

static PetscErrorCode Integrate(Descent *descent, const Panel *panel, PetscInt count, const Target targets[],
                                PetscInt own)
{
  Integrals *integrals = &descent->integrals;
  const Point start = PanelPoint(panel, panel->arc.start), end = PanelPoint(panel, panel->arc.end);
  const GaussRule *gauss = GaussGet(integrals->quadrature->gauss, panel->order);
  PendingTarget *pending = descent->pending;
  PetscInt served = 0;

  PetscFunctionBegin;
  PetscCall(InterruptCheck());
  integrals->panel = panel;
  integrals->k = PanelWavenumber(integrals->quadrature, panel);
  integrals->haveMoments = false;
  for (PetscInt i = 0; i < count; i++) {
    if (targets[i].region != panel->region) continue;
    if (i >= own && i < own + panel->order) {
      const double s = pow(gauss->nodes[i - own], panel->power);

      pending[served++] = (PendingTarget){i, s, PanelVector(panel, ArcChord(&panel->arc, 0, s)),
                                          PanelVector(panel, ArcChord(&panel->arc, 1, s - 1))};
    } else pending[served++] = (PendingTarget){i, -1, TargetFrom(targets[i], start), TargetFrom(targets[i], end)};
  }
  if (integrals->field.values && IsLevelOrUpright(panel))
    for (PetscInt i = 0; i < served; i++) LandOnPanel(integrals, &pending[i]);
  if (served) PetscCall(Descend(descent, (Piece){panel->arc, 0, 1}, served, pending, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Integrate() for a tip's matrices, by way of its extended basis. */
static PetscErrorCode IntegrateTipLayers(Descent *descent, const Panel *panel, PetscInt count, const Target targets[],
                                         PetscInt own)
{
  Block *layers = descent->integrals.layers;
  const Block wanted[2] = {layers[0], layers[1]};
  Owned(BlockDestroy) Block extended = {0};
  TipBasis basis;

  PetscFunctionBegin;
  PetscCall(BlockCreate(count, 2 * ExtendedSize(panel), &extended));
  for (PetscInt layer = 0; layer < 2; layer++)
    if (wanted[layer].values) layers[layer] = BlockShare(extended, layer, 2);
  PetscCall(Integrate(descent, panel, count, targets, own));
  for (PetscInt layer = 0; layer < 2; layer++) {
    if (!wanted[layer].values) continue;
    TipBasisSet(descent->integrals.quadrature->gauss, panel, layer, &basis);
    TipFold(&basis, layers[layer]);
    BlockAdd(1, BlockColumns(layers[layer], 0, panel->order), BlockRows(wanted[layer], 0, count));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The same for its field. In the gradient, each layer has the other's kind of density. */
static PetscErrorCode IntegrateTipField(Descent *descent, const Panel *panel, PetscInt count, const Target targets[],
                                        PetscInt own)
{
  Integrals *integrals = &descent->integrals;
  Owned(BlockDestroy) Block extended = {0};
  TipBasis basis;

  PetscFunctionBegin;
  PetscCall(BlockCreate(ExtendedSize(panel), 2 * integrals->field.columns, &extended));
  for (PetscInt layer = 0; layer < 2; layer++) {
    const Block density = integrals->layers[layer];

    if (!density.values) continue;
    integrals->layers[layer] = BlockShare(extended, layer, 2);
    TipBasisSet(integrals->quadrature->gauss, panel, integrals->quadrature->axis ? 1 - layer : layer, &basis);
    for (PetscInt j = 0; j < integrals->field.columns; j++)
      TipExtend(&basis, &At(density, 0, j), &At(integrals->layers[layer], 0, j));
  }
  PetscCall(Integrate(descent, panel, count, targets, own));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshLayers(const Quadrature *quadrature, const Mesh *mesh, PetscInt count, const Target targets[],
                          PetscInt own, Block single, Block dipole)
{
  Owned(DescentDestroy) Descent *descent = NULL;

  PetscFunctionBegin;
  PetscCall(DescentCreate(quadrature, count, 0, &descent));
  for (PetscInt i = 0, node = 0; i < mesh->count; node += mesh->panels[i++].order) {
    if (single.values) descent->integrals.layers[0] = BlockColumns(single, node, mesh->panels[i].order);
    if (dipole.values) descent->integrals.layers[1] = BlockColumns(dipole, node, mesh->panels[i].order);
    PetscCall((mesh->panels[i].exponentCount ? IntegrateTipLayers : Integrate)(descent, &mesh->panels[i], count,
                                                                               targets, own + node));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshPotential(const Quadrature *quadrature, const Mesh *mesh, Block slope, Block value,
                             const Target targets[], Block field)
{
  Owned(DescentDestroy) Descent *descent = NULL;

  PetscFunctionBegin;
  PetscCall(DescentCreate(quadrature, PetscMin(CHUNK, field.rows), field.columns, &descent));
  for (PetscInt first = 0; first < field.rows; first += CHUNK) {
    descent->integrals.field = BlockRows(field, first, PetscMin(CHUNK, field.rows - first));
    for (PetscInt i = 0, node = 0; i < mesh->count; node += mesh->panels[i++].order) {
      if (slope.values) descent->integrals.layers[0] = BlockRows(slope, node, mesh->panels[i].order);
      if (value.values) descent->integrals.layers[1] = BlockRows(value, node, mesh->panels[i].order);
      PetscCall((mesh->panels[i].exponentCount ? IntegrateTipField : Integrate)(
          descent, &mesh->panels[i], descent->integrals.field.rows, targets + first, -GAUSS_MAX));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
