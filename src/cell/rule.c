/* Builds the far, corner and logarithmic rules for a piece of a panel. */
#include "rule.h"
#include "tip.h"

/* The most of a panel's nodes that one piece's samples stand for. Beside a source the density needs them all; in the
   PML it is smooth. Empirical. */
#define PIECE_NODES 18.5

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

/* Sample i lies at s, and weighs `weight` in s. */
static void SetDensity(const Integrals *integrals, PetscInt i, double s, double weight, Rule *rule)
{
  const Panel *panel = integrals->panel;
  const double t = panel->power == 1 ? s : pow(s, 1 / panel->power);

  rule->weights[i] = panel->power == 1 ? weight : weight * t / (panel->power * s);
  if (!rule->native) GaussBasis(GaussGet(integrals->quadrature->gauss, panel->order), t, rule->basis[0][i]);
  if (panel->exponentCount) TipFunctions(panel, t, rule->basis[0][i]);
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

/* The kernel is smooth in s and the density in t, so each is interpolated in its own parameter. */
VECTORISED static void SetCornerBases(Integrals *integrals, const Piece *piece, Rule *rule)
{
  const GaussRule *nodes = GaussGet(integrals->quadrature->gauss, integrals->panel->order);
  const double reach = pow(piece->width, 1 / integrals->panel->power);
  const PetscInt layers = integrals->layers[1].values ? 2 : 1;
  double basis[GAUSS_MAX];

  if (!integrals->haveMoments)
    PanelMoments(integrals->quadrature->gauss, integrals->panel, PIECE_SAMPLES, layers, integrals->moments);
  integrals->haveMoments = true;
  rule->twoBases = true;
  for (PetscInt i = 0; i < PIECE_SAMPLES; i++) {
    rule->weights[i] = reach;
    for (PetscInt layer = 0; layer < layers; layer++) memset(rule->basis[layer][i], 0, nodes->size * sizeof(double));
  }
  for (PetscInt l = 0; l < nodes->size; l++) {
    GaussBasis(nodes, reach * nodes->nodes[l], basis);
    for (PetscInt layer = 0; layer < layers; layer++)
      for (PetscInt i = 0; i < PIECE_SAMPLES; i++)
#pragma omp simd
        for (PetscInt j = 0; j < nodes->size; j++)
          rule->basis[layer][i][j] += integrals->moments[(layer * PIECE_SAMPLES + i) * nodes->size + l] * basis[j];
  }
  for (PetscInt layer = 0; layer < layers && integrals->panel->exponentCount; layer++)
    TipMoments(integrals->panel, GaussGet(integrals->quadrature->gauss, PIECE_SAMPLES), piece->width, layer,
               BASIS_WIDTH, rule->basis[layer][0]);
}

static void SwapBases(Rule *rule)
{
  double row[BASIS_WIDTH];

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

  StartRule(panel, gauss->size, native, rule);
  ArcChordsAndSlopes(&piece->arc, 0, gauss->size, gauss->nodes, chords, slopes);
  for (PetscInt i = 0; i < gauss->size; i++) {
    const double node = gauss->nodes[i], weight = atCorner ? 1 : gauss->weights[i];

    SetSample(panel, i, chords[i], weight * slopes[i], rule);
    if (!atCorner) SetDensity(integrals, i, piece->from + piece->width * node, piece->width * weight, rule);
  }
  if (atCorner) SetCornerBases(integrals, piece, rule);
  if (integrals->quadrature->axis) AimAlongAxis(integrals->quadrature->axis, rule);
}

void RuleAround(const Integrals *integrals, const Piece *piece, double s, Rule *rule)
{
  const double place = (s - piece->from) / piece->width, extents[2] = {-place, 1 - place};
  double steps[2 * LOG_RULE_SIZE], weights[2 * LOG_RULE_SIZE];
  PetscScalar chords[2 * LOG_RULE_SIZE], slopes[2 * LOG_RULE_SIZE];
  PetscInt size = 0;

  for (PetscInt way = 0; way < 2; way++)
    for (PetscInt j = 0; j < LOG_RULE_SIZE && extents[way] != 0; j++) {
      steps[size] = extents[way] * LogRuleNodes[j];
      weights[size++] = fabs(extents[way]) * LogRuleWeights[j];
    }
  StartRule(integrals->panel, size, false, rule);
  ArcChordsAndSlopes(&piece->arc, place, size, steps, chords, slopes);
  for (PetscInt i = 0; i < size; i++) {
    SetSample(integrals->panel, i, chords[i], weights[i] * slopes[i], rule);
    SetDensity(integrals, i, s + piece->width * steps[i], piece->width * weights[i], rule);
  }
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
