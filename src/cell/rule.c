/* Builds the far, corner and logarithmic rules for a piece of a panel. */
#include "rule.h"
#include "tip.h"

/* The most of a panel's nodes that one piece's samples stand for. Beside a source the density needs them all; in the
   PML it is smooth. Empirical. */
#define PIECE_NODES 18.5

/* The most that the logarithmic rule resolves on one piece: in phase, in the density's nodes, and in bulge over length.
   Empirical, for LOG_RULE_SIZE points. */
#define LOG_RULE_PHASE 6
#define LOG_RULE_NODES 20
#define LOG_RULE_BULGE 0.7

/* The logarithmic rule of half the size serves a loose mesh of few nepers, on a straight piece with few nodes in a
   medium without loss. Empirical. */
#define SHORT_RULE_NEPERS 15
#define SHORT_RULE_NODES 16

static bool IsNative(const Panel *panel, const Piece *piece)
{
  return piece->width == 1 && panel->power == 1;
}

static bool IsAtCorner(const Panel *panel, const Piece *piece)
{
  return piece->from == 0 && panel->power > 1;
}

#define LEAST_RADIUS 1.3  /* that is tried; this and the next two are empirical */
#define RADIUS_RATIO 1.15 /* between successive trials */
#define RADIUS_TRIALS 16  /* after which the rule is taken never to be accurate */

/* The least radius r at which r^-samples, times the kernel's growth on the ellipse, is below exp(-needed). */
static double Radius(PetscScalar wavenumber, const Arc *arc, PetscInt samples, double needed)
{
  const double k = Modulus(wavenumber), halfLength = Modulus(arc->series[1]);
  double radius = fmax(exp(needed / samples), LEAST_RADIUS);

  for (PetscInt trial = 0; trial < RADIUS_TRIALS; trial++, radius *= RADIUS_RATIO) {
    const double growth = k * (halfLength * (radius - 1 / radius) / 2 + ArcBulge(arc, radius));

    if (samples * log(radius) - growth >= needed) return radius;
  }
  return INFINITY;
}

/* An n-point Gauss rule errs like r^(-2n) times the growth of kernel and density on the ellipse of radius r. At a
   corner the kernel is interpolated instead, which errs like r^(-n) times the kernel's growth. */
double PieceRadius(const Integrals *integrals, const Piece *piece)
{
  const Panel *panel = integrals->panel;

  if (panel->power == 1 && piece->width < 1 && panel->order * piece->width > PIECE_NODES && PanelIsReal(panel))
    return INFINITY;
  if (!TipIsSmooth(panel, piece->from, piece->width)) return INFINITY;
  return Radius(integrals->k, &piece->arc, IsNative(panel, piece) ? panel->order : PIECE_SAMPLES,
                integrals->quadrature->nepers / (IsAtCorner(panel, piece) ? 1 : 2));
}

double PanelRadius(const Quadrature *quadrature, const Panel *panel, PetscInt samples)
{
  const PetscScalar k = PanelWavenumber(quadrature, panel);

  if (samples) return Radius(k, &panel->arc, samples, quadrature->nepers);
  return panel->power == 1 ? Radius(k, &panel->arc, panel->order, quadrature->nepers / 2) : INFINITY;
}

static void SetSample(const Panel *panel, PetscInt i, PetscScalar chord, PetscScalar weightedSlope, Rule *rule)
{
  const Point place = PanelVector(panel, chord);
  PetscScalar n1;

  PanelNormal(panel, weightedSlope, &n1, &rule->n2[i]);
  rule->x1[i] = place.x1;
  rule->x2[0][i] = creal(place.x2);
  rule->x2[1][i] = cimag(place.x2);
  rule->n1[0][i] = creal(n1);
  rule->n1[1][i] = cimag(n1);
}

static void StartRule(const Panel *panel, PetscInt size, bool native, Rule *rule)
{
  rule->size = size;
  rule->native = native;
  rule->real = PanelIsReal(panel);
  rule->twoBases = false;
}

static double Root(double s, double power)
{
  return power == 2 ? sqrt(s) : pow(s, 1 / power);
}

/* Takes each sample's s in `places`, and its weight in s in the rule, and turns both into those in t. */
static void SetDensities(const Integrals *integrals, double places[], Rule *rule)
{
  const Panel *panel = integrals->panel;
  const PetscInt size = rule->size;

  for (PetscInt i = 0; i < size && panel->power != 1; i++) {
    const double s = places[i];

    places[i] = Root(s, panel->power);
    rule->weights[i] *= places[i] / (panel->power * s);
  }
  if (!rule->native) GaussBases(GaussGet(integrals->quadrature->gauss, panel->order), size, places, rule->basis[0]);
  for (PetscInt i = 0; i < size && panel->exponentCount; i++) TipFunctions(panel, places[i], rule->basis[0][i]);
}

/* A composite Gauss rule in t, with more intervals for many samples; their ends are empirical. On the first, the
   substitution t = width v^6 smooths the power t^q at 0. */
VECTORISED void PanelMoments(GaussCache *cache, const Panel *panel, PetscInt samples, PetscInt layers, double moments[])
{
  static const double few[] = {0, 0.25, 1}, many[] = {0, 0.015625, 0.125, 0.5, 0.8, 0.92, 1};
  const GaussRule *fine = GaussGet(cache, GAUSS_MAX), *nodes = GaussGet(cache, panel->order);
  double ofSamples[GAUSS_MAX], ofNodes[GAUSS_MAX];

  memset(moments, 0, sizeof(double) * layers * samples * panel->order);
  for (const double *ends = samples > PIECE_SAMPLES ? many : few; ends[0] < 1; ends++)
    for (PetscInt point = 0; point < GAUSS_MAX; point++) {
      const double v = fine->nodes[point], fifth = ends[0] == 0 ? Square(v * v) * v : 1, width = ends[1] - ends[0];
      const double t = ends[0] + width * fifth * v, s = pow(t, panel->power);
      const double weight = fine->weights[point] * width * (ends[0] == 0 ? 6 * fifth : 1);
      const double weights[2] = {weight, weight * panel->power * s / t};

      GaussBasis(GaussGet(cache, samples), s, ofSamples);
      GaussBasis(nodes, t, ofNodes);
      for (PetscInt layer = 0; layer < layers; layer++)
        for (PetscInt i = 0; i < samples; i++) {
          double *row = moments + (layer * samples + i) * nodes->size;

#pragma omp simd
          for (PetscInt j = 0; j < nodes->size; j++) row[j] += weights[layer] * ofSamples[i] * ofNodes[j];
        }
    }
}

#define KEPT_MOMENTS 61 /* sets of them; a prime */

/* PanelMoments() of both layers, for PIECE_SAMPLES. They depend only on the order and the power, which few panels
   differ in, and so are kept. */
static void RecallMoments(GaussCache *cache, const Panel *panel, double moments[])
{
  static struct {
    PetscInt order;
    double power, moments[2 * PIECE_SAMPLES * GAUSS_MAX];
  } kept[KEPT_MOMENTS];
  const PetscInt slot = (panel->order + (PetscInt)(panel->power * KEPT_MOMENTS / 3)) % KEPT_MOMENTS;

  if (kept[slot].order != panel->order || kept[slot].power != panel->power)
    PanelMoments(cache, panel, PIECE_SAMPLES, 2, kept[slot].moments);
  kept[slot].order = panel->order;
  kept[slot].power = panel->power;
  memcpy(moments, kept[slot].moments, sizeof(double) * 2 * PIECE_SAMPLES * panel->order);
}

/* The kernel is smooth in s and the density in t, so each is interpolated in its own parameter. */
VECTORISED static void SetCornerBases(Integrals *integrals, const Piece *piece, Rule *rule)
{
  const GaussRule *nodes = GaussGet(integrals->quadrature->gauss, integrals->panel->order);
  const double reach = pow(piece->width, 1 / integrals->panel->power);
  const PetscInt layers = integrals->layers[1].values ? 2 : 1;
  double places[GAUSS_MAX], bases[GAUSS_MAX][GAUSS_MAX];

  if (!integrals->haveMoments) RecallMoments(integrals->quadrature->gauss, integrals->panel, integrals->moments);
  integrals->haveMoments = true;
  rule->twoBases = true;
  for (PetscInt l = 0; l < nodes->size; l++) places[l] = reach * nodes->nodes[l];
  GaussBases(nodes, nodes->size, places, bases);
  for (PetscInt i = 0; i < PIECE_SAMPLES; i++) {
    rule->weights[i] = reach;
    for (PetscInt layer = 0; layer < layers; layer++)
      for (PetscInt j = 0; j < nodes->size; j += GAUSS_LANES) {
        const double *moments = integrals->moments + (layer * PIECE_SAMPLES + i) * nodes->size;
        GaussLanes sums = {0};

        for (PetscInt l = 0; l < nodes->size; l++) sums += moments[l] * *(const GaussLanes *)&bases[l][j];
        *(GaussLanes *)&rule->basis[layer][i][j] = sums;
      }
  }
  for (PetscInt layer = 0; layer < layers && integrals->panel->exponentCount; layer++)
    TipMoments(integrals->panel, GaussGet(integrals->quadrature->gauss, PIECE_SAMPLES), piece->width, layer, GAUSS_MAX,
               rule->basis[layer][0]);
}

static void SwapBases(Rule *rule)
{
  double row[GAUSS_MAX];

  for (PetscInt i = 0; i < rule->size; i++) {
    memcpy(row, rule->basis[0][i], sizeof row);
    memcpy(rule->basis[0][i], rule->basis[1][i], sizeof row);
    memcpy(rule->basis[1][i], row, sizeof row);
  }
}

/* Replaces the normal by the unit vector along an axis, so that the dipole layer becomes a derivative of G. Outside the
   PML, the single layer takes the normal's part along that axis into its weights. At a corner that holds the factor
   ds/dt, whose product with a density the panel's nodes could not interpolate. */
static void AimAlongAxis(PetscInt axis, Rule *rule)
{
  if (rule->twoBases) SwapBases(rule);
  for (PetscInt i = 0; i < rule->size; i++) {
    const double weight = rule->weights[i];

    if (rule->real) rule->weights[i] = axis == 1 ? rule->n1[0][i] : rule->n2[i];
    rule->n1[0][i] = axis == 1 ? weight : 0;
    rule->n1[1][i] = 0;
    rule->n2[i] = axis == 2 ? weight : 0;
  }
}

void RuleOnPiece(Integrals *integrals, const Piece *piece, Rule *rule)
{
  const Panel *panel = integrals->panel;
  const bool native = IsNative(panel, piece), atCorner = IsAtCorner(panel, piece);
  const GaussRule *gauss = GaussGet(integrals->quadrature->gauss, native ? panel->order : PIECE_SAMPLES);
  PetscScalar chords[GAUSS_MAX], slopes[GAUSS_MAX];
  double places[GAUSS_MAX] = {0};

  StartRule(panel, gauss->size, native, rule);
  ArcChordsAndSlopes(&piece->arc, 0, gauss->size, gauss->nodes, chords, slopes);
  for (PetscInt i = 0; i < gauss->size; i++) {
    const double node = gauss->nodes[i], weight = atCorner ? 1 : gauss->weights[i];

    SetSample(panel, i, chords[i], weight * slopes[i], rule);
    places[i] = piece->from + piece->width * node;
    rule->weights[i] = piece->width * weight;
  }
  if (atCorner) SetCornerBases(integrals, piece, rule);
  else SetDensities(integrals, places, rule);
  if (integrals->quadrature->axis) AimAlongAxis(integrals->quadrature->axis, rule);
}

bool TakesLogRule(const Integrals *integrals, const Piece *piece)
{
  const Panel *panel = integrals->panel;
  const double length = 2 * Modulus(piece->arc.series[1]);

  if (panel->power > 1 && piece->width > piece->from) return false;
  if (!TipIsSmooth(panel, piece->from, piece->width)) return false;
  return Modulus(integrals->k) * length <= LOG_RULE_PHASE && panel->order * piece->width <= LOG_RULE_NODES &&
         ArcBulge(&piece->arc, 5) <= LOG_RULE_BULGE * length;
}

static bool TakesShortRule(const Integrals *integrals, const Piece *piece)
{
  return integrals->quadrature->loose && integrals->quadrature->nepers <= SHORT_RULE_NEPERS &&
         !integrals->panel->exponentCount && integrals->panel->order * piece->width <= SHORT_RULE_NODES &&
         ArcIsStraight(&piece->arc) && cimag(integrals->k) == 0 && PanelIsReal(integrals->panel);
}

void RuleAround(const Integrals *integrals, const Piece *piece, double s, Rule *rule)
{
  const double place = (s - piece->from) / piece->width, extents[2] = {-place, 1 - place};
  const bool isShort = TakesShortRule(integrals, piece);
  const double *nodes = isShort ? ShortLogRuleNodes : LogRuleNodes,
               *shares = isShort ? ShortLogRuleWeights : LogRuleWeights;
  double steps[2 * LOG_RULE_SIZE], weights[2 * LOG_RULE_SIZE], places[2 * LOG_RULE_SIZE];
  PetscScalar chords[2 * LOG_RULE_SIZE], slopes[2 * LOG_RULE_SIZE];
  PetscInt size = 0;

  for (PetscInt way = 0; way < 2; way++)
    for (PetscInt j = 0; j < (isShort ? SHORT_LOG_RULE_SIZE : LOG_RULE_SIZE) && extents[way] != 0; j++) {
      steps[size] = extents[way] * nodes[j];
      weights[size++] = fabs(extents[way]) * shares[j];
    }
  StartRule(integrals->panel, size, false, rule);
  ArcChordsAndSlopes(&piece->arc, place, size, steps, chords, slopes);
  for (PetscInt i = 0; i < size; i++) {
    SetSample(integrals->panel, i, chords[i], weights[i] * slopes[i], rule);
    places[i] = s + piece->width * steps[i];
    rule->weights[i] = piece->width * weights[i];
  }
  SetDensities(integrals, places, rule);
  if (integrals->quadrature->axis) AimAlongAxis(integrals->quadrature->axis, rule);
}

void RuleOnPanel(const Integrals *integrals, PetscInt samples, const double moments[], Indices nodes, Rule *rule)
{
  const Panel *panel = integrals->panel;
  const GaussRule *gauss = GaussGet(integrals->quadrature->gauss, samples ? samples : panel->order);

  StartRule(panel, samples ? samples : nodes.count, !samples, rule);
  rule->twoBases = samples;
  for (PetscInt i = 0; i < rule->size; i++) {
    const double s = gauss->nodes[samples ? i : nodes.at[i]];

    rule->weights[i] = samples ? 1 : gauss->weights[nodes.at[i]];
    SetSample(panel, i, ArcChord(&panel->arc, 0, s), rule->weights[i] * ArcSlope(&panel->arc, s), rule);
    for (PetscInt layer = 0; layer < 2 && samples; layer++)
      for (PetscInt j = 0; j < nodes.count; j++)
        rule->basis[layer][i][j] = moments[(layer * samples + i) * panel->order + nodes.at[j]];
  }
}
