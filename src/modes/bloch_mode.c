/* Measures a Bloch mode's energy flux, loss and radiation, and its sensitivity to the PML. */
#include "bloch_mode.h"
#include "cell/green.h"
#include "cell/unknowns.h"
#include "numerics/fourier.h"

PetscScalar Reaction(const Node nodes[], Traces u, PetscInt i, Traces v, PetscInt j)
{
  PetscScalar sum = 0;

  for (PetscInt node = 0; node < u.flux.rows; node++)
    sum +=
        nodes[node].weight * (At(u.value, node, i) * At(v.flux, node, j) - At(v.value, node, j) * At(u.flux, node, i));
  return sum;
}

PetscScalar ModeAmplitude(const Node nodes[], Traces pair, PeriSide direction, Traces field, PetscInt column)
{
  return Reaction(nodes, pair, 1 - direction, field, column) / Reaction(nodes, pair, 1 - direction, pair, direction);
}

PetscErrorCode BlochPairTraces(const BlochPair *pair, Traces *traces)
{
  return CellBlochTraces(pair->cell, pair->wall.flux, (const PetscScalar[]){1 / pair->factor, pair->factor}, traces);
}

#define SURE_POWER_FACTOR 0.3 /* empirical */

bool CarriesPower(double powerFactor, PetscScalar factor)
{
  return powerFactor > fmin(SURE_POWER_FACTOR, fabs(log(Modulus(factor))));
}

bool BlochPairCarriesPower(const BlochPair *pair)
{
  const NodeRange physical = PlanPhysicalNodes(pair->plan, pair->side);
  const Node *nodes = pair->cell->boundary.nodes;
  PetscScalar product = 0;
  double size = 0;

  for (PetscInt i = physical.first; i < physical.first + physical.count; i++) {
    const PetscScalar value = At(pair->wall.value, i, PERI_RIGHT), flux = At(pair->wall.flux, i, PERI_RIGHT);

    product += nodes[i].weight * conj(value) * flux;
    size += nodes[i].weight * Modulus(value * flux);
  }
  return CarriesPower(fabs(cimag(product)) / size, pair->factor);
}

static PetscScalar BlochWavenumber(const BlochPair *pair)
{
  return -I * clog(pair->factor) / pair->cell->boundary.outline.width;
}

static double Largest(const BlochPair *pair)
{
  const NodeRange physical = PlanPhysicalNodes(pair->plan, pair->side);
  double largest = 0;

  for (PetscInt i = 0; i < physical.count; i++)
    largest = fmax(largest, Modulus(At(pair->wall.value, physical.first + i, PERI_RIGHT)));
  return largest;
}

/* The first row of the wall's node that is next to a ceiling. */
static PetscInt RowAtCeiling(const BlochPair *pair, PetscInt half)
{
  const NodeRange physical = PlanPhysicalNodes(pair->plan, pair->side);

  return physical.first + (half == ABOVE ? physical.count - pair->physics->components : 0);
}

double BlochPairAtCeiling(const BlochPair *pair, PetscInt half)
{
  return BlockNorm(BlockPart(pair->wall.value, RowAtCeiling(pair, half), pair->physics->components, PERI_RIGHT, 1)) /
         Largest(pair);
}

/* Adds the power that the mode and its reverse each radiate through a unit length of one ceiling: the sum of p beta_j
   |a_j|^2 over their harmonics a_j that travel. */
static PetscErrorCode AddRadiation(const BlochPair *pair, Traces traces, PetscInt half, double powers[2])
{
  const Medium medium = HalfMedium(pair->physics, half);
  const double T = pair->cell->boundary.outline.width;
  const PetscInt most = (PetscInt)ceil(pair->plan->harmonic * T / (2 * M_PI)), count = 2 * most + 1,
                 components = pair->physics->components;
  Owned(FreeArray) Target *targets = NULL;
  Owned(BlockDestroy) Block values = {0};

  PetscFunctionBegin;
  if (IsOpaque(medium) || fabs(creal(BlochWavenumber(pair))) >= creal(medium.k)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(count, &targets));
  for (PetscInt i = 0; i < count; i++)
    targets[i] = (Target){{T * (i + 0.5) / count, PlanCeiling(pair->plan, half)}, {0, 0}, medium.region};
  PetscCall(BlockCreate(components * count, 2, &values));
  PetscCall(BoundaryField(&pair->cell->boundary, MeshPotential, traces, targets, values));
  for (PetscInt j = -most; j <= most; j++)
    for (PetscInt direction = 0; direction < 2; direction++) {
      const PetscScalar alpha = (direction == PERI_RIGHT ? 1 : -1) * (BlochWavenumber(pair) + 2 * M_PI * j / T);
      PetscScalar amplitudes[MOST_COMPONENTS] = {0};

      for (PetscInt i = 0; i < components; i++)
        amplitudes[i] = HarmonicAmplitude(count, &At(values, i, direction), components, alpha * T) *
                        cexp(-I * alpha * targets->anchor.x1);
      powers[direction] +=
          creal(MediumIntensity(medium, amplitudes)) * sqrt(fmax(0, Square(creal(medium.k)) - Square(creal(alpha))));
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlochPairLeakage(const BlochPair *pair, Traces traces, double *leakage)
{
  double powers[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt half = 0; half < PlanHalves(pair->plan); half++) PetscCall(AddRadiation(pair, traces, half, powers));
  *leakage = fmin(cimag(BlochWavenumber(pair)),
                  sqrt(powers[0] * powers[1]) /
                      Modulus(Reaction(pair->cell->boundary.nodes, pair->wall, PERI_LEFT, pair->wall, PERI_RIGHT)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sines of the loss angles, added up. */
static double LossShare(Medium medium)
{
  const Substance substance = medium.substance;

  if (!IsLossy(medium)) return 0;
  if (IsConductor(medium)) return cos(carg(substance.value));
  return substance.permeability == 1 ? sin(2 * carg(medium.k))
                                     : sin(carg(SubstancePermittivity(substance))) + sin(carg(substance.permeability));
}

double BlochPairLoss(const BlochPair *pair, Traces traces)
{
  const Boundary *boundary = &pair->cell->boundary;
  const double size = BlockNorm(BlockColumns(pair->wall.value, PERI_RIGHT, 1));
  double loss = 0;

  for (PetscInt border = BORDER_LEFT, node = 0; border <= BORDER_BACK; border++) {
    const Mesh *mesh = &boundary->outline.borders[border];

    for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; node += panel++->order)
      loss += (LossShare(pair->physics->media[panel->region]) + LossShare(LawMedium(pair->physics, panel->law))) *
              Square(BlockNorm(BlockPart(traces.value, RowOf(boundary, node, 0), RowOf(boundary, panel->order, 0),
                                         PERI_RIGHT, 1)) /
                     size);
  }
  return loss;
}

/* The barycentric weights give a polynomial's highest coefficient. */
double BlochPairRoughness(const BlochPair *pair, Traces traces)
{
  const Boundary *boundary = &pair->cell->boundary;
  const Mesh *mesh = &boundary->outline.borders[BORDER_FRONT];
  const PetscScalar *values = &At(traces.value, boundary->first[BORDER_FRONT], PERI_RIGHT);
  double rough = 0, whole = 0;

  for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->count;
       values += RowOf(boundary, panel++->order, 0)) {
    const GaussRule *rule = GaussGet(boundary->quadrature.gauss, panel->order);
    const double length = Modulus(panel->arc.end - panel->arc.start);

    for (PetscInt component = 0; component < pair->physics->components; component++) {
      PetscScalar highest = 0;
      double scale = 0;

      for (PetscInt i = 0; i < rule->size; i++) {
        const PetscScalar value = values[RowOf(boundary, i, component)];

        highest += rule->barycentric[i] * value;
        scale += fabs(rule->barycentric[i]);
        whole += length * rule->weights[i] * Square(Modulus(value));
      }
      rough += length * Square(Modulus(highest) / scale);
    }
  }
  return whole > 0 ? sqrt(rough / whole) : 0;
}

PetscScalar LeastDamped(const Plan *plan, const Physics *physics, PetscInt side, PetscInt half, PetscScalar wavenumber)
{
  const Structure *structure = PlanSide(plan, side);
  const PetscScalar k = HalfMedium(physics, half).k, thickness = StretchThickness(plan->absorbers[half].stretch);
  const PetscInt orders = !PlanExcites(plan, side, 1) || IsOpaque(HalfMedium(physics, half))
                              ? 0
                              : (PetscInt)(creal(k) * structure->period / (2 * M_PI)) + 1;
  PetscScalar least = 0;

  for (PetscInt j = -orders; j <= orders; j++) {
    const PetscScalar alpha = wavenumber + 2 * M_PI * j / structure->period, root = csqrt(k * k - alpha * alpha);
    const PetscScalar beta = cimag(root * thickness) < 0 ? -root : root;

    if (j == -orders || cimag(beta * thickness) < cimag(least * thickness)) least = beta;
  }
  return least;
}

/* For a mode u and its reverse v, dalpha/dD is the lid's mean of p du/dn dv/dn (Dirichlet) or p beta^2 u v (Neumann)
   over their reaction, but for its sign. */
double BlochPairSensitivity(const BlochPair *pair, Traces traces)
{
  const Boundary *boundary = &pair->cell->boundary;
  const double reaction = Modulus(Reaction(boundary->nodes, pair->wall, PERI_LEFT, pair->wall, PERI_RIGHT));
  double sensitivity = 0;

  for (PetscInt half = 0; half < PlanHalves(pair->plan); half++) {
    const Absorber *absorber = &pair->plan->absorbers[half];
    const Medium medium = HalfMedium(pair->physics, half);
    const PetscScalar beta = LeastDamped(pair->plan, pair->physics, pair->side, half, BlochWavenumber(pair)),
                      k = medium.k;
    const Block data = absorber->neumannLid ? traces.value : traces.flux;
    PetscScalar sum = 0;

    for (PetscInt i = boundary->first[BORDER_LID + half]; i < boundary->first[BORDER_LID + half + 1]; i++) {
      const Node *node = &boundary->nodes[i];
      const PetscScalar p = medium.weights[ComponentOfRow(boundary, i)],
                        scale = absorber->neumannLid ? 1 : node->speed * p * beta;

      sum += node->weight * node->speed * p * At(data, i, PERI_LEFT) * At(data, i, PERI_RIGHT) / (scale * scale);
    }
    sensitivity += 2 * Modulus(StretchThickness(absorber->stretch) * csqrt(k * k - beta * beta) * sum) /
                   (boundary->outline.width * reaction);
  }
  return sensitivity;
}

/* |u| + |du/dx1|/max(|k|, |alpha|) where the wall meets a ceiling. |u| alone may be at a node of a standing wave. */
static double Envelope(const BlochPair *pair, PetscInt half)
{
  const Medium medium = HalfMedium(pair->physics, half);
  double sum = 0;

  for (PetscInt component = 0, i = RowAtCeiling(pair, half); component < pair->physics->components; component++, i++) {
    const PetscScalar slope =
        At(pair->wall.flux, i, PERI_RIGHT) / (pair->cell->boundary.nodes[i].speed * medium.weights[component]);

    sum += Modulus(At(pair->wall.value, i, PERI_RIGHT)) +
           Modulus(slope) / fmax(Modulus(medium.k), Modulus(BlochWavenumber(pair)));
  }
  return sum;
}

#define TAIL_MARGIN 2 /* on the decay that a mode's wavenumber implies; empirical */

double BlochPairExcess(const BlochPair *pair)
{
  const NodeRange physical = PlanPhysicalNodes(pair->plan, pair->side);
  const Block values = BlockColumns(pair->wall.value, PERI_RIGHT, 1);
  const double largest = Largest(pair);
  double excess = 0;

  for (PetscInt half = 0; half < PlanHalves(pair->plan); half++) {
    const PetscScalar beta = LeastDamped(pair->plan, pair->physics, pair->side, half, BlochWavenumber(pair));
    const PetscInt first = half == ABOVE ? physical.first + physical.count : 0;
    const double size = fmax(largest, Envelope(pair, half));

    for (PetscInt i = first; i < (half == ABOVE ? values.rows : physical.first); i++) {
      const PetscScalar depth =
          Outward(half) * TargetPoint(pair->cell->boundary.nodes[i].target).x2 - pair->plan->absorbers[half].stretch.H;

      excess = fmax(excess, Modulus(values.values[i]) / size - TAIL_MARGIN * exp(-cimag(beta * depth)));
    }
  }
  return excess;
}
